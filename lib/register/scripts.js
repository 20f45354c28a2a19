// Compiles and runs Khepri files. Each is a CommonJS module like any other, in `require.cache`.
'use strict';

const { loadAddon } = require('../addon.js');
const { accept, settings } = require('./modules.js');

/**
 * If `import` started a script and a cycle requires it, Node asks to have it loaded once more.
 * @type {WeakSet<NodeJS.Module>}
 */
const started = new WeakSet();

/**
 * @param {NodeJS.Module} host The module that Node made for `file`.
 * @param {string} file
 */
function loadScript(host, file) {
  if (started.has(host)) return;
  started.add(host);
  const request = { ...settings, filename: file, cwd: process.cwd() };
  const result = loadAddon().compile({ ...request, sourceMap: 'inline' });
  accept(file, result);
  const module = /** @type {import('./node-internals.js').CommonJsModule} */ (host);
  module._compile(/** @type {string} */ (result.code), file);
}

module.exports = { loadScript };
