// The webpack loader.
'use strict';

const fs = require('node:fs');
const { relativeSpecifier } = require('../linking.js');
const { validateOptions } = require('../request.js');
const { Build } = require('./build.js');

/** @typedef {import('./plugin-options.js').PluginOptions} PluginOptions */
/** @typedef {import('webpack').LoaderContext<PluginOptions>} Loader */

const LIBRARY_LOADER = require.resolve('./webpack-library.js');

const EFFECTS_AT_RISK =
  'webpack takes this file to have no side effects, and will drop its evaluated declarations. ' +
  'Add `sideEffects: true` to the rule for keli/webpack.';

/**
 * By compilation, then by the options of the rule.
 * @type {WeakMap<object, Map<string, InstanceType<typeof Build>>>}
 */
const builds = new WeakMap();

/** @this {Loader} */
function keli() {
  const build = buildOf(this);
  const file = this.resourcePath;
  const { code, map, runsEffects, errors, warnings, dependencies } = build.load(
    file,
    this.resourceQuery,
    {
      sourceMap: this.sourceMap ? 'separate' : undefined,
      library: `!!${escape(relativeSpecifier(file, LIBRARY_LOADER))}!`,
      escape,
    },
  );

  for (const dependency of dependencies) {
    if (fs.existsSync(dependency)) this.addDependency(dependency);
    else this.addMissingDependency(dependency);
  }
  for (const warning of warnings) this.emitWarning(toError(warning));
  for (const error of build.unreported(errors)) this.emitError(toError(error));

  if (code === undefined) {
    // Which importer reports an error is settled anew in each compilation.
    this.cacheable(false);
    this.callback(null, failingCode(errors));
    return;
  }
  // Only the rule can overrule the package: webpack may skip an import before any loader runs.
  if (runsEffects && this._module?.factoryMeta?.sideEffectFree) {
    this.emitWarning(toError({ rendered: EFFECTS_AT_RISK }));
  }
  this.callback(null, code, map ?? (this.sourceMap ? emptyMap() : undefined));
}

/** @param {Loader} loader */
function buildOf(loader) {
  const options = loader.getOptions();
  validateOptions(options, ['aliases']);
  // A loader that runs in another thread is not told of its compilation.
  const compilation = loader._compilation?.hooks ? loader._compilation : loader;
  const byOptions = builds.get(compilation) ?? new Map();
  const key = JSON.stringify(options);
  /** @type {InstanceType<typeof Build>} */
  const build = byOptions.get(key) ?? new Build(loader.rootContext, options);
  builds.set(compilation, byOptions.set(key, build));
  return build;
}

/**
 * Hides from webpack the characters that would end the path in a request.
 * @param {string} specifier
 */
function escape(specifier) {
  return specifier.replace(/[#?]/g, '\0$&');
}

/**
 * Its exports cannot be known, so webpack does not go on to report each import of it as missing.
 * @param {import('keli').Diagnostic[]} errors
 */
function failingCode([first]) {
  return `module.exports = (() => { throw new Error(${JSON.stringify(first.rendered)}); })();\n`;
}

/** Without a map of its own, a linking module would stand in the bundle's map as the Keli file. */
function emptyMap() {
  return { version: 3, file: '', sources: [], names: [], mappings: '' };
}

/** @param {{ rendered: string }} diagnostic */
function toError({ rendered }) {
  // The stack is the loader's, which says nothing about the program.
  return Object.assign(new Error(rendered.trimEnd()), { stack: '', hideStack: true });
}

module.exports = keli;
