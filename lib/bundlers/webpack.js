// The loader for webpack and Rspack.
'use strict';

const fs = require('node:fs');
const { relativeSpecifier } = require('../linking.js');
const { compile, toError } = require('./webpack-shared.js');

const LIBRARY_LOADER = require.resolve('./webpack-library.js');

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

const EFFECTS_AT_RISK =
  'webpack takes this file to have no side effects, and will drop its evaluated declarations. ' +
  'Add `sideEffects: true` to the rule for keli/webpack.';

/** @this {import('./webpack-shared.js').Loader} */
function keli() {
  const library = `!!${escape(relativeSpecifier(this.resourcePath, LIBRARY_LOADER))}!`;
  const loaded = compile(this, { library, escape });
  const { code, map, runsEffects, errors, unreportedErrors, missing, dependencies } = loaded;
  for (const link of packageLinks(dependencies)) this.addDependency(link);
  for (const file of missing) this.addMissingDependency(file);
  for (const error of unreportedErrors) this.emitError(toError(error.rendered));

  if (code === undefined) {
    // Which importer reports an error is settled anew in each compilation.
    this.cacheable(false);
    this.callback(null, failingCode(errors));
    return;
  }
  // Only the rule can overrule the package: webpack may skip an import before any loader runs.
  if (runsEffects && this._module?.factoryMeta?.sideEffectFree) {
    this.emitWarning(toError(EFFECTS_AT_RISK));
  }
  this.callback(null, code, map);
}

/**
 * pnpm upgrades a package by pointing its link elsewhere, which changes none of the watched files.
 * @param {string[]} files
 */
function packageLinks(files) {
  const folders = new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []));
  return [...folders].filter((folder) => fs.existsSync(folder) && fs.lstatSync(folder).isSymbolicLink());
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

module.exports = keli;
