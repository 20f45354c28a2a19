// Makes what a test threw fit to be read: its line of the source, and only the program's frames.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { fileURLToPath } = require('node:url');
const { inspect, types } = require('node:util');
const { shown } = require('../terminal.js');
const { languageOf } = require('../../languages.js');
const { isInside } = require('../../paths.js');

/** @typedef {{ file: string, line: number, column: number }} Place */

const FRAME = /^ +at (?:async )?(?:.*? \()?(.+):(\d+):(\d+)\)?$/;
const OWN_FOLDER = path.join(__dirname, '..', '..');

/**
 * The places in an error's stack, without those in Node, the loader and the standard library.
 * @param {Error} error
 * @returns {Place[]}
 */
function framesOf(error) {
  // The message may hold a stack of its own.
  const lines = String(error.stack).split('\n').slice(String(error.message).split('\n').length);
  return lines.flatMap((text) => {
    const [, name = '', line, column] = FRAME.exec(text) ?? [];
    const file = name.startsWith('file:') ? fileURLToPath(name) : name;
    return path.isAbsolute(file) && !isInside(file, OWN_FOLDER) ? [{ file, line: Number(line), column: Number(column) }] : [];
  });
}

/**
 * @param {unknown} thrown
 * @param {Place} test Stands in where the stack does not lead back to Keli.
 */
function presented(thrown, test) {
  const error = types.isNativeError(thrown) ? thrown : new Error(`The test threw ${inspect(thrown)}`);
  const frames = framesOf(error);
  const place = frames.find(({ file }) => languageOf(file)) ?? test;
  const trace = [...frames, ...(place === test ? [test] : [])].map(
    ({ file, line, column }) => `    at ${shown(file)}:${line}:${column}`,
  );
  // Only a built-in class reaches the runner's process, which would print any other name in brackets.
  const Class = [RangeError, TypeError, SyntaxError, ReferenceError].find(({ name }) => name === error.name) ?? Error;
  const message = [Class.name, 'AssertionError'].includes(error.name) ? error.message : `${error.name}: ${error.message}`;
  const stack = [`${Class.name}: ${message}\n`, ...excerpt(place), ...new Set(trace)].join('\n');
  const { name: _, ...properties } = error;
  return Object.assign(new Class(message, 'cause' in error ? { cause: error.cause } : {}), properties, { stack });
}

/** @param {Place} place */
function excerpt({ file, line, column }) {
  const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8').split(/\r?\n/)[line - 1] : undefined;
  if (text === undefined) return [];
  const indent = text.slice(0, column - 1).replaceAll(/[^\t]/gu, ' ');
  return [`  ${line} | ${text}`, `  ${' '.repeat(String(line).length)} | ${indent}^`];
}

module.exports = { framesOf, presented };
