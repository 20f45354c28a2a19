// A program's own `==`, `!=`, `>` and replaced defaults, and which of them a comparison takes.
'use strict';

const { isDeepStrictEqual } = require('node:util');
const { A, Int, Rank, Ratio, Text } = require('./types.js');

const COMPARABLE = { name: 'Comparable', required: ['==', '>'] };
/** An interface of the program's own that requires `==` alone. */
const ALIKE = { name: 'Alike', required: ['=='] };
const ALIKE_DECLARATIONS = ['Alike = interface', '{A Alike} (a A).==(b A) | Boolean = required'];

function rankMeasure(low, sign, high) {
  const write = (name) => `(${name}.if(.Low): (${low}) if(.Mid(n)): (n.*(${sign})) if(.High): (${high}))`;
  return { write, of: ({ _tag, _value }) => ({ 'Rank.Low': low, 'Rank.High': high })[_tag] ?? _value * sign };
}

// Own functions compare one of these Ints. They have no effects, as the library does not say how
// often it compares.
const RATIO_MEASURES = [
  { write: (name) => `${name}.n.-(${name}.d).%(2)`, of: ({ n, d }) => (n - d) % 2 },
  { write: (name) => `${name}.d./(3)`, of: ({ d }) => Math.trunc(d / 3) },
  { write: (name) => `${name}.n.negate`, of: ({ n }) => -n },
];
const RANK_EQUALITIES = [rankMeasure(0, 0, 1), rankMeasure(1, 1, 1)];
// No two ranks tie, as the library does not say which of two such keys a Set keeps.
const RANK_ORDERS = [rankMeasure(-2e9, 1, 2e9), rankMeasure(2e9, -1, -2e9)];
const ON_INTS = { '==': (a, b) => a === b, '!=': (a, b) => a !== b, '>': (a, b) => a > b, '<': (a, b) => a < b, '>=': (a, b) => a >= b };

class Orders {
  #own = new Map([[Ratio, {}], [Rank, {}]]);
  declarations = [];

  constructor({ chance, pick }, reached) {
    this.reached = reached;
    for (const [type, equalities, orders] of [[Ratio, RATIO_MEASURES, RATIO_MEASURES], [Rank, RANK_EQUALITIES, RANK_ORDERS]]) {
      this.#declare(type, '>', pick(orders));
      if (chance(0.8)) this.#declare(type, '==', pick(equalities));
      if (chance(0.35)) this.#declare(type, '!=', pick(equalities));
      if (chance(0.6)) this.#declare(type, pick(['<', '>=']), pick(equalities));
    }
  }

  #declare(type, name, measure) {
    this.declarations.push(`(a ${type.text}).${name}(b ${type.text}) | Boolean = ${measure.write('a')}.${name}(${measure.write('b')})`);
    this.#own.get(type)[name] = (a, b) => {
      this.reached.add(['<', '>='].includes(name) ? 'a replaced default of Comparable' : `an own \`${name}\``);
      return ON_INTS[name](measure.of(a), measure.of(b));
    };
  }

  hasOwn(type, name) {
    return Boolean(this.#own.get(type)?.[name]);
  }

  isComparable(type, scope) {
    if (type === A) return scope.constraints.includes(COMPARABLE);
    return type.kind === 'Array' ? this.isComparable(type.item, scope) : [Int, Text, Ratio, Rank].includes(type);
  }

  /** The comparisons, by name, that a call on the static type takes. */
  of(type, env) {
    const given = type === A && (env.dictionaries.get(COMPARABLE) ?? env.dictionaries.get(ALIKE));
    // No interface has `!=` as a member, so a type's own one does not fit a call on a variable.
    if (given) return { ...given, '!=': (a, b) => !given['=='](a, b) };
    const own = type.kind === 'Array' ? this.#ofArrays(type.item, env) : this.#own.get(type);
    const all = {
      '==': isDeepStrictEqual,
      '!=': (a, b) => !all['=='](a, b),
      '>': (a, b) => a > b,
      '<': (a, b) => all['>'](b, a),
      '<=': (a, b) => all['>'](b, a) || all['=='](a, b),
      '>=': (a, b) => all['>'](a, b) || all['=='](a, b),
      min: (a, b) => (all['>'](a, b) ? b : a),
      max: (a, b) => (all['>'](b, a) ? b : a),
      ...own,
    };
    return all;
  }

  /** The order of arrays rests on their items' `>` alone. */
  #ofArrays(item, env) {
    const compare = (a, b) => {
      const signs = a.slice(0, b.length).map((value, index) => this.comparer(item, env)(value, b[index]));
      return signs.find((sign) => sign !== 0) ?? a.length - b.length;
    };
    return { '>': (a, b) => compare(a, b) > 0, '<=': (a, b) => compare(a, b) <= 0, '>=': (a, b) => compare(a, b) >= 0 };
  }

  /** The type's `>` in the form that JavaScript's `sort` takes. */
  comparer(type, env) {
    const isAfter = this.of(type, env)['>'];
    return (a, b) => Number(isAfter(a, b)) - Number(isAfter(b, a));
  }

  toSet(type, items, env) {
    const compare = this.comparer(type, env);
    return items.toSorted(compare).filter((item, index, sorted) => index === 0 || compare(sorted[index - 1], item) !== 0);
  }
}

module.exports = { ALIKE, ALIKE_DECLARATIONS, COMPARABLE, Orders };
