// Which files this package compiles.
'use strict';

/** Matches the path of a Keli or Khepri file. Some systems change the letter case of a name. */
const SOURCE_FILE = /\.(?:keli|kep)$/i;

/**
 * @param {string} path
 * @returns {'keli' | 'khepri' | undefined}
 */
function languageOf(path) {
  const extension = SOURCE_FILE.exec(path)?.[0].toLowerCase();
  if (extension === undefined) return undefined;
  return extension === '.kep' ? 'khepri' : 'keli';
}

module.exports = { SOURCE_FILE, languageOf };
