// Starts Node in a process of its own.
'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');

const HUNG_AFTER_MS = 120_000;

/** Returns `{ status, stdout, stderr, lines }`, where `lines` are those of `stdout`. */
function spawnNode(args, options) {
  const { error, status, stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: HUNG_AFTER_MS,
    ...options,
  });
  if (error) throw error;
  const lines = stdout === '' ? [] : stdout.replace(/\n$/, '').split('\n');
  return { status, stdout, stderr, lines };
}

/** The lines that a process printed. It must have succeeded, with nothing on standard error. */
function printedLines({ status, stderr, lines }) {
  assert.ok(status === 0 && stderr === '', `Node ended with status ${status}:\n${stderr}`);
  return lines;
}

module.exports = { printedLines, spawnNode };
