// How often the name that a program has after a dot is among the real server's first five completions.

import { readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { dots } from '../dots.mjs';
import { printTable } from '../measure.mjs';
import { startServer } from '../server.mjs';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const TUNED_ON = ['examples/interpreter'];
// Tuning on these would make their figure worthless.
const HELD_OUT = ['examples/containers', 'examples/report', 'bench/everyday', 'bench/kernels'];

/** @typedef {{ written: string, withoutChain: number, withoutRest: number }} Places From zero, or -1. */

/**
 * The place of the written name among the completions, at each dot of each file in the folder.
 * @param {Awaited<ReturnType<typeof startServer>>} server
 * @param {string} folder
 */
export async function placesIn({ connection }, folder) {
  /** @type {Places[]} */
  const places = [];
  for (const name of readdirSync(folder).filter((file) => file.endsWith('.keli'))) {
    const file = path.join(folder, name);
    const [uri, source] = [pathToFileURL(file).href, readFileSync(file, 'utf8')];
    let version = 0;
    await connection.sendNotification('textDocument/didOpen', { textDocument: { uri, languageId: 'keli', version, text: source } });
    for (const { offset, written, withoutChain, withoutRest } of dots(source)) {
      const lines = source.slice(0, offset).split('\n');
      const position = { line: lines.length - 1, character: lines[lines.length - 1].length };
      const placeIn = async (/** @type {string} */ text) => {
        const change = { textDocument: { uri, version: ++version }, contentChanges: [{ text }] };
        await connection.sendNotification('textDocument/didChange', change);
        /** @type {any} */
        const answer = await connection.sendRequest('textDocument/completion', { textDocument: { uri }, position });
        /** @type {{ label: string, sortText: string }[]} */
        const items = answer.items ?? answer;
        items.sort((a, b) => a.sortText.localeCompare(b.sortText));
        return items.findIndex(({ label }) => label.split(' ')[0] === written);
      };
      places.push({ written, withoutChain: await placeIn(withoutChain), withoutRest: await placeIn(withoutRest) });
    }
    await connection.sendNotification('textDocument/didClose', { textDocument: { uri } });
  }
  return places;
}

/**
 * @param {string} name
 * @param {Places[]} places
 */
function row(name, places) {
  const share = (/** @type {'withoutChain' | 'withoutRest'} */ cut, /** @type {number} */ first) =>
    `${((100 * places.filter((place) => place[cut] >= 0 && place[cut] < first).length) / places.length).toFixed(1)}%`;
  const shares = [1, 5, Infinity].map((first) => share('withoutChain', first));
  return [name, String(places.length), ...shares, share('withoutRest', 5)];
}

export async function run() {
  const server = await startServer();
  const rows = [['', 'dots', 'first', 'first five', 'offered', 'five, rest cut']];
  for (const folder of TUNED_ON) rows.push(row(`${folder} (tuned on)`, await placesIn(server, path.join(ROOT, folder))));
  const heldOut = [];
  for (const folder of HELD_OUT) {
    const places = await placesIn(server, path.join(ROOT, folder));
    rows.push(row(folder, places));
    heldOut.push(...places);
  }
  server.stop();
  printTable('Where the written name is among the completions after its dot', [...rows, row('all held out', heldOut)]);
}
