// Closures that a loop gathers, each of which must keep the values of its own turn.
'use strict';

const { Int, Step } = require('../types.js');
const { variable } = require('./values.js');

/** A lambda that uses a parameter of the function, and perhaps the closure that came before. */
function capturing(g, scope, depth) {
  const inner = { ...scope, captured: scope.own.names };
  const parameters = Object.fromEntries(scope.own.names.map((name) => [name, scope.names[name]]));
  const [captured, more] = [variable(g, Int, { ...inner, names: parameters }), g.expression(Int, inner, depth)];
  const before = variable(g, Step, inner);
  const start = before ? `${before.text}.apply(n)` : 'n';
  return g.node(`n Int | ${start}.+(${captured.text}).-(${more.text})`, (env) => (n) => (before ? before.evaluate(env)(n) : n) + captured.evaluate(env) - more.evaluate(env));
}

function gathering(g, type, scope, depth) {
  if (!scope.own) return undefined;
  if (type === Step) return capturing(g, scope, depth - 1);
  const gathered = type.item === Step && ['Array', 'List'].includes(type.kind) && variable(g, type, scope);
  return gathered && g.combine('#0.prepend(#1)', [gathered, capturing(g, scope, depth - 1)], (items, first) => [first, ...items]);
}

module.exports = { gathering };
