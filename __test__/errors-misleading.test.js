// Mistakes whose plainest explanation would send the reader the wrong way.
'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { diagnostics, load } = require('./helpers/index.js');
const { reports } = require('./helpers/reports.js');

describe('calls of the library', () => {
  test('a wrong argument is named, and the function is not denied', () => {
    reports('= "a1".matches("[0-9]")', 'unknown-function@1', 'Expected `Regex`', '`.toRegex`', '(this String).matches(regex Regex)');
    reports('= "a".findAll("a")', 'unknown-function@1', 'Expected `Regex`', '`.toRegex`');
    reports('= "a".find("a")', 'no-matching-function@1', 'Expected `Regex`', '`.toRegex`');
    reports('= "a".ignoringCase', 'unknown-function@1', 'takes `Regex`', '`.toRegex`');
    reports('= 1.bitAnd(1.0)', 'unknown-function@1', 'Expected `Int`', 'found `Float`');
    reports('= 5.toBigInt.+(1)', 'type-mismatch@1', 'Use `.toBigInt`');
    reports('= [$.a(1)].sortDescending', 'unknown-function@1', 'A constraint is not met', 'Comparable');
    reports('= $.sing(1).sign', 'unknown-property@1', 'has no property');
  });

  test('`decode` says how to get at a Json', () => {
    reports('= "{}".parseJson.decode($.a(Int))', 'unknown-function@1', 'takes `Json`', '`.then(.decode(…))`');
    reports('= "{}".decode($.a(Int))', 'unknown-function@1', '`.parseJson.then(.decode(…))`');
  });

  test('a dot before a further keyword is to be dropped', () => {
    const sources = [
      ['= [1].sortBy(x | x).thenBy(x | x)', 'unknown-function@1'],
      ['(p String).b | String = ffi.function("basename").from("node:path")', 'invalid-binding@1'],
      ['b = ffi.import("basename").from("node:path")', 'invalid-foreign@1'],
    ];
    for (const [source, expected] of sources) reports(source, expected, 'drop the dot');
  });

  test('an object as the key of `sortBy` leads to `thenBy`', () => {
    reports('= [1].sortBy(n | $.a(n) b(n))', 'constraint-not-met@1', '`.sortBy(.a) thenBy(.b)`');
  });

  test('the operators for bits lead to their functions', () => {
    for (const [operator, name] of [['&', 'bitAnd'], ['<<', 'shiftLeft'], ['>>', 'shiftRight']]) {
      reports(`= 6.${operator}(3)`, 'unknown-function@1', `\`${name}\``);
      reports(`= 6 ${operator} 3`, 'infix-operator@1', `\`6.${name}(3)\``);
    }
    reports('= 6.>>>(3)', 'unknown-function@1', '`shiftRight`');
    reports('= 6.~', 'unknown-function@1', '`bitNot`');
    reports('= true.&(false)', 'unknown-function@1', '`and`');
    reports('= 6.|(3)', 'unexpected-token@1', '`a.bitOr(b)`');
    reports('= 6 | 3', 'unexpected-token@1', '`a.bitOr(b)`');
  });

  test('swapped parameters of `reduce` are one error', () => {
    const order = 'Did you mean `total | item | …`?';
    const swapped = (items, body, start) => `= ${items}.reduce(item | total | ${body}) startingWith(${start})`;
    reports(swapped('["a"]', 'total.+(item.length)', 0), 'no-matching-function@1', order, 'the item: `String`');
    reports(swapped('[1].toList', 'total.append(item)', '[]'), 'no-matching-function@1', order);
    reports(swapped('[$.n(1)]', 'total.+(item.n)', 0), 'unknown-function@1', order);
    reports(swapped('[1.5]', 'total.+(item.round)', 0), 'no-matching-function@1', order);
    reports(swapped('[1]', '[2].++(total)', '[0]'), 'type-mismatch@1', order);
    reports(`${swapped('[1]', 'total.append(item)', '[]')}\n= 1.length`, 'no-matching-function@1 no-matching-function@2');
    const [other] = diagnostics('= ["a"].reduce(total | item | total.+(item.nope)) startingWith(0)');
    assert.doesNotMatch(other.rendered, /so far/);
  });

  test('an own union with a standard name is told apart', () => {
    const own = 'List.of(A Type) = choice.Nil.One(A)\n= List.One(1).select(n | n)';
    reports(own, 'no-matching-function@2', 'another union named `List`', 'from the standard library and main.keli');
  });
});

describe('literals', () => {
  test('a pattern gets the advice for its own fault', () => {
    reports('= """a\\-b""".toRegex', 'invalid-regex@1', '`-` means itself here, so remove the backslash');
    reports('= """\\\\-\\q""".toRegex', 'invalid-regex@1', 'no such escape');
    reports('= "(?i)A".toRegex', 'invalid-regex@1', '.ignoringCase');
    reports('= "(".toRegex', 'invalid-regex@1', 'put a backslash before it');
  });

  test('a large number leads to `toBigInt`', () => {
    reports('= 9_007_199_254_740_993.toBigInt', 'invalid-number@1', '`"9007199254740993".toBigInt`');
    reports('= 0xFFFFFFFFFFFFFFFF', 'invalid-number@1', '`"…".toBigInt`');
    reports('= 123n.+(1)', 'invalid-number@1', '`123.toBigInt`', '`"…".toBigInt`');
    reports('= 9007199254740993n', 'invalid-number@1', '`"9007199254740993".toBigInt`');
  });
});

describe('declarations', () => {
  test('a computed constant that uses itself in a lambda is to become a function', () => {
    const steps = (name, use) => `${name} = (n Int | n.>(0).if(.True): (${use}.apply(n.-(1))) else (7)).let(f | f)`;
    reports(steps('down', 'down'), 'constant-cycle@1', 'even inside a lambda', 'Only a literal', '`(_ Unit).down | Type = …`');
    assert.equal(load(`${steps('(_ Unit).down | Function.in(Int) out(Int)', 'unit.down')}\nend = unit.down.apply(3)`).end, 7);
    reports('a = a.+(1)', 'constant-cycle@1', 'needs its own value');
  });

  test('a required function with its variable only in its result can never be met', () => {
    const zero = 'Zero = interface\n{A Zero} (_ Unit).zero | A = required\n{A Zero} (a A).reset | A = unit.zero\n';
    const advice = ['can never be met', 'Give it a parameter of type `A`'];
    reports(`${zero}= 1.reset`, 'constraint-not-met@4', ...advice);
    reports(`${zero}(_ Unit).zero | Int = 0\n= 1.reset\n= unit.zero.+(1)`, 'duplicate-function@4', ...advice);
  });

  test("a constant's type after a bar goes into `as`", () => {
    reports('limit | Int = 3\n= limit.+(1)', 'unexpected-token@1', '`limit = value.as(Int)`');
    reports('a = 1\nall | Array.of(Int) = []\n= all', 'unexpected-token@2', '`all = value.as(Array.of(Int))`');
  });

  test('two expressions in one body are joined by `let`', () => {
    const advice = '`first.let(_ | second)`';
    reports('(n Int).f = n.print n.+(1)', 'unexpected-token@1', advice);
    reports('(n Int).f = n.+(1) n.+(2)', 'unexpected-token@1', advice);
    reports('(n Int).f =\n  n.print\n  "a".print\n  n\n= 1.f', 'unexpected-token@3', advice);
    reports('= [1].select(n |\n  n.print\n  n.+(1))', 'unexpected-token@3', advice);
    reports('a = 1\na.print', 'unexpected-token@2', 'write `= value`');
  });
});

test('a Foreign is checked or converted, and not cast blindly', () => {
  const branches = (first, second) => `(b Boolean).f(x Foreign) = b.if(.True): (${first}) else (${second})`;
  reports(branches('"a"', 'x'), 'type-mismatch@1', '`.decode(String)` checks it', '`.as(String)` checks nothing', '`.toForeign`');
  reports(branches('x', '"a"'), 'type-mismatch@1', '`.toForeign`');
  reports('(n Int).f = n.as(Foreign)', 'type-mismatch@1', '`.toForeign`', 'converts nothing');
});

describe('a later dialect of Khepri', () => {
  const khepri = (source) => diagnostics(source, { filename: 'main.kep' });

  test('is named once, where it first shows', () => {
    const files = [
      ['/* A stream. */\npackage (first, rest) {\n  first = \\s -> s.first;\n  var a := 1;\n}', 'unexpected-token', 2, '`package`'],
      ["package (first)\nwith import 'nu' {foldl} in { }", 'missing-semicolon', 1, '`package`'],
      ['var a = 1;\nvar x := 2;\nvar y := 3;', 'unexpected-token', 2, '`:=`'],
      ['var f = \\x -> x;\nvar g = \\x y -> x |> y;', 'invalid-escape', 1, 'backslash'],
    ];
    for (const [source, code, line, syntax] of files) {
      const found = khepri(source);
      assert.deepEqual(found.map((it) => [it.code, it.line]), [[code, line]], source);
      assert.match(found[0].message, new RegExp(`${syntax} belongs to a later dialect`));
    }
  });

  test('is not blamed for other mistakes', () => {
    for (const source of ['var f = g(/\\d+/, x -> x);', 'package(a);\nif (a) { b = ; }', 'var \\u0061 = x -> ;', 'a = ":=" +;']) {
      const found = khepri(source);
      assert.ok(found.length > 0 && found.every(({ message }) => !message.includes('dialect')), source);
    }
  });
});
