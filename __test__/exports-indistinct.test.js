// The warning about overloads that look alike at run time, held against what the export really picks.
'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { diagnostics, load } = require('./helpers/index.js');

const TYPES = `
  Id.of(A Type) = choice.Id(Int)
  Unit.of(A Type) = choice.One
  Lazy.of(A Type) = choice.Later(Function.in(Int) out(A)).Soon(Promise.of(A)).Again(Lazy.of(A))
  Keyed.key(K Type) value(V Type) = choice.Entry($.key(Id.of(K)) value(V))
  Even.of(A Type) = choice.Even(Odd.of(A))
  Odd.of(A Type) = choice.Odd(Even.of(A)).Last(A)
  Same.of(A Type) = A
  Red = interface  Blue = interface`;

/** Two overloads, each given as a type and a value of it. Returns the warnings and what each value picks. */
function dispatch([firstType, firstValue], [secondType, secondValue]) {
  const declare = (type, result) => `${/\bA\b/.test(type) ? '{A Type}' : ''} (x ${type}).pick = ${result}`;
  const source = `${TYPES} ${declare(firstType, 1)} ${declare(secondType, 2)} first = ${firstValue} second = ${secondValue}`;
  const { pick, first, second } = load(source);
  return { codes: codesOf(source), picked: [pick(first), pick(second)] };
}

const codesOf = (source) => diagnostics(source).map(({ code }) => code);

const INT_PROMISE = ['Promise.of(Int)', '1.toPromise'];
const STRING_PROMISE = ['Promise.of(String)', '"a".toPromise'];

const ALIKE = {
  promises: [INT_PROMISE, STRING_PROMISE],
  'a specific promise and a generic one': [INT_PROMISE, ['Promise.of(A)', '"a".toPromise']],
  functions: [['Function.in(Int) out(Int)', 'n Int | n'], ['Function.in(String) out(Int)', 's String | 1']],
  'Foreign and a type variable': [['Foreign', 'ffi.javascript("1")'], ['A', '"a"']],
  'phantom arguments': [['Id.of(Int)', 'Id.Id(1)'], ['Id.of(String)', 'Id.Id(1)']],
  'arguments of a union that carries nothing': [['Unit.of(Int)', 'Unit.One'], ['Unit.of(A)', 'Unit.One']],
  'arguments that only functions and promises hold': [['Lazy.of(Int)', 'Lazy.Soon(1.toPromise)'], ['Lazy.of(String)', 'Lazy.Later(n Int | "")']],
  'a phantom argument beside one that shows': [
    ['Keyed.key(Int) value(Int)', 'Keyed.Entry($.key(Id.Id(1)) value(1))'],
    ['Keyed.key(String) value(Int)', 'Keyed.Entry($.key(Id.Id(1)) value(1))'],
  ],
};

const DISTINCT = {
  'Int and Float': [['Int', '1'], ['Float', '1.5']],
  'a type and a type variable': [['String', '"a"'], ['A', '1']],
  'a type and Foreign': [['String', '"a"'], ['Foreign', 'ffi.javascript("null")']],
  'a promise and a function': [INT_PROMISE, ['Function.in(Int) out(Int)', 'n Int | n']],
  'two unions': [['Id.of(Int)', 'Id.Id(1)'], ['Unit.of(Int)', 'Unit.One']],
  'a specific list and a generic one': [['List.of(Int)', '[1].toList'], ['List.of(A)', '["a"].toList']],
  sets: [['Set.of(Int)', '[1].toSet'], ['Set.of(String)', '["a"].toSet']],
  maps: [['Map.key(Int) value(Int)', '[$.key(1) value(1)].toMap'], ['Map.key(Int) value(String)', '[$.key(1) value("a")].toMap']],
  'arguments that show through another union': [['Even.of(Int)', 'Even.Even(Odd.Last(1))'], ['Even.of(String)', 'Even.Even(Odd.Last("a"))']],
};

const PLACES = {
  alone: (pair) => pair,
  'behind an alias': ([type, value]) => [`Same.of(${type})`, value],
  'in an array': ([type, value]) => [`Array.of(${type})`, `[${value}]`],
  'in an object': ([type, value]) => [`$.it(${type}) n(Int)`, `$.it(${value}) n(1)`],
  'in a tag': ([type, value]) => [`Box.of(${type})`, `Box.With(${value})`],
  'in a map': ([type, value]) => [`Map.key(Int) value(${type})`, `[$.key(1) value(${value})].toMap`],
};

describe('overloads get a warning where the export picks wrongly', () => {
  for (const [name, overloads] of Object.entries(ALIKE)) {
    test(name, () => {
      for (const [place, put] of Object.entries(PLACES)) {
        const { codes, picked } = dispatch(...overloads.map(put));
        assert.deepEqual(codes, ['indistinct-overloads'], place);
        assert.equal(picked[0], picked[1], place);
      }
    });
  }
});

describe('overloads get no warning where the export picks rightly', () => {
  for (const [name, overloads] of Object.entries(DISTINCT)) {
    test(name, () => {
      for (const [place, put] of Object.entries(PLACES)) {
        assert.deepEqual(dispatch(...overloads.map(put)), { codes: [], picked: [1, 2] }, place);
      }
    });
  }
});

test('type variables look alike however they repeat, and whichever interfaces they meet', () => {
  for (const overloads of [
    '{A Type} (a A).f(b A) = 1  {A Type} {B Type} (a A).f(b B) = 2',
    '{A Red} (a A).f = 1  {A Blue} (a A).f = 2',
    '{A Type.extends($.id(Int))} (a Array.of(A)).f = 1  {A Type} (a Array.of(A)).f = 2',
    '{A Type.extends($.id(Id.of(Int)))} (a A).f = 1  {A Type.extends($.id(Id.of(String)))} (a A).f = 2',
    '(a $.n(Int) id(Id.of(Int))).f = 1  (a $.id(Id.of(String)) n(Int)).f = 2',
  ]) {
    assert.deepEqual(codesOf(`${TYPES} ${overloads}`), ['indistinct-overloads'], overloads);
  }
});

test('a dictionary, a required property or a later argument tells overloads apart', () => {
  for (const overloads of [
    '{A Red} (a A).f = 1  {A Type} (a A).f = 2',
    '{A Type.extends($.id(Int))} (a A).f = 1  {A Type} (a A).f = 2  (a $.id(Int)).f = 3',
    '(a Id.of(Int)).f(b Int) = 1  (a Id.of(String)).f(b String) = 2',
  ]) {
    assert.deepEqual(codesOf(`${TYPES} ${overloads}`), [], overloads);
  }
});

test('private names, reported mistakes and clashing names get no such warning', () => {
  const overloads = (name) => `(p Promise.of(Int)).${name} = 1  (p Promise.of(String)).${name} = 2`;
  assert.deepEqual(codesOf(overloads('_f')), []);
  assert.deepEqual(codesOf(`f = 0  ${overloads('f')}`), ['export-clash']);
  assert.deepEqual(codesOf('(p Promise.of(Int)).f = 1  (p Promise.of(Nope)).f = 2'), ['unknown-type']);
});

test('each set that looks alike gets one warning, with exact names that work', () => {
  const source = `${TYPES}
    (x Id.of(Int)).f = 1  (x Unit.of(Int)).f = 2  (x Int).f = 3
    (x Id.of(String)).f = 4  (x Id.of(Float)).f = 5  (x Unit.of(Float)).f = 6`;
  const module = load(source);
  const reached = diagnostics(source).map(({ help }) => help.match(/f\$\w+/g).map((name) => module[name]()));
  assert.deepEqual(reached, [[1, 4, 5], [2, 6]]);
});

test('thousands of overloads, over a long chain of unions, are sorted out', () => {
  const lines = (line) => Array.from({ length: 5000 }, (_, n) => line(n)).join('\n');
  const source = (end) => `U0.of(A Type) = choice.End(${end})
    ${lines((n) => `U${n + 1}.of(A Type) = choice.Next(U${n}.of(A))  T${n} = choice.T  (x U5000.of(T${n})).f = ${n}`)}`;
  assert.deepEqual(codesOf(source('A')), []);
  assert.deepEqual(codesOf(source('Int')), ['indistinct-overloads']);
});
