// Installs a release's tarballs in a new project, and uses them there.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../run.js');
const { ReleaseError, inTemporaryFolder, npm, output, step } = require('./commands.js');
const { tarballPath } = require('./pack.js');

/** They need no tool besides Node. */
const TESTS = ['__test__/api.test.js', '__test__/evaluation.test.js'];

/**
 * @param {string} platform The one that this Node runs on.
 * @param {string} outDir
 */
function verify(platform, outDir) {
  const tarballs = ['keli', `keli-${platform}`].map((name) => tarballPath(name, outDir));
  expectFiles(tarballs);
  inTemporaryFolder((cwd) => {
    fs.writeFileSync(path.join(cwd, 'package.json'), '{}');
    fs.writeFileSync(path.join(cwd, 'main.keli'), '= 6.*(7)\n');
    npm(['install', '--offline', '--no-audit', '--no-fund', ...tarballs], cwd);

    const { KELI_NATIVE_PATH: _override, ...env } = process.env;
    const printed = output(process.execPath, ['--require', 'keli/register', 'main.keli'], { cwd, env });
    if (printed !== '42\n') throw new ReleaseError(`The installed package printed ${JSON.stringify(printed)} for 6.*(7).`);

    const addon = require.resolve(`keli-${platform}`, { paths: [cwd] });
    step(process.execPath, ['--test', ...TESTS], { cwd: ROOT, env: { ...env, KELI_NATIVE_PATH: addon } });
  });
}

/** @param {string[]} files */
function expectFiles(files) {
  const missing = files.filter((file) => !fs.existsSync(file));
  if (missing.length > 0) throw new ReleaseError(['The release lacks:', ...missing].join('\n  '));
}

module.exports = { expectFiles, verify };
