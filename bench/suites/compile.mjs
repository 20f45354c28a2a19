// A full Keli compile beside tools that only strip the types from the same program in TypeScript.

import { compareWithTransformers } from '../transformers.mjs';

const CHECKED_ARGUMENT = 12;

/** @param {import('../index.mjs').Settings} settings */
export function run({ generator, units, rounds }) {
  /** @type {import('../transformers.mjs').Program} */
  const program = {
    own: { language: 'keli', source: generator.workload('keli', units) },
    peers: { language: 'typescript', source: generator.workload('typescript', units) },
    expectedTotal: generator.expectedTotal(units, CHECKED_ARGUMENT),
    totalOf,
  };
  return compareWithTransformers(program, rounds);
}

/** @param {string} code An ES module. */
async function totalOf(code) {
  const program = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  return program.total(CHECKED_ARGUMENT);
}
