// The Khepri language: what programs do, and which are refused.
'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const vm = require('node:vm');
const { check, compile } = require('keli');

const KHEPRI = { language: 'khepri' };

/** The value of the last statement, as JSON. */
const valueOf = (source) => JSON.stringify(vm.runInNewContext(compile(source, KHEPRI).code));
const codesOf = (source) => check(source, KHEPRI).map(({ code }) => code);

function values(title, cases) {
  describe(title, () => {
    for (const [source, expected] of cases) {
      test(source.slice(0, 80), () => assert.equal(valueOf(source), JSON.stringify(expected)));
    }
  });
}

values('lambdas', [
  ['(n -> n + 3)(1);', 4],
  ['((m n) -> m + n)(1, 2) + ((m, n o) -> m * n * o)(2, 3, 4);', 27],
  ['((m n) -> { ++m; --n; return m + n; })(1, 2);', 3],
  ['(() -> 3)();', 3],
  ['[(() -> ({}))(), typeof (() -> {})()];', [{}, 'undefined']],
  ['(m -> n -> m - n)(5)(2);', 3],
  ['((m, n) -> { return\n\n m + n; })(1, 2);', 3],
  ["({'v': 1, 'f': () -> this.v + arguments[0]}).f(2);", 3],
  ['n -> n; function() {}; () -> { return 5; }();', 5],
  ['function(n) { return n; }(6);', 6],
  ['var t; (0 || n -> t = n + 1)(1); t;', 2],
  ['(0 ? n -> 1 : n -> 2)();', 2],
  ['[typeof n -> n, (new (() -> { this.v = 1; })).v];', ['function', 1]],
]);

values('accessors', [
  ['var t = [[1, [2, 3]]]; [t[0], t[0, 1], t[0, 1, 1]];', [[1, [2, 3]], [2, 3], 3]],
  ["var t = {'15': {'7': 'found'}}; t[5 + 10, (o -> o.y)({'y': 7})];", 'found'],
  ["var t = [{'v': 4, 'f': () -> this.v}]; t[0, 'v'] *= 2; t[0, 'f']();", 8],
]);

values('let', [
  ['let m = 3 in m;', 3],
  ['let m = 3 in let n = 4 in m + n;', 7],
  ['[let m = 3, n = 5 in m + n, let m = 3, n = m + 10 in m + n];', [8, 16]],
  ['[4 * let m = 2 in m + 3, 4 * (let m = 2 in m + 3), 4 * (let m = 2 in m) + 3];', [20, 20, 11]],
  ['let m = 3 in (m = 10);', 10],
  ['var n; let m = (n = 10) in m + n;', 20],
  ['var t = [1, 2]; [let m = t in (m[0] = 10), t];', [10, [10, 2]]],
  ['let m = 3 in let m = m in m * m;', 9],
  ['var log = []; let m = log.push(1), n = log.push(2) in m + m + n; log;', [1, 2]],
  ['let m = 1 in m; typeof m;', 'undefined'],
  ['var n = 1; let m = 0, n = n + 1 in n;', 2],
  ['var n = 1; let m = 0, f = () -> n, n = 2 in [f(), n];', [1, 2]],
  ["var n = 1; let m = 0, f = () -> eval('n'), n = 2 in [f(), n];", [1, 2]],
  ['let m = 1, f = () -> m, m = 2 in [f(), m];', [1, 2]],
  ['let m = 1, f = () -> typeof f in f();', 'undefined'],
  ['let m = let n = 1 in n + 1, o = 0 ? 1 : 2 in m ? o : 0;', 2],
  ['let f = n -> n + 1 in f(1);', 2],
  ["let m = 1 in {'m': m}.m;", 1],
  ['(function() { return let m = 1, n = this.v in [n, arguments[m]]; }).call({"v": 7}, 8, 9);', [7, 9]],
  ['var fs = []; for (var i = 0; i < 2; i += 1) fs.push(let m = 0, n = i in () -> n); fs.map(f -> f());', [0, 1]],
  ["var o = {'f': function() { 'use strict'; return typeof this; }}; (let m = o in m.f)();", 'undefined'],
  ['(new (let m = Array in m)(2)).length + (new let m = Array in m).length;', 2],
  ['for (var i = let m = 2 in m; i < 3; i += 1); i;', 3],
]);

values('JavaScript with changed spelling', [
  ['[true || false && false, (true || false) && false, 1 - (2 - 3), 8 / 2 / 2];', [true, false, 2, 2]],
  ['var n = 2; [++n, --n, n++ + 1, 5--n, n];', [2, 2, 3, 7, 2]],
  ["var o = {get 'v'() { return this.w; }, set 'v'(n) { this.w = n * 2; }}; o.v = 2; o.v;", 4],
  ["var m = new Map(); m.set('k', {'in': 1}); m.get('k').in;", 1],
  ['[`a/b`.test("a/b"), `\\``u.test("`"), `[`/]`.source, ``.test(""), `a`gi.flags];', [true, true, '[`/]', true, 'gi']],
  ['var r = []; switch (1) { case 1: r.push(1); default: r.push(2); } r;', [1, 2]],
  ["[(() -> { 'use strict'; return !this; })(), (() -> { ('use strict'); return !this; })()];", [true, false]],
  ['#!/usr/bin/env node\nvar \\u0061é = 1 .toFixed(1); aé;', '1.0'],
]);

const LONG = 20_000;
values('long chains', [
  [`var n = 1; 0${' + n - n + 1'.repeat(LONG)};`, LONG],
  [`var chain = 2; 0${' || 0'.repeat(LONG)} || chain || missing;`, 2],
  [`var o = {'n': 0, 'f': () -> { this.n += 1; return this; }}; o${'.f()'.repeat(LONG)}.n += 1; o.n;`, LONG + 1],
  [`(function() { this.o = this; return this${".o['o', 'o']".repeat(LONG)} === arguments[0]; })(this);`, true],
  [`let n0 = 0${Array.from({ length: LONG }, (_, i) => `, n${i + 1} = n${i} + 1`).join('')} in n${LONG};`, LONG],
  [`${'1 + ('.repeat(1000)}1${')'.repeat(1000)};`, 1001],
  [`[${'1, '.repeat(200_000)}1].length;`, 200_001],
]);

describe('each mistake gets one diagnostic', () => {
  const mistakes = {
    'function-declaration': ['function f() {}', 'if (a) function f() {}', 'function f() {}();'],
    'comma-expression': ['(1, 2, 3);', 'for (;; a += 1, b += 1);', '(a, b);'],
    'with-statement': ['with (a) { b; }'],
    label: ['a: for (;;) { continue a; }', 'for (;;) break a;'],
    'missing-semicolon': ['a', 'a\nb;', 'a = 1 b = 2;', 'do {} while (a)\nb;', 'if (a) b else c;', 'x -> { return };'],
    'array-hole': ['[, 1];', '[1, , , 2];', '[,];'],
    'trailing-comma': ['[1,];', "a = {'b': 1,};", 'f(1,);', '(a,) -> 1;', 'var a,;'],
    'unquoted-key': ['a = {1: 2};', 'a = {get: 1};', 'a = {get b() {}};', 'a = {b};', 'a = {b() { c; }};'],
    'in-operator': ["'a' in b;", "let c = ('a' in b) in c;", "let c = 1 in 'a' in c;"],
    'for-in': ['for (a in b) {}', 'for (var a in b) c;', 'for (let a in b) c;'],
    increment: ['a--;', 'f(a[i++]);', 'for (;; i++) {}', 'while (n-->0) {}', 'a = b * c++ / 2;'],
    'double-sign': ['--a;', 'a+++b;', 'a++\nb;'],
    'early-default': ['switch (a) { default: case 1: case 2: }', 'switch (a) { default: default: }'],
    'slash-regex': ["a.replace(/['(/]/g, '');", 'a = /=/;'],
    'invalid-regex': ['a = `b;', 'a = `b`gg;', 'a = `*`;'],
    'arrow-lambda': ['a => 1;', 'f((a, b) => { return a; });'],
    'const-declaration': ['for (const a = 1;;) {}'],
    'let-statement': ['let a;', 'let a = 1\nb(a);', 'let a = 1, b = 2;', 'for (let i = 0; i < 1; i += 1) { f(); }'],
    'class-declaration': ['class A extends B { c() { return 1; } }', 'var A = class {};'],
    'newer-syntax': ["import a from 'a';", 'f(...a);', 'a ?? b;', 'a?.b;', 'f = async x -> x;', 'for (var a of b) {}'],
    'reserved-name': ['var set;', 'get -> 1;', 'f(get);', 'var \\u0069f;', 'a = function(in) {};'],
    'invalid-assignment': [
      'let a = 3 in a = 10;', '(let a = 3 in a) = 10;', 'let a = [1] in a[0] = 10;',
      'let a = b = 1 in a;', '3 = 10;', 'f() += 1;', 'a + b = 1;', 'this = 1;',
    ],
    'misplaced-jump': ['break;', 'switch (a) { case 1: continue; }', 'for (;;) x -> { break; };', 'return;'],
    'invalid-accessor': ["a = {get 'b'(c) {}};"],
    'duplicate-property': [`a = {'__proto__': b, "__prot\\x6f__": c};`],
    'strict-mode': [
      "'use strict'; delete (a);", "(a a) -> { 'use strict'; };", "'a'; 'use strict'; eval = 1;",
      "'use strict'; let arguments = 1 in 2;", "a = function static() { 'use strict'; };",
    ],
    'invalid-number': ['017;', '09.5;', '1_000;', '1.toFixed();', '0x;'],
    'invalid-escape': ["'\\1';", "'\\08';", "'\\8';", "'\\xg1';", "'\\u{41}';", 'a\\u0020b;', '\\x -> 1;'],
    'unclosed-string': ["f('a);\ng();", "'a\\"],
    'unclosed-comment': ['a; /* b'],
    'unclosed-bracket': ['f(x -> {\n  g();\n', '[1, 2'],
    'unexpected-character': ['a = #b;', 'a = “b”;'],
    'unexpected-token': ["x -> {'a': 1};", 'x -> {a: x};', 'f = a b -> a;', '(1) -> 2;', '}', 'a[];', 'try {} a;', 'else b;', 'a = ;'],
    'nesting-limit': ['('.repeat(100_000), 'x -> '.repeat(100_000), `${'if (a) b; else '.repeat(5000)};`],
  };
  for (const [code, sources] of Object.entries(mistakes)) {
    test(code, () => {
      for (const source of sources) assert.deepEqual(codesOf(source), [code], source.slice(0, 80));
    });
  }
});

test('one run reports every independent mistake, also inside a faulty statement', () => {
  const source = `define(['a' 'b'], function(a, b) {
    var c = {d: 1}
    if (c +) { c++; }
    return /e/;
  });
  const f = 1;`;
  assert.deepEqual(
    check(source, KHEPRI).map(({ line, code }) => `${line} ${code}`),
    ['1 unexpected-token', '2 unquoted-key', '2 missing-semicolon', '3 unexpected-token', '3 increment', '4 slash-regex', '6 const-declaration'],
  );
});

test('the language is chosen by the option, then by the name, and the format changes nothing', () => {
  const { code } = compile('exports.f = n -> n;', { filename: 'a.KEP' });
  assert.equal(compile('exports.f = n -> n;', { ...KHEPRI, filename: 'a.keli', format: 'cjs' }).code, code);
  assert.deepEqual(check('= 1', { filename: 'a.kep', language: 'keli' }), []);
});
