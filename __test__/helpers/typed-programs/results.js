// Brings what a program computes and what the model computes to one form.
'use strict';

const { objectOf } = require('./types.js');

/** Keli code for the value as the model holds it, so that no test knows how the library stores one. */
function exposed(type, text) {
  const items = (item, array) => (exposed(item, 'v') === 'v' ? array : `${array}.select(v | ${exposed(item, 'v')})`);
  switch (type.kind) {
    case 'Array':
      return items(type.item, text);
    case 'List':
    case 'Box':
    case 'Set':
      return items(type.item, `${text}.toArray`);
    case 'Map':
      return items(objectOf({ key: type.key, value: type.value }), `${text}.toArray`);
    case 'Result':
      return `${text}.let(r | $.ok(${items(type.item, 'r.toBox.toArray')}) fail(r.failure.toArray))`;
    case 'Object': {
      if (type.alias) return text;
      const properties = Object.entries(type.properties).map(([key, held]) => `${key}(${exposed(held, `o.${key}`)})`);
      return `${text}.let(o | $.${properties.join(' ')})`;
    }
    default:
      return text;
  }
}

/** A value in a form that can be compared: keys sorted, and a lambda as what it gives. */
function observe(value) {
  if (typeof value === 'function') return observe(value(3));
  if (typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(observe);
  return Object.fromEntries(Object.keys(value).sort().map((key) => [key, observe(value[key])]));
}

module.exports = { exposed, observe };
