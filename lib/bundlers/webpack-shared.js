// What the loaders for webpack and Turbopack share, since Turbopack takes webpack's loader interface.
'use strict';

const fs = require('node:fs');
const { validatePluginOptions } = require('../request.js');
const { Build } = require('./build.js');

/** @typedef {import('./plugin-options.js').PluginOptions} PluginOptions */
/** @typedef {import('webpack').LoaderContext<PluginOptions>} Loader */

/**
 * By compilation, then by the options of the rule.
 * @type {WeakMap<object, Map<string, InstanceType<typeof Build>>>}
 */
const builds = new WeakMap();

/**
 * Compiles the loader's file, and declares its warnings and the files that it read. `missing` has the
 * paths that it looked for in vain.
 * @param {Loader} loader
 * @param {import('./build.js').Host} host
 */
function compile(loader, host) {
  const build = buildOf(loader);
  const sourceMap = loader.sourceMap ? 'separate' : undefined;
  const loaded = build.load(loader.resourcePath, loader.resourceQuery, { ...host, sourceMap });
  const missing = [];
  for (const dependency of loaded.dependencies) {
    if (fs.existsSync(dependency)) loader.addDependency(dependency);
    else missing.push(dependency);
  }
  for (const warning of loaded.warnings) loader.emitWarning(toError(warning.rendered));
  return {
    ...loaded,
    missing,
    map: loaded.map ?? (sourceMap && emptyMap()),
    unreportedErrors: build.unreported(loaded.errors),
  };
}

/** @param {Loader} loader */
function buildOf(loader) {
  const options = loader.getOptions();
  validatePluginOptions(options);
  // A loader that runs in another thread is not told of its compilation.
  const compilation = loader._compilation?.hooks ? loader._compilation : loader;
  const byOptions = builds.get(compilation) ?? new Map();
  const key = JSON.stringify(options);
  /** @type {InstanceType<typeof Build>} */
  const build = byOptions.get(key) ?? new Build(loader.rootContext, options);
  builds.set(compilation, byOptions.set(key, build));
  return build;
}

/** Without a map of its own, a linking module would stand in the bundle's map as the Keli file. */
function emptyMap() {
  return { version: 3, file: '', sources: [], names: [], mappings: '' };
}

/** @param {string} text */
function toError(text) {
  // The stack is the loader's, which says nothing about the program.
  return Object.assign(new Error(text.trimEnd()), { stack: '', hideStack: true });
}

module.exports = { compile, toError };
