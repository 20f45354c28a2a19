// TypeScript 7 as a contender: its native program, without the Node script that usually starts it.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { scratchFolder } from './rescript.mjs';
import { unseen } from './unseen.mjs';

const require = createRequire(import.meta.url);
const MANIFEST = require.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`);
export const EXECUTABLE = path.join(path.dirname(MANIFEST), 'lib', 'tsc');

/**
 * @param {string} source
 * @param {boolean} emits Whether it also writes JavaScript.
 * @returns {import('./measure.mjs').Contender}
 */
export function tsc(source, emits) {
  const cwd = scratchFolder();
  // The smallest fair job: no DOM library, and no checking of the standard one.
  const compilerOptions = { strict: true, target: 'esnext', lib: ['es2023'], types: [], skipLibCheck: true, noEmit: !emits };
  writeFileSync(path.join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['program.ts'] }));
  return {
    name: emits ? 'tsc 7' : 'tsc 7, checking',
    prepare() {
      writeFileSync(path.join(cwd, 'program.ts'), unseen(source, 'typescript'));
      return () => execFileSync(EXECUTABLE, [], { cwd });
    },
  };
}
