// How long the parts of a test run may take before they count as hung, in milliseconds. These measure
// nothing: each is many times what a busy machine needs.
'use strict';

const MINUTE = 60_000;
const ROUNDS = Math.max(1, Number(process.env.KELI_TEST_ROUNDS ?? 1));

module.exports = {
  /** A process that runs one program, or an answer from one that keeps running. */
  STEP: 2 * MINUTE,
  /** A process that builds, installs or runs other tests. Below `TEST`, so that its output is shown. */
  JOB: 12 * MINUTE,
  /** One JavaScript test. */
  TEST: 15 * MINUTE * ROUNDS,
};
