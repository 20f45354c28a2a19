// Compiles and evaluates Keli modules, keeping one instance of each version of a file.
//
// The instances live here and not in `require.cache`, because a module has two roles. Imported by
// Keli it is a library and prints nothing. Loaded by JavaScript it is an entry, and its evaluated
// declarations run. Only entries are in `require.cache`.
'use strict';

const { loadAddon } = require('../addon.js');
const { languageOf } = require('../languages.js');

/** @typedef {import('./node-internals.js').CommonJsModule} CommonJsModule */

/**
 * @typedef {object} Instance
 * @property {string} file
 * @property {string} version
 * @property {string} code
 * @property {string[]} exportNames
 * @property {Map<string, Instance>} imports By specifier.
 * @property {CommonJsModule} module
 * @property {boolean} started Whether `code` has begun to run in `module`.
 * @property {boolean} hasPrinted Whether its evaluated declarations have begun to run.
 * @property {boolean} isEntry Whether JavaScript has asked for `module`.
 */

// The same class as `require('node:module')`, which would also load the ES module machinery.
const Module = /** @type {import('./node-internals.js').ModuleClass} */ (module.constructor);

/** @type {Map<string, Instance>} The newest instance of each file, by real path. */
const instances = new Map();

/** @type {Pick<import('../native.js').Request, 'color' | 'numberLines'>} For `keli run` to set. */
const settings = {};

/** @type {Set<string>} */
const printedWarnings = new Set();

/**
 * Makes `host`, the module that Node made for `file`, that file's module.
 * @param {NodeJS.Module} host
 * @param {string} file
 */
function loadEntry(host, file) {
  const load = languageOf(file) === 'khepri' ? require('./scripts.js').loadScript : loadModule;
  let succeeded = false;
  try {
    load(host, file);
    succeeded = true;
  } finally {
    // Node does this itself after a failed `require`, but not after a failed `import`.
    if (!succeeded) delete Module._cache[file];
  }
}

/**
 * Gives `host` the file's exports, and runs its evaluated declarations unless they have run already.
 * @param {NodeJS.Module} host
 * @param {string} file
 */
function loadModule(host, file) {
  const { entry, libraries } = compileWithImports(file, accept);
  // JavaScript that the program imports may require the file back before it has finished.
  host.exports = entry.module.exports;
  // In dependency order, so a long chain of imports does not use up the stack.
  libraries.forEach(advance);
  entry.isEntry = true;
  host.exports = advance(entry);
}

/**
 * Runs a program that was compiled elsewhere, whose last module is its entry.
 * @param {import('../native.js').LoadedModule[]} modules
 */
function runEntry(modules) {
  for (const instance of modules.map(instanceOf)) {
    instance.isEntry ||= instance.file === modules.at(-1)?.summary.file;
    advance(instance);
  }
}

/** For after an interrupt, which runs no `finally`: a module that it cut short starts afresh next time. */
function forgetUnfinished() {
  for (const instance of instances.values()) {
    if (instance.started && !instance.module.loaded) Object.assign(instance, unevaluated(instance.file));
  }
}

function knownVersions() {
  return Array.from(instances.values(), ({ version }) => version);
}

/** @param {string} file */
function exportNames(file) {
  if (languageOf(file) === 'keli') return compileWithImports(file, expectSound).entry.exportNames;
  expectSound(file, loadAddon().check({ ...settings, filename: file, cwd: process.cwd() }));
  return [];
}

/**
 * @param {string} file
 * @param {typeof accept} judge
 */
function compileWithImports(file, judge) {
  if (instances.size === 0) {
    // Node takes as long to load what printing needs as the addon does to read its library.
    loadAddon().warmUp();
    require('node:net');
  }
  const result = loadAddon().load({ ...settings, filename: file, cwd: process.cwd() }, knownVersions());
  judge(file, result);
  const libraries = (result.modules ?? []).map(instanceOf);
  return { entry: /** @type {Instance} */ (libraries.pop()), libraries };
}

/**
 * @param {string} file
 * @param {import('../native.js').Result} result
 */
function expectSound(file, { diagnostics, dependencies }) {
  if (process.env.WATCH_REPORT_DEPENDENCIES) require('./watch.js').reportToWatcher([file, ...dependencies]);
  if (diagnostics.some(({ severity }) => severity === 'error')) {
    const { CompileError } = require('../compile-error.js');
    throw new CompileError(diagnostics, dependencies); // node-do-not-add-exception-line
  }
}

/**
 * Throws the errors of a file that is about to run, or prints its warnings.
 * @type {typeof expectSound}
 */
function accept(file, result) {
  expectSound(file, result);
  printNewWarnings(result.diagnostics);
}

/**
 * @param {import('../native.js').LoadedModule} compiled
 * @returns {Instance}
 */
function instanceOf({ summary: { file, exports, imports }, version, code }) {
  const known = instances.get(file);
  if (known?.version === version) return known;
  const instance = {
    file,
    version,
    code: /** @type {string} */ (code),
    exportNames: exports,
    imports: new Map(
      imports.map((edge) => [edge.specifier, /** @type {Instance} */ (instances.get(edge.file))]),
    ),
    ...unevaluated(file),
  };
  instances.set(file, instance);
  return instance;
}

/** @param {string} file */
function unevaluated(file) {
  return { module: new Module(file), started: false, hasPrinted: false, isEntry: false };
}

/**
 * Runs whatever of an instance is due and has not run yet, and returns its exports.
 * @param {Instance} instance
 * @returns {unknown}
 */
function advance(instance) {
  const { module } = instance;
  // A `catch` that rethrows would make Node show this file as the source of an uncaught error.
  let succeeded = false;
  try {
    if (!instance.started) evaluate(instance);
    if (instance.isEntry && module.loaded && !instance.hasPrinted) {
      instance.hasPrinted = true;
      module.exports['keli:run']?.();
    }
    succeeded = true;
  } finally {
    if (!succeeded) Object.assign(instance, unevaluated(instance.file));
  }
  return module.exports;
}

/** @param {Instance} instance */
function evaluate(instance) {
  const { file, code, imports, module } = instance;
  instance.started = true;
  module.filename = file;
  module.paths = Module._nodeModulePaths(module.path);
  module.require = (/** @type {string} */ specifier) => {
    const library = imports.get(specifier);
    return library ? advance(library) : Module.prototype.require.call(module, specifier);
  };
  module._compile(code, file);
  module.loaded = true;
}

/** @param {import('keli').Diagnostic[]} warnings */
function printNewWarnings(warnings) {
  for (const { rendered } of warnings) {
    if (printedWarnings.has(rendered)) continue;
    printedWarnings.add(rendered);
    process.stderr.write(`${rendered.trimEnd()}\n\n`);
  }
}

module.exports = { Module, accept, exportNames, forgetUnfinished, knownVersions, loadEntry, runEntry, settings };
