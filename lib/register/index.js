// `require('keli/register')`: teaches Node to load .keli files.
//
// Every program pays for this file at start-up, so whatever only `import` or a failure needs is
// required at the place of use.
'use strict';

const { Module, loadEntry } = require('./modules.js');

const EXTENSION = '.keli';

process.setSourceMapsEnabled(true);

Module._extensions[EXTENSION] = loadEntry;

// The facades that import-hook.js gives to `import` call this.
Object.defineProperty(globalThis, Symbol.for('keli'), { value: loadEntry, configurable: true });

Module.registerHooks?.({
  load: (url, context, nextLoad) =>
    url.includes(EXTENSION)
      ? require('./import-hook.js').load(url, context, nextLoad)
      : nextLoad(url, context),
});

// In a "type": "module" package Node gives the main file to its ES module loader, which is slower
// to start and, without `registerHooks`, can only learn an extension from a hook thread.
const { runMain } = Module;
Module.runMain = (main = process.argv[1], ...rest) =>
  main?.endsWith(EXTENSION) && !hasEsmPreloads() ? runKeliMain(main) : runMain(main, ...rest);

/** Whether Node has preloads left to run, which only its own `runMain` does. */
function hasEsmPreloads() {
  const flags = `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS ?? ''}`;
  return ['--import', '--loader', '--experimental-loader'].some((flag) => flags.includes(flag));
}

/** @param {string} main */
function runKeliMain(main) {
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
