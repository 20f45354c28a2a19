// Installs the tools of the given folders, unless they are as new as their lock file. By default those
// are the package's and the extension's.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { ROOT, runNpm } = require('./run.js');

/** @param {string} file */
function modifiedAt(file) {
  return fs.statSync(path.join(ROOT, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

const folders = process.argv.length > 2 ? process.argv.slice(2) : ['.', 'editors/vscode'];
for (const folder of folders) {
  const installedAt = modifiedAt(`${folder}/node_modules/.package-lock.json`);
  if (installedAt < modifiedAt(`${folder}/package-lock.json`)) {
    runNpm(['ci', '--include=dev', '--no-audit', '--no-fund'], path.join(ROOT, folder));
  }
}
