// Khepri files under TypeScript and the bundlers.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, test } = require('node:test');
const { BUNDLE, BUNDLERS, bundleAndRun, runBundle } = require('./helpers/bundlers.js');
const { project } = require('./helpers/index.js');
const { MIXED_OUTPUT, THROWER, mixed } = require('./helpers/khepri-projects.js');

for (const type of ['commonjs', 'module']) {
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
