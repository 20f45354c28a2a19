// How time and memory grow with the size of a file, of a project, and with the number of compiles.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, printTable } from '../measure.mjs';
import { scratchFolder } from '../rescript.mjs';

const JOB = fileURLToPath(new URL('../job.mjs', import.meta.url));
const MOST_ROUNDS = 7;

/** @param {Record<string, string>} files */
function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(folder, name), text);
  return folder;
}

/**
 * @param {string} kind
 * @param {string} folder
 */
function job(kind, folder) {
  return JSON.parse(execFileSync(process.execPath, [JOB, kind, folder], { encoding: 'utf8' }));
}

/**
 * Each module holds one unit, and imports one shared module and two of the others.
 * @param {string} unit
 * @param {number} count
 */
function project(unit, count) {
  /** @type {Record<string, string>} */
  const files = { 'Shared.keli': '(n Int).shared | Int = n.+(1)', 'Main.keli': '= module.import("M0.keli")' };
  for (let index = 0; index < count; index++) {
    const others = [2 * index + 1, 2 * index + 2].filter((other) => other < count);
    const imports = ['Shared', ...others.map((other) => `M${other}`)];
    const header = imports.map((name) => `= module.import("${name}.keli")\n`).join('');
    const calls = others.map((other) => `.link${other}`).join('');
    files[`M${index}.keli`] = `${header}${unit}\n(n Int).link${index} | Int = n.shared.total${calls}`;
  }
  return files;
}

/**
 * @param {string} title
 * @param {string} kind
 * @param {[string, Record<string, string>][]} sizes The second is ten times the first.
 * @param {number} rounds
 */
function compare(title, kind, sizes, rounds) {
  const folders = sizes.map(([, files]) => folderWith(files));
  const results = Array.from({ length: rounds }, () => folders.map((folder) => job(kind, folder)));
  const labels = { time: 'ms', edit: 'ms after edit', growth: 'MB added', peak: 'MB in all' };
  const columns = Object.entries(labels).filter(([key]) => key in results[0][0]);
  const [small, large] = [0, 1].map((size) => columns.map(([key]) => median(results.map((round) => round[size][key]))));
  printTable(title, [
    ['', ...columns.map(([, label]) => label)],
    ...[small, large].map((figures, size) => [sizes[size][0], ...figures.map((figure) => figure.toFixed(1))]),
    ['ratio', ...large.map((figure, column) => (figure / small[column]).toFixed(1))],
  ]);
}

/** @param {import('../index.mjs').Settings} settings */
export function run({ generator, units, rounds }) {
  const few = Math.min(rounds, MOST_ROUNDS);
  const texts = [units, 10 * units].map((size) => generator.workload('keli', size));
  compare('One file, in a new process', 'file', texts.map((text) => [`${text.split('\n').length} lines`, { 'Main.keli': text }]), few);

  const unit = generator.workload('keli', 1);
  const title = 'Every module of a project, and its main one after an edit in a function that all call';
  compare(title, 'project', [100, 1000].map((count) => [`${count} modules`, project(unit, count)]), few);

  /** @type {{ sizes: number[][] }} */
  const { sizes } = job('repeat', folderWith({ 'Main.keli': generator.workload('keli', 3) }));
  printTable('Memory outside the JavaScript heap over many compiles, half of them asynchronous and concurrent', [
    ['compiles', 'MB', '/ first'],
    ...sizes.map(([count, size]) => [String(count), size.toFixed(0), (size / sizes[0][1]).toFixed(2)]),
  ]);
}
