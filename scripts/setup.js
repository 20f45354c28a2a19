// Installs the package's and the extension's tools, unless they are as new as their lock file.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { ROOT, runNpm } = require('./run.js');

/** @param {string} file */
function modifiedAt(file) {
  return fs.statSync(path.join(ROOT, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

for (const folder of ['.', 'editors/vscode']) {
  const installedAt = modifiedAt(`${folder}/node_modules/.package-lock.json`);
  if (installedAt < modifiedAt(`${folder}/package-lock.json`)) {
    runNpm(['ci', '--include=dev', '--no-audit', '--no-fund'], path.join(ROOT, folder));
  }
}
