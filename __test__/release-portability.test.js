// What an addon may ask of a system, and which addon a system gets.
'use strict';

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { describe, test } = require('node:test');
const { platformNames } = require('../lib/addon.js');
const { checkPortability } = require('../scripts/release/portability.js');
const { project } = require('./helpers/index.js');
const { STEP_LIMIT } = require('./helpers/node.js');

const skip = !process.report.getReport().header.glibcVersionRuntime && 'needs Linux with glibc';

/** Links a library that calls `used`, against a C library that has `old` at 2.2.5 and `recent` at `version`. */
function library(t, version, used) {
  const folder = project(t, {
    'libc.c': 'void old(void) {} void recent(void) {}',
    'libc.map': `GLIBC_2.2.5 { old; }; GLIBC_${version} { recent; };`,
    'addon.c': `void old(void), ${used}(void); void start(void) { old(); ${used}(); }`,
  });
  const link = (...args) => execFileSync('cc', ['-shared', '-fPIC', '-nostdlib', ...args], { cwd: folder.root, ...STEP_LIMIT });
  link('libc.c', '-Wl,--version-script=libc.map', '-o', 'libc.so');
  link('addon.c', 'libc.so', '-o', 'addon.node');
  return folder.path('addon.node');
}

describe('a Linux addon', { skip }, () => {
  for (const version of ['2.3', '2.9', '2.28']) {
    test(`may need glibc ${version}`, (t) => {
      assert.doesNotThrow(() => checkPortability('linux-x64-gnu', library(t, version, 'recent')));
    });
  }

  for (const version of ['2.28.1', '2.29', '2.100', 'ABI_DT_RELR']) {
    test(`may not need glibc ${version}`, (t) => {
      const addon = library(t, version, 'recent');
      assert.throws(() => checkPortability('linux-x64-gnu', addon), { message: RegExp(`needs:\n  recent@GLIBC_${version}$`) });
    });
  }

  test('may not call what its glibc lacks', (t) => {
    assert.throws(() => checkPortability('linux-x64-gnu', library(t, '2.28', 'gettid')), /needs:\n {2}gettid, which/);
  });

  test('is for one C library', (t) => {
    const addon = library(t, '2.28', 'old');
    assert.throws(() => checkPortability('linux-x64-musl', addon), /needs:\n {2}GLIBC_2\.2\.5$/);
    const withoutGlibc = addon.replace(/addon\.node$/, 'libc.so');
    assert.doesNotThrow(() => checkPortability('linux-x64-musl', withoutGlibc));
    assert.throws(() => checkPortability('linux-x64-gnu', withoutGlibc), /is not linked with glibc/);
  });
});

test('a Windows addon may not need the Visual C++ runtime', (t) => {
  const folder = project(t, { 'static.node': 'MZ\0KERNEL32.dll\0', 'dynamic.node': 'MZ\0KERNEL32.dll\0VCRUNTIME140.dll\0' });
  assert.doesNotThrow(() => checkPortability('win32-x64-msvc', folder.path('static.node')));
  assert.throws(() => checkPortability('win32-x64-msvc', folder.path('dynamic.node')), /needs:\n {2}VCRUNTIME140\.dll$/);
});

describe('the first addon to be tried', { skip }, () => {
  const firstLibc = () => platformNames()[0].split('-')[2];

  test("is glibc's, also where musl is installed beside it", (t) => {
    assert.equal(firstLibc(), 'gnu');
    t.mock.method(fs, 'existsSync', () => true);
    assert.equal(firstLibc(), 'gnu');
  });

  test("is musl's where Node has no glibc loaded", (t) => {
    t.mock.method(fs, 'existsSync', () => true);
    t.mock.method(fs, 'readFileSync', () => '7f00-7f10 r-xp 0 00:01 9 /lib/ld-musl-x86_64.so.1\n');
    assert.equal(firstLibc(), 'musl');
  });
});
