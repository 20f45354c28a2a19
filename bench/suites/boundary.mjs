// Times what crosses between Keli and JavaScript: JSON beside zod and the engine's own functions, and
// calls through bindings beside the bare calls.

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { compileFile } from 'keli';
import { orders, threads } from '../boundary/documents.mjs';
import { measure, printTable } from '../measure.mjs';
import { scratchFolder } from '../rescript.mjs';

/** @typedef {Record<string, (...values: any[]) => any>} Exports */
/** @typedef {[name: string, keli: () => unknown, peer: () => unknown]} Pair */

const CALLS = 3_000_000;

/** @returns {Promise<Exports>} */
function load() {
  const compiled = path.join(scratchFolder(), 'boundary.mjs');
  writeFileSync(compiled, compileFile(fileURLToPath(new URL('../boundary/Boundary.keli', import.meta.url))).code);
  return import(pathToFileURL(compiled).href);
}

/** One run leaves enough garbage to double the time of the next, so each starts with a collection. */
function collector() {
  setFlagsFromString('--expose-gc');
  return /** @type {() => void} */ (runInNewContext('gc'));
}

/** @param {string} title @param {Pair[]} pairs @param {number} rounds */
async function compare(title, pairs, rounds) {
  const collect = collector();
  const rows = [['', 'keli ms', 'peer ms', 'ratio']];
  for (const [name, ...sides] of pairs) {
    const [keli, peer] = await measure(sides.map((work) => ({ name, prepare: () => (collect(), work) })), rounds);
    rows.push([name, keli.median.toFixed(1), peer.median.toFixed(1), (keli.median / peer.median).toFixed(2)]);
  }
  printTable(`${title} Medians of ${rounds} rounds.`, rows);
}

/** A text that was built by joining pieces is not finished until it is read. @param {string} text */
const bytesOf = (text) => Buffer.byteLength(text);

/**
 * @param {Exports} keli
 * @param {string} name
 * @param {{ text: string, schema: import('zod').ZodType }} document
 * @param {Exports[string][]} steps From text to values, from Json to values, and the two ways back.
 * @param {number} rounds
 */
async function compareJson(keli, name, { text, schema }, [fromText, fromJson, toText, toJson], rounds) {
  const byZod = () => schema.parse(JSON.parse(text));
  const fromHeld = () => fromJson(keli.parse(text)._value);
  /** Looking into a Json builds its tree. @param {unknown} json */
  const opened = (json) => (keli.itemCount(json), json);
  const values = fromText(text)._value;
  assert.ok(toText(values) === text && JSON.stringify(byZod()) === text, `the contenders disagree on ${name}`);
  assert.ok(keli.write(toJson(fromHeld()._value)) === text, `holding the Json changes ${name}`);
  const plain = JSON.parse(text);
  const byEngine = () => bytesOf(JSON.stringify(plain));
  await compare(`10 MB of ${name}, decoded beside JSON.parse and zod, and encoded beside JSON.stringify.`, [
    ['decoding in one expression', () => fromText(text), byZod],
    ['decoding with the Json held', fromHeld, byZod],
    ['decoding after looking into it', () => fromJson(opened(keli.parse(text)._value)), byZod],
    ['encoding in one expression', () => bytesOf(toText(values)), byEngine],
    ['encoding with the Json held', () => bytesOf(keli.write(toJson(values))), byEngine],
    ['encoding after looking into it', () => bytesOf(keli.write(opened(toJson(values)))), byEngine],
  ], rounds);
}

class Meter {
  reading = 0;

  /** @param {number} amount */
  add(amount) {
    return (this.reading = (this.reading + amount) % 1000);
  }
}

/** @param {Exports} keli @param {number} rounds */
async function compareCalls(keli, rounds) {
  const paths = ['/notes', 'notes'];
  /** @type {Pair[]} */
  const pairs = [
    ['Math.hypot, a Float', () => keli.hypots(CALLS), () => keli.bareHypots(CALLS)],
    ['charCodeAt, an Int', () => keli.codes(CALLS, 'boundary'), () => keli.bareCodes(CALLS, 'boundary')],
    ['isAbsolute of node:path, a Boolean', () => keli.absolutes(CALLS, paths), () => keli.bareAbsolutes(CALLS, paths)],
    ['a method of an ffi.type, an Int', () => keli.readings(CALLS, new Meter()), () => keli.bareReadings(CALLS, new Meter())],
  ];
  for (const [name, bound, bare] of pairs) assert.equal(bound(), bare(), `the contenders disagree on ${name}`);
  await compare(`${CALLS.toLocaleString('en')} calls through a binding, beside the bare calls.`, pairs, rounds);
}

/** @param {import('../index.mjs').Settings} settings */
export async function run({ rounds }) {
  const keli = await load();
  await compareCalls(keli, rounds);
  await compareJson(keli, 'orders', orders(), [keli.parseOrders, keli.toOrders, keli.ordersText, keli.ordersJson], rounds);
  await compareJson(keli, 'threads', threads(), [keli.parseThreads, keli.toThreads, keli.threadsText, keli.threadsJson], rounds);
}
