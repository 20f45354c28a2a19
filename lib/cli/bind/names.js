// Keli's names and strings for TypeScript's.
'use strict';

const NAME = /^\p{XID_Start}[\p{XID_Continue}#?-]*$/u;

/** A module's own type would hide these in every file that imports it. */
const STANDARD_TYPES = new Set(
  `Any Array BigInt Boolean Box Cell Comparable Descending Exception Float Foreign Function Int Json
  List Map Match Promise Regex Result Set String Type Unit`.split(/\s+/),
);

/** After a dot, these are part of the language. */
const SPECIAL_CALLS = new Set(['as', 'if', 'using']);

/**
 * Whether it can be a tag or a property as it is spelled. Names with a leading `_` are private.
 * @param {string} text
 */
function isName(text) {
  return NAME.test(text) && text !== 'as';
}

/** @param {string} text */
function capitalised(text) {
  const words = text.match(/[\p{L}\p{Nd}]+/gu) ?? [];
  return words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');
}

/**
 * `URLPattern` gives `urlPattern`.
 * @param {string} name
 */
function uncapitalised(name) {
  return name.replace(/^\p{Lu}+?(?=\p{Lu}\p{Ll}|\P{Lu}|$)/u, (head) => head.toLowerCase());
}

/**
 * @param {string} text
 * @returns {string | undefined} Nothing if no name can be made of it.
 */
function functionName(text) {
  if (SPECIAL_CALLS.has(text)) return `${text}_`;
  const name = NAME.test(text.replace(/^\$/, '')) ? text : uncapitalised(capitalised(text));
  return NAME.test(name.replace(/^\$/, '')) ? name : undefined;
}

/** @param {string} text */
function typeName(text) {
  const name = NAME.test(text) && /^\p{Lu}/u.test(text) ? text : capitalised(text);
  return STANDARD_TYPES.has(name) || !NAME.test(name) ? `Js${NAME.test(`Js${name}`) ? name : ''}` : name;
}

/**
 * The first that is not taken, or else the last with a number. It is taken from then on.
 * @param {Set<string>} taken
 * @param {...string} wanted
 */
function claim(taken, ...wanted) {
  let name = wanted.find((candidate) => !taken.has(candidate));
  for (let count = 2; name === undefined || taken.has(name); count++) name = `${wanted.at(-1)}${count}`;
  taken.add(name);
  return name;
}

/**
 * A string literal that holds the text, whatever that is.
 * @param {string} text
 */
function quoted(text) {
  const escape = (/** @type {string} */ character) =>
    '"\\'.includes(character) ? `\\${character}` : `\\u{${character.codePointAt(0)?.toString(16)}}`;
  return `"${text.replace(/["\\\p{C}\p{Zl}\p{Zp}]/gu, escape)}"`;
}

module.exports = { capitalised, claim, functionName, isName, quoted, typeName, uncapitalised };
