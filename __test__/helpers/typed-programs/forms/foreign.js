// Foreign code: effects that show the order of evaluation, and holes that are used out of order,
// twice or never.
'use strict';

const { Bool, Counter, Int, Step } = require('../types.js');
const { variable } = require('./values.js');

const DECLARATIONS = [
  '{A Type} (value A).note(mark Int) | A = ffi.javascript("trace.push(k$mark), k$value")',
  '(a Int).swapped(b Int) = ffi.javascript("k$b - k$a").as(Int)',
  '(a Int).doubled = ffi.javascript("k$a + k$a").as(Int)',
  '(a Int).second(b Int) = ffi.javascript("k$b").as(Int)',
  '(a Boolean).choose(b Int) over(c Int) = ffi.javascript("k$a ? k$b : k$c").as(Int)',
  '(a Int).late(b Int) = ffi.javascript("trace.push(0) && k$a - k$b").as(Int)',
  '(c Counter).bump = ffi.javascript("++k$c.ticks").as(Int)',
  'counter = Counter.ticks(0)',
];

function note(g, type, scope, depth) {
  const mark = g.newMark();
  const record = (value) => {
    g.trace.push(mark);
    return value;
  };
  return g.operation([[`#0.note(${mark})`, [type], record]], scope, depth);
}

function foreignCall(g, type, scope, depth) {
  if (type === Step) {
    const captured = variable(g, Int, scope);
    return captured && g.node(`ffi.javascript("(a) => a + k$${captured.text}").as(${Step.text})`, (env) => (a) => a + captured.evaluate(env));
  }
  const operations = [
    ['#0.swapped(#1)', [Int, Int], (a, b) => b - a],
    ['#0.second(#1)', [Int, Int], (_a, b) => b],
    ['#0.late(#1)', [Int, Int], (a, b) => g.trace.push(0) && a - b],
    ['#0.doubled', [Int], (a) => a + a],
    ['#0.choose(#1) over(#2)', [Bool, Int, Int], (a, b, c) => (a ? b : c)],
  ];
  return type === Int && g.operation(operations, scope, depth);
}

/** A read or a change of a counter. It needs no depth, so that the two often stand side by side. */
function counting(g, type, scope) {
  if (type !== Int) return undefined;
  const counter = variable(g, Counter, scope);
  if (g.random.chance(0.5)) return g.combine('#0.ticks', [counter], ({ ticks }) => ticks, 'a read of an object that changes');
  return g.combine('#0.bump', [counter], (object) => (object.ticks += 1), 'a change by foreign code');
}

module.exports = { DECLARATIONS, counting, foreignCall, note };
