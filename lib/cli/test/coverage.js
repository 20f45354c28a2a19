// Hands the runner a test process's coverage in offsets of the sources.
//
// The runner can read source maps, but miscounts: Node 20 drifts by a character with each line, and later
// ones lose a function that follows a blank line. This also keeps all but the project's sources out.
'use strict';

const fs = require('node:fs');
const { findSourceMap } = require('node:module');
const path = require('node:path');
const { fileURLToPath } = require('node:url');
const v8 = require('node:v8');
const { languageOf } = require('../../languages.js');
const { isTestFile } = require('./files.js');

/** @typedef {import('node:inspector').Profiler.ScriptCoverage} Script */

/** @param {string} folder Where V8 writes. */
function translateOnExit(folder) {
  process.on('exit', () => {
    v8.takeCoverage();
    v8.stopCoverage();
    for (const name of fs.readdirSync(folder)) {
      if (!name.startsWith(`coverage-${process.pid}-`)) continue;
      const file = path.join(folder, name);
      const { result, timestamp, 'source-map-cache': maps = {} } = JSON.parse(fs.readFileSync(file, 'utf8'));
      const scripts = result.flatMap((/** @type {Script} */ script) => translated(script, maps[script.url]?.lineLengths));
      fs.writeFileSync(file, JSON.stringify({ result: scripts, timestamp }));
    }
  });
}

/**
 * @param {Script} script
 * @param {number[] | undefined} lineLengths Of the compiled code.
 * @returns {Script[]} None if it is not to be reported.
 */
function translated(script, lineLengths) {
  const file = script.url.startsWith('file:') ? fileURLToPath(script.url) : '';
  const map = languageOf(file) && !isTestFile(file) && fs.existsSync(file) && findSourceMap(file);
  if (!map || !lineLengths) return [];
  const text = fs.readFileSync(file, 'utf8');
  const [compiledStarts, starts] = [lineLengths, text.split('\n').map((line) => line.length)].map(startsOf);

  /** @param {number} offset In the compiled code. */
  const originOf = (offset) => {
    const line = compiledStarts.findLastIndex((start) => start <= offset);
    const { originalSource, originalLine, originalColumn } = Object(map.findEntry(line, offset - compiledStarts[line]));
    if (!originalSource?.startsWith('file:') || originalLine + 1 >= starts.length) return undefined;
    const endsLine = offset + 2 >= compiledStarts[line + 1];
    return { offset: starts[originalLine] + originalColumn, lineEnd: endsLine && starts[originalLine + 1] - 1 };
  };

  const [whole, ...others] = script.functions;
  const functions = others.flatMap((found) => {
    const ranges = found.ranges.map(({ startOffset, endOffset, count }) => {
      const [first, last] = [originOf(startOffset), originOf(endOffset - 1)];
      if (!first || !last || first.offset > last.offset) return [];
      // What the compiler adds, such as a tag's constructor, has one position and no extent.
      const end = (last.offset > first.offset && last.lineEnd) || last.offset + 1;
      return [{ startOffset: first.offset, endOffset: end, count }];
    });
    return ranges[0].length > 0 ? [{ ...found, ranges: ranges.flat() }] : [];
  });
  const ranges = [{ ...whole.ranges[0], endOffset: text.length }];
  return [{ ...script, functions: [{ ...whole, ranges }, ...functions] }];
}

/**
 * The offset of each line, and of the one that would follow the last.
 * @param {number[]} lengths
 */
function startsOf(lengths) {
  let offset = 0;
  return [0, ...lengths.map((length) => (offset += length + 1))];
}

module.exports = { translateOnExit };
