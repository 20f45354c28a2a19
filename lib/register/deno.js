// Serves `import` on Deno, whose `registerHooks` differs from Node's.
'use strict';

const fs = require('node:fs');
const { pathToFileURL } = require('node:url');
const { isPart } = require('./facades.js');
const hooks = require('./hooks.js');
const { Module } = require('./instances.js');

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
  const addHooks = () => Object(Module).registerHooks({ load, resolve });
  let registration = addHooks();

  // While there is any hook, Deno cannot link an ES module that is required and has imports.
  // None of its code has run by then, so it is safe to try again without ours.
  const { _compile } = Module.prototype;
  Module.prototype._compile = function (source, file, /** @type {unknown[]} */ ...[format, isFromHook]) {
    // Deno remembers the failure of a source from a hook, and takes every source for one.
    const args = [source, file, format, isFromHook && !isOnDisk(source, file)];
    try {
      return Reflect.apply(_compile, this, args);
    } catch (error) {
      if (!registration || !isFailureToLink(error, file)) throw error;
    }
    registration.deregister();
    registration = undefined;
    try {
      return Reflect.apply(_compile, this, args);
    } finally {
      registration = addHooks();
    }
  };
}

/**
 * @param {string} source
 * @param {string} file
 */
function isOnDisk(source, file) {
  return fs.existsSync(file) && fs.readFileSync(file, 'utf8') === source;
}

/**
 * @param {unknown} error
 * @param {string} file
 */
function isFailureToLink(error, file) {
  const [, importer] = (error instanceof TypeError && /Cannot resolve module ".*" from "(.*)"/.exec(error.message)) || [];
  return importer !== undefined && new URL(importer).href === pathToFileURL(file).href;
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
