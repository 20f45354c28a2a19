// The load hook that lets `import` reach our files, for `registerHooks` and the hook thread alike.
//
// It gives Node a CommonJS facade in front of the instance that `require` uses. An ES module here
// would be a second instance.
'use strict';

const { fileURLToPath } = require('node:url');
const { languageOf } = require('../languages.js');
const { exportNames } = require('./modules.js');
const { reportThrough } = require('./watch.js');

/**
 * Node calls this on the hook thread.
 * @param {import('node:worker_threads').MessagePort} [port] Leads to the main thread.
 */
function initialize(port) {
  if (port) reportThrough(port);
}

/** @type {import('./node-internals.js').LoadHook} */
function load(url, context, nextLoad) {
  if (!url.startsWith('file:') || !languageOf(new URL(url).pathname)) {
    return nextLoad(url, context);
  }
  const source = facade(exportNames(fileURLToPath(url)));
  return { format: 'commonjs', source, shortCircuit: true };
}

/**
 * Node finds the named exports of CommonJS by reading its text, so they stand in dead code.
 * @param {string[]} names
 */
function facade(names) {
  const mentions = names.map((name) => `exports[${JSON.stringify(name)}] = 0;`).join(' ');
  return `globalThis[Symbol.for("keli")](module, __filename);\nif (false) { ${mentions} }`;
}

module.exports = { initialize, load };
