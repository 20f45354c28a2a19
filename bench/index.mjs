// `npm run bench -- [SUITE…] [--workload FILE] [--units N] [--rounds N]`
//
// Each file in suites/ is a suite and exports `run(settings)`. Without a name, all of them run.

import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { usualUnits } from './size.mjs';

/**
 * @typedef {object} Settings
 * @property {typeof import('./workload.mjs')} generator Writes the program that is compiled.
 * @property {number} units The size of that program.
 * @property {number} rounds How often each contender is timed.
 */

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    workload: { type: 'string' },
    units: { type: 'string' },
    rounds: { type: 'string', default: '21' },
  },
});

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(message);
  process.exit(2);
}

/** @param {'units' | 'rounds'} option */
function countOption(option) {
  const count = Number(values[option]);
  if (!Number.isInteger(count) || count < 1) fail(`--${option} must be a whole number above 0.`);
  return count;
}

/** @returns {Promise<Settings['generator']>} */
function importGenerator() {
  if (values.workload === undefined) return import('./workload.mjs');
  // npm runs scripts in the project's root, and keeps the user's folder in INIT_CWD.
  return import(pathToFileURL(path.resolve(process.env.INIT_CWD ?? '', values.workload)).href);
}

const suitesFolder = new URL('suites/', import.meta.url);
const suites = readdirSync(suitesFolder).map((file) => path.basename(file, '.mjs'));
const unknown = positionals.find((name) => !suites.includes(name));
if (unknown !== undefined)
  fail(`Unknown suite "${unknown}". The suites are: ${suites.join(', ')}.`);

const generator = await importGenerator();
/** @type {Settings} */
const settings = {
  generator,
  units: values.units === undefined ? usualUnits((units) => generator.workload('keli', units)) : countOption('units'),
  rounds: countOption('rounds'),
};

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model ?? process.arch}`);
for (const name of positionals.length > 0 ? positionals : suites) {
  const suite = await import(new URL(`${name}.mjs`, suitesFolder).href);
  await suite.run(settings);
}
