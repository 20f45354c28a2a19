// Times contenders against one another and prints the comparison.

import { fileURLToPath } from 'node:url';

/**
 * @typedef {object} Contender
 * @property {string} name
 * @property {() => () => unknown} prepare Sets up one run, untimed, and returns the work to time.
 * @property {() => unknown} [finish] Waits, untimed, for what the work has left going.
 */

/** @typedef {{ name: string, median: number, fastest: number }} Timing In milliseconds. */

export const CLI = fileURLToPath(new URL('../lib/cli/main.js', import.meta.url));

const WARM_UP_ROUNDS = 3;

/**
 * Contenders take turns, and each round starts with another one, so that a change in the machine's
 * load and the garbage left by a neighbour fall on all alike.
 * @param {Contender[]} contenders
 * @param {number} rounds
 * @returns {Promise<Timing[]>}
 */
export async function measure(contenders, rounds) {
  /** @type {number[][]} */
  const samples = contenders.map(() => []);
  for (let round = 0; round < WARM_UP_ROUNDS + rounds; round++) {
    for (let turn = 0; turn < contenders.length; turn++) {
      const index = (round + turn) % contenders.length;
      const work = contenders[index].prepare();
      const start = performance.now();
      await work();
      if (round >= WARM_UP_ROUNDS) samples[index].push(performance.now() - start);
      await contenders[index].finish?.();
    }
  }
  return contenders.map(({ name }, index) => ({
    name,
    median: median(samples[index]),
    fastest: Math.min(...samples[index]),
  }));
}

/**
 * Prints a table whose last column is the first contender's median over that of each row.
 * @param {string} title
 * @param {Timing[]} timings
 */
export function printComparison(title, timings) {
  const [subject] = timings;
  const rows = [
    ['', 'median ms', 'fastest ms', `${subject.name} / this`],
    ...timings.map((timing) => [
      timing.name,
      timing.median.toFixed(1),
      timing.fastest.toFixed(1),
      (subject.median / timing.median).toFixed(2),
    ]),
  ];
  printTable(title, rows);
}

/**
 * @param {string} title
 * @param {string[][]} rows Each a name and its figures.
 */
export function printTable(title, rows) {
  const nameWidth = Math.max(...rows.map(([name]) => name.length));
  console.log(`\n${title}`);
  for (const [name, ...figures] of rows) {
    console.log(`  ${name.padEnd(nameWidth)}${figures.map((cell) => cell.padStart(18)).join('')}`);
  }
}

/** @param {number[]} values */
export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}
