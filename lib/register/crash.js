// Reports an uncaught error of the standard library at the line of the program that called it.
//
// Node heads its report with the line that threw, and has no way to name another. So this prints the
// report itself, in Node's form, wherever Node would have ended the process.
'use strict';

const fs = require('node:fs');
const { fileURLToPath } = require('node:url');
const { inspect, types } = require('node:util');
const { isMainThread } = require('node:worker_threads');

const FRAME = /^ +at /;
const PLACE = /^ +at (?:async )?(?:.*? \()?(.+):(\d+):(\d+)\)?$/;
const LIBRARY = 'keli:std';

/** @param {unknown} error */
function reportAtCaller(error) {
  const isHandled = process.listenerCount('uncaughtException') > 0 || process.hasUncaughtExceptionCaptureCallback();
  if (isHandled || !isMainThread || !types.isNativeError(error) || typeof error.stack !== 'string') return;
  const lines = error.stack.split('\n');
  // The message may hold a stack of its own.
  const start = lines.findIndex((line, index) => index >= String(error.message).split('\n').length && FRAME.test(line));
  if (start < 0) return;
  const places = lines.slice(start).map((line) => PLACE.exec(line));
  const caller = places.findIndex((place) => place && place[1] !== LIBRARY);
  if (caller < 0 || !places.slice(0, caller).some(Boolean)) return;

  const header = headerOf(/** @type {RegExpExecArray} */ (places[caller]));
  if (!header || !Reflect.set(error, 'stack', lines.toSpliced(start, caller).join('\n'))) return;
  process.once('uncaughtException', () => {
    fs.writeSync(process.stderr.fd, `${header}\n\n${inspect(error)}\n\nNode.js ${process.version}\n`);
    process.exit(1);
  });
}

/**
 * The place, its line and a caret. Absent for a place that is in no file.
 * @param {string[]} place
 */
function headerOf([, name, line, column]) {
  try {
    const file = name.startsWith('file:') ? fileURLToPath(name) : name;
    const text = fs.readFileSync(file, 'utf8').split(/\r?\n/)[Number(line) - 1];
    return `${file}:${line}\n${text}\n${text.slice(0, Number(column) - 1).replace(/[^\t]/g, ' ')}^`;
  } catch {
    return undefined;
  }
}

module.exports = { reportAtCaller };
