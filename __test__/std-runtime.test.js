// Where JavaScript's own ways could show through the library and its run-time helpers.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { load, project, run } = require('./helpers/index.js');

for (const optimize of [true, false]) {
  test(`no function gives -0 for an Int, ${optimize ? 'optimised' : 'not optimised'}`, () => {
    const { ofInts, ofDivisor, ofFloat, ofText } = load(
      `(a Int).ofInts(b Int) = [a.+(b), a.-(b), a.*(b), a.negate, a.abs, a.min(b), a.max(b), a.clamp(b) to(0),
          a./(2), a./(-2), a.%(2), a.%(-2), a.*(0), a.*(-1), -0, [a, b].sum, [a, b].toList.sum].++(a.to(b))
      (a Int).ofDivisor(b Int) = [a./(b), a.%(b), a.modulo(b), b.^(a), b.^(-1075)]
      (x Float).ofFloat = [x.toInt, x.round, x.floor, x.ceiling].++(Json.Number(x).asInt.toArray)
      (text String).ofText = text.toInt.toArray.++(text.parseJson.toBox.andThen(.asInt).toArray)`,
      { optimize },
    );
    const ints = [-4, -3, -2, -1, 0, 1, 2, 3];
    const calls = [
      ...ints.flatMap((a) => ints.map((b) => [ofInts, a, b])),
      ...ints.flatMap((a) => ints.filter(Boolean).map((b) => [ofDivisor, a, b])),
      ...[-0, -0.25, -0.5, -Number.MIN_VALUE].map((x) => [ofFloat, x]),
      ...['-0', '-00', '-0.0', '-0e3'].map((text) => [ofText, text]),
    ];
    for (const [call, ...values] of calls) {
      const results = call(...values);
      assert.ok(results.length > 0);
      assert.deepEqual(results, results.map((result) => result + 0), `${call.name}(${values})`);
    }
    assert.deepEqual(ofDivisor(-7, 2).slice(0, 3), [-3, -1, 1]);
  });
}

test("a program's own unions may have the tags and properties of Map and Set", () => {
  const printed = run(`
    Map = choice.Empty._Sorted($.tree(Int) view(Function.in(Int) out(Int)))
    Set = choice.Empty._Sorted(Float)
    same = n Int | n
    (n Int).map = Map._Sorted($.tree(n) view(same))
    = [1.map.==(1.map), 1.map.==(2.map), Set._Sorted(1.0).==(Set._Sorted(1.0))]
    = $.map(1.map) own(Set._Sorted(1.0)) standard([1].toSet)
    = [1.map, 2.map, 1.map].distinct.length`);
  assert.deepEqual(printed, [
    '[Boolean.True,Boolean.False,Boolean.True]',
    '$.map(Map._Sorted($.tree(1) view(<function>))) own(Set._Sorted(1.0)) standard([1].toSet)',
    '2',
  ]);
});

test('a collection is known as one in a module that did not make it', (t) => {
  const folder = project(t, {
    'Made.keli': 'rising = 1.to(4).reduce(set | n | set.add(n)) startingWith(Set.Empty.as(Set.of(Int)))',
    'main.keli': '= module.import("./Made.keli") = rising = rising.==([4, 3, 2, 1].toSet)',
  });
  assert.deepEqual(folder.run('main.keli'), ['[1,2,3,4].toSet', 'Boolean.True']);
});

test('a combining mark counts as a letter', () => {
  const { isWord, firstWord } = load('(text String).isWord = text.isLetter (text String).firstWord = text.takeWhile(.isLetter)');
  const words = ['cafe\u0301', 'தமிழ்', 'น้ำ', 'שָׁלוֹם', '𐐷'];
  assert.deepEqual(words.filter((word) => isWord(word)), words);
  assert.deepEqual(words.map((word) => firstWord(`${word}, ${word}`)), words);
  assert.deepEqual(['', '1\u0301', '❤\ufe0f', 'a b', '\ud800'].filter((text) => isWord(text)), []);
});

test('a delay lasts its whole time, in timers that JavaScript can hold', async (t) => {
  const { late } = load('(milliseconds Int).late = "done".toPromise.delay(milliseconds)');
  const longest = 2 ** 31 - 1;
  const waits = [];
  t.mock.method(globalThis, 'setTimeout', (action, milliseconds) => {
    waits.push(milliseconds);
    queueMicrotask(action);
  });
  const cases = [[-5, [0]], [7, [7]], [longest, [longest]], [longest + 1, [longest, 1]], [longest * 2 + 9, [longest, longest, 9]]];
  for (const [milliseconds, expected] of cases) {
    assert.equal(await late(milliseconds), 'done');
    assert.deepEqual(waits.splice(0), expected);
  }
});

test('an overloaded export ignores the arguments beyond its longest overload', () => {
  const { size, scaled } = load(`
    (n Int).size = n.abs  (text String).size = text.length
    (n Int).scaled = n.*(10)  (n Int).scaled(by Int) = n.*(by)`);
  assert.deepEqual([-3, 'ab'].map(size), [3, 2]);
  assert.deepEqual([5, 5, 5].map(scaled), [0, 5, 10]);
  assert.equal(scaled(5), 50);
  assert.throws(() => scaled(5, 'x', 1), TypeError);
  assert.throws(() => size(true, 1), TypeError);
});

test('what every object inherits does not choose an overload', () => {
  const { kind } = load(`
    (x $.valueOf(Function.in(Int) out(Int))).kind = "valueOf"
    {A Type} (x $.__proto__(A)).kind = "proto"
    {A Type} (x $.name(A)).kind = "name"`);
  const values = [{ name: 1 }, { valueOf: Math.abs }, { ['__proto__']: 1 }];
  assert.deepEqual(values.map(kind), ['name', 'valueOf', 'proto']);
  assert.throws(() => kind({ other: 1 }), TypeError);
});
