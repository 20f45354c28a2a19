// keli/jest on the real Jest.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { project } = require('../helpers/index.js');
const { layOut, toolPath } = require('./harness.js');
const { DOCUMENTED, SUBJECTS, assertPassed, recordTable, resultOf, uncoveredLines } = require('./test-runners.js');

function jest(folder, flags = [], nodeFlags = []) {
  const fixed = ['--json', '--runInBand', '--no-watchman', '--cacheDirectory', folder.path('node_modules/.cache')];
  const { stdout, stderr } = folder.node([...nodeFlags, toolPath('jest/bin/jest.js'), ...fixed, ...flags]);
  assert.match(stdout, /^[{[]/, stderr);
  assert.doesNotMatch(stderr, /without an import attribute/);
  return JSON.parse(stdout);
}

const COVERAGE = ['--coverage', '--coverageReporters=json', '--collectCoverageFrom=src/Till.keli'];

const COMMONJS_TESTS = {
  'table.test.cjs': `const fs = require('node:fs');
test('table', async () => { ${recordTable("require('./driver.cjs')")} });`,
  'src/mocks.test.js': `beforeEach(() => jest.resetModules());
test('a factory', () => {
  jest.doMock('./Noisy.keli', () => ({ ...jest.requireActual('./Noisy.keli'), fee: 5 }));
  const log = jest.spyOn(console, 'log');
  expect(require('./Till.keli').charged(1)).toBe(6);
  expect(log).not.toHaveBeenCalled();
});
test('an automatic mock', () => {
  jest.doMock('./Rates.keli');
  require('./Rates.keli').tax.mockReturnValue(7);
  expect(require('./Bill.keli').total(1)).toBe(8);
});`,
  'src/trace.test.js': "test('fails', () => require('./Till.keli').fail(1));",
  'src/missing.test.js': "require('./Missing.keli');",
  'src/Missing.keli': '= module.import("./Noisy")\n\none = fee\n\ngone = ffi.import("gone") from("no-such-package").as(Int)\ntwo = 2',
  'src/broken.test.js': "require('./UsesBroken.keli');",
};

const MODULE_TESTS = {
  'table.test.mjs': `import fs from 'node:fs';
test('table', async () => { ${recordTable("await import('./driver.mjs')")} }, 120_000);`,
  'src/mocks.test.mjs': `test('a factory', async () => {
  import.meta.jest.unstable_mockModule('./Noisy.keli', () => ({ fee: 5 }));
  expect((await import('./Till.keli')).charged(1)).toBe(6);
});`,
  'src/scope.test.mjs': `import { folder, size } from './Scope.keli';
test('foreign code', () => expect([folder, size]).toEqual([import.meta.dirname, 3]));`,
  'src/Scope.keli': `folder = ffi.javascript("__dirname").as(String)
size = ffi.javascript("require('./size.cjs')").as(Int)`,
  'src/size.cjs': 'module.exports = 3;',
  'src/trace.test.mjs': "import { fail } from './Till.keli';\ntest('fails', () => fail(1));",
  'src/broken.test.mjs': "import './UsesBroken.keli';",
};

async function checkRun(t, table, report, extension) {
  await table.check(JSON.parse(table.folder.read('printed.json')));
  await t.test('a mock reaches Keli importers', () => assertPassed(report, `mocks.test.${extension}`));
  await t.test('a trace has the Keli line', () => {
    assert.match(resultOf(report, `trace.test.${extension}`).failures, /Till\.keli:4:/);
  });
  await t.test('coverage has the Keli lines', () => assert.deepEqual(uncoveredLines(table.folder, 'src/Till.keli'), [6]));
  await t.test('a compile error is located, and has no frames of ours', () => {
    const { failures } = resultOf(report, `broken.test.${extension}`);
    assert.match(failures, /unknown-function[^]*Broken\.keli:2:14/);
    assert.doesNotMatch(failures, /lib.jest/);
  });
}

test('CommonJS', async (t) => {
  const table = layOut(t, { format: 'cjs', files: { ...DOCUMENTED, ...SUBJECTS, ...COMMONJS_TESTS } });
  const report = jest(table.folder, [...COVERAGE, '--testMatch=**/*.test.*js']);
  await checkRun(t, table, report, 'js');
  await t.test('the set-up in the docs', () => assertPassed(report, 'bill.test.js'));
  await t.test('a foreign import fails at its own line', () => {
    assert.match(resultOf(report, 'missing.test.js').failures, /no-such-package[^]*Missing\.keli:5:/);
  });
});

test('ES modules', async (t) => {
  // Jest fails to link two graphs at once that share a module, JavaScript's too.
  const lacks = ['late-effects', 'concurrent-imports'];
  const table = layOut(t, { lacks, files: { ...DOCUMENTED, ...SUBJECTS, ...MODULE_TESTS } });
  const report = jest(table.folder, [...COVERAGE, '--testMatch=**/*.test.mjs'], ['--experimental-vm-modules']);
  await checkRun(t, table, report, 'mjs');
  await t.test('foreign code has `require` and `__dirname`', () => assertPassed(report, 'scope.test.mjs'));
});

test('ES modules import JSON, CommonJS and ES-only packages', (t) => {
  const sources = [
    ['n', './data.json'],
    ['n', './data'],
    ['n', '#data'],
    ['n', 'tables/data.json'],
    ['n', './computed.cjs'],
    ['n', './inherited.cjs'],
    ['n', 'modern'],
    ['default', './seven.json'],
  ];
  const imports = sources.map(([name, from], index) => `v${index} = ffi.import("${name}") from("${from}").as(Int)`);
  const folder = project(t, {
    'package.json': JSON.stringify({ imports: { '#data': './data.json' }, jest: { preset: 'keli/jest' } }),
    'data.json': '{ "n": 7 }',
    'seven.json': '7',
    'computed.cjs': 'module.exports = Object.assign({}, { n: 7 });',
    'inherited.cjs': 'module.exports = Object.create({ n: 7 });',
    'node_modules/tables/package.json': '{ "imports": { "#own": "./data.json" } }',
    'node_modules/tables/data.json': '{ "n": 7 }',
    'node_modules/tables/Own.keli': 'own = ffi.import("n") from("#own").as(Int)',
    'node_modules/modern/package.json': '{ "type": "module", "exports": "./index.js" }',
    'node_modules/modern/index.js': 'export const n = 7;',
    'Values.keli': imports.join('\n'),
    'values.test.mjs': `import * as values from './Values.keli';
import { own } from 'tables/Own.keli';
test('values', () => expect([own, ...Object.values(values)]).toEqual(Array(${sources.length + 1}).fill(7)));`,
  });
  assertPassed(jest(folder, [], ['--experimental-vm-modules']), 'values.test.mjs');
});

test('the mock in the docs needs no hoisting', (t) => {
  const folder = project(t, { ...DOCUMENTED, 'package.json': '{}', 'src/bill.test.cjs': DOCUMENTED['src/bill.test.js'] });
  assertPassed(jest(folder, ['--testMatch=**/*.test.cjs']), 'bill.test.cjs');
});

test('an edited import, here under an alias, is not hidden by the cache', (t) => {
  const transform = { '\\.keli$': ['keli/jest', { aliases: { $lib: './lib' } }] };
  const folder = project(t, {
    'package.json': JSON.stringify({ jest: { transform } }),
    'lib/Value.keli': 'value = 1',
    'Kind.keli': '= module.import("$lib/Value")\n(n Int).name = "Int"\n(s String).name = "String"\nkind = value.name',
    'kind.test.js': "test('kind', () => expect(require('./Kind.keli').kind).toBe('Int'));",
  });
  assertPassed(jest(folder), 'kind.test.js');
  folder.write('lib/Value.keli', 'value = "one"');
  assert.match(resultOf(jest(folder), 'kind.test.js').failures, /Received: .*String/);
});

test('the tests related to a file are found through Keli imports', (t) => {
  const folder = project(t, {
    ...DOCUMENTED,
    'package.json': '{}',
    'src/other.test.js': '',
  });
  const related = jest(folder, ['--listTests', '--findRelatedTests', 'src/Rates.keli']);
  assert.deepEqual(related.sort(), ['src/bill.spec.mjs', 'src/bill.test.js'].map(folder.path));
});
