// Random types, each with a model of its JSON form.
//
// A type has its Keli `text`; `sample(depth)`, a value as `{ keli, plain }`; and `canonical(plain)`, which
// is undefined for a document that is not of the type, and equal for documents that mean the same value.
'use strict';

const KEYS = ['a', 'b', 'value', 'next', 'length', '__proto__', 'constructor', 'toJSON', 'Content-Type'];
const JUNK = [null, true, 0, 1.5, 2 ** 53, '', 'a', 'Stop', [], [[]], [1, 2], {}, { Stop: null }, { a: 1 }];

const isObject = (plain) => typeof plain === 'object' && plain !== null && !Array.isArray(plain);
const own = (plain, key) => (Object.hasOwn(plain, key) ? plain[key] : undefined);
const allOrNothing = (items) => (items.includes(undefined) ? undefined : items);
/** In the order of the keys' text. The last entry for a key wins. */
const sortedEntries = (entries) => entries && [...new Map(entries.map(([key, value]) => [JSON.stringify(key), value]))].sort(([a], [b]) => (a < b ? -1 : 1));

function randomTypes(dice, count) {
  const declarations = [];
  const several = (depth, make) => Array.from({ length: depth > 0 ? dice.below(4) : 0 }, make);
  const scalar = (text, values, fits, write = JSON.stringify) => ({
    text,
    sample: () => [dice.pick(values)].map((plain) => ({ keli: write(plain), plain }))[0],
    canonical: (plain) => (fits(plain) ? plain : undefined),
  });
  const string = scalar('String', ['', 'a', '10', '9', '__proto__', '"\\\n', 'é😀'], (plain) => typeof plain === 'string');
  const scalars = [
    string,
    scalar('Int', [0, -1, 7, 2 ** 53 - 1], Number.isSafeInteger),
    scalar('Float', [0, -2.5, 0.125], (plain) => typeof plain === 'number', (plain) => plain.toFixed(3)),
    scalar('Boolean', [true, false], (plain) => typeof plain === 'boolean'),
  ];

  const sequence = (name, item, tidy = (items) => items) => ({
    text: `${name}.of(${item.text})`,
    sample(depth) {
      const items = several(depth, () => item.sample(depth - 1));
      const array = `[${items.map(({ keli }) => keli).join(', ')}].as(Array.of(${item.text}))`;
      return { keli: name === 'Array' ? array : `${array}.to${name}`, plain: items.map(({ plain }) => plain) };
    },
    canonical: (plain) => (Array.isArray(plain) ? tidy(allOrNothing(plain.map((one) => item.canonical(one)))) : undefined),
  });
  const box = (inner) => ({
    isBox: true,
    text: `Box.of(${inner.text})`,
    sample(depth) {
      const { keli, plain } = depth > 0 && dice.chance(0.6) ? inner.sample(depth - 1) : { plain: null };
      return { keli: keli ? `Box.With(${keli})` : 'Box.Empty', plain };
    },
    canonical: (plain) => (plain === null || plain === undefined ? null : inner.canonical(plain)),
  });
  const map = (key, value) => ({
    text: `Map.key(${key.text}) value(${value.text})`,
    sample(depth) {
      const entries = several(depth, () => [key.sample(depth - 1), value.sample(depth - 1)]);
      const [written, plain] = [entries.map(([k, v]) => `$.key(${k.keli}) value(${v.keli})`), entries.map(([k, v]) => [k.plain, v.plain])];
      const keli = `[${written.join(', ')}].as(Array.of($.key(${key.text}) value(${value.text}))).toMap`;
      return { keli, plain: key === string ? Object.fromEntries(plain) : plain };
    },
    canonical(plain) {
      const entries = key === string ? isObject(plain) && Object.entries(plain) : plain;
      if (!Array.isArray(entries) || !entries.every((entry) => Array.isArray(entry) && entry.length === 2)) return undefined;
      return sortedEntries(allOrNothing(entries.map(([k, v]) => allOrNothing([key.canonical(k), value.canonical(v)]))));
    },
  });
  const object = (properties) => ({
    text: `$.${properties.map(([key, type]) => `${key}(${type.text})`).join(' ')}`,
    sample(depth) {
      const parts = dice.shuffle(properties).map(([key, type]) => [key, type.sample(depth - 1)]);
      return { keli: `$.${parts.map(([key, { keli }]) => `${key}(${keli})`).join(' ')}`, plain: Object.fromEntries(parts.map(([key, { plain }]) => [key, plain])) };
    },
    canonical: (plain) => (isObject(plain) ? allOrNothing(properties.map(([key, type]) => type.canonical(own(plain, key)))) : undefined),
  });
  function union(size, enclosing) {
    const [text, payloads] = [`U${declarations.length}`, new Map()];
    const place = declarations.push('') - 1;
    const self = {
      text,
      sample(depth) {
        if (depth <= 0 || dice.chance(0.2)) return { keli: `${text}.Stop`, plain: 'Stop' };
        const [tag, type] = dice.pick([...payloads]);
        const { keli, plain } = type.sample(depth - 1);
        return { keli: `${text}.${tag}(${keli})`, plain: { [tag]: plain } };
      },
      canonical(plain) {
        if (plain === 'Stop') return plain;
        const [tag, other] = isObject(plain) ? Object.keys(plain) : [];
        return other === undefined && payloads.has(tag) ? allOrNothing([tag, payloads.get(tag).canonical(plain[tag])]) : undefined;
      },
    };
    for (const tag of dice.shuffle(['One', 'Two', 'valueOf']).slice(dice.below(3))) payloads.set(tag, any(size, [...enclosing, self]));
    declarations[place] = `${text} = choice.Stop${[...payloads].map(([tag, type]) => `.${tag}(${type.text})`).join('')}\n`;
    return self;
  }
  function any(size, enclosing) {
    if (size === 0) return dice.pick([...scalars, ...enclosing, ...enclosing]);
    const inner = () => any(dice.below(size), enclosing);
    return dice.pick([
      () => sequence(dice.pick(['Array', 'List']), inner()),
      () => sequence('Set', inner(), (items) => sortedEntries(items?.map((item) => [item]))),
      () => [inner()].map((type) => (type.isBox ? type : box(type)))[0],
      () => map(dice.chance(0.5) ? string : inner(), inner()),
      () => object(dice.shuffle(KEYS).slice(0, 1 + dice.below(3)).map((key) => [key, inner()])),
      () => union(size - 1, enclosing),
      () => union(size - 1, enclosing),
    ])();
  }

  const types = Array.from({ length: count }, () => any(3, []));
  return { declarations: declarations.join(''), types };
}

/** The document with one part replaced, removed or added. */
function changed(plain, dice) {
  if (typeof plain !== 'object' || plain === null || dice.chance(0.15)) return dice.pick(JUNK);
  const entries = Object.entries(plain);
  const [at, action] = [dice.below(entries.length), entries.length === 0 ? 0 : dice.below(5)];
  if (action === 0) entries.push([dice.pick(KEYS), dice.pick([...JUNK, ...Object.values(plain)])]);
  else if (action === 1) entries.splice(at, 1);
  else entries[at][1] = changed(entries[at][1], dice);
  return Array.isArray(plain) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

module.exports = { changed, randomTypes };
