// Checks some files together with every source file that they reach.
'use strict';

const { loadAddon } = require('../addon.js');
const { languageOf } = require('../languages.js');
const { foreignFile } = require('../linking.js');
const { printDiagnostics, wantsColor } = require('./terminal.js');

/** @typedef {import('../native.js').Summary} Summary */

/**
 * @callback Follow Finds the source files among a file's foreign imports.
 * @param {Summary} summary
 * @param {import('../native.js').Session} session
 * @returns {{ sources: string[], diagnostics?: import('keli').Diagnostic[], dependencies?: string[] } | undefined}
 */

/** @type {Follow} */
function followRelativePaths({ file, foreignImports }) {
  return { sources: foreignImports.map((specifier) => foreignFile(file, specifier) ?? '').filter(languageOf) };
}

class Program {
  /** @type {Map<string, Summary>} The files that have no error, by real path. */
  modules = new Map();
  /** @type {Map<string, import('keli').Diagnostic>} Each once, however many files led to it. */
  #diagnostics = new Map();
  /** @type {Set<string>} The paths that the result depends on, whether they exist or not. */
  dependencies = new Set();

  /**
   * @param {string[]} files
   * @param {{ color?: boolean, lints?: boolean, follow?: Follow }} [options]
   */
  constructor(files, { color = wantsColor(), lints = false, follow = followRelativePaths } = {}) {
    this.session = new (loadAddon().Session)({ cwd: process.cwd(), color, lints });
    this.session.preload(files);
    const reached = new Set(files);
    for (const file of reached) {
      const summary = this.#inspect(file);
      if (!summary) continue;
      this.modules.set(file, summary);
      for (const edge of summary.imports) reached.add(edge.file);
      const { sources = [], diagnostics = [], dependencies = [] } = follow(summary, this.session) ?? {};
      for (const source of sources) reached.add(source);
      for (const dependency of dependencies) this.dependencies.add(dependency);
      this.add(diagnostics);
    }
  }

  /** @param {string} file */
  #inspect(file) {
    const { summary, diagnostics, dependencies } = this.session.inspect({ filename: file });
    this.add(diagnostics);
    for (const dependency of [file, ...dependencies]) this.dependencies.add(dependency);
    return summary;
  }

  /** @param {import('keli').Diagnostic[]} diagnostics */
  add(diagnostics) {
    for (const found of diagnostics) this.#diagnostics.set(found.file + found.rendered, found);
  }

  get diagnostics() {
    return [...this.#diagnostics.values()];
  }

  get isSound() {
    return this.diagnostics.every(({ severity }) => severity !== 'error');
  }

  /** Prints the diagnostics, sets the exit status, and returns whether there was no error. */
  report() {
    printDiagnostics(this.diagnostics);
    process.exitCode = this.isSound ? 0 : 1;
    return this.isSound;
  }
}

module.exports = { Program };
