// Installs the development tools, unless they are as new as the lock file.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { ROOT, runNpm } = require('./run.js');

/** @param {string} file */
function modifiedAt(file) {
  return fs.statSync(path.join(ROOT, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

if (modifiedAt('node_modules/.package-lock.json') < modifiedAt('package-lock.json')) {
  runNpm(['ci', '--include=dev', '--no-audit', '--no-fund']);
}
