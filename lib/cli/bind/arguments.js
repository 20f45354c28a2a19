// The types that a parameter takes in Keli, where each member of a union needs an overload.
'use strict';

const keli = require('./keli-types.js');
const limits = require('./limits.js');
const { capitalised, claim, functionName } = require('./names.js');

/** @import * as ts from 'typescript/sync' */
/** @import { Parameter } from './checker.js' */
/** @import { KeliType, Place } from './model.js' */
/** @import { Translator } from './types.js' */

/** @typedef {{ name: string, type: KeliType, isRest?: boolean }} Argument */

const OTHER_VIEWS = /^(?:(?:Big)?(?:Int|Uint|Float)(?:8|8Clamped|16|32|64)Array|DataView)$/;

/**
 * @param {Translator} translator
 * @param {Parameter[]} parameters
 * @param {Place} place
 * @returns {Argument[][]} What each can be.
 */
function choicesFor(translator, parameters, place) {
  const taken = new Set(['this', 'ffi']);
  return parameters.map(({ name: declared, type, isOptional, isRest }) => {
    // A parameter that is taken apart has no name.
    const name = claim(
      taken,
      functionName(/^__\d+$/.test(declared) ? 'options' : declared)?.replace(/^\$/, '') ?? 'value',
    );
    const types = argumentTypes(
      translator,
      type,
      { ...place, hint: place.hint + capitalised(name) },
      isOptional || isRest,
    );
    if (!isRest) return types.map((each) => ({ name, type: each }));
    // An array has one type, so mixed items must be `Foreign`.
    const mixed = types.length > 1 ? [translator.foreign(type)] : [];
    const common = types.length > 3 ? types.filter(({ uses }, at) => at === 0 || uses.length > 0) : types;
    return keli
      .distinct([...common.slice(0, 2), ...mixed, ...common])
      .map((item) => ({ name, type: keli.arrayOf(item), isRest }));
  });
}

/**
 * @param {Translator} translator
 * @param {ts.Type} type
 * @param {Place} place
 * @param {boolean} canBeLeftOut
 */
function argumentTypes(translator, type, place, canBeLeftOut) {
  const { checker } = translator;
  const { members: declared, isNullable } = translator.alternatives(type, place);
  if (declared.length === 0) return canBeLeftOut ? [] : [keli.boxOf(translator.foreign(type))];
  // Text is what such a parameter gets most often.
  if (type.flags & (checker.ts.TypeFlags.Any | checker.ts.TypeFlags.Unknown)) return [...declared, keli.SOME_STRING];
  // An array of a union takes an array of any one member.
  const arrays = translator.partsOf(type, place).flatMap((part) => {
    if (!/^(Readonly)?Array$|^Iterable$/.test(checker.globalName(part) ?? '')) return [];
    const items = translator.alternatives(checker.typeArguments(part)[0], place).members;
    return items.length > 1 && items.length <= 4 ? items.map(keli.arrayOf) : [];
  });
  const members = keli.distinct(
    forBytes(translator, declared, type, place).flatMap((member) =>
      member.text === 'Array.of(Foreign)' ? [...arrays, member] : [member],
    ),
  );
  const needsBox = isNullable && !canBeLeftOut && members[0].constructorName !== 'Foreign';
  return needsBox ? members.toSpliced(1, 0, keli.boxOf(members[0])) : members;
}

/**
 * Of the dozen views on bytes, programs pass a Uint8Array or Node's Buffer. The others share one overload.
 * @param {Translator} translator
 * @param {KeliType[]} members
 * @param {ts.Type} type
 * @param {Place} place
 */
function forBytes(translator, members, type, place) {
  if (!members.some(({ text }) => text === 'Uint8Array')) return members;
  const buffer =
    [...translator.packages].some((name) => name.includes('/@types/node/')) && translator.checker.global('Buffer');
  const buffers = buffer ? [translator.translate(translator.checker.api.getDeclaredTypeOfSymbol(buffer), place)] : [];
  const kept = members.filter(({ text }) => text === 'Uint8Array' || !OTHER_VIEWS.test(text));
  const others = kept.length < members.length ? [translator.foreign(type)] : [];
  return [...kept.flatMap((member) => (member.text === 'Uint8Array' ? [...buffers, member] : [member])), ...others];
}

/**
 * All of them, up to the limit. A type that finds no room is still taken beside the first types of the others.
 * @param {Argument[][]} choices
 * @returns {Argument[][]}
 */
function combinations(choices) {
  const counts = choices.map(({ length }) => length);
  if (counts.includes(0)) return [];
  while (counts.reduce((product, count) => product * count, 1) > limits.OVERLOADS) {
    counts[counts.indexOf(Math.max(...counts))]--;
  }
  const combined = choices.reduce(
    (lists, choice, at) => lists.flatMap((list) => choice.slice(0, counts[at]).map((argument) => [...list, argument])),
    /** @type {Argument[][]} */ ([[]]),
  );
  const rest = choices.flatMap((choice, at) =>
    choice.slice(counts[at], limits.MEMBERS).map((argument) => combined[0].with(at, argument)),
  );
  return [...combined, ...rest];
}

module.exports = { argumentTypes, choicesFor, combinations };
