// Translates TypeScript's types to Keli's, by the plain form. Object types are left to `objects.js`.
'use strict';

const keli = require('./keli-types.js');
const limits = require('./limits.js');
const { capitalised, isName } = require('./names.js');
const { objectType } = require('./objects.js');

/** @import * as ts from 'typescript/sync' */
/** @import { Parameter } from './checker.js' */
/** @import { KeliType, Place } from './model.js' */

/**
 * The members of a union, apart from `null` and `undefined`.
 * @typedef {{ members: KeliType[], isNullable: boolean }} Alternatives
 */

const ARRAYS = new Set(['Array', 'ReadonlyArray']);
/** An array will do where one of these is wanted. */
const SEQUENCES = new Set(['ArrayLike', 'Iterable']);

/**
 * Each of Node's modules counts as a package, and so does each of TypeScript's own files.
 * @param {string} file
 */
function packageOf(file) {
  if (/\/@types\/node\/|\/lib\.[\w.]+\.d\.ts$/.test(file)) return file;
  return file.match(/.*\/node_modules\/(?:@[^/]+\/)?[^/]+/)?.[0] ?? '';
}

class Translator {
  /** Since the last export or member. */
  steps = 0;
  /** @type {Map<string, Alternatives>} */
  #known = new Map();

  /**
   * @param {import('./checker.js').Checker} checker
   * @param {import('./declarations.js').Declarations} declarations
   * @param {ts.Symbol[]} exports
   */
  constructor(checker, declarations, exports) {
    this.packages = new Set(exports.flatMap((symbol) => symbol.declarations.map(({ path }) => packageOf(path))));
    this.checker = checker;
    this.declarations = declarations;
  }

  /**
   * @param {ts.Type} type
   * @param {Place} place
   * @returns {KeliType}
   */
  translate(type, place) {
    const { members, isNullable } = this.alternatives(type, place);
    if (members.length === 0) return keli.UNIT;
    if (members.length > 1) return this.foreign(type);
    return isNullable && members[0].constructorName !== 'Foreign' ? keli.boxOf(members[0]) : members[0];
  }

  /**
   * @param {ts.Type} type
   * @param {Place} place
   * @returns {Alternatives}
   */
  alternatives(type, place) {
    const key = `${type.id} ${place.direction} ${[...place.variables]} ${[...place.keys]}`;
    const known = this.#known.get(key);
    if (known) return known;
    if (place.depth > limits.NESTING || ++this.steps > limits.STEPS) {
      return { members: [this.foreign(type)], isNullable: false };
    }
    const alternatives = this.#alternatives(type, { ...place, depth: place.depth + 1 });
    this.#known.set(key, alternatives);
    return alternatives;
  }

  /**
   * @param {ts.Type} type
   * @param {Place} place
   * @returns {Alternatives}
   */
  #alternatives(type, place) {
    const { TypeFlags } = this.checker.ts;
    const parts = this.partsOf(type, place);
    const present = parts.filter(({ flags }) => !(flags & (TypeFlags.Nullable | TypeFlags.Void | TypeFlags.Never)));
    const literals = present.filter((part) => part.isStringLiteralType());
    const members = present
      .filter((part) => !part.isStringLiteralType())
      .map((part) => {
        const member = this.#single(part, place);
        return member.size > limits.PARTS ? this.foreign(part) : member;
      });
    if (literals.length > 0 && !members.some(({ text }) => text === 'String')) {
      members.unshift(this.#tags(literals, type, place));
    }
    // When overloads must be left out, those stay whose arguments are easiest to come by.
    const rank = (/** @type {KeliType} */ { text, uses }) =>
      text === 'String' ? 0 : text === 'Foreign' ? 3 : Math.min(uses.length, 1) + 1;
    return {
      members: keli.distinct(members).toSorted((a, b) => rank(a) - rank(b)),
      isNullable: parts.some(({ flags }) => flags & (TypeFlags.Nullable | TypeFlags.Void)),
    };
  }

  /**
   * The members of a union, with each type that depends on a type parameter replaced by its bound.
   * @param {ts.Type} type
   * @param {Place} place
   * @returns {ts.Type[]}
   */
  partsOf(type, place, depth = 0) {
    if (type.isUnionType()) return type.getTypes().flatMap((part) => this.partsOf(part, place, depth));
    const bound = depth < limits.NESTING ? this.#bound(type, place) : undefined;
    return bound && bound !== type ? this.partsOf(bound, place, depth + 1) : [type];
  }

  /**
   * A rest parameter of a tuple type is as many parameters as that has items.
   * @param {ts.Signature} signature
   * @param {Place} place
   * @returns {Parameter[]} The type of a rest parameter is that of its items.
   */
  parametersOf(signature, place) {
    const { checker } = this;
    return checker.parameters(signature).flatMap((parameter) => {
      if (!parameter.isRest) return [parameter];
      const [list, ...others] = this.partsOf(parameter.type, { ...place, variables: new Map() });
      const items = list && others.length === 0 ? checker.typeArguments(list) : [];
      if (others.length > 0 || !list?.isTupleType())
        return [{ ...parameter, type: items[0] ?? checker.api.getAnyType() }];
      const { Optional, Variable } = checker.ts.ElementFlags;
      return list.getTarget().elementFlags.map((flags, at) => ({
        name: `${parameter.name}${at + 1}`,
        type: items[at],
        isOptional: (flags & Optional) !== 0,
        isRest: (flags & Variable) !== 0,
      }));
    });
  }

  /**
   * Whether it is declared in a package that is being bound.
   * @param {ts.Type} type
   */
  isOwn(type) {
    const declarations = (type.getSymbol() ?? type.getAliasSymbol())?.declarations ?? [];
    return declarations.length === 0 || declarations.some(({ path }) => this.packages.has(packageOf(path)));
  }

  /** @param {ts.Type} type */
  foreign(type) {
    return keli.foreign(this.checker.show(type));
  }

  /**
   * @param {ts.Type} type
   * @param {Place} place
   */
  #bound(type, place) {
    const { api, baseConstraint, ts } = this.checker;
    if (type.isTypeParameter()) {
      if (place.variables.has(type.id)) return undefined;
      const key = place.keys.get(type.id);
      if (key !== undefined) return api.getStringLiteralType(key);
      const fallback = type.getDefault();
      return fallback && !(fallback.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never)) ? fallback : type.getConstraint();
    }
    if (type.isIndexedAccessType()) {
      const key = place.keys.get(type.getIndexType().id);
      if (key !== undefined) return api.getTypeOfPropertyOfType(type.getObjectType(), key);
    }
    if (type.isSubstitutionType()) return type.getBaseType();
    if (type.isConditionalType()) return this.#branch(type, place) ?? baseConstraint(type);
    return type.flags & (ts.TypeFlags.IndexedAccess | ts.TypeFlags.Index) ? baseConstraint(type) : undefined;
  }

  /**
   * The branch that a conditional type takes when its type parameters stand for their bounds.
   * @param {ts.ConditionalType} type
   * @param {Place} place
   */
  #branch(type, place) {
    const checked = type.getCheckType();
    if (!checked.isTypeParameter() || type.getRoot().inferTypeParameters.length > 0) return undefined;
    const bound = checked.getDefault();
    if (!bound || place.variables.has(checked.id)) return undefined;
    return this.checker.api.isTypeAssignableTo(bound, type.getExtendsType()) ? type.getTrueType() : type.getFalseType();
  }

  /**
   * @param {ts.Type} type No union.
   * @param {Place} place
   * @returns {KeliType}
   */
  #single(type, place) {
    const { TypeFlags } = this.checker.ts;
    const variable = place.variables.get(type.id);
    if (variable) return keli.variable(variable);
    if (type.flags & TypeFlags.StringLike) return keli.builtin('String');
    if (type.flags & TypeFlags.NumberLike) return keli.builtin('Float');
    if (type.flags & TypeFlags.BooleanLike) return keli.builtin('Boolean');
    if (type.flags & TypeFlags.BigIntLike) return keli.builtin('BigInt');
    if (type.isIntersectionType()) return this.#intersection(type, place);
    if (!type.isObjectType()) return this.foreign(type);
    const name = this.checker.globalName(type) ?? '';
    const item = () => this.translate(this.checker.typeArguments(type)[0], place);
    if (ARRAYS.has(name) || (SEQUENCES.has(name) && place.direction === 'out')) return keli.arrayOf(item());
    if (name === 'Promise' || name === 'PromiseLike') return keli.promiseOf(item());
    if (name === 'RegExp') return keli.builtin('Regex');
    if (name === 'Function' || name === 'Object') return this.foreign(type);
    if (type.isTupleType()) {
      const items = keli.distinct(this.checker.typeArguments(type).map((part) => this.translate(part, place)));
      return items.length === 1 ? keli.arrayOf(items[0]) : this.foreign(type);
    }
    const signatures = type.getCallSignatures();
    const isLambda = signatures.length > 0 && this.checker.properties(type).every(({ isOptional }) => isOptional);
    if (isLambda && (signatures.length === 1 || place.direction !== 'in')) return this.#lambda(signatures[0], place);
    return objectType(this, type, place);
  }

  /**
   * A brand adds nothing to a primitive, and little is lost with what is added to an instance of a class.
   * @param {ts.IntersectionType} type
   * @param {Place} place
   */
  #intersection(type, place) {
    const { SymbolFlags, TypeFlags } = this.checker.ts;
    const members = type.getTypes().map((member) => this.partsOf(member, place));
    const isMain = (/** @type {ts.Type} */ part) =>
      part.flags & TypeFlags.Primitive ||
      place.variables.has(part.id) ||
      (part.getSymbol()?.flags ?? 0) & (SymbolFlags.Class | SymbolFlags.Variable);
    const main = members.find((parts) => parts.length === 1 && isMain(parts[0]));
    return main ? this.#single(main[0], place) : objectType(this, type, place);
  }

  /**
   * @param {ts.Signature} signature
   * @param {Place} place
   */
  #lambda(signature, place) {
    const direction = /** @type {const} */ ({ in: 'out', out: 'in', both: 'both' })[place.direction];
    const declared = this.parametersOf(signature, place);
    // After a failure, a callback in Node's style gets nothing but the error, whatever its type says.
    const isErrorFirst =
      /^(e|err|error)$/.test(declared[0]?.name) &&
      this.alternatives(declared[0].type, { ...place, direction }).isNullable;
    const parameters = declared.map(({ name, type, isOptional, isRest }) => {
      const translated = this.translate(type, { ...place, direction, hint: `${place.hint}${capitalised(name)}` });
      // A parameter of type Unit would take no argument, and so shift the others.
      if (translated.constructorName === 'Unit') return this.foreign(type);
      const mayLack = isOptional || isRest || isErrorFirst;
      return mayLack && translated.constructorName !== 'Foreign' ? keli.boxOf(translated) : translated;
    });
    const returned = signature.getReturnType();
    const { Void, Any } = this.checker.ts.TypeFlags;
    // A listener's `any` means that nobody looks. A callback that may give nothing is taken at its word.
    const isListener =
      returned.flags & Any && signature.getThisParameter() && /^(e|ev|evt|event)$/.test(declared[0]?.name);
    if (place.direction !== 'in' && (isListener || this.partsOf(returned, place).some(({ flags }) => flags & Void))) {
      return keli.lambda(parameters, keli.UNIT);
    }
    const result = this.translate(returned, { ...place, hint: `${place.hint}Result` });
    // A lambda that gives a lambda is one function of all their parameters.
    return keli.lambda(parameters, result.constructorName === 'Function' ? this.foreign(returned) : result);
  }

  /**
   * @param {ts.StringLiteralType[]} literals
   * @param {ts.Type} whole The union that has them.
   * @param {Place} place
   */
  #tags(literals, whole, place) {
    const tags = [...new Set(literals.map(({ value }) => value))];
    // A constant leaves nothing to tell apart, and is wanted as text.
    if (!tags.every(isName) || (tags.length === 1 && place.direction === 'in')) return keli.builtin('String');
    return this.declarations.union(tags, () => {
      const union = this.#unionOf(literals, whole);
      const symbol = union?.getAliasSymbol() ?? union?.getSymbol();
      return { name: symbol?.name ?? (tags.length === 1 ? `${capitalised(tags[0])}Tag` : place.hint), symbol };
    });
  }

  /**
   * The named union of just these literals that a larger one was made from.
   * @param {ts.Type[]} literals
   * @param {ts.Type} type
   * @returns {ts.Type | undefined}
   */
  #unionOf(literals, type) {
    if (!type.isUnionType()) return undefined;
    const members = type.getTypes();
    if (members.length === literals.length && members.every((member) => literals.includes(member))) return type;
    const origin = type.getOrigin();
    return origin?.isUnionType()
      ? origin
          .getTypes()
          .map((part) => this.#unionOf(literals, part))
          .find(Boolean)
      : undefined;
  }
}

exports.Translator = Translator;
exports.packageOf = packageOf;
