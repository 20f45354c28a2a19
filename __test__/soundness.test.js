// A program that the checker accepts does not go wrong when it runs.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const vm = require('node:vm');
const { check, compile } = require('keli');
const { grower } = require('./helpers/grown-programs.js');
const { random } = require('./helpers/random.js');

const PROGRAMS = 40 * Number(process.env.KELI_TEST_ROUNDS ?? 1);
const TRIES = 80;

/** Keeps each new declaration with which the program has no diagnostic. */
function grow(seed) {
  const { start, declaration } = grower(random(seed));
  let source = start;
  for (let tries = 0; tries < TRIES; tries++) {
    const longer = `${source}\n${declaration()}`;
    const codes = check(longer).map(({ code }) => code);
    assert.ok(!codes.includes('internal-error'), longer);
    if (codes.length === 0) source = longer;
  }
  return source;
}

/** What it prints, unless it recurses without end. Unoptimised, that uses up the stack. */
function printedBy(source, optimize) {
  const lines = [];
  const { code } = compile(source, { format: 'cjs', optimize });
  try {
    vm.runInNewContext(code, { exports: {}, console: { log: (line) => lines.push(line) } }, { timeout: 10_000 });
  } catch (error) {
    if (error.name === 'RangeError' && !optimize) return undefined;
    assert.fail(`${error}\n${source}`);
  }
  return lines;
}

test('grown programs run without a fault, and the same with optimisation', () => {
  let printed = 0;
  for (let seed = 0; seed < PROGRAMS; seed++) {
    const source = grow(seed);
    const lines = printedBy(source, false);
    if (lines === undefined) continue;
    assert.doesNotMatch(lines.join(), /undefined|NaN|\[object/, source);
    assert.deepEqual(printedBy(source, true), lines, source);
    printed += lines.length;
  }
  assert.ok(printed > PROGRAMS, `only ${printed} lines were printed`);
});
