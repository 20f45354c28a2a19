// Gives an instance what its `ffi.import`s name: from what `import` has loaded, or else by `require`.
'use strict';

/**
 * @typedef {object} Importer
 * @property {import('./compile.js').Compiled} compiled
 * @property {Map<string, object>} namespaces
 * @property {NodeJS.Module} module
 */

/** How `require` turns down what `import` can load. */
const NEEDS_IMPORT = new Set([
  'ERR_PACKAGE_IMPORT_NOT_DEFINED',
  'ERR_PACKAGE_PATH_NOT_EXPORTED',
  'ERR_REQUIRE_ASYNC_MODULE',
  'ERR_REQUIRE_CYCLE_MODULE',
  'ERR_REQUIRE_ESM',
  'ERR_REQUIRE_ESM_RACE_CONDITION',
  // A Keli file behind an ES module, on a Node whose `require` asks no hooks.
  'ERR_UNKNOWN_FILE_EXTENSION',
]);

/**
 * Returns a function that reads the export: live from an ES module, and as it is now from CommonJS.
 * @param {Importer} importer
 * @param {string} specifier
 * @param {string} name
 * @returns {() => unknown}
 */
function readerOf(importer, specifier, name) {
  /** @type {any} */
  const imported = importer.namespaces.get(specifier);
  const loaded = imported ?? required(importer, specifier, name);
  if (imported || loaded?.[Symbol.toStringTag] === 'Module') {
    if (name in loaded) return () => loaded[name];
    // The CommonJS copy of a dual package has a default, even if this one does not.
    if (name === 'default') return () => loaded;
    // Node finds the names of CommonJS by reading its text, and misses some.
    return () => loaded.default?.[name];
  }
  const value = name === 'default' ? loaded : loaded[name];
  return () => value;
}

/**
 * @param {Importer} importer
 * @param {string} specifier
 * @param {string} name
 */
function required({ compiled, module }, specifier, name) {
  try {
    return module.require(specifier);
  } catch (error) {
    throw located(error, compiled, specifier, name); // node-do-not-add-exception-line
  }
}

/**
 * Names the `ffi.import` in a failure of Node's loader. What the module itself threw stays as it is.
 * @param {any} error
 * @param {Importer['compiled']} compiled
 * @param {string} specifier
 * @param {string} name
 */
function located(error, { summary, importSites }, specifier, name) {
  const isMissing = error?.code === 'MODULE_NOT_FOUND' && error.message.includes(`'${specifier}'`);
  // Releases without a code for the race with a running `import()` fail an assertion.
  const isRace = error?.code === 'ERR_INTERNAL_ASSERTION' && /require|module status/.test(error.message);
  if (!(isMissing || isRace || NEEDS_IMPORT.has(error?.code)) || error.message.includes('`ffi.import(')) return error;
  const sites = importSites.filter((site) => site.specifier === specifier);
  const site = sites.find((candidate) => candidate.name === name) ?? sites[0];
  const written = `\`ffi.import(${JSON.stringify(site.name)}) from(${JSON.stringify(specifier)})\``;
  const fault = isMissing
    ? `${written} finds no module.`
    : `${written} cannot be loaded by \`require\`: ${error.message.split('\n')[0]}\n` +
      'Load the Keli file with `import` under `node --import keli/register`, or start it with `keli run`.';
  const message = `${summary.file}:${site.line}:${site.column}: ${fault}`;
  return Object.assign(new Error(message, { cause: error }), { code: error.code });
}

module.exports = { readerOf };
