// Decides where `keli build` puts each compiled file, and what it is called.
'use strict';

const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { languageOf } = require('../languages.js');
const { relativeSpecifier } = require('../linking.js');
const { packageFormat } = require('../package-format.js');
const { isInPackage, isInside } = require('../paths.js');

/** @typedef {'esm' | 'cjs'} Format */

class Layout {
  /** @type {Map<string, Format | undefined>} */
  #packageFormats = new Map();
  /** @type {Map<string, string>} Where the output goes, by the folder of its source. */
  #mirrors = new Map();

  /**
   * @param {string} root The folder of sources that `outDir` mirrors.
   * @param {string | undefined} outDir Without one, output goes beside its source.
   * @param {Format} format
   */
  constructor(root, outDir, format) {
    this.root = root;
    this.outDir = outDir;
    this.format = format;
  }

  /** @param {string} source */
  formatOf(source) {
    return languageOf(source) === 'khepri' ? 'cjs' : this.format;
  }

  /**
   * The extension is `.js` wherever Node would read that in the right format.
   * @param {string} source
   * @param {string} [infix] Goes before the extension.
   */
  outputOf(source, infix = '') {
    const { dir: from, name } = path.parse(source);
    const dir = this.#mirrors.get(from) ?? this.#mirrored(from);
    this.#mirrors.set(from, dir);
    const format = this.formatOf(source);
    const explicit = format === 'esm' ? '.mjs' : '.cjs';
    return path.join(dir, name + infix + (this.packageFormat(dir) === format ? '.js' : explicit));
  }

  /** @param {string} folder */
  #mirrored(folder) {
    const relative = path.relative(this.root, folder);
    const isPackaged = isInPackage(relative);
    if (!isPackaged && this.outDir === undefined) return folder;
    const base = this.outDir ?? this.root;
    if (!isPackaged && isInside(folder, this.root)) return path.join(base, relative);
    // Many tools skip a folder called node_modules.
    const parts = relative.split(path.sep).filter((part) => part !== '..');
    const renamed = parts.map((part) => (part === 'node_modules' ? 'packages' : part.replace(':', '')));
    return path.join(base, '_external', ...renamed);
  }

  /** @param {string} folder */
  packageFormat(folder) {
    return packageFormat(folder, this.#packageFormats);
  }
}

/**
 * The specifier by which a module in `format` reaches `target`: a relative one, if there is any.
 * @param {string} importer
 * @param {string} target
 * @param {Format} format
 * @param {path.PlatformPath} [paths] The rules of the system that the paths are from.
 */
function specifierOf(importer, target, format, paths = path) {
  const specifier = relativeSpecifier(importer, target, paths);
  if (format === 'cjs') return specifier;
  if (paths.isAbsolute(specifier)) return pathToFileURL(specifier, { windows: paths.sep !== '/' }).href;
  // To `import` a specifier is a URL, in which these would mean something else.
  return specifier.replace(/[%#?\\\t\n\r]/g, encodeURIComponent);
}

module.exports = { Layout, specifierOf };
