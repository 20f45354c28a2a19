// Starts Node in a process of its own.
'use strict';

const assert = require('node:assert/strict');
const { spawn, spawnSync } = require('node:child_process');
const { setTimeout } = require('node:timers/promises');
const { JOB, STEP } = require('../../scripts/time-limits.js');

/** Options for a child process. One that hangs may well ignore a gentler signal. */
const STEP_LIMIT = { timeout: STEP, killSignal: 'SIGKILL' };
const JOB_LIMIT = { ...STEP_LIMIT, timeout: JOB };

/** Returns `{ status, stdout, stderr, lines }`, where `lines` are those of `stdout`. */
function spawnNode(args, options, executable = process.execPath) {
  const { error, status, stdout, stderr } = spawnSync(executable, args, {
    encoding: 'utf8',
    maxBuffer: Infinity,
    ...STEP_LIMIT,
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

/**
 * Starts Node and leaves it running until the test `t` ends. `sees(pattern)` waits until its output
 * since the last match, on either stream, matches.
 */
function startNode(t, args, options) {
  return watched(t, spawn(process.execPath, args, options));
}

/** Like `startNode`, on the terminal that util-linux's `script` provides. */
function startNodeAtTerminal(t, args, options) {
  const command = [process.execPath, ...args].map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(' ');
  const env = { ...process.env, TERM: 'xterm', SHELL: '/bin/sh', ...options?.env };
  return watched(t, spawn('script', ['-qec', `exec ${command}`, '/dev/null'], { ...options, env }));
}

function watched(t, child) {
  const closed = new Promise((resolve) => child.on('close', resolve));
  t.after(() => (child.kill(), closed));
  let unread = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => (unread += text));
  }
  async function sees(pattern) {
    for (const deadline = Date.now() + STEP; !pattern.test(unread); ) {
      assert.ok(Date.now() < deadline, `waited in vain for ${pattern}, after:\n${unread}`);
      await setTimeout(10);
    }
    const { index, 0: match } = pattern.exec(unread);
    unread = unread.slice(index + match.length);
    return match;
  }
  return { child, sees };
}

module.exports = { JOB_LIMIT, STEP_LIMIT, printedLines, spawnNode, startNode, startNodeAtTerminal, watched };
