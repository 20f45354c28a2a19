// Khepri files under Node, the bundlers, TypeScript and the command.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, test } = require('node:test');
const { BUNDLE, BUNDLERS, bundleAndRun, runBundle } = require('./helpers/bundlers.js');
const { project } = require('./helpers/index.js');

/** Scripts in a cycle, and a path from each language into each other. */
const mixed = (type) => ({
  'package.json': JSON.stringify({ type }),
  'main.mjs': `import first from './first.kep'; import { loud } from './Loud.keli';
    console.log(first.order.join(), first.sum, loud, first.own);`,
  'first.kep': `exports.order = ['first'];
    var second = require('./lib/second'), package = require('./Numbers.keli');
    exports.order.push('first again');
    if (!second) require('./never.kep');
    this.sum = package.seven + second;
    exports.own = (require -> require('no such module'))(name -> name.length);
    exports.shout = text -> text.toUpperCase();`,
  'lib/second.kep': `require('../first.kep').order.push('second'); module.exports = 1;`,
  'never.kep': `throw new Error('never');`,
  'Numbers.keli': 'seven = 7',
  'Loud.keli': 'loud = ffi.import("shout") from("./first.kep").as(Function.in(String) out(String)).apply("a")',
});
const MIXED_OUTPUT = ['first,second,first again 8 A 14'];

const THROWER = 'var fail = n ->\n  let m = n in\n    m.absent.property;\nfail(1);';

for (const type of ['commonjs', 'module']) {
  test(`Node runs scripts in a "${type}" package, and so does the output of keli build`, (t) => {
    const folder = project(t, { ...mixed(type), 'who.kep': 'console.log(require.main === module, !this);' });
    assert.deepEqual(folder.run('main.mjs'), MIXED_OUTPUT);
    assert.deepEqual(folder.run('who.kep'), ['true false']);
    assert.deepEqual(folder.keli(['run', 'who.kep']).lines, ['true false']);

    assert.equal(folder.keli(['build', 'Loud.keli', '--out-dir', 'out', '--format', 'cjs']).stderr, '');
    const built = type === 'module' ? './out/Loud.cjs' : './out/Loud.js';
    assert.deepEqual(folder.node(['-p', `require('${built}').loud`]).lines, ['A']);
  });

  test(`TypeScript takes the default export in a "${type}" package`, (t) => {
    const folder = project(t, {
      'package.json': JSON.stringify({ type }),
      'lib.kep': 'exports.one = 1;',
      'main.mts': "import lib from './lib.kep'; export const one: number = lib.one;",
    });
    const tsc = path.join(path.dirname(require.resolve('typescript/package.json')), 'bin/tsc');
    const run = () => folder.node([tsc, '--noEmit', '--strict', '--module', 'nodenext', '--allowArbitraryExtensions', 'main.mts']);
    assert.match(run().stdout, /lib\.kep/);
    assert.equal(folder.keli(['types', 'lib.kep']).status, 0);
    assert.equal(run().stdout, '');
  });
}

test('require and import share one instance, and a faulty script can be mended', (t) => {
  const folder = project(t, {
    'lib.kep': 'exports.a = {b: 1};',
    'main.mjs': `import { createRequire } from 'node:module'; import fs from 'node:fs';
      const require = createRequire(import.meta.url);
      try { require('./lib.kep'); } catch (error) { console.log(error.diagnostics[0].code); }
      fs.writeFileSync('lib.kep', 'exports.a = {};');
      console.log(require('./lib.kep') === (await import('./lib.kep')).default);`,
  });
  assert.deepEqual(folder.run('main.mjs'), ['unquoted-key', 'true']);
});

test('a stack trace points into the script', (t) => {
  const { stderr } = project(t, { 'main.kep': THROWER }).node(['-r', 'keli/register', 'main.kep']);
  assert.match(stderr, /main\.kep:3:14\b[^]*main\.kep:4:1\b/);
});

for (const tool of BUNDLERS) {
  describe(tool.name, () => {
    for (const type of ['commonjs', 'module']) {
      test(`bundles scripts in a "${type}" package`, async (t) => {
        const folder = project(t, mixed(type));
        const { errors, warnings } = await tool.build(folder, { entry: 'main.mjs' });
        assert.deepEqual([...errors, ...warnings.filter((text) => !text.startsWith('Circular'))], []);
        assert.deepEqual(runBundle(folder), MIXED_OUTPUT);
      });
    }

    test('a script requires an ES module', async (t) => {
      const folder = project(t, {
        'main.js': "import './script.kep';",
        'script.kep': "var both = require('./both.js'); console.log(both.default, both.named);",
        'both.js': "export default 'main'; export const named = 'other';",
      });
      assert.deepEqual(await bundleAndRun(tool, folder), ['main other']);
    });

    test('errors and warnings are located, and the source map leads to the script', async (t) => {
      const folder = project(t, { 'main.js': "import './script.kep';", 'script.kep': '\na++;' });
      assert.match((await tool.build(folder)).errors.join(), /script\.kep:2:[12]/);
      folder.write('script.kep', `${THROWER}\n++fail;`);
      const { warnings } = await tool.build(folder, { sourceMap: true });
      assert.equal(warnings.filter((warning) => /script\.kep:5:[01]/.test(warning)).length, 1);
      assert.match(folder.node(['--enable-source-maps', BUNDLE]).stderr, /script\.kep:3:14/);
    });
  });
}
