// Loads the same programs in Keli, ReScript and JavaScript, and times them against one another.

import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileFile } from 'keli';
import { measure, printTable } from './measure.mjs';
import { rescriptProject, scratchFolder } from './rescript.mjs';

/** @typedef {Record<string, (size: number) => number>} Programs */

/**
 * @param {string} stem The path from this folder of the Keli and the ReScript file, without the extension.
 * @param {Programs} handWritten
 * @returns {Promise<Record<string, Programs>>}
 */
export async function loadLanguages(stem, handWritten) {
  const source = fileURLToPath(new URL(stem, import.meta.url));
  const compiled = path.join(scratchFolder(), 'programs.mjs');
  writeFileSync(compiled, compileFile(`${source}.keli`).code);
  const rescript = rescriptProject();
  rescript.write(readFileSync(`${source}.res`, 'utf8'));
  return {
    keli: await import(pathToFileURL(compiled).href),
    ReScript: await import(pathToFileURL(rescript.build()).href),
    JavaScript: handWritten,
  };
}

/**
 * Checks that the languages agree on each program, and prints the first one's time over the others'.
 * @param {string} title
 * @param {Record<string, Programs>} languages
 * @param {Record<string, number>} sizes The argument of each program.
 * @param {number} rounds
 */
export async function compareLanguages(title, languages, sizes, rounds) {
  const names = Object.keys(languages);
  /** @type {{ program: string, times: number[], ratios: number[] }[]} */
  const results = [];
  for (const [program, size] of Object.entries(sizes)) {
    const [first, ...others] = names.map((name) => languages[name][program](size));
    for (const other of others) assert.equal(first, other, `the languages disagree on ${program}`);
    const contenders = names.map((name) => ({ name, prepare: () => () => languages[name][program](size) }));
    const times = (await measure(contenders, rounds)).map(({ median }) => median);
    results.push({ program, times, ratios: times.slice(1).map((time) => times[0] / time) });
  }
  const means = [0, 1].map((peer) => results.reduce((product, { ratios }) => product * ratios[peer], 1) ** (1 / results.length));
  printTable(`${title} Medians of ${rounds} rounds.`, [
    ['', ...names.map((name) => `${name} ms`), ...names.slice(1).map((name) => `/ ${name}`)],
    ...results.map(({ program, times, ratios }) => [program, ...times.map((time) => time.toFixed(1)), ...ratios.map((ratio) => ratio.toFixed(2))]),
    ['geometric mean', ...names.map(() => ''), ...means.map((mean) => mean.toFixed(2))],
  ]);
}
