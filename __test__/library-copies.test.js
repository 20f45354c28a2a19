// A process keeps the text of the library's items for the next module, which must not show in any output.
'use strict';

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { test } = require('node:test');
const { compile } = require('keli');
const { STEP_LIMIT } = require('../scripts/time-limits.js');

const SOURCES = [
  '= [3, 1, 2].sort.select(.toString).joinWith(", ")',
  '(this Int).twice = this.*(2)\n(this String).twice = this.++(this)\n= [1.5].sort',
  // The foreign code takes a name that the library's copy would have had.
  '= ffi.javascript("typeof $isPlain")\n= $.a([1]).==($.a([2]))',
];

function compileInNewProcess(source, options) {
  const script = `console.log(JSON.stringify(require('keli').compile(...${JSON.stringify([source, options])})))`;
  return JSON.parse(execFileSync(process.execPath, ['-e', script], { timeout: STEP_LIMIT }));
}

test('output does not depend on what the process has compiled before', () => {
  for (const options of [{}, { sourceMap: true }, { format: 'cjs', sourceMap: true }]) {
    const expected = SOURCES.map((source) => compileInNewProcess(source, options));
    assert.match(expected[2].code, /const \$isPlain\$2 =/);
    for (const index of [0, 0, 1, 2, 2, 0]) assert.deepEqual(compile(SOURCES[index], options), expected[index]);
  }
});
