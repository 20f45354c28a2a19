// `keli bind`: how much of real packages it types, how long it takes, and what its output costs a program.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { bind } from '../../lib/cli/bind/index.js';
import { CLI, measure, printComparison, printTable } from '../measure.mjs';
import { scratchFolder } from '../rescript.mjs';
import { EXECUTABLE as TSC } from '../tsc.mjs';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const SPECIFIERS = [
  'node:fs',
  'node:http',
  'node:path',
  'document',
  'date-fns',
  'better-sqlite3',
  'preact',
  'commander',
  'semver',
  'marked',
  'uuid',
  'decimal.js',
];

const FILES = {
  'plain.keli': '= true',
  'bound.keli': '= module.import("./bindings/NodeFs.keli")\n= "plain.keli".existsSync',
  'imports.mts': 'import * as fs from "node:fs";\nconsole.log(fs.existsSync("plain.keli"));\n',
};

/** @param {string} cwd */
async function printShares(cwd) {
  const total = { typed: 0, foreign: 0, leftOut: 0 };
  /** @type {(name: string, counts: typeof total) => string[]} */
  const row = (name, { typed, foreign, leftOut }) => {
    const share = `${((100 * typed) / (typed + foreign + leftOut)).toFixed(0)}%`;
    return [name, String(typed), String(foreign), String(leftOut), share];
  };
  const rows = [['', 'fully typed', 'with Foreign', 'left out', 'share']];
  for (const specifier of SPECIFIERS) {
    const { summary } = await bind([specifier], { cwd, folder: cwd });
    const { own } = summary;
    for (const key of /** @type {const} */ (['typed', 'foreign', 'leftOut'])) total[key] += own[key];
    rows.push(row(specifier, own));
  }
  printTable('Functions and methods that the package itself declares. The target is 85%.', [
    ...rows,
    row('all', total),
  ]);
}

/** @param {import('../index.mjs').Settings} settings */
export async function run({ rounds }) {
  const cwd = path.join(scratchFolder(), 'app');
  mkdirSync(cwd, { recursive: true });
  symlinkSync(path.join(ROOT, 'node_modules'), path.join(cwd, 'node_modules'), 'junction');
  for (const [name, text] of Object.entries(FILES)) writeFileSync(path.join(cwd, name), text);
  await printShares(cwd);

  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_')));
  /** @param {string[]} args */
  const keli = (...args) => execFileSync(process.execPath, [CLI, ...args], { cwd, env, encoding: 'utf8' });
  const check = () => execFileSync(TSC, ['--noEmit', '--types', 'node', 'imports.mts'], { cwd });
  const binding = [
    { name: 'keli bind', prepare: () => () => keli('bind', 'node:fs', '-o', 'bindings') },
    { name: 'tsc 7, checking a file that imports it', prepare: () => check },
  ];
  printComparison('Binding node:fs. The target is 5.', await measure(binding, Math.ceil(rounds / 3)));

  assert.equal(keli('run', 'bound.keli'), keli('run', 'plain.keli'));
  const starting = [
    { name: 'with them', prepare: () => () => keli('run', 'bound.keli') },
    { name: 'without', prepare: () => () => keli('run', 'plain.keli') },
  ];
  printComparison('Starting a small program, with its bindings and without. The target is 1.5.', await measure(starting, rounds * 3));
}
