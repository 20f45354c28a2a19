// The types of generated programs, and how the model holds their values.
//
// A List, a Box and a Set are arrays in the model, and a Map is a sorted array of entries. Each type
// is made once, so `===` compares types.
'use strict';

const known = new Map();

function define(text, kind, details) {
  if (!known.has(text)) known.set(text, { text, kind, parts: [], ...details });
  return known.get(text);
}

const [Int, Bool, Text] = ['Int', 'Boolean', 'String'].map((name) => define(name, name));
/** The one type variable of a generic function. */
const A = define('A', 'Variable');

const holderOf = (kind) => (item) => define(`${kind}.of(${item.text})`, kind, { item, parts: [item], make: holderOf(kind) });
const [arrayOf, listOf, boxOf, setOf] = ['Array', 'List', 'Box', 'Set'].map(holderOf);
const resultOf = (item) => define(`Result.ok(${item.text}) fail(String)`, 'Result', { item, parts: [item], make: resultOf });
const mapOf = (key, value) => define(`Map.key(${key.text}) value(${value.text})`, 'Map', { key, value, parts: [key, value], make: mapOf });
const lambdaOf = (from, to) => define(`Function.in(${from.text}) out(${to.text})`, 'Function', { from, to, parts: [from, to], make: lambdaOf });

const spell = (properties) => `$.${Object.entries(properties).map(([key, type]) => `${key}(${type.text})`).join(' ')}`;

function objectOf(properties, alias) {
  const make = (...types) => objectOf(Object.fromEntries(Object.keys(properties).map((key, index) => [key, types[index]])));
  return define(alias ?? spell(properties), 'Object', { properties, alias, parts: Object.values(properties), make });
}

const Step = lambdaOf(Int, Int);
const Tree = define('Tree', 'Union');
const Rank = define('Rank', 'Union');
const Point = objectOf({ x: Int, y: Int, on: Bool }, 'Point');
const Ratio = objectOf({ n: Int, d: Int }, 'Ratio');
const Machine = objectOf({ step: Step, state: Int }, 'Machine');
/** Foreign code changes it in place. */
const Counter = objectOf({ ticks: Int }, 'Counter');
const Fork = objectOf({ key: Int, left: Tree, right: Tree });
Tree.payloads = { Leaf: undefined, Wrap: Tree, Node: Fork, At: Point };
Rank.payloads = { Low: undefined, Mid: Int, High: undefined };

const DECLARATIONS = [
  ...[Point, Ratio, Machine, Counter].map(({ alias, properties }) => `${alias} = ${spell(properties)}`),
  ...[Tree, Rank].map(({ text, payloads }) => {
    const tags = Object.entries(payloads).map(([name, payload]) => `.${name}${payload ? `(${payload.text})` : ''}`);
    return `${text} = choice${tags.join('')}`;
  }),
];

const tag = (name, payload, build, fits, open) => ({ name, payload, build, fits, open });
const isEmpty = (items) => items.length === 0;
const isFilled = (items) => items.length > 0;

/** The values of an own union have the shape that JavaScript sees. */
function ownTag(union, name, payload) {
  const _tag = `${union.text}.${name}`;
  const fits = (value) => value._tag === _tag;
  if (!payload) return tag(name, payload, () => ({ _tag }), fits);
  if (payload.kind !== 'Object') return tag(name, payload, (_value) => ({ _tag, _value }), fits, ({ _value }) => _value);
  const open = (value) => Object.fromEntries(Object.keys(payload.properties).map((key) => [key, value[key]]));
  return tag(name, payload, (object) => ({ _tag, ...object }), fits, open);
}

/** The tags that a program may build and match, if the type has any. */
function tagsOf(type) {
  switch (type.kind) {
    case 'Union':
      return Object.entries(type.payloads).map(([name, payload]) => ownTag(type, name, payload));
    case 'Boolean':
      return [true, false].map((truth) => tag(truth ? 'True' : 'False', undefined, () => truth, (value) => value === truth));
    case 'Box':
      return [tag('Empty', undefined, () => [], isEmpty), tag('With', type.item, (item) => [item], isFilled, ([item]) => item)];
    case 'List': {
      const cell = objectOf({ value: type.item, next: type });
      const open = ([value, ...next]) => ({ value, next });
      return [tag('Nil', undefined, () => [], isEmpty), tag('Cons', cell, ({ value, next }) => [value, ...next], isFilled, open)];
    }
    case 'Result':
      return [
        tag('Fail', Text, (failure) => ({ ok: [], fail: [failure] }), ({ ok }) => isEmpty(ok), ({ fail }) => fail[0]),
        tag('Ok', type.item, (item) => ({ ok: [item], fail: [] }), ({ ok }) => isFilled(ok), ({ ok }) => ok[0]),
      ];
    default:
      return undefined;
  }
}

const mentions = (type, test) => test(type) || type.parts.some((part) => mentions(part, test));
const isGeneric = (type) => mentions(type, (part) => part === A);
/** Whether values of the type can be compared, and copied without anyone noticing. */
const isData = (type) => !mentions(type, (part) => part.kind === 'Function' || part === Counter);

function substitute(type, argument) {
  if (type === A) return argument;
  return isGeneric(type) ? type.make(...type.parts.map((part) => substitute(part, argument))) : type;
}

module.exports = {
  A, Bool, Counter, DECLARATIONS, Fork, Int, Machine, Point, Rank, Ratio, Step, Text, Tree,
  arrayOf, boxOf, isData, isGeneric, lambdaOf, listOf, mapOf, objectOf, resultOf, setOf, substitute, tagsOf,
};
