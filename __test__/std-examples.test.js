'use strict';

const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { test } = require('node:test');
const { PAGE, readLibrary, renderReference } = require('../scripts/std-reference.js');
const { run } = require('./helpers/index.js');

const files = readLibrary();
const SEPARATOR = '-- next example --';

for (const { name, entries } of files) {
  if (entries.length === 0) continue;

  test(`everything public in std/${name}.keli has a description and an example`, () => {
    const bare = entries.filter((entry) => entry.description === '' || entry.examples.length === 0);
    assert.deepEqual(bare.map((entry) => entry.signature), []);
  });

  test(`the examples of std/${name}.keli print what they say`, () => {
    const examples = entries.flatMap((entry) => entry.examples);
    // A promise prints after the module has run, so such examples cannot share a process.
    const batches = name === 'Promise' ? examples.map((example) => [example]) : [examples];
    const printed = batches.flatMap((batch) => {
      const source = batch.map(({ code }) => `= ${code}`).join(`\n= "${SEPARATOR}"\n`);
      // What goes to the standard error stream is shown in its turn.
      return run(`_merged = ffi.javascript("console.error = console.log")\n${source}`).join(' ⏎ ').split(` ⏎ "${SEPARATOR}" ⏎ `);
    });
    assert.deepEqual(
      examples.map(({ code }, index) => `${code} // ${printed[index]}`),
      examples.map(({ code, result }) => `${code} // ${result}`),
    );
  });
}

test('docs/library.md is up to date', () => {
  const page = readFileSync(PAGE, 'utf8').replaceAll('\r\n', '\n');
  assert.ok(page === renderReference(files), 'Run `node scripts/std-reference.js`.');
});
