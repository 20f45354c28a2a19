// The real pnpm and Yarn, on packages in the project's own folder and without a network.
'use strict';

const assert = require('node:assert/strict');
const { toolPath } = require('./harness.js');

function pnpm(folder, ...args) {
  const flags = ['--offline', '--store-dir', folder.path('store'), '--config.update-notifier=false'];
  const { status, stdout, stderr } = folder.node([toolPath('pnpm/bin/pnpm.cjs'), ...args, ...flags]);
  assert.equal(status, 0, stdout + stderr);
}

/** Returns what `folder.node` does. */
function yarn(folder, ...args) {
  return folder.node([toolPath('@yarnpkg/cli-dist/bin/yarn.js'), ...args], {
    YARN_ENABLE_NETWORK: '0',
    YARN_ENABLE_TELEMETRY: '0',
    YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
    YARN_GLOBAL_FOLDER: folder.path('.yarn/global'),
  });
}

module.exports = { pnpm, yarn };
