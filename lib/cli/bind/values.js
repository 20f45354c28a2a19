// Binds what a module exports, and globals.
'use strict';

const { argumentTypes } = require('./arguments.js');
const { documentationOf, summaryOf } = require('./docstrings.js');
const { NO_RECEIVER, bindSignatures, binding, setter } = require('./functions.js');
const { capitalised, functionName, quoted, uncapitalised } = require('./names.js');
const { genericOf } = require('./objects.js');

/** @import * as ts from 'typescript/sync' */
/** @import { Entry, Path, Place } from './model.js' */
/** @import { Translator } from './types.js' */

/**
 * @typedef {object} Export
 * @property {string} name
 * @property {ts.Symbol} symbol
 * @property {Path} path
 * @property {ts.Type} [type] Absent if it is only a type.
 * @property {boolean} [isSpreadOut] Its properties are among the exports already.
 */

/**
 * @param {number} distance
 * @returns {Place}
 */
function placeAt(distance) {
  return { direction: 'in', hint: '', variables: new Map(), keys: new Map(), distance, depth: 0 };
}

/**
 * @param {string} form
 * @param {Path} path
 */
function bodyFor(form, { names, from }) {
  return `ffi.${form}(${quoted(names.join('.'))})${from === undefined ? '' : ` from(${quoted(from)})`}`;
}

/**
 * The same for every heir of a method and for every name of a function. It ends with the declaring file.
 * @param {ts.Symbol} symbol
 */
function originOf(symbol) {
  const [first] = symbol.declarations;
  return [symbol.name, first?.index, first?.path].join('\0');
}

/**
 * An entry without code. It brings types along, or has a function counted that may get no binding.
 * @param {Entry['uses']} uses
 * @param {string} [origin]
 * @returns {Entry}
 */
function mention(uses, origin) {
  return { code: '', doc: '', uses, origin };
}

/**
 * @param {import('./checker.js').Checker} checker
 * @param {import('./program.js').Subject} subject
 * @param {string} from
 * @param {string} defaultName For a default export that has no name.
 * @returns {Export[]}
 */
function exportsOf(checker, { symbol: module, isGlobal }, from, defaultName) {
  const { Value, Class, Function } = checker.ts.SymbolFlags;
  /** @type {(name: string, exported: ts.Symbol, path: Path) => Export} */
  const described = (name, exported, path) => {
    const symbol = checker.target(exported);
    const isValue = checker.api.getSymbolFlags(exported, true) & Value;
    return { name, symbol, path, type: isValue ? checker.api.getTypeOfSymbol(symbol) : undefined };
  };
  if (isGlobal) return [described(module.name, module, { names: [module.name] })];
  const nameOfDefault = (/** @type {ts.Symbol} */ exported) => {
    const symbol = checker.target(exported);
    const name = checker.declaredName(symbol) ?? '';
    return /^\p{L}[\p{L}\d]*$/u.test(name) ? name : symbol.flags & Class ? capitalised(defaultName) : defaultName;
  };
  const named = checker.api.getExportsOfModule(module).map((exported) => {
    const name = exported.name === 'default' ? nameOfDefault(exported) : exported.name;
    return described(name, exported, { names: [exported.name], from });
  });
  const assigned = [...module.getExports().values()].find(({ name }) => name === 'export=');
  if (!assigned) return named;
  // The module is one value. Node cannot always tell its properties' names, so they are reached through it.
  const whole = described(nameOfDefault(assigned), assigned, { names: ['default'], from });
  const types = named.filter(({ type }) => !type);
  const isClass = whole.symbol.flags & Class && !(whole.symbol.flags & Function);
  if (!whole.type || isClass) return [whole, ...types];
  const properties = whole.type.isObjectType() || whole.type.isIntersectionType() ? checker.properties(whole.type) : [];
  const members = properties
    .filter(({ name }) => name !== 'default')
    .map(({ name, symbol, type }) => ({
      name,
      symbol: checker.target(symbol),
      type,
      path: { names: ['default', name], from },
    }));
  return [{ ...whole, isSpreadOut: members.length > 0 }, ...members, ...types];
}

/**
 * @param {Translator} translator
 * @param {Export} exported
 * @returns {Entry[]}
 */
function bindExport(translator, exported) {
  const { checker } = translator;
  const { symbol, type } = exported;
  const { Type, Enum } = checker.ts.SymbolFlags;
  translator.steps = 0;
  const declared = symbol.flags & Type ? checker.api.getDeclaredTypeOfSymbol(symbol) : undefined;
  const isGenericAlias = declared && !declared.isClassOrInterface() && declared.getAliasTypeArguments().length > 0;
  const uses =
    declared && !isGenericAlias ? translator.translate(declared, { ...placeAt(0), hint: exported.name }).uses : [];
  const entries = [mention(uses)];
  if (!type) return entries;
  if (symbol.flags & Enum) return [...entries, ...bindProperties(translator, { ...exported, type }, placeAt(0))];
  return [...entries, ...bindValue(translator, { ...exported, type }, placeAt(0))];
}

/**
 * @param {Translator} translator
 * @param {Export & { type: ts.Type }} value
 * @param {Place} place
 * @param {boolean} [isNested]
 * @returns {Entry[]}
 */
function bindValue(translator, value, place, isNested = false) {
  const { checker } = translator;
  const { symbol, type, path } = value;
  const [calls, constructors] = [type.getCallSignatures(), type.getConstructSignatures()];
  const isFunction = calls.length + constructors.length > 0;
  if (path.names.at(-1)?.startsWith('_')) return [];
  const origin = originOf(symbol);
  const met = isFunction && !constructors[0]?.isAbstract ? [mention([], origin)] : [];
  const name = functionName(value.name);
  if (!name || path.names.some((part) => part.includes('.') || part === '')) return met;
  const doc = symbol.declarations.map((declaration) => documentationOf(declaration.resolve())).find(Boolean) ?? '';
  if (!isFunction) {
    if (value.isSpreadOut) return [];
    translator.steps = 0;
    const result = translator.translate(type, { ...place, hint: capitalised(name) });
    // A module's exports cannot be assigned, but the properties of one can.
    const isWritable =
      !isNested &&
      path.names.length > 1 &&
      symbol.flags & checker.ts.SymbolFlags.Property &&
      !checker.isReadonly(symbol);
    const written = isWritable
      ? argumentTypes(translator, type, { ...place, direction: 'out', hint: capitalised(name) }, true)
      : [];
    const access = bodyFor('property', path);
    const setters = written.map((each) => setter(name, NO_RECEIVER, each, access, doc));
    return [binding(name, [], result, access, doc), ...setters];
  }
  const entries = [
    ...met,
    ...bindSignatures(translator, constructors, {
      name: `new${capitalised(name)}`,
      body: bodyFor('new', path),
      place,
      doc,
      origin,
    }),
    ...bindSignatures(translator, calls, { name, body: bodyFor('function', path), place, doc, origin }),
  ];
  if (!isNested && !value.isSpreadOut && constructors.length === 0 && hasOwnMembers(translator, type)) {
    entries.push(binding(name, [], translator.translate(type, place), bodyFor('property', path), summaryOf(doc)));
  }
  const instance = constructors[0] && translator.declarations.handles.get(genericOf(constructors[0].getReturnType()));
  if (instance && !isNested) instance.classPath ??= path;
  return isNested || value.isSpreadOut ? entries : [...entries, ...bindProperties(translator, value, place)];
}

/**
 * Whether a function's type is an interface with more than its calls.
 * @param {Translator} translator
 * @param {ts.Type} type
 */
function hasOwnMembers({ checker }, type) {
  return genericOf(type).isClassOrInterface() && checker.properties(type).some(({ isOptional }) => !isOptional);
}

/**
 * Static members, and those of a function or an enum: `Date.now` is `dateNow`.
 * @param {Translator} translator
 * @param {Export & { type: ts.Type }} owner
 * @param {Place} place
 */
function bindProperties(translator, owner, place) {
  const home = owner.symbol.valueDeclaration?.path;
  const isClass = owner.symbol.flags & translator.checker.ts.SymbolFlags.Class;
  return translator.checker.properties(owner.type).flatMap(({ name, symbol, type }) => {
    // Every stream would repeat the static members of `EventEmitter`.
    if (isClass && symbol.valueDeclaration?.path !== home) return [];
    const path = { ...owner.path, names: [...owner.path.names, name] };
    const own = `${uncapitalised(owner.name)}${capitalised(/\p{Ll}/u.test(name) ? name : name.toLowerCase())}`;
    return bindValue(translator, { name: own, symbol, type, path }, place, true);
  });
}

module.exports = { bindExport, bindValue, bodyFor, exportsOf, hasOwnMembers, mention, originOf, placeAt };
