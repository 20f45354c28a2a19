// What every function on an Array or List promises: no stack at any size, and no change to an argument.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { readLibrary } = require('../scripts/std-reference.js');
const { load } = require('./helpers/index.js');

// Several times the depth at which Node's stack, or a spread call, gives out.
const SIZE = 300_000;
const TOTAL = (SIZE * (SIZE + 1)) / 2;

// `all` is 1 to `n`, and `~` converts an Array to the kind under test.
const CALLS = {
  'length': SIZE,
  'isEmpty': false,
  'at(n.-(1)).orElse(0)': SIZE,
  'first.orElse(0)': 1,
  'last.orElse(0)': SIZE,
  'find(.==(n)).orElse(0)': SIZE,
  'findIndex(.==(n)).orElse(0)': SIZE - 1,
  'indexOf(n).orElse(0)': SIZE - 1,
  'contains(0)': false,
  'some(.<(0))': false,
  'every(.>(0))': true,
  'count(.isOdd)': SIZE / 2,
  'append(1).sum': TOTAL + 1,
  'prepend(1).sum': TOTAL + 1,
  '++(all).sum': TOTAL * 2,
  'reverse.first.orElse(0)': SIZE,
  'put(0) atIndex(n.-(1)).sum': TOTAL - SIZE,
  'insert(1) atIndex(n).sum': TOTAL + 1,
  'removeAt(n.-(1)).sum': TOTAL - SIZE,
  'take(n).sum': TOTAL,
  'drop(n.-(1)).sum': SIZE,
  'slice(1) until(n).sum': TOTAL - 1,
  'takeWhile(.<(n)).sum': TOTAL - SIZE,
  'dropWhile(.<(n)).sum': SIZE,
  'select(.toFloat).sum': TOTAL,
  'selectWithIndex(x | index | x.-(index)).sum': SIZE,
  'selectMany(x | [x]~).sum': TOTAL,
  'selectSome(x | Box.With(x)).sum': TOTAL,
  'where(.==(n)).sum': SIZE,
  'partition(.>(1)).passed.sum': TOTAL - 1,
  'forEach(.negate).sum': TOTAL,
  'reduce(total | x | total.+(x)) startingWith(0)': TOTAL,
  'let(inner | [inner, inner]~).flatten.sum': TOTAL * 2,
  'zip(all).length': SIZE,
  'zip(all) with(a | b | a.+(b)).sum': TOTAL * 2,
  'chunksOf(2).length': SIZE / 2,
  'distinct.sum': TOTAL,
  'distinctBy(x | [x.%(10)]).sum': 55,
  'reverse.sort.==(all)': true,
  'sortBy(.negate).first.orElse(0)': SIZE,
  'sortWith(a | b | b.-(a)).first.orElse(0)': SIZE,
  'min.orElse(0)': 1,
  'max.orElse(0)': SIZE,
  'minBy(.negate).orElse(0)': SIZE,
  'maxBy(.negate).orElse(0)': 1,
  'select(x | "a").joinWith("").characters.length': SIZE,
  'toArray.toList.sum': TOTAL,
  'groupBy(.%(2)).values.select(.sum).sum': TOTAL,
  'countBy(.%(2)).values.sum': SIZE,
  'toSet.where(.>(1)).toArray.sum': TOTAL - 1,
};

function freeze(collection) {
  for (let part = collection; part !== undefined; part = part.next) Object.freeze(part);
  return collection;
}

for (const [kind, convert] of [['Array', ''], ['List', '.toList']]) {
  test(`every function on a long, frozen ${kind} works`, () => {
    const calls = Object.keys(CALLS);
    const { entries } = readLibrary().find(({ name }) => name === kind);
    const used = new Set(calls.flatMap((call) => call.split(/[.() ]/)));
    assert.deepEqual(entries.filter(({ name }) => name !== kind && !used.has(name.split(' ')[0])), []);

    const functions = calls.map(
      (call, index) => `(all ${kind}.of(Int)).call${index}(n Int) = all.${call.replaceAll('~', convert)}`,
    );
    const program = load(`(n Int).make = 1.to(n)${convert}\n${functions.join('\n')}`);
    const all = freeze(program.make(SIZE));
    const results = calls.map((call, index) => [call, program[`call${index}`](all, SIZE)]);
    assert.deepEqual(Object.fromEntries(results), CALLS);
  });
}

test('JSON may nest to any depth', () => {
  const { reprint } = load('(text String).reprint = text.parseJson.then(.stringify).orElse("")');
  const text = `${'[{"a":'.repeat(SIZE / 2)}1${'}]'.repeat(SIZE / 2)}`;
  assert.ok(reprint(text) === text);
});
