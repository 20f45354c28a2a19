// Running a small program through keli/register, beside a script that prints the same line.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadAddon } from '../../lib/addon.js';
import { CLI, measure, printComparison } from '../measure.mjs';
import { scratchFolder } from '../rescript.mjs';

const PRINT = 'console.log(\'"2, 4, 6"\');\n';

function addonPath() {
  const addon = loadAddon();
  return Object.values(createRequire(import.meta.url).cache).find((module) => module?.exports === addon)?.filename;
}

const FILES = {
  'small.keli': '= [3, 1, 2].select(.*(2)).sort.select(.toString).joinWith(", ")',
  'main.js': "require('keli/register');\nrequire('./small.keli');\n",
  'prints.js': PRINT,
  'floor.js': `require.resolve('keli/register');\nrequire(${JSON.stringify(addonPath())});\n${PRINT}`,
  'empty.js': '',
};

/** The most that the program may take, over the script that prints the same. */
const TARGET = 1.3;

/** A start takes little time and varies a lot. */
const STARTS_A_ROUND = 5;

/** @param {import('../index.mjs').Settings} settings */
export async function run({ rounds }) {
  const cwd = path.join(scratchFolder(), 'app');
  mkdirSync(path.join(cwd, 'node_modules'), { recursive: true });
  symlinkSync(fileURLToPath(new URL('../..', import.meta.url)), path.join(cwd, 'node_modules/keli'), 'junction');
  for (const [name, text] of Object.entries(FILES)) writeFileSync(path.join(cwd, name), text);

  // Variables such as NODE_EXTRA_CA_CERTS slow every start down, which would flatter the ratio.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_')));
  /** @param {string[]} args */
  const start = (...args) => execFileSync(process.execPath, args, { cwd, env, encoding: 'utf8' });
  assert.equal(start('main.js'), start('prints.js'));
  assert.equal(start(CLI, 'run', 'small.keli'), start('prints.js'));
  const contenders = [
    { name: 'keli', prepare: () => () => start('main.js') },
    { name: 'keli run', prepare: () => () => start(CLI, 'run', 'small.keli') },
    { name: 'Node, loading the addon too', prepare: () => () => start('floor.js') },
    { name: 'Node, printing the same', prepare: () => () => start('prints.js') },
    { name: 'Node, an empty script', prepare: () => () => start('empty.js') },
  ];
  const timings = await measure(contenders, rounds * STARTS_A_ROUND);
  printComparison('Starting a process', timings);
  const [required, command, , prints] = timings.map(({ median }) => median);
  const [byRequire, byRun] = [required, command].map((time) => (time / prints).toFixed(2));
  console.log(`  Over printing the same: ${byRequire} by require, ${byRun} by keli run. The target is ${TARGET}.`);
}
