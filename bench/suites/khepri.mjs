// A Khepri compile beside tools that parse and print the same module in JavaScript.

import vm from 'node:vm';
import { DEPENDENCIES, expectedTotal, workload } from '../khepri-workload.mjs';
import { usualUnits } from '../size.mjs';
import { compareWithTransformers } from '../transformers.mjs';

const CHECKED_ARGUMENT = 12;

/**
 * `--workload` and `--units` describe a Keli program, so only the rounds apply here.
 * @param {import('../index.mjs').Settings} settings
 */
export function run({ rounds }) {
  const units = usualUnits((count) => workload('khepri', count));
  /** @type {import('../transformers.mjs').Program} */
  const program = {
    own: { language: 'khepri', source: workload('khepri', units) },
    peers: { language: 'javascript', source: workload('javascript', units) },
    expectedTotal: expectedTotal(units, CHECKED_ARGUMENT),
    totalOf,
  };
  return compareWithTransformers(program, rounds);
}

/** @param {string} code An AMD module. */
function totalOf(code) {
  let total;
  /**
   * @param {string[]} names
   * @param {(...dependencies: unknown[]) => { total: (count: number) => number }} factory
   */
  function define(names, factory) {
    total = factory(...names.map((name) => DEPENDENCIES[name])).total(CHECKED_ARGUMENT);
  }
  vm.runInNewContext(code, { define });
  return total;
}
