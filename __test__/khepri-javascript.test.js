// Where Khepri is JavaScript, compiling changes nothing.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const acorn = require('acorn');
const { compile } = require('keli');
const { random } = require('./helpers/random.js');
const { sharedProgram } = require('./helpers/shared-programs.js');

const PROGRAMS = 400;

function treeOf(code) {
  const tree = acorn.parse(code, { ecmaVersion: 'latest' });
  return JSON.stringify(tree, (key, value) => (['start', 'end', 'raw'].includes(key) ? undefined : value));
}

test('acorn gives the same tree for a generated program and for its output', () => {
  for (let seed = 1; seed <= PROGRAMS; seed++) {
    const source = sharedProgram(random(seed));
    const { code, warnings } = compile(source, { language: 'khepri' });
    assert.deepEqual(warnings, []);
    assert.ok(treeOf(code) === treeOf(source), `seed ${seed}:\n${source}\nbecame\n${code}`);
  }
});
