// The hooks that let `import` reach our files, for `registerHooks` and the hook thread alike.
'use strict';

const fs = require('node:fs');
const Module = require('node:module');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { languageOf } = require('../languages.js');
const { settings } = require('./compile.js');
const { facadeOf, isPart } = require('./facades.js');

/** @typedef {import('./node-internals.js').Resolved} Resolved */
/** @typedef {import('./node-internals.js').HookContext} HookContext */

const LEFT_TO_REQUIRE = { url: new URL('left-to-require.mjs', pathToFileURL(__filename)).href, shortCircuit: true };

let resolvesInThread = false;

/**
 * Node calls this on the hook thread.
 * @param {{ settings: typeof settings, port?: import('node:worker_threads').MessagePort }} data
 */
function initialize(data) {
  Object.assign(settings, data.settings);
  if (data.port) require('./watch.js').reportThrough(data.port);
}

/** @type {import('./node-internals.js').LoadHook} */
function load(url, context, nextLoad) {
  if (!url.startsWith('file:')) return nextLoad(url, context);
  const { pathname, search } = new URL(url);
  if (!languageOf(pathname)) return nextLoad(url, context);
  const source = facadeOf(fileURLToPath(url), search, { locate: (file) => pathToFileURL(file).href });
  return { format: 'module', source, shortCircuit: true };
}

/**
 * A synchronous resolve hook slows every `require`, so it is added only when a program needs it.
 * @type {typeof load}
 */
function loadInThread(url, context, nextLoad) {
  if (!resolvesInThread && isPart(url)) {
    resolvesInThread = true;
    Object(Module).registerHooks({ resolve: resolveInThread });
  }
  return load(url, context, nextLoad);
}

/** @type {import('./node-internals.js').ResolveHook} */
function resolveInThread(specifier, context, nextResolve) {
  if (!isForeignImport(specifier, context)) return nextResolve(specifier, context);
  for (const attempt of attempts(specifier, context)) {
    try {
      return importable(nextResolve(attempt, context));
    } catch {
      // If no attempt succeeds, `require` reports why.
    }
  }
  return LEFT_TO_REQUIRE;
}

/**
 * The same as {@link resolveInThread}, for the hook thread.
 * @param {string} specifier
 * @param {HookContext} context
 * @param {(specifier: string, context: HookContext) => Promise<Resolved>} nextResolve
 */
async function resolve(specifier, context, nextResolve) {
  if (!isForeignImport(specifier, context)) return nextResolve(specifier, context);
  for (const attempt of attempts(specifier, context)) {
    try {
      return importable(await nextResolve(attempt, context));
    } catch {
      // If no attempt succeeds, `require` reports why.
    }
  }
  return LEFT_TO_REQUIRE;
}

/**
 * @param {string} specifier
 * @param {HookContext} context
 */
function isForeignImport(specifier, { parentURL = '' }) {
  return isPart(parentURL) && !isPart(specifier);
}

/**
 * The specifier as written, and then the file that `require` finds for it, which completes paths.
 * @param {string} specifier
 * @param {HookContext} context
 */
function* attempts(specifier, { parentURL = '' }) {
  yield specifier;
  try {
    yield pathToFileURL(Module.createRequire(fileURLToPath(parentURL)).resolve(specifier)).href;
  } catch {
    // There is no such file.
  }
}

/**
 * JSON, addons and whatever `require.extensions` has been taught are left to `require`.
 * @param {Resolved} resolved
 */
function importable(resolved) {
  const { protocol, pathname } = new URL(resolved.url);
  if (protocol !== 'file:') return resolved;
  // Deno resolves a path without looking at the disk.
  if (!fs.statSync(fileURLToPath(resolved.url)).isFile()) throw new Error(`${resolved.url} is no file`);
  const isJavaScript = /^(?:module|commonjs)/.test(resolved.format ?? '') || /\.(?:[cm]?js|mts)$/.test(pathname);
  return isJavaScript || languageOf(pathname) ? resolved : LEFT_TO_REQUIRE;
}

module.exports = { initialize, load, loadInThread, resolve, resolveInThread };
