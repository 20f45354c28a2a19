'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { compile } = require('keli');
const { diagnostics, load, project, run } = require('./helpers/index.js');

const importCode = (source) => import(`data:text/javascript,${encodeURIComponent(compile(source).code)}`);

describe('export names', () => {
  const SOURCE = `
    Content-Type = 1  default = 2  __proto__ = 3  Alias = $.a(Int)  Light = choice.On
    (n Int).ready? = n  (n Int).then = n  (n Int).class = n
    (s String).replace(a String) with(b String) = [s, a, b]
    (m Int).add(k Int)->(v Int) = m  (a Int).+(b String) = b`;
  const NAMES = ['+', 'Content-Type', 'Light', '__proto__', 'add ->', 'class', 'default', 'ready?', 'replaceWith', 'then$'];

  test('are the same in both formats', async () => {
    for (const module of [load(SOURCE), await importCode(SOURCE)]) {
      assert.deepEqual(Object.keys(module).sort(), NAMES);
      assert.deepEqual([module.default, module.__proto__, module['+'](1, 'b'), [...module.replaceWith('s', 'a', 'b')]], [2, 3, 'b', ['s', 'a', 'b']]);
    }
  });

  test('of overloads do not depend on their order', () => {
    const overloads = ['(n Int).f = 1', '(n Int).f(x Float) = 2', '{A Type} (all Array.of(A)).f = 3', '(p $.b(Int) a(Int)).f = 4'];
    const [forward, backward] = [overloads, overloads.toReversed()].map((lines) => load(lines.join('\n')));
    const names = ['f$Int', 'f$Int$Float', 'f$Array_A', 'f$Object_a_Int_b_Int'];
    for (const module of [forward, backward]) assert.deepEqual(names.map((name) => module[name]()), [1, 2, 3, 4]);
  });

  test('that clash get a warning with the exact names, and nothing is lost', () => {
    const source = 'area = 1  (n Int).area = 2  (n Int).aB(x Int) = 3  (n Int).a(x Int) b(y Int) = 4  (n Int)._p = 1  _p = 2';
    const helps = diagnostics(source).map(({ code, help }) => `${code}: ${help.match(/`.*`/)}`);
    assert.deepEqual(helps, ['export-clash: `area$Int`', 'export-clash: `aB$Int$Int` and `aB$Int$Int$Int`']);
    const module = load(source);
    assert.deepEqual([module.area, module.area$Int(0), module.aB(0, 0), module.aB(0, 0, 0)], [1, 2, 3, 4]);
  });
});

describe('an overloaded export', () => {
  const { kind } = load(`
    Shape = choice.Circle($.radius(Float)).Empty
    Named = interface
    {A Named} (this A).label | String = required
    (x Float).kind = "float"  (x Int).kind = "int"  (x String).kind = "string"  (x Boolean).kind = "boolean"
    (x Shape).kind = "shape"  (x $.radius(Float)).kind = "radius"  (x $.radius(Float) depth(Int)).kind = "both"
    (x Array.of(Int)).kind = "ints"  {A Type} (x Array.of(A)).kind = "array"
    (x Box.of(Int)).kind = "boxed int"  (x Box.of(String)).kind = "boxed string"
    (x $.age(Int)).kind = "age"  {A Type.extends($.age(Int))} (x A).kind = "aged"
    (x Function.in(Int) out(Int)).kind = "function"
    {A Named} (x A).kind(prefix String) = prefix.++(x.label)`);

  test('picks by the count and shapes of its arguments', () => {
    const cases = [
      ['int', 1], ['float', 1.5], ['float', NaN], ['string', ''], ['boolean', false], ['function', Math.abs],
      ['shape', { _tag: 'Shape.Circle', radius: 1 }], ['radius', { radius: 1 }], ['both', { depth: 1, radius: 1 }],
      ['radius', { radius: 1, colour: 'red' }], ['age', { age: 1 }], ['aged', { age: 1, name: '' }],
      ['ints', [1, 2]], ['array', [1, 2.5]], ['boxed string', { _tag: 'Box.With', _value: '' }],
      ['boxed int', { _tag: 'Box.With', _value: 1 }], ['a 1', 1, 'a ', { label: String }],
    ];
    for (const [expected, ...values] of cases) assert.equal(kind(...values), expected);
  });

  test('throws a TypeError that lists the overloads if none fits', () => {
    for (const values of [[], [null], [1, 2], [{ _tag: 'Other.Tag' }], [{ _tag: 'Box.With', _value: true }]]) {
      assert.throws(() => kind(...values), { name: 'TypeError', message: /\(x Float\)\.kind.*/s });
    }
  });
});

describe('a constrained export', () => {
  const SOURCE = `
    Named = interface
    {A Named} (this A).label | String = required
    {A Named} (this A).toString = "a ".++(this.label)
    {A Named} {B Comparable} (this A).versus(b B) and(c B) = [this.toString, b.max(c).toString]`;

  test('takes the functions for each variable last, with defaults optional', () => {
    const { versusAnd } = load(SOURCE);
    const order = { '==': (a, b) => a === b, '>': (a, b) => a > b };
    assert.deepEqual([...versusAnd(1, 2, 3, { label: String }, order)], ['a 1', '3']);
    assert.deepEqual([...versusAnd(1, 2, 3, { label: String, toString: () => 'own' }, { ...order, max: () => 0 })], ['own', '0']);
  });

  test('is met in Keli by a property of the required name', () => {
    assert.deepEqual(run(`${SOURCE} = $.label("cat").versus(1) and(2)`), ['["a cat","2"]']);
    assert.match(diagnostics(`${SOURCE} = $.label(1).versus(1) and(2)`)[0].message, /returns `Int`, not `String`/);
  });
});

test("an own union named Promise is told from the library's", (t) => {
  const folder = project(t, {
    'Later.keli': 'soon = 1.toPromise',
    'Vow.keli': `Promise = choice.Kept.Broken(Int)
      (p Promise).kind = "own"
      (f Foreign).kind = "other"`,
    'main.cjs': `const { kind, Promise: Own } = require('./Vow.keli');
      console.log(kind(Own.Kept), kind(require('./Later.keli').soon));`,
  });
  assert.deepEqual(folder.run('main.cjs'), ['own other']);
});
