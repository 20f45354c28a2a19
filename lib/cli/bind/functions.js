// Writes the overloads that stand for a function, a method or a constructor.
'use strict';

const { choicesFor, combinations } = require('./arguments.js');
const { documentationOf, summaryOf } = require('./docstrings.js');
const keli = require('./keli-types.js');
const limits = require('./limits.js');
const { capitalised, claim, quoted, typeName } = require('./names.js');
const { lossesOf } = require('./objects.js');

/** @import * as ts from 'typescript/sync' */
/** @import { Argument } from './arguments.js' */
/** @import { Entry, KeliType, Place } from './model.js' */
/** @import { Translator } from './types.js' */

const NO_RECEIVER = { name: '_', type: keli.UNIT };

/**
 * What the signatures of one function have in common.
 * @typedef {object} Callee
 * @property {string} name In Keli.
 * @property {string} body Such as `ffi.method("close")`.
 * @property {Place} place
 * @property {KeliType} [receiver] Without one, the first argument is the receiver.
 * @property {string} [doc] For a signature that has none.
 * @property {boolean} [isInherited]
 * @property {string} [origin]
 */

/**
 * @param {Translator} translator
 * @param {readonly ts.Signature[]} signatures
 * @param {Callee} callee
 * @returns {Entry[]}
 */
function bindSignatures(translator, signatures, callee) {
  const shared = signatures.map((signature) => documentationOf(signature.declaration?.resolve())).find(Boolean);
  /** @type {Set<string>} */
  const given = new Set();
  const keyed = keyings(translator, signatures);
  return signatures.flatMap((signature, at) => {
    const node = signature.declaration?.resolve();
    if (signature.isAbstract || translator.checker.isHidden(node)) return [];
    const full = documentationOf(node) || shared || callee.doc || '';
    const doc = () => (callee.isInherited || given.has(full) ? summaryOf(full) : (given.add(full), full));
    return keyed[at].flatMap((keys) =>
      overloads(translator, signature, { ...callee, place: { ...callee.place, keys } }, doc),
    );
  });
}

/**
 * `on<K extends keyof Events>(name: K, listener: Events[K])` is a signature for each key.
 * @param {Translator} translator
 * @param {readonly ts.Signature[]} signatures
 * @returns {Map<number, string>[][]} For each signature.
 */
function keyings({ checker }, signatures) {
  const keyed = signatures.map((signature) => {
    const key = checker.parameters(signature)[0]?.type;
    const constraint = key?.isTypeParameter() ? key.getConstraint() : undefined;
    if (!constraint?.isUnionType() || !constraint.getOrigin()?.isIndexType()) return undefined;
    return constraint
      .getTypes()
      .flatMap((type) => (type.isStringLiteralType() ? [new Map([[key.id, type.value]])] : []));
  });
  // All or none, or the few obsolete tags would give a `createElementBlink` where there is no `createElementDiv`.
  if (keyed.some((keys) => keys && keys.length > limits.KEYS)) {
    return keyed.map((keys) => (keys && keyed.includes(undefined) ? [] : [new Map()]));
  }
  return keyed.map((keys) => keys ?? [new Map()]);
}

/**
 * One for each number of arguments, and for each member of a union among them.
 * @param {Translator} translator
 * @param {ts.Signature} signature
 * @param {Callee} callee
 * @param {() => string} doc
 */
function overloads(translator, signature, callee, doc) {
  translator.steps = 0;
  const place = { ...callee.place, variables: variablesOf(signature, callee.place) };
  let { name, body } = callee;
  let parameters = translator.parametersOf(signature, place);
  // `on("data", listener)` becomes `onData(listener)`, since overloads go by types and not by values.
  const [literal, ...others] =
    parameters[0] && !parameters[0].isOptional ? translator.partsOf(parameters[0].type, place) : [];
  if (literal?.isStringLiteralType() && others.length === 0 && capitalised(literal.value) && !parameters[0].isRest) {
    name += capitalised(literal.value);
    body += ` passing(${quoted(literal.value)})`;
    parameters = parameters.slice(1);
  }
  const hint = capitalised(callee.place.hint || name);
  const choices = choicesFor(translator, parameters, { ...place, direction: 'out', hint });
  const least = parameters.findLastIndex(({ isOptional, isRest }) => !isOptional && !isRest) + 1;
  const isOnlyRest = parameters[0]?.isRest && !callee.receiver;
  /** @type {Map<string, KeliType>} */
  const results = new Map();
  /** @type {Entry[]} */
  const entries = [];
  for (let count = isOnlyRest ? 1 : least; count <= choices.length; count++) {
    for (const chosen of combinations(choices.slice(0, count))) {
      const all = callee.receiver ? [{ name: 'this', type: callee.receiver }, ...chosen] : chosen;
      // A variable that only the result has would be a cast to any type. A new, empty container is the exception.
      const bound = new Set(all.flatMap(({ type }) => type.variables));
      const variables = new Map([...place.variables].filter(([, own]) => signature.isConstruct || bound.has(own)));
      const key = `${[...variables.keys()]}`;
      const result =
        results.get(key) ??
        translator.translate(signature.getReturnType(), {
          ...place,
          variables,
          direction: 'in',
          hint: `${hint}Result`,
        });
      results.set(key, result);
      entries.push({ ...binding(name, all, result, body, doc()), origin: callee.origin });
    }
  }
  return entries;
}

/**
 * A constraint cannot be said in Keli, so a type parameter that has one stands for it.
 * @param {ts.Signature} signature
 * @param {Place} place
 */
function variablesOf(signature, place) {
  const variables = new Map(place.variables);
  const taken = new Set(variables.values());
  for (const parameter of signature.getTypeParameters()) {
    if (parameter.getConstraint() || (signature.isConstruct && parameter.getDefault())) continue;
    variables.set(parameter.id, claim(taken, typeName(parameter.getSymbol()?.name ?? 'A')));
  }
  return variables;
}

/**
 * @param {string} name
 * @param {Argument[]} given The receiver first.
 * @param {KeliType} result
 * @param {string} body
 * @param {string} doc
 * @returns {Entry}
 */
function binding(name, given, result, body, doc) {
  const [receiver = NO_RECEIVER, ...others] = given;
  const keywords = others.map((argument, at) => (at === 0 ? name : argument.name));
  const parts = others.map((argument, at) => `${keywords[at]}(${argument.name} ${argument.type.text})`);
  const types = [...given.map(({ type }) => type), result];
  const variables = [...new Set(types.flatMap((type) => type.variables))];
  const last = given.at(-1);
  const signature = `(${receiver.name} ${receiver.type.text}).${parts.join(' ') || name} | ${result.text}`;
  const keys = given.map(({ type }) => type.key.replace(/<(.+?)>/g, (_, own) => `<${variables.indexOf(own)}>`));
  return {
    code: `${variables.map((own) => `{${own} Type}\n`).join('')}${signature} = ${body}${last?.isRest ? ` spread(${last.name})` : ''}`,
    doc: [doc, lossesOf(types)].filter(Boolean).join('\n\n'),
    uses: types.flatMap(({ uses }) => uses),
    key: `${name} ${keywords} ${keys}`,
    hasLosses: types.some(({ losses }) => losses.length > 0),
  };
}

/**
 * @param {string} name
 * @param {Argument} receiver
 * @param {KeliType} type
 * @param {string} body
 * @param {string} doc That of the property.
 */
function setter(name, receiver, type, body, doc) {
  return binding(name, [receiver, { name: 'value', type }], keli.UNIT, body, summaryOf(doc));
}

module.exports = { NO_RECEIVER, bindSignatures, binding, setter };
