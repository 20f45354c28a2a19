// What `ffi.import` can load, by the way that the Keli file was reached.
'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { FORKING_PROGRAM, IMPORTED_PROGRAMS } = require('./helpers/imported-programs.js');
const { project } = require('./helpers/index.js');
const { printedLines } = require('./helpers/node.js');

const ONE = { 'one.mjs': 'export const one = await 1;' };
const USES_ONE = '\n= ffi.import("one") from("./one.mjs").as(Int)';

for (const [name, { files, lines }] of Object.entries(IMPORTED_PROGRAMS)) {
  test(name, (t) => {
    const folder = project(t, files);
    if ('main.mjs' in files) return assert.deepEqual(folder.run('main.mjs'), lines);
    assert.deepEqual(printedLines(folder.node(['--import', 'keli/register', 'main.keli'])), lines);
    assert.deepEqual(printedLines(folder.keli(['run', 'main.keli'])), lines);
  });
}

describe('keli run', () => {
  test('runs imports in the order of built output', (t) => {
    const names = ['a', 'b', 'c', 'd'];
    const [a, b, c, d] = names.map((name) => `ffi.import("n") from("./${name}.mjs").as(Int)`);
    const folder = project(t, {
      ...Object.fromEntries(names.map((name) => [`${name}.mjs`, `console.log('${name}'); export const n = 1;`])),
      'package.json': '{ "type": "module" }',
      'main.keli': `= ${a}\n(this Int).f = ${b}\nx = y.+(${c})\ny = ${d}`,
    });
    printedLines(folder.keli(['build', 'main.keli']));
    const expected = ['b', 'd', 'c', 'a', '1'];
    assert.deepEqual(printedLines(folder.node(['main.js'])), expected);
    assert.deepEqual(printedLines(folder.keli(['run', 'main.keli'])), expected);
  });

  test('can fork', (t) => {
    const { files, lines } = FORKING_PROGRAM;
    assert.deepEqual(printedLines(project(t, files).keli(['run', 'main.keli'])), lines);
  });

  test('of a program that imports numbers its lines and warns once', (t) => {
    const folder = project(t, { ...ONE, 'main.keli': `x = true.if(.True): (1) if(.False): (2) else (3)${USES_ONE}` });
    const { lines, stderr } = folder.keli(['run', '-l', 'main.keli']);
    assert.deepEqual([lines, stderr.match(/main\.keli:1:/g).length], [['Line 2 = 1'], 1]);
  });

  test('of a program that imports shows where it threw', (t) => {
    const folder = project(t, { ...ONE, 'main.keli': `${USES_ONE}\n= ffi.javascript("null.size")` });
    const { status, stderr } = folder.keli(['run', 'main.keli']);
    assert.equal(status, 1);
    assert.match(stderr, /TypeError[^]*\n +at .*main\.keli:3:/);
  });

  test('shows the diagnostics alone of a file behind JavaScript', (t) => {
    const folder = project(t, { 'one.mjs': 'export { one } from "./Bad.keli";', 'Bad.keli': 'one = nope', 'main.keli': USES_ONE });
    const { status, stderr } = folder.keli(['run', 'main.keli']);
    assert.equal(status, 1);
    assert.match(stderr, /^Found 1 error\n[^]*Bad\.keli:1:7/);
  });

  test('fails if an import never settles', (t) => {
    const folder = project(t, { 'one.mjs': 'export const one = await new Promise(() => {});', 'main.keli': USES_ONE });
    assert.equal(folder.keli(['run', 'main.keli']).status, 13);
  });

  test('names the ffi.import that finds nothing', (t) => {
    const { status, stderr } = project(t, { 'main.keli': USES_ONE }).keli(['run', 'main.keli']);
    assert.equal(status, 1);
    assert.match(stderr, /main\.keli:2:26: `ffi\.import\("one"\) from\("\.\/one\.mjs"\)` finds no module/);
  });
});

describe('require', () => {
  const unloadable = {
    'top-level await': ['./one.mjs', ONE],
    'a package for import only': ['modern', { 'node_modules/modern/package.json': '{ "exports": { "import": "./index.mjs" } }' }],
  };
  for (const [what, [specifier, files]] of Object.entries(unloadable)) {
    test(`names the ffi.import of ${what}, and the way out`, (t) => {
      const folder = project(t, {
        ...files,
        'Lib.keli': `\none = ffi.import("one") from("${specifier}").as(Int)`,
        'main.cjs': 'try { require("./Lib.keli"); } catch (error) { console.log(error.message); }',
      });
      const [fault, advice] = folder.run('main.cjs');
      assert.ok(fault.startsWith(`${folder.path('Lib.keli')}:2:30: \`ffi.import("one") from("${specifier}")\``), fault);
      assert.match(advice, /--import keli\/register.*keli run/);
    });
  }

  test('sees an edit to an imported file once it is out of require.cache', (t) => {
    const folder = project(t, {
      ...ONE,
      'App.keli': 'value = ffi.import("one") from("./one.mjs").as(Int)',
      'main.cjs': `import('./App.keli').then(() => {
        require('node:fs').writeFileSync('App.keli', 'value = 2');
        console.log(require('./App.keli').value);
        delete require.cache[require.resolve('./App.keli')];
        console.log(require('./App.keli').value);
      });`,
    });
    assert.deepEqual(printedLines(folder.node(['--import', 'keli/register', 'main.cjs'])), ['1', '2']);
  });
});

describe('other code', () => {
  const files = {
    'plain.cjs': 'console.log(typeof require.cache, typeof require.extensions, typeof require("node:test"));',
    'App.keli': '= 1',
    'main.mjs': 'import "./App.keli"; import "./plain.cjs";',
    'loader.mjs': 'export const load = (url, context, next) => next(url, context);',
  };
  const flags = require('node:module').registerHooks ? ['--import', '--require'] : ['--import'];
  for (const flag of flags) {
    test(`keeps the whole of require under ${flag}`, (t) => {
      const result = project(t, files).node([flag, 'keli/register', 'main.mjs']);
      assert.deepEqual(printedLines(result), ['1', 'object object function']);
    });

    test(`can have a loader of its own beside ${flag}`, (t) => {
      const result = project(t, files).node(['--no-warnings', '--loader', './loader.mjs', flag, 'keli/register', 'main.mjs']);
      assert.equal(printedLines(result)[0], '1');
    });
  }
});
