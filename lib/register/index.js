// `require('keli/register')`: teaches Node, Bun or Deno to load .keli and .kep files.
//
// Every program pays for this file at start-up, so whatever only `import` or a failure needs is
// required at the place of use.
'use strict';

const { compileProgram, needsImport } = require('./compile.js');
const { Module, loadModule } = require('./instances.js');

const EXTENSIONS = ['.keli', '.kep', '.KELI', '.Keli', '.KEP', '.Kep'];
const MENTIONS_EXTENSION = /\.ke(?:li|p)\b/i;

process.setSourceMapsEnabled(true);
process.on('uncaughtExceptionMonitor', (error) => require('./crash.js').reportAtCaller(error));

for (const extension of EXTENSIONS) {
  const value = extension.toLowerCase() === '.kep' ? loadKhepri : loadKeli;
  // Node tries the enumerable ones on every path without an extension.
  const enumerable = extension === extension.toLowerCase();
  Object.defineProperty(Module._extensions, extension, { value, enumerable, writable: true, configurable: true });
}

// The ES modules that facades.js writes call this.
Object.defineProperty(globalThis, Symbol.for('keli'), { value: () => require('./imported.js'), configurable: true });

const importsBy = serveImport();

// In a "type": "module" package Node gives the main file to its ES module loader, which is slower
// to start and, without `registerHooks`, can only learn an extension from a hook thread.
const { runMain } = Module;
Module.runMain = (main = process.argv[1], ...rest) =>
  EXTENSIONS.some((extension) => main?.endsWith(extension)) && !hasEsmPreloads()
    ? require('./main.js').runMain(main)
    : runMain(main, ...rest);

/**
 * @param {NodeJS.Module} host The module that Node made for `file`.
 * @param {string} file
 */
function loadKeli(host, file) {
  const { modules, warnings } = compileProgram(file);
  if (warnings.length > 0) require('./warnings.js').printNew(warnings);
  // Nothing waits for the exports of the main file, so it can take the time that `import` needs.
  if (host.id !== '.' || !needsImport(modules)) return loadModule(host, modules);
  if (importsBy === 'thread') require('./hook-thread.js').start();
  require('./main.js').importMain(file);
}

/** @type {typeof loadKeli} */
function loadKhepri(host, file) {
  require('./scripts.js').loadScript(host, file);
}

/**
 * Registers the hooks that cost next to nothing.
 * @returns {'hooks' | 'thread'} What `import` is served by. A thread is yet to be started.
 */
function serveImport() {
  if (process.versions.bun || process.versions.deno) {
    (process.versions.bun ? require('./bun.js') : require('./deno.js')).register();
    return 'hooks';
  }
  if (!Module.registerHooks || isHookThread()) return 'thread';
  if (!hasSoundLoadHooks()) {
    Module.registerHooks({
      resolve(specifier, context, nextResolve) {
        const resolved = nextResolve(specifier, context);
        if (isImportOfOurs(resolved.url, context)) require('./hook-thread.js').start();
        return resolved;
      },
    });
    return 'thread';
  }
  Module.registerHooks({
    load: (url, context, nextLoad) =>
      isImportOfOurs(url, context) ? require('./hooks.js').loadInThread(url, context, nextLoad) : nextLoad(url, context),
  });
  return 'hooks';
}

/**
 * @param {string} url
 * @param {import('./node-internals.js').HookContext} context
 */
function isImportOfOurs(url, { conditions = [] }) {
  return MENTIONS_EXTENSION.test(url) && ![...conditions].includes('require');
}

/**
 * Before these releases, any synchronous load hook leaves CommonJS that is imported without
 * `require.cache` and `require.extensions` (nodejs/node#61801).
 */
function hasSoundLoadHooks() {
  const [major, minor, patch] = process.versions.node.split('.').map(Number);
  const [soundMinor, soundPatch] = { 22: [22, 3], 23: [Infinity, 0], 24: [11, 1], 25: [1, 0] }[major] ?? [0, 0];
  return minor > soundMinor || (minor === soundMinor && patch >= soundPatch);
}

/** Node runs `-r` preloads on its hook thread too, where synchronous hooks break the others. */
function isHookThread() {
  // Only other threads have this mark, and the module that can tell for sure is slow to load.
  return 'disabled' in process.abort && Boolean(Object(require('node:worker_threads')).isInternalThread);
}

/** Whether Node has preloads left to run, which only its own `runMain` does. */
function hasEsmPreloads() {
  const flags = `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS ?? ''}`;
  return ['--import', '--loader', '--experimental-loader'].some((flag) => flags.includes(flag));
}

// For index.mjs and `keli run`, and no part of the package's interface.
Object.defineProperty(exports, 'importsBy', { value: importsBy });
