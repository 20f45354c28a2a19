// Random matches over small types. A pattern is its text, and a function that tries it on a value.
'use strict';

const { random } = require('./random.js');

const TYPES = 'Shape = choice.Dot.Line(Boolean).Rect($.w(Int) h(Boolean))\n';

const product = (lists) => lists.reduce((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
const same = (value) => ({ text: JSON.stringify(value), value });
const ANY = { text: '_', fits: () => true };

// The values of a type include one of each class that its patterns can tell apart.
const Int = {
  name: 'Int',
  values: [-1, 0, 1, 7].map(same),
  pattern({ pick }) {
    const wanted = pick([-1, 0, 1]);
    return { text: String(wanted), fits: (value) => value === wanted };
  },
};

const Text = {
  name: 'String',
  values: ['', 'a', 'ab', 'b', 'a?', 'ab?', 'b?', '?'].map(same),
  pattern({ pick, chance }, part) {
    const start = pick(['', 'a', 'ab', 'b']);
    if (chance(0.5)) return { text: `"${start}"`, fits: (value) => value === start };
    const rest = start === 'a' && chance(0.3) ? { text: '"b"', fits: (value) => value === 'b' } : part(Text, true);
    return { text: `"${start}".++(${rest.text})`, fits: (value, names) => value.startsWith(start) && rest.fits(value.slice(start.length), names) };
  },
};

function union(name, prefix, tags) {
  const valuesOf = ([tag, type]) =>
    type?.values.map((inner) => ({ text: `${prefix}.${tag}(${inner.text})`, value: { tag, inner: inner.value } })) ?? [{ text: `${prefix}.${tag}`, value: { tag } }];
  return {
    name,
    values: Object.entries(tags).flatMap(valuesOf),
    pattern({ pick, chance }, part) {
      const [tag, type] = pick(Object.entries(tags));
      const inner = type && chance(0.9) ? part(type) : undefined;
      return { text: `.${tag}${inner ? `(${inner.text})` : ''}`, fits: (value, names) => value.tag === tag && (inner ?? ANY).fits(value.inner, names) };
    },
  };
}

function object(properties) {
  const keys = Object.keys(properties);
  const write = (parts, order = keys) => `$.${order.map((key, index) => `${key}(${parts[index]})`).join(' ')}`;
  return {
    name: write(keys.map((key) => properties[key].name)),
    values: product(keys.map((key) => properties[key].values)).map((row) => ({
      text: write(row.map(({ text }) => text)),
      value: Object.fromEntries(keys.map((key, index) => [key, row[index].value])),
    })),
    pattern({ shuffle, below }, part) {
      const chosen = shuffle(keys).slice(below(keys.length));
      const parts = chosen.map((key) => part(properties[key]));
      return {
        text: write(parts.map(({ text }) => text), chosen),
        fits: (value, names) => chosen.every((key, index) => parts[index].fits(value[key], names)),
      };
    },
  };
}

function array(item) {
  const type = {
    name: `Array.of(${item.name})`,
    values: [0, 1, 2, 3].flatMap((length) => product(Array(length).fill(item.values))).map((row) => ({
      text: `[${row.map(({ text }) => text).join(', ')}]`,
      value: row.map(({ value }) => value),
    })),
    pattern({ below, chance }, part) {
      const items = Array.from({ length: below(3) }, () => part(item));
      const rest = chance(0.4) ? part(type, true) : undefined;
      return {
        text: `[${items.map(({ text }) => text).join(', ')}]${rest ? `.++(${rest.text})` : ''}`,
        fits: (value, names) =>
          (rest ? value.length >= items.length && rest.fits(value.slice(items.length), names) : value.length === items.length) &&
          items.every(({ fits }, index) => fits(value[index], names)),
      };
    },
  };
  return type;
}

const Bool = union('Boolean', 'Boolean', { True: undefined, False: undefined });
const Size = object({ w: Int, h: Bool });
const Shape = union('Shape', 'Shape', { Dot: undefined, Line: Bool, Rect: Size });
const box = (type) => union(`Box.of(${type.name})`, 'Box', { Empty: undefined, With: type });
const SUBJECTS = [
  Int, Text, Shape, box(Shape), box(box(Text)), array(Bool), array(Int), box(array(Bool)),
  object({ a: Bool, b: Bool, c: Bool, d: Bool }), object({ a: Text, b: Shape }), object({ a: array(Bool), b: Int }),
];

/** One alternative, which binds `x` to a value of the type `named` if it has room for one. */
function alternative(source, type, named) {
  let binds = false;
  const part = (inner, isOpen = false) => {
    if (inner === named && !binds && source.chance(0.7)) {
      binds = true;
      return { text: 'x', fits: (value, names) => Boolean(Object.assign(names, { x: value })) };
    }
    return isOpen || source.chance(0.2) ? ANY : inner.pattern(source, part);
  };
  return { ...type.pattern(source, part), binds };
}

function branch(source, type, id, conditions) {
  const named = source.pick([Int, Text, Bool, Size, Shape, type]);
  const [first, ...others] = Array.from({ length: source.pick([1, 1, 2, 4]) }, () => alternative(source, type, named));
  const alternatives = [first, ...others.filter(({ binds }) => binds === first.binds)];
  // A long condition becomes a function.
  const condition = source.chance(conditions) ? `${id}.holds${source.chance(0.3) ? '.not.not'.repeat(9) : ''}` : undefined;
  return { id, alternatives, condition, named: first.binds ? named : undefined };
}

/** With `isLong`, there are too many conditions in a row for a decision tree. */
function randomMatch(seed, isLong = false) {
  const source = random(seed);
  const type = source.pick(SUBJECTS);
  const conditions = Array.from({ length: isLong ? 50 : 0 }, (_, index) => ({ id: 100 + index, alternatives: [ANY], condition: `${100 + index}.holds` }));
  const branches = Array.from({ length: 1 + source.below(7) }, (_, id) => branch(source, type, id, 0.3));
  return { type, branches: [...conditions, ...branches] };
}

/** Tries the branches one by one. `tried` gets each alternative that fits, until one is taken. */
function firstFit(branches, value, holds, tried = () => {}) {
  for (const one of branches) {
    const names = {};
    const fitting = one.alternatives.find(({ fits }) => fits(value, names));
    if (fitting) tried(fitting);
    if (fitting && (!one.condition || holds(one.id))) return { branch: one, x: names.x };
  }
  return undefined;
}

/** Each alternative has a line of its own, from the second line on. The result tells the branch and its `x`. */
function writeMatch(name, { type, branches }, isOpen = false) {
  const write = ({ id, alternatives, condition, named }) =>
    `if(${alternatives.map(({ text }) => text).join(')\n    or(')})${condition ? ` where(${condition})` : ''}: ` +
    `("${id}"${named ? '.++(x.toString)' : ''})`;
  return `(subject ${type.name}).${name} | String = subject.\n  ${branches.map(write).join('\n  ')}${isOpen ? '\n  else ("else")' : ''}\n`;
}

module.exports = { TYPES, firstFit, randomMatch, writeMatch };
