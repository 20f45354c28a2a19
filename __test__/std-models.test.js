// BigInt, bits, Regex, graphemes, orders by structure and Cell, against JavaScript or a model.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { diagnostics, load, project, run } = require('./helpers/index.js');
const { random } = require('./helpers/random.js');

const dice = random(1);
const MOST = Number.MAX_SAFE_INTEGER;
const INTS = [0, 1, 2, 2 ** 31 - 1, 2 ** 31, 2 ** 32, MOST, ...Array.from({ length: 24 }, () => dice.below(2 ** 21) * 2 ** dice.below(33) + dice.below(2 ** 20))]
  .flatMap((n) => [n, 0 - n]);
const pairs = (items) => items.flatMap((a) => items.map((b) => [a, b]));
const shown = (expressions, declarations = '') => load(`${declarations}\nall = [${expressions.map((one) => `(${one}).toString`).join(', ')}]`).all;
const assertShown = (rows, declarations) => assert.deepEqual(shown(rows.map(([one]) => one), declarations), rows.map(([, text]) => text));

test('the bits of Ints are those of BigInts', () => {
  const { bits, shifts } = load(`(a Int).bits(b Int) = [a.bitAnd(b), a.bitOr(b), a.bitXor(b), a.bitNot, a.sign]
    (a Int).shifts(n Int) = [a.shiftLeft(n), a.shiftRight(n.negate)]`);
  for (const [a, b] of pairs(INTS.map(BigInt))) {
    assert.deepEqual(bits(Number(a), Number(b)), [a & b, a | b, a ^ b, ~a, Math.sign(Number(a))].map(Number), `${a} ${b}`);
  }
  for (const a of INTS) {
    for (const count of [-5000, -64, -53, -33, -32, -1, 0, 1, 31, 32, 52, 1023, 1024, 5000]) {
      const expected = Number(BigInt(a) << BigInt(count));
      assert.deepEqual(shifts(a, count), [expected, expected], `${a} ${count}`);
    }
  }
});

test("BigInt has Int's arithmetic and comparisons", () => {
  const body = (back) => `[a.+(b), a.-(b), a.*(b), a./(b), a.%(b), a.modulo(b), a.^(b.abs), a.negate, a.min(b), a.max(b), a.bitAnd(b), a.bitOr(b), a.bitXor(b), a.bitNot]
    .select(n | ${back}).toString.++([a.<(b), a.<=(b), a.==(b), a.!=(b), a.>=(b), a.>(b), a.isEven, a.isOdd].toString).++(a.sign.toString)`;
  const { small, big } = load(`(a Int).small(b Int) = ${body('Box.With(n)')}\n(a BigInt).big(b BigInt) = ${body('n.toInt')}`);
  for (const [a, b] of pairs([-7, -2, -1, 0, 1, 3, 8])) {
    if (b === 0) assert.throws(() => big(BigInt(a), 0n), RangeError);
    else assert.equal(big(BigInt(a), BigInt(b)), small(a, b), `${a} ${b}`);
  }
});

test('BigInt is exact, and converts only what fits', () => {
  assertShown([
    ['123456789.toBigInt.*(987654321.toBigInt).%(1000000007.toBigInt)', '259106859'],
    ['["", " 1", "0x1", "1.0", "1n", "1\\n", "+07"].select(.toBigInt)', `[${'Box.Empty,'.repeat(6)}Box.With(7)]`],
    ['["-9007199254740991", "9007199254740992"].select(.toBigInt.andThen(.toInt))', '[Box.With(-9007199254740991),Box.Empty]'],
    ['[10, 9, 10].select(.toBigInt).toSet.toArray', '[9,10]'],
    ['[10, 9].select(.toBigInt).sort', '[9,10]'],
    ['[$.n(2.toBigInt)].==([$.n(2.toBigInt)])', 'Boolean.True'],
    ['[2, 1, -1].select(.toBigInt.^(-3))', '[0,1,-1]'],
  ]);
});

test('a Regex keeps no state, whatever flags JavaScript gave it', () => {
  const { uses } = load(`(r Regex).uses = ["a1b2".matches(r).toString, "a1b2".find(r).then(.index).toString,
    "a1b2".findAll(r).length.toString, "a1b2".replace(r) with("$&$1"), "a1b2".splitBy(r).toString]`);
  for (const regex of [/(\d)/u, Object.assign(/(\d)/g, { lastIndex: 3 })]) {
    const { lastIndex } = regex;
    for (let round = 0; round < 3; round++) assert.deepEqual(uses(regex), ['Boolean.True', 'Box.With(1)', '2', 'a$&$1b$&$1', '["a","b",""]']);
    assert.equal(regex.lastIndex, lastIndex);
  }
});

test('empty matches advance by whole characters, and groups are Boxes', () => {
  assertShown([
    ['"a😀".findAll("".toRegex).length', '3'],
    ['"a😀".replace("x*".toRegex) with("-")', '-a-😀-'],
    ['"a😀,b".splitBy(",?".toRegex)', '["a","😀","b"]'],
    ['"".splitBy(",".toRegex)', '[""]'],
    ['"b".find("(a)?(x*)b".toRegex).then(.groups)', 'Box.With([Box.Empty,Box.With("")])'],
    ['"A1".replaceEach("[a-z]".toRegex.ignoringCase) with(.text.repeat(2))', 'AA1'],
    ['"(".++("a").attempt(.toRegex).failure.then(.name)', 'Box.With("SyntaxError")'],
  ]);
});

test('a literal is refused at compile time exactly if JavaScript refuses it', () => {
  for (const pattern of ['(a', 'a**', '[b-a]', '\\-', '\\p{Nope}', '(?<n>a)\\k<m>', '{', '\\2(a)', '', 'a/b', '\n', '\\p{L}+', '(?<=a)(?<n>b)\\k<n>', '\\u{1F600}', '[/\\]]']) {
    let expected = [];
    try {
      RegExp(pattern, 'u');
    } catch {
      expected = [['error', 2]];
    }
    assert.deepEqual(diagnostics(`\nr = ${JSON.stringify(pattern)}.toRegex`).map(({ severity, line }) => [severity, line]), expected, pattern);
  }
});

test('graphemes are what a reader sees as characters', () => {
  const { split } = load('(text String).split = text.graphemes');
  const parts = ['e\u0301', '👨‍👩‍👧', '🇳🇴', '🇸🇪', '\r\n', 'a'];
  assert.deepEqual([split(parts.join('')), split('')], [parts, []]);
});

test('sorting by several keys is stable, in either direction', () => {
  const program = load(`Row = $.a(Int) b(String) c(Float) id(Int)
    (rows Array.of(Row)).two = rows.sortBy(.a.descending) thenBy(.b)
    (rows Array.of(Row)).three = rows.toList.sortBy(.b) thenBy(.c.descending) thenBy(.a).toArray
    (rows Array.of(Row)).down = rows.sortByDescending(.b)`);
  const by = (key, side = 1) => (x, y) => side * ((x[key] > y[key]) - (x[key] < y[key]));
  const rows = Object.freeze(Array.from({ length: 200 }, (_, id) => ({ a: dice.below(12) - 3, b: dice.pick(['a', 'B', 'ab']), c: dice.below(3) / 2, id })));
  assert.deepEqual(program.two(rows), rows.toSorted(by('b')).sort(by('a', -1)));
  assert.deepEqual(program.three(rows), rows.toSorted(by('a')).sort(by('c', -1)).sort(by('b')));
  assert.deepEqual(program.down(rows), rows.toSorted(by('b', -1)));
});

test('keys without a `>` are ordered by structure: tags as declared, properties by name', () => {
  const { Key, counted, distinct } = load(`Key = choice.Zero.Pair($.z(Int) a(Key)).Many(Array.of(Key)).Text(String)
    (keys Array.of(Key)).counted = keys.countBy(key | key).toArray
    (keys Array.of(Key)).distinct = keys.toSet.toArray`);
  // Each key comes with a text that sorts as it should.
  const make = (depth) => dice.pick([
    () => [Key.Zero, '1'],
    () => [dice.pick(['a', 'b'])].map((text) => [Key.Text(text), `4${text}`])[0],
    () => [[dice.below(2), make(depth - 1)]].map(([z, [a, text]]) => [Key.Pair({ z, a }), `2${text}${z}`])[0],
    () => [Array.from({ length: dice.below(3) }, () => make(depth - 1))].map((items) => [Key.Many(items.map(([key]) => key)), `3${items.map(([, text]) => text).join('')}0`])[0],
  ].slice(0, depth > 0 ? 4 : 2))();
  const made = Array.from({ length: 400 }, () => make(3));
  const expected = [...new Set(made.map(([, text]) => text))].sort().map((text) => made.filter(([, other]) => other === text))
    .map((group) => ({ key: group[0][0], value: group.length }));
  assert.deepEqual(counted(made.map(([key]) => key)), expected);
  assert.deepEqual(distinct(made.map(([key]) => key)), expected.map(({ key }) => key));
});

test('a `>` of the program orders its type inside a key, and only data is a key', () => {
  assertShown([
    ['[$.r(Rank.Of(1)), $.r(Rank.Of(2))].toSet.toArray', '[$.r(Rank.Of(2)),$.r(Rank.Of(1))]'],
    ['[$.x(1) y(2), $.y(2) x(1)].groupBy(p | p).length', '1'],
    ['[[2, 1].toSet, [1, 2].toSet, [0].toSet].toSet.length', '2'],
    ['Map.Empty.put(1) atKey(Box.With(1)).put(2) atKey(Box.Empty).at(Box.With(1))', 'Box.With(1)'],
  ], 'Rank = choice.Of(Int)\n(r Rank).n = r.if(.Of(n)): (n)\n(a Rank).>(b Rank) = a.n.<(b.n)');
  for (const source of ['= [$.f(n | n.+(1))].toSet', '= [1.toCell].toSet', '{A Type} (a A).f = [[a]].toSet', '= [$.x(1)].sort']) {
    assert.deepEqual(diagnostics(source).map(({ severity }) => severity), ['error'], source);
  }
});

for (const options of [{}, { optimize: false }]) {
  test(`a Cell is read and changed in the order of the program, with ${JSON.stringify(options)}`, () => {
    const source = `count = 0.toCell
      (_ Unit).next = count.update(.+(1)).let(_ | count.get)
      (_ Unit).fresh = 0.toCell
      = [count.get, unit.next, count.get, unit.next]
      = count.get.let(old | count.set(9).let(_ | [old, count.get]))
      = [1, 2].select(_ | unit.next).select(n | n.+(count.get))
      = unit.fresh.set(1).let(_ | unit.fresh.get)
      = [1, 2].select(_ | 0.toCell).let(cells | cells.select(.update(.+(1))).let(_ | cells.select(.get)))
      = [[count].==([count]), [unit.fresh].==([unit.fresh])]
      = [1].toCell.let(cell | cell.get.let(old | cell.update(.append(2)).let(_ | [old, cell.get.append(3), cell.get])))`;
    assert.deepEqual(run(source, options), ['[0,1,1,2]', '[2,9]', '[21,22]', '0', '[1,1]', '[Boolean.True,Boolean.False]', '[[1],[1,2,3],[1,2]]']);
  });
}

test('one Cell cannot be used at two types', () => {
  const uses = (cell) => `\n= ${cell}.set(["a"])\n= ${cell}.get.select(.+(1))`;
  for (const source of [
    `c = [].toCell${uses('c')}`,
    `c = $.cell([].toCell)${uses('c.cell')}`,
    `{A Type} (a A).wrap = a.toCell\nc = [].wrap${uses('c')}`,
    `c = [].toCell.let(cell | _ | cell)${uses('c.apply(0)')}`,
    `W.of(A Type) = choice.Of(Cell.of(A))\n{A Type} (a A).wrap | W.of(A) = W.Of(a.toCell)\nc = [].wrap`,
    `make = a | a.toCell.let(cell | _ | cell)\nc = make.apply([])`,
    `{A Type} (a A).signal | Function.in(A) out(A) = ffi.function("signal")\nc = [].signal`,
    `c = [].toCell\n(_ Unit).cell = c${uses('unit.cell')}`,
    `c = [].toCell\nd = _ | c${uses('d.apply(0)')}`,
    'swap = [].toCell.let(cell | new | cell.get.let(old | cell.set(new).let(_ | old)))\n= swap.apply(["a"])\n= swap.apply([1])',
  ]) {
    assert.deepEqual(diagnostics(source).map(({ code }) => code), ['annotation-needed'], source);
  }
  const files = { 'A.keli': 'hide = a | a.toCell.let(cell | _ | cell)\n{A Type} (a A).hidden = hide.apply(a)' };
  const found = diagnostics('= module.import("./A.keli")\nb = hide.apply([])\nc = [].hidden', { files });
  assert.deepEqual(found.map(({ code, line }) => [code, line]), [['annotation-needed', 2], ['annotation-needed', 3]]);
});

test('a constant stays generic if it makes no Cell of an open type', () => {
  assertShown([['$.a(make.apply(1).get) b(make.apply("").get) c(none.append(1)) d(none.append("")) e(noted.apply(1.5))', '$.a(1) b("") c([1]) d([""]) e(1.5)']], `
    make = a | a.toCell
    count = 0.toCell
    (n Int).boxed = n.toCell
    none = [].take(1.boxed.get)
    noted = count.let(cell | a | cell.update(.+(1)).let(_ | a))`);
});

test('a lambda that only uses bits or `sign` takes Ints', () => {
  assertShown([['[sign.apply(-4), not.apply(1), both.apply(6).apply(3)]', '[-1,-2,2]'], ['big.apply(3.toBigInt)', '1']], `
    sign = n | n.sign
    not = n | n.bitNot
    both = a | b | a.bitAnd(b)
    big = n | n.bitAnd(1.toBigInt)`);
});

test('printError writes to the standard error stream, and gives its value', (t) => {
  const { stdout, stderr } = project(t, { 'A.keli': '= "a".printError.length\n= [1.0].printError.ignore' }).keli(['run', 'A.keli']);
  assert.deepEqual([stdout, stderr], ['1\n', 'a\n[1.0]\n']);
});
