// Turns the paths on the command line into source files.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { languageOf } = require('../languages.js');
const { Failure, reasonOf } = require('./terminal.js');

/**
 * @typedef {object} Sources All paths are real ones.
 * @property {string[]} files
 * @property {string[]} folders Those that were searched.
 * @property {string} root The deepest folder that holds all that was named.
 */

/**
 * Folders are searched through, but for `node_modules` and hidden entries.
 * @param {string[]} paths None means the current folder.
 * @returns {Sources}
 */
function findSources(paths) {
  const named = paths.length > 0 ? paths : ['.'];
  const [files, folders] = [new Set(), new Set()];

  /** @param {string} folder */
  function search(folder) {
    if (folders.has(folder)) return;
    folders.add(folder);
    const entries = attempt(folder, () => fs.readdirSync(folder, { withFileTypes: true }));
    for (const entry of entries.sort((one, other) => (one.name < other.name ? -1 : 1))) {
      if (entry.name === 'node_modules' || entry.name.startsWith('.')) continue;
      const listed = path.join(folder, entry.name);
      // In a real folder, all but a link has its real path already.
      const isLink = entry.isSymbolicLink();
      if (isLink && !fs.existsSync(listed)) continue;
      const real = isLink ? fs.realpathSync.native(listed) : listed;
      if ((isLink ? fs.statSync(real) : entry).isDirectory()) search(real);
      else if (languageOf(entry.name)) files.add(real);
    }
  }

  const bases = named.map((name) => {
    const real = attempt(name, () => fs.realpathSync.native(name));
    if (fs.statSync(real).isDirectory()) {
      search(real);
      return real;
    }
    files.add(sourceFile(name));
    return path.dirname(real);
  });
  if (files.size === 0) throw new Failure(`There is no .keli or .kep file in ${named.join(', ')}`);
  return { files: [...files], folders: [...folders], root: bases.reduce(commonFolder) };
}

/**
 * The real path of one file that must be Keli or Khepri.
 * @param {string} name
 */
function sourceFile(name) {
  const real = attempt(name, () => fs.realpathSync.native(name));
  if (fs.statSync(real).isDirectory()) throw new Failure(`${name} is a folder, not a file`);
  if (!languageOf(real)) throw new Failure(`${name} is not a .keli or .kep file`);
  return real;
}

/**
 * @param {string} folder
 * @param {string} other
 * @returns {string}
 */
function commonFolder(folder, other) {
  // Required here, since `keli run` has no need of it.
  const { isInside } = require('../paths.js');
  const above = path.dirname(folder);
  return isInside(other, folder) || above === folder ? folder : commonFolder(above, other);
}

/**
 * @template T
 * @param {string} name
 * @param {() => T} read
 */
function attempt(name, read) {
  try {
    return read();
  } catch (error) {
    throw new Failure(`Cannot read ${name}: ${reasonOf(error)}`);
  }
}

module.exports = { attempt, findSources, sourceFile };
