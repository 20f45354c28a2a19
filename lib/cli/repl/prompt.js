// Reads the lines of the REPL, and decides where each entry ends.
'use strict';

const readline = require('node:readline');
const { Evaluator, reportThrown } = require('./evaluator.js');

const GREETING = 'Enter a declaration or an expression. Tab completes, and Ctrl+D leaves.';

/** A line that cannot start an entry of its own. */
const CONTINUATION = /^\s+\S|^(?:[.=|]\s*$|\.|(?:if|or|where|then|else|:)\s*\()/;

/** Only comments and strings give a line end a meaning. */
const NEEDS_ITS_LINES = /\/\/|"""/;

function start() {
  require('../../register/index.js');
  const evaluator = new Evaluator();
  const terminal = Boolean(process.stdin.isTTY && process.stdout.isTTY);
  /** @type {string[]} The entry so far. */
  let entry = [];
  /** @type {string[]} Lines that came together, as pasted ones do, and are yet to be looked at. */
  const queue = [];
  /** @type {string[]} The newest first. */
  let history = [];
  let isClosed = false;

  const reader = readline.createInterface({
    input: process.stdin,
    output: terminal ? process.stdout : undefined,
    terminal,
    completer(/** @type {string} */ line) {
      const { words, typed } = evaluator.compiler.complete([...entry, line].join('\n'));
      return [words, typed];
    },
  });

  /** @param {boolean} [mayGoOn] */
  function submit(mayGoOn) {
    const input = entry.join('\n');
    if (input.trim() !== '' && !evaluator.evaluate(input, mayGoOn)) return;
    // Node recalls single lines only.
    if (entry.length > 1 && !NEEDS_ITS_LINES.test(input)) history.unshift(input.replaceAll(/\s*\n\s*/g, ' '));
    entry = [];
  }

  const isUnfinished = () => evaluator.compiler.isUnfinished(entry.join('\n'));

  /** @param {string} line */
  function take(line) {
    if (line.trim() === '' && !evaluator.compiler.isInText(entry.join('\n'))) return submit();
    if (!CONTINUATION.test(line) && !isUnfinished()) submit();
    entry.push(line);
    // A union or a chain that has a line for each dot ends only with another kind of line.
    const isOpenEnded = entry.length > 1 && /^\s*\./.test(line);
    if (!isUnfinished() && !isOpenEnded && !CONTINUATION.test(queue[0] ?? '')) submit(entry.length > 1);
  }

  function takeQueued() {
    for (let line; (line = queue.shift()) !== undefined; ) take(line);
    if (!terminal || isClosed) return;
    reader.setPrompt(entry.length > 0 ? '… ' : '> ');
    reader.prompt(true);
  }

  reader.on('line', (line) => {
    if (queue.push(line) === 1) setImmediate(takeQueued);
  });
  reader.on('history', (lines) => (history = lines));
  reader.on('SIGINT', () => {
    if (entry.length === 0 && reader.line === '') console.log('\nCtrl+D leaves.');
    entry = [];
    reader.write(null, { ctrl: true, name: 'e' });
    reader.write(null, { ctrl: true, name: 'u' });
    takeQueued();
  });
  reader.on('close', () => {
    isClosed = true;
    takeQueued();
    submit();
    // A timer that foreign code has left running must not keep a person waiting.
    if (terminal) process.stdout.write('\n', () => process.exit());
  });
  // Rejected promises come here too.
  process.on('uncaughtException', reportThrown);

  if (terminal) console.log(GREETING);
  takeQueued();
}

module.exports = { start };
