// Runs the tests of the loader and of `keli test` again on each supported version of Node.
'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { VERSIONS, executableOf } = require('../scripts/nodes.js');
const { JOB_LIMIT } = require('./helpers/node.js');

const FILES = ['register', 'register-imports', 'node-watch', 'khepri-node', 'cli-test'].map((name) => path.join(__dirname, `${name}.test.js`));

for (const version of VERSIONS) {
  test(`the loader works on Node ${version}`, () => {
    const node = executableOf(version);
    assert.ok(fs.existsSync(node), 'Run `node scripts/nodes.js` first, as `npm test` does.');
    // With this variable, the runner would take itself for one of our own children and run nothing.
    const env = { ...process.env, NODE_TEST_CONTEXT: undefined };
    const args = ['--require', require.resolve('./helpers/watchdog.js'), '--test', '--test-reporter=tap', ...FILES];
    const { status, stdout } = spawnSync(node, args, { env, encoding: 'utf8', ...JOB_LIMIT });
    assert.equal(status, 0, stdout);
    assert.match(stdout, /^# pass [1-9]\d/m);
  });
}
