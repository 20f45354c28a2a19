// Decides what an object type becomes: an alias if it is data, a Map, or else an `ffi.type`.
'use strict';

const { documentationOf, summaryOf } = require('./docstrings.js');
const keli = require('./keli-types.js');
const limits = require('./limits.js');
const { capitalised, claim, isName, typeName } = require('./names.js');

/** @import * as ts from 'typescript/sync' */
/** @import { Property } from './checker.js' */
/** @import { KeliType, Place } from './model.js' */
/** @import { Translator } from './types.js' */

/**
 * @param {Translator} translator
 * @param {ts.Type} type
 * @param {Place} place
 * @returns {KeliType}
 */
function objectType(translator, type, place) {
  const { checker, declarations } = translator;
  if (isInstance(translator, type) || declarations.handles.has(genericOf(type))) return handle(translator, type, place);
  const properties = checker.properties(type);
  const index = type.getStringIndexType();
  const isCallable = type.getCallSignatures().length > 0;
  if (type.getConstructSignatures().length > 0) return translator.foreign(type);
  if (properties.length === 0 && !isCallable) {
    const value = index && translator.translate(index, place);
    // Looking a key up in a Map of Boxes, such as `process.env`, would give a Box in a Box.
    if (value?.constructorName === 'Box' && place.direction === 'in') return handle(translator, type, place);
    if (value) return value.constructorName === 'Foreign' ? translator.foreign(type) : keli.mapOf(value);
    // Without a name it is `{}`; with one and only symbols or private members, it is opaque on purpose.
    return type.getProperties().length > 0 ? handle(translator, type, place) : translator.foreign(type);
  }
  // An alias would drop the properties that are not listed.
  if (index || properties.length > limits.PROPERTIES) {
    const hasBehaviour = isCallable || properties.some(({ isMethod, isOptional }) => isMethod && !isOptional);
    return place.direction === 'in' || hasBehaviour ? handle(translator, type, place) : translator.foreign(type);
  }
  const required = properties.filter(({ isOptional }) => !isOptional);
  const isArgumentOnly = place.direction === 'out' && !checker.nameOf(type);
  const isData =
    !isCallable &&
    required.every(({ name }) => isName(name)) &&
    (isArgumentOnly || !required.some((property) => mayBeFunction(translator, property.type, place)));
  return isData ? alias(translator, type, place) : handle(translator, type, place);
}

/**
 * An instance of a class, also as the DOM declares one: an interface beside a variable.
 * @param {Translator} translator
 * @param {ts.Type} type
 */
function isInstance({ checker }, type) {
  const { Class, Variable } = checker.ts.SymbolFlags;
  return genericOf(type).isClassOrInterface() && ((type.getSymbol()?.flags ?? 0) & (Class | Variable)) !== 0;
}

/** @param {ts.Type} type */
function genericOf(type) {
  return type.isTypeReference() ? type.getTarget() : type;
}

/**
 * @param {Translator} translator
 * @param {ts.Type} type
 * @param {Place} place
 */
function mayBeFunction(translator, type, place) {
  return translator.partsOf(type, place).some((part) => part.isObjectType() && part.getCallSignatures().length > 0);
}

/**
 * @param {Translator} translator
 * @param {ts.Type} type
 * @param {Place} place
 * @returns {KeliType}
 */
function alias(translator, type, place) {
  const { checker, declarations } = translator;
  const generic = genericOf(type);
  const isClosed = type.isClassOrInterface() && type.getTypeParameters().length === 0;
  const key = isClosed ? `${type.id}` : `${type.id} ${[...place.variables]} ${[...place.keys]}`;
  const known = declarations.translated.get(key);
  if (known) return known;
  // An alias cannot refer to itself.
  if (declarations.underway.has(generic) || place.depth >= limits.NESTING) return handle(translator, type, place);
  const name = checker.nameOf(type) ?? place.hint;
  declarations.underway.add(generic);
  const fields = fieldsOf(translator, type, { ...place, hint: name });
  declarations.underway.delete(generic);
  const size = fields.reduce((sum, field) => sum + field.type.size, 2);
  if (declarations.handles.has(generic) || size > limits.PARTS) return handle(translator, type, place);
  if (fields.length === 0) return translator.foreign(type);
  // Overloads often differ in the options that they require.
  const required = fields.filter(({ isOptional }) => !isOptional).slice(0, 2);
  const isExtended = required.length < fields.length || type.isIntersectionType();
  const isVariant = !checker.nameOf(type) && name.endsWith('Options') && required.length > 0 && isExtended;
  const longer = `${name}With${required.map((field) => capitalised(field.name).replace(/^With(?=[A-Z])/, '')).join('And')}`;
  const translated = declarations.alias(
    isVariant ? [longer] : [name, place.hint || name],
    fields,
    documentationOfType(type),
  );
  declarations.translated.set(key, translated);
  return translated;
}

/**
 * @typedef {{ name: string, type: KeliType, isOptional: boolean, doc: string }} Field
 *
 * @param {Translator} translator
 * @param {ts.Type} type
 * @param {Place} place
 * @returns {Field[]}
 */
function fieldsOf(translator, type, place) {
  const fieldOf = (/** @type {Property} */ { name, type: declared, isOptional, symbol }) => {
    const hint = `${place.hint.replace(/Options$/, '')}${capitalised(name)}`;
    const translated = translator.translate(declared, { ...place, direction: 'both', hint });
    // The result of an overload may depend on it, and Keli has no type for one Boolean.
    const fixed =
      declared.flags & translator.checker.ts.TypeFlags.BooleanLiteral
        ? `Always \`${translator.checker.show(declared)}\`.`
        : '';
    const doc = [fixed, summaryOf(documentationOf(symbol.declarations[0]?.resolve())), lossesOf([translated])]
      .filter(Boolean)
      .join(' ');
    return { name, type: isOptional ? { ...keli.boxOf(translated), losses: [] } : translated, isOptional, doc };
  };
  // `recursive?: false` selects an overload. As a Boolean, it could be set to what that overload is wrong for.
  const isFixed = (/** @type {Property} */ { type: declared, isOptional }) => {
    const parts = translator
      .partsOf(declared, place)
      .filter(({ flags }) => !(flags & translator.checker.ts.TypeFlags.Nullable));
    return isOptional && parts.length === 1 && parts[0].isBooleanLiteralType();
  };
  const properties = translator.checker.properties(type).filter((each) => isName(each.name) && !isFixed(each));
  return properties.map(fieldOf).filter((field) => field.type.constructorName !== 'Unit');
}

/**
 * The sentence that says what `Foreign` stands for in these types.
 * @param {KeliType[]} types
 */
function lossesOf(types) {
  const losses = new Set(types.flatMap((type) => type.losses).filter(Boolean));
  return losses.size === 0 ? '' : `\`Foreign\` is \`${[...losses].join('`, then `')}\`.`;
}

/** @param {ts.Type} type */
function documentationOfType(type) {
  const declarations = (type.getAliasSymbol() ?? type.getSymbol())?.declarations ?? [];
  return declarations.map((declaration) => documentationOf(declaration.resolve())).find(Boolean) ?? '';
}

/**
 * An `ffi.type`. Its members are bound later, nearest types first.
 * @param {Translator} translator
 * @param {ts.Type} type
 * @param {Place} place
 * @returns {KeliType}
 */
function handle(translator, type, place) {
  const { checker, declarations } = translator;
  const generic = genericOf(type);
  const parameters = generic.isClassOrInterface() ? generic.getTypeParameters() : [];
  let known = declarations.handles.get(generic);
  if (!known) {
    const taken = new Set();
    // Most uses never mention a type parameter that has a default, or that stands for a list of arguments.
    const kept = parameters.filter((parameter) => {
      const constraint = parameter.getConstraint();
      return (
        !parameter.getDefault() &&
        (!constraint || (constraint.isObjectType() && !checker.api.isArrayLikeType(constraint)))
      );
    });
    const variables = new Map(kept.map((each) => [each.id, claim(taken, typeName(each.getSymbol()?.name ?? 'A'))]));
    const name = checker.nameOf(type) ?? place.hint;
    const home = capitalised(type.getSymbol()?.declarations[0]?.path.replace(/^.*\/|\..*$/g, '') ?? '');
    known = declarations.handle([name, `${home === 'Index' ? 'Other' : home}${name}`], documentationOfType(type), {
      type: generic,
      variables,
      distance: Math.max(place.distance + 1, translator.isOwn(type) ? 0 : limits.DISTANCE),
      isInstance: isInstance(translator, type),
    });
  }
  if (place.direction !== 'in') known.isTaken = true;
  const { variables } = known;
  const typeArguments = parameters.flatMap((parameter, at) => {
    if (!variables.has(parameter.id)) return [];
    const given = checker.typeArguments(type)[at];
    const translated = translator.translate(given, place);
    return [translated.isPlain ? translated : translator.foreign(given)];
  });
  return { ...keli.named(known.declaration, typeArguments), isPlain: true };
}

module.exports = { fieldsOf, genericOf, lossesOf, objectType };
