// `toJson`, `toForeign` and `decode`, for random types and for hostile documents.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { diagnostics, load, project } = require('./helpers/index.js');
const { changed, randomTypes } = require('./helpers/json-types.js');
const { random } = require('./helpers/random.js');
const { compiled } = require('./helpers/typed-programs/execute.js');

const FIRST_SEED = Number(process.env.KELI_TEST_SEED ?? 1);
const PROGRAMS = Number(process.env.KELI_TEST_PROGRAMS ?? 24);
const MODES = [{}, { optimize: false }];
const DEPTH = 100_000;

/** `read` and `write` are single expressions, which the optimiser fuses. The others give the Json to the test. */
const conversions = (type, id = '') => `
(text String).read${id} = text.parseJson.if(.Ok(json)): (json.decode(${type})) if(.Fail(message)): (message.throw)
(value ${type}).write${id} = value.toJson.stringify
(json Json).fromJson${id} = json.decode(${type})
(value ${type}).asJson${id} = value.toJson
(plain Foreign).fromPlain${id} = plain.decode(${type})
(value ${type}).asPlain${id} = value.toForeign
(value ${type}).same${id}(other ${type}) = value.==(other)`;
const TEXT = '\n(text String).parsed = text.parseJson\n(json Json).text = json.stringify';
const converting = (type, declarations = '', options = {}) => load(declarations + conversions(type) + TEXT, options);

function ok({ _tag, _value }) {
  if (_tag !== 'Result.Ok') assert.fail(JSON.stringify(_value).slice(0, 300));
  return _value;
}
function problems({ _tag, _value }) {
  assert.equal(_tag, 'Result.Fail');
  return _value.map(({ path, problem }) => `${path}: ${problem}`);
}

test('every value survives, and a changed document is taken exactly if it has the form of the type', () => {
  const verdicts = { true: 0, false: 0 };
  for (let seed = FIRST_SEED; seed < FIRST_SEED + PROGRAMS; seed++) {
    const dice = random(seed);
    const { declarations, types } = randomTypes(dice, 4);
    const samples = types.map((type) => Array.from({ length: 4 }, () => type.sample(3)));
    const parts = types.map(({ text }, id) => `${conversions(text, id)}\nvalues${id} = [${samples[id].map(({ keli }) => keli).join(', ')}].as(Array.of(${text}))`);
    const program = load(declarations + parts.join('') + TEXT, MODES[seed % MODES.length]);

    for (const [id, type] of types.entries()) {
      const call = (name, ...values) => program[name + id](...values);
      for (const [index, value] of program[`values${id}`].entries()) {
        const [text, about] = [call('write', value), `seed ${seed}: ${type.text}\n${declarations}`];
        assert.deepEqual(type.canonical(JSON.parse(text)), type.canonical(samples[id][index].plain), about);
        assert.equal(program.text(call('asJson', value)), text, about);
        const ways = [call('read', text), call('fromJson', ok(program.parsed(text))), call('fromJson', call('asJson', value)), call('fromPlain', call('asPlain', value))];
        assert.deepEqual(ways.map((way) => call('same', ok(way), value)), [true, true, true, true], `${about}\n${text}`);

        for (let round = 0; round < 12; round++) {
          const document = JSON.stringify(changed(JSON.parse(text), dice));
          const [expected, outcome] = [type.canonical(JSON.parse(document)), call('read', document)];
          verdicts[expected !== undefined]++;
          assert.equal(outcome._tag === 'Result.Ok', expected !== undefined, `${about}\n${document}`);
          if (expected === undefined) assert.deepEqual(call('fromJson', ok(program.parsed(document))), outcome, about);
          else assert.deepEqual(type.canonical(JSON.parse(call('write', outcome._value))), expected, `${about}\n${document}`);
        }
      }
    }
  }
  assert.ok(Math.min(verdicts.true, verdicts.false) > PROGRAMS * 10, JSON.stringify(verdicts));
});

// Programs store this text, so it must stay readable, and what is written may not change.
test('the stored form, version 1', () => {
  const program = converting('Saved', `
    Shape = choice.Low.Circle($.radius(Float)).Many(Array.of(Shape))
    Saved = $.name(String) count(Int) ratio(Float) isOn(Boolean) none(Box.of(Int)) some(Box.of(Int)) shapes(List.of(Shape))
        set(Set.of(Int)) named(Map.key(String) value(Int)) keyed(Map.key(Shape) value(Int)) raw(Json)
    saved = Saved.raw(Json.Object([$.key("b") value(Json.Null), $.key("1") value(Json.Null)])) name("é\\n") count(-3) ratio(2.0)
        isOn(true) none(Box.Empty) some(Box.With(1)) shapes([Shape.Many([Shape.Circle($.radius(0.5))])].toList) set([2, 1].toSet)
        named([$.key("b") value(1), $.key("a") value(2)].toMap) keyed([$.key(Shape.Low) value(1)].toMap)`);
  const stored = '{"name":"é\\n","count":-3,"ratio":2,"isOn":true,"none":null,"some":1,"shapes":[{"Many":[{"Circle":{"radius":0.5}}]}],'
    + '"set":[1,2],"named":{"a":2,"b":1},"keyed":[["Low",1]],"raw":{"b":null,"1":null}}';
  assert.equal(program.write(program.saved), stored);
  assert.ok(program.same({ ...ok(program.read(stored)), raw: program.saved.raw }, program.saved));
  assert.ok(program.same(ok(program.fromJson(program.asJson(program.saved))), program.saved));
});

test("problems have paths, and come in the order of the type's properties", () => {
  const { read } = converting('Order', `Size = choice.Small.Custom(Int)
    Order = $.id(Int) items(Array.of($.price(Int) size(Size))) by(Map.key(String) value(Int)) at(Map.key(Int) value(Int)) paid(Boolean)`);
  assert.deepEqual(problems(read('{"at":[["1",1]],"by":{"a b":null},"items":[{"size":"Big","price":1},{"size":{"Custom":[]}},3],"id":1.5}')), [
    'id: expected an Int, but found 1.5',
    'items[0].size: expected "Small" or {"Custom": …}, but found "Big"',
    'items[1].price: expected an Int, but it is missing',
    'items[1].size.Custom: expected an Int, but found an array',
    'items[2]: expected an object, but found 3',
    'by["a b"]: expected an Int, but found null',
    'at[0][0]: expected an Int, but found "1"',
    'paid: expected a Boolean, but it is missing',
  ]);
  assert.deepEqual(problems(read('null')), [': expected an object, but found null']);
});

test('there are at most 100 problems', () => {
  const found = problems(converting('Array.of(Int)').fromPlain(Array(2 ** 32 - 1)));
  assert.deepEqual([found.length, found[99]], [100, '[99]: expected an Int, but it is missing']);
});

/** A recursive union `T`, and what its text has before and after each inner one. */
const CHAINS = [
  ['T', '{"More":', '}'],
  ['$.n(Int) next(T)', '{"More":{"n":1,"next":', '}}'],
  ['Array.of(Box.of(T))', '{"More":[null,', ']}'],
  ['Map.key(String) value(List.of(T))', '{"More":{"a":[', ']}}'],
];
for (const [payload, before, after] of CHAINS) {
  test(`a union that holds ${payload} converts at a depth of ${DEPTH}`, () => {
    const program = converting('T', `T = choice.End.More(${payload})`);
    const nested = (end) => before.repeat(DEPTH) + end + after.repeat(DEPTH);
    const value = ok(program.read(nested('"End"')));
    assert.ok(program.write(value) === nested('"End"'));
    const [problem, ...others] = problems(program.read(nested('1')));
    assert.deepEqual([problem.split('More').length, others], [DEPTH + 2, []]);
  });
}

test('Json itself converts at that depth', () => {
  const program = converting('Json');
  const text = `${'[null,'.repeat(DEPTH)}1${']'.repeat(DEPTH)}`;
  assert.ok(program.text(ok(program.fromPlain(JSON.parse(text)))) === text);
});

test('a key that is too deep to compare is a problem, not an exception', () => {
  const { read } = converting('T', 'T = choice.End.More(Set.of(T))');
  assert.match(problems(read(`${'{"More":['.repeat(DEPTH)}${']}'.repeat(DEPTH)}`)).join(), /^: reading it failed/);
});

test('deep problems keep their order', () => {
  const { read } = converting('T', 'T = choice.End(Int).More(Array.of(T))');
  const deep = (end, depth) => `${'{"More":['.repeat(depth)}{"End":"${end}"}${']}'.repeat(depth)}`;
  const found = problems(read(`{"More":[${deep('a', 300)},${deep('b', 150)},${deep('c', 0)}]}`));
  assert.deepEqual(found.map((problem) => problem.at(-2)), ['a', 'b', 'c']);
});

test('a cycle is a problem, and a value that is only shared is none', () => {
  const [tree, json] = [converting('T', 'T = choice.End.More(Array.of(T))'), converting('Json')];
  const [loop, shared] = [{ More: ['End'] }, { More: [] }];
  loop.More.push(loop);
  for (const { fromPlain } of [tree, json]) {
    assert.deepEqual(problems(fromPlain(loop)), ['More[1]: expected data that ends, but found a cycle']);
    ok(fromPlain({ More: [shared, shared] }));
    const ring = Array.from({ length: 1000 }, () => ({ More: [] }));
    ring.forEach((node, index) => node.More.push(ring[(index + 1) % ring.length]));
    assert.match(problems(fromPlain(ring[0])).join(), /^[^,]*, but found a cycle$/);
  }
});

test('a getter that throws is a problem, and leaves nothing behind', () => {
  const { fromPlain } = converting('T', 'T = choice.End.More(T)');
  assert.deepEqual(problems(fromPlain({ More: { get More() { throw new Error('no'); } } })), [': reading it failed: no']);
  ok(fromPlain({ More: { More: 'End' } }));
});

test('`__proto__` and `constructor` are ordinary keys, and inherited properties are missing', (t) => {
  for (const options of MODES) {
    const object = converting('$.__proto__($.admin(Boolean)) constructor(Box.of(Int)) toString(Box.of(Int)) spare(Box.of(Int))', '', options);
    const map = converting('Map.key(String) value($.admin(Boolean))', '', options);
    const text = '{"__proto__":{"admin":true}}';
    t.after(() => delete Object.prototype.spare);
    // oxlint-disable-next-line no-extend-native
    Object.defineProperty(Object.prototype, 'spare', { value: 1, configurable: true, writable: true });
    const value = ok(object.read(text));
    assert.equal(value.admin, undefined);
    assert.equal(object.write(value), '{"__proto__":{"admin":true},"constructor":null,"toString":null,"spare":null}');
    assert.equal(map.write(ok(map.read(text))), text);
    assert.deepEqual(problems(object.read('{}')), ['__proto__: expected an object, but it is missing']);
  }
});

test('the optimiser builds no Json between text and a value, unless that has another use', () => {
  const builds = (source, options) => /Json\.Number/.test(compiled({ source, entry: false, ...options }));
  const fused = '(text String).read = text.parseJson.toBox.andThen(.decode(Array.of(Int)).toBox)';
  assert.deepEqual([builds(fused), builds(fused, { skippedPasses: ['json'] })], [false, true]);
  const { both } = load('(items Array.of(Int)).both = items.toJson.let(json | [json.stringify, json.decode(Array.of(Int)).toString, json.stringify])');
  assert.deepEqual(both(Object.freeze([1])), ['[1]', 'Result.Ok([1])', '[1]']);
});

test('a type with no JSON form is an error that names the part', () => {
  for (const [source, code, message] of [
    ['= $.a([n | n.+(1)]).toJson', 'no-plain-form', /its `a` holds .*a function/],
    ['{A Type} (a Array.of(A)).f = a.toJson', 'no-plain-form', /`A` is a type variable/],
    ['f = a | a.toJson', 'no-plain-form', /type variable/],
    ['(j Json).f = j.decode(Box.of(Box.of(Int)))', 'no-plain-form', /Box directly in a Box/],
    ['= [1.toBigInt].toJson', 'no-plain-form', /`BigInt`/],
    ['= 1.toPromise.toForeign', 'no-plain-form', /a promise/],
    ['(j Json).f = j.decode(1)', 'not-a-type', /takes a type/],
  ]) {
    const found = diagnostics(source);
    assert.deepEqual(found.map((one) => [one.code, one.line]), [[code, 1]], source);
    assert.match(found[0].message, message);
  }
});

test('a key that a frozen Object.prototype has is converted like any other', (t) => {
  const folder = project(t, {
    'Main.keli': `(text String).counts = text.parseJson.then(json | [json.decode(Map.key(String) value(Int)).then(.toJson.stringify)])
      (_ Unit).built = Json.Object([$.key("toString") value(Json.Number(1.0))]).decode($.toString(Int)).isOk`,
    'main.js': `const { counts, built } = require('./Main.keli');
      Object.freeze(Object.prototype);
      console.log(counts('{"toString":1}')._value[0]._value, built());`,
  });
  assert.deepEqual(folder.run('main.js'), ['{"toString":1} true']);
});
