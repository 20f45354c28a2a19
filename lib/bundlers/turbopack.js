// The loader for Turbopack, which `keli/next` sets up.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { relativeSpecifier } = require('../linking.js');
const { isInside } = require('../paths.js');
const { libraryCode } = require('./build.js');
const { compile, toError } = require('./webpack-shared.js');

/** Turbopack has no virtual modules and no inline loaders, so the library needs a file to stand for it. */
const LIBRARY_FILE = require.resolve('./turbopack-library.keli');

/** @this {import('./webpack-shared.js').Loader} */
function keli() {
  if (this.resourcePath === LIBRARY_FILE) {
    this.callback(null, libraryCode());
    return;
  }
  const library = relativeSpecifier(this.resourcePath, LIBRARY_FILE);
  const { code, map, runsEffects, errors, dependencies, missing } = compile(this, { library });
  if (missing.length > 0) {
    const folders = foldersInRoot(this, dependencies.filter((file) => !missing.includes(file)));
    for (const file of missing) {
      if (folders.some((folder) => isInside(file, folder))) this.addMissingDependency(file);
    }
  }
  if (code === undefined) {
    // Given any code instead, Turbopack would go on to report each import of it as missing.
    this.callback(toError(errors.map(({ rendered }) => rendered.trimEnd()).join('\n\n')));
    return;
  }
  if (runsEffects) warnIfEffectsAtRisk(this);
  this.callback(null, code, map);
}

/**
 * The search for a package goes up to the top of the disk, and Turbopack fails on a dependency outside
 * its root. It does not tell a loader where that is, but the root must hold the application, the folder
 * that Next.js is installed in, and the package of each file in the build.
 * @param {import('./webpack-shared.js').Loader} loader
 * @param {string[]} filesRead
 */
function foldersInRoot({ rootContext, resourcePath }, filesRead) {
  const sourceFolders = new Set([resourcePath, ...filesRead].map((file) => path.dirname(file)));
  return [
    nearestWith('node_modules/next', rootContext) ?? rootContext,
    ...[...sourceFolders].map((folder) => nearestWith('package.json', folder) ?? folder),
  ];
}

/**
 * Turbopack has no setting that overrules a package.
 * @param {import('./webpack-shared.js').Loader} loader
 */
function warnIfEffectsAtRisk(loader) {
  const folder = nearestWith('package.json', path.dirname(loader.resourcePath));
  if (!folder) return;
  const manifest = path.join(folder, 'package.json');
  loader.addDependency(manifest);
  if (!disclaimsEffects(manifest)) return;
  const warning =
    `${manifest} says \`"sideEffects": false\`, so Turbopack will drop this file's evaluated ` +
    'declarations. Write `"sideEffects": ["*.keli*"]` there.';
  loader.emitWarning(toError(warning));
}

/**
 * The first folder, from `folder` upwards, that holds `name`.
 * @param {string} name
 * @param {string} folder
 * @returns {string | undefined}
 */
function nearestWith(name, folder) {
  if (fs.existsSync(path.join(folder, name))) return folder;
  return path.dirname(folder) === folder ? undefined : nearestWith(name, path.dirname(folder));
}

/** @param {string} manifest */
function disclaimsEffects(manifest) {
  try {
    return JSON.parse(fs.readFileSync(manifest, 'utf8')).sideEffects === false;
  } catch {
    // Turbopack reports a broken `package.json` itself.
    return false;
  }
}

module.exports = keli;
