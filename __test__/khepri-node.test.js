// Khepri files under Node and the command.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { project } = require('./helpers/index.js');
const { MIXED_OUTPUT, THROWER, mixed } = require('./helpers/khepri-projects.js');

for (const type of ['commonjs', 'module']) {
  test(`Node runs scripts in a "${type}" package, and so does the output of keli build`, (t) => {
    const folder = project(t, { ...mixed(type), 'who.kep': 'console.log(require.main === module, !this);' });
    assert.deepEqual(folder.run('main.mjs'), MIXED_OUTPUT);
    assert.deepEqual(folder.run('who.kep'), ['true false']);
    assert.deepEqual(folder.keli(['run', 'who.kep']).lines, ['true false']);

    assert.equal(folder.keli(['build', 'Loud.keli', '--out-dir', 'out', '--format', 'cjs']).stderr, '');
    const built = type === 'module' ? './out/Loud.cjs' : './out/Loud.js';
    assert.deepEqual(folder.node(['-p', `require('${built}').loud`]).lines, ['A']);
  });
}

test('require and import share one instance, and a faulty script can be mended', (t) => {
  const folder = project(t, {
    'lib.kep': 'exports.a = {b: 1};',
    'main.mjs': `import { createRequire } from 'node:module'; import fs from 'node:fs';
      const require = createRequire(import.meta.url);
      try { require('./lib.kep'); } catch (error) { console.log(error.diagnostics[0].code); }
      fs.writeFileSync('lib.kep', 'exports.a = {};');
      console.log(require('./lib.kep') === (await import('./lib.kep')).default);`,
  });
  assert.deepEqual(folder.run('main.mjs'), ['unquoted-key', 'true']);
});

test('a stack trace points into the script', (t) => {
  const { stderr } = project(t, { 'main.kep': THROWER }).node(['-r', 'keli/register', 'main.kep']);
  assert.match(stderr, /main\.kep:3:14\b[^]*main\.kep:4:1\b/);
});
