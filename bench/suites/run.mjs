// Times Keli's output beside ReScript's and hand-written JavaScript, on the programs in kernels/.

import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileFile } from 'keli';
import * as handWritten from '../kernels/kernels.mjs';
import { measure, printTable } from '../measure.mjs';
import { rescriptProject, scratchFolder } from '../rescript.mjs';

/** The argument of each kernel, which makes it take some tens of milliseconds. */
const SIZES = { calls: 32, trees: 600, inserts: 150_000, matching: 5000, records: 3_000_000, lists: 2500, arrays: 3000 };

/** @param {string} name */
const kernelFile = (name) => fileURLToPath(new URL(`../kernels/${name}`, import.meta.url));

/** @returns {Promise<Record<string, Record<string, (size: number) => number>>>} */
async function loadLanguages() {
  const compiled = path.join(scratchFolder(), 'kernels.mjs');
  writeFileSync(compiled, compileFile(kernelFile('Kernels.keli')).code);
  const rescript = rescriptProject();
  rescript.write(readFileSync(kernelFile('Kernels.res'), 'utf8'));
  return {
    keli: await import(pathToFileURL(compiled).href),
    ReScript: await import(pathToFileURL(rescript.build()).href),
    JavaScript: handWritten,
  };
}

/** @param {import('../index.mjs').Settings} settings */
export async function run({ rounds }) {
  const languages = Object.entries(await loadLanguages());
  /** @type {{ kernel: string, times: number[], ratios: number[] }[]} */
  const results = [];
  for (const [kernel, size] of Object.entries(SIZES)) {
    const [first, ...others] = languages.map(([, kernels]) => kernels[kernel](size));
    for (const other of others) assert.equal(first, other, `the languages disagree on ${kernel}`);
    const contenders = languages.map(([name, kernels]) => ({ name, prepare: () => () => kernels[kernel](size) }));
    const times = (await measure(contenders, rounds)).map(({ median }) => median);
    results.push({ kernel, times, ratios: times.slice(1).map((time) => times[0] / time) });
  }
  const means = [0, 1].map((peer) => results.reduce((product, { ratios }) => product * ratios[peer], 1) ** (1 / results.length));
  const names = languages.map(([name]) => name);
  printTable(`Running compiled code. Medians of ${rounds} rounds.`, [
    ['', ...names.map((name) => `${name} ms`), ...names.slice(1).map((name) => `/ ${name}`)],
    ...results.map(({ kernel, times, ratios }) => [kernel, ...times.map((time) => time.toFixed(1)), ...ratios.map((ratio) => ratio.toFixed(2))]),
    ['geometric mean', ...names.map(() => ''), ...means.map((mean) => mean.toFixed(2))],
  ]);
}
