// Runs a Keli or Khepri file as the process's main module.
'use strict';

const { Module } = require('./modules.js');

/** @param {string} main */
function runMain(main) {
  // A listener, unlike a `catch`, leaves Node's report of any other error pointing at its source.
  process.once('uncaughtExceptionMonitor', reportCompileError);
  Module._load(main, null, true);
  process.off('uncaughtExceptionMonitor', reportCompileError);
}

/**
 * Ends with the diagnostics alone: no frame of the stack would be the user's.
 * @param {unknown} error
 */
function reportCompileError(error) {
  const { CompileError } = require('../compile-error.js');
  if (!(error instanceof CompileError) || !require('node:worker_threads').isMainThread) return;
  process.once('uncaughtException', () => {
    process.stderr.write(error.message);
    process.exitCode = 1;
  });
}

module.exports = { runMain };
