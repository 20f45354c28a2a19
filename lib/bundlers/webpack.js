// The loader for webpack and Rspack.
'use strict';

const { relativeSpecifier } = require('../linking.js');
const { compile, toError } = require('./webpack-shared.js');

const LIBRARY_LOADER = require.resolve('./webpack-library.js');

const EFFECTS_AT_RISK =
  'webpack takes this file to have no side effects, and will drop its evaluated declarations. ' +
  'Add `sideEffects: true` to the rule for keli/webpack.';

/** @this {import('./webpack-shared.js').Loader} */
function keli() {
  const library = `!!${escape(relativeSpecifier(this.resourcePath, LIBRARY_LOADER))}!`;
  const loaded = compile(this, { library, escape });
  const { code, map, runsEffects, errors, unreportedErrors, missing } = loaded;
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
