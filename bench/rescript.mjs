// Runs the ReScript compiler in a scratch folder, so that nothing is built inside the repository.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const PACKAGES = fileURLToPath(new URL('../node_modules', import.meta.url));

const CONFIGURATION = {
  name: 'bench',
  sources: '.',
  'package-specs': { module: 'esmodule', 'in-source': true },
  suffix: '.res.mjs',
};

const SCRATCH = realpathSync(mkdtempSync(path.join(tmpdir(), 'keli-bench-')));
process.on('exit', () => rmSync(SCRATCH, { recursive: true }));

/** A folder that can import this repository's packages, and is removed when the process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(path.join(SCRATCH, 'folder-'));
  symlinkSync(PACKAGES, path.join(folder, 'node_modules'), 'junction');
  return folder;
}

/** A ReScript project of one module. `build` gives the path of the JavaScript that it wrote. */
export function rescriptProject() {
  const folder = scratchFolder();
  writeFileSync(path.join(folder, 'rescript.json'), JSON.stringify(CONFIGURATION));
  return {
    /** @param {string} source */
    write: (source) => writeFileSync(path.join(folder, 'Program.res'), source),
    build() {
      execFileSync(process.execPath, [path.join(PACKAGES, 'rescript/cli/rescript.js'), 'build'], { cwd: folder, stdio: 'pipe' });
      return path.join(folder, 'Program.res.mjs');
    },
  };
}
