// Binds the methods and properties of an `ffi.type`.
'use strict';

const { argumentTypes } = require('./arguments.js');
const { documentationOf, summaryOf } = require('./docstrings.js');
const { bindSignatures, binding, setter } = require('./functions.js');
const keli = require('./keli-types.js');
const { capitalised, functionName, quoted } = require('./names.js');
const { bindValue, hasOwnMembers, mention, originOf, placeAt } = require('./values.js');

/** @import * as ts from 'typescript/sync' */
/** @import { Property } from './checker.js' */
/** @import { Handle } from './declarations.js' */
/** @import { Entry, Place } from './model.js' */
/** @import { Translator } from './types.js' */

/**
 * @param {Translator} translator
 * @param {Handle} handle
 * @returns {Entry[]}
 */
function bindMembers(translator, handle) {
  const { type, self } = handle;
  const place = { ...placeAt(handle.distance), variables: handle.variables };
  const properties = translator.checker.properties(type).filter(({ name }) => !name.startsWith('_'));
  translator.checker.prefetch(properties.map((property) => property.type));
  return [
    ...bindGlobalClass(translator, handle),
    ...bindSignatures(translator, type.getCallSignatures(), { name: 'call', body: 'ffi.call', place, receiver: self }),
    ...properties.flatMap((property) => bindMember(translator, handle, property, place)),
    ...bindCollection(translator, handle, place),
  ];
}

/**
 * A function that takes a `Date` is of no use without a way to make one.
 * @param {Translator} translator
 * @param {Handle} handle
 */
function bindGlobalClass(translator, handle) {
  const { checker } = translator;
  const symbol = handle.type.getSymbol();
  if (!symbol || !handle.isInstance || handle.classPath || !checker.isGlobal(symbol)) return [];
  const type = checker.api.getTypeOfSymbol(symbol);
  if (type.getConstructSignatures().length === 0) return [];
  const value = { name: symbol.name, symbol, type, path: { names: [symbol.name] } };
  return bindValue(translator, value, placeAt(handle.distance));
}

/**
 * @param {Translator} translator
 * @param {Handle} handle
 * @param {Property} property
 * @param {Place} place
 * @returns {Entry[]}
 */
function bindMember(translator, handle, property, place) {
  const { symbol, type, isMethod } = property;
  const node = symbol.declarations[0]?.resolve();
  const isInherited = handle.type.isClassOrInterface() && symbol.getParent()?.id !== handle.type.getSymbol()?.id;
  const doc = isInherited ? summaryOf(documentationOf(node)) : documentationOf(node);
  const signatures = type.isObjectType()
    ? type.getCallSignatures()
    : isMethod
      ? type.getNonNullableType().getCallSignatures()
      : [];
  const name = functionName(property.name);
  const origin = originOf(symbol);
  const met = signatures.length > 0 ? [mention([], origin)] : [];
  if (!name) return met;
  const receiver = { name: 'this', type: handle.self };
  const access = `ffi.property(${quoted(property.name)})`;
  const getter = (/** @type {Place} */ at) => binding(name, [receiver], translator.translate(type, at), access, doc);
  if (signatures.length > 0) {
    const body = `ffi.method(${quoted(property.name)})`;
    const callee = { name, body, place, receiver: handle.self, doc, isInherited, origin };
    // A function with members of its own is a step of a chain, as in `chalk.red.bold("text")`.
    const isStep =
      !isMethod && hasOwnMembers(translator, type) && signatures.every((each) => each.parameters.length > 0);
    return [...met, ...(isStep ? [getter(place)] : []), ...bindSignatures(translator, signatures, callee)];
  }
  translator.steps = 0;
  const inner = { ...place, hint: `${handle.declaration.name}${capitalised(name)}` };
  const isReadonly = translator.checker.isReadonly(symbol);
  const written = isReadonly
    ? []
    : argumentTypes(translator, type, { ...inner, direction: 'out' }, property.isOptional);
  const setters = written.map((value) => setter(name, receiver, value, access, doc));
  // A handler such as `onclick` is only ever set, and each element of a page has a hundred.
  if (name.startsWith('on') && written[0]?.constructorName === 'Function') return setters.slice(0, 1);
  return [getter(inner), ...setters];
}

/**
 * What JavaScript does with syntax: `for … of`, and `object[key]`.
 * @param {Translator} translator
 * @param {Handle} handle
 * @param {Place} place
 * @returns {Entry[]}
 */
function bindCollection(translator, { type, self, declaration }, place) {
  const { checker } = translator;
  const receiver = { name: 'this', type: self };
  const translate = (/** @type {ts.Type} */ item) =>
    translator.translate(item, { ...place, hint: `${declaration.name}Item` });
  const iterator = type.getProperties().find(({ escapedName }) => String(escapedName).startsWith('__@iterator@'));
  const [signature] = iterator ? checker.api.getTypeOfSymbol(iterator).getCallSignatures() : [];
  const [item] = signature ? checker.typeArguments(signature.getReturnType()) : [];
  const value = type.getStringIndexType();
  translator.steps = 0;
  /** @type {Entry[]} */
  const entries = [];
  if (item) {
    const items = keli.arrayOf(translate(item));
    entries.push(binding('toArray', [receiver], items, 'ffi.function("Array.from")', 'Its items, in order.'));
  }
  if (value) {
    const given = [receiver, { name: 'key', type: keli.builtin('String') }];
    entries.push(
      binding('at', given, keli.boxOf(translate(value)), 'ffi.function("Reflect.get")', 'The property of that name.'),
    );
  }
  return entries;
}

module.exports = { bindMembers };
