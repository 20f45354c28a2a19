// Caches and watchers, while pnpm installs and upgrades a Keli package.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { watch } = require('../helpers/bundler-watch.js');
const { bundleAndRun, esbuild, webpack } = require('../helpers/bundlers.js');
const { PACKAGE_ROOT, project } = require('../helpers/project.js');
const { rolldown, rspack } = require('./bundlers.js');
const { pnpm } = require('./package-managers.js');

const release = (major, value) => ({
  [`local/${major}/package.json`]: JSON.stringify({ name: 'rates', version: `${major}.0.0`, exports: './src/Rates.keli' }),
  [`local/${major}/src/Rates.keli`]: `rate = ${value}`,
});

const RELEASES = { 1: release(1, '1'), 2: release(2, '"two"') };

const FILES = {
  'package.json': JSON.stringify({ name: 'app', dependencies: { keli: `link:${PACKAGE_ROOT}`, rates: '*' } }),
  'main.js': "import './src/Show.keli';",
  'src/Show.keli': '= module.import("rates")\n= rate',
};

/** Leaves `package.json` alone, as an upgrade within a range does. A change there would empty the cache by itself. */
function install(folder, major) {
  // Files that were written together can share a time, as two releases would not.
  for (const [name, text] of Object.entries(RELEASES[major])) folder.write(name, text);
  folder.write('pnpm-workspace.yaml', `overrides:\n  rates: file:./local/${major}\n`);
  pnpm(folder, 'install', '--no-frozen-lockfile');
}

const touchManifest = (folder) => folder.write('package.json', `${folder.read('package.json')}\n`);

const webpackCache = (folder) => ({ type: 'filesystem', cacheDirectory: folder.path('cache') });

// webpack knows a package in `managedPaths` by its version, and any other file by its time or contents.
const CACHES = [
  [webpack, 'by version', (folder) => ({ cache: webpackCache(folder), snapshot: { managedPaths: [folder.path('node_modules')] } })],
  [webpack, 'by time', (folder) => ({ mode: 'development', cache: webpackCache(folder), snapshot: { managedPaths: [] } })],
  [rspack, 'by default', (folder) => ({ cache: { type: 'persistent', storage: { type: 'filesystem', directory: folder.path('cache') } } })],
];

for (const [tool, manner, configure] of CACHES) {
  test(`${tool.name}'s persistent cache sees an upgrade ${manner}`, async (t) => {
    const folder = project(t, FILES);
    const run = () => bundleAndRun(tool, folder, { extra: configure(folder) });
    install(folder, 1);
    assert.deepEqual(await run(), ['1']);
    assert.notDeepEqual(fs.readdirSync(folder.path('cache')), []);
    const old = fs.realpathSync(folder.path('node_modules/rates'));
    install(folder, 2);
    assert.ok(fs.existsSync(old), 'pnpm keeps the old version, which is what a cache could ship');
    assert.deepEqual(await run(), ['"two"']);
  });
}

for (const tool of [webpack, rspack, esbuild, rolldown]) {
  test(`${tool.name}'s watcher sees a missing package being installed, and then upgraded`, async (t) => {
    const { folder, prints, fails } = await watch(t, tool, FILES);
    await fails(/Cannot find the module/);
    install(folder, 1);
    // Rspack does not watch `node_modules`, and Rolldown does not see a link being pointed elsewhere.
    if (tool === rspack) touchManifest(folder);
    await prints('1');
    install(folder, 2);
    if (tool === rspack || tool === rolldown) touchManifest(folder);
    await prints('"two"');
  });
}
