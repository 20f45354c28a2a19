// Compiles a release's addon. Zig links those for Linux: it can aim at a C library that the machine lacks.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../run.js');
const { output, step } = require('./commands.js');
const { OLDEST_GLIBC, RELEASE_BUILD, TARGETS, libraryName } = require('./platforms.js');

const TARGET_FOLDER = path.resolve(ROOT, process.env.CARGO_TARGET_DIR || 'target');
const ZIG_FOLDER = path.join(TARGET_FOLDER, 'zig');

/** @param {string} platform */
function installTools(platform) {
  const target = TARGETS[platform];
  const standardLibrary = output('rustc', ['--print', 'target-libdir', '--target', target]).trim();
  if (!fs.existsSync(standardLibrary)) step('rustup', ['target', 'add', target]);
  if (!platform.startsWith('linux')) return;
  step('python3', ['-m', 'venv', ZIG_FOLDER]);
  step(path.join(ZIG_FOLDER, 'bin/pip'), ['install', '--requirement', path.join(__dirname, 'requirements.txt')]);
}

/**
 * Returns the addon's path.
 * @param {string} platform
 */
function compile(platform) {
  const target = TARGETS[platform];
  const options = [...RELEASE_BUILD, '--locked', '--target-dir', TARGET_FOLDER, '--target'];
  if (platform.startsWith('linux')) {
    const env = { ...process.env, PATH: `${path.join(ZIG_FOLDER, 'bin')}${path.delimiter}${process.env.PATH}` };
    const suffix = platform.endsWith('gnu') ? `.${OLDEST_GLIBC}` : '';
    step('cargo-zigbuild', [...options, target + suffix], { env });
  } else {
    step('cargo', [...options, target]);
  }
  return path.join(TARGET_FOLDER, target, 'release', libraryName(platform));
}

module.exports = { compile, installTools };
