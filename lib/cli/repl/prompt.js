// Reads the lines of the REPL, and decides where each entry ends.
'use strict';

const readline = require('node:readline');
const { Evaluator, reportThrown } = require('./evaluator.js');
const { HISTORY_SIZE, HistoryFile } = require('./history.js');

const GREETING = 'Enter a declaration or an expression. `.help` says more, and Ctrl+D leaves.';

const HELP = `Enter a declaration, or an expression to see its value and type.
An entry goes on while something in it is open. A blank line ends it.

  = module.import("./File.keli")   Use a file
  Tab                              Complete a name
  Up, Down                         Recall earlier lines
  Ctrl+C                           Drop the entry, or stop it running
  .help                            Show this text
  .exit, Ctrl+D                    Leave`;

const COMMAND = /^\.(help|exit)\s*$/;

/** A line that cannot start an entry of its own, however it is indented. */
const SEQUEL = /^\s*(?:[.=|]\s*$|[.)\]]|(?:if|or|where|then|else|:)\s*\()/;

const INDENTED = /^\s+\S/;

const BLANK_OR_COMMENT = /^\s*(?:\/\/|$)/;

/** @param {string} line */
const isContinuation = (line) => !COMMAND.test(line) && (INDENTED.test(line) || SEQUEL.test(line));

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
  const historyFile = new HistoryFile();
  /** The newest first. */
  let history = terminal ? historyFile.load() : [];
  let newest = history[0];
  let isClosed = false;

  const reader = readline.createInterface({
    input: process.stdin,
    output: terminal ? process.stdout : undefined,
    terminal,
    history,
    historySize: HISTORY_SIZE,
    completer(/** @type {string} */ line) {
      const { words, typed } = evaluator.compiler.complete([...entry, line].join('\n'));
      return [words, typed];
    },
  });

  function saveNewest() {
    if (terminal && history[0] !== newest) historyFile.append((newest = history[0]));
  }

  /** @param {boolean} [mayGoOn] */
  function submit(mayGoOn) {
    const input = entry.join('\n');
    if (input.trim() !== '' && !evaluator.evaluate(input, mayGoOn)) return;
    // Node recalls single lines only.
    if (entry.length > 1 && !NEEDS_ITS_LINES.test(input)) {
      history.unshift(input.replaceAll(/\s*\n\s*/g, ' '));
      saveNewest();
    }
    entry = [];
  }

  const isUnfinished = () => evaluator.compiler.isUnfinished(entry.join('\n'));

  /** Whether the lines that came with this one go on with the entry, after any blank lines and comments. */
  function goesOnAfterGap() {
    // The last line of a paste has no line end, and so is still being edited.
    const next = queue.find((line) => !BLANK_OR_COMMENT.test(line)) ?? reader.line ?? '';
    return isContinuation(next) && (SEQUEL.test(next) || isUnfinished());
  }

  /** @param {string} command */
  function obey(command) {
    submit();
    if (command === 'help') return console.log(HELP);
    queue.length = 0;
    reader.removeAllListeners('line').close();
    // A pipe that stays open would keep the process alive.
    if (!terminal) process.stdin.destroy();
  }

  /** @param {string} line */
  function take(line) {
    const command = COMMAND.exec(line)?.[1];
    if (command && !isUnfinished()) return obey(command);
    if (BLANK_OR_COMMENT.test(line) && entry.length > 0 && goesOnAfterGap()) return void entry.push(line);
    if (line.trim() === '' && !evaluator.compiler.isInText(entry.join('\n'))) return submit();
    if (!isContinuation(line) && !isUnfinished()) submit();
    entry.push(line);
    // A union or a chain that has a line for each dot ends only with another kind of line.
    const isOpenEnded = entry.length > 1 && /^\s*\./.test(line);
    if (isUnfinished() || isOpenEnded || isContinuation(queue[0] ?? '') || goesOnAfterGap()) return;
    submit(entry.length > 1);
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
  reader.on('history', (lines) => {
    history = lines;
    saveNewest();
  });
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
