// Many files of the size that people write, beside oxc-transform on the same in TypeScript.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compile } from 'keli';
import { transformSync } from 'oxc-transform';
import { CLI, measure, printComparison } from '../measure.mjs';
import { scratchFolder } from '../rescript.mjs';
import { unseen } from '../unseen.mjs';

const UNITS_A_FILE = 3;
const COMPILED_FILES = 100;
const BUILT_FILES = 400;
const CHECKED_ARGUMENT = 12;
const STRIP = fileURLToPath(new URL('../strip.mjs', import.meta.url));

/** @typedef {import('../index.mjs').Settings['generator']} Generator */

/** @param {import('../index.mjs').Settings} settings */
export async function run({ generator, rounds }) {
  const lines = generator.workload('keli', UNITS_A_FILE).split('\n').length;
  const compiling = await measure(await calls(generator), rounds);
  printComparison(`Compiling ${COMPILED_FILES} files of ${lines} lines in one process`, compiling);
  const building = await measure(await commands(generator), rounds);
  printComparison(`Building a folder of ${BUILT_FILES} such files, as a command`, building);
}

/**
 * @param {Generator} generator
 * @param {'keli' | 'typescript'} language
 * @param {number} count
 */
function unseenFiles(generator, language, count) {
  const source = generator.workload(language, UNITS_A_FILE);
  return Array.from({ length: count }, () => unseen(source, language));
}

/**
 * @param {Generator} generator
 * @param {string} url Of a compiled file.
 */
async function expectTotal(generator, url) {
  const { total } = await import(url);
  assert.equal(total(CHECKED_ARGUMENT), generator.expectedTotal(UNITS_A_FILE, CHECKED_ARGUMENT));
}

/** @param {Generator} generator */
function calls(generator) {
  /** @type {[string, 'keli' | 'typescript', (source: string, name: string) => { code: string }][]} */
  const tools = [
    ['keli', 'keli', (source, name) => compile(source, { filename: `${name}.keli` })],
    ['oxc-transform', 'typescript', (source, name) => transformSync(`${name}.ts`, source, { sourceType: 'module' })],
  ];
  const contenders = tools.map(async ([name, language, transform]) => {
    const prepare = () => {
      const sources = unseenFiles(generator, language, COMPILED_FILES);
      return () => sources.map((source, index) => transform(source, `File${index}`));
    };
    await expectTotal(generator, `data:text/javascript,${encodeURIComponent(prepare()()[0].code)}`);
    return { name, prepare };
  });
  return Promise.all(contenders);
}

/** @param {Generator} generator */
function commands(generator) {
  // Variables such as NODE_EXTRA_CA_CERTS slow every start down, which would flatter the ratio.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_')));
  /** @type {[string, 'keli' | 'typescript', string, string[]][]} */
  const tools = [
    ['keli build', 'keli', 'keli', [CLI, 'build', 'src', '--out-dir', 'out']],
    ['a script with Oxc', 'typescript', 'ts', [STRIP, 'src', 'out']],
  ];
  const contenders = tools.map(async ([name, language, extension, args]) => {
    const cwd = path.join(scratchFolder(), language);
    const [src, out] = [path.join(cwd, 'src'), path.join(cwd, 'out')];
    mkdirSync(src, { recursive: true });
    writeFileSync(path.join(cwd, 'package.json'), '{ "type": "module" }');
    for (const [index, source] of unseenFiles(generator, language, BUILT_FILES).entries()) {
      writeFileSync(path.join(src, `File${index}.${extension}`), source);
    }
    const prepare = () => {
      rmSync(out, { recursive: true, force: true });
      return () => execFileSync(process.execPath, args, { cwd, env });
    };
    prepare()();
    assert.equal(readdirSync(out).length, BUILT_FILES);
    await expectTotal(generator, pathToFileURL(path.join(out, 'File0.js')).href);
    return { name, prepare };
  });
  return Promise.all(contenders);
}
