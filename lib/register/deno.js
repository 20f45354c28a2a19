// Serves `import` on Deno, whose `registerHooks` differs from Node's.
'use strict';

const { isPart } = require('./facades.js');
const hooks = require('./hooks.js');

/** @typedef {import('./node-internals.js').HookContext} HookContext */

const SCRIPT = /\.[cm]?[jt]sx?$/;

/**
 * In a "type": "commonjs" package, Deno parses the file behind an unknown extension as CommonJS,
 * whatever a hook returns. So the URL of a facade ends in `.mjs`, which names no file.
 */
const OURS = /^(file:[^?#]*\.ke(?:li|p))(?=$|[?#])/i;
const FACADE = /^(file:[^?#]*\.ke(?:li|p))\.facade\.mjs(?=$|[?#])/i;

/**
 * Once there is a load hook, Deno's `require` runs any source as JavaScript, even an addon's. Without
 * one it turns to `require.extensions`, and only this format may have none.
 */
const LEFT_TO_EXTENSIONS = { format: 'builtin', source: null, shortCircuit: true };

function register() {
  Object(require('node:module')).registerHooks({ load, resolve });
}

/** @type {import('./node-internals.js').ResolveHook} */
function resolve(specifier, context, nextResolve) {
  if (isRequire(context)) return nextResolve(specifier, context);
  // Deno would drop the query of a file in `node_modules`.
  const resolved = isPart(specifier) ? { url: specifier, shortCircuit: true } : hooks.resolveInThread(specifier, context, nextResolve);
  return { ...resolved, url: resolved.url?.replace(OURS, '$1.facade.mjs') };
}

/** @type {import('./node-internals.js').LoadHook} */
function load(url, context, nextLoad) {
  if (!isRequire(context)) return hooks.load(url.replace(FACADE, '$1'), context, nextLoad);
  return url.startsWith('file:') && !SCRIPT.test(url) ? LEFT_TO_EXTENSIONS : nextLoad(url, context);
}

/** @param {HookContext} context */
function isRequire({ conditions = [] }) {
  return [...conditions].includes('require');
}

module.exports = { register };
