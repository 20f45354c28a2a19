// Keli has no subtypes, so each step between related `ffi.type`s gets a function.
'use strict';

const { builder } = require('./declarations.js');
const { binding } = require('./functions.js');
const keli = require('./keli-types.js');
const { isName } = require('./names.js');
const { fieldsOf, genericOf } = require('./objects.js');
const { bodyFor, placeAt } = require('./values.js');

/** @import * as ts from 'typescript/sync' */
/** @import { Handle } from './declarations.js' */
/** @import { Entry, KeliType } from './model.js' */
/** @import { Translator } from './types.js' */

/** An interface with more members is one that users get, and do not write. */
const IMPLEMENTABLE = 8;
/** One with more is met by inheritance and not by chance, and is slow to compare. */
const COMPARED = 24;

/**
 * `toParent` for each ancestor, and for each interface that it happens to fit; `asChild` for the way back.
 * @param {Translator} translator
 * @param {Handle} handle
 * @param {Set<ts.Type>} targets The types that are in use.
 * @param {Handle[]} interfaces Those that something takes.
 * @returns {Entry[]}
 */
function bindConversions(translator, handle, targets, interfaces) {
  const { checker } = translator;
  const place = { ...placeAt(handle.distance), variables: handle.variables };
  translator.steps = 0;
  const ancestors = ancestorsOf(handle.type)
    .filter((ancestor) => targets.has(genericOf(ancestor)))
    .map((ancestor) => translator.translate(ancestor, place));
  const names = new Set(handle.type.getProperties().map(({ name }) => name));
  const fits = (/** @type {Handle} */ other) =>
    other !== handle &&
    other.variables.size === 0 &&
    checker.properties(other.type).length <= COMPARED &&
    checker.properties(other.type).some(({ isOptional }) => !isOptional) &&
    checker.properties(other.type).every(({ name, isOptional }) => isOptional || names.has(name)) &&
    checker.api.isTypeAssignableTo(handle.type, other.type);
  const parents = keli.distinct([...ancestors, ...interfaces.filter(fits).map(({ self }) => self)]);
  const { name } = handle.declaration;
  const cast = (/** @type {KeliType} */ parent) => {
    const target = parent.uses[0].name;
    return binding(
      `to${target}`,
      [{ name: 'this', type: handle.self }],
      parent,
      'ffi.cast',
      `The same value, as a \`${target}\`.`,
    );
  };
  const upwards = parents.filter(({ uses }) => uses.length > 0).map(cast);
  const { classPath } = handle;
  if (!classPath || handle.variables.size > 0) return upwards;
  const test = (/** @type {KeliType} */ type) =>
    binding(
      `as${name}`,
      [{ name: 'this', type }],
      keli.boxOf(handle.self),
      bodyFor('cast', classPath),
      `The same value, if it is a \`${name}\`.`,
    );
  return [...upwards, ...[...ancestors, keli.builtin('Foreign')].map(test)];
}

/**
 * @param {ts.Type} type
 * @param {Set<ts.Type>} [found]
 * @returns {ts.Type[]}
 */
function ancestorsOf(type, found = new Set()) {
  const generic = genericOf(type);
  const parents = type.isIntersectionType()
    ? type.getTypes()
    : generic.isClassOrInterface()
      ? generic.getBaseTypes()
      : [];
  for (const parent of parents ?? []) if (!found.has(parent)) ancestorsOf(parent, found.add(parent));
  return [...found];
}

/**
 * Makes a value of an interface from an object of lambdas and data.
 * @param {Translator} translator
 * @param {Handle} handle
 * @returns {Entry[]}
 */
function bindImplementation(translator, { type, self, declaration, variables, distance }) {
  const required = translator.checker.properties(type).filter(({ isOptional }) => !isOptional);
  const isComplete = type.getCallSignatures().length === 0 && required.every(({ name }) => isName(name));
  if (!isComplete || required.length > IMPLEMENTABLE || type.getProperties().length > 2 * IMPLEMENTABLE) return [];
  translator.steps = 0;
  const fields = fieldsOf(translator, type, { ...placeAt(distance), variables, hint: declaration.name });
  const lists = [fields.filter(({ isOptional }) => !isOptional), ...(required.length < fields.length ? [fields] : [])];
  const doc = `A \`${declaration.name}\` with these members.`;
  return lists.filter(({ length }) => length > 0).map((list) => builder(declaration.name, self, list, doc));
}

module.exports = { bindConversions, bindImplementation };
