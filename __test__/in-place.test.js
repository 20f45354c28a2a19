// Updates of an array do not copy it in each round, and an array that something else can see never changes.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const vm = require('node:vm');
const { compile } = require('keli');
const { load } = require('./helpers/index.js');

const Row = 'Array.of(Int)';
const Grid = `Array.of(${Row})`;

const COUNT_COPIES = `
  var copies = 0;
  for (const name of ['slice', 'concat', 'with', 'toSpliced', 'toReversed', Symbol.iterator]) {
    const original = Array.prototype[name];
    Array.prototype[name] = function (...given) {
      copies += 1;
      return Reflect.apply(original, this, given);
    };
  }`;

/** Runs `n.run` in a realm of its own, which counts each method call and spread that copies an array. */
function counted(source, n, optimize) {
  const context = vm.createContext({ exports: {} });
  vm.runInContext(COUNT_COPIES, context);
  vm.runInContext(compile(source, { format: 'cjs', entry: false, optimize }).code, context);
  return { result: JSON.stringify(context.exports.run(n)), copies: context.copies };
}

const loop = (step, start) => `(n Int).run = 0.until(n).reduce(a | i | ${step}) startingWith(${start})`;
const ZEROS = '0.until(n).select(_ | 0)';
const UPDATES = [
  'a.put(i) atIndex(i)', 'a.append(i)', 'a.++([i, i])', 'a.prepend(i)', 'a.insert(i) atIndex(1)', 'a.removeAt(1)',
  'a.take(n.-(i))', 'a.drop(1)', 'a.reverse', 'a.append(i).slice(0) until(n)', 'a.slice(1) until(n)', 'a.append(i).drop(1)',
];

const PATTERNS = {
  ...Object.fromEntries(UPDATES.map((update) => [`\`${update}\` in a fold`, loop(update, ZEROS)])),
  'a sieve': `
    (flags Array.of(Boolean)).strike(i Int) by(step Int) | Array.of(Boolean) = i.<(flags.length).
        if(.True): (flags.put(Boolean.False) atIndex(i).strike(i.+(step)) by(step))
        else (flags)
    (n Int).run = 2.until(n)
        .reduce(flags | i | flags.at(i).orElse(Boolean.False). if(.True): (flags.strike(i.*(2)) by(i)) else (flags))
        startingWith(0.until(n).select(_ | Boolean.True))`,
  'nested folds': loop('0.until(3).reduce(b | j | b.append(j)) startingWith(a)', '[0]'),
  'a table that reads its own earlier items': loop('a.append(a.at(i).orElse(0).+(a.length))', '[1]'),
  'a swap in a small function': `
    (a ${Row}).swap(i Int) with(j Int) | ${Row} = a.put(a.at(j).orElse(0)) atIndex(i).put(a.at(i).orElse(0)) atIndex(j)
    ${loop('a.swap(i) with(0)', '0.until(n)')}`,
  'recursion that is no tail call': `
    (a ${Row}).fill(low Int) until(high Int) | ${Row} = high.-(low).<(2).
        if(.True): (a.append(low))
        else (low.+(high)./(2).let(middle | a.fill(low) until(middle).fill(middle) until(high)))
    (n Int).run = [0].fill(0) until(n)`,
  'mutual recursion': `
    (a ${Row}).ping(n Int) | ${Row} = n.<(1). if(.True): (a) else (a.append(1).pong(n.-(1)))
    (a ${Row}).pong(n Int) | ${Row} = n.<(1). if(.True): (a) else (a.append(2).ping(n.-(1)))
    (n Int).run = [0].ping(n)`,
  'properties of an object': loop('a.seen(a.seen.put(1) atIndex(i)).order(a.order.append(i))', `$.seen(${ZEROS}) order([0])`),
  'the value in a Box': loop('a.then(items | items.append(i))', 'Box.With([0])'),
  'rows of a grid': loop('0.until(3).reduce(g | y | g.put(g.at(y).orElse([]).put(i) atIndex(i)) atIndex(y)) startingWith(a)', `${ZEROS}.let(row | [row, row, row])`),
};

for (const [name, source] of Object.entries(PATTERNS)) {
  test(`the number of copies does not grow with the rounds: ${name}`, () => {
    const [few, many, plain] = [counted(source, 20, true), counted(source, 200, true), counted(source, 200, false)];
    assert.equal(many.result, plain.result);
    assert.equal(many.copies, few.copies);
    assert.ok(plain.copies >= 100, `only ${plain.copies} copies were counted without the optimiser`);
  });
}

const DRAINS = {
  '`first` and `drop`': `(a ${Row}).go(t Int) | Int = a.first. if(.With(x)): (a.drop(1).go(t.+(x))) else (t)`,
  'a pattern and a tail call': `(a ${Row}).go(t Int) | Int = a. if([x, y].++(rest)): (rest.go(t.+(x.*(y)))) else (t.+(a.length))`,
  'a pattern and linear recursion': `(a ${Row}).go(t Int) | Int = a. if([x].++(rest)): (x.-(rest.go(t))) else (t)`,
  'steps that vary and overrun': `(a ${Row}).go(t Int) | Int = a.isEmpty. if(.True): (t.+(a.length)) else (a.drop(t.%(5).-(1)).go(t.+(a.at(t.%(3).-(1)).orElse(1)).+(1)))`,
  'a merge': `
    (a ${Row}).merge(b ${Row}) onto(out ${Row}) | ${Row} = a.
        if([x].++(xs)): (b.
            if([y].++(ys)): (x.<(y). if(.True): (xs.merge(b) onto(out.append(x))) else (a.merge(ys) onto(out.append(y))))
            else (out.++(a)))
        else (out.++(b))
    (a ${Row}).go(t Int) = a.merge(a.select(.*(2))) onto([t])`,
};

for (const [name, functions] of Object.entries(DRAINS)) {
  test(`a loop that takes an array apart neither copies nor moves its items: ${name}`, () => {
    const source = `${functions}\n(n Int).run = 0.until(n).go(0)`;
    const [few, many, plain] = [counted(source, 21, true), counted(source, 201, true), counted(source, 201, false)];
    assert.equal(many.result, plain.result);
    assert.equal(many.copies, few.copies);
    assert.doesNotMatch(compile(source, { entry: false }).code, /\.shift\(|\.splice\(/);
  });
}

test('what `drop` leaves is a copy, which foreign code that changes the source does not reach', () => {
  const { total, skip, skipBy } = load(`
    cell = ffi.javascript("[1, 2, 3]").as(${Row})
    (a ${Row}).add(t Int) | Int = a. if([x].++(rest)): (rest.add(ffi.javascript("(k$cell[2] = 9, k$t + k$x)").as(Int))) else (t)
    total = cell.add(0)
    (a ${Row}).skip(n Int) | ${Row} = n.<(1). if(.True): (a) else (a.drop(1).skip(n.-(1)))
    (a ${Row}).skipBy(n Int) | ${Row} = n.<(0). if(.True): (a) else (a.drop(n).skipBy(n.-(1)))`);
  const [items, none] = [[1, 2], []];
  assert.deepEqual([total, skip(items, 1), skip(items, 5)], [6, [2], []]);
  assert.deepEqual([skip(items, 0) === items, skip(none, 1) === none, skipBy(items, 0) === items], [true, false, false]);
});

test('updates in a row ask for the array once, and idle checks are left out', () => {
  const source = `(a ${Row}).run(n Int) = 0.until(n)
      .reduce(b | i | b.append(b.at(0).orElse(1).*(i).+(1)).append(i).drop(1).slice(0) until(n)) startingWith(a)`;
  const { code } = compile(source, { entry: false });
  assert.equal(code.match(/= \$own\(/g).length, 1);
  assert.doesNotMatch(code, /1 === 1|0 >= 0|Math\.max\(0, 0\)|\+ 0/);
  assert.deepEqual(load(source).run(Object.freeze([2]), 3), [2, 1, 1]);
});

test('a product is never minus zero where that could be seen', () => {
  const { both } = load('(a Int).both(b Int) = a.*(b).let(c | [c.+(1), c.-(0), c.+(c), c])');
  assert.deepEqual(both(-1, 0), [1, 0, 0, 0]);
});

test('arguments from JavaScript, results handed to it, and constants never change', () => {
  const { fill, mark, start } = load(`
    start = [0, 0]
    (a ${Row}).fill | ${Row} = 0.until(2).reduce(b | i | b.put(b.sum.+(1)) atIndex(i)) startingWith(a)
    (a ${Grid}).mark | ${Grid} = 0.until(4)
        .reduce(g | i | g.put(g.at(i./(2)).orElse([]).append(i)) atIndex(i./(2))) startingWith(a)`);
  const once = fill(start);
  assert.deepEqual([start, once, fill(once), fill(Object.freeze([1, 1]))], [[0, 0], [1, 2], [4, 7], [3, 5]]);
  const row = Object.freeze([9]);
  const marked = mark(Object.freeze([row, row]));
  assert.deepEqual([marked, mark(marked)], [[[9, 0, 1], [9, 2, 3]], [[9, 0, 1, 0, 1], [9, 2, 3, 2, 3]]]);
});

test('what foreign code saw before a throw stays as it was', () => {
  const { seen, outcome } = load(`
    seen = ffi.javascript("[]").as(${Grid})
    outcome = [0].attempt(start | 1.to(5).reduce(a | i | i.==(4).
        if(.True): ("stop".throw)
        else (ffi.javascript("k$seen.push(k$a)").let(_ | a.append(i)))) startingWith(start)).isOk`);
  assert.deepEqual({ seen, outcome }, { seen: [[0], [0, 1], [0, 1, 2]], outcome: false });
});

// Each is given a grid whose rows are updated in place, and may keep it, or a row, in what it returns.
const KEEPERS = [
  'g', 'g.toArray', 'g.first', 'g.last', 'g.at(0)', 'g.flatten', 'g.take(9)', 'g.drop(0)', 'g.slice(0) until(9)', 'g.reverse',
  'g.++([])', '[[1]].++(g)', 'g.put([]) atIndex(9)', 'g.removeAt(9)', 'g.find(row | row.length.>(0))', 'g.select(row | row)',
  'g.where(row | row.length.>(0))', 'g.takeWhile(row | row.length.>(0))', 'g.dropWhile(.isEmpty)', 'g.partition(.isEmpty)',
  'g.selectWithIndex(row | _ | row)', 'g.selectSome(row | Box.With(row))', 'g.selectMany(row | [row])', 'g.zip(g)', 'g.chunksOf(1)',
  'g.distinct', 'g.sort', 'g.sortBy(.length)', 'g.max', 'g.minBy(.length)', 'g.toList', 'g.toSet.toArray', 'g.groupBy(.length).toArray',
  'g.reduce(_ | row | row) startingWith([])', 'g.attempt(same | same)', '$.a($.b($.c($.d(g))))', 'g.at(0).orElse([]).put(0) atIndex(99)',
];

test('whatever the library makes of an array keeps the items that it had then', () => {
  const source = KEEPERS.map(
    (keeper, index) => `kept${index} = 0.until(5).reduce(state | i | state.grid.let(g | (${keeper}).let(kept |
        $.past(state.past.append(kept)) grid(g.put(g.at(0).orElse([]).append(i)) atIndex(0))))) startingWith($.past([]) grid([[7], [8]]))`,
  ).join('\n');
  const [optimised, plain] = [true, false].map((optimize) => load(source, { optimize }));
  for (const [index, keeper] of KEEPERS.entries()) assert.deepEqual(optimised[`kept${index}`], plain[`kept${index}`], keeper);
});
