// Runs the whole of `programs.js` under a host, in one process.
//
//   const table = layOut(t, { lacks: ['json'] });
//   await table.check(printedLines(table.folder.node(['--import', 'keli/register', table.driver])));
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { project } = require('../helpers/index.js');
const { NEEDS, PROGRAMS } = require('./programs.js');

const HEADING = '=== ';

/**
 * Makes a project with a folder for each program that the host can run, and a `driver` that loads each
 * in turn and prints a heading before it. One that fails does not stop the rest.
 *
 * `format` is that of the driver and of each `main.js`: 'esm' or 'cjs'. `lacks` names the `NEEDS` that
 * the host does not meet. `files` are added to the project. The driver exports the promise `finished`.
 */
function layOut(t, { format = 'esm', lacks = [], files = {} } = {}) {
  for (const need of lacks) assert.ok(need in NEEDS, `no program needs "${need}"`);
  const unmet = format === 'cjs' ? [...lacks, 'esm'] : lacks;
  const extension = format === 'cjs' ? 'cjs' : 'mjs';
  const folder = project(t, { 'package.json': '{ "name": "programs" }', ...files });

  const programs = PROGRAMS.filter(({ needs }) => !needs.some((need) => unmet.includes(need))).map((program) => {
    const { 'main.js': script, ...others } = program.files;
    for (const [name, text] of Object.entries(others)) folder.write(`${program.name}/${name}`, text);
    const entry = `${program.name}/main.${script ? extension : 'keli'}`;
    if (script) folder.write(entry, format === 'cjs' ? asCommonJs(script) : script);
    return { ...program, entry };
  });

  const driver = `driver.${extension}`;
  folder.write(driver, driverCode(programs, format));
  return { folder, programs, driver, check: (lines) => check(t, programs, lines) };
}

/** Has literal specifiers and no top-level await, so that any bundler can take it. */
function driverCode(programs, format) {
  const load = format === 'cjs' ? 'require' : 'import';
  const rows = programs.map(({ name, entry }) => `  ['${name}', () => ${load}('./${entry}')],`);
  return `const programs = [\n${rows.join('\n')}\n];
${format === 'cjs' ? 'exports.finished' : 'export const finished'} = (async () => {
  for (const [name, load] of programs) {
    console.log('${HEADING}' + name);
    try {
      await load();
    } catch (error) {
      console.log('failed: ' + (error?.stack ?? error));
    }
  }
})();
`;
}

function asCommonJs(script) {
  return script.replace(
    /^import (.+) from ('.+');$/gm,
    (_line, bindings, specifier) => `const ${bindings.replaceAll(' as ', ': ')} = require(${specifier});`,
  );
}

/** Compares the lines that the driver printed with the table, in a subtest for each program. */
async function check(t, programs, lines) {
  const printed = new Map();
  let current = [];
  for (const line of lines) {
    if (line.startsWith(HEADING)) printed.set(line.slice(HEADING.length), (current = []));
    else current.push(line);
  }
  assert.ok(printed.size > 0, `no program started:\n${lines.join('\n')}`);
  for (const { name, output } of programs) await t.test(name, () => assert.deepEqual(printed.get(name), output));
}

/** The path of a file in one of the packages that `package.json` here lists. */
function toolPath(file) {
  return path.join(__dirname, 'node_modules', file);
}

/** Makes such a package importable from the project, under the name `as`. */
function installTool(folder, name, as = name) {
  const link = folder.path(`node_modules/${as}`);
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.symlinkSync(toolPath(name), link, 'junction');
}

module.exports = { installTool, layOut, toolPath };
