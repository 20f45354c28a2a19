// Times a compile by this package beside the tools that only parse, strip types and print.

import assert from 'node:assert/strict';
import swc from '@swc/core';
import esbuild from 'esbuild';
import { compile } from 'keli';
import { transformSync as oxcTransform } from 'oxc-transform';
import { measure, printComparison } from './measure.mjs';
import { unseen } from './unseen.mjs';

/**
 * One program, in a language of this package and in the one that the peers read.
 * @typedef {object} Program
 * @property {{ language: 'keli' | 'khepri', source: string }} own
 * @property {{ language: 'typescript' | 'javascript', source: string }} peers
 * @property {(code: string) => unknown} totalOf Runs the compiled program.
 * @property {number} expectedTotal
 */

/** @typedef {(source: string, withMap: boolean) => { code: string, map?: unknown }} Transform */

/**
 * @param {Program['peers']['language']} language
 * @returns {Record<string, Transform>}
 */
function peersFor(language) {
  const isTyped = language === 'typescript';
  const loader = isTyped ? 'ts' : 'js';
  const filename = `workload.${loader}`;
  return {
    'oxc-transform': (source, sourcemap) =>
      oxcTransform(filename, source, { sourceType: isTyped ? 'module' : 'script', sourcemap }),
    '@swc/core': (source, sourceMaps) =>
      swc.transformSync(source, {
        filename,
        swcrc: false,
        isModule: isTyped,
        sourceMaps,
        jsc: { parser: { syntax: isTyped ? 'typescript' : 'ecmascript' }, target: 'esnext' },
      }),
    esbuild: (source, sourcemap) => esbuild.transformSync(source, { loader, sourcefile: filename, sourcemap }),
  };
}

/**
 * @param {Program} program
 * @param {number} rounds
 */
export async function compareWithTransformers({ own, peers, totalOf, expectedTotal }, rounds) {
  console.log(`\nCompiling ${size(own)}, beside ${size(peers)}. ${rounds} rounds.`);
  /** @type {Transform} */
  const compileOwn = (source, sourceMap) => compile(source, { language: own.language, sourceMap });
  const tools = [
    { name: own.language, transform: compileOwn, ...own },
    ...Object.entries(peersFor(peers.language)).map(([name, transform]) => ({ name, transform, ...peers })),
  ];

  for (const withMap of [false, true]) {
    const contenders = tools.map(({ name, transform, language, source }) => ({
      name,
      prepare() {
        const text = unseen(source, language);
        return () => transform(text, withMap);
      },
    }));
    for (const { name, prepare } of contenders) {
      const { code, map } = prepare()();
      assert.equal(await totalOf(code), expectedTotal, `${name} compiled a program with a wrong total`);
      assert.equal(Boolean(map), withMap, `${name} did not follow the source map option`);
    }
    printComparison(withMap ? 'With source maps' : 'Without source maps', await measure(contenders, rounds));
  }
}

/** @param {{ language: string, source: string }} text */
function size({ language, source }) {
  const kilobytes = Math.round(Buffer.byteLength(source) / 1000);
  return `${source.split('\n').length} lines (${kilobytes} kB) of ${language}`;
}
