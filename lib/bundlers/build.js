// One round of a bundler's work: makes the modules that it asks for, from one view of the files.
'use strict';

const { loadAddon } = require('../addon.js');
const { languageOf } = require('../languages.js');
const { foreignFile, relativeSpecifier } = require('../linking.js');
const { isInPackage } = require('../paths.js');
const {
  LIBRARY_REQUEST,
  effectsCode,
  facadeCode,
  partOf,
  partRequest,
  scriptFacadeCode,
} = require('./parts.js');

/** @typedef {import('keli').Diagnostic} Diagnostic */
/** @typedef {import('../native.js').Job} Job */
/** @typedef {import('../native.js').Result} Result */

/**
 * What differs between bundlers.
 * @typedef {object} Host
 * @property {Job['sourceMap']} [sourceMap]
 * @property {Job['forCoverage']} [forCoverage]
 * @property {string} [sourceName] What the source map calls the file. Default: its path.
 * @property {string} [library] The request for the standard library.
 * @property {(specifier: string) => string} [escape] Makes a relative path fit for a request.
 * @property {boolean} [wrapScript] Whether a Khepri script must become an ES module.
 * @property {(specifier: string, imported: import('../native.js').Summary) => string} [importRequest]
 *   How one Keli module asks for another. Default: for its code.
 */

/**
 * @typedef {object} Module
 * @property {string} [code] Absent if the file, or one that it imports, has an error.
 * @property {string} [map]
 * @property {boolean} [isLink] Whether it only links other modules, and so has no source to map.
 * @property {boolean} [runsEffects] Whether it leads to evaluated declarations.
 * @property {Diagnostic[]} errors All that stand in its way, in whichever file.
 * @property {Diagnostic[]} warnings Its own. Those of an import come with that import's module.
 * @property {string[]} dependencies The other files to watch, missing ones too.
 */

/** @type {string | undefined} */
let library;

/** The standard library as one ES module. */
function libraryCode() {
  return (library ??= loadAddon().library('esm'));
}

class Build {
  #session;
  #checkOverflow;
  /** @type {Map<string, Result>} */
  #inspections = new Map();
  /** @type {Set<string>} */
  #reported = new Set();

  /**
   * @param {string} cwd The folder that the aliases start from.
   * @param {import('./plugin-options.js').PluginOptions} options
   */
  constructor(cwd, { aliases, checkOverflow }) {
    this.#checkOverflow = checkOverflow;
    this.#session = new (loadAddon().Session)({ cwd, aliases });
  }

  /**
   * @param {string} file
   * @param {string} query
   * @param {Host} host
   * @returns {Module}
   */
  load(file, query, host) {
    const { escape = (specifier) => specifier } = host;
    const inspection = this.#inspect(file);
    const { summary } = inspection;
    if (!summary) return moduleOf(inspection);

    const part = partOf(query);
    if (languageOf(file) === 'khepri') {
      if (part === 'code' || !host.wrapScript) return this.#loadScript(file, summary, host);
      const code = scriptFacadeCode(escape(relativeSpecifier(file, summary.file)));
      return { ...moduleOf(inspection), code, isLink: true };
    }
    if (part === 'code') {
      const specifiers = Object.fromEntries(
        summary.imports.map((edge) => [edge.specifier, this.#importRequest(edge, host)]),
      );
      const linking = { library: host.library ?? LIBRARY_REQUEST, specifiers, deferEffects: true };
      return moduleOf(this.#compile(file, host, linking), summary.file);
    }
    const write = part === 'facade' ? facadeCode : effectsCode;
    return {
      ...moduleOf(inspection),
      code: write(escape(relativeSpecifier(file, summary.file)), summary),
      isLink: true,
      runsEffects: summary.hasEvaluatedDeclarations,
    };
  }

  /**
   * The whole file as one module that needs no other part and no shared library.
   * @param {string} file
   * @param {Host} host
   * @returns {Module}
   */
  loadAlone(file, host) {
    const result = this.#compile(file, host, {});
    return moduleOf(result, this.#inspect(file).summary?.file);
  }

  /**
   * @param {string} file
   * @param {import('../native.js').Summary} summary
   * @param {Host} host
   * @returns {Module}
   */
  #loadScript(file, summary, host) {
    const { escape = (specifier) => specifier, wrapScript } = host;
    /** @type {Record<string, string>} */
    const specifiers = {};
    const scripts = [];
    // A bundler would not try our extensions on a path that has none.
    for (const written of summary.foreignImports) {
      const target = foreignFile(summary.file, written);
      if (!target || !languageOf(target)) continue;
      specifiers[written] = escape(relativeSpecifier(file, target));
      if (!wrapScript || languageOf(target) === 'keli') continue;
      specifiers[written] = partRequest(specifiers[written], 'code');
      scripts.push(written);
    }
    const linking = { specifiers, wrappedScripts: wrapScript ? scripts : undefined };
    return moduleOf(this.#compile(file, host, linking), summary.file);
  }

  /**
   * Those of the diagnostics that this build has not been asked about before. An error stands in
   * the way of every importer, and the user needs to read it once.
   * @param {Diagnostic[]} diagnostics
   */
  unreported(diagnostics) {
    const fresh = diagnostics.filter((diagnostic) => !this.#reported.has(keyOf(diagnostic)));
    for (const diagnostic of fresh) this.#reported.add(keyOf(diagnostic));
    return fresh;
  }

  /**
   * @param {import('../native.js').Summary['imports'][number]} edge
   * @param {Host} host
   */
  #importRequest({ specifier, file }, { escape = (plain) => plain, importRequest }) {
    const imported = importRequest && this.#inspect(file).summary;
    return imported ? importRequest(escape(specifier), imported) : partRequest(escape(specifier), 'code');
  }

  /** @param {string} file */
  #inspect(file) {
    const inspection = this.#inspections.get(file) ?? this.#session.inspect({ filename: file });
    this.#inspections.set(file, inspection);
    return inspection;
  }

  /**
   * @param {string} file
   * @param {Host} host
   * @param {import('../native.js').Linking} linking
   */
  #compile(file, { sourceMap, forCoverage, sourceName = file }, linking) {
    const job = { filename: file, sourceMap, forCoverage, linking: { ...linking, sourceName } };
    return this.#session.compile({ ...job, checkOverflow: this.#checkOverflow });
  }
}

/**
 * @param {Result} result
 * @param {string} [owner] The file whose warnings this module brings.
 * @returns {Module}
 */
function moduleOf({ code, map, diagnostics, dependencies }, owner) {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  // The user cannot act on a warning about an installed package.
  const warnings = diagnostics.filter(
    ({ severity, file }) => severity === 'warning' && file === owner && !isInPackage(file),
  );
  return { code, map, errors, warnings, dependencies };
}

/** @param {Diagnostic} diagnostic */
function keyOf({ file, line, column, message }) {
  return `${file}:${line}:${column}:${message}`;
}

module.exports = { Build, libraryCode };
