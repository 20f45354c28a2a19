// How compiled modules name one another, for the hosts that link them: bundlers and `keli build`.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { languageOf } = require('./languages.js');

/** What Node tries, in its order, once keli/register has added to it. */
const EXTENSIONS = ['.js', '.json', '.node', '.keli', '.kep'];
const ENDINGS = ['', ...EXTENSIONS, ...EXTENSIONS.map((extension) => `/index${extension}`)];

/**
 * The path that JavaScript's `import` or `require` means, if the specifier is a relative one.
 * Only the path of a Keli or Khepri file is completed.
 * @param {string} importer
 * @param {string} specifier
 */
function foreignFile(importer, specifier) {
  if (!/^\.\.?(?:\/|$)/.test(specifier)) return undefined;
  const wanted = path.resolve(path.dirname(importer), specifier);
  const found = ENDINGS.map((ending) => wanted + ending).find(isFile);
  return found && languageOf(found) ? fs.realpathSync.native(found) : wanted;
}

/** @param {string} file */
function isFile(file) {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}

/**
 * @param {string} importer
 * @param {string} file
 * @param {path.PlatformPath} [paths] The rules of the system that the paths are from.
 */
function relativeSpecifier(importer, file, paths = path) {
  const relative = paths.relative(paths.dirname(importer), file);
  // On Windows, no relative path leads to another drive.
  if (paths.isAbsolute(relative)) return relative;
  const specifier = relative.replaceAll(paths.sep, '/');
  return specifier.startsWith('../') ? specifier : `./${specifier}`;
}

/**
 * The statement that passes on some exports of another module.
 * @param {string[]} names
 * @param {string} specifier
 */
function reExport(names, specifier) {
  const list = names.map((name) => (/^[a-z_$][\w$]*$/i.test(name) ? name : JSON.stringify(name)));
  return `export { ${list.join(', ')} } from ${JSON.stringify(specifier)};\n`;
}

module.exports = { foreignFile, reExport, relativeSpecifier };
