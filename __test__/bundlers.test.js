// What all four bundler plugins promise, and then what is particular to one of them.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { OVERLOADED, diamond, testPromises } = require('./helpers/bundler-promises.js');
const {
  BUNDLE,
  BUNDLERS,
  bundleAndRun,
  esbuild,
  rollup,
  webpack,
} = require('./helpers/bundlers.js');
const { project } = require('./helpers/index.js');

for (const tool of BUNDLERS) testPromises(tool);

test('each entry loads by require and by import', async () => {
  for (const entry of ['keli/esbuild', 'keli/next', 'keli/rollup', 'keli/vite', 'keli/webpack']) {
    assert.equal(typeof require(entry), 'function');
    assert.equal((await import(entry)).default, require(entry));
  }
});

test('a wrong option is refused by name', async (t) => {
  for (const entry of ['keli/esbuild', 'keli/rollup', 'keli/vite']) {
    assert.throws(() => require(entry)({ format: 'cjs' }), /TypeError: Unknown option `format`/);
    assert.throws(() => require(entry)({ aliases: [] }), /TypeError: The option `aliases`/);
  }
  const { errors } = await webpack.build(project(t, OVERLOADED), { options: { alias: {} } });
  assert.match(errors[0], /Unknown option `alias`/);
});

test('esbuild gets columns in bytes', async (t) => {
  const folder = project(t, { 'Main.keli': '= "é".++(12)' });
  const config = esbuild.config(folder, { entry: 'Main.keli' });
  const { errors } = await require('esbuild').build(config).catch((failure) => failure);
  const { file, line, column, length, lineText } = errors[0].location;
  assert.deepEqual([file, line, column, length], ['Main.keli', 1, 10, 2]);
  assert.equal(lineText, '= "é".++(12)');
});

test('esbuild compiles a file without bundling', async (t) => {
  const folder = project(t, { 'Main.keli': '= [2, 1].sort' });
  const settings = { entry: 'Main.keli', extra: { bundle: false, format: 'cjs' } };
  assert.deepEqual(await bundleAndRun(esbuild, folder, settings), ['[1,2]']);
});

test('Rollup gets a location, and a frame with every error', async (t) => {
  const folder = project(t, diamond('shared = 1.+("a")\nother = missing'));
  const { error } = await rollup.build(folder);
  assert.deepEqual(error.loc, { file: folder.path('Shared.keli'), line: 1, column: 13 });
  assert.match(error.frame, /shared = 1[^]*other = missing/);
});

test('Rollup bundles the standard library when bare specifiers are external', async (t) => {
  const folder = project(t, { 'Main.keli': '= [2, 1].sort' });
  const external = (id, _importer, isResolved) => !isResolved && /^[\w@][^:]/.test(id);
  const settings = { entry: 'Main.keli', extra: { external } };
  assert.deepEqual(await bundleAndRun(rollup, folder, settings), ['[1,2]']);
});

test("Rollup's cache serves neither stale code nor a stale source map", async (t) => {
  const folder = project(t, OVERLOADED);
  const { plugins } = rollup.config(folder);
  const { cache } = await rollup.build(folder, { extra: { plugins } });
  const settings = { sourceMap: true, extra: { plugins, cache } };
  folder.write('Show.keli', `// A new comment\n${OVERLOADED['Show.keli']}`);
  assert.deepEqual(await bundleAndRun(rollup, folder, settings), ['"whole"']);
  assert.match(fs.readFileSync(folder.path(`${BUNDLE}.map`), 'utf8'), /A new comment/);
  folder.write('Value.keli', 'value = "one"');
  assert.deepEqual(await bundleAndRun(rollup, folder, settings), ['"text"']);
});

test("webpack's file system cache follows imports, and keeps effects and errors", async (t) => {
  const folder = project(t, OVERLOADED);
  const cache = { type: 'filesystem', cacheDirectory: folder.path('cache') };
  const settings = { extra: { cache } };
  assert.deepEqual(await bundleAndRun(webpack, folder, settings), ['"whole"']);
  assert.notDeepEqual(fs.readdirSync(folder.path('cache')), []);
  assert.deepEqual(await bundleAndRun(webpack, folder, settings), ['"whole"']);
  fs.rmSync(folder.path('Value.keli'));
  assert.match((await webpack.build(folder, settings)).errors.join(), /Cannot find the module/);
  assert.match((await webpack.build(folder, settings)).errors.join(), /Cannot find the module/);
  folder.write('Value.keli', 'value = "one"');
  assert.deepEqual(await bundleAndRun(webpack, folder, settings), ['"text"']);
});

test('webpack warns if the rule lets it drop evaluated declarations', async (t) => {
  const extra = { module: { rules: [{ test: /\.keli$/, loader: 'keli/webpack' }] } };
  const { warnings } = await webpack.build(project(t, OVERLOADED), { entry: 'Show.keli', extra });
  assert.match(warnings.join(), /Add `sideEffects: true` to the rule/);
});

test("withKeli keeps the rules and the `webpack` function of Next's configuration", async () => {
  const withKeli = require('keli/next');
  const own = { turbopack: { root: '/', rules: { '*.svg': ['svg'] } }, webpack: (config, context) => ({ ...config, context }) };
  for (const config of [withKeli(own), await withKeli(Promise.resolve(own)), await withKeli((given) => given)(own)]) {
    assert.equal(config.turbopack.root, '/');
    assert.deepEqual(Object.keys(config.turbopack.rules), ['*.keli', '*.kep', '*.svg']);
    const { module, context } = config.webpack({ module: { rules: [] } }, 'context');
    assert.deepEqual([module.rules.length, context], [1, 'context']);
  }
  assert.throws(() => withKeli({}, { alias: {} }), /TypeError: Unknown option `alias`/);
});
