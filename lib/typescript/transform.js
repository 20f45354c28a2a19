// Turns one file into what TypeScript reads in its place: declarations, the way back from each of
// their names to the source, and the file's errors.
'use strict';

const path = require('node:path');
const { loadAddon } = require('../addon.js');
const { encodingErrors, errorsToShow, messageOf } = require('./errors.js');
const { formatIn } = require('./format.js');

/** @typedef {import('../native.js').Range} Range */

/** A mapping that holds only as a whole. TypeScript makes no edit through one, as in a rename. */
const ATOM = 1;
/** The features that use a mapping. Inside a Keli file, the others are for Keli's own server. */
const [DEFINITION, TYPE_DEFINITION, REFERENCES] = [8, 16, 64];
const IGNORE_DIAGNOSTICS = 0;

/**
 * @param {string} fileName
 * @param {string} content
 * @param {import('./format.js').Project} project
 */
function transform(fileName, content, project) {
  const folder = path.dirname(fileName);
  const session = new (loadAddon().Session)({ cwd: folder });
  const { format, extension } = formatIn(folder, project);
  const result = session.declare({ filename: fileName, source: content, format });
  const { declarations: text = '', names = [] } = result;
  const [inText, inContent] = [spansIn(text), spansIn(content)];
  const errors = [...encodingErrors(fileName, content), ...errorsToShow(result)];
  return {
    text,
    extension,
    mappings: names.map(({ generated, original }) => [
      ...inText(generated),
      ...inContent(original),
      ATOM,
      DEFINITION | TYPE_DEFINITION | REFERENCES,
    ]),
    diagnostics: errors.map((error) => {
      const [start, length] = inContent(error);
      // TypeScript wants a number. Keli's codes are words, so they go into the message.
      return { start, length, code: 0, messageText: messageOf(error) };
    }),
    // Settings such as `noUnusedParameters` are not meant for text that the user cannot see.
    diagnosticDirectives: {
      directives: [[0, 0, 0, text.length, IGNORE_DIAGNOSTICS]],
      unusedExpectDirectiveDiagnostics: [],
    },
  };
}

/**
 * Finds the start and length of ranges in `text`. Lines and columns hold whatever its line ends are.
 * @param {string} text
 * @returns {(range: Range) => [number, number]}
 */
function spansIn(text) {
  const starts = Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length);
  starts.unshift(text.startsWith('\uFEFF') ? 1 : 0);
  /** @type {(line: number, column: number) => number} */
  const offset = (line, column) => Math.min((starts[line - 1] ?? Infinity) + column - 1, text.length);
  return ({ line, column, endLine, endColumn }) => {
    const [start, end] = [offset(line, column), offset(endLine, endColumn)];
    return [start, end - start];
  };
}

module.exports = { transform };
