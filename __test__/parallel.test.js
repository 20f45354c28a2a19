// A large module is parsed, checked and printed in chunks. None of the cuts may show.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { compile, compileAsync } = require('keli');
const { diagnostics, run } = require('./helpers/index.js');
const { times } = require('./helpers/large-programs.js');

const DECLARATIONS = [
  'Sized = interface',
  '{A Sized} (a A).size | Int = required',
  '{A Sized} (all Array.of(A)).size | Int = all.select(.size).sum',
  '(text String).size = text.length',
  '{A Sized} (a A).doubled | Int = [a, a].size.+(offset)',
  'offset = none.length.+(100)',
  'none = []',
  '{A Type.extends($.age(Int))} (a A).older | A = a.age(.+(1))',
  '(n Int).foreign | Float = ffi.javascript("k$n + k$offset")',
  'Light = choice.On($.level(Float)).Off',
  '(light Light).toString | String = light.if(.On(on)): (on.level.toString) else ("off")',
  '= ["ab", "c"].doubled',
  '= $.name("Ada") age(36).older',
  '= [1.foreign]',
  '= Light.On($.level(2.0))',
  '= Light.Off.print.let(light | none.append(light).length)',
];

/** Each declaration comes after enough filler to be in a chunk of its own, on the same line. */
function spread(declarations, items) {
  const filler = (index) => `(n Int).filler${index} | Int = [${times(items, () => '1000000', ',')}].length`;
  return declarations.map((declaration, index) => `${filler(index)}\n\n${declaration}\n\n`).join('');
}

test('a program means the same when its declarations are far apart', () => {
  const expected = run(spread(DECLARATIONS, 1));
  assert.deepEqual(expected, ['106', '$.name("Ada") age(37)', '[101.0]', '"2.0"', 'off', '1']);
  assert.deepEqual(run(spread(DECLARATIONS, 3500)), expected);
});

test('and has the same mistakes', () => {
  const faulty = [...DECLARATIONS, '= 1.5.doubled', '(n Int).f | Int = offset.trim', 'loop = 1.g', '(n Int).g | Int = loop'];
  for (const declarations of [faulty, [...faulty, '= (']]) {
    const [near, far] = [1, 3500].map((items) =>
      diagnostics(spread(declarations, items)).map(({ line, message }) => `${line}: ${message}`),
    );
    assert.ok(near.length >= 3, near.join('\n'));
    assert.deepEqual(far, near);
  }
});

test('a setter waits for its argument however many calls wait in between', () => {
  for (const calls of [1, 500]) {
    const source = `
      (n Int).adder = x Int | x.+(n)
      (n Int).same | Int = n
      = (n | $.total(1).total($.change(n.adder) others([${times(calls, () => 'n.same', ',')}]).change)).apply(2)`;
    assert.deepEqual(run(source), ['$.total(3)']);
  }
});

test('concurrent compiles of a large module give the same bytes', async () => {
  const source = spread(DECLARATIONS, 3500);
  const expected = compile(source, { sourceMap: true });
  const outputs = await Promise.all(Array.from({ length: 8 }, () => compileAsync(source, { sourceMap: true })));
  for (const output of outputs) assert.deepEqual(output, expected);
});

test('ten thousand compiles, half of them concurrent, give the same output', async () => {
  const sources = ['Box2 = choice.A(Int) x = Box2.A(1)', '(n Int).f = n.+(1)'];
  const expected = sources.map((source) => compile(source).code);
  for (let round = 0; round < 500; round++) {
    const pending = Array.from({ length: 10 }, (_, turn) => compileAsync(sources[turn % 2]));
    const outputs = [...Array.from({ length: 10 }, (_, turn) => compile(sources[turn % 2])), ...(await Promise.all(pending))];
    outputs.forEach(({ code }, turn) => assert.equal(code, expected[turn % 2]));
  }
});

test('a module that is full of errors gives the same diagnostics every time', () => {
  const source = times(4000, (n) => `(a Int).f${n} | Int = true.if(.True): (a.g${n}) if(.False): (1) else (2)\n\n`);
  const expected = diagnostics(source);
  assert.deepEqual([expected[0].line, expected.length], [1, 202]);
  for (let round = 0; round < 3; round++) assert.deepEqual(diagnostics(source), expected);
});

test('the shape of a union is written once, however many chunks print it', () => {
  const source = spread(['Light = choice.On(Float).Off', '= Light.On(1.0)', '= [Light.On(2.0)]', '= Light.Off'], 3500);
  assert.deepEqual(run(source), ['Light.On(1.0)', '[Light.On(2.0)]', 'Light.Off']);
  assert.equal(compile(source).code.match(/^function Light\$shape/gm).length, 1);
});
