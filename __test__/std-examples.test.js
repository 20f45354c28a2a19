'use strict';

const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { test } = require('node:test');
const { PAGE, readLibrary, renderReference } = require('../scripts/std-reference.js');
const { JOB_LIMIT, spawnNode } = require('./helpers/node.js');
const { CLI, PACKAGE_ROOT } = require('./helpers/project.js');

const files = readLibrary();

for (const { name, entries } of files) {
  if (entries.length === 0) continue;

  test(`everything public in std/${name}.keli has a description and an example`, () => {
    const bare = entries.filter((entry) => entry.description === '' || entry.examples.length === 0);
    assert.deepEqual(bare.map((entry) => entry.signature), []);
  });
}

test('`keli test std` runs every example, and each prints what it says', () => {
  const { status, stdout } = spawnNode([CLI, 'test', '--test-reporter=tap', 'std'], { cwd: PACKAGE_ROOT, ...JOB_LIMIT });
  assert.equal(status, 0, stdout.replaceAll(/^(?:# Subtest.*|ok .*\n[^]*?^ {2}\.\.\.)\n/gm, ''));
  const examples = files.flatMap(({ entries }) => entries.flatMap((entry) => entry.examples));
  assert.match(stdout, new RegExp(`^1\\.\\.${examples.length}$`, 'm'));
});

test('docs/library.md is up to date', () => {
  const page = readFileSync(PAGE, 'utf8').replaceAll('\r\n', '\n');
  assert.ok(page === renderReference(files), 'Run `node scripts/std-reference.js`.');
});
