// Generated programs give what the generator's own model of the language says they must.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { inspect, isDeepStrictEqual } = require('node:util');
const { execute, listing } = require('./helpers/typed-programs/execute.js');
const { typedProgram } = require('./helpers/typed-programs/index.js');
const { shrink } = require('./helpers/typed-programs/shrink.js');

const DEFAULT_PROGRAMS = 80;
const FIRST_SEED = Number(process.env.KELI_TEST_SEED ?? 1);
const PROGRAMS = Number(process.env.KELI_TEST_PROGRAMS ?? DEFAULT_PROGRAMS);

const FEATURES = [
  'interfaces with equal member names',
  'an own interface with `>` beside `sort`',
  'a default',
  'a replaced default',
  'a replaced default of Comparable',
  'a constrained generic implementation',
  'a call into another module',
  'an own function that hides an imported one',
  ...['==', '!=', '>'].map((name) => `an own \`${name}\``),
  ...['`==`', '`!=`', 'an order'].map((comparison) => `${comparison} in generic code`),
  'the order of arrays',
  ...['Array', 'List', 'Box', 'Result', 'Map', 'Set'].map((name) => `the library's ${name}`),
  ...['Map', 'Set'].map((name) => `an emptied ${name} compared with \`Empty\``),
  'a setter',
  'an updater',
  'an updater that is computed',
  'a read of an object that changes',
  'a change by foreign code',
  'a hidden name',
  'a closure that outlives its turn of a loop',
  ...['the tail', 'an operand', 'a payload', 'the returned tag', 'the subject of a match', 'the argument of `and` or `or`'].map(
    (position) => `a match in ${position}`,
  ),
  ...['the tail', 'an operand', 'the returned tag'].flatMap((position) => [
    `a call to itself in ${position}`,
    `a call to a mutually recursive function in ${position}`,
  ]),
];

function outcome(program, optimize) {
  try {
    return execute(program, { optimize });
  } catch (error) {
    return { error: `${error}` };
  }
}

for (const optimize of [true, false]) {
  test(`generated programs give the right results and effects, with optimize: ${optimize}`, () => {
    const fails = (program) => !isDeepStrictEqual(outcome(program, optimize), program.expected);
    const seeds = Array.from({ length: PROGRAMS }, (_, index) => FIRST_SEED + index);
    const failing = seeds.filter((seed) => fails(typedProgram(seed)));
    if (failing.length === 0) return;
    const smallest = shrink(failing[0], fails);
    const [actual, expected] = [outcome(smallest, optimize), smallest.expected].map((value) => inspect(value, { depth: null, maxArrayLength: null }));
    assert.fail(`seeds ${failing.join(', ')} fail. The first, shrunk:\n${listing(smallest)}\nactual:   ${actual}\nexpected: ${expected}`);
  });
}

test('the default programs run every feature, several times', () => {
  const reached = Array.from({ length: DEFAULT_PROGRAMS }, (_, index) => typedProgram(index + 1).reached);
  const rare = FEATURES.filter((feature) => reached.filter((features) => features.has(feature)).length < 3);
  assert.deepEqual(rare, []);
});
