// Evaluates compiled Keli modules, keeping one instance of each version of a file.
//
// The instances live here and not in `require.cache`, because a module has two roles. Imported by
// Keli it is a library and prints nothing. Loaded by JavaScript it is an entry, and its evaluated
// declarations run. Only entries are in `require.cache`.
'use strict';

/** @typedef {import('./compile.js').Compiled} Compiled */

/**
 * @typedef {object} Instance
 * @property {Compiled} compiled
 * @property {Map<string, Instance>} imports By specifier.
 * @property {Map<string, object>} namespaces What `import` has loaded for its `ffi.import`s, by specifier.
 * @property {import('./node-internals.js').CommonJsModule} module
 * @property {boolean} isHeld Whether `import` is running its imports, so that asking for it closes a cycle.
 * @property {boolean} started Whether its code has begun to run in `module`.
 * @property {boolean} hasPrinted Whether its evaluated declarations have begun to run.
 * @property {boolean} isEntry Whether JavaScript has asked for `module`.
 * @property {(() => void)[]} whenLoaded Called once its code has run to the end.
 */

// On Node this is the class that `require('node:module')` gives, without the ES module machinery.
const Module = /** @type {import('./node-internals.js').ModuleClass} */ (
  '_extensions' in module.constructor ? module.constructor : require('node:module')
);

/** @type {Map<string, Instance>} The newest instance of each file, by real path. */
const instances = new Map();

/**
 * Gives `host` the exports of a program's last module, and runs its evaluated declarations unless
 * they have run already.
 * @param {{ exports: unknown }} host
 * @param {Compiled[]} modules In dependency order, so a long chain of imports does not use up the stack.
 */
function loadModule(host, modules) {
  const libraries = modules.map(instanceOf);
  const entry = /** @type {Instance} */ (libraries.pop());
  // JavaScript that the program imports may require the file back before it has finished.
  host.exports = entry.module.exports;
  libraries.forEach(advance);
  entry.isEntry = true;
  host.exports = advance(entry);
}

/** For after an interrupt, which runs no `finally`: a module that it cut short starts afresh next time. */
function forgetUnfinished() {
  for (const [file, instance] of instances) {
    if (instance.started && !instance.module.loaded) Object.assign(instance, unevaluated(file));
  }
}

/**
 * The Keli modules that it imports must have their instances.
 * @param {Compiled} compiled
 * @returns {Instance}
 */
function instanceOf(compiled) {
  const { file, imports } = compiled.summary;
  const known = instances.get(file);
  if (known?.compiled.version === compiled.version) return known;
  const instance = {
    compiled,
    imports: new Map(imports.map((edge) => [edge.specifier, /** @type {Instance} */ (instances.get(edge.file))])),
    namespaces: new Map(),
    isHeld: false,
    whenLoaded: [],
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
    if (!instance.started && !instance.isHeld) evaluate(instance);
    if (instance.isEntry && module.loaded && !instance.hasPrinted) {
      instance.hasPrinted = true;
      module.exports['keli:run']?.();
    }
    succeeded = true;
  } finally {
    if (!succeeded) Object.assign(instance, unevaluated(instance.compiled.summary.file));
  }
  return module.exports;
}

/** @param {Instance} instance */
function evaluate(instance) {
  const { compiled, imports, module } = instance;
  instance.started = true;
  module.filename = compiled.summary.file;
  module.paths = Module._nodeModulePaths(module.path);
  module.require = (/** @type {string} */ specifier) => {
    const library = imports.get(specifier);
    return library ? advance(library) : Module.prototype.require.call(module, specifier);
  };
  module['keli:import'] = (specifier, name) => require('./foreign.js').readerOf(instance, specifier, name);
  module._compile(compiled.code, module.filename);
  module.loaded = true;
  for (const listener of instance.whenLoaded.splice(0)) listener();
}

/**
 * The instance that a specifier in the code of `importer` stands for, if any.
 * @param {NodeJS.Module} importer
 * @param {string} specifier
 */
function libraryOf(importer, specifier) {
  return instances.get(importer.filename)?.imports.get(specifier);
}

module.exports = { Module, advance, forgetUnfinished, instanceOf, libraryOf, loadModule };
