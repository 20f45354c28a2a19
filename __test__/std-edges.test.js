'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { load, run } = require('./helpers/index.js');

/** Runs lines of `expression // printed result` after the declarations. */
function prints(table, declarations = '') {
  const rows = table.trim().split(/\n\s*/);
  const expressions = rows.map((row) => row.split(' // ')[0]);
  const printed = run([declarations, ...expressions.map((expression) => `= ${expression}`)].join('\n'));
  assert.deepEqual(printed.map((line, index) => `${expressions[index]} // ${line}`), rows);
}

const NAN = 'nan = 0.0./(0.0)';

for (const [kind, convert] of [['Array', ''], ['List', '.toList']]) {
  test(`${kind}: indexes and counts out of range`, () => {
    prints(
      `[-1, 3].select(n | three.at(n)) // [Box.Empty,Box.Empty]
      [-1, 0, 9].select(n | three.take(n).toArray) // [[],[],[1,2,3]]
      [-1, 3, 9].select(n | three.drop(n).toArray) // [[1,2,3],[],[]]
      [-1, 2, 3].select(n | three.put(0) atIndex(n).toArray) // [[1,2,3],[1,2,0],[1,2,3]]
      [-1, 9].select(n | three.insert(0) atIndex(n).toArray) // [[0,1,2,3],[1,2,3,0]]
      [-2, -1, 3].select(n | three.removeAt(n).toArray) // [[1,2,3],[1,2,3],[1,2,3]]
      [-1, 0, 9].select(n | three.slice(-1) until(n).toArray) // [[],[],[1,2,3]]
      [-1, 0, 3, 9].select(n | three.chunksOf(n).length) // [0,0,1,1]
      [none.first, none.last, none.min, none.max, none.indexOf(1)].distinct // [Box.Empty]
      [none.some(.isOdd), none.every(.isOdd)] // [Boolean.False,Boolean.True]
      none.sum // 0`,
      `three = [1, 2, 3]${convert} none = three.take(0)`,
    );
  });

  test(`${kind}: order and sameness`, () => {
    prints(
      `[3.0, nan, 1.0, nan, 2.0]${convert}.sort.toArray // [1.0,2.0,3.0,NaN,NaN]
      [3.0, nan, 1.0]${convert}.sortBy(.negate).toArray // [3.0,1.0,NaN]
      [nan, 2.0, 1.0, nan]${convert}.let(all | [all.min, all.max]) // [Box.With(1.0),Box.With(2.0)]
      1.to(40)${convert}.sortBy(.%(2)).toArray.==(1.to(40).partition(.isEven).let(p | p.passed.++(p.failed))) // Boolean.True
      1.to(6)${convert}.sortWith(a | b | a.%(2).-(b.%(2))).toArray // [2,4,6,1,3,5]
      ["a", "b"]${convert}.let(all | [all.minBy(.length), all.maxBy(.length)]) // [Box.With("a"),Box.With("a")]
      [$.a(1) b([2]), $.b([2]) a(1), $.a(1) b([3])]${convert}.distinct.length // 2
      [[1, 2, 3, 4].toSet, [4, 3, 2, 1].toSet, [1].toSet.remove(1), Set.Empty]${convert}.distinct.length // 2
      [[1], [2]]${convert}.indexOf([2]) // Box.With(1)
      [[1]]${convert}.append([2]).prepend([0]).toArray // [[0],[1],[2]]
      ["1", "1"]${convert}.select(ffi.javascript("parseInt").as(Function.in(String) out(Int))).toArray // [1,1]`,
      NAN,
    );
  });

  test(`${kind}: a lambda runs once for each item that is needed, from first to last`, () => {
    const calls = {
      '1 2 3': ['select', 'where', 'count', 'partition', 'sortBy', 'minBy', 'distinctBy', 'groupBy', 'countBy'],
      '1 2': ['find', 'findIndex', 'some'],
      1: ['every', 'takeWhile', 'dropWhile'],
    };
    for (const [expected, names] of Object.entries(calls)) {
      const lambda = (name) => (name.endsWith('By') ? '.print' : '.print.isEven');
      const source = names.map((name) => `= [1, 2, 3]${convert}.${name}(${lambda(name)}).let(done | 0)`);
      assert.equal(run(source.join('\n')).join(' '), names.map(() => `${expected} 0`).join(' '));
    }
  });
}

test('strings', () => {
  prints(String.raw`
    ["", "-", "1.0", "1 ", "1\n", "0x1", "9007199254740992"].selectSome(.toInt) // []
    ["+1", "007", "-0", "-9007199254740991"].selectSome(.toInt) // [1,7,0,-9007199254740991]
    ["", " ", ".", "1e", "0x1", "NaN", "Infinity", "1e999"].selectSome(.toFloat) // []
    ["1", "-.5", "2.", "1E-2"].selectSome(.toFloat) // [1.0,-0.5,2.0,0.01]
    ["a😀".splitBy(""), "".splitBy(""), "".splitBy(",")] // [["a","😀"],[],[""]]
    "a😀".replace("") with("-") // "-a-😀-"
    "a".replace("a") with("$&$1") // "$&$1"
    [-1, 9].selectMany(n | ["ab".take(n), "ab".drop(n), "ab".slice(n) until(1)]) // ["","ab","a","ab","",""]
    [-1, 2].selectSome(n | "ab".at(n)) // []
    [-1, 2].selectSome(n | "ab".charCodeAt(n)) // []
    [-1, 0x110000].selectSome(.toCharacter) // []
    "ab".indexOf("") from(3) // Box.Empty
    ["", "\n", "a\n\nb"].select(.lines) // [[],[""],["a","","b"]]
    ["a".repeat(-1), "a".padStart(-1), "a".padEnd(3) with("")] // ["","a","a"]
    ["".isDigit, "".isLetter, "".isWhitespace, "a1".isLetter].distinct // [Boolean.False]`);
});

test('numbers', () => {
  prints(
    `[nan, 1.0./(0.0)].selectSome(.attempt(.toInt).failure).select(.name) // ["RangeError","RangeError"]
    [nan.attempt(.round), nan.attempt(.floor), nan.attempt(.ceiling)].some(.isOk) // Boolean.False
    0.attempt(.^(-1)).mapFailure(.message) // Result.Fail("Division by zero")
    [2.^(-1), 1.^(-1), -1.^(-3), 0.^(0), 3.^(33)] // [0,1,-1,1,5559060566555523]
    [7.modulo(-3), -6.modulo(3), -7.modulo(-3)] // [-2,0,-1]
    [3.to(1), 1.to(1), 1.until(1)] // [[],[1],[]]
    [-0.001, 1e21, nan].select(.toFixed(2)) // ["0.00","1000000000000000000000.00","NaN"]
    [1.5.toFixed(-1).length, 1.5.toFixed(999).length] // [1,102]`,
    NAN,
  );
});

test('any thrown value becomes an Exception', () => {
  prints(
    `ffi.javascript("['text', null, Object.create(null), new TypeError('bad')]").as(Array.of(Foreign)).select(.caught) // ["Error: text","Error: null","Error: $","TypeError: bad"]`,
    `(this Foreign).caught = this
      .attempt(thrown | ffi.javascript("(() => { throw k$thrown; })()").as(String))
      .recover(e | e.name.++(": ").++(e.message))`,
  );
});

test('promises nest, and a value with a `then` is only a value', async () => {
  const { nested, thenable, failed, answer } = load(`
    (n Int).nested = [n.toPromise.then(.toPromise), n.toPromise.toPromise].all.andThen(.select(.then(.+(1))).all)
    (n Int).thenable = $.then(x Int | x.+(n)).toPromise.delay(0).then(o | o.then.apply(1))
    (n Int).failed = [n.toPromise, n.toPromise.then(./(0))].all.toResult.then(.mapFailure(.name).toString)
    (this Promise.of(Int)).answer = this.then(.*(2))
    (this Int).answer = this.toPromise`);
  assert.deepEqual(await nested(1), [2, 2]);
  assert.equal(await thenable(1), 2);
  assert.equal(await failed(1), 'Result.Fail("RangeError")');
  assert.deepEqual(await Promise.all([answer(Promise.resolve(21)), answer(1)]), [42, 1]);
});

test('JSON reads and prints as JavaScript does', () => {
  const { reprint, proto } = load(`
    (text String).reprint(spaces Int) = text.parseJson.then(.stringifyIndented(spaces)).orElse("invalid")
    (text String).proto = text.parseJson.toBox.andThen(.at("__proto__")).andThen(.at("a")).andThen(.asInt).orElse(0)`);
  const hostile = '{"__proto__":{"a":7},"_tag":"Json.Null","toJSON":1}';
  const mixed = String.raw`{"b":[1,-2.5e30,{},[],[null,false]],"a\"":"\u0000\ud800😀","b2":{"c":1,"c":2}}`;
  for (const text of [hostile, mixed, '0', '""', ' true ', '1e999']) {
    for (const spaces of [0, 2]) assert.equal(reprint(text, spaces), JSON.stringify(JSON.parse(text), null, spaces));
  }
  for (const text of ['', '{', '[1,]', "'a'"]) assert.equal(reprint(text, 0), 'invalid');
  assert.deepEqual([proto(hostile), proto('{}')], [7, 0]);
});

test('arrays order by their items, and texts are cut between characters', () => {
  const source = `
    = [[2], [1, 9], [], [1], [1, 2]].sort
    = [[1].>([1]), [1].<([1, 0]), ["b"].>=(["a", "z"])]
    = ["😀😀a".takeWhile(.==("😀")), "ab".dropWhile(.isLetter), "".takeWhile(.isDigit)]
    = ["1".toInt.otherwise("2".toInt), "x".toInt.otherwise("y".toInt)]
    = ["x".toInt.orElseWith(_ | 2), Result.Fail("abc").orElseWith(.length)]`;
  assert.deepEqual(run(source), [
    '[[],[1],[1,2],[1,9],[2]]',
    '[Boolean.False,Boolean.True,Boolean.True]',
    '["😀😀","",""]',
    '[Box.With(1),Box.Empty]',
    '[2,3]',
  ]);
});
