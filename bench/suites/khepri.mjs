// A Khepri compile beside tools that parse and print the same module in JavaScript.

import assert from 'node:assert/strict';
import vm from 'node:vm';
import swc from '@swc/core';
import esbuild from 'esbuild';
import { compile } from 'keli';
import { transformSync as oxcTransform } from 'oxc-transform';
import { DEPENDENCIES, expectedTotal, workload } from '../khepri-workload.mjs';
import { measure, printComparison } from '../measure.mjs';

/**
 * @typedef {object} Compiler
 * @property {string} name
 * @property {import('../khepri-workload.mjs').Language} language
 * @property {(source: string, sourceMap: boolean) => { code: string, map?: unknown }} compile
 */

/** @type {Compiler[]} */
const COMPILERS = [
  {
    name: 'khepri',
    language: 'khepri',
    compile: (source, sourceMap) => compile(source, { filename: 'workload.kep', sourceMap }),
  },
  {
    name: 'oxc-transform',
    language: 'javascript',
    compile: (source, sourcemap) =>
      oxcTransform('workload.js', source, { sourceType: 'script', sourcemap }),
  },
  {
    name: '@swc/core',
    language: 'javascript',
    compile: (source, sourceMaps) =>
      swc.transformSync(source, {
        filename: 'workload.js',
        swcrc: false,
        isModule: false,
        sourceMaps,
        jsc: { parser: { syntax: 'ecmascript' }, target: 'esnext' },
      }),
  },
  {
    name: 'esbuild',
    language: 'javascript',
    compile: (source, sourcemap) =>
      esbuild.transformSync(source, { loader: 'js', sourcefile: 'workload.js', sourcemap }),
  },
];

const LINES = 10_000;
const CHECKED_ARGUMENT = 12;

let revision = 0;

/**
 * `--workload` and `--units` describe a Keli program, so only the rounds apply here.
 * @param {import('../index.mjs').Settings} settings
 */
export async function run({ rounds }) {
  const [one, two] = [1, 2].map((count) => lineCount(workload('khepri', count)));
  const units = Math.ceil(LINES / (two - one));
  const sources = { khepri: workload('khepri', units), javascript: workload('javascript', units) };
  const expected = expectedTotal(units, CHECKED_ARGUMENT);
  console.log(
    `\nCompiling ${size(sources.khepri)} of Khepri, ` +
      `${size(sources.javascript)} of JavaScript. ${rounds} rounds.`,
  );

  for (const sourceMap of [false, true]) {
    const contenders = COMPILERS.map((compiler) => ({
      name: compiler.name,
      prepare() {
        const source = unseen(sources[compiler.language]);
        return () => compiler.compile(source, sourceMap);
      },
    }));
    for (const { name, prepare } of contenders) {
      const { code, map } = prepare()();
      assert.equal(totalOf(code), expected, `${name} compiled a program with a wrong total`);
      assert.equal(Boolean(map), sourceMap, `${name} did not follow the source map option`);
    }
    const title = sourceMap ? 'With source maps' : 'Without source maps';
    printComparison(title, await measure(contenders, rounds));
  }
}

/**
 * The program behind a declaration that is new each time, so that no cache can answer for it.
 * @param {string} source
 */
function unseen(source) {
  revision++;
  // Joining gives a flat string; a concatenation would be flattened later, on the compiler's time.
  return [`var revision${revision} = ${revision};`, source].join('\n');
}

/** @param {string} code An AMD module. */
function totalOf(code) {
  let total;
  /**
   * @param {string[]} names
   * @param {(...dependencies: unknown[]) => { total: (count: number) => number }} factory
   */
  function define(names, factory) {
    total = factory(...names.map((name) => DEPENDENCIES[name])).total(CHECKED_ARGUMENT);
  }
  vm.runInNewContext(code, { define });
  return total;
}

/** @param {string} source */
function lineCount(source) {
  return source.split('\n').length;
}

/** @param {string} source */
function size(source) {
  return `${lineCount(source)} lines (${Math.round(Buffer.byteLength(source) / 1000)} kB)`;
}
