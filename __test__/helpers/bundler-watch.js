// Runs a bundler's watch mode on a new project, and waits for what a change leads to.
'use strict';

const assert = require('node:assert/strict');
const { afterChange, runBundle } = require('./bundlers.js');
const { project } = require('./index.js');

async function watch(t, tool, files) {
  let errors;
  // Ahead of the project's own hook, so that the watcher never sees its folder being removed.
  t.after(() => stop());
  const folder = project(t, files);
  const stop = await tool.watch(folder, (latest) => (errors = latest));
  const expect = (change, check) => {
    errors = undefined;
    return afterChange(change, () => check(errors?.join('\n') ?? 'no build has ended'));
  };
  return {
    folder,
    prints: (line, change = () => {}) =>
      expect(change, (text) => {
        assert.equal(text, '');
        assert.deepEqual(runBundle(folder), [line]);
      }),
    fails: (pattern, change = () => {}) => expect(change, (text) => assert.match(text, pattern)),
  };
}

module.exports = { watch };
