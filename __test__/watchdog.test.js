// A test that hangs must fail the run. Each of these hangs for good, so no speed is assumed.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { project } = require('./helpers/index.js');

const WATCHDOG = JSON.stringify(require.resolve('./helpers/watchdog.js'));

const HANGS = {
  'a loop without end': 'for (;;);',
  'a wait without end': 'return new Promise(() => setInterval(() => {}, 1000));',
  'a handle that is left open': 'setInterval(() => {}, 1000);',
};

for (const [name, body] of Object.entries(HANGS)) {
  test(`the watchdog ends ${name}`, (t) => {
    const script = `require(${WATCHDOG}).startWatchdog(500); require('node:test').test('stuck', () => { ${body} });`;
    const { status, stderr } = project(t, { 'stuck.js': script }).node(['stuck.js'], { NODE_TEST_CONTEXT: undefined });
    assert.notEqual(status, 0);
    assert.match(stderr, /^Hung /m);
  });
}
