// Serves `import` and `require` on Bun, which has plugins in place of Node's hooks.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { languageOf } = require('../languages.js');
const { facadeOf } = require('./facades.js');
const { Module, advance, libraryOf } = require('./instances.js');

const { Bun } = Object(globalThis);

/** @type {Map<string, NodeJS.Module>} Bun's `require.cache` holds the facades under the same names. */
const hosts = new Map();

function register() {
  Bun.plugin({
    name: 'keli',
    setup(/** @type {{ onLoad(options: object, load: (found: { path: string }) => object): void }} */ build) {
      build.onLoad({ filter: /\.(?:keli|kep|KELI|KEP|Keli|Kep)(?:\?.*)?$/ }, (found) => {
        const [, file, query] = /** @type {string[]} */ (/^(.*?\.ke(?:li|p))(\?[^/]*|)$/is.exec(found.path));
        return { contents: facadeOf(file, query, { locate: (other) => other, isLeftToRequire }), loader: 'js' };
      });
    },
  });

  // Bun would give `require` the plugin's ES module too, and its `_load` does nothing.
  const bunRequire = Module.prototype.require;
  Module.prototype.require = function (/** @type {string} */ specifier, /** @type {unknown[]} */ ...rest) {
    // Bun's `require` passes over the method that an instance has of its own.
    const library = libraryOf(this, specifier);
    if (library) return advance(library);
    const file = ownFile(specifier, this);
    return file ? load(file, null, false) : Reflect.apply(bunRequire, this, [specifier, ...rest]);
  };
  Module._load = load;
}

/**
 * All but ES modules. Bun would run imported CommonJS while it links, ahead of the Keli files that it may need.
 * @param {string} specifier
 * @param {string} importer
 */
function isLeftToRequire(specifier, importer) {
  try {
    const file = Bun.resolveSync(specifier, path.dirname(importer));
    if (!path.isAbsolute(file) || languageOf(file) === 'keli' || /\.m[jt]s$/.test(file)) return false;
    const [, loader] = /\.([jt]sx?)$/.exec(file) ?? [];
    if (!loader) return true;
    const { exports, imports } = new Bun.Transpiler({ loader }).scan(fs.readFileSync(file));
    return exports.length === 0 && !imports.some((/** @type {{ kind: string }} */ { kind }) => kind === 'import-statement');
  } catch {
    // `require` finds it, or reports why not.
    return true;
  }
}

/**
 * @param {string} specifier
 * @param {NodeJS.Module} parent
 */
function ownFile(specifier, parent) {
  try {
    const file = Module._resolveFilename(specifier, parent);
    return languageOf(file) && file;
  } catch {
    // Bun's own `require` reports it.
    return undefined;
  }
}

/** @type {typeof Module._load} */
function load(file, parent, isMain) {
  if (!languageOf(file)) return Module.prototype.require.call(parent ?? module, file);
  const known = hosts.get(file);
  if (known) return known.exports;
  const host = Object.assign(new Module(file), { filename: file, paths: Module._nodeModulePaths(path.dirname(file)) });
  if (isMain) {
    process.mainModule = Object.assign(host, { id: '.' });
    Object.defineProperty(Object.getPrototypeOf(require), 'main', { value: host, configurable: true });
  }
  hosts.set(file, host);
  try {
    Module._extensions[path.extname(file).toLowerCase()](host, file);
    host.loaded = true;
  } finally {
    if (!host.loaded) hosts.delete(file);
  }
  return host.exports;
}

module.exports = { register };
