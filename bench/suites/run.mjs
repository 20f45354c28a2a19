// Times Keli's output beside ReScript's and hand-written JavaScript, on the programs in kernels/.

import * as handWritten from '../kernels/kernels.mjs';
import { compareLanguages, loadLanguages } from '../languages.mjs';

/** The argument of each kernel, which makes it take some tens of milliseconds. */
const SIZES = { calls: 32, trees: 600, inserts: 150_000, matching: 5000, records: 3_000_000, lists: 2500, arrays: 3000 };

/** @param {import('../index.mjs').Settings} settings */
export async function run({ rounds }) {
  await compareLanguages('Running compiled code.', await loadLanguages('kernels/Kernels', handWritten), SIZES, rounds);
}
