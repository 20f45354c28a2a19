// Runs Khepri files. Each is a CommonJS module like any other, in `require.cache`.
'use strict';

const { compileScript } = require('./compile.js');

/**
 * @param {NodeJS.Module} host The module that Node made for `file`.
 * @param {string} file
 */
function loadScript(host, file) {
  const { code, warnings } = compileScript(file);
  if (warnings.length > 0) require('./warnings.js').printNew(warnings);
  /** @type {import('./node-internals.js').CommonJsModule} */ (host)._compile(code, file);
}

module.exports = { loadScript };
