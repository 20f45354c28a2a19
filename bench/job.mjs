// One measurement of the scaling suite, in a process of its own so that its peak memory is its own.
// `node job.mjs KIND FOLDER` prints its times in milliseconds and its memory in megabytes, as JSON.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { compile, compileAsync, compileFile } from 'keli';
import { loadAddon } from '../lib/addon.js';
import { unseen } from './unseen.mjs';

const [kind, folder] = process.argv.slice(2);
const main = path.join(folder, 'Main.keli');
const MEGABYTE = 2 ** 20;

/** @param {() => unknown} work */
function time(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** On Linux `maxRSS` starts at the size of the process that started this one, so /proc is asked. */
function peakMegabytes() {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS) / 1024;
}

/**
 * An unseen program whose strings are new too, so that keeping those would show.
 * @param {string} source
 */
function withNewStrings(source) {
  const notes = Array.from({ length: 20 }, (_, index) => `"${index} ${String(performance.now()).repeat(10)}"`);
  return unseen(`${source}\nnotes = [${notes.join(', ')}]`, 'keli');
}

/** @type {Record<string, () => object | Promise<object>>} */
const JOBS = {
  file() {
    const source = readFileSync(main, 'utf8');
    return { time: time(() => compile(source)) };
  },

  /** Compiles every module, as a bundler's build does, and again after an edit inside a function. */
  project() {
    const build = () => {
      const session = new (loadAddon().Session)({ cwd: folder });
      const { dependencies } = session.compile({ filename: main });
      for (const filename of dependencies) session.compile({ filename });
    };
    const cold = time(build);
    const shared = path.join(folder, 'Shared.keli');
    writeFileSync(shared, readFileSync(shared, 'utf8').replace(/\d+\)$/, `${process.pid})`));
    return { time: cold, edit: time(() => compileFile(main)) };
  },

  async repeat() {
    const source = readFileSync(main, 'utf8');
    const sizes = [];
    for (let count = 10; count <= 10_000; count += 10) {
      for (let turn = 0; turn < 5; turn++) compile(withNewStrings(source), { sourceMap: true });
      await Promise.all(Array.from({ length: 5 }, () => compileAsync(withNewStrings(source))));
      if (count % 2000 !== 0) continue;
      // V8 enlarges its heap for the results' garbage, which says nothing of the compiler.
      const { rss, heapTotal } = process.memoryUsage();
      sizes.push([count, (rss - heapTotal) / MEGABYTE]);
    }
    return { sizes };
  },
};

compile('= 1');
const before = process.memoryUsage.rss() / MEGABYTE;
const figures = await JOBS[kind]();
const peak = peakMegabytes();
console.log(JSON.stringify({ ...figures, peak, growth: peak - before }));
