// Starts a script on Bun, Deno or a given Node. `run` gives it no help; `preloaded` adds keli/register.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { spawnNode } = require('../helpers/node.js');

const installed = (file) => path.join(__dirname, 'node_modules', file);

function runtime(name, executable, flags, preload) {
  const run = (folder, ...args) => {
    // Deno reads `node_modules` only beside a `package.json`.
    if (!fs.existsSync(folder.path('package.json'))) folder.write('package.json', '{ "type": "commonjs" }');
    const caches = { DENO_DIR: folder.path('.deno'), BUN_RUNTIME_TRANSPILER_CACHE_PATH: '0' };
    const env = { ...process.env, ...caches, NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
    return spawnNode([...flags, ...args], { cwd: folder.root, env }, executable);
  };
  return { name, run, preloaded: (folder, ...args) => run(folder, ...preload(folder), ...args) };
}

/** Deno's flag takes a path. */
function denoPreload(folder) {
  folder.write('register.mjs', "import 'keli/register';");
  return ['--preload', './register.mjs'];
}

const BUN = runtime('Bun', installed('@oven/bun-linux-x64-baseline/bin/bun'), ['--no-install'], () => ['--preload', 'keli/register']);
const DENO = runtime('Deno', installed('@deno/linux-x64-glibc/deno'), ['run', '--allow-all', '--cached-only'], denoPreload);
const node = (version, executable) => runtime(`Node ${version}`, executable, [], () => ['--import', 'keli/register']);

module.exports = { BUN, DENO, node };
