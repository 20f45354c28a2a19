// Real copies of packages, for the tools that treat a link differently. Do not write to their files.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { PACKAGE_ROOT } = require('../helpers/project.js');

/** Puts at `to` what an install of this package holds. */
function copyKeli(to) {
  const addons = fs.readdirSync(PACKAGE_ROOT).filter((name) => name.endsWith('.node'));
  for (const name of ['package.json', 'index.js', 'lib', 'std', ...addons]) mirror(path.join(PACKAGE_ROOT, name), path.join(to, name));
}

/** Copies a tree, with hard links where the disk allows. */
function mirror(from, to) {
  fs.mkdirSync(path.dirname(to), { recursive: true });
  if (fs.statSync(from).isDirectory()) {
    for (const name of fs.readdirSync(from)) mirror(path.join(from, name), path.join(to, name));
    return;
  }
  try {
    fs.linkSync(from, to);
  } catch {
    fs.copyFileSync(from, to);
  }
}

module.exports = { copyKeli, mirror };
