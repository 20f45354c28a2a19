// keli/vite on the real Vitest.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { installTool, layOut, toolPath } = require('./harness.js');
const { DOCUMENTED, SUBJECTS, assertPassed, recordTable, resultOf, uncoveredLines } = require('./test-runners.js');

const IMPORTS = "import { beforeEach, expect, test, vi } from 'vitest';";

const TESTS = {
  'table.spec.mjs': `${IMPORTS}
import fs from 'node:fs';
test('table', async () => { ${recordTable("await import('./driver.mjs')")} }, 120_000);`,
  'src/mocks.spec.mjs': `${IMPORTS}
beforeEach(() => vi.resetModules());
test('a file with evaluated declarations', async () => {
  vi.doMock('./Noisy.keli', () => ({ fee: 5 }));
  expect((await import('./Till.keli')).charged(1)).toBe(6);
});
test('a mock that was taken back', async () => {
  vi.doUnmock('./Noisy.keli');
  expect((await import('./Till.keli')).charged(1)).toBe(2);
});
test('a mock that uses the original', async () => {
  vi.doMock('./Rates.keli', async (original) => {
    const { tax } = await original();
    return { tax: (amount) => tax(amount) + 100 };
  });
  expect((await import('./Bill.keli')).total(1)).toBe(103);
});
test('an automatic mock', async () => {
  vi.doMock('./Rates.keli');
  (await import('./Rates.keli')).tax.mockReturnValue(7);
  expect((await import('./Bill.keli')).total(1)).toBe(8);
});`,
  'src/web.spec.mjs': `// @vitest-environment web
${IMPORTS}
import { charged } from './Till.keli';
vi.mock('./Noisy.keli', () => ({ fee: 5 }));
test('mocked', () => expect(charged(1)).toBe(6));`,
  'node_modules/vitest-environment-web/package.json': '{ "type": "module", "main": "index.js" }',
  'node_modules/vitest-environment-web/index.js': "export default { name: 'web', viteEnvironment: 'client', setup: () => ({ teardown() {} }) };",
  'src/trace.spec.mjs': `${IMPORTS}\nimport { fail } from './Till.keli';\ntest('fails', () => fail(1));`,
  'src/broken.spec.mjs': "import './UsesBroken.keli';",
};

test('Vitest', async (t) => {
  const { folder, check } = layOut(t, { files: { ...DOCUMENTED, ...SUBJECTS, ...TESTS } });
  for (const name of ['vitest', '@vitest/coverage-v8']) installTool(folder, name);
  const coverage = ['enabled', 'reporter=json', 'reportOnFailure', 'include=src/Till.keli'].map((flag) => `--coverage.${flag}`);
  const flags = ['--reporter=json', '--outputFile=report.json', '--maxWorkers=1', ...coverage];
  const { stderr } = folder.node([toolPath('vitest/vitest.mjs'), 'run', '.spec.', ...flags]);
  assert.doesNotMatch(stderr, /Startup Error/);
  const report = JSON.parse(folder.read('report.json'));

  await check(JSON.parse(folder.read('printed.json')));
  await t.test('the set-up in the docs', () => assertPassed(report, 'bill.spec.mjs'));
  await t.test('a mock reaches Keli importers', () => assertPassed(report, 'mocks.spec.mjs'));
  await t.test('also where the tests stand in for a browser, as with jsdom', () => assertPassed(report, 'web.spec.mjs'));
  await t.test('a trace has the Keli line', () => assert.match(resultOf(report, 'trace.spec.mjs').failures, /Till\.keli\S*:4:/));
  await t.test('coverage has the Keli lines', () => assert.deepEqual(uncoveredLines(folder, 'src/Till.keli'), [6]));
  await t.test('a compile error is located', () => {
    assert.match(resultOf(report, 'broken.spec.mjs').failures, /no function `\.nothing`.*Broken\.keli:2:14/);
  });
});
