// Getters, setters and updaters.
'use strict';

const { Counter, Fork, Int, Machine, Point, lambdaOf } = require('../types.js');
const { lambda } = require('./values.js');

function getter(g, type, scope, depth) {
  const hasType = (owner) => owner.kind === 'Object' && owner.parts.includes(type);
  const owner = g.someType(scope, hasType) ?? [Point, Fork, Machine].find(hasType);
  if (!owner) return undefined;
  const key = g.random.pick(Object.keys(owner.properties).filter((known) => owner.properties[known] === type));
  return g.operation([[`#0.${key}`, [owner], (object) => object[key], owner === Counter && 'a read of an object that changes']], scope, depth);
}

function shorthand(g, scope, depth) {
  const operand = g.expression(Int, scope, depth);
  return g.node(`.-(${operand.text})`, (env) => (old) => old - operand.evaluate(env));
}

function setter(g, type, scope, depth) {
  if (type.kind !== 'Object') return undefined;
  const [key, held] = g.random.pick(Object.entries(type.properties));
  const object = g.expression(type, scope, depth);
  const template = `#0.${key}(#1)`;
  // A lambda for a property that holds a function is the new value.
  if (held.kind === 'Function' || g.random.chance(0.4)) {
    return g.combine(template, [object, g.expression(held, scope, depth)], (old, value) => ({ ...old, [key]: value }), 'a setter');
  }
  const [make, feature] = g.random.pick([
    [() => lambda(g, lambdaOf(held, held), scope, depth), 'an updater'],
    [() => g.expression(lambdaOf(held, held), scope, depth + 1), 'an updater that is computed'],
    ...(held === Int ? [[() => shorthand(g, scope, depth), 'an updater']] : []),
  ]);
  return g.combine(template, [object, make()], (old, change) => ({ ...old, [key]: change(old[key]) }), feature);
}

module.exports = { getter, setter };
