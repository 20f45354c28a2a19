// Builds Keli's types.
'use strict';

/** @import { Declaration, KeliType } from './model.js' */

/**
 * @param {KeliType[]} parts
 * @param {(parts: string[]) => string} write
 * @param {Partial<KeliType>} [more]
 * @returns {KeliType}
 */
function composed(parts, write, more) {
  return {
    text: write(parts.map(({ text }) => text)),
    key: write(parts.map(({ key }) => key)),
    uses: [...new Set(parts.flatMap(({ uses }) => uses))],
    variables: [...new Set(parts.flatMap(({ variables }) => variables))],
    size: parts.reduce((sum, { size }) => sum + size, 1),
    losses: [...new Set(parts.flatMap(({ losses }) => losses))],
    isPlain: parts.every(({ isPlain }) => isPlain),
    ...more,
  };
}

/** @param {string} name */
const builtin = (name) => composed([], () => name);

const UNIT = composed([], () => 'Unit', { constructorName: 'Unit' });

/** In place of `any`. It is a loss that needs no explanation. */
const SOME_STRING = composed([], () => 'String', { losses: [''] });

/** @param {string} typescript What it stands for. */
const foreign = (typescript) => composed([], () => 'Foreign', { constructorName: 'Foreign', losses: [typescript] });

/** @param {string} name */
const variable = (name) => composed([], () => name, { key: `<${name}>`, variables: [name] });

/** @param {KeliType} item */
const arrayOf = (item) => composed([item], ([text]) => `Array.of(${text})`);

/** @param {KeliType} value */
const promiseOf = (value) => composed([value], ([text]) => `Promise.of(${text})`, { isPlain: false });

/** @param {KeliType} value */
const mapOf = (value) => composed([value], ([text]) => `Map.key(String) value(${text})`, { isPlain: false });

/** @param {KeliType} value */
function boxOf(value) {
  if (value.constructorName === 'Box' || value.constructorName === 'Unit') return value;
  return composed([value], ([text]) => `Box.of(${text})`, { constructorName: 'Box', isPlain: false });
}

/**
 * @param {KeliType[]} parameters
 * @param {KeliType} result
 */
function lambda(parameters, result) {
  const parts = [...(parameters.length > 0 ? parameters : [UNIT]), result];
  const write = (/** @type {string[]} */ texts) => texts.reduceRight((out, text) => `Function.in(${text}) out(${out})`);
  return composed(parts, write, { constructorName: 'Function', isPlain: false });
}

/** @param {[string, KeliType][]} properties */
function object(properties) {
  const types = properties.map(([, type]) => type);
  const write = (/** @type {string[]} */ texts) =>
    `$.${texts.map((text, at) => `${properties[at][0]}(${text})`).join(' ')}`;
  const key = `{${properties.map(([name, type]) => `${name}:${type.key}`).toSorted()}}`;
  return composed(types, write, { key });
}

/**
 * `Name`, `Name.of(A)` or `Name.of(A) and(B)`.
 * @param {string} name
 * @param {string[]} texts
 */
function applied(name, texts) {
  return texts.length === 0 ? name : `${name}.of(${texts.join(') and(')})`;
}

/**
 * @param {Declaration} declaration
 * @param {KeliType[]} typeArguments
 */
function named(declaration, typeArguments = []) {
  const type = composed(typeArguments, (texts) => applied(declaration.name, texts));
  return { ...type, uses: [declaration, ...type.uses] };
}

/**
 * Each type once, in its first place.
 * @param {KeliType[]} types
 */
function distinct(types) {
  return types.filter((type, at) => types.findIndex(({ key }) => key === type.key) === at);
}

module.exports = {
  SOME_STRING,
  UNIT,
  applied,
  arrayOf,
  boxOf,
  builtin,
  distinct,
  foreign,
  lambda,
  mapOf,
  named,
  object,
  promiseOf,
  variable,
};
