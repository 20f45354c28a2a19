// Unused code and discarded Results: what is reported, what must not be, and who is told.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, test } = require('node:test');
const { check, compile } = require('keli');
const { project } = require('./helpers/index.js');

const IMPORT = '= module.import("./Lib.keli")\n';

/** Each diagnostic of the program, as its code and the text that it marks. */
function lints(source, files) {
  return check(source, { filename: 'main.keli', files, lints: true }).map(
    ({ code, line, column, endColumn }) => `${code} ${source.split('\n')[line - 1].slice(column - 1, endColumn - 1)}`,
  );
}

describe('unused-import', () => {
  const UNUSED = [`unused-import ${IMPORT.trim()}`];
  const Base = 'Coin = choice.Heads.Tails\nSized = interface\n{T Sized} (this T).size | Int = required';
  const withBase = (text) => `= module.import("./Base.keli")\n${text}`;
  const ofProgram = (lib, main) => lints(withBase(`${IMPORT}coin = Coin.Heads\n${main}`), { 'Base.keli': Base, 'Lib.keli': lib });

  // What the import declares, and the only use of it.
  const uses = {
    'a constant': ['one = 1', '= one'],
    'a function': ['(n Int).twice = n.*(2)', '= 1.twice'],
    'a type': ['Id = Int', '(n Id).f = n'],
    'a type in a cast': ['Id = Int', '= 1.as(Id)'],
    'a constraint': ['Named = interface', '{T Named} (n T).f = n'],
    'an alias of a union': [withBase('Money = Coin'), '= Money.Tails'],
    'the tags of a match': ['Light = choice.Red.Green', 'f = light | light. if(.Red): (1) if(.Green): (2)'],
    'a way to meet an interface': ['(n Int).size = n', '{T Sized} (x T).f = x.size\n= 1.f'],
    'an ==': [withBase('(a Coin).==(b Coin) = true'), '= coin.!=(coin)'],
    'a >': [withBase('(a Coin).>(b Coin) = true'), '= [coin].sort'],
    'a > for keys': [withBase('(a Coin).>(b Coin) = true'), '= [$.coin(coin)].toSet'],
    'a toString that is inserted': [withBase('(a Coin).toString = "c"'), '= "\\(coin)"'],
    'a toString that prints': [withBase('(a Coin).toString = "c"'), '= coin'],
    'a name in foreign code': ['one = 1', '= ffi.javascript("k$one").as(Int)'],
    'an alias in foreign code': [withBase('Money = Coin'), '= ffi.javascript("k$Money.k$Tails").as(Coin)'],
    'a `using`': ['Boolean = choice.True.False', '= Boolean.using(Lib).True'],
    'a condition': ['(n Int).isBig = true', '= 1. if(n) where(n.isBig): (1) else (2)'],
    'an example': ['(n Int).twice = n.*(2)', '"""One.\n\n    one.twice // 2"""\none = 1'],
    'an operator in an example': ['(n Int).<+>(m Int) = m', '"""One.\n\n    one.<+>(2) // 2"""\none = 1'],
  };
  for (const [title, [lib, main]] of Object.entries(uses)) {
    test(`${title} is a use`, () => {
      assert.deepEqual(ofProgram(lib, main), []);
      assert.deepEqual(ofProgram(lib, ''), UNUSED);
    });
  }

  test('a function that merely has the name of the one called is no use', () => {
    assert.deepEqual(ofProgram(withBase('(a Coin).length = 1'), '= "a".length'), UNUSED);
  });

  test('an import stays for its effects, and for those that it is the first to bring', () => {
    for (const loud of ['= "hi".print', 'x = ffi.javascript("globalThis.x = 1").as(Int)']) {
      assert.deepEqual(lints(IMPORT, { 'Lib.keli': loud }), []);
      const files = { 'Lib.keli': '= module.import("./Base.keli")', 'Base.keli': loud };
      assert.deepEqual(lints(IMPORT, files), []);
      assert.deepEqual(lints(withBase(IMPORT), files), UNUSED);
    }
  });
});

test('unused-private follows uses from all that is public, evaluated or in an example', () => {
  assert.deepEqual(lints('(n Int)._a | Int = n._a._b\n(n Int)._b = n\n_c = 1\n(n Int)._d = n\n(s String)._d = s\n= 1._d'), [
    'unused-private _a',
    'unused-private _b',
    'unused-private _c',
    'unused-private _d',
  ]);
  for (const source of [
    '(n Int)._a = n._b\n(n Int)._b = n\nx = "\\(1._a)"',
    '_a = 1\n= ffi.javascript("k$_a").as(Int)',
    '_a = "loud".print',
    '"""Doubles.\n\n    1._a // 2"""\n(n Int)._a = n.*(2)',
    'I = interface\n{T I} (x T)._size | Int = required\n(n Int)._size = n',
  ]) {
    assert.deepEqual(lints(source), [], source);
  }
});

test('unused-binding knows parameters, lambdas and patterns, and every kind of use', () => {
  assert.deepEqual(lints('(n Int).f(a Int) = b | [n]. if([c]) or([_, c]): (d Int | d Int | d) else (_ | _e | 1)'), [
    'unused-binding a',
    'unused-binding b',
    'unused-binding c',
    'unused-binding d',
  ]);
  for (const source of [
    '(n Int).zero = 0',
    '(n Int).f(a Int) = "\\(a)"',
    '(n Int).f(a Int) | Int = ffi.javascript("k$a")',
    '= 1. if(n) where(n.>(0)): (1) else (2)',
    '(s String).pad(width Int) | String = ffi.method("padStart")',
    'I = interface\n{T I} (x T).grow(by Int) | T = required\n(n Int).grow(by Int) = n',
    '= [1].select(.negate)',
  ]) {
    assert.deepEqual(lints(source), [], source);
  }
});

test('discarded-result is about the standard `let` and Result', () => {
  assert.deepEqual(lints('= "1".parseJson.let(_ | 1)'), ['discarded-result _']);
  assert.deepEqual(lints('R = Result.ok(Int) fail(Int)\n(r R).f = r.let(_r | 1)'), ['discarded-result _r']);
  for (const source of [
    '= "1".parseJson.ignore.let(_ | 1)',
    '= "1".parseJson.let(_r | _r)',
    '= 1.let(_ | 1)',
    'Result = choice.Fine\n= Result.Fine.let(_ | 1)',
  ]) {
    assert.deepEqual(lints(source), [], source);
  }
});

test('nothing is called unused beside an error, which may hide its use', () => {
  assert.deepEqual(lints('_one = 1\n(n Int).f(a Int) = _onee'), ['unknown-name _onee']);
  const found = check(`${IMPORT}(n Int)._f = n\n= broken._f`, { files: { 'Lib.keli': 'broken = nothing' }, lints: true });
  assert.deepEqual(found.map(({ code }) => code), ['unknown-name']);
});

test('only `keli check` and a `check` that asks report them', (t) => {
  const source = `${IMPORT}_a = 1\n= "1".parseJson.let(_ | 1.let(n | 2))`;
  const folder = project(t, { 'main.keli': source, 'Lib.keli': 'one = 1' });
  const { status, stdout } = folder.keli(['check', '--json']);
  const codes = JSON.parse(stdout).map(({ code }) => code);
  assert.deepEqual([status, codes], [0, ['unused-import', 'unused-private', 'discarded-result', 'unused-binding']]);
  const filename = folder.path('main.keli');
  assert.deepEqual(check(source, { filename }), []);
  assert.deepEqual(compile(source, { filename, lints: true }).warnings, []);
  assert.equal(folder.keli(['run', 'main.keli']).stderr, '');
});

test('the examples have none', (t) => {
  const { stdout } = project(t).keli(['check', '--json', path.join(__dirname, '../examples')]);
  assert.deepEqual(JSON.parse(stdout).filter(({ severity }) => severity === 'warning'), []);
});
