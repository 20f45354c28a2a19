// Runs instances in the order that `import` dictates. The ES modules of facades.js call these functions.
'use strict';

const fs = require('node:fs');
const { Module, advance, instanceOf } = require('./instances.js');
const { printNew } = require('./warnings.js');

/** @typedef {import('./instances.js').Instance} Instance */

/** @type {WeakSet<Instance>} Those that `import` has linked and is yet to run. */
const awaitingTurn = new WeakSet();

/**
 * All that a facade needs to do for a file that `require` can load.
 * @param {string} file
 */
function requireFile(file) {
  return Module._load(file, null, isUnclaimedMain(file));
}

/**
 * @param {import('./compile.js').Compiled} compiled
 * @param {[string, object][]} namespaces By specifier.
 * @param {import('keli').Diagnostic[]} warnings
 */
function link(compiled, namespaces, warnings) {
  printNew(warnings);
  const { file } = compiled.summary;
  if (isUnclaimedMain(file)) process.mainModule = Object.assign(new Module(file), { id: '.', filename: file });
  const instance = instanceOf(compiled);
  instance.namespaces = new Map(namespaces.filter(([, namespace]) => !('keli:require' in namespace)));
  awaitingTurn.add(instance);
  return instance;
}

/** @param {Instance} instance */
function hold(instance) {
  instance.isHeld = true;
  // Nothing else runs after an import that throws.
  queueMicrotask(() => release(instance));
}

/** @param {Instance} instance */
function release(instance) {
  instance.isHeld = false;
}

/**
 * Runs an instance whose imports have had their turn, but for those in a cycle with it. It waits for them.
 * @param {Instance} instance
 * @param {(exports: unknown) => void} publish Sets the facade's bindings.
 * @returns {void}
 */
function takeTurn(instance, publish) {
  const unfinished = [...instance.imports.values()].find((other) => awaitingTurn.has(other) && !other.module.loaded);
  if (unfinished) return whenLoaded(unfinished, () => takeTurn(instance, publish));
  awaitingTurn.delete(instance);
  whenLoaded(instance, () => publish(instance.module.exports));
  advance(instance);
}

/**
 * JavaScript in a cycle calls a function before its module's turn, which hoisting allows.
 * @param {Instance} instance
 */
function startEarly(instance) {
  instance.imports.forEach((other) => other.started || startEarly(other));
  release(instance);
  return advance(instance);
}

/**
 * JavaScript has imported the file, so its evaluated declarations are due once the rest has run.
 * @param {Instance} instance
 */
function enter(instance) {
  instance.isEntry = true;
  if (instance.module.loaded) advance(instance);
  // Bun's `require.cache` is its table of ES modules too.
  if (!process.versions.bun) whenLoaded(instance, () => (Module._cache[instance.compiled.summary.file] ??= instance.module));
}

/**
 * @param {Instance} instance
 * @param {() => unknown} listener
 */
function whenLoaded(instance, listener) {
  if (instance.module.loaded) listener();
  else instance.whenLoaded.push(listener);
}

/**
 * Under `--import` the main file is imported, and Node sets `require.main` for CommonJS alone.
 * @param {string} file
 */
function isUnclaimedMain(file) {
  const [, main] = process.argv;
  return !process.mainModule && fs.existsSync(main) && fs.realpathSync(main) === file;
}

module.exports = { enter, hold, link, release, requireFile, startEarly, takeTurn };
