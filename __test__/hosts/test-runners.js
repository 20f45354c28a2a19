// What the tests of Jest and Vitest share.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');

const PAGE = fs.readFileSync(path.join(__dirname, '../../docs/testing.md'), 'utf8');

/** The files that docs/testing.md shows for tests in JavaScript. */
const DOCUMENTED = Object.fromEntries(
  [...PAGE.split('## Tests in JavaScript')[1].matchAll(/^```\w+ file=(\S+)\r?\n([^]*?)^```/gm)].map(([, name, text]) => [name, text]),
);

/** Modules for the tests of mocks, traces, coverage and errors. */
const SUBJECTS = {
  'src/Noisy.keli': 'fee = 1\nunused = 2\n= "noisy"',
  'src/Till.keli': `= module.import("./Noisy")
(this Int).charged = this.+(fee)
(this Int).fail =
    ffi.javascript("null.size").as(Int)
(this Int).neverCalled =
    ffi.javascript("Math.random()").as(Int)`,
  'src/Broken.keli': 'size = 1\nwrong = size.nothing',
  'src/UsesBroken.keli': '= module.import("./Broken")\ntwice = size.*(2)',
};

/** The body of a test that leaves what the table's driver prints in `printed.json`. `load` is an expression. */
function recordTable(load) {
  return `const lines = [];
  console.log = (...values) => lines.push(values.join(' '));
  await (${load}).finished;
  fs.writeFileSync('printed.json', JSON.stringify(lines));`;
}

/** Looks up a test file in a JSON report, whose form the two runners share. */
function resultOf(report, file) {
  const result = report.testResults.find(({ name }) => name.replaceAll('\\', '/').endsWith(`/${file}`));
  assert.ok(result, `${file} did not run`);
  const failures = [result.message, ...result.assertionResults.flatMap(({ failureMessages }) => failureMessages)];
  return { status: result.status, failures: failures.join('\n') };
}

function assertPassed(report, file) {
  const { status, failures } = resultOf(report, file);
  assert.equal(status, 'passed', failures);
}

/** The lines of `file` on which a statement starts that never ran, by Istanbul's report. */
function uncoveredLines(folder, file) {
  const { s: counts, statementMap } = JSON.parse(folder.read('coverage/coverage-final.json'))[folder.path(file)];
  const lines = Object.keys(counts).filter((id) => counts[id] === 0).map((id) => statementMap[id].start.line);
  return [...new Set(lines)];
}

module.exports = { DOCUMENTED, SUBJECTS, assertPassed, recordTable, resultOf, uncoveredLines };
