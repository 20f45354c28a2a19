// Validates the arguments of the public functions and turns them into a request for the addon.
'use strict';

/** @typedef {import('keli').Options} Options */
/** @typedef {import('./native.js').Request} Request */
/** @typedef {(value: unknown, subject: string) => void} Validator */

/** @type {Record<keyof Options, Validator>} */
const OPTIONS = {
  filename: expectPath,
  language: oneOf('keli', 'khepri'),
  format: oneOf('esm', 'cjs'),
  sourceMap: oneOf(true, false, 'inline'),
  declarations: oneOf(true, false),
  entry: oneOf(true, false),
  aliases: expectStringRecord,
  files: expectStringRecord,
  optimize: oneOf(true, false),
  checkOverflow: oneOf(true, false),
  lints: oneOf(true, false),
};
const OPTION_NAMES = /** @type {(keyof Options)[]} */ (Object.keys(OPTIONS));

/**
 * @param {string | Uint8Array} source
 * @param {Options} [options]
 * @returns {Request}
 */
function sourceRequest(source, options) {
  if (typeof source !== 'string' && kindOf(source) !== 'Uint8Array') {
    throw mismatch('The argument `source`', 'a string or a Uint8Array', source);
  }
  return requestOf(options, { source });
}

/**
 * @param {string} path
 * @param {Options} [options]
 * @returns {Request}
 */
function fileRequest(path, options) {
  expectPath(path, 'The argument `path`');
  return requestOf(options, { filename: path });
}

/**
 * @param {Options | undefined} options
 * @param {Pick<Request, 'source' | 'filename'>} input
 * @returns {Request}
 */
function requestOf(options = {}, input) {
  validateOptions(options, OPTION_NAMES);
  const sourceMap = options.sourceMap === true ? 'separate' : options.sourceMap || undefined;
  return Object.assign({}, options, input, { sourceMap, lints: false, cwd: process.cwd() });
}

/**
 * @param {object} options
 * @param {(keyof Options)[]} allowedNames
 */
function validateOptions(options, allowedNames) {
  if (kindOf(options) !== 'Object') throw mismatch('The argument `options`', 'an object', options);
  for (const [name, value] of Object.entries(options)) {
    const known = allowedNames.find((allowed) => allowed === name);
    if (known === undefined) {
      throw new TypeError(`Unknown option \`${name}\`. The options are: ${allowedNames.join(', ')}.`);
    }
    if (value !== undefined) OPTIONS[known](value, `The option \`${name}\``);
  }
}

/** @param {import('./bundlers/plugin-options.js').PluginOptions} options */
function validatePluginOptions(options) {
  validateOptions(options, ['aliases', 'checkOverflow']);
}

/**
 * @param {...(string | boolean)} choices
 * @returns {Validator}
 */
function oneOf(...choices) {
  return (value, subject) => {
    if (choices.some((choice) => choice === value)) return;
    throw mismatch(subject, choices.map(describe).join(' or '), value);
  };
}

/** @type {Validator} */
function expectPath(value, subject) {
  if (typeof value !== 'string' || value === '') {
    throw mismatch(subject, 'a non-empty string', value);
  }
}

/** @type {Validator} */
function expectStringRecord(value, subject) {
  if (kindOf(value) !== 'Object') throw mismatch(subject, 'an object of strings', value);
  for (const [key, entry] of Object.entries(/** @type {object} */ (value))) {
    if (typeof entry !== 'string') {
      throw mismatch(`${subject} at ${describe(key)}`, 'a string', entry);
    }
  }
}

/**
 * Unlike `instanceof`, this also knows values from another realm, such as a test runner's sandbox.
 * @param {unknown} value
 */
function kindOf(value) {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/**
 * @param {string} subject
 * @param {string} expected
 * @param {unknown} value
 */
function mismatch(subject, expected, value) {
  return new TypeError(`${subject} must be ${expected}, but it is ${describe(value)}.`);
}

/** @param {unknown} value */
function describe(value) {
  if (typeof value === 'string') return JSON.stringify(value);
  return Object(value) === value ? `of type ${kindOf(value)}` : String(value);
}

module.exports = { fileRequest, sourceRequest, validatePluginOptions };
