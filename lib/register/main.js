// Runs a Keli or Khepri file as the process's main module.
'use strict';

const { Module } = require('./instances.js');

/** Node's status for a top-level `await` that never settles. */
const UNSETTLED = 13;

/** @param {string} main */
function runMain(main) {
  // A listener, unlike a `catch`, leaves Node's report of any other error pointing at its source.
  process.once('uncaughtExceptionMonitor', reportCompileError);
  Module._load(main, null, true);
  process.off('uncaughtExceptionMonitor', reportCompileError);
}

/**
 * Leaves the main file, which `require` has begun to load, to `import`.
 * @param {string} file
 */
function importMain(file) {
  delete Module._cache[file];
  const markUnsettled = () => void (process.exitCode ??= UNSETTLED);
  process.once('beforeExit', markUnsettled).once('uncaughtExceptionMonitor', reportCompileError);
  // A failure stays unhandled, for Node to report with the line that threw.
  void import(require('node:url').pathToFileURL(file).href).then(() => {
    process.off('beforeExit', markUnsettled).off('uncaughtExceptionMonitor', reportCompileError);
  });
}

/**
 * Ends with the diagnostics alone: no frame of the stack would be the user's.
 * @param {Error} error One from the hook thread is a copy, of no class of ours.
 */
function reportCompileError(error) {
  if (error?.name !== 'CompileError' || !require('node:worker_threads').isMainThread) return;
  process.once('uncaughtException', () => {
    process.stderr.write(error.message);
    process.exitCode = 1;
  });
}

module.exports = { importMain, runMain };
