// Runs the set-ups of docs/bundlers.md as they are written there.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { install } = require('./helpers/bundlers.js');
const { project } = require('./helpers/index.js');
const { printedLines } = require('./helpers/node.js');

const PAGE = fs.readFileSync(path.join(__dirname, '../docs/bundlers.md'), 'utf8');
const FILES = Object.fromEntries(
  [...PAGE.matchAll(/^```\w+ file=(\S+)\r?\n([^]*?)^```/gm)].map(([, name, text]) => [name, text]),
);

// webpack's command line is a package of its own.
const RUN_WEBPACK = `
  import webpack from 'webpack';
  import config from './webpack.config.mjs';
  webpack(config, (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
  });`;

const COMMANDS = {
  esbuild: ['build.mjs'],
  rollup: ['node_modules/rollup/dist/bin/rollup', '--config', '--silent'],
  vite: ['node_modules/vite/bin/vite.js', 'build', '--ssr', 'src/main.js'],
  webpack: ['--input-type=module', '--eval', RUN_WEBPACK],
};

for (const [tool, command] of Object.entries(COMMANDS)) {
  test(`the set-up for ${tool} builds a bundle that runs`, (t) => {
    const folder = project(t, { ...FILES, 'package.json': '{ "type": "module" }' });
    install(folder, tool);
    printedLines(folder.node(command));
    assert.deepEqual(printedLines(folder.node(['dist/main.js'])), ['Hello, WORLD']);
  });
}
