// Sorting, extremes, comparisons, Map and Set, for each kind of key, against a comparator in JavaScript.
'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { load, run } = require('./helpers/index.js');
const { random } = require('./helpers/random.js');

const ROUNDS = 150;

const several = (dice, limit, make) => Array.from({ length: dice.below(limit + 1) }, () => make(dice));

const float = {
  type: 'Float',
  make: (dice) => dice.pick([NaN, -Infinity, -1.5, -0, 0, 2, Infinity]),
  compare: (a, b) => (a > b) - (a < b) || Number.isNaN(a) - Number.isNaN(b),
};

const string = {
  type: 'String',
  make: (dice) => dice.pick(['', 'a', 'ab', 'B', '10', '9', '__proto__', '😀', '\uffff']),
  compare: (a, b) => (a > b) - (a < b),
};

// Many values that differ in structure tie.
const ratio = {
  type: 'Ratio',
  make: (dice) => ({ over: dice.below(5) - 2, under: dice.below(3) + 1 }),
  compare: (a, b) => a.over * b.under - b.over * a.under,
};

const point = {
  type: 'Point',
  make: (dice) => ({ x: float.make(dice), y: float.make(dice) }),
  compare: (a, b) => float.compare(a.x, b.x) || float.compare(a.y, b.y),
};

const arrayOf = (item) => ({
  type: `Array.of(${item.type})`,
  isArray: true,
  make: (dice) => several(dice, 2, item.make),
  compare: (a, b) =>
    a.slice(0, b.length).map((mine, index) => item.compare(mine, b[index])).find(Boolean) ?? a.length - b.length,
});

const KEYS = [float, string, ratio, point, arrayOf(float), arrayOf(arrayOf(float)), arrayOf(ratio), arrayOf(arrayOf(ratio))];

const program = (type) => `
  Ratio = $.over(Int) under(Int)
  (a Ratio).>(b Ratio) = a.over.*(b.under).>(b.over.*(a.under))
  (a Ratio).==(b Ratio) = a.over.*(b.under).==(b.over.*(a.under))
  Point = $.x(Float) y(Float)
  (a Point).>(b Point) = [a.x, a.y].>([b.x, b.y])
  Key = ${type}
  Keys = Array.of(Key)
  Table = Map.key(Key) value(Int)
  (keys Keys).numbered = keys.selectWithIndex(key | index | $.key(key) value(index))
  (keys Keys).sorted = [keys.sort, keys.toList.sort.toArray]
  (keys Keys).ranks = keys.numbered.let(all | [all.sortBy(.key), all.toList.sortBy(.key).toArray].select(.select(.value)))
  (keys Keys).extremes = [keys.min, keys.max, keys.toList.min, keys.toList.max].selectMany(.toArray)
  (keys Keys).places = keys.numbered.let(all | [all.minBy(.key), all.maxBy(.key)].selectSome(.then(.value)))
  (a Key).direct(b Key) = [a.<(b), a.<=(b), a.>=(b), a.>(b)]
  {A Comparable} (a A).anyRelations(b A) = [a.<(b), a.<=(b), a.>=(b), a.>(b)]
  (a Key).generic(b Key) = a.anyRelations(b)
  (a Key).bounds(b Key) = [a.min(b), a.max(b)]
  noEntries = Map.Empty.as(Table)
  (map Table).store(key Key) value(value Int) = map.put(value) atKey(key)
  (map Table).unset(key Key) = map.remove(key)
  (map Table).get(key Key) = map.at(key).orElse(-1)
  (map Table).entries = map.toArray
  (keys Keys).lastPlaces = keys.numbered.toMap.values
  (keys Keys).groups = keys.numbered.groupBy(.key).values.select(.select(.value))
  (keys Keys).counts = keys.countBy(key | key).values
  (a Keys).combined(b Keys) = a.toSet.let(x | b.toSet.let(y |
      [x.union(y), x.intersection(y), x.difference(y), b.reduce(set | key | set.add(key)) startingWith(x)]
      .select(.toArray)))
  (a Keys).within(b Keys) = a.toSet.isSubsetOf(b.toSet)`;

for (const { type, make, compare, isArray } of KEYS) {
  describe(`keys of type ${type}`, () => {
    const keli = load(program(type));
    const ties = (a, b) => compare(a, b) === 0;
    const ranks = (keys) => [...keys.keys()].sort((a, b) => compare(keys[a], keys[b]));
    /** The indexes of the keys that tie, for each such group in order. */
    const groups = (keys) =>
      ranks(keys)
        .filter((index) => keys.findIndex((key) => ties(key, keys[index])) === index)
        .map((first) => [...keys.keys()].filter((index) => ties(keys[index], keys[first])));

    function property(name, check) {
      test(name, () => {
        for (let seed = 0; seed < ROUNDS; seed++) {
          const dice = random(seed);
          check(several(dice, 14, make), dice, `seed ${seed}`);
        }
      });
    }

    property('sorts are ordered and stable', (keys, _, seed) => {
      const sorted = ranks(keys).map((index) => keys[index]);
      assert.deepEqual(keli.sorted(keys), [sorted, sorted], seed);
      assert.deepEqual(keli.ranks(keys), [ranks(keys), ranks(keys)], seed);
    });

    property('the least and the greatest are the first such, and NaN only for want of a number', (all, dice, seed) => {
      const keys = all.slice(0, dice.pick([2, all.length]));
      const contenders = keys.every(Number.isNaN) ? keys : keys.filter((key) => !Number.isNaN(key));
      const sorted = contenders.toSorted(compare);
      const places = keys.length > 0 ? [0, -1].map((end) => keys.findIndex((key) => ties(key, sorted.at(end)))) : [];
      assert.deepEqual(keli.places(keys), places, seed);
      assert.deepEqual(keli.extremes(keys), [...places, ...places].map((index) => keys[index]), seed);
    });

    if (isArray) {
      property('every comparison follows the one order, also in generic code', (keys, dice, seed) => {
        for (const a of keys) {
          const b = structuredClone(dice.pick(keys));
          const side = compare(a, b);
          const relations = [side < 0, side <= 0, side >= 0, side > 0];
          assert.deepEqual([keli.direct(a, b), keli.generic(a, b)], [relations, relations], seed);
          assert.deepEqual(keli.bounds(a, b), [side > 0 ? b : a, side < 0 ? b : a], seed);
        }
      });
    }

    property('a Map holds one entry for the keys that tie', (keys, dice, seed) => {
      let [map, model] = [keli.noEntries, []];
      for (const [value, key] of keys.entries()) {
        const present = model.find((entry) => ties(entry.key, key));
        assert.equal(keli.get(map, key), present?.value ?? -1, seed);
        model = model.filter((entry) => entry !== present);
        if (dice.chance(0.7)) {
          map = keli.storeValue(map, key, value);
          model.push({ key: present?.key ?? key, value });
        } else {
          map = keli.unset(map, key);
        }
        assert.deepEqual(keli.entries(map), model.toSorted((a, b) => compare(a.key, b.key)), seed);
      }
    });

    property('toMap, groupBy and countBy gather the keys that tie', (keys, _, seed) => {
      assert.deepEqual(keli.groups(keys), groups(keys), seed);
      assert.deepEqual(keli.counts(keys), groups(keys).map((group) => group.length), seed);
      assert.deepEqual(keli.lastPlaces(keys), groups(keys).map((group) => group.at(-1)), seed);
    });

    property('the operations on a Set agree with those on a list', (a, dice, seed) => {
      const b = several(dice, 14, make);
      const both = [...a, ...b];
      const isInB = (key) => b.some((other) => ties(key, other));
      // Any one of the keys that tie may stand for them.
      const firstTie = (key) => both.findIndex((other) => ties(key, other));
      const expected = [both, a.filter(isInB), a.filter((key) => !isInB(key)), both];
      assert.deepEqual(
        keli.combined(a, b).map((keys) => keys.map(firstTie)),
        expected.map((keys) => groups(keys).map(([index]) => firstTie(keys[index]))),
        seed,
      );
      assert.equal(keli.within(a, b), a.every(isInB), seed);
    });
  });
}

test("a program's own `>` for arrays decides their other comparisons, though it leaves some unordered", () => {
  const printed = run(`
    (a Array.of(Int)).>(b Array.of(Int)) = a.length.>(b.length).and(a.sum.>(b.sum))
    = [[9].<=([1, 9]), [9].>=([1, 9]), [9].<=([9]), [1].<=([2]), [1].>=([2])].select(.toString.drop(8))`);
  assert.deepEqual(printed, ['["True","False","True","False","False"]']);
});
