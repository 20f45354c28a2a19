// A reporter that fails a run in which no test ran. Node passes one, and counts an empty file as a test.
'use strict';

const path = require('node:path');

/** @param {AsyncIterable<import('node:test/reporters').TestEvent>} events */
module.exports = async function* requireTests(events) {
  let hasRun = false;
  for await (const { type, data } of events) {
    if (type === 'test:fail') hasRun = true;
    if (type === 'test:pass' && !data.skip && path.resolve(data.name) !== data.file) hasRun = true;
  }
  if (hasRun) return;
  process.exitCode = 1;
  yield 'error: No test was found. The files declare none, or the filters leave none.\n';
};
