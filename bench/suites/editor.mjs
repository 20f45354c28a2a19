// The time from an edit to its completions, through the real server, and its memory over many edits.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { measure, printComparison, printTable } from '../measure.mjs';
import { scratchFolder } from '../rescript.mjs';
import { startServer } from '../server.mjs';
import { tsc } from '../tsc.mjs';

const MOST_EDITS = 1000;
const EDITS_A_ROUND = 50;
const SAMPLES = 5;

/** @param {string} text */
async function openInServer(text) {
  const { connection, pid, stop } = await startServer();
  const uri = pathToFileURL(path.join(scratchFolder(), 'program.keli')).href;
  // Diagnostics can come before anyone waits for them, even before the completions have been read.
  let checkedVersion = -1;
  const progress = new EventEmitter();
  connection.onNotification('textDocument/publishDiagnostics', ({ version }) => {
    checkedVersion = version;
    progress.emit('checked');
  });

  // The edited line is the last one, and has an unclosed parenthesis.
  const line = text.split('\n').length;
  let version = 0;
  const textDocument = { uri, languageId: 'keli', version, text: `${text}\n` };
  await connection.sendNotification('textDocument/didOpen', { textDocument });
  return {
    async editAndComplete() {
      const typed = `edit${++version} = [${version}].select(.`;
      const range = { start: { line, character: 0 }, end: { line, character: 1000 } };
      const change = { textDocument: { uri, version }, contentChanges: [{ range, text: typed }] };
      await connection.sendNotification('textDocument/didChange', change);
      const position = { line, character: typed.length };
      /** @type {any} */
      const answer = await connection.sendRequest('textDocument/completion', { textDocument: { uri }, position });
      /** @type {{ label: string }[]} */
      const items = answer.items ?? answer;
      assert.ok(items.some(({ label }) => label === 'total'), 'the completions lack `total`');
    },
    /** Waits until the latest edit has its diagnostics. */
    async checked() {
      while (checkedVersion !== version) await once(progress, 'checked');
    },
    megabytes: () => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024,
    stop,
  };
}

/** @param {import('../index.mjs').Settings} settings */
export async function run({ generator, units, rounds }) {
  const server = await openInServer(generator.workload('keli', units));
  await server.checked();
  const completion = {
    name: 'keli',
    prepare: () => server.editAndComplete,
    // The diagnostics that follow an edit must not run on the peer's time.
    finish: server.checked,
  };
  const timings = await measure([completion, tsc(generator.workload('typescript', units), false)], rounds);
  printComparison(`From an edit to its completions, in ${units} units`, timings);

  /** @type {number[][]} */
  const sizes = [];
  const count = Math.min(MOST_EDITS, rounds * EDITS_A_ROUND);
  for (let edit = 1; edit <= count; edit++) {
    await server.editAndComplete();
    await server.checked();
    if (edit % (count / SAMPLES) === 0) sizes.push([edit, server.megabytes()]);
  }
  server.stop();
  printTable("The server's memory, with completions and diagnostics after each edit", [
    ['edits', 'MB', '/ first'],
    ...sizes.map(([edits, size]) => [String(edits), size.toFixed(0), (size / sizes[0][1]).toFixed(2)]),
  ]);
}
