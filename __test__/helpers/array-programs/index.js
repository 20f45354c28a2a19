// Generates programs that update, share and pipe arrays, each with what the language's rules give it.
// JavaScript calls their functions, keeps every argument and result, and looks at them at the end.
'use strict';

const { TooLarge, firstThatFits } = require('../attempts.js');
const { observe } = require('../typed-programs/results.js');
const F = require('./forms.js');

const { Int, Row, Grid, State, Nest, boxOf, resultOf } = F.TYPES;
const ENTRIES = 4;
const MOST_STEPS = 40_000;
const LONGEST_ARRAY = 100;
const LARGEST_NUMBER = 1000;
const LONGEST_SOURCE = 6000;

const isLarge = (value) => (Array.isArray(value) ? value.length > LONGEST_ARRAY || value.some(isLarge) : Math.abs(value) > LARGEST_NUMBER);

function generator(chances, pruned) {
  let [names, steps] = [0, 0];
  const g = {
    ...chances,
    /** The functions that may be called, and those among them that must be given less fuel. */
    callees: [],
    group: [],
    parts: [],
    name: () => `v${(names += 1)}`,
    weighted(ways) {
      let rest = (g.below(1000) / 1000) * ways.reduce((sum, [weight]) => sum + weight, 0);
      return ways.find(([weight]) => (rest -= weight) < 0)[1];
    },
    /** Lets shrinking put `simpler` in its place, and keeps runs short. */
    part(whole, simpler) {
      const { text, evaluate } = pruned.has(g.parts.length) ? simpler : whole;
      if (whole.text.length > LONGEST_SOURCE) throw new TooLarge();
      g.parts.push(g.parts.length);
      return F.node(text, (env) => {
        const value = evaluate(env);
        if ((steps += 1) > MOST_STEPS || isLarge(value)) throw new TooLarge();
        return value;
      });
    },
    leaf(type, scope) {
      const withFields = (value, held) => [
        ...(held === type ? [value] : []),
        ...Object.entries(F.FIELDS[held] ?? {}).flatMap(([key, inner]) => withFields(F.field(value, key), inner)),
      ];
      const known = scope.flatMap(({ name, type: held }) => withFields(F.variable(name), held));
      if (known.length > 0 && g.chance(0.85)) return g.pick(g.chance(0.6) ? known.slice(-2) : known);
      return type === Row && g.chance(0.2) ? F.variable('constant') : F.literal(g, type, scope, 0);
    },
    expression(type, scope, depth) {
      const leaf = g.leaf(type, scope);
      if (depth <= 0) return leaf;
      for (;;) {
        const made = g.weighted(F.FORMS)(g, type, scope, depth);
        if (made) return g.part(made, leaf);
      }
    },
  };
  return g;
}

/** One function, or two that call each other. */
function declareGroup(g, types) {
  const first = g.pick(types);
  const isRecursive = g.chance(0.55);
  const result = g.chance(isRecursive ? 0.85 : 0.5) ? first : g.pick([boxOf, resultOf])(g.pick([Int, Row]));
  const group = Array.from({ length: isRecursive && g.chance(0.3) ? 2 : 1 }, () => ({ name: `f${g.name()}`, first, result, second: g.pick([Int, Row, first]) }));
  const [a, fuel] = ['a', 'fuel'].map(F.variable);
  for (const [index, own] of group.entries()) {
    const scope = [{ name: 'b', type: own.second }, { name: 'fuel', type: Int }, { name: 'a', type: first }];
    const next = (value, inner, depth) => (result === first ? F.successor(g, first, value, inner, depth) : g.expression(result, inner, depth));
    own.body = next(a, scope, isRecursive ? g.below(2) - 1 : 1 + g.below(2));
    if (result === first && g.chance(0.25)) own.body = F.bound(g, scope, first, own.body, (inner, last) => F.witnessed(g, first, last, inner, () => last));
    if (!isRecursive) continue;
    const outer = g.callees;
    [g.group, g.callees] = [group, g.chance(0.4) ? [...outer, ...group] : outer];
    const again = F.call(g, group[(index + 1) % group.length], F.successor(g, first, a, scope, 1 + g.below(2)), scope, 2);
    const step = g.chance(0.6) ? again : F.bound(g, scope, result, again, (inner, value) => next(value, inner, 1));
    own.body = F.choice(F.strict([fuel], (n) => `${n}.<(1)`, (n) => n < 1), own.body, step);
    [g.group, g.callees] = [[], outer];
  }
  g.callees = [...g.callees, ...group];
  return group.map(({ name, second, body }) => `(a ${first}).${name}(b ${second}) with(fuel Int) | ${result} = ${body.text}`);
}

function entry(g, type, index) {
  const [given, scope] = [F.variable('given'), [{ name: 'given', type }]];
  const callees = g.callees.filter(({ first, result }) => first === type && result === type);
  const start = () => (g.chance(0.6) ? given : F.literal(g, type, scope, 0));
  const body = g.weighted([
    [6, () => F.fold(g, type, start(), scope, 2 + g.below(3))],
    [2, () => F.bound(g, scope, type, F.literal(g, type, scope, 0), (inner, made) => F.witnessed(g, type, made, inner, () => F.fold(g, type, made, scope, 1)))],
    [2, () => F.successor(g, type, given, scope, 3)],
    [callees.length > 0 ? 4 : 0, () => F.fold(g, type, start(), scope, 1, (inner, state) => F.witnessed(g, type, state, inner, () => F.call(g, g.pick(callees), state, inner, 0)))],
    [callees.length > 0 ? 3 : 0, () => F.fold(g, type, start(), scope, 1, (inner, state) => F.call(g, g.pick(callees), state, inner, 0))],
    [type === Row ? 16 : 0, () => F.pipeline(g, Row, scope, 2)],
    [type === Row ? 5 : 0, () => F.drained(g, start(), scope)],
    [1, () => F.attempted(g, type, scope, 4)],
    [2, () => F.unwrapped(g, type, scope, 3)],
    [2, () => g.expression(type, scope, 3)],
  ])();
  return { name: `run${index}`, type, body, isFrozen: g.chance(0.3) };
}

function argumentOf(type, seal) {
  const of = (held) => argumentOf(held, seal);
  if (type === Row) return seal([3, 1, 0, 2]);
  if (type === Grid) return seal([...Array(2).fill(of(Row)), of(Row)]);
  if (type === Nest) return seal({ state: of(State), total: 0 });
  const items = of(Row);
  return seal({ items, kept: items, grid: of(Grid), later: () => items });
}

/** Calls each function twice, the second time with its own result. Gives all that JavaScript has seen. */
function drive(entries, functions, trace) {
  for (const { name, type, isFrozen } of entries) {
    const given = argumentOf(type, isFrozen ? Object.freeze : (value) => value);
    trace.push(given);
    try {
      const first = functions[name](given);
      trace.push(first);
      trace.push(functions[name](first));
    } catch (error) {
      if (error instanceof TooLarge) throw error;
      trace.push(error.message);
    }
  }
  return observe([...trace, functions.constant]);
}

function attempt(chances, pruned) {
  const g = generator(chances, pruned);
  const main = g.pick([Row, Row, Grid, Grid, State, State, Nest]);
  const types = [main, main, main, Row, g.pick([Grid, State, boxOf(Row), resultOf(State)])];
  const helpers = Array.from({ length: 1 + g.below(4) }, () => declareGroup(g, types)).flat();
  const entries = Array.from({ length: ENTRIES }, (_, index) => entry(g, index < ENTRIES - 1 ? main : Row, index));
  const source = [F.DECLARATIONS, ...helpers, ...entries.map(({ name, type, body }) => `(given ${type}).${name} | ${type} = ${body.text}`)].join('\n');
  if (source.length > LONGEST_SOURCE) throw new TooLarge();
  const env = { cell: [1, 2, 3], constant: [4, 5, 6], trace: [] };
  const model = Object.fromEntries(entries.map(({ name, body }) => [name, (given) => body.evaluate({ ...env, given })]));
  return {
    source,
    expected: drive(entries, { ...model, constant: env.constant }, env.trace),
    parts: g.parts.reverse(),
    /** What the program's CommonJS really gives, in the form of `expected`. */
    run(code) {
      const [trace, exports] = [[], {}];
      new Function('trace', 'exports', code)(trace, exports);
      return drive(entries, exports, trace);
    },
  };
}

/** Those of its `parts` that are in `pruned` are cut back to a leaf. */
function arrayProgram(seed, pruned = new Set()) {
  return firstThatFits(seed, (chances) => attempt(chances, pruned));
}

module.exports = { arrayProgram };
