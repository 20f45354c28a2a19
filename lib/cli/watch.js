// Repeats a job whenever something that it read changes.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { languageOf } = require('../languages.js');
const { isInside, nearestExisting } = require('../paths.js');
const { Failure, printError } = require('./terminal.js');

/** Editors save in several steps. */
const SETTLE_MS = 30;

/**
 * @typedef {object} Inputs
 * @property {Set<string>} paths What was read or looked for.
 * @property {Set<string>} folders Where a new source file matters.
 */

/**
 * Folders are watched and not files, since saving often replaces the file.
 * @param {(inputs: Inputs) => void} job Adds what it depends on, even if it then fails.
 * @param {() => void} afterwards Called once changes can no longer be missed.
 */
function watch(job, afterwards) {
  /** @type {Map<string, fs.FSWatcher>} */
  const watchers = new Map();
  /** @type {Inputs} */
  let inputs;
  /** @type {NodeJS.Timeout | undefined} */
  let timer;

  function schedule() {
    clearTimeout(timer);
    timer = setTimeout(round, SETTLE_MS);
  }

  /** @param {string} changed */
  function matters(changed) {
    const stats = () => fs.statSync(changed, { throwIfNoEntry: false });
    const isSearched = inputs.folders.has(path.dirname(changed));
    if (isSearched && (languageOf(changed) || stats()?.isDirectory())) return true;
    return [...inputs.paths].some((input) => isInside(input, changed));
  }

  function round() {
    const startedAt = Date.now();
    inputs = { paths: new Set(), folders: new Set() };
    try {
      job(inputs);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      printError(error.message);
    }
    const parents = Array.from(inputs.paths, (input) => nearestExisting(path.dirname(input)));
    const wanted = new Set([...inputs.folders, ...parents]);
    // A folder may have been replaced, so each gets a new watcher before its old one goes.
    const old = new Map(watchers);
    watchers.clear();
    for (const folder of wanted) {
      try {
        const watcher = fs.watch(folder, (_, name) => {
          if (name === null || matters(path.join(folder, name))) schedule();
        });
        watchers.set(folder, watcher.on('error', schedule));
      } catch (error) {
        if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'ENOENT') throw error;
        schedule();
      }
    }
    // The old watchers may hold news of edits that were made during the job.
    setTimeout(() => old.forEach((watcher) => watcher.close()), SETTLE_MS);
    const wasMissed = (/** @type {string} */ input) => {
      const changedAt = fs.statSync(input, { throwIfNoEntry: false })?.mtimeMs ?? 0;
      return !old.has(path.dirname(input)) && changedAt > startedAt && changedAt <= Date.now();
    };
    if ([...inputs.paths].some(wasMissed)) schedule();
    afterwards();
  }

  round();
}

module.exports = { watch };
