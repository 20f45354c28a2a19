'use strict';

const assert = require('node:assert/strict');
const { once } = require('node:events');
const { after, before, describe, test } = require('node:test');
const { Worker } = require('node:worker_threads');
const { LARGE } = require('./helpers/large-programs.js');
const { printedLines, spawnNode } = require('./helpers/node.js');

const COMPILER = `
  const { parentPort, workerData } = require('node:worker_threads');
  const { compile } = require(workerData);
  parentPort.on('message', (source) => parentPort.postMessage(compile(source).code));`;

// A Worker has the smallest stack that Node gives.
describe('large input, compiled in a Worker', () => {
  let worker;
  before(() => {
    worker = new Worker(COMPILER, { eval: true, workerData: require.resolve('keli') });
  });
  after(() => worker.terminate());

  for (const [name, [source, expected]] of Object.entries(LARGE)) {
    test(name, { timeout: 60_000 }, async () => {
      worker.postMessage(source);
      const [code] = await once(worker, 'message');
      assert.deepEqual(printedLines(spawnNode(['--input-type=module'], { input: code })), [expected]);
    });
  }
});
