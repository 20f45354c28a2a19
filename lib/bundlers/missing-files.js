// Notices that a missing import has been made or installed, where the tool's own watcher would not.
//
// Rolldown cannot watch what is not there, Rollup loses track of a path whose folder is missing too,
// and Vite's dev server leaves out `node_modules`. Watching a folder above instead would take in every
// package. So the few paths that a failed module looked for are polled.
'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const POLL_INTERVAL_MS = 300;
const LONGEST_RETRY_MS = 60_000;

class MissingFiles {
  #onCreated;
  /** @type {Set<string>} */
  #files = new Set();
  /** @type {NodeJS.Timeout | undefined} */
  #timer;

  /** @param {(file: string) => void} onCreated */
  constructor(onCreated) {
    this.#onCreated = onCreated;
  }

  /** @param {string[]} files Those that exist are left out. */
  watch(files) {
    for (const file of files) if (!fs.existsSync(file)) this.#files.add(file);
    this.#timer ??= setInterval(() => this.#poll(), POLL_INTERVAL_MS).unref();
  }

  close() {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#files.clear();
  }

  #poll() {
    for (const file of this.#files) {
      if (!fs.existsSync(file)) continue;
      this.#files.delete(file);
      this.#onCreated(file);
    }
  }
}

/** A plugin cannot ask for a new build. It can have a file watched, and change that. */
class RebuildTrigger {
  /** @type {string | undefined} */
  #file;
  #missing = new MissingFiles(() => this.#fire(POLL_INTERVAL_MS));
  /** @type {NodeJS.Timeout | undefined} */
  #retry;
  #removeAtExit = () => this.close();

  /**
   * Returns the file that will change when one of `dependencies` is created.
   * @param {string[]} dependencies
   */
  watch(dependencies) {
    this.#missing.watch(dependencies);
    if (this.#file === undefined) {
      this.#file = path.join(fs.mkdtempSync(path.join(fs.realpathSync(os.tmpdir()), 'keli-watch-')), 'created');
      process.once('exit', this.#removeAtExit);
      fs.writeFileSync(this.#file, '');
    }
    return this.#file;
  }

  noteBuildStart() {
    clearTimeout(this.#retry);
  }

  close() {
    clearTimeout(this.#retry);
    this.#missing.close();
    process.off('exit', this.#removeAtExit);
    if (this.#file) fs.rmSync(path.dirname(this.#file), { recursive: true, force: true });
    this.#file = undefined;
  }

  /**
   * Repeats until a build starts, since the tool may begin to watch only when the failed one has ended.
   * @param {number} retryAfter
   */
  #fire(retryAfter) {
    clearTimeout(this.#retry);
    // The system may have cleared its temporary files under a watcher that runs for days.
    if (!this.#file || !fs.existsSync(this.#file)) return this.close();
    fs.appendFileSync(this.#file, '.');
    if (retryAfter <= LONGEST_RETRY_MS) this.#retry = setTimeout(() => this.#fire(retryAfter * 2), retryAfter).unref();
  }
}

module.exports = { MissingFiles, RebuildTrigger };
