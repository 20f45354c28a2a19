// `keli build` in a project that pnpm installed, where a package's dependencies are out of the project's reach.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { project } = require('../helpers/index.js');
const { printedLines } = require('../helpers/node.js');
const { pnpm } = require('./package-managers.js');

const manifest = (name, fields) => JSON.stringify({ name, version: '1.0.0', ...fields });

const FILES = {
  'package.json': manifest('app', { type: 'module', dependencies: { rates: 'file:./local/rates' } }),
  'local/rates/package.json': manifest('rates', {
    dependencies: { table: 'file:../table', modern: 'file:../modern' },
    imports: { '#base': './base.js' },
  }),
  'local/rates/Rates.keli': `rates = [
    ffi.import("rate") from("table").as(Int),
    ffi.import("rate") from("modern").as(Int),
    ffi.import("rate") from("#base").as(Int),
    ffi.javascript("require('table').rate").as(Int)]`,
  'local/rates/base.js': 'exports.rate = 3;',
  'local/table/package.json': manifest('table'),
  'local/table/index.js': 'Object.assign(module.exports, { rate: 1 });',
  'local/modern/package.json': manifest('modern', { exports: { import: './index.mjs' } }),
  'local/modern/index.mjs': 'export const rate = 2;',
  'src/app.keli': '= module.import("rates/Rates")\n= rates',
};

test("built output finds a Keli package's dependencies under pnpm", (t) => {
  const folder = project(t, FILES);
  fs.rmSync(folder.path('node_modules'), { recursive: true });
  pnpm(folder, 'install');
  assert.ok(!fs.existsSync(folder.path('node_modules/table')));

  for (const [format, output] of [['esm', 'app.js'], ['cjs', 'app.cjs']]) {
    for (const [outFlags, place] of [[[], 'src'], [['-o', 'dist'], 'dist']]) {
      printedLines(folder.keli(['build', 'src/app.keli', '--format', format, ...outFlags]));
      assert.deepEqual(printedLines(folder.node([`${place}/${output}`])), ['[1,2,3,1]']);
    }
  }
  const built = fs.readdirSync(folder.path('dist'), { recursive: true }).filter((name) => /\.c?js$/.test(name));
  assert.equal(built.length, 4);
  for (const name of built) assert.ok(!folder.read(`dist/${name}`).includes(folder.root), name);
});
