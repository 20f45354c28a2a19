// A program's recursive functions, generic or not, and the calls to them.
//
// Every call spends fuel, which is what makes recursion end.
'use strict';

const { match, shortCircuit } = require('./forms/branches.js');
const { tagged } = require('./forms/values.js');
const { NAMES } = require('./generator.js');
const { ALIKE, COMPARABLE } = require('./orders.js');
const { A, Bool, Int, Rank, Ratio, Step, Tree, arrayOf, boxOf, isData, isGeneric, listOf, substitute } = require('./types.js');

function meets(g, constraint, type, scope) {
  if (constraint === COMPARABLE) return g.orders.isComparable(type, scope);
  if (constraint === ALIKE) return type !== A || scope.constraints.includes(ALIKE);
  return constraint.isMetBy(type, scope);
}

/** What `A` may stand for in a call that must give the type. */
function typeArguments(g, callee, type, scope) {
  const known = [type, ...type.parts, ...scope.types, Ratio, Ratio, Rank, arrayOf(Ratio), arrayOf(Int), boxOf(Int)];
  // A function that called itself with `Array.of(A)` would need ever larger dictionaries.
  const candidates = known.filter((argument) => isData(argument) && (argument === A || !isGeneric(argument)));
  return candidates.filter((argument) => substitute(callee.result, argument) === type && callee.constraints.every((constraint) => meets(g, constraint, argument, scope)));
}

function dictionaryOf(g, constraint, type, env) {
  return constraint === COMPARABLE || constraint === ALIKE ? g.orders.of(type, env) : constraint.dictionary(type, env);
}

function featureOf(callee, { own, position }) {
  if (!own?.group.includes(callee)) return undefined;
  return `a call to ${callee === own ? 'itself' : 'a mutually recursive function'} in ${position}`;
}

function callTo(g, callee, argument, scope, depth) {
  const operands = callee.types.map((type) => g.expression(substitute(type, argument), scope, depth));
  const compute = (first, second, env) => {
    if (scope.position === 'the tail' && scope.own.group.includes(callee)) env.turn.isOver = true;
    const dictionaries = new Map(callee.constraints.map((constraint) => [constraint, dictionaryOf(g, constraint, argument, env)]));
    return callee.evaluate(env.fuel - 1, first, second, dictionaries);
  };
  const across = callee.module !== scope.module && 'a call into another module';
  return g.combine(`fuel.-(1).${callee.name}(#0) with(#1)`, operands, compute, featureOf(callee, scope), across);
}

function call(g, type, scope, depth) {
  const fitting = scope.callees.filter((callee) => (callee.isGeneric ? typeArguments(g, callee, type, scope).length > 0 : callee.result === type));
  const callee = fitting.includes(scope.own) && g.random.chance(0.4) ? scope.own : g.random.pick(fitting);
  return callee && callTo(g, callee, callee.isGeneric && g.random.pick(typeArguments(g, callee, type, scope)), scope, depth);
}

/** Calls are commoner where a compiler turns them into loops. */
function loopingCall(g, type, scope, depth) {
  return ['the tail', 'the returned tag'].includes(scope.position) && call(g, type, scope, depth);
}

/** A call from outside every function, at some type that the callee takes. */
function firstCall(g, callee, scope) {
  const fits = (argument) => callee.constraints.every((constraint) => meets(g, constraint, argument, scope));
  const argument = callee.isGeneric && g.random.pick([...scope.types, Ratio, Ratio, Rank, arrayOf(Ratio), boxOf(Int)].filter(isData).filter(fits));
  return [substitute(callee.result, argument), callTo(g, callee, argument, scope, 1)];
}

function plainSignatures(g, types) {
  const { pick } = g.random;
  const shared = pick([pick(types), pick(types), Bool, Tree, listOf(Int), pick([Step, arrayOf(Step), listOf(Step)])]);
  return [shared, shared, pick([Tree, listOf(pick(types.filter(isData))), pick(types)])].map((result, index) => ({
    name: `f${index}`,
    // A parameter of the result's type gathers what the turns of a loop make.
    types: g.random.shuffle([pick([result, result, pick(types)]), pick(types)]),
    result,
    constraints: [],
  }));
}

/** One variable cannot have two constraints whose members share a name. */
function someConstraints({ chance, pick }, offered) {
  const [first, second] = [pick(offered), chance(0.5) && pick(offered)];
  const isComparison = ({ required }) => required.includes('==') || required.includes('>');
  const clash = first && second && isComparison(first) === isComparison(second);
  return (clash ? [first] : [first, second]).filter(Boolean);
}

function genericSignatures(g, offered) {
  const { pick } = g.random;
  return ['g0', 'g1'].map((name) => ({
    name,
    types: [A, pick([A, A, arrayOf(A), listOf(A)])],
    result: pick([Bool, Bool, Int, A, arrayOf(A), listOf(A)]),
    constraints: someConstraints(g.random, offered),
    isGeneric: true,
  }));
}

function define(g, own, callees) {
  const { module, result, types } = own;
  const [a, b] = g.random.shuffle(NAMES);
  // Nothing hides `item`, so there is always a value of type `A`.
  const first = own.isGeneric ? 'item' : a;
  own.names = ['fuel', first, b];
  const scope = module.scope({ fuel: Int, [first]: types[0], [b]: types[1] }, { own, constraints: own.constraints, mayCall: () => true, position: 'the tail' });
  const base = g.expression(result, scope, 2, 'the tail');
  const shapes = [call, match, match, ...(result === Bool ? [shortCircuit, shortCircuit] : []), ...(result === Tree || result.kind === 'List' ? [tagged, tagged] : [])];
  const shaped = () => g.random.pick(shapes)(g, result, { ...scope, callees }, 2) ?? g.expression(result, { ...scope, callees }, 3, 'the tail');
  const step = g.part(shaped, () => g.expression(result, scope, 0));
  own.evaluate = (fuel, one, two, dictionaries) => (fuel < 1 ? base : step).evaluate({ ...module.env, fuel, [first]: one, [b]: two, dictionaries, turn: {} });
  const bounds = own.constraints.map(({ name }) => `extends(${name})`).join(' ');
  const variable = own.isGeneric ? `{A Type${bounds && `.${bounds}`}} ` : '';
  const head = `${variable}(fuel Int).${own.name}(${first} ${types[0].text}) with(${b} ${types[1].text}) | ${result.text}`;
  return `${head} = fuel.<(1).\n    if(.True): (${base.text})\n    else (${step.text})`;
}

/** Writes functions that may call one another and the `earlier` ones. */
function defineGroup(g, group, module, earlier) {
  for (const own of group) Object.assign(own, { group, module });
  return group.map((own) => define(g, own, [...group, ...earlier]));
}

module.exports = { call, defineGroup, firstCall, genericSignatures, loopingCall, plainSignatures };
