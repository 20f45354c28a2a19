// Keli in a project that Yarn installed.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { printedLines } = require('../helpers/node.js');
const { project } = require('../helpers/project.js');
const { copyKeli } = require('./copies.js');
const { yarn } = require('./package-managers.js');

const FILES = {
  'package.json': JSON.stringify({ name: 'app', dependencies: { keli: 'file:./local/keli', rates: 'file:./local/rates' } }),
  'yarn.lock': '',
  'local/rates/package.json': JSON.stringify({ name: 'rates', version: '1.0.0', exports: { keli: './Rates.keli', default: './rates.js' } }),
  'local/rates/Rates.keli': 'rate = 1',
  'local/rates/rates.js': 'exports.rate = 2;',
  'Foreign.keli': '= ffi.import("rate") from("rates").as(Int)',
  'Main.keli': '= module.import("rates")\n= rate',
};

test("under Plug'n'Play, JavaScript packages work, and the error for a Keli one names a setting that helps", (t) => {
  const folder = project(t, FILES);
  fs.rmSync(folder.path('node_modules'), { recursive: true });
  copyKeli(folder.path('local/keli'));
  const run = (file) => yarn(folder, 'node', '--require', 'keli/register', file);
  printedLines(yarn(folder, 'install'));
  assert.ok(fs.existsSync(folder.path('.pnp.cjs')));
  assert.deepEqual(printedLines(run('Foreign.keli')), ['2']);

  const { status, stderr } = run('Main.keli');
  assert.equal(status, 1);
  assert.match(stderr, /Main\.keli:1:\d+[^]*Plug'n'Play/);
  const [, setting, file] = /Put `(.+?)` into `(.+?)` and run `yarn install`/.exec(stderr);
  folder.write(file, `${setting}\n`);
  printedLines(yarn(folder, 'install'));
  assert.deepEqual(printedLines(run('Main.keli')), ['1']);
});
