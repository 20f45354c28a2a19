// Finds what a program's foreign imports lead to, and how its output reaches the same.
'use strict';

const path = require('node:path');
const { languageOf } = require('../languages.js');
const { foreignFile } = require('../linking.js');
const { specifierOf } = require('./layout.js');

/** @typedef {import('../native.js').Link} Link */

class ForeignImports {
  /** @type {Map<string, Link[]>} By the file that has the imports. */
  #links = new Map();
  #layout;

  /** @param {InstanceType<typeof import('./layout.js').Layout>} layout */
  constructor(layout) {
    this.#layout = layout;
  }

  /** @type {import('./program.js').Follow} */
  follow = ({ file, foreignImports, usesModuleScope }, session) => {
    if (foreignImports.length === 0 && !usesModuleScope) return undefined;
    const destination = {
      folder: path.dirname(this.#layout.outputOf(file)),
      format: this.#layout.format,
      canRequireEsm: Reflect.get(process.features, 'require_module') === true,
      builtins: builtinExports(foreignImports),
    };
    const { links, diagnostics, dependencies } = session.trace({ filename: file }, destination);
    // What is not there yet may be by the time the program runs.
    for (const link of links) link.file ??= foreignFile(file, link.specifier);
    const kept = links.filter((link) => link.file || link.portable || !isFoundByPlugAndPlay(file, link));
    this.#links.set(file, kept);
    return { sources: this.sourcesOf(file), diagnostics, dependencies };
  };

  /**
   * The Keli and Khepri files among the foreign imports of one.
   * @param {string} importer
   */
  sourcesOf(importer) {
    return (this.#links.get(importer) ?? []).flatMap(({ file }) => (file && languageOf(file) ? [file] : []));
  }

  /** The JavaScript files and the sources that are imported. */
  get files() {
    return new Set([...this.#links.values()].flat().map(({ file }) => file));
  }

  /**
   * What is wrong with the imports. A file that this build is about to write cannot be judged.
   * @param {Iterable<string>} sources All of the program.
   */
  diagnostics(sources) {
    const faulty = [...this.#links.values()].flat().filter(({ diagnostics }) => diagnostics.length > 0);
    if (faulty.length === 0) return [];
    const outputs = new Set(Array.from(sources, (source) => this.#layout.outputOf(source)));
    const isOutput = (/** @type {string} */ file) => outputs.has(file) || outputs.has(`${file}.js`);
    return faulty.flatMap(({ file, diagnostics }) => (file && isOutput(file) ? [] : diagnostics));
  }

  /**
   * @param {string} source
   * @param {string} output The file with its code.
   */
  linkingOf(source, output) {
    const links = this.#links.get(source);
    if (!links) return undefined;
    /** @type {[string, string][]} */
    const specifiers = [];
    for (const { specifier, file, suffix, portable, interop } of links) {
      const format = interop === 'required' ? 'cjs' : this.#layout.formatOf(source);
      const target = file && languageOf(file) ? this.#layout.outputOf(file) : file;
      const replacement = portable ?? (target && specifierOf(output, target, format) + suffix);
      if (replacement) specifiers.push([specifier, replacement]);
    }
    return {
      specifiers,
      interop: Object.fromEntries(links.flatMap(({ specifier, interop }) => (interop ? [[specifier, interop]] : []))),
    };
  }
}

/**
 * @param {string[]} specifiers
 * @returns {Record<string, string[]>} For those that name a module of Node.
 */
function builtinExports(specifiers) {
  const builtins = specifiers.filter(require('node:module').isBuiltin);
  return Object.fromEntries(builtins.map((name) => [name, ['default', ...namesIn(name)]]));
}

/** @param {string} builtin */
function namesIn(builtin) {
  // That a module is deprecated or experimental is for the program to hear, not for its build.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    const names = [];
    for (let owner = require(builtin); owner; owner = Object.getPrototypeOf(owner)) {
      names.push(...Object.getOwnPropertyNames(owner));
    }
    return names;
  } catch {
    // This Node was made without it.
    return [];
  } finally {
    process.emitWarning = emitWarning;
  }
}

/**
 * Yarn keeps such packages in archives, which only the Node that it has started can read.
 * @param {string} importer
 * @param {Link} link
 */
function isFoundByPlugAndPlay(importer, { specifier }) {
  if (!process.versions.pnp) return false;
  try {
    const { createRequire, isBuiltin } = require('node:module');
    const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
    return !isBuiltin(specifier) && Boolean(createRequire(importer)('pnpapi').resolveToUnqualified(name, importer));
  } catch {
    return false;
  }
}

module.exports = { ForeignImports };
