// Tells TypeScript when the declarations that it has kept are out of date.
//
// TypeScript's language server keeps a file's declarations for as long as its text stays the same. But
// in `total = price`, the type of `total` changes with the module that declares `price`. The protocol
// has no dependencies for one file, so all that Keli files import counts as the project's configuration.
'use strict';

const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { loadAddon } = require('../addon.js');
const { languageOf } = require('../languages.js');

/** @param {{ configFileName: string, options?: object }} params */
function describeProject({ configFileName, options }) {
  const folder = path.dirname(configFileName);
  const sources = configFileName === '' ? [] : keliFilesIn(folder);
  const session = new (loadAddon().Session)({ cwd: folder });
  const dependencies = new Set(sources.flatMap((filename) => session.check({ filename }).dependencies));
  return {
    configIdentity: fingerprint([...dependencies].sort()),
    // An edit of any source may add an import.
    watchedFiles: [...new Set([...sources, ...dependencies])],
    optionDiagnostics: Object.keys(options ?? {}).map((name) => ({
      path: [name],
      code: 0,
      messageText: 'Keli takes no options here. Aliases go under `keli.aliases` in package.json.',
    })),
  };
}

/**
 * @param {string} folder
 * @returns {string[]}
 */
function keliFilesIn(folder) {
  const entries = ifReadable(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
  return entries.flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (!entry.isDirectory()) return languageOf(file) === 'keli' ? [file] : [];
    return entry.name === 'node_modules' || entry.name.startsWith('.') ? [] : keliFilesIn(file);
  });
}

/** @param {string[]} files They need not exist. */
function fingerprint(files) {
  const hash = createHash('sha256');
  for (const file of files) {
    const bytes = ifReadable(() => (fs.statSync(file).isFile() ? fs.readFileSync(file) : undefined));
    if (bytes) hash.update(`${file}\0${bytes.length}\0`).update(bytes);
  }
  return hash.digest('hex');
}

/**
 * What cannot be read is reported where it is imported, if it is.
 * @template T
 * @param {() => T} read
 */
function ifReadable(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}

module.exports = { describeProject };
