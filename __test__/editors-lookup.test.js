// How the VS Code extension finds the language server, on real folders.
'use strict';

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { findServer } = require('../editors/vscode/src/find-server.js');
const { CLI, project } = require('./helpers/project.js');
const { STEP_LIMIT } = require('./helpers/node.js');

const posixOnly = { skip: process.platform === 'win32' };

/** A package in `folder` whose command prints that folder and its arguments. */
const packageIn = (folder) => ({
  [`${folder}/package.json`]: '{ "bin": { "keli": "main.js" } }',
  [`${folder}/main.js`]: `console.log('${folder}', ...process.argv.slice(2));`,
});

/** A folder without Keli, and a search from its `app` with its `bin` as the only PATH. */
function machine(t, files) {
  const folder = project(t);
  // The link goes first, or the files of a package would be written through it into the checkout.
  fs.unlinkSync(folder.path('node_modules/keli'));
  for (const [name, contents] of Object.entries(files)) folder.write(name, contents);
  const find = (changes) =>
    findServer({
      setting: '',
      folders: [folder.path('app')],
      root: folder.path('app'),
      home: folder.path('home'),
      searchPath: folder.path('bin'),
      platform: process.platform,
      ...changes,
    });
  const run = (changes) => {
    const { command, args, env } = find(changes).launch;
    return execFileSync(command, args, { env, encoding: 'utf8', ...STEP_LIMIT }).trim();
  };
  return { ...folder, find, run };
}

test('the setting comes first, then the nearest package, then PATH', posixOnly, (t) => {
  const here = machine(t, {
    ...packageIn('chosen'),
    ...packageIn('app/node_modules/keli'),
    ...packageIn('node_modules/keli'),
    'bin/keli': '#!/bin/sh\necho path "$@"',
  });
  fs.chmodSync(here.path('bin/keli'), 0o755);
  assert.equal(here.run({ setting: here.path('chosen') }), 'chosen lsp');
  assert.equal(here.run({ setting: 'keli' }), 'path lsp');
  assert.equal(here.run(), 'app/node_modules/keli lsp');
  fs.rmSync(here.path('app/node_modules'), { recursive: true });
  assert.equal(here.run(), 'node_modules/keli lsp');
  fs.rmSync(here.path('node_modules'), { recursive: true });
  assert.equal(here.run(), 'path lsp');
  fs.chmodSync(here.path('bin/keli'), 0o644);
  assert.match(here.find().problem, /Cannot find .*tarball.*PATH.*keli\.server\.path/);
});

test('the setting may be relative to the workspace or to the home folder', (t) => {
  const here = machine(t, { ...packageIn('app'), ...packageIn('home/my tools') });
  for (const setting of ['.', 'main.js', ' ./main.js ']) {
    assert.equal(here.run({ setting }), 'app lsp');
  }
  assert.equal(here.run({ setting: '~/my tools' }), 'home/my tools lsp');
  assert.ok(here.find({ setting: '.', root: undefined }).problem);
});

test('a wrong setting is reported, though a package is installed', (t) => {
  const here = machine(t, packageIn('node_modules/keli'));
  assert.match(here.find({ setting: './gone' }).problem, /keli\.server\.path.*"\.\/gone"/);
});

test('folders whose package is broken are passed over', (t) => {
  const here = machine(t, {
    'a/node_modules/keli/package.json': '{',
    'b/node_modules/keli/package.json': '{}',
    'c/node_modules/keli/package.json': '{ "bin": { "keli": "gone.js" } }',
    ...packageIn('d/node_modules/keli'),
  });
  assert.equal(here.run({ folders: [...'abcd'].map(here.path) }), 'd/node_modules/keli lsp');
});

test("a linked script runs on PATH's Node, or else on the editor's", posixOnly, (t) => {
  const here = machine(t, { ...packageIn('global'), 'bin/other': '' });
  fs.chmodSync(here.path('global/main.js'), 0o755);
  fs.symlinkSync(here.path('global/main.js'), here.path('bin/keli'));
  assert.deepEqual(here.find().launch.env, { ELECTRON_RUN_AS_NODE: '1' });
  assert.equal(here.run(), 'global lsp');
  fs.symlinkSync(process.execPath, here.path('bin/node'));
  assert.equal(here.find().launch.command, here.path('bin/node'));
  assert.ok(here.find({ searchPath: path.relative('.', here.path('bin')) }).problem);
});

test("on Windows npm's batch file is started by a shell", (t) => {
  const here = machine(t, { 'bin/keli': '', 'bin/keli.cmd': '' });
  assert.deepEqual(here.find({ platform: 'win32' }).launch, {
    command: `"${here.path('bin/keli.cmd')}"`,
    args: ['lsp'],
    shell: true,
  });
});

test('the real package is recognised', (t) => {
  const folders = [project(t).root];
  const { launch } = findServer({ setting: '', folders, searchPath: '', platform: 'linux' });
  assert.equal(fs.realpathSync(launch.args[0]), CLI);
});
