// Serves `import` on Deno, whose `registerHooks` differs from Node's.
'use strict';

const hooks = require('./hooks.js');

const READ_BY_DENO = /\.(?:[cm]?[jt]sx?|json)$/;

/**
 * Once there is a load hook, Deno's `require` runs any source as JavaScript, even an addon's. Without
 * one it turns to `require.extensions`, and only this format may have none.
 */
const LEFT_TO_EXTENSIONS = { format: 'builtin', source: null, shortCircuit: true };

/** @type {import('./node-internals.js').LoadHook} */
function load(url, context, nextLoad) {
  if (![...(context.conditions ?? [])].includes('require')) return hooks.load(url, context, nextLoad);
  return url.startsWith('file:') && !READ_BY_DENO.test(url) ? LEFT_TO_EXTENSIONS : nextLoad(url, context);
}

function register() {
  Object(require('node:module')).registerHooks({ load, resolve: hooks.resolveInThread });
}

module.exports = { register };
