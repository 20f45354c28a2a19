// Diagnostics in the form that esbuild prints.
'use strict';

const fs = require('node:fs');

/**
 * @param {import('keli').Diagnostic} diagnostic
 * @returns {import('esbuild').PartialMessage}
 */
function toMessage(diagnostic) {
  const { code, message, help, related } = diagnostic;
  const notes = related.map((note) => ({ text: note.message, location: toLocation(note) }));
  return {
    id: code,
    text: message,
    location: toLocation(diagnostic),
    notes: help ? [...notes, { text: help }] : notes,
    detail: diagnostic,
  };
}

/**
 * esbuild counts columns in bytes, from 0.
 * @param {import('keli').Location} location
 * @returns {Partial<import('esbuild').Location>}
 */
function toLocation({ file, line, column, endLine, endColumn }) {
  const lineText = readLines(file)[line - 1] ?? '';
  const marked = lineText.slice(column - 1, endLine === line ? endColumn - 1 : undefined);
  return {
    file,
    line,
    column: Buffer.byteLength(lineText.slice(0, column - 1)),
    length: Buffer.byteLength(marked),
    lineText,
  };
}

/** @param {string} file */
function readLines(file) {
  try {
    return new TextDecoder().decode(fs.readFileSync(file)).split(/\r\n?|\n/);
  } catch {
    // That the file cannot be read is what the diagnostic says.
    return [];
  }
}

module.exports = { toMessage };
