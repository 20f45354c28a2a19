// Random declarations that are well formed but seldom well typed, for the checker to sift.
//
// They lean on what mutating a text hardly ever reaches: inferred recursion, constraints that rest on
// one another, and types that stay undecided.
'use strict';

const INTERFACES = ['I', 'J'];
const LEAVES = ['1', '"s"', '[]', 'Box.Empty', 'W.N', 'none', 'same'];

/** `start` opens a program, and `declaration()` gives one more line for it. */
function grower({ below, chance, pick }) {
  const choose = (...writers) => pick(writers)();

  function type(variables, depth = 1) {
    const inner = () => type(variables, depth - 1);
    if (depth === 0 || chance(0.6)) return pick([...variables, ...variables, ...variables, 'Int', 'String']);
    return choose(
      () => `Array.of(${inner()})`,
      () => `W.of(${inner()})`,
      () => `$.v(${inner()})`,
      () => `Function.in(${inner()}) out(${inner()})`,
    );
  }

  function expression(locals, depth) {
    if (depth <= 0) return pick([...locals, ...locals, ...locals, ...LEAVES]);
    const inner = () => `(${expression(locals, depth - 1 - below(2))})`;
    const local = `x${locals.length}`;
    const withLocal = () => expression([...locals, local], depth - 1);
    return choose(
      () => `[${inner()}, ${inner()}]`,
      () => `${pick(['$.v', 'W.C', 'Box.With'])}${inner()}`,
      () => `${local} | ${withLocal()}`,
      () => `${inner()}.${pick(['v', 'length', 'sort', 'print', 'toString'])}`,
      () => `${inner()}.${pick(['f', 'g', 'needI', 'needJ', 'viaI', 'viaJ'])}`,
      () => `${inner()}.via${pick(INTERFACES)}`,
      () => `${inner()}.${pick(['v', 'apply', '==', 'orElse', 'h'])}${inner()}`,
      () => `${inner()}.${pick(['let', 'select'])}(${local} | ${withLocal()})`,
      () => `${inner()}.if(.C(${local})): (${withLocal()}) else ${inner()}`,
    );
  }

  function declaration() {
    if (chance(0.3)) return `= ${expression([], 1 + below(3))}`;
    const name = pick(['f', 'g', 'h', '>', 'toString', 'needI', 'needJ', 'needI', 'needJ', 'viaI']);
    const variables = pick([[], ['A'], ['A'], ['A', 'B']]);
    const locals = name === 'h' || name === '>' ? ['a', 'b'] : ['a'];
    const [receiver, argument = ''] = locals.map((local) => `(${local} ${type(variables)})`);
    const head = `${receiver}.${name}${argument}${chance(0.5) ? ` | ${type(variables)}` : ''}`;
    const bound = () => pick(['Type', ...INTERFACES, 'Comparable', 'Type.extends($.v(Int)) extends(I)', 'Type.extends(I) extends(J)']);
    const used = variables.filter((variable) => new RegExp(`\\b${variable}\\b`).test(head));
    return `${used.map((variable) => `{${variable} ${bound()}} `).join('')}${head} = ${expression(locals, below(3))}`;
  }

  const declared = INTERFACES.map((name) => `${name} = interface
{A ${name}} (a ${pick(['A', 'A', 'Array.of(A)'])}).need${name} | ${pick(['Int', 'Int', 'A'])} = required`);
  const viaOf = (name, index) => `{A ${name}} (a A).via${name} = ${declared[index].includes('Array') ? '[a]' : 'a'}.need${name}`;
  const start = ['W.of(A Type) = choice.N.C(A) none = [] same = x | x', ...declared, ...INTERFACES.map(viaOf)];
  return { start: start.join('\n'), declaration };
}

module.exports = { grower };
