'use strict';

// Programs that are large in one direction, each with the last line that it prints.

const times = (count, write, separator = '') => Array.from({ length: count }, (_, index) => write(index)).join(separator);
const nested = (count, open, inside, close) => open.repeat(count) + inside + close.repeat(count);

const LARGE = {
  'a chain of 20,000 operators': [`= 0${'.+(1)'.repeat(20_000)}`, '20000'],
  'a chain of 20,000 calls': [`(n Int).next = n.+(1) = 0${'.next'.repeat(20_000)}`, '20000'],
  'a chain of 20,000 calls on a parameter of unknown type': [`f = n | n${'.+(1)'.repeat(20_000)} = f.apply(0)`, '20000'],
  'a chain of 20,000 setters': [`= $.a(0) b(0)${'.a(.+(1)).b(1)'.repeat(10_000)}`, '$.a(10000) b(1)'],
  'a chain of 20,000 lets in a function': [`(n Int).f = n${'.let(m | m.+(1))'.repeat(20_000)} = 0.f`, '20000'],
  'a chain of 20,000 conditions': [`(b Boolean).f = b${'.and(b)'.repeat(20_000)} = true.f`, 'Boolean.True'],
  'a chain of 20,000 matches': [`(b Boolean).f = b${'.if(.True): (false) else (true)'.repeat(20_000)} = true.f`, 'Boolean.True'],
  'an array of 200,000 items': [`= [${times(200_000, String, ',')}].length`, '200000'],
  'an array of 20,000 items that need statements': [`= [${times(20_000, (n) => `${n}.let(m | m.+(m))`, ',')}].last`, 'Box.With(39998)'],
  'an array of 200,000 calls, one of which needs statements': [
    `(n Int).f = n = [${times(200_000, (n) => `${n}.f`, ',')}, [1].first.if(.With(v)): (v) else (0)].length`,
    '200001',
  ],
  'a long array with effects and closures in a loop': [
    `(n Int).f(made Array.of(Function.in(Int) out(Int))) | Int = n.==(0).if(.True): (made.select(.apply(0)).sum)
        else (n.-(1).f(made.++([${times(300, () => 'n.+(1).let(m | x Int | m.+(n))', ',')}])))
    = 3.f([])`,
    '4500',
  ],
  'a value whose type is 2,000 levels deep': [`{A Type} (a A).w = $.a(a) = 1.0${'.w'.repeat(2000)}`, nested(2000, '$.a(', '1.0', ')')],
  'a union that carries a large type': [
    `Inner = choice.I(Float) Outer = choice.O($.${times(200, (n) => `p${n}(Inner)`, ' ')}) = Outer.O($.${times(200, (n) => `p${n}(Inner.I(1.0))`, ' ')})`,
    `Outer.O($.${times(200, (n) => `p${n}(Inner.I(1.0))`, ' ')})`,
  ],
  '2,000 default functions, each called once': [
    `I = interface {A I} (a A).m | Int = required (a Int).m = 1 ${times(2000, (n) => `{A I} (a A).g${n} = a.m c${n} = 1.g${n}\n`)}= c1999`,
    '1',
  ],
  'an object of 5,000 properties': [`Big = $.${times(5000, (n) => `p${n}(Int)`, ' ')} = Big.${times(5000, (n) => `p${4999 - n}(${n})`, ' ')}.p0(.+(1)).p0`, '5000'],
  'a union of 2,000 tags': [
    `Big = choice${times(2000, (n) => `.T${n}(Int)`)} (big Big).f = big.${times(2000, (n) => `if(.T${n}(v)): (v.+(${n}))`, ' ')} = [Big.T1999(Big.T5(1).f)]`,
    '[Big.T1999(6)]',
  ],
  'a match on 2,000 numbers': [`(n Int).f = n.${times(2000, (n) => `if(${n}): (${n + 1}) `)}else (0) = 1999.f`, '2000'],
  'a match on 2,000 alternatives': [`(s String).f = s.if("")${times(2000, (n) => ` or("${n}")`)}: (1) else (0) = "1999".f`, '1'],
  'a match on 2,000 numbers with conditions': [`(n Int).f(m Int) = n.${times(2000, (n) => `if(${n}) where(m.>(${n})): (${n}) `)}else (m.+(1)) = 1999.f(2000)`, '1999'],
  'a match on 2,000 conditions': [`(n Int).f = n.${times(2000, (n) => `if(m) where(m.<(${n})): (${n}) `)}else (0) = 1998.f`, '1999'],
  'a match on 2,000 prefixes': [`(s String).f = s.${times(2000, (n) => `if("${n}:".++(rest)): (rest.length.+(${n})) `)}else (0) = "1999:a".f`, '2000'],
  'a match on 2,000 tags inside a tag': [
    `Big = choice${times(2000, (n) => `.T${n}(Int)`)} (box Box.of(Big)).f = box.${times(2000, (n) => `if(.With(.T${n}(0))): (${n}) `)}else (-1) = Box.With(Big.T1999(0)).f`,
    '1999',
  ],
  'a match of 200 branches over 20 Booleans': [
    `(o $.${times(20, (n) => `p${n}(Boolean)`, ' ')}).f = o.
      ${times(200, (n) => `if($.${times(20, (bit) => `p${bit}(.${((n * 5237) >> bit) & 1 ? 'True' : 'False'})`, ' ')}): (${n})\n`)}else (-1)
    = $.${times(20, (bit) => `p${bit}(${Boolean(((199 * 5237) >> bit) & 1)})`, ' ')}.f`,
    '199',
  ],
  'a pattern of 2,000 items': [`(all Array.of(Int)).f = all.if([${times(2000, (n) => (n % 2 ? `x${n}` : n), ',')}]): (x1999) else (0) = 0.to(1999).f`, '1999'],
  'a pattern of 1,000 levels': [`N = choice.Z.S(N) (n N).f = n.if(${nested(1000, '.S(', '.Z', ')')}): (1) else (0) = ${nested(1000, 'N.S(', 'N.Z', ')')}.f`, '1'],
  '20,000 constants that each need the next': [`${times(20_000, (n) => `c${n} = c${n + 1}.+(1)\n`)}c20000 = 0 = c0`, '20000'],
  '20,000 aliases that each name the next': [`${times(20_000, (n) => `A${n} = A${n + 1}\n`)}A20000 = Int = 1.as(A0)`, '1'],
  '5,000 inferred functions that each need the next': [`${times(5000, (n) => `(n Int).f${n} = n.+(1).f${n + 1}\n`)}(n Int).f5000 = n = 0.f0`, '5000'],
  '5,000 inferred functions in one cycle': [
    `${times(5000, (n) => `(n Int).f${n} = n.==(0).if(.True): (${n}) else (n.-(1).f${(n + 1) % 5000})\n`)}= 100007.f0`,
    '7',
  ],
  '5,000 overloads of one name': [`${times(5000, (n) => `T${n} = choice.A (t T${n}).f = ${n}\n`)}= [${times(5000, (n) => `T${n}.A.f`, ',')}].sum`, '12497500'],
  '5,000 overloads on arrays': [
    `${times(5000, (n) => `T${n} = choice.A (all Array.of(T${n})).f = ${n}\n`)}= [${times(5000, (n) => `[T${n}.A].f`, ',')}].sum`,
    '12497500',
  ],
  '5,000 matches that each tell their union by its tags': [
    `${times(5000, (n) => `T${n} = choice.A${n}.B f${n} = t | t.if(.A${n}): (${n}) else (0)\n`)}= f4999.apply(T4999.A4999)`,
    '4999',
  ],
  '5,000 names that foreign code spells with an underscore': [
    `${times(5000, (n) => `c-${n} = ${n} (n Int).f${n} | Int = ffi.javascript("k$c_${n}")\n`)}= 0.f4999`,
    '4999',
  ],
  '60 nested lambdas over overloaded operators': [
    `f = ${times(60, (n) => `x${n} | `)}${times(60, (n) => `x${n}.+(`)}1${')'.repeat(60)} = f${'.apply(1)'.repeat(60)}`,
    '61',
  ],
  '60 nested lambdas passed to an overloaded function': [`= ${nested(60, '[1].select(x | x.+(', '1', ')).sum')}`, '61'],
  '1,000 levels of parentheses': [`= ${nested(1000, '(', '1', ')')}`, '1'],
  '1,000 levels of arguments': [`= ${nested(1000, '1.+(', '0', ')')}`, '1000'],
  '1,000 levels of arrays': [`= ${nested(1000, '[', '1.0', ']')}`, nested(1000, '[', '1.0', ']')],
  '1,000 levels of objects': [`= ${nested(1000, '$.a(', '1', ')')}`, nested(1000, '$.a(', '1', ')')],
  '1,000 levels of tags': [`N = choice.Z.S(N) = ${nested(1000, 'N.S(', 'N.Z', ')')}`, nested(1000, 'N.S(', 'N.Z', ')')],
  '1,000 levels of else': [`(n Int).f = ${times(1000, (n) => `n.==(${n}).if(.True): (${n}) else (`)}-1${')'.repeat(1000)} = 999.f`, '999'],
  '1,020 levels of first branches': [`= ${nested(1020, 'true.if(.True): (', '1', '.let(n | n.+(0))) else (0)')}.+(0)`, '1'],
  '1,020 levels of switches': [`T = choice.A.B.C (t T).f = ${nested(1020, 't.if(.A): (', '1', ') if(.B): (2) else (3)')} = T.A.f`, '1'],
  '500 levels of lambdas in switches': [
    `T = choice.A.B.C t = T.A f = ${nested(500, 'x Int | t.if(.A): (', 'x', ') if(.B): (undefined) else (undefined)')} = f${'.apply(1)'.repeat(500)}`,
    '1',
  ],
  '1,000 levels of and': [`(b Boolean).f = ${nested(1000, 'b.and(', 'b', ')')}.not = true.f`, 'Boolean.False'],
  '500 levels of lambdas': [`f = ${'x Int | '.repeat(500)}x = f${'.apply(1)'.repeat(500)}`, '1'],
  '500 levels of lambdas as arguments': [`= ${nested(500, '[1].select(x | ', 'x', ').sum')}`, '1'],
};

module.exports = { LARGE, nested, times };
