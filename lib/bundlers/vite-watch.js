// Lets `vite build --watch` notice that a missing import has been made.
'use strict';

const fs = require('node:fs');
const path = require('node:path');

/**
 * Rolldown cannot watch a file that is not there, but it can watch the folder that will hold it.
 * A folder that also holds the output is left out, since each build would set off the next.
 * @param {string[]} dependencies
 * @param {string} outputFolder
 */
function foldersOfMissing(dependencies, outputFolder) {
  return dependencies
    .filter((file) => !fs.existsSync(file))
    .map(nearestExisting)
    .filter((folder) => !path.join(outputFolder, path.sep).startsWith(path.join(folder, path.sep)));
}

/**
 * @param {string} missing
 * @returns {string}
 */
function nearestExisting(missing) {
  const folder = path.dirname(missing);
  return folder === missing || fs.existsSync(folder) ? folder : nearestExisting(folder);
}

module.exports = { foldersOfMissing };
