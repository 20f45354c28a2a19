// The parts of the library that came after the first release leave older programs as they were.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { compile } = require('keli');
const { load, project } = require('./helpers/index.js');

/** Declarations, an expression, and its text. */
const OLDER_PROGRAMS = [
  ['Cell = choice.Dead.Alive\n(c Cell).get = 1\n(c Cell).set(n Int) = Cell.Alive', '[Cell.Dead.set(Cell.Dead.get)]', '[Cell.Alive]'],
  ['Regex = choice.Char(String)\n(s String).matches(r Regex) = 1\n(s String).toRegex = Regex.Char(s)', '"".matches("(".toRegex)', '1'],
  ['BigInt = $.digits(Array.of(Int))\n(n Int).toBigInt = BigInt.digits([n])', '1.toBigInt', '$.digits([1])'],
  ['Match = choice.Won\nDescending = 2', '$.a(Match.Won) b(Descending)', '$.a(Match.Won) b(2)'],
  ['{A Type} (a A).toJson = "own"', '[1.toJson, (n | n.+(1)).toJson]', '["own","own"]'],
  ['(j Json).decode(n Int) = n', 'Json.Null.decode(3)', '3'],
  ['P = $.x(Int)\n(j Json).decode(p P) = p.x', 'Json.Null.decode(P.x(3))', '3'],
  ['U = choice.A.B\n(s String).decode(u U) = u', '"".decode(U.B)', 'U.B'],
  ['{A Type} (a A).sign = "own"', '1.sign', 'own'],
  ['(x Float).sign = "own"\nf = x | x.sign', 'f.apply(1.0)', 'own'],
  ['{A Type} (a A).matches(b A) = "own"\nf = x | x.matches(x)', '[f.apply(1), f.apply("")]', '["own","own"]'],
  ['p = $.sign(1) decode(2)', '[p].select(.sign).++([p].select(.decode))', '[1,2]'],
  ['p = $.toJson(1) descending(2) toCell(3) decode(4)', '[p.toJson, p.descending, p.toCell, p.decode(5).decode]', '[1,2,3,5]'],
  ['even = n | n.isEven\nsplit = a | b | a.splitBy(b)', '$.a(even.apply(2)) b(split.apply("a b").apply(" "))', '$.a(Boolean.True) b(["a","b"])'],
  ['{A Type} (a A).test(b A) = "own"\nf = x | x.test(x)', '["".test(""), f.apply(1)]', '["own","own"]'],
  ['(n Int).shouldBe(m Int) = n.+(m)\nf = x | x.shouldBe(x)', '[1.shouldBe(2), f.apply(2)]', '[3,4]'],
  ['p = $.test(1) shouldBe(2)', '[p].select(.test(3).shouldBe(4))', '[$.test(3) shouldBe(4)]'],
  ['S = interface\n{A S} (a A).toJson | String = required\n(n Int).toJson = "n"\n{A S} (a A).saved = a.toJson', '1.saved', 'n'],
];

for (const [declarations, expression, expected] of OLDER_PROGRAMS) {
  test(`means what it did: ${declarations.replaceAll('\n', '; ')}`, () => {
    assert.equal(load(`${declarations}\nshown = ${expression}.toString`).shown, expected);
  });
}

test('imported declarations hide the new names too', (t) => {
  const folder = project(t, {
    'Life.keli': 'Cell = choice.Dead\n(n Int).sign = "own"\n{A Type} (a A).toJson = 1\n(j Json).decode(c Cell) = c',
    'Main.keli': '= module.import("./Life.keli")\n(c Cell).f = [c]\n= Json.Null.decode(Cell.Dead).f\n= 1.sign\n= "".toJson',
  });
  assert.deepEqual(folder.keli(['run', 'Main.keli']).lines, ['[Cell.Dead]', '"own"', '1']);
});

test('a program that uses none of them has none of their code', () => {
  const { code } = compile('= [$.key("a") value([2, 1].sort)].toMap\n= "[1]".parseJson.then(.stringify)\n= "a b".splitBy(" ")');
  assert.doesNotMatch(code, /Reader|Writer|checked|Cell|Segmenter|_high|_withFlag|_unionOrder|_bigPower|_exact|Assertion|console\.error/);
});
