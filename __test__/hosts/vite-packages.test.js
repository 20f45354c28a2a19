// The watchers of Vite and Rollup, while a missing Keli package is installed or a missing file is made.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { watch } = require('../helpers/bundler-watch.js');
const { eventually, rollup, serve, vite } = require('../helpers/bundlers.js');
const { project } = require('../helpers/index.js');

const importing = (name) => ({
  'main.js': "import './src/Show.keli';",
  'src/Show.keli': `= module.import("${name}")\n= rate`,
});

/** Links the package as pnpm does, in one step. A watcher that misses this gets no second event. */
function install(folder, name) {
  folder.write('store/src/Rates.keli', 'rate = 1');
  folder.write('store/package.json', JSON.stringify({ name, exports: './src/Rates.keli' }));
  const link = folder.path(`node_modules/${name}`);
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.symlinkSync(folder.path('store'), link, 'junction');
}

describe('a missing package is watched', { concurrency: true }, () => {
  for (const name of ['rates', '@bank/rates']) {
    for (const tool of [rollup, vite]) {
      test(`${name}, by a build of ${tool.name}`, async (t) => {
        const { folder, prints, fails } = await watch(t, tool, importing(name));
        await fails(/Cannot find the module/);
        install(folder, name);
        await prints('1');
      });
    }

    test(`${name}, by Vite's dev server`, async (t) => {
      const folder = project(t, importing(name));
      const { server } = await serve(t, folder);
      const { client } = server.environments;
      const send = t.mock.method(client.hot, 'send');
      await client.transformRequest('/main.js');
      await assert.rejects(client.transformRequest('/src/Show.keli'), ({ message }) => /Cannot find the module/.test(message));
      install(folder, name);
      await eventually(() => assert.ok(send.mock.calls.some(({ arguments: [{ type }] }) => type === 'full-reload')));
      assert.match((await client.transformRequest('/src/Show.keli?keli-code')).code, /Rates\.keli/);
    });
  }
});

test('a build of Vite sees a missing import appear in the folder that holds its output', async (t) => {
  const { folder, prints, fails } = await watch(t, vite, importing('../Rates'));
  await fails(/Cannot find the module/);
  folder.write('Rates.keli', 'rate = 1');
  await prints('1');
});
