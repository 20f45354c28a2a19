// The option `checkOverflow`, by each way that it can be given.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { compile } = require('keli');
const { project } = require('./helpers/index.js');

const PRELUDE = `most = 9007199254740991
(n Int)._next = n.+(1)
Addable = interface
{A Addable} (a A).+(b A) | A = required
{A Addable} (a A).doubled = a.+(a)
(n Int).depth | Int = n.if(0): (0) else (1.+(n.-(1).depth))
`;

function valueOf(expression, options) {
  const exports = {};
  const { code } = compile(`${PRELUDE}(_ Unit).run = ${expression}`, { format: 'cjs', ...options });
  new Function('exports', 'module', code)(exports, { exports });
  return exports.run();
}

const OVERFLOWS = [
  '9007199254740991.+(1)', 'most.+(2).-(2)', 'most.negate.-(1)', '94906267.*(94906267)', '2.^(53)', '10.^(400)',
  '1.shiftLeft(53)', '1.shiftRight(-53)', 'most.bitNot', '[most, 2, -2].sum', '[most, 1].toList.sum',
  '1.to(3).select(.*(3002399751580330)).sum', 'most._next', 'most.doubled', '1e16.round', '1e300.toInt',
  'most.+(1).let(_ | 0)', 'ffi.javascript("2 ** 53").as(Int).negate',
];

for (const optimize of [true, false]) {
  test(`an Int that leaves the exact range throws, with optimize: ${optimize}`, () => {
    for (const expression of OVERFLOWS) {
      assert.throws(() => valueOf(expression, { optimize, checkOverflow: true }), /^RangeError: Int overflow.*BigInt/, expression);
      assert.equal(typeof valueOf(expression, { optimize }), 'number');
    }
  });
}

test('all else gives what it does without the option', () => {
  const expression = `$.ints([most.-(1).+(1), most.negate, 2.^(52), [most, -1, 1].sum, [1, 2].toList.sum, most.modulo(-7), 200000.depth])
    float(1e300.*(10.0)) big(most.toBigInt.*(most.toBigInt))`;
  assert.deepEqual(valueOf(expression, { checkOverflow: true }), valueOf(expression));
});

test('run, build and compile take --check-overflow', (t) => {
  const folder = project(t, { 'main.keli': '(n Int).square =\n    n.*(n)\n= 100000000.square' });
  assert.deepEqual(folder.keli(['run', 'main.keli']).lines, ['10000000000000000']);
  assert.match(folder.keli(['run', '--check-overflow', 'main.keli']).stderr, /main\.keli:2\n[^]*BigInt/);
  folder.keli(['build', '--check-overflow']);
  folder.write('printed.mjs', folder.keli(['compile', '--check-overflow', 'main.keli']).stdout);
  for (const file of ['main.mjs', 'printed.mjs']) assert.match(folder.node([file]).stderr, /^RangeError: Int overflow/m);
});

test('the plugins and the Jest transformer take it', async (t) => {
  const folder = project(t, { 'main.keli': '= 2.^(60)' });
  const file = folder.path('main.keli');
  const keys = new Set();
  for (const checkOverflow of [false, true]) {
    const plugins = [require('keli/esbuild')({ checkOverflow })];
    await require('esbuild').build({ entryPoints: [file], bundle: true, outfile: folder.path('out.js'), plugins });
    assert.equal(/^RangeError: Int overflow/m.test(folder.node(['out.js']).stderr), checkOverflow);
    const jest = { config: { rootDir: folder.root }, configString: '', instrument: false, supportsStaticESM: false };
    keys.add(require('keli/jest').createTransformer({ checkOverflow }).getCacheKey('', file, jest));
  }
  assert.equal(keys.size, 2);
});
