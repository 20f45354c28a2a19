// Names, literals, lambdas, and the forms that build a value from its parts.
'use strict';

const { A, Bool, Int, Text, arrayOf, lambdaOf, tagsOf } = require('../types.js');

function variable(g, type, scope) {
  const name = g.random.pick(Object.keys(scope.names).filter((known) => scope.names[known] === type));
  if (!name) return undefined;
  const isCaptured = scope.captured?.includes(name);
  return g.node(name, (env) => {
    // The loop has gone on since the closure was made, so a shared variable would hold another value.
    if (isCaptured && env.turn.isOver) g.reached.add('a closure that outlives its turn of a loop');
    return env[name];
  });
}

function lambda(g, { from, to }, scope, depth, position) {
  const [name, inner, hiding] = g.bind(from, scope);
  const captured = scope.own?.names.filter((known) => known !== name);
  const body = g.expression(to, { ...inner, captured }, depth, position);
  return g.node(`${name} ${from.text} | ${body.text}`, (env) => (argument) => body.evaluate({ ...env, [name]: argument }), hiding);
}

function object(g, type, scope, depth) {
  const keys = g.random.shuffle(Object.keys(type.properties));
  const position = ['the returned tag', 'a payload'].includes(scope.position) ? scope.position : undefined;
  const values = keys.map((key) => g.expression(type.properties[key], scope, depth, position));
  const opening = type.alias && g.random.chance(0.3) ? type.alias : '$';
  const template = `${opening}.${keys.map((key, index) => `${key}(#${index})`).join(' ')}`;
  return g.combine(template, values, (...given) => Object.fromEntries(keys.map((key, index) => [key, given[index]])));
}

function tagged(g, type, scope, depth) {
  const tags = tagsOf(type);
  const { name, payload, build } = g.random.pick(depth < 0 ? tags.slice(0, 1) : [...tags, ...tags.filter((tag) => tag.payload)]);
  const isOwn = type.kind === 'Union';
  const annotation = !isOwn && (!payload || type.kind === 'Result') ? `.as(${type.text})` : '';
  const head = `${isOwn ? type.text : type.kind}.${name}`;
  if (!payload) return g.node(`${head}${annotation}`, build);
  const position = scope.position === 'the tail' ? 'the returned tag' : 'a payload';
  const isWrittenOut = payload.kind === 'Object' && (depth <= 0 || g.random.chance(0.7));
  const carried = isWrittenOut ? object(g, payload, { ...scope, position }, depth) : g.expression(payload, scope, depth, position);
  return g.combine(`${head}(#0)${annotation}`, [carried], build);
}

function array(g, type, scope, depth) {
  const items = Array.from({ length: g.random.below(4) }, () => g.expression(type.item, scope, depth - 1));
  if (items.length === 0) return g.node(`[].as(${type.text})`, () => []);
  return g.combine(`[${items.map((_, index) => `#${index}`).join(', ')}]`, items, (...values) => values.slice(0, -1));
}

/** A value of any type, written as the type's own literal. */
function literal(g, type, scope, depth) {
  const number = g.random.below(8) - 2;
  switch (type.kind) {
    case 'Int':
      return g.node(`${number}`, () => number);
    case 'Boolean':
      return g.node(g.random.pick(number > 1 ? ['true', 'Boolean.True'] : ['false', 'Boolean.False']), () => number > 1);
    case 'String': {
      const text = g.random.pick(['', 'a', 'b', 'ab', '10', '9']);
      return g.node(`"${text}"`, () => text);
    }
    case 'Variable':
      return variable(g, A, scope);
    case 'Function':
      return lambda(g, type, scope, depth);
    case 'Object':
      return object(g, type, scope, depth);
    case 'Array':
      return array(g, type, scope, depth);
    case 'Set':
      return g.combine('#0.toSet', [array(g, arrayOf(type.item), scope, depth)], (items, env) => g.orders.toSet(type.item, items, env));
    case 'Map': {
      const entry = [type.value, type.key].map((part) => g.expression(part, scope, depth - 1));
      return g.combine('Map.Empty.put(#0) atKey(#1)', entry, (value, key) => [{ key, value }]);
    }
    default:
      return tagged(g, type, scope, depth);
  }
}

function leaf(g, type, scope) {
  return (g.random.chance(0.75) && variable(g, type, scope)) || literal(g, type, scope, -g.random.below(2));
}

function named(g, type, scope, depth) {
  const from = g.someType(scope);
  const value = g.expression(from, scope, depth);
  const [name, inner, hiding] = g.bind(from, scope);
  const body = g.expression(type, inner, depth, scope.position);
  const parameter = g.random.chance(0.5) ? name : `${name} ${from.text}`;
  return g.combine(`#0.let(${parameter} | ${body.text})`, [value], (given, env) => body.evaluate({ ...env, [name]: given }), hiding);
}

function applied(g, type, scope, depth) {
  const from = g.random.chance(0.6) ? Int : g.someType(scope);
  const operations = [
    ['#0.apply(#1)', [lambdaOf(from, type), from], (body, argument) => body(argument)],
    ['#0.let(#1)', [from, lambdaOf(from, type)], (argument, body) => body(argument)],
  ];
  return g.operation(operations, scope, depth);
}

/** Tags are commoner than other literals, and have more in them. */
const usualTag = (g, type, scope, depth) => type !== Bool && tagsOf(type) && tagged(g, type, scope, Math.max(depth, 1));

/** Where a function is wanted, a lambda is the usual thing. */
const usualLambda = (g, type, scope, depth) => type.kind === 'Function' && lambda(g, type, scope, depth + 1);

function arithmetic(g, type, scope, depth) {
  const operations = {
    Int: [
      ['#0.+(#1)', [Int, Int], (a, b) => a + b],
      ['#0.-(#1)', [Int, Int], (a, b) => a - b],
      ['#0.*(#1).%(7)', [Int, Int], (a, b) => (a * b) % 7],
      ['#0./(2)', [Int], (a) => Math.trunc(a / 2)],
      ['#0.negate', [Int], (a) => -a],
      ['#0.length', [Text], (text) => text.length],
      ['#0.shifted', [Int], (a) => a + scope.module.bias, scope.module.imports.length > 0 && 'an own function that hides an imported one'],
    ],
    Boolean: [
      ['#0.not', [Bool], (a) => !a],
      ['#0.isEven', [Int], (a) => a % 2 === 0],
      ['#0.<=(#1) <(#2)', [Int, Int, Int], (a, b, c) => a <= b && b < c],
    ],
    String: [
      ['#0.++(#1)', [Text, Text], (a, b) => a + b],
      ['#0.toString', [Int], (a) => `${a}`],
    ],
  };
  return g.operation(operations[type.kind] ?? [], scope, depth);
}

module.exports = { applied, arithmetic, lambda, leaf, literal, named, tagged, usualLambda, usualTag, variable };
