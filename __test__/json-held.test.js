// A large Json builds its tree only when that is read. No result may depend on whether it has.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { inspect } = require('node:util');
const { load } = require('./helpers/index.js');

const SOURCE = `
  Row = $.id(Int) tags(Array.of(String))
  (text String).parse = text.parseJson.orElse(Json.Null)
  (rows Array.of(Row)).encode = rows.toJson
  (json Json).rows = json.decode(Array.of(Row)).orElse([])
  (json Json).text(spaces Int) = json.stringifyIndented(spaces)
  (json Json).same(other Json) = json.==(other)
  (json Json).shown = json.toString
  (json Json).handedOver = $.inner(json).toForeign
  (json Json).wrapped = $.inner(json).toJson.decode($.inner(Json)).then(.inner).orElse(Json.Null)`;

const rowsOf = (length) => Array.from({ length }, (_, id) => ({ id, tags: [`t${id}`] }));

function treeOf(plain) {
  if (Array.isArray(plain)) return { _tag: 'Json.Array', _value: plain.map(treeOf) };
  if (typeof plain !== 'object') return { _tag: typeof plain === 'string' ? 'Json.String' : 'Json.Number', _value: plain };
  return { _tag: 'Json.Object', _value: Object.entries(plain).map(([key, value]) => ({ key, value: treeOf(value) })) };
}

test('a Json is the same before and after it is read, also to another module', () => {
  const [maker, user] = [load(SOURCE), load(SOURCE)];
  const uses = [
    (json) => json,
    (json) => structuredClone(json),
    (json) => JSON.stringify(json),
    (json) => inspect(json),
    (json) => Object.freeze(json)._value,
    ...[0, 2, 12].map((spaces) => (json) => user.text(json, spaces)),
    user.rows,
    user.shown,
    user.handedOver,
    user.wrapped,
  ];
  for (const rows of [0, 25, 26, 200].map(rowsOf)) {
    for (const make of [() => maker.parse(JSON.stringify(rows)), () => maker.encode(rows)]) {
      assert.ok(user.same(make(), treeOf(rows)));
      for (const use of uses) {
        const json = make();
        assert.deepEqual(use(json), use(treeOf(rows)), String(use));
        assert.equal(json._value, json._value);
        assert.deepEqual(use(json), use(treeOf(rows)), String(use));
      }
    }
  }
});

test('a Json shares no data with JavaScript, and follows what JavaScript does to its tree', () => {
  const { encode, rows, text, handedOver } = load(SOURCE);
  const given = rowsOf(200);
  const json = encode(given);
  given[0].tags.pop();
  rows(json)[1].tags.pop();
  assert.equal(text(json, 0), JSON.stringify(rowsOf(200)));
  handedOver(json).inner[2].tags.pop();
  assert.deepEqual(rows(json), rowsOf(200));
  json._value.length = 3;
  assert.deepEqual(rows(json), rowsOf(3));
  assert.equal(text(Object.assign(encode(given), { _value: [] }), 0), '[]');
});

test('a property that was added to Object.prototype is still missing from JSON', (t) => {
  const { has } = load('(text String).has = text.parseJson.orElse(Json.Null).decode($.added(Int)).toBox.then(.added).orElse(0)');
  Reflect.defineProperty(Object.prototype, 'added', { value: 1, writable: true, configurable: true });
  t.after(() => delete Object.prototype.added);
  assert.deepEqual([has('{}'), has('{"added": 2}')], [0, 2]);
});
