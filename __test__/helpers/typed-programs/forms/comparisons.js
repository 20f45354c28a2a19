// Equality and order, on whichever type.
'use strict';

const { isDeepStrictEqual } = require('node:util');
const { A, Bool, isData, tagsOf } = require('../types.js');
const { variable } = require('./values.js');

/** A tag without a payload, written bare, which tempts a compiler to test the tag alone. */
function bareTag(g, type) {
  if (type.kind === 'Set' || type.kind === 'Map') return g.node(`${type.kind}.Empty`, () => []);
  const tag = g.random.pick(tagsOf(type)?.filter(({ payload }) => !payload) ?? []);
  return tag && g.node(`${type.kind === 'Union' ? type.text : type.kind}.${tag.name}`, tag.build);
}

/** A Set or a Map from which every key has been taken, one way or another. */
function emptied(g, type, scope, depth) {
  const [keys, keyType] = type.kind === 'Set' ? ['toArray', type.item] : ['keys', type.key];
  const removal = `#0.let(all | all.${keys}.reduce(rest ${type.text} | key ${keyType.text} | rest.remove(key)) startingWith(all))`;
  const template = g.random.pick([removal, removal, '#0.where(any | false)']);
  return g.combine(template, [g.expression(type, scope, depth)], () => [], `an emptied ${type.kind} compared with \`Empty\``);
}

function equality(g, type, scope, depth) {
  if (type !== Bool) return undefined;
  const isSpecial = (known) => ['Set', 'Map', 'Variable'].includes(known.kind) || g.orders.hasOwn(known, '==');
  const compared = (g.random.chance(0.6) && g.someType(scope, (known) => isData(known) && isSpecial(known))) || g.someType(scope, isData);
  const bare = g.random.chance(0.5) && bareTag(g, compared);
  const isEmptied = bare && ['Set', 'Map'].includes(compared.kind) && g.random.chance(0.6);
  const subject = isEmptied ? emptied(g, compared, scope, depth) : g.expression(compared, scope, depth);
  const other = bare || (g.random.chance(0.5) && variable(g, compared, scope)) || g.expression(compared, scope, depth);
  const name = g.random.pick(['==', '==', '!=', '!=', 'equals']);
  const compute = (a, b, env) => (name === 'equals' ? isDeepStrictEqual : g.orders.of(compared, env)[name])(a, b);
  const operands = g.random.chance(0.75) ? [subject, other] : [other, subject];
  return g.combine(`#0.${name}(#1)`, operands, compute, compared === A && `\`${name}\` in generic code`);
}

function order(g, type, scope, depth) {
  const isComparable = (known) => g.orders.isComparable(known, scope);
  const compared = type === Bool ? g.someType(scope, isComparable) : type;
  if (!isComparable(compared)) return undefined;
  const name = g.random.pick(type === Bool ? ['<', '<=', '>', '>='] : ['min', 'max']);
  const feature = { Variable: 'an order in generic code', Array: 'the order of arrays' }[compared.kind];
  return g.operation([[`#0.${name}(#1)`, [compared, compared], (a, b, env) => g.orders.of(compared, env)[name](a, b), feature]], scope, depth);
}

module.exports = { equality, order };
