// Keeps the lines that were typed into the REPL from one run to the next.
'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { printError } = require('../terminal.js');

const HISTORY_SIZE = 1000;

/** Empty if no history is to be kept. */
function locate() {
  const { KELI_HISTORY, XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  if (KELI_HISTORY !== undefined) return KELI_HISTORY && path.resolve(KELI_HISTORY);
  const named = [XDG_STATE_HOME, process.platform === 'win32' && LOCALAPPDATA];
  const state = named.find((folder) => folder && path.isAbsolute(folder));
  return path.join(state || path.join(os.homedir(), '.local', 'state'), 'keli', 'history');
}

/** Each line is appended at once, so that neither a crash nor a second REPL loses any. */
class HistoryFile {
  #file = '';

  /** The newest line first. */
  load() {
    /** @type {string[]} */
    let lines = [];
    this.#attempt(() => {
      this.#file = locate();
      if (!this.#file || !fs.existsSync(this.#file)) return;
      const all = fs.readFileSync(this.#file, 'utf8').split(/\r?\n/).filter(Boolean);
      lines = all.slice(-HISTORY_SIZE);
      if (all.length > 2 * HISTORY_SIZE) fs.writeFileSync(this.#file, `${lines.join('\n')}\n`);
    });
    return lines.toReversed();
  }

  /** @param {string} line */
  append(line) {
    if (!this.#file) return;
    this.#attempt(() => {
      // What was typed may hold secrets.
      fs.mkdirSync(path.dirname(this.#file), { recursive: true, mode: 0o700 });
      fs.appendFileSync(this.#file, `${line}\n`, { mode: 0o600 });
    });
  }

  /**
   * The REPL works without its history, so a failure is told once and ends only that.
   * @param {() => void} work
   */
  #attempt(work) {
    try {
      work();
    } catch (error) {
      this.#file = '';
      printError(`The history is not kept: ${/** @type {Error} */ (error).message}`);
    }
  }
}

module.exports = { HISTORY_SIZE, HistoryFile };
