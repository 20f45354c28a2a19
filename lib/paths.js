// Questions about paths that several hosts ask.
'use strict';

const fs = require('node:fs');
const path = require('node:path');

/**
 * The path itself or, if nothing is there, the folder in which it would begin to appear.
 * @param {string} file
 * @returns {string}
 */
function nearestExisting(file) {
  const folder = path.dirname(file);
  return folder === file || fs.existsSync(file) ? file : nearestExisting(folder);
}

/**
 * Whether `file` is `folder` or lies below it.
 * @param {string} file
 * @param {string} folder
 */
function isInside(file, folder) {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** @param {string} file */
function isInPackage(file) {
  return file.split(path.sep).includes('node_modules');
}

module.exports = { isInPackage, isInside, nearestExisting };
