'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { compile } = require('keli');
const { diagnostics, project, run } = require('./helpers/index.js');
const { prints, reports } = require('./helpers/verdicts.js');

const js = (code) => `ffi.javascript("""${code} """)`;
const faults = (source) => diagnostics(source).map(({ code, line, column }) => [code, line, column]);

describe('ffi.javascript', () => {
  test('takes any argument after a sign, in a sparse array and inside a function', () => {
    assert.deepEqual(
      run(`
        (a Int).negated = ${js('-k$a')}.as(Int)
        (a Int).sparse = ${js('[k$a, , k$a,,].join()')}.as(String)
        (a String).kind = ${js('typeof k$a + (() => k$a)()')}.as(String)
        (n Int).twice = n.negated.negated
        = 2.twice
        = -3.negated
        = 2.twice.sparse
        = "plain".kind
        = "é".kind`),
      ['2', '3', '"2,,2,"', '"stringplain"', '"stringé"'],
    );
  });

  test('acts as if in parentheses, whatever it is put into', () => {
    assert.deepEqual(
      run(`
        (a Int).minus(b Int) = ${js('k$a - k$b')}.as(Int)
        (a Int).squared = ${js('k$a ** 2')}.as(Int)
        (a Int).fixed = ${js('k$a.toFixed(1)')}.as(String)
        (a Foreign).made = ${js('new k$a().length')}.as(Int)
        (a Boolean).orNull(b Boolean) = ${js('k$a ?? k$b')}.as(Boolean)
        = 10.minus(5.minus(2))
        = -3.squared
        = 1.-(4).squared
        = 7.fixed
        = ${js('1, 2')}.as(Int).*(3)
        = ${js('(() => Array)()')}.made
        = false.or(true).orNull(false)
        = [1].select(n | ${js('{ n: k$n }')}.as($.n(Int)))
        = ${js('1 // a comment')}.as(Int)`),
      ['7', '9', '9', '"7.0"', '6', '0', 'Boolean.True', '[$.n(1)]', '1'],
    );
  });

  test('takes the type that its context asks for, or else Foreign', () => {
    assert.deepEqual(run(`(n Int).half | Float = ${js('k$n / 2')} = 4.half = 1.0.+(${js('1')})`), ['2.0', '2.0']);
    const [mismatch] = diagnostics(`raw = ${js('1')} = 1.+(raw)`);
    assert.match(mismatch.message, /`Foreign`/);
    assert.deepEqual(run(`raw = ${js('1')} = 1.+(raw.as(Int))`), ['2']);
  });

  test('reports a fault at its place inside the string, after escapes too', () => {
    assert.deepEqual(faults('a = ffi.javascript("\\u0031\\t+ k$nope")'), [['unknown-foreign-name', 1, 31]]);
    assert.deepEqual(faults('a = ffi.javascript("""1 +\n  * 2""")'), [['foreign-syntax', 2, 3]]);
  });

  test('is exactly one expression of strict code', () => {
    const notOne = ['', '1; 2', '1) + (2', '1); (2', 'return 1', '/* open'];
    const notStrict = ['010', '() => { with (a) {} }', '(a, a) => 1', '(a) => { let a; }', '({ a = 1 })'];
    const misplaced = ['await 1', '() => await 1', 'new.target', 'a.#b', 'super.a', '/(/', '/a/gg'];
    for (const code of [...notOne, ...notStrict, ...misplaced]) {
      assert.deepEqual(faults(`a = ${js(code)}`).map(([found]) => found), ['foreign-syntax'], code);
    }
  });

  test('sees Keli names under k$, with other characters as underscores', () => {
    assert.deepEqual(
      run(`
        max-size = 3
        (ok? Boolean).pick(class Int) = ${js('k$ok_ ? k$class + k$max_size : 0')}.as(Int)
        = true.pick(4)
        = 5.let(n | ${js('JSON.stringify({ k$n })')}.as(String))
        = ${js('((k$own) => k$own + 1)(1)')}.as(Int)`),
      ['7', '"{"k$n":5}"', '2'],
    );
  });

  test('neither captures Keli names nor is captured by them', () => {
    assert.deepEqual(
      run(`
        item = 10
        JSON = 1
        (x Int).shift(Math Int) = ${js('[1, 2].map((x) => Math.max(x, 0) + k$x + k$Math)')}.as(Array.of(Int))
        (n Float).floored = ${js('Math.floor(k$n)')}.as(Int)
        (Math Float).inlined = Math.floored
        = 100.shift(1000)
        = ${js('[1].map((item) => item + k$item)')}.as(Array.of(Int))
        = ${js('JSON.stringify(k$JSON)')}.as(String)
        = 2.5.inlined
        = ${js('typeof item')}.as(String)`),
      ['[1101,1102]', '[11]', '"1"', '2', '"undefined"'],
    );
  });

  test('cannot change a Keli value by assigning its name', () => {
    const source = `(n Int).bump = [${js('++k$n')}.as(Int), ${js('(() => { k$n += 5; return k$n })()')}.as(Int), n] = 1.bump`;
    assert.deepEqual(run(source), ['[2,6,1]']);
  });

  test('understands the idioms of the original compiler', () => {
    assert.deepEqual(
      run(`
        Line = choice.End.More($.value(Int) next(Line)).Mark(Int)
        = ${js('[k$Line.End.__tag, k$true.__tag, k$Line.k$Mark(1)["__tag"]]')}.as(Array.of(String))
        = ${js('[k$Boolean.k$true, k$Boolean.k$Boolean.False, k$Boolean.True]')}.as(Array.of(Boolean))
        = ${js('k$Line.Mark(4).__carry')}.as(Int)
        = ${js(`(() => {
          const first = k$Line.More({ value: 1, next: k$Line.End });
          first.__carry.next = k$Line.Mark(2);
          return first;
        })()`)}.as(Line)
        = ${js('KELI$show([k$Line.End]) + KELI$equal({ a: 1 }, { a: 2 })')}.as(String)`),
      [
        '["End","True","Mark"]',
        '[Boolean.True,Boolean.False,Boolean.True]',
        '4',
        'Line.More($.value(1) next(Line.Mark(2)))',
        '"[Line.End]false"',
      ],
    );
  });

  test('reaches an imported name through its module, where a tag of the same name wins', (t) => {
    const folder = project(t, {
      'Color.keli': 'Color = choice.Red.Dark\nDark = 1\nlevel = 2',
      'Main.keli': `= module.import("Color")
        = ${js('[k$Color.k$Dark, k$Color.k$Color.Red]')}.as(Array.of(Color))
        = ${js('k$Color.k$level')}.as(Int)`,
    });
    assert.deepEqual(folder.run('Main.keli'), ['[Color.Dark,Color.Red]', '2']);
  });

  test('has import.meta under the loader too', (t) => {
    const folder = project(t, { 'Main.keli': `= ${js('import.meta.url.split("/").at(-1)')}.as(String)` });
    assert.deepEqual(folder.run('Main.keli'), ['"Main.keli"']);
  });

  test('that depends on its own module is not inlined into another', (t) => {
    const folder = project(t, {
      'lib/data.json': '7',
      'lib/Lib.keli': `(n Int).plusData = ${js('k$n + require("./data.json")')}.as(Int)`,
      'Main.keli': '= module.import("lib/Lib") = 1.plusData',
    });
    assert.deepEqual(folder.run('Main.keli'), ['8']);
  });
});

describe('ffi.import', () => {
  const files = {
    'common.cjs': 'module.exports = Object.assign((n) => n + 1, { "odd-name": 2 });',
    'Main.keli': `
      next = ffi.import("default") from("./common.cjs").as(Function.in(Int) out(Int))
      (sep String).isSeparator = sep.==(ffi.import("sep") from("node:path"))
      = next.apply(1)
      = "/".isSeparator.or("\\\\".isSeparator)`,
  };

  for (const [format, name] of [['esm', 'main.mjs'], ['cjs', 'main.cjs']]) {
    test(`gives named and default exports in ${format}`, (t) => {
      const folder = project(t, { ...files, [name]: compile(files['Main.keli'], { format }).code });
      assert.deepEqual(folder.node([name]).lines, ['2', 'Boolean.True']);
    });
  }

  test('keeps quotes in a name or specifier as text', (t) => {
    const folder = project(t, {
      'it\'s.cjs': 'exports[\'a"b\'] = 3;',
      'Main.keli': '= ffi.import("a\\"b") from("./it\'s.cjs").as(Int)',
    });
    assert.deepEqual(folder.run('Main.keli'), ['3']);
  });
});

reports(
  'a spelling that two names share gets a warning',
  'ready? = 1 (ready# Int).f = ffi.javascript("k$ready_").as(Int)',
  'ambiguous-foreign-name',
  '`ready#`',
  '`ready?`',
);
prints('a name that is spelled just so needs none', 'a? = 1 a_ = 2 = ffi.javascript("k$a_").as(Int)', '2');
