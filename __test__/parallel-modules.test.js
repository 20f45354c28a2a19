// The modules of a program are read, checked and compiled side by side. No result may show it.
'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');
const { STEP_LIMIT } = require('./helpers/node.js');

const CLI = path.join(__dirname, '../lib/cli/main.js');
const [LEVELS, WIDTH] = [4, 12];
const COLUMNS = Array.from({ length: WIDTH }, (_, column) => column);
const canPin = spawnSync('taskset', ['-c', '0', 'true'], STEP_LIMIT).status === 0;

/** Each module adds up the constants of two in the level below. `extra` gives it a last line. */
function lattice(t, extra = () => '') {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'keli-')));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  const write = (name, imports, rest) =>
    fs.writeFileSync(path.join(folder, `${name}.keli`), imports.map((it) => `= module.import("./M${it}.keli")\n`).join('') + rest);
  const sum = (names) => `[${names.map((name) => `v${name}`).join(', ')}].sum`;
  for (let level = 0; level < LEVELS; level++) {
    for (const column of COLUMNS) {
      const below = level === 0 ? [] : [column, (column + 1) % WIDTH].map((other) => `${level - 1}x${other}`);
      const name = `${level}x${column}`;
      write(`M${name}`, below, `v${name} = ${level === 0 ? 1 : sum(below)}\n${extra(name)}\n`);
    }
  }
  const top = COLUMNS.map((column) => `${LEVELS - 1}x${column}`);
  write('Main', top, `= ${sum(top)}\n`);
  return folder;
}

/** The result on all cores, which must be that on one, where the system can restrict a process. */
function keli(cwd, args, observe = () => undefined) {
  const prefixes = [[], canPin ? ['taskset', '-c', '0'] : []];
  const [onAll, onOne] = prefixes.map((prefix) => {
    const [command, ...rest] = [...prefix, process.execPath, CLI, ...args];
    const { status, stdout, stderr } = spawnSync(command, rest, { cwd, encoding: 'utf8', ...STEP_LIMIT });
    return { status, stdout, stderr, observed: observe() };
  });
  assert.deepEqual(onAll, onOne);
  return onAll;
}

test('a program of many modules runs, and builds to the same bytes on any number of cores', (t) => {
  const folder = lattice(t);
  assert.equal(keli(folder, ['run', 'Main.keli']).stdout, `${WIDTH * 2 ** (LEVELS - 1)}\n`);
  const out = path.join(folder, 'out');
  const { observed } = keli(folder, ['build', '-o', 'out', '--source-map', '--declarations'], () => {
    const files = fs.readdirSync(out).map((name) => [name, fs.readFileSync(path.join(out, name), 'utf8')]);
    fs.rmSync(out, { recursive: true });
    return files;
  });
  assert.equal(observed.length, 3 * (LEVELS * WIDTH + 1));
});

test('its diagnostics come in the order of its imports, and one import closes a cycle', (t) => {
  const extras = { '0x1': '= 1.nothing', '0x2': '= module.import("./M2x0.keli")', '1x0': '= 1.+("")', '3x5': '= (' };
  const folder = lattice(t, (name) => extras[name] ?? '');
  const found = JSON.parse(keli(folder, ['check', '--json', 'Main.keli']).stdout);
  assert.deepEqual([...new Set(found.map(({ file }) => path.basename(file, '.keli')))], ['M0x1', 'M1x0', 'M0x2', 'M3x5']);
  assert.deepEqual(found.filter(({ code }) => code === 'import-cycle').map(({ file }) => path.basename(file)), ['M0x2.keli']);
  assert.equal(keli(folder, ['check']).status, 1);
});
