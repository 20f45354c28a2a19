// Builds the addon and puts it where lib/addon.js looks: `keli.<platform>.node` in the root.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { platformNames } = require('../lib/addon.js');
const { RELEASE_BUILD, libraryName } = require('./release/platforms.js');
const { ROOT, run } = require('./run.js');

/**
 * Writing into an addon that a running process has mapped would crash that process.
 * @param {string} from
 * @param {string} to
 */
function copyAtomically(from, to) {
  const temporary = `${to}.${process.pid}.tmp`;
  try {
    fs.copyFileSync(from, temporary);
    fs.renameSync(temporary, to);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

// The variable reaches the builds that npm starts by itself.
const options = { dev: { type: /** @type {const} */ ('boolean'), default: process.env.KELI_PROFILE === 'dev' } };
const { dev } = parseArgs({ options }).values;
const [platform] = platformNames();
const targetFolder = path.resolve(ROOT, process.env.CARGO_TARGET_DIR || 'target');

// Naming the folder overrules a Cargo configuration file that would put the library elsewhere.
run('cargo', [...(dev ? ['build'] : RELEASE_BUILD), '--target-dir', targetFolder]);
copyAtomically(
  path.join(targetFolder, dev ? 'debug' : 'release', libraryName(platform)),
  path.join(ROOT, `keli.${platform}.node`),
);
