// Times the programs in everyday/, which use the standard library, beside ReScript and JavaScript with
// loops and mutation. Also weighs the examples, since inlining buys speed with size.

import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import keliPlugin from 'keli/esbuild';
import * as handWritten from '../everyday/everyday.mjs';
import { compareLanguages, loadLanguages } from '../languages.mjs';
import { measure, printTable } from '../measure.mjs';

/** The argument of each program. Its work grows in step with that. */
const SIZES = {
  sieve: 100_000,
  collect: 100_000,
  equality: 20_000,
  countBy: 20_000,
  map: 20_000,
  generic: 20_000,
  results: 200_000,
  pipeline: 20_000,
  grid: 100_000,
  knapsack: 1000,
  graph: 20_000,
  text: 20_000,
  json: 5000,
};

/** Each example's entry, and the bytes of its bundle in the first release, to the nearest hundred. */
const BUNDLES = { 'receipt.keli': 4500, 'interpreter/main.keli': 13_700, 'containers/main.keli': 8200 };

/**
 * The JavaScript shows how much of the growth is the engine's: a larger heap is slower to collect.
 * @param {import('../languages.mjs').Programs[]} languages
 * @param {number} rounds
 */
async function printGrowth(languages, rounds) {
  const rows = [['', 'size', 'keli', 'JavaScript']];
  for (const [name, size] of Object.entries(SIZES)) {
    const ratios = [];
    for (const programs of languages) {
      const contenders = [size, size * 10].map((input) => ({ name, prepare: () => () => programs[name](input) }));
      const [small, large] = (await measure(contenders, rounds)).map(({ median }) => median);
      ratios.push((large / small).toFixed(1));
    }
    rows.push([name, String(size), ...ratios]);
  }
  printTable('The time on ten times the input, over that on the input.', rows);
}

async function printBundles() {
  const rows = [['', 'kB', 'released kB', 'ratio']];
  for (const [entry, released] of Object.entries(BUNDLES)) {
    const { outputFiles } = await build({
      entryPoints: [fileURLToPath(new URL(`../../examples/${entry}`, import.meta.url))],
      plugins: [keliPlugin()],
      bundle: true,
      minify: true,
      write: false,
    });
    const bytes = outputFiles[0].contents.length;
    rows.push([entry, (bytes / 1000).toFixed(1), (released / 1000).toFixed(1), (bytes / released).toFixed(2)]);
  }
  printTable('The examples, bundled and minified by esbuild.', rows);
}

/** @param {import('../index.mjs').Settings} settings */
export async function run({ rounds }) {
  const languages = await loadLanguages('everyday/Everyday', handWritten);
  await compareLanguages('Running everyday programs.', languages, SIZES, rounds);
  await printGrowth([languages.keli, handWritten], rounds);
  await printBundles();
}
