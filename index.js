// The public interface. Its types and documentation are in index.d.ts.
'use strict';

const { loadAddon } = require('./lib/addon.js');
const { CompileError } = require('./lib/compile-error.js');
const { decode } = require('./lib/encoding.js');
const { languageOf } = require('./lib/languages.js');
const { fileRequest, sourceRequest } = require('./lib/request.js');

/** @type {typeof import('keli').compile} */
function compile(source, options) {
  return outputOf(loadAddon().compile(sourceRequest(source, options)));
}

/** @type {typeof import('keli').compileFile} */
function compileFile(path, options) {
  return outputOf(loadAddon().compile(fileRequest(path, options)));
}

/** @type {typeof import('keli').compileAsync} */
async function compileAsync(source, options) {
  return outputOf(await loadAddon().compileAsync(sourceRequest(source, options)));
}

/** @type {typeof import('keli').compileFileAsync} */
async function compileFileAsync(path, options) {
  return outputOf(await loadAddon().compileAsync(fileRequest(path, options)));
}

/** @type {typeof import('keli').check} */
function check(source, options) {
  const request = sourceRequest(source, options);
  return loadAddon().check({ ...request, lints: options?.lints }).diagnostics;
}

/** @type {typeof import('keli').format} */
function format(source, options) {
  const request = sourceRequest(source, options);
  const { code } = outputOf(loadAddon().format(request));
  // The addon has normalised the line ends, which for Khepri must stay as they are.
  const isKhepri = (request.language ?? languageOf(request.filename ?? '')) === 'khepri';
  return isKhepri ? decode(source) : code;
}

/**
 * @param {import('./lib/native.js').Result} result
 * @returns {import('keli').Output}
 */
function outputOf({ code, map, declarations, diagnostics, dependencies }) {
  if (diagnostics.some(({ severity }) => severity === 'error')) {
    throw new CompileError(diagnostics, dependencies); // node-do-not-add-exception-line
  }
  return {
    code: /** @type {string} */ (code),
    ...(map !== undefined && { map }),
    ...(declarations !== undefined && { declarations }),
    warnings: diagnostics,
    dependencies,
  };
}

module.exports = { compile, compileFile, compileAsync, compileFileAsync, check, format, CompileError };
