// Every code has an entry in docs/errors.md, and every entry tells the truth.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { diagnostics, project } = require('./helpers/index.js');

const read = (file) => fs.readFileSync(path.join(__dirname, '..', file), 'utf8');
const codesOf = (source, options) => diagnostics(source, options).map(({ code }) => code);
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');

const entries = read('docs/errors.md')
  .split(/^### /m)
  .slice(1)
  .map((text) => ({
    code: text.match(/\S+/)[0],
    main: text.includes('```khepri') ? 'main.kep' : 'main.keli',
    severity: text.includes('\nWarning. ') ? 'warning' : 'error',
    blocks: Object.fromEntries(
      [...text.matchAll(/^```\w+ (?:file=)?(\S+)\n(.*?)\n```/gms)].map((block) => block.slice(1)),
    ),
  }));

/** The codes reported for mistakes that are too large or too odd to print on the page. */
const unprintable = {
  'unreadable-file'(t) {
    const { compileFile } = require('keli');
    const missing = project(t).path('missing.keli');
    try {
      return compileFile(missing).warnings;
    } catch (error) {
      return error.diagnostics.map(({ code }) => code);
    }
  },
  'invalid-encoding': () => codesOf(Buffer.from('= "café"', 'latin1')),
  'file-size-limit': () => codesOf(Buffer.alloc(2 ** 25 + 1, ' ')),
  'nesting-limit': () => codesOf(`= ${'['.repeat(1300)}${']'.repeat(1300)}`),
  'import-depth-limit'() {
    const files = { 'm2100.keli': '' };
    for (let n = 0; n < 2100; n++) files[`m${n}.keli`] = `= module.import("./m${n + 1}")`;
    return codesOf('= module.import("./m0")', { files });
  },
  'inference-depth-limit': () =>
    codesOf(`${lines(50_100, (n) => `(x Int).f${n} = x.f${n + 1}`)} (x Int).f50100 = x`),
  'type-size-limit': () => codesOf(`a0 = 1 ${lines(20, (n) => `a${n + 1} = $.l(a${n}) r(a${n})`)}`),
  'argument-limit': () => codesOf(`f(${'1, '.repeat(60_000)}1);`, { language: 'khepri' }),
  'match-limit': () =>
    codesOf(`(o $.${lines(60, (n) => `p${n}(Boolean)`)}).f = o.
      ${lines(30, (n) => `if($.p${n}(.True) p${(n + 1) % 30}(.False) p${30 + n}(.True)): (1)`)}
      ${lines(30, (n) => `if($.p${n}(.True) p${30 + ((n + 7) % 30)}(.False)): (2)`)} else (0)`),
  'diagnostic-limit': () => codesOf(lines(150, () => '= nothing')).slice(100),
};

/** The `--format` under which `keli build`, and nothing else, reports each of these. */
const built = {
  'foreign-module-not-found': 'esm',
  'foreign-export-not-found': 'esm',
  'wrong-module-format': 'cjs',
  'loader-needed': 'esm',
};

function reportedByBuild(t, files, format) {
  const { stderr } = project(t, files).keli(['build', 'main.keli', '--format', format]);
  return [...stderr.matchAll(/^(error|warning)(?:\[(.+?)\])?:/gm)].map((found) => found.slice(1));
}

test('the page has one entry for each code', () => {
  const codes = [...read('src/diagnostic/code.rs').matchAll(/= "([a-z-]+)",/g)].map(([, c]) => c);
  assert.deepEqual(entries.map(({ code }) => code).toSorted(), codes.toSorted());
});

for (const { code, main, severity, blocks } of entries) {
  if (code === 'internal-error') continue;
  test(code, (t) => {
    if (code in unprintable) return assert.deepEqual(unprintable[code](t), [code]);
    const { faulty, fixed, ...files } = blocks;
    if (code in built) {
      assert.deepEqual(reportedByBuild(t, { ...files, [main]: faulty }, built[code]), [[severity, code]]);
      return assert.deepEqual(reportedByBuild(t, { ...files, [main]: fixed }, built[code]), []);
    }
    const filename = project(t, { ...files, [main]: faulty }).path(main);
    const found = diagnostics(faulty, { filename, lints: true }).map((one) => [one.severity, one.code]);
    assert.deepEqual(found, [[severity, code]]);
    if (fixed !== undefined) assert.deepEqual(codesOf(fixed, { filename, lints: true }), []);
  });
}
