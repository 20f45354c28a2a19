// Packs a release's tarballs, each from a copy, so that the checkout is never changed.
//
// Only the packed `keli` names the platforms' packages. In the checkout they would break `npm ci`,
// which fails on an optional dependency whose version no registry has yet.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../run.js');
const { inTemporaryFolder, npm } = require('./commands.js');
const { PLATFORMS } = require('./platforms.js');
const manifest = require('../../package.json');

/**
 * Packs `keli`, without an addon.
 * @param {string} outDir
 */
function packMain(outDir) {
  const { scripts: _scripts, devDependencies: _tools, ...forUsers } = manifest;
  const files = manifest.files.filter((entry) => !entry.endsWith('.node'));
  const optionalDependencies = Object.fromEntries(PLATFORMS.map((platform) => [`keli-${platform}`, manifest.version]));
  const sources = Object.fromEntries([...files, 'README.md'].map((name) => [name, path.join(ROOT, name)]));
  return pack({ ...forUsers, files, optionalDependencies }, sources, outDir);
}

/**
 * Packs `keli-PLATFORM`, at the version of `keli`.
 * @param {string} platform
 * @param {string} addon
 * @param {string} outDir
 */
function packPlatform(platform, addon, outDir) {
  const template = JSON.parse(fs.readFileSync(path.join(ROOT, 'npm', platform, 'package.json'), 'utf8'));
  return pack({ ...template, version: manifest.version }, { [template.main]: addon }, outDir);
}

/**
 * Returns the tarball's path.
 * @param {{ name: string, [field: string]: unknown }} packed Its package.json.
 * @param {Record<string, string>} sources Where each of its files and folders comes from.
 * @param {string} outDir
 */
function pack(packed, sources, outDir) {
  return inTemporaryFolder((folder) => {
    for (const [name, source] of Object.entries({ ...sources, LICENSE: path.join(ROOT, 'LICENSE') })) {
      fs.cpSync(source, path.join(folder, name), { recursive: true, dereference: true });
    }
    fs.writeFileSync(path.join(folder, 'package.json'), `${JSON.stringify(packed, null, 2)}\n`);
    fs.mkdirSync(outDir, { recursive: true });
    npm(['pack', '--loglevel=error', '--pack-destination', outDir], folder);
    return tarballPath(packed.name, outDir);
  });
}

/**
 * @param {string} name
 * @param {string} outDir
 */
function tarballPath(name, outDir) {
  return path.join(outDir, `${name}-${manifest.version}.tgz`);
}

module.exports = { packMain, packPlatform, tarballPath };
