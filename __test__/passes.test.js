// Each pass of the optimiser keeps the results and effects of generated programs, whichever others run.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { inspect, isDeepStrictEqual } = require('node:util');
const { arrayProgram } = require('./helpers/array-programs/index.js');
const { compiled, execute, listing } = require('./helpers/typed-programs/execute.js');
const { typedProgram } = require('./helpers/typed-programs/index.js');
const { shrink } = require('./helpers/typed-programs/shrink.js');

const DEFAULT_PROGRAMS = 160;
const FIRST_SEED = Number(process.env.KELI_TEST_SEED ?? 1);
const PROGRAMS = Number(process.env.KELI_TEST_PROGRAMS ?? DEFAULT_PROGRAMS);

const LOOPS = ['inline', 'simplify'];
/** Each pass that can be left out, with those that give it work. `folds` always runs. */
const PASSES = {
  equality: [],
  inline: [],
  simplify: [],
  dead_code: [],
  eta: [],
  tail_calls: [],
  modulo_cons: [],
  explicit_stack: [],
  mutual_recursion: ['tail_calls'],
  final_calls: ['tail_calls'],
  inline_updates: [],
  threading: LOOPS,
  unboxing: LOOPS,
  fusion: LOOPS,
  effects: [...LOOPS, 'fusion', 'sinking'],
  offsets: [...LOOPS, 'tail_calls'],
  peephole: LOOPS,
  sinking: LOOPS,
  in_place: LOOPS,
};
const only = (...kept) => ({ skippedPasses: Object.keys(PASSES).filter((pass) => !kept.includes(pass)) });

const SETTINGS = [
  ['no pass', only()],
  ['coverage', { forCoverage: true }],
  ['`in_place` with nothing to prepare for it', only('in_place')],
  ...Object.entries(PASSES).flatMap(([pass, needs]) => [
    [`\`${pass}\` alone`, only(pass, ...needs)],
    [`all but \`${pass}\``, { skippedPasses: [pass] }],
  ]),
];

const codeOf = ({ source }, settings) => compiled({ ...settings, source, entry: false });
const ARRAYS = { generate: arrayProgram, run: (program, settings) => program.run(codeOf(program, settings)) };
const TYPED = { generate: typedProgram, run: execute };
const seedsFrom = (first, count) => Array.from({ length: Math.ceil(count) }, (_, index) => first + index);

function assertRight({ generate, run }, seeds, settings) {
  function outcome(program) {
    try {
      return run(program, settings);
    } catch (error) {
      return { error: `${error}` };
    }
  }
  const fails = (program) => !isDeepStrictEqual(outcome(program), program.expected);
  const failing = seeds.filter((seed) => fails(generate(seed)));
  if (failing.length === 0) return;
  const smallest = shrink(failing[0], fails, generate);
  const [actual, expected] = [outcome(smallest), smallest.expected].map((value) => inspect(value, { depth: null, maxArrayLength: null, breakLength: Infinity, compact: true }));
  assert.fail(`seeds ${failing.join(', ')} fail. The first, shrunk:\n${listing(smallest)}\nactual:   ${actual}\nexpected: ${expected}`);
}

test('array programs are right with every pass', () => assertRight(ARRAYS, seedsFrom(FIRST_SEED, PROGRAMS), {}));

for (const [index, [name, settings]] of SETTINGS.entries()) {
  test(`generated programs are right with ${name}`, () => {
    const share = (count) => seedsFrom(FIRST_SEED + index * Math.ceil(count), count);
    assertRight(ARRAYS, share(PROGRAMS / 20), settings);
    assertRight(TYPED, share(PROGRAMS / 160), settings);
  });
}

// The generated programs have no JSON. `json.test.js` runs this pass on random types.
test('the results of `json` do not depend on the other passes', () => {
  const source = `Row = $.id(Int) tags(Set.of(String))
    (text String).tidy = text.parseJson.toBox.andThen(.decode(Row).toBox).then(.toJson.stringify).orElse("")
    results = ["""{"tags":["b","a"],"id":1,"x":0}""", "{}", "{"].select(.tidy)`;
  for (const [name, settings] of [...SETTINGS, ['all but `json`', { skippedPasses: ['json'] }]]) {
    assert.deepEqual(execute({ source }, settings).results, ['{"id":1,"tags":["a","b"]}', '', ''], name);
  }
});

test('the default programs reach every kind of update in place, several times', () => {
  const codes = seedsFrom(1, DEFAULT_PROGRAMS).map((seed) => codeOf(arrayProgram(seed)));
  const marks = ['$own(', '$ownGrid(', '$inPlace(', '$rowOwner(', '$release(', '$releaseRows(', '.unshift(', '.splice(', '$truncate(', '$appendAll(', 'let offset'];
  assert.deepEqual(marks.filter((mark) => codes.filter((code) => code.includes(mark)).length < 10), []);
});

test('each pass, with only those that give it work, changes some of the default programs', () => {
  function* programs() {
    for (const seed of seedsFrom(1, DEFAULT_PROGRAMS)) {
      yield* [arrayProgram(seed), typedProgram(seed)].filter(({ imported = {} }) => Object.keys(imported).length === 0);
    }
  }
  let idle = Object.keys(PASSES);
  for (const program of programs()) {
    idle = idle.filter((pass) => codeOf(program, only(pass, ...PASSES[pass])) === codeOf(program, only(...PASSES[pass])));
    if (idle.length === 0) break;
  }
  assert.deepEqual(idle, []);
});
