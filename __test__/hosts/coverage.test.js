// What the real c8 and Vitest make of the source maps.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { project } = require('../helpers/index.js');
const { installTool, toolPath } = require('./harness.js');
const { DOCUMENTED, uncoveredLines } = require('./test-runners.js');

// `// never` is a line that does not run. c8 counts every line, and Vitest those that start a statement,
// which a line with `// never, no statement` does not. `// skips a statement` is a line that runs, but
// starts a statement that does not.
const SHOP = `Offer = choice.Full.Percent(Int).Bundle(Int)

(this Offer).saving = this.
    if(.Full): (0) // never
    if(.Percent(percent)): (percent.*(2))
    if(.Bundle(count)): (count) // never

(this Offer).label = this.
    if(.Full): ("full") // never
    if(.Percent(percent)):
        (percent.toString)
    else ("öther") // never

(this Int).sign = this.<(0).
    if(.True): ("minus") // never
    if(.False): ("plus")

(this Int).parity = this.<(0).
    if(.False): ("whole")
    if(.True): ("negative") // never

(this Int).size = this.<(9).
    if(.True): ("small")
    else (this.<(99). // never
        if(.True): ("medium") // never
        else ("large")) // never

(this Int).unused = // never, no statement
    this.*(this) // never

(this Int).countDown(sum Int) | Int = this.<(1).
    if(.True): (sum)
    else (this.-(1).countDown(sum.+(this))) // never

(this List.of(Int)).hasLarge | Boolean = this.
    if(.Nil): (false) // never
    if(.Cons(cell)): (cell.value.>(9).
        if(.True): (true)
        else (cell.next.hasLarge))

(this Offer).bonus = this.
    if(.Full): (0) // never
    if(.Percent(percent)): (percent.*(3))
    if(.Bundle(count)): (count) // never
    .+(1)

(this Int).padded = [this.<(0).
    if(.True): (0) // never, no statement
    if(.False): (this)].length

(this List.of(Int)).twice | List.of(Int) = this.
    if(.Cons(cell)): (List.Cons($.value(cell.value.*(2)) next(cell.next.twice))) // never
    if(.Nil): (List.Nil)

(this Int).squares = [this].take(0).select(n |
    n.*(n)) // never
    .length

(this String).failed = this.toInt.then(n | // skips a statement
    n.*(2)) // never, no statement
    .orElse(0)

(this String).parsed = this.toInt.then(n | // skips a statement
    n.*(2))
    .orElse(0)
    .+(1)

(this Int).doubled = this.*(2)

(this Int).run = [
    Offer.Percent(this).saving.toString,
    Offer.Percent(this).label,
    this.sign, this.parity, this.size,
    Offer.Percent(this).bonus.+(this.padded).+(this.squares).toString,
    this.sign.failed.+(this.toString.parsed).toString,
    [this].take(0).toList.twice.length.toString,
    0.countDown(this.doubled)./(this).toString,
    [this, 10].toList.hasLarge.toString]
`;

const linesWith = (pattern) => SHOP.split('\n').flatMap((line, index) => (pattern.test(line) ? [index + 1] : []));

function assertReport(folder, expected) {
  assert.deepEqual(uncoveredLines(folder, 'src/Shop.keli').sort((a, b) => a - b), expected);
  const report = JSON.parse(folder.read('coverage/coverage-final.json'));
  assert.deepEqual(Object.keys(report).filter((file) => !file.endsWith('js')), [folder.path('src/Shop.keli')]);
}

function c8(folder, ...args) {
  const { status, stderr } = folder.node([toolPath('c8/bin/c8.js'), '--reporter=json', '--extension=.keli', '--extension=.js', '--extension=.mjs', process.execPath, ...args]);
  assert.equal(status, 0, stderr);
}

test('c8 names the lines that did not run, under the loader', (t) => {
  const folder = project(t, { 'src/Shop.keli': SHOP, 'main.js': "require('./src/Shop.keli').run(3);" });
  c8(folder, '-r', 'keli/register', 'main.js');
  assertReport(folder, linesWith(/\/\/ never/));
});

test('c8 names the lines that did not run, in built files', (t) => {
  const folder = project(t, { 'package.json': '{ "type": "module" }', 'src/Shop.keli': SHOP, 'main.mjs': "import { run } from './dist/Shop.js';\nrun(3);" });
  const { status, stderr } = folder.keli(['build', 'src', '-o', 'dist', '--source-map']);
  assert.equal(status, 0, stderr);
  c8(folder, 'main.mjs');
  assertReport(folder, linesWith(/\/\/ never/));
});

test('Vitest names the statements that did not run', (t) => {
  const folder = project(t, {
    'vitest.config.mjs': DOCUMENTED['vitest.config.mjs'],
    'src/Shop.keli': SHOP,
    'shop.spec.mjs': "import { test } from 'vitest';\nimport { run } from './src/Shop.keli';\ntest('runs', () => void run(3));",
  });
  for (const name of ['vitest', '@vitest/coverage-v8']) installTool(folder, name);
  const { status, stderr } = folder.node([toolPath('vitest/vitest.mjs'), 'run', '--coverage.enabled', '--coverage.reporter=json']);
  assert.equal(status, 0, stderr);
  assertReport(folder, linesWith(/\/\/ (never$|skips)/));
});
