// The benchmarks check their own programs' results, so one small round of each shows that they work.
'use strict';

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { test } = require('node:test');
const { JOB_LIMIT } = require('./helpers/node.js');

const BENCH = path.join(__dirname, '../bench/index.mjs');

const A_ROW_OF = {
  files: 'a script with Oxc',
  compile: 'oxc-transform',
  checkers: 'ReScript',
  khepri: 'oxc-transform',
  run: 'geometric mean',
  everyday: 'geometric mean',
  boundary: 'decoding in one expression',
  editor: 'tsc 7, checking',
  startup: 'Node, an empty script',
};

for (const [suite, row] of Object.entries(A_ROW_OF)) {
  test(`the benchmark suite "${suite}" runs`, () => {
    const report = execFileSync(process.execPath, [BENCH, suite, '--units', '3', '--rounds', '1'], { encoding: 'utf8', ...JOB_LIMIT });
    assert.match(report, new RegExp(`^  ${row} +\\d`, 'm'));
  });
}

test('the suite "ranking" hides the written name, and passes over names that are declared', async () => {
  const { dots } = await import('../bench/dots.mjs');
  const head = 'U = choice.A($.x(Int))\n(n Int).f = ';
  const found = [...dots(`${head}[n.g(1.5) h("a.b").i, "\\(n.j)"] // n.k\nx = 1`)];
  assert.deepEqual(found.map(({ written }) => written), ['g', 'i', 'j']);
  assert.equal(found[0].withoutChain, `${head}[n., "\\(n.j)"] // n.k\nx = 1`);
  assert.equal(found[0].withoutRest, `${head}[n.]\n\nx = 1`);
  assert.equal(found[2].withoutRest, `${head}[n.g(1.5) h("a.b").i, "\\(n.)"]\n\nx = 1`);
});
