// Compiles files for the loader, and generates the code of each version of a Keli module once.
'use strict';

const { loadAddon } = require('../addon.js');

/** @typedef {Required<import('../native.js').LoadedModule>} Compiled */

/** @type {Map<string, Compiled>} The newest version of each file, by real path. */
const newest = new Map();

/**
 * `keli run` and `keli test` add to these. They must not change after the first file, since a version
 * does not tell them apart.
 * @type {Pick<import('../native.js').Request, 'color' | 'numberLines' | 'forCoverage' | 'forHarness' | 'checkOverflow' | 'files'>}
 */
const settings = { forCoverage: Boolean(process.env.NODE_V8_COVERAGE) };

let isWarm = false;

/** Node takes as long to load what printing needs as the addon does to read its library, so both go at once. */
function warmUp() {
  if (isWarm) return;
  loadAddon().warmUp();
  require('node:net');
  isWarm = true;
}

/**
 * Throws a `CompileError` for a faulty program. The modules are in dependency order, with `file` last.
 * @param {string} file
 */
function compileProgram(file) {
  warmUp();
  const result = loadAddon().load({ ...settings, filename: file, cwd: process.cwd() }, knownVersions());
  expectSound(file, result);
  return { modules: withKnownCode(result.modules ?? []), warnings: result.diagnostics };
}

/**
 * Like {@link compileProgram}, for a Khepri file.
 * @param {string} file
 */
function compileScript(file) {
  const result = loadAddon().compile({ ...settings, filename: file, cwd: process.cwd(), sourceMap: 'inline' });
  expectSound(file, result);
  return { code: /** @type {string} */ (result.code), warnings: result.diagnostics };
}

function knownVersions() {
  return Array.from(newest.values(), ({ version }) => version);
}

/**
 * Fills in the code that the addon left out for {@link knownVersions}.
 * @param {import('../native.js').LoadedModule[]} modules
 */
function withKnownCode(modules) {
  return modules.map((module) => {
    if (module.code !== undefined) newest.set(module.summary.file, /** @type {Compiled} */ (module));
    return /** @type {Compiled} */ (newest.get(module.summary.file));
  });
}

/**
 * Whether a program imports anything that `require` may fail to load, or load another copy of.
 * @param {Compiled[]} modules
 */
function needsImport(modules) {
  return modules.some(({ importSites }) =>
    importSites.some(
      ({ specifier }) => !/^node:|^\..*\.(?:cjs|json|node|kep)$/.test(specifier) && !require('node:module').isBuiltin(specifier),
    ),
  );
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

module.exports = { compileProgram, compileScript, knownVersions, needsImport, settings, warmUp, withKnownCode };
