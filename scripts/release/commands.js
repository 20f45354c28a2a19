// Runs a release's tools. A failure is thrown, so that temporary folders are still removed.
'use strict';

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { ROOT } = require('../run.js');

/** @typedef {import('node:child_process').SpawnSyncOptions} Options */

/** A failure that its message explains, without a stack. */
class ReleaseError extends Error {}

/**
 * Returns what the command prints.
 * @param {string} command
 * @param {string[]} args
 * @param {Options} [options]
 */
function output(command, args, options) {
  const { error, status, stdout } = spawnSync(command, args, {
    cwd: ROOT,
    stdio: ['ignore', 'pipe', 'inherit'],
    maxBuffer: Infinity,
    ...options,
  });
  if (error) throw new ReleaseError(`Cannot run \`${command}\`. Is it installed? (${error.message})`);
  if (status !== 0) throw new ReleaseError(`\`${[command, ...args].join(' ')}\` failed.`);
  return String(stdout ?? '');
}

/**
 * Lets the command print.
 * @param {string} command
 * @param {string[]} args
 * @param {Options} [options]
 */
function step(command, args, options) {
  output(command, args, { stdio: 'inherit', ...options });
}

/**
 * @param {string[]} args
 * @param {string} cwd
 */
function npm(args, cwd) {
  if (process.platform !== 'win32') return output('npm', args, { cwd });
  // On Windows npm is a batch file, which only a shell can start.
  return output(`npm ${args.map((word) => `"${word}"`).join(' ')}`, [], { cwd, shell: true });
}

/**
 * @template T
 * @param {(folder: string) => T} work
 */
function inTemporaryFolder(work) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'keli-release-'));
  try {
    return work(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

module.exports = { ReleaseError, inTemporaryFolder, npm, output, step };
