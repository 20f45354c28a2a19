// The loader on Bun, on Deno, and on the releases of Node at the edges of what `engines` admits.
'use strict';

const assert = require('node:assert/strict');
const { before, describe, test } = require('node:test');
const { OLD_VERSIONS, executableOf, install } = require('../../scripts/nodes.js');
const { FORKING_PROGRAM, IMPORTED_PROGRAMS } = require('../helpers/imported-programs.js');
const { printedLines } = require('../helpers/node.js');
const { CLI, project } = require('../helpers/project.js');
const { BUN, DENO, node } = require('./runtimes.js');

const MOCHA = require.resolve('mocha/bin/mocha.js');

const LIBRARY = {
  'Twice.keli': '(this Int).twice = this.*(2)\n= "runs"',
  'script.kep': 'exports.three = 3;',
};

for (const runtime of [BUN, DENO, ...OLD_VERSIONS.map((version) => node(version, executableOf(version)))]) {
  describe(runtime.name, () => {
    before(() => install(OLD_VERSIONS));

    for (const [name, { files, lines, linesOnBun = lines }] of Object.entries(IMPORTED_PROGRAMS)) {
      test(name, (t) => {
        const folder = project(t, files);
        const result = 'main.mjs' in files ? runtime.preloaded(folder, 'main.mjs') : runtime.run(folder, CLI, 'run', 'main.keli');
        assert.deepEqual(printedLines(result), runtime === BUN ? linesOnBun : lines);
      });
    }

    test('require and import share one instance', (t) => {
      const folder = project(t, {
        ...LIBRARY,
        'main.cjs': `const { twice } = require('./Twice.keli');
          console.log(String(twice(require('./script.kep').three)));
          import('./Twice.keli').then((imported) => console.log(String(imported.twice === twice)));`,
      });
      assert.deepEqual(printedLines(runtime.preloaded(folder, 'main.cjs')), ['"runs"', '6', 'true']);
    });

    test('a script can register the loader itself', (t) => {
      const folder = project(t, { ...LIBRARY, 'main.cjs': "require('keli/register'); require('./Twice.keli');" });
      assert.deepEqual(printedLines(runtime.run(folder, 'main.cjs')), ['"runs"']);
    });

    test('keli run can fork', (t) => {
      const { files, lines } = FORKING_PROGRAM;
      const folder = project(t, files);
      // Deno passes no preload on to a child.
      if (runtime === DENO) folder.write('child.mjs', "import 'keli/register'; await import('./Child.keli');");
      assert.deepEqual(printedLines(runtime.run(folder, CLI, 'run', 'main.keli')), lines);
    });

    test('keli run reports a mistake', (t) => {
      const { status, stderr } = runtime.run(project(t, { 'main.keli': '= nope' }), CLI, 'run', 'main.keli');
      assert.equal(status, 1);
      assert.match(stderr, /^Found 1 error\n[^]*main\.keli:1:3/);
    });

    test('keli run fails if the program throws', (t) => {
      const folder = project(t, { 'main.keli': '= ffi.javascript("null.size")' });
      const { status, stderr } = runtime.run(folder, CLI, 'run', 'main.keli');
      assert.equal(status, 1);
      assert.match(stderr, /TypeError[^]*main\.keli/);
    });
  });
}

test('Deno requires ES modules that have imports, and still imports Keli afterwards', (t) => {
  const manifest = '{ "type": "module", "exports": "./index.js" }';
  const folder = project(t, {
    ...LIBRARY,
    'node_modules/outer/package.json': manifest,
    'node_modules/outer/index.js': "export { one } from 'inner'; console.log('outer');",
    'node_modules/inner/package.json': manifest,
    'node_modules/inner/index.js': 'export const one = 1;',
    'my [own] é.mjs': "export { two } from './two.mjs';",
    'two.mjs': 'export const two = 2;',
    'faulty.mjs': "import './absent.mjs';",
    'main.cjs': `console.log(String(require('outer').one + require('./my [own] é.mjs').two));
      try { require('./faulty.mjs'); } catch (error) { console.log(String(error.message.includes('absent.mjs'))); }
      import('./Twice.keli').then(({ twice }) => console.log(String(twice(2))));`,
  });
  assert.deepEqual(printedLines(DENO.preloaded(folder, 'main.cjs')), ['outer', '3', 'true', '"runs"', '4']);
});

describe('mocha', () => {
  before(() => install(OLD_VERSIONS));

  const files = {
    ...LIBRARY,
    'a.test.cjs': "it('requires', () => require('node:assert').equal(require('./Twice.keli').twice(2), 4));",
    'b.test.mjs': "import assert from 'node:assert'; import { twice } from './Twice.keli'; it('imports', () => assert.equal(twice(2), 4));",
  };
  for (const version of ['22.15.0', '22.22.0', '24.11.0', '26.0.0']) {
    for (const flag of ['--import', '--require']) {
      test(`runs under ${flag} on Node ${version}`, (t) => {
        const runtime = node(version, executableOf(version));
        const result = runtime.run(project(t, files), flag, 'keli/register', MOCHA, '--reporter', 'tap', '*.test.*');
        assert.ok(printedLines(result).includes('# pass 2'), result.stdout);
      });
    }
  }
});

test('bun test imports Keli', (t) => {
  const folder = project(t, {
    ...LIBRARY,
    'bunfig.toml': '[test]\npreload = ["keli/register"]',
    'a.test.js': "import { expect, test } from 'bun:test'; import { twice } from './Twice.keli'; test('twice', () => expect(twice(2)).toBe(4));",
  });
  const { status, stderr } = BUN.run(folder, 'test');
  assert.equal(status, 0, stderr);
  assert.match(stderr, /\b1 pass/);
});
