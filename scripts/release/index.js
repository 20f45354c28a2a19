// The steps of a release, which .github/workflows/release.yml calls. None of them publishes anything.
'use strict';

const path = require('node:path');
const { ROOT } = require('../run.js');
const { ReleaseError } = require('./commands.js');
const { compile, installTools } = require('./compile.js');
const { packMain, packPlatform, tarballPath } = require('./pack.js');
const { PLATFORMS } = require('./platforms.js');
const { checkPortability } = require('./portability.js');
const { expectFiles, verify } = require('./verify.js');
const { version } = require('../../package.json');

const USAGE = `Usage: node scripts/release STEP
  package           Packs keli
  tools PLATFORM    Installs what compiles the addon
  addon PLATFORM    Compiles, checks and packs the addon
  verify PLATFORM   Installs and tests the two tarballs, on that platform
  complete TAG      Checks that the tag names this version, and that every tarball is there
Platforms: ${PLATFORMS.join(', ')}`;

const OUT_DIR = path.resolve(process.env.KELI_RELEASE_DIR || path.join(ROOT, 'target/tarballs'));

/** @param {string} platform */
function releaseAddon(platform) {
  const addon = compile(platform);
  checkPortability(platform, addon);
  return packPlatform(platform, addon, OUT_DIR);
}

/** @param {string} tag */
function checkComplete(tag) {
  if (tag !== `v${version}`) throw new ReleaseError(`The tag is ${tag}, but package.json has the version ${version}.`);
  const names = ['keli', ...PLATFORMS.map((platform) => `keli-${platform}`)];
  expectFiles(names.map((name) => tarballPath(name, OUT_DIR)));
}

/** @param {string[]} args */
function main(args) {
  const [name, argument] = args;
  if (args.length === 1 && name === 'package') return console.log(packMain(OUT_DIR));
  if (args.length === 2 && name === 'complete') return checkComplete(argument);
  if (args.length === 2 && PLATFORMS.includes(argument)) {
    if (name === 'tools') return installTools(argument);
    if (name === 'addon') return console.log(releaseAddon(argument));
    if (name === 'verify') return verify(argument, OUT_DIR);
  }
  throw new ReleaseError(USAGE);
}

try {
  main(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof ReleaseError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
