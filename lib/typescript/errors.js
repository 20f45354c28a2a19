// Decides which errors TypeScript shows in which file, and words them.
//
// It asks for one file at a time, and takes errors for that file only. Since the declarations import
// every imported module, it comes to ask for those too, and so each error is shown once.
'use strict';

const path = require('node:path');
const { loadAddon } = require('../addon.js');

/** @typedef {import('keli').Diagnostic} Diagnostic */

const START = { line: 1, column: 1, endLine: 1, endColumn: 1 };

/**
 * @param {import('../native.js').Result} result
 * @returns {Diagnostic[]}
 */
function errorsToShow({ diagnostics, dependencies }) {
  const others = new Set(dependencies);
  const isHere = (/** @type {{ file: string }} */ { file }) => !others.has(file);
  return diagnostics.flatMap((error) => {
    if (error.severity !== 'error') return [];
    if (isHere(error)) return [error];
    // The other file would not show these when its own turn comes.
    switch (error.code) {
      case 'import-cycle':
        return error.related.filter(isHere).map((here) => ({ ...error, ...here, message: error.message, related: [] }));
      case 'import-depth-limit':
      case 'unreadable-file':
        return [{ ...error, ...START, related: [{ ...error, message: 'it is in this imported file' }] }];
      default:
        return [];
    }
  });
}

/**
 * TypeScript puts U+FFFD for bytes that are no text, where Keli refuses the file.
 * @param {string} filename
 * @param {string} content
 */
function encodingErrors(filename, content) {
  if (!content.includes('\uFFFD')) return [];
  const errors = errorsToShow(loadAddon().check({ cwd: path.dirname(filename), filename }));
  return errors.filter(({ code }) => code === 'invalid-encoding');
}

/** @param {Diagnostic} error */
function messageOf({ code, message, related, help }) {
  const notes = related.map((note) => `${path.basename(note.file)}(${note.line},${note.column}): ${note.message}`);
  return [`${message} [${code}]`, ...notes, ...(help ? [help] : [])].join('\n  ');
}

module.exports = { encodingErrors, errorsToShow, messageOf };
