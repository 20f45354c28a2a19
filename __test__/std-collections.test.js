'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { compile } = require('keli');
const { load, project, run } = require('./helpers/index.js');

const keli = load(`
  Table = Map.key(Int) value(Int)
  noEntries = Map.Empty.as(Table)
  (map Table).store(key Int) value(value Int) = map.put(value) atKey(key)
  (map Table).unset(key Int) = map.remove(key)
  (map Table).get(key Int) = map.at(key).orElse(-1)
  (map Table).thinned(divisor Int) = map.where(.key.%(divisor).!=(0))
  (map Table).merged(other Table) = map.++(other)
  (map Table).pairs = map.toArray.select(entry | [entry.key, entry.value])
  (map Table).size = map.length
  (map Table).ends = [map.first, map.last].selectSome(.then(.key))
  (map Table).equalsRebuilt = map.==(map.toArray.reverse.toMap)
  (a Array.of(Int)).combined(b Array.of(Int)) = a.toSet.let(x | b.toSet.let(y |
      [x.union(y), x.intersection(y), x.difference(y), b.reduce(set | n | set.remove(n)) startingWith(x)]
      .select(.toArray)))
  (a Array.of(Int)).within(b Array.of(Int)) = a.toSet.isSubsetOf(b.toSet)`);

/** Whole numbers below a limit, by the Park-Miller generator. */
function randomFrom(seed) {
  let state = seed;
  return (limit) => (state = (state * 48_271) % 2_147_483_647) % limit;
}

/** The size of a tree, every node of which must be balanced. */
function balancedSize(tree) {
  if (tree?.left === undefined) return 0;
  const [left, right] = [balancedSize(tree.left), balancedSize(tree.right)];
  assert.ok(Math.max(left, right) + 1 <= 3 * (Math.min(left, right) + 1), `${left} against ${right}`);
  return left + right + 1;
}

test("a Map agrees with JavaScript's, stays balanced, and leaves its old versions alone", () => {
  const random = randomFrom(1);
  const versions = [{ map: keli.noEntries, model: new Map() }];
  for (let step = 0; step < 3000; step++) {
    let { map } = versions.at(-1);
    let model = new Map(versions.at(-1).model);
    const [action, key] = [random(100), random(120)];
    if (action < 55) {
      map = keli.storeValue(map, key, step);
      model.set(key, step);
    } else if (action < 97) {
      map = keli.unset(map, key);
      model.delete(key);
    } else if (action < 99) {
      map = keli.thinned(map, (key % 3) + 1);
      model = new Map([...model].filter(([other]) => other % ((key % 3) + 1) !== 0));
    } else {
      const other = versions[random(versions.length)];
      map = keli.merged(map, other.map);
      model = new Map([...model, ...other.model]);
    }
    versions.push({ map, model });
  }
  for (const { map, model } of versions) {
    const pairs = [...model].sort(([a], [b]) => a - b);
    const key = random(120);
    assert.deepEqual(keli.pairs(map), pairs);
    assert.deepEqual(keli.ends(map), pairs.length > 0 ? [pairs[0][0], pairs.at(-1)[0]] : []);
    assert.equal(keli.get(map, key), model.get(key) ?? -1);
    assert.deepEqual([keli.size(map), balancedSize(map.tree)], [model.size, model.size]);
    assert.equal(keli.equalsRebuilt(map), true);
  }
});

test("a Set agrees with JavaScript's", () => {
  const random = randomFrom(2);
  const numbers = () => Array.from({ length: random(30) }, () => random(20));
  const sorted = (items) => [...new Set(items)].sort((a, b) => a - b);
  for (let round = 0; round < 300; round++) {
    const [a, b] = [numbers(), numbers()];
    const onlyInA = a.filter((item) => !b.includes(item));
    const expected = [[...a, ...b], a.filter((item) => b.includes(item)), onlyInA, onlyInA];
    assert.deepEqual(keli.combined(a, b), expected.map(sorted));
    assert.equal(keli.within(a, b), onlyInA.length === 0);
  }
});

test('collections compare and print by their contents, inside other values too', () => {
  const printed = run(`
    nan = 0.0./(0.0)
    = Box.With([1.to(9).toSet]).==(Box.With([1.to(9).reverse.toSet]))
    = [[1].toSet.==([2].toSet), [1].toSet.==(Set.Empty), Set.Empty.==([1].toSet.remove(1))]
    = [1].countBy(.abs).==([1, 1].countBy(.abs))
    = $.inner(Map.Empty.put([2.0].toSet) atKey(1.0)).toString
    = [[1].toSet.remove(1), Set.Empty]
    = [2.0, nan, 1.0, nan].toSet
    = [1, 2, 3, 4].select(n | $.key(n.%(2)) value(n)).toMap`);
  assert.deepEqual(printed, [
    'Boolean.True',
    '[Boolean.False,Boolean.False,Boolean.True]',
    'Boolean.False',
    '"$.inner([$.key(1.0) value([2.0].toSet)].toMap)"',
    '[Set.Empty,Set.Empty]',
    '[1.0,2.0,NaN].toSet',
    '[$.key(0) value(4),$.key(1) value(3)].toMap',
  ]);
});

test('a collection keeps its ordering in a module that has another', (t) => {
  const folder = project(t, {
    'Down.keli': `
      (a $.n(Int)).>(b $.n(Int)) = a.n.<(b.n)
      down = [1, 2, 3].select(n | $.n(n)).toSet`,
    'main.keli': `
      = module.import("./Down.keli")
      (a $.n(Int)).>(b $.n(Int)) = a.n.>(b.n)
      up = [0, 5].select(n | $.n(n)).toSet
      = [up, down.add($.n(4)).remove($.n(1)), down.union(up), down.where(.n.>(9)).union(up)]
          .select(.toArray.select(.n))`,
  });
  assert.deepEqual(folder.run('main.keli'), ['[[0,5],[4,3,2],[5,3,2,1,0],[5,0]]']);
});

test('a program without collections carries no tree code', () => {
  assert.match(compile('= [1].toSet').code, /_Tree/);
  assert.doesNotMatch(compile('= [[1]].==([[2]])').code, /_Tree/);
});
