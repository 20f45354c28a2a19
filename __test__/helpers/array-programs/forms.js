// The expressions of array programs. A form gives Keli text with a function that evaluates it, or nothing
// if it has no expression of the wanted type. The model never changes an array, other than `cell`.
'use strict';

const Int = 'Int';
const Row = 'Array.of(Int)';
const Grid = `Array.of(${Row})`;
const Later = `Function.in(Int) out(${Row})`;
const State = 'State';
const Nest = 'Nest';
const FIELDS = { [State]: { items: Row, kept: Row, grid: Grid, later: Later }, [Nest]: { state: State, total: Int } };
const ITEMS = { [Row]: Int, [Grid]: Row };
const boxOf = (type) => `Box.of(${type})`;
const resultOf = (type) => `Result.ok(${type}) fail(Int)`;
const WRAPPED = Object.fromEntries([Int, Row, State].flatMap((type) => [boxOf, resultOf].map((wrap) => [wrap(type), type])));
const isBox = (type) => type.startsWith('Box');

const DECLARATIONS = `
${Object.entries(FIELDS).map(([name, fields]) => `${name} = $.${Object.entries(fields).map(([key, type]) => `${key}(${type})`).join(' ')}`).join('\n')}
cell = ffi.javascript("[1, 2, 3]").as(${Row})
constant = [4, 5, 6]
(n Int).bump | Int = ffi.javascript("(k$cell[k$n & 1] += 1, k$n)")
(n Int).plusCell | Int = n.+(cell.sum)
(n Int).failAt(fatal Int) | Int = n.==(fatal). if(.True): (fatal.toString.throw) else (n)
{A Type} (value A).note | A = ffi.javascript("(trace.push(k$value), k$value)")
{A Type} (value A).noteAfter(n Int) | A = n.<(1). if(.True): (value.note) else (value.noteAfter(n.-(1)))
{A Type} {B Type} (box Box.of(A)).bind(next Function.in(A) out(Box.of(B))) | Box.of(B) =
    box. if(.With(value)): (next.apply(value)) else (Box.Empty)
{A Type} {B Type} (result Result.ok(A) fail(Int)).bind(next Function.in(A) out(Result.ok(B) fail(Int))) | Result.ok(B) fail(Int) =
    result. if(.Ok(value)): (next.apply(value)) if(.Fail(code)): (Result.Fail(code))
`;

class Thrown extends Error {}

const node = (text, evaluate) => ({ text, evaluate });
const variable = (name) => node(name, (env) => env[name]);
/** Evaluates its operands from left to right. */
const strict = (operands, write, compute) =>
  node(write(...operands.map(({ text }) => text)), (env) => compute(...operands.map(({ evaluate }) => evaluate(env))));
const choice = (test, yes, no) =>
  node(`(${test.text}. if(.True): (${yes.text}) else (${no.text}))`, (env) => (test.evaluate(env) ? yes : no).evaluate(env));

function lambda(g, scope, types, makeBody) {
  const names = types.map(() => g.name());
  const body = makeBody([...scope, ...names.map((name, index) => ({ name, type: types[index] }))], ...names.map(variable));
  return node(`${names.join(' | ')} | ${body.text}`, (env) => (...values) =>
    body.evaluate({ ...env, ...Object.fromEntries(names.map((name, index) => [name, values[index]])) }),
  );
}

const bound = (g, scope, type, value, makeBody) =>
  strict([value, lambda(g, scope, [type], makeBody)], (a, f) => `${a}.let(${f})`, (a, f) => f(a));

function condition(g, scope, depth) {
  if (g.chance(0.1)) return strict([g.leaf(Row, scope), g.leaf(Row, scope)], (a, b) => `${a}.==(${b})`, (a, b) => `${a}` === `${b}`);
  const n = g.expression(Int, scope, depth - 2);
  if (g.chance(0.5)) return strict([n], (a) => `${a}.isEven`, (a) => a % 2 === 0);
  return strict([n, g.leaf(Int, scope)], (a, b) => `${a}.<(${b})`, (a, b) => a < b);
}

function literal(g, type, scope, depth) {
  const part = (held) => g.expression(held, scope, depth - 1);
  if (type === Int) {
    const value = g.below(4);
    return node(`${value}`, () => value);
  }
  if (type === Later) {
    const row = g.leaf(Row, scope);
    const made = lambda(g, scope, [Int], (_, n) => strict([row, n], (a, b) => `${a}.take(${b}.+(9))`, (a, b) => a.slice(0, Math.max(b + 9, 0))));
    return node(`(${made.text})`, made.evaluate);
  }
  if (type in ITEMS) return strict(Array.from({ length: 1 + g.below(4) }, () => part(ITEMS[type])), (...items) => `[${items.join(', ')}]`, (...items) => items);
  if (type in WRAPPED) {
    const some = strict([part(WRAPPED[type])], (a) => `${isBox(type) ? 'Box.With' : 'Result.Ok'}(${a})`, (value) => ({ value }));
    const none = node(isBox(type) ? 'Box.Empty' : 'Result.Fail(7)', () => ({}));
    return choice(strict([part(Int)], (a) => `${a}.==(3)`, (a) => a === 3), none, some);
  }
  const keys = Object.keys(FIELDS[type]);
  return strict(
    Object.values(FIELDS[type]).map(part),
    (...values) => `($.${keys.map((key, index) => `${key}(${values[index]})`).join(' ')})`,
    (...values) => Object.fromEntries(keys.map((key, index) => [key, values[index]])),
  );
}

const has = (items, index) => index >= 0 && index < items.length;
const before = (items, index) => items.slice(0, Math.max(index, 0));
const after = (items, index) => items.slice(Math.max(index, 0));
const put = (...operands) => strict(operands, (a, x, i) => `(${a}.put(${x}) atIndex(${i}))`, (a, x, i) => a.map((old, index) => (index === i ? x : old)));
const itemAt = (...operands) => strict(operands, (a, i, x) => `${a}.at(${i}).orElse(${x})`, (a, i, x) => (has(a, i) ? a[i] : x));
const field = (object, key) => strict([object], (a) => `${a}.${key}`, (a) => a[key]);

function updated(g, type, items, scope, depth) {
  const [item, index] = [() => g.expression(ITEMS[type], scope, depth - 2), () => g.expression(Int, scope, g.below(4) - 2)];
  return g.pick([
    ...Array(4).fill(() => put(items, item(), index())),
    ...Array(3).fill(() => strict([items, item()], (a, x) => `${a}.append(${x})`, (a, x) => [...a, x])),
    () => strict([items, g.expression(type, scope, depth - 2)], (a, b) => `${a}.++(${b})`, (a, b) => [...a, ...b]),
    () => strict([items, item()], (a, x) => `${a}.prepend(${x})`, (a, x) => [x, ...a]),
    () => strict([items, item(), index()], (a, x, i) => `(${a}.insert(${x}) atIndex(${i}))`, (a, x, i) => [...before(a, i), x, ...after(a, i)]),
    () => strict([items, index()], (a, i) => `${a}.removeAt(${i})`, (a, i) => a.filter((_, own) => own !== i)),
    () => strict([items, index()], (a, i) => `${a}.take(${i}.+(2))`, (a, i) => before(a, i + 2)),
    () => strict([items, index()], (a, i) => `${a}.drop(${i}.-(1))`, (a, i) => after(a, i - 1)),
    () => strict([items, index(), index()], (a, i, j) => `(${a}.slice(${i}) until(${j}.+(2)))`, (a, i, j) => after(before(a, j + 2), i)),
    () => strict([items], (a) => `${a}.reverse`, (a) => [...a].reverse()),
  ])();
}

function rowUpdated(g, grid, scope, depth) {
  const index = g.leaf(Int, scope);
  const row = itemAt(grid, index, literal(g, Row, [], 0));
  const putBack = (inner, old) => put(grid, updated(g, Row, old, inner, depth), g.chance(0.85) ? index : g.leaf(Int, scope));
  if (g.chance(0.35)) return putBack(scope, row);
  if (g.chance(0.2)) return putBack(scope, noted(row));
  if (g.chance(0.4)) return bound(g, scope, Row, row, (inner, old) => bound(g, inner, Grid, putBack(inner, old), (last, next) => bound(g, last, Int, afterEffect(measured(g, old)), () => next)));
  return bound(g, scope, Row, row, (inner, old) => bound(g, inner, Grid, putBack(inner, old), (last, next) => successor(g, Grid, next, last, depth - 1)));
}

/** What is left of a row after one `drop` or two, on some paths. */
function shortened(g, row, scope) {
  const count = g.chance(0.7) ? literal(g, Int, scope, 0) : strict([g.leaf(Int, scope)], (n) => `${n}.-(2)`, (n) => n - 2);
  const rest = strict([g.chance(0.2) ? shortened(g, row, scope) : row, count], (a, n) => `${a}.drop(${n})`, after);
  return g.chance(0.3) ? choice(strict([peeked(g, row, scope)], (n) => `${n}.<(2)`, (n) => n < 2), rest, row) : rest;
}

function peeked(g, row, scope) {
  return g.pick([
    () => strict([row], (a) => `${a}.first.orElse(7)`, (a) => a[0] ?? 7),
    () => strict([row], (a) => `${a}.last.orElse(7)`, (a) => a.at(-1) ?? 7),
    () => strict([row, g.leaf(Int, scope)], (a, i) => `${a}.at(${i}.*(2).-(3)).orElse(7)`, (a, i) => a[i * 2 - 3] ?? 7),
    () => itemAt(row, literal(g, Int, scope, 0), g.leaf(Int, scope)),
    () => measured(g, row),
  ])();
}

/** A fold that takes its row apart, and lets what it reads decide how far. */
function drained(g, start, scope) {
  return fold(g, Row, g.chance(0.2) ? node('cell', (env) => env.cell) : start, scope, 0, (inner, row, n) => {
    const rest = g.chance(0.7) ? shortened(g, row, inner) : node(`(${row.text}. if([x].++(rest)): (x.<(3). if(.True): (rest) else (${row.text})) else (${row.text}))`, (env) => {
      const items = row.evaluate(env);
      return items[0] < 3 ? items.slice(1) : items;
    });
    return g.chance(0.2) ? bound(g, inner, Row, rest, (last, left) => bound(g, last, Int, bumped(n), () => left)) : rest;
  });
}

function source(g, scope, depth) {
  if (g.chance(0.35)) return g.chance(0.2) ? node('cell', (env) => env.cell) : g.expression(Row, scope, depth - 2);
  const [first, last] = [g.chance(0.7) ? node('0', () => 0) : g.leaf(Int, scope), 2 + g.below(3)];
  const isClosed = g.chance(0.3);
  return strict([first], (a) => `${a}.${isClosed ? 'to' : 'until'}(${last})`, (a) => Array.from({ length: last + isClosed - a }, (_, index) => a + index));
}

function fold(g, type, start, scope, depth, makeStep = (inner, state) => successor(g, type, state, inner, depth - 1)) {
  const items = (g.chance(0.2) ? pipeline(g, Row, scope, depth - 1) : undefined) ?? source(g, scope, depth);
  const step = lambda(g, scope, [type, Int], makeStep);
  return strict([items, step, start], (a, f, s) => `(${a}.reduce(${f}) startingWith(${s}))`, (a, f, s) => a.reduce((state, n) => f(state, n), s));
}

function call(g, callee, first, scope, depth) {
  const fuel = g.group.includes(callee) ? strict([variable('fuel')], (a) => `${a}.-(1)`, (a) => a - 1) : node('3', () => 3);
  const operands = [first, g.expression(callee.second, scope, depth - 2), fuel];
  const made = strict(operands, (a, b, n) => `(${a}.${callee.name}(${b}) with(${n}))`, (...values) => values);
  return node(made.text, (env) => {
    const [a, b, n] = made.evaluate(env);
    return callee.body.evaluate({ ...env, a, b, fuel: n });
  });
}

/** A value that shares arrays with `old`, and its type. */
function view(g, type, old, scope) {
  if (type in FIELDS && g.chance(0.8)) {
    const [key, held] = g.pick(Object.entries(FIELDS[type]).filter(([name]) => name !== 'kept' && name !== 'later'));
    return view(g, held, field(old, key), scope);
  }
  if (type === Grid && g.chance(0.6)) {
    return g.pick([
      () => view(g, Row, itemAt(old, g.leaf(Int, scope), node('constant', (env) => env.constant)), scope),
      () => view(g, Row, itemAt(old, g.leaf(Int, scope), node('constant', (env) => env.constant)), scope),
      () => [Grid, strict([old], (a) => `(${a}.slice(0) until(9))`, (a) => a.slice(0, 9))],
      () => [Grid, strict([old], (a) => `${a}.reverse`, (a) => [...a].reverse())],
    ])();
  }
  if (type === Row && g.chance(0.15)) return [Later, node(`(_ | ${old.text})`, (env) => () => old.evaluate(env))];
  return [type, g.chance(0.4) ? choice(condition(g, scope, 0), old, g.leaf(type, scope)) : old];
}

/** Takes a view of `old`, and looks at it only when `makeNext` has run. */
function witnessed(g, type, old, scope, makeNext) {
  if (type in WRAPPED) return makeNext();
  const [held, seen] = view(g, type, old, scope);
  return bound(g, scope, held, seen, (_, kept) => {
    const look = held === Row && g.chance(0.4) ? measured(g, kept) : kept;
    return bound(g, scope, type, makeNext(), (inner, newer) => bound(g, inner, look === kept ? held : Int, noted(look, g.pick(['note', 'noteAfter(1)'])), () => newer));
  });
}

/** The next version of the value of `old`, a variable or a property of one, so that updates form cycles. */
function successor(g, type, old, scope, depth) {
  if (depth < 0) return old;
  const next = (inner = scope) => successor(g, type, old, inner, depth - 1);
  const callees = g.callees.filter((callee) => callee.first === type && callee.result === type);
  const aside = () => g.pick([Int, Row, Row, Grid, Later, type, type]);
  const ways = [
    [2, () => choice(condition(g, scope, depth), next(), g.chance(0.5) ? old : next())],
    [2, () => bound(g, scope, type, next(), (inner, newer) => successor(g, type, newer, inner, depth - 1))],
    [2, (held = aside()) => bound(g, scope, held, g.expression(held, scope, depth - 2), next)],
    [2, () => bound(g, scope, type, next(), (inner, newer) => bound(g, inner, Int, effect(g, Int, inner, 2), () => newer))],
    [4, () => witnessed(g, type, old, scope, () => successor(g, type, old, scope, depth - g.below(2)))],
    [2, () => bound(g, scope, type, next(), (inner, newer) => witnessed(g, type, newer, inner, () => newer))],
    [2, () => fold(g, type, old, scope, depth)],
    [type === Row ? 2 : 0, () => strict([drained(g, old, scope)], (a) => `${a}.take(99)`, (a) => a.slice(0, 99))],
    [callees.length > 0 ? 4 : 0, () => call(g, g.pick(callees), g.chance(0.5) ? old : next(), scope, depth)],
    [0.5, () => g.expression(type, scope, depth - 1)],
    [type in ITEMS ? 8 : 0, () => updated(g, type, g.chance(0.7) ? old : next(), scope, depth)],
    [type === Grid ? 14 : 0, () => rowUpdated(g, old, scope, depth)],
    [type === Int ? 12 : 0, () => strict([old, g.expression(Int, scope, depth - 1)], (a, b) => `${a}.+(${b})`, (a, b) => a + b)],
    [type === Later ? 20 : 0, () => literal(g, Later, scope, 0)],
    [type in FIELDS ? 14 : 0, () => {
      const keys = Object.keys(FIELDS[type]).filter((_, index) => index === 0 || g.chance(0.4));
      return keys.reduce((object, key) => {
        const held = FIELDS[type][key];
        const value = key === 'kept' ? g.leaf(Row, scope) : successor(g, held, field(old, key), scope, depth);
        return strict([object, value], (a, b) => `${a}.${key}(${b})`, (a, b) => ({ ...a, [key]: b }));
      }, old);
    }],
    [type in WRAPPED ? 14 : 0, () => chained(g, type, WRAPPED[type], old, scope, (held, inner, value) => {
      const newer = successor(g, WRAPPED[type], value, inner, depth - 1);
      return held === type ? bound(g, inner, WRAPPED[type], newer, (last) => literal(g, type, last, 0)) : newer;
    })],
  ];
  return g.part(g.weighted(ways)(), old);
}

function chained(g, type, from, wrapped, scope, makeBody) {
  const method = g.pick(['then', 'andThen', 'bind']);
  const next = lambda(g, scope, [from], (inner, value) => makeBody(method === 'then' ? WRAPPED[type] : type, inner, value));
  const apply = (a, f) => (method === 'then' ? { value: f(a.value) } : f(a.value));
  return strict([wrapped, next], (a, f) => `${a}.${method}(${f})`, (a, f) => ('value' in a ? apply(a, f) : a));
}

function chain(g, type, scope, depth) {
  if (!(type in WRAPPED)) return undefined;
  const from = g.pick([Int, Row]);
  const wrapped = g.expression((isBox(type) ? boxOf : resultOf)(from), scope, depth - 1);
  return chained(g, type, from, wrapped, scope, (held, inner) => g.expression(held, inner, depth - 1));
}

function unwrapped(g, type, scope, depth) {
  const [held, wrap] = [g.pick([Int, Row, State, ...(boxOf(type) in WRAPPED ? [type, type] : [])]), g.pick([boxOf, resultOf])];
  const [wrapped, fallback] = [g.expression(wrap(held), scope, depth), g.expression(type, scope, depth - 2)];
  if (held === type && g.chance(0.5)) return strict([wrapped, fallback], (a, b) => `${a}.orElse(${b})`, (a, b) => a.value ?? b);
  const arm = lambda(g, scope, [held], (inner) => g.expression(type, inner, depth - 1));
  const [, name, body] = arm.text.match(/^(\w+) \| (.*)$/s);
  return node(`(${wrapped.text}. if(.${wrap === boxOf ? 'With' : 'Ok'}(${name})): (${body}) else (${fallback.text}))`, (env) => {
    const { value } = wrapped.evaluate(env);
    return value === undefined ? fallback.evaluate(env) : arm.evaluate(env)(value);
  });
}

function pipeline(g, type, scope, depth) {
  if (type !== Row && type !== Int) return undefined;
  const stage = (items, method, makeBody, compute) =>
    strict([items, lambda(g, scope, [Int], makeBody)], (a, f) => `${a}.${method}(${f})`, (a, f) => compute(a, (n) => f(n)));
  const readsCell = (n) => strict([n, node('cell', (env) => env.cell)], (a, b) => (g.chance(0.5) ? `${a}.plusCell` : `${a}.+(${b}.sum)`), (a, b) => b.reduce((sum, item) => sum + item, a));
  // Stages whose effects clash must not be interleaved.
  const clashing = g.pick([[], [noted, (n) => noted(n, 'noteAfter(1)')], [bumped, readsCell], [(n) => throwing(g, n), (n) => throwing(g, n), noted]]);
  const of = (held) => (inner, n) => (held === Int && clashing.length > 0 && g.chance(0.8) ? g.pick(clashing)(n) : g.expression(held, inner, g.below(3)));
  const test = (inner) => condition(g, inner, 2 + g.below(2));
  let items = source(g, scope, depth);
  for (let stages = 1 + g.below(3); stages > 0; stages -= 1) {
    const longer = stage(items, ...g.pick([
      ...Array(4).fill(['select', of(Int), (a, f) => a.map(f)]),
      ['where', test, (a, f) => a.filter(f)],
      ['selectMany', of(Row), (a, f) => a.flatMap(f)],
      ['selectSome', of(boxOf(Int)), (a, f) => a.flatMap((n) => f(n).value ?? [])],
    ]));
    items = g.part(longer, items);
  }
  if (type === Row) return items;
  return g.chance(0.3) ? stage(items, 'count', test, (a, f) => a.filter(f).length) : measured(g, items);
}

const measured = (g, items) =>
  g.chance(0.6) ? strict([items], (a) => `${a}.sum`, (a) => a.reduce((sum, n) => sum + n, 0)) : strict([items], (a) => `${a}.length`, (a) => a.length);

function reading(g, type, scope, depth) {
  const of = (held) => g.expression(held, scope, depth - 1);
  if (type === Grid) return strict([of(Grid)], (a) => `${a}.select(row | row)`, (a) => a);
  if (type === Row) {
    return g.pick([
      () => itemAt(of(Grid), of(Int), g.leaf(Row, scope)),
      () => strict([of(Later)], (a) => `${a}.apply(1)`, (a) => a(1)),
      () => strict([of(Row)], (a) => `${a}.toArray`, (a) => a),
      () => strict([of(Grid), g.leaf(Row, scope)], (a, b) => `${a}.last.orElse(${b})`, (a, b) => a.at(-1) ?? b),
      () => strict([of(Row)], (a) => `${a}.sort`, (a) => [...a].sort((x, y) => x - y)),
    ])();
  }
  if (type !== Int) return undefined;
  const row = () => (g.chance(0.15) ? node('cell', (env) => [...env.cell]) : of(Row));
  return g.pick([
    () => measured(g, row()),
    () => itemAt(row(), g.leaf(Int, scope), g.leaf(Int, scope)),
    () => strict([of(Int), of(Int)], (a, b) => `${a}.-(${b})`, (a, b) => a - b),
  ])();
}

/** Foreign code keeps what is noted, so the trace shows any later change to it. */
const noted = (value, method = 'note') =>
  node(`${value.text}.${method}`, (env) => {
    const result = value.evaluate(env);
    env.trace.push(result);
    return result;
  });

/** An update sinks below a mere reading, but not below an effect. */
const afterEffect = (n) => noted(strict([noted(node('0', () => 0)), n], (a, b) => `${a}.+(${b})`, (a, b) => a + b));

const bumped = (n) =>
  node(`${n.text}.bump`, (env) => {
    env.cell[n.evaluate(env) & 1] += 1;
    return n.evaluate(env);
  });

function throwing(g, n) {
  const fatal = g.below(4);
  const text = g.chance(0.5) ? `${n.text}.failAt(${fatal})` : `(${n.text}.==(${fatal}). if(.True): ("${fatal}".throw) else (${n.text}))`;
  return node(text, (env) => {
    const value = n.evaluate(env);
    if (value === fatal) throw new Thrown(`${fatal}`);
    return value;
  });
}

function effect(g, type, scope, depth) {
  if (type in WRAPPED) return undefined;
  if (type !== Int) return noted(g.expression(type, scope, depth - 1));
  const n = g.leaf(Int, scope);
  return g.weighted([
    [3, () => noted(n)],
    [2, (held = g.pick([Row, Row, Grid, Later])) => bound(g, scope, held, noted(g.leaf(held, scope)), () => n)],
    [2, () => noted(measured(g, g.leaf(Row, scope)))],
    [2, () => bumped(n)],
    [0.5, () => throwing(g, n)],
  ])();
}

function attempted(g, type, scope, depth) {
  const action = lambda(g, scope, [type], (inner, value) => successor(g, type, value, inner, depth - 1));
  return strict([g.leaf(type, scope), action, g.leaf(type, scope)], (a, f, b) => `${a}.attempt(${f}).orElse(${b})`, (a, f, b) => {
    try {
      return f(a);
    } catch (error) {
      if (!(error instanceof Thrown)) throw error;
      return b;
    }
  });
}

function anyCall(g, type, scope, depth) {
  const callee = g.pick(g.callees.filter(({ result }) => result === type));
  return callee && call(g, callee, g.expression(callee.first, scope, depth - 1), scope, depth);
}

const FORMS = [
  [2, literal], [4, reading], [3, effect], [3, pipeline], [6, chain], [2, unwrapped], [5, anyCall], [0.5, attempted],
  [1, (g, type, scope, depth) => choice(condition(g, scope, depth), g.expression(type, scope, depth - 1), g.expression(type, scope, depth - 1))],
  [2, (g, type, scope, depth) => (type in ITEMS ? updated(g, type, g.expression(type, scope, depth - 1), scope, depth) : undefined)],
  [2, (g, type, scope, depth) => (depth > 1 && type !== Later ? fold(g, type, g.expression(type, scope, depth - 2), scope, depth) : undefined)],
];

const TYPES = { Int, Row, Grid, State, Nest, boxOf, resultOf };

module.exports = { DECLARATIONS, FIELDS, FORMS, TYPES, Thrown, attempted, bound, call, choice, drained, field, fold, literal, node, pipeline, strict, successor, unwrapped, variable, witnessed };
