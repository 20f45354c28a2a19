// Writes files so that no reader sees half of one, and a failure leaves the old ones as they were.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { Failure, reasonOf, shown } = require('./terminal.js');

/**
 * Every file is written in full before the first takes its place. One that already has its contents
 * is not touched, which spares other tools' watchers and caches.
 * @param {Map<string, string | Buffer>} files By absolute path.
 * @param {Set<string>} [commands] Those of them that are to be executable.
 */
function writeAll(files, commands = new Set()) {
  /** @type {Map<string, string>} The temporary file for each. */
  const staged = new Map();
  /** @type {Set<string>} Those that are known to exist. */
  const folders = new Set();
  let current = '';
  try {
    for (const [file, contents] of files) {
      current = file;
      const old = fs.statSync(file, { throwIfNoEntry: false });
      const isCommand = commands.has(file);
      const mode = old && (isCommand ? executable(old.mode) : old.mode);
      if (old && old.mode === mode && fs.readFileSync(file).equals(Buffer.from(contents))) continue;
      const target = old ? fs.realpathSync(file) : file;
      const folder = path.dirname(target);
      const temporary = path.join(folder, `.keli-${process.pid}-${staged.size}.tmp`);
      if (!folders.has(folder)) fs.mkdirSync(folder, { recursive: true });
      folders.add(folder);
      staged.set(target, temporary);
      fs.writeFileSync(temporary, contents, isCommand ? { mode: 0o777 } : undefined);
      if (mode) fs.chmodSync(temporary, mode);
    }
    for (const [file, temporary] of staged) {
      current = file;
      fs.renameSync(temporary, file);
    }
  } catch (error) {
    for (const temporary of staged.values()) fs.rmSync(temporary, { force: true });
    throw new Failure(`Cannot write ${shown(current)}: ${reasonOf(error)}`);
  }
}

/**
 * Lets those run a file who may read it.
 * @param {number} mode
 */
function executable(mode) {
  return process.platform === 'win32' ? mode : mode | ((mode & 0o444) >> 2);
}

module.exports = { writeAll };
