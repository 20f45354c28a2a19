// Generates well-typed Keli programs that end, each with the results and the order of effects that the
// language's rules give it. `generator.js` says how the parts fit together.
'use strict';

const { firstThatFits } = require('../attempts.js');
const { crampedMatch, match, shortCircuit } = require('./forms/branches.js');
const { gathering } = require('./forms/closures.js');
const { collection } = require('./forms/collections.js');
const { equality, order } = require('./forms/comparisons.js');
const foreign = require('./forms/foreign.js');
const { getter, setter } = require('./forms/objects.js');
const values = require('./forms/values.js');
const { call, defineGroup, firstCall, genericSignatures, loopingCall, plainSignatures } = require('./functions.js');
const { Generator, receiver } = require('./generator.js');
const { memberCall, someInterfaces } = require('./interfaces.js');
const { Module } = require('./modules.js');
const { ALIKE, ALIKE_DECLARATIONS, COMPARABLE, Orders } = require('./orders.js');
const { exposed, observe } = require('./results.js');
const T = require('./types.js');

const FUEL = 4;
const FORMS = [
  [2, values.variable], [3, values.literal], [12, values.usualLambda], [2, values.named], [1, values.applied], [3, values.arithmetic],
  [3, match], [4, shortCircuit], [2, getter], [5, setter], [3, foreign.note], [2, foreign.foreignCall], [2, foreign.counting],
  [9, equality], [3, order], [4, collection], [6, memberCall], [5, call],
  [16, loopingCall], [8, crampedMatch], [3, values.usualTag], [16, gathering],
];

const leaf = (g, type, scope) => (g.random.chance(0.15) && foreign.counting(g, type, scope)) || values.leaf(g, type, scope);

/** A program keeps to a few types, so that its values meet. */
function someTypes({ pick }) {
  const key = () => pick([T.Int, T.Int, T.Text, T.Rank, T.arrayOf(T.Int)]);
  const item = () => pick([T.Int, T.Int, T.Text, T.Bool, T.Ratio, T.Rank, T.Point, T.Tree, T.Step, T.boxOf(T.Int), T.setOf(T.Int)]);
  return [
    T.Int,
    T.Bool,
    pick([T.Tree, T.Point, T.Machine, T.Counter, T.Text]),
    pick([T.Ratio, T.Rank, T.arrayOf(T.Ratio)]),
    pick([T.Step, T.arrayOf(T.Step), T.listOf(T.Step), T.Tree]),
    pick([T.arrayOf, T.listOf, T.boxOf, T.resultOf])(item()),
    pick([T.setOf(key()), T.mapOf(key(), item())]),
  ];
}

function attempt(chances, pruned) {
  const g = new Generator(chances, { forms: FORMS, leaf, pruned });
  g.orders = new Orders(chances, g.reached);
  g.interfaces = someInterfaces(g);
  const types = someTypes(chances);
  const hasAlike = chances.chance(0.3);

  let module = new Module([], types, { ticks: 0 });
  const splitting = chances.pick([0, 0.3, 0.6]);
  const write = (declare) => {
    if (chances.chance(splitting)) module = module.next();
    module.add(declare());
  };
  module.add([...T.DECLARATIONS, ...foreign.DECLARATIONS, ...g.orders.declarations]);
  for (const own of g.interfaces) write(() => own.declare(module));
  for (const own of g.interfaces) write(() => own.implement(module));
  if (hasAlike) write(() => ALIKE_DECLARATIONS);
  const generic = genericSignatures(g, [undefined, COMPARABLE, COMPARABLE, ...g.interfaces, ...(hasAlike ? [ALIKE, ALIKE] : [])]);
  const plain = plainSignatures(g, types);
  write(() => defineGroup(g, generic, module, []));
  write(() => defineGroup(g, plain, module, generic));
  write(() => [`fuel = ${FUEL}`]);

  const callees = [...generic, ...plain];
  const scope = module.scope({ fuel: T.Int }, { mayCall: () => true });
  const parts = [
    ...callees.map((callee) => () => firstCall(g, callee, scope)),
    ...g.interfaces.map(({ result }) => () => [result, memberCall(g, result, scope, 1)]),
    ...[equality, equality, order].map((form) => () => [T.Bool, form(g, T.Bool, scope, 1)]),
  ].map((make) => g.part(make, () => [T.Int, g.node('0', () => 0)]));
  module.add([`results = $.${parts.map(([type, { text }], index) => `r${index}(${exposed(type, receiver(text))})`).join('\n    ')}`]);

  const env = { ...module.env, fuel: FUEL };
  const results = observe(Object.fromEntries(parts.map(([, { evaluate }], index) => [`r${index}`, evaluate(env)])));
  const { reached } = g;
  if (reached.has('a member of Scalable') && reached.has('a member of Labelled')) reached.add('interfaces with equal member names');
  if (reached.has('a member of Bounded') && reached.has('the standard `sort`')) reached.add('an own interface with `>` beside `sort`');
  const imported = Object.fromEntries(module.imports.map((other) => [other.name, other.source(chances)]));
  return { source: module.source(chances), imported, expected: { results, trace: g.trace }, reached, parts: g.parts };
}

/**
 * The `source` of a module with a constant `results`, the modules that are `imported` beside it, the
 * results and trace that are `expected`, and the features that its run has `reached`. Those of
 * its `parts` that are in `pruned` are cut back to a leaf.
 */
function typedProgram(seed, pruned = new Set()) {
  return firstThatFits(seed, (chances) => attempt(chances, pruned));
}

module.exports = { typedProgram };
