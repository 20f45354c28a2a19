// Preloaded into each test file's process, which it ends if no test starts or finishes in time.
//
// `--test-timeout` limits whole files on some versions of Node and single tests on others, where it
// cannot interrupt a loop in the addon or end a process that a forgotten handle keeps alive. A thread
// of its own can do both.
'use strict';

const fs = require('node:fs');
const { Worker, isMainThread, parentPort, workerData } = require('node:worker_threads');
const { TEST } = require('../../scripts/time-limits.js');

/** Reports the progress of this process's tests to a thread that waits `limit` milliseconds for each. */
function startWatchdog(limit) {
  const { afterEach, beforeEach } = require('node:test');
  const watchdog = new Worker(__filename, { execArgv: [], workerData: { watchdogLimit: limit } });
  watchdog.unref();
  beforeEach(({ name }) => watchdog.postMessage(`in the test "${name}"`));
  afterEach(({ name }) => watchdog.postMessage(`after the test "${name}"`));
}

function watch(limit) {
  let place = 'before the first test';
  const timer = setTimeout(() => {
    // A worker's `console` goes through the main thread, which may be the one that hangs.
    fs.writeSync(2, `Hung ${place}: nothing has happened for ${limit / 1000} s.\n`);
    process.kill(process.pid, 'SIGKILL');
  }, limit);
  parentPort.on('message', (latest) => {
    place = latest;
    timer.refresh();
  });
}

if (workerData?.watchdogLimit) watch(workerData.watchdogLimit);
// The runner, which only waits for the files' processes, lacks this variable.
else if (isMainThread && process.env.NODE_TEST_CONTEXT) startWatchdog(TEST);

module.exports = { startWatchdog };
