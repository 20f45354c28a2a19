// A user's project that has TypeScript, and so can run `keli bind`.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { PACKAGE_ROOT, project } = require('./project.js');

/** `packages` are linked from this package's own. `bind(...args)` must succeed, and give files without a fault. */
function typedProject(t, files = {}, packages = []) {
  const folder = project(t, files);
  for (const name of ['typescript', ...packages]) {
    const link = folder.path(`node_modules/${name}`);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(fs.realpathSync(path.join(PACKAGE_ROOT, 'node_modules', name)), link, 'junction');
  }
  folder.bind = (...args) => {
    const bound = folder.keli(['bind', ...args, '-o', 'bindings']);
    for (const { status, stderr } of [bound, folder.keli(['check', 'bindings']), folder.keli(['fmt', '--check', 'bindings'])]) {
      assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
    }
    return bound.stdout;
  };
  return folder;
}

module.exports = { typedProject };
