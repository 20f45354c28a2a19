'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { diagnostics, run } = require('./helpers/index.js');
const { nested, times } = require('./helpers/large-programs.js');

const codesOf = (source) => new Set(diagnostics(source).map(({ code }) => code));
const foreign = (code) => `= ffi.javascript("${code}")`;

const PAST_A_LIMIT = {
  'nesting-limit': {
    'open parentheses': `= ${'('.repeat(100_000)}`,
    arrays: `= ${nested(100_000, '[', '', ']')}`,
    objects: `= ${'$.a('.repeat(50_000)}`,
    lambdas: `f = ${'x | '.repeat(50_000)}1`,
    shorthand: `= ${'.f('.repeat(50_000)}`,
    'foreign parentheses': foreign(nested(5000, '(', '1', ')')),
    'foreign operators': foreign(`${'!'.repeat(20_000)}1`),
    'a foreign chain': foreign(`a${'.b()'.repeat(20_000)}`),
    'foreign blocks': foreign(`() => ${nested(5000, '{', '', '}')}`),
  },
  'file-size-limit': { 'foreign code': foreign(`1${'+1'.repeat(100_000)}`) },
  'type-size-limit': {
    'constants that double': `a0 = 1 ${times(100, (n) => `a${n + 1} = $.x(a${n}) y(a${n}) `)}`,
    'aliases that double': `A0 = Int ${times(100, (n) => `A${n + 1} = $.x(A${n}) y(A${n}) `)}`,
    'functions that square': `{A Type} (a A).f0 = $.x(a) y(a) ${times(40, (n) => `{A Type} (a A).f${n + 1} = a.f${n}.f${n} `)}`,
    'a chain that doubles': `{A Type} (a A).twice = $.x(a) y(a) = 1${'.twice'.repeat(200)}`,
    'unknown types that double': `f = a | a${'.let(a | $.x(a) y(a))'.repeat(100)}`,
    'a chain that deepens': `{A Type} (a A).wrap = [a] = 1${'.wrap'.repeat(20_000)}`,
  },
  'argument-limit': {
    parameters: `(a Int).f(b Int) ${times(70_000, (n) => `k${n}(p${n} Int) `)}= a`,
    'type variables': `${times(5000, (n) => `{A${n} Type} `)}(a Int).f = a`,
    bounds: `{A Type.${times(20_000, (n) => `extends($.p${n}(Int)) `)}} (a A).f = 1`,
  },
  'constraint-not-met': {
    'requirements that lead to two larger types each': `I = interface
      {A I} (a Array.of(A)).p | Int = required {A I} (a Box.of(A)).q | Int = required
      {B I} (b B).p | Int = 1 {B I} (b B).q | Int = 1 {B Type} (b B).p | Int = 2 {B Type} (b B).q | Int = 2
      {A I} (a A).use = 1 = 1.use`,
  },
  'inference-depth-limit': { aliases: `${times(60_000, (n) => `A${n} = A${n + 1} `)}A60000 = Int` },
  'diagnostic-limit': {
    'unknown names': times(5000, (n) => `a${n} = nope${n}\n`),
    'unknown types': times(5000, (n) => `A${n} = $.a(Int) b(Nope${n})\n`),
    'unknown functions': times(5000, (n) => `(a Int).f${n} | Int = a.g${n}\n`),
    'unknown properties of an alias': `A = $.${times(5000, (n) => `k${n}(Int) `)} = A.${times(5000, (n) => `z${n}(1) `)}`,
    'unknown names in foreign code': times(5000, (n) => `c${n} = ffi.javascript("k$nope${n}")\n`),
    'missing branches': `U = choice${times(500, (n) => `.T${n}`)} ${times(5000, (n) => `(u U).f${n} | Int = u.if(.T0): (1)\n`)}`,
    'undecided calls': times(1000, (n) => `U${n} = choice.A (u U${n}).f = 1 c${n} = x | x.f\n`),
    'unions with bars': times(5000, (n) => `A${n} = B${n} | C${n}\n`),
    characters: '§ '.repeat(100_000),
    imports: times(5000, (n) => `= module.import("missing${n}")\n`),
  },
};

for (const [code, sources] of Object.entries(PAST_A_LIMIT)) {
  describe(code, () => {
    for (const [name, source] of Object.entries(sources)) {
      test(name, () => {
        const codes = codesOf(source);
        assert.ok(codes.has(code) && !codes.has('internal-error'), [...codes].join());
      });
    }
  });
}

test('a dictionary for a deep type does not double at every level', () => {
  const source = `
    Sized = interface
    {A Sized} (a A).width | Int = required
    {A Sized} (a A).height | Int = required
    {A Sized} (all Array.of(A)).width | Int = all.select(.width).sum
    {A Sized} (all Array.of(A)).height | Int = all.select(.height).sum.+(1)
    (n Int).width = n
    (n Int).height = 0
    {A Sized} (a A).buried = ${nested(40, '[', 'a', ']')}.let(deep | [deep.width, deep.height])
    = 7.buried`;
  assert.deepEqual(run(source), ['[7,40]']);
});
