// A full Keli compile beside tools that only strip the types from the same program in TypeScript.

import assert from 'node:assert/strict';
import swc from '@swc/core';
import esbuild from 'esbuild';
import { compile } from 'keli';
import { transformSync as oxcTransform } from 'oxc-transform';
import { measure, printComparison } from '../measure.mjs';
import { unseen } from '../unseen.mjs';

/**
 * @typedef {object} Compiler
 * @property {string} name
 * @property {'keli' | 'typescript'} language
 * @property {(source: string, sourceMap: boolean) => { code: string, map?: unknown }} compile
 */

/** @type {Compiler[]} */
const COMPILERS = [
  {
    name: 'keli',
    language: 'keli',
    compile: (source, sourceMap) => compile(source, { filename: 'workload.keli', sourceMap }),
  },
  {
    name: 'oxc-transform',
    language: 'typescript',
    compile: (source, sourcemap) => oxcTransform('workload.ts', source, { sourcemap }),
  },
  {
    name: '@swc/core',
    language: 'typescript',
    compile: (source, sourceMaps) =>
      swc.transformSync(source, {
        filename: 'workload.ts',
        swcrc: false,
        sourceMaps,
        jsc: { parser: { syntax: 'typescript' }, target: 'esnext' },
      }),
  },
  {
    name: 'esbuild',
    language: 'typescript',
    compile: (source, sourcemap) =>
      esbuild.transformSync(source, { loader: 'ts', sourcefile: 'workload.ts', sourcemap }),
  },
];

const CHECKED_ARGUMENT = 12;

/** @param {import('../index.mjs').Settings} settings */
export async function run({ generator, units, rounds }) {
  const sources = {
    keli: generator.workload('keli', units),
    typescript: generator.workload('typescript', units),
  };
  const expected = generator.expectedTotal(units, CHECKED_ARGUMENT);
  console.log(
    `\nCompiling ${units} units: ${size(sources.keli)} of Keli, ` +
      `${size(sources.typescript)} of TypeScript. ${rounds} rounds.`,
  );

  for (const sourceMap of [false, true]) {
    const contenders = COMPILERS.map((compiler) => ({
      name: compiler.name,
      prepare() {
        const source = unseen(sources[compiler.language], compiler.language);
        return () => compiler.compile(source, sourceMap);
      },
    }));
    for (const { name, prepare } of contenders) {
      const { code, map } = prepare()();
      assert.equal(await totalOf(code), expected, `${name} compiled a program with a wrong total`);
      assert.equal(Boolean(map), sourceMap, `${name} did not follow the source map option`);
    }
    const title = sourceMap ? 'With source maps' : 'Without source maps';
    printComparison(title, await measure(contenders, rounds));
  }
}

/** @param {string} code An ES module. */
async function totalOf(code) {
  const program = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  return program.total(CHECKED_ARGUMENT);
}

/** @param {string} source */
function size(source) {
  const kilobytes = Math.round(Buffer.byteLength(source) / 1000);
  return `${source.split('\n').length} lines (${kilobytes} kB)`;
}
