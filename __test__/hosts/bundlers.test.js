// The table of programs under each bundler, and what the bundlers promise under Rspack and Rolldown.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { testPromises } = require('../helpers/bundler-promises.js');
const { esbuild, rollup, webpack } = require('../helpers/bundlers.js');
const { printedLines } = require('../helpers/node.js');
const { rolldown, rspack } = require('./bundlers.js');
const { layOut } = require('./harness.js');

const asModules = (folder) => ({ output: { dir: folder.path('dist'), entryFileNames: 'out.mjs', chunkFileNames: '[hash].mjs' } });

const SET_UPS = [
  { tool: webpack, bundle: 'dist/out.cjs' },
  { tool: rspack, bundle: 'dist/out.cjs' },
  { tool: esbuild, extra: () => ({ format: 'esm', outfile: 'dist/out.mjs' }) },
  { tool: rolldown, extra: asModules },
  {
    tool: rollup,
    extra: (folder) => ({ ...asModules(folder), external: [/^node:/] }),
    // Rollup leaves these to other plugins.
    lacks: ['commonjs', 'json', 'packages'],
  },
];

for (const { tool, extra, lacks, bundle = 'dist/out.mjs' } of SET_UPS) {
  test(`the programs under ${tool.name}`, async (t) => {
    const { folder, driver, check } = layOut(t, { lacks });
    const { errors, warnings } = await tool.build(folder, { entry: driver, extra: extra?.(folder) });
    // One program has a cycle on purpose.
    assert.deepEqual([...errors, ...warnings.filter((text) => !text.startsWith('Circular dependency'))], []);
    await check(printedLines(folder.node([bundle])));
  });
}

testPromises(rspack);
testPromises(rolldown);
