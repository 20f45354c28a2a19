'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { compile } = require('keli');
const { observe, typedProgram } = require('./helpers/typed-programs.js');

const PROGRAMS = Number(process.env.KELI_TEST_PROGRAMS ?? 150);

function execute(code) {
  const [exports, trace] = [{}, []];
  new Function('exports', 'trace', code)(exports, trace);
  return { results: observe(exports.results), trace };
}

test('generated programs give the right results and effects, with and without optimisation', () => {
  const seen = { loops: 0, cells: 0, merged: 0, effects: 0 };
  for (let seed = 1; seed <= PROGRAMS; seed += 1) {
    const { source, expected } = typedProgram(seed);
    const [optimised, plain] = [true, false].map((optimize) => compile(source, { format: 'cjs', optimize }).code);
    assert.deepEqual(execute(plain), expected, `seed ${seed}, not optimised:\n${source}`);
    assert.deepEqual(execute(optimised), expected, `seed ${seed}, optimised:\n${source}`);
    assert.doesNotMatch(plain, /while \(true\)/);
    seen.loops += Number(optimised.includes('while (true)'));
    seen.cells += Number(optimised.includes('let last'));
    seen.merged += Number(optimised.includes('$loop('));
    seen.effects += Number(expected.trace.length > 5);
  }
  // The generator must keep reaching the transformations that are most likely to go wrong.
  for (const [feature, count] of Object.entries(seen)) assert.ok(count >= PROGRAMS / 25, `only ${count} programs had ${feature}`);
});
