// A full Keli compile beside the compilers that also check types. They run as commands, so Keli does too.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { compile } from 'keli';
import { CLI, measure, printComparison } from '../measure.mjs';
import { rescriptProject, scratchFolder } from '../rescript.mjs';
import { tsc } from '../tsc.mjs';
import { unseen } from '../unseen.mjs';

/** One round takes seconds. */
const MOST_ROUNDS = 5;

/** @param {import('../index.mjs').Settings} settings */
export async function run({ generator, units, rounds }) {
  const keli = generator.workload('keli', units);
  const [rescript, cwd] = [rescriptProject(), scratchFolder()];
  /** @type {import('../measure.mjs').Contender[]} */
  const contenders = [
    {
      name: 'keli',
      prepare() {
        const source = unseen(keli, 'keli');
        return () => compile(source);
      },
    },
    {
      name: 'keli build',
      prepare() {
        writeFileSync(path.join(cwd, 'program.keli'), unseen(keli, 'keli'));
        return () => execFileSync(process.execPath, [CLI, 'build', 'program.keli'], { cwd });
      },
    },
    tsc(generator.workload('typescript', units), true),
    {
      name: 'ReScript',
      prepare() {
        rescript.write(unseen(generator.workload('rescript', units), 'rescript'));
        return rescript.build;
      },
    },
  ];
  const timings = await measure(contenders, Math.min(rounds, MOST_ROUNDS));
  printComparison(`Checking and compiling ${units} units. All but the first are commands.`, timings);
}
