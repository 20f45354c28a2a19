// Packages the VS Code extension, and looks at what a user would install.
'use strict';

const assert = require('node:assert/strict');
const { execSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire, isBuiltin } = require('node:module');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const vm = require('node:vm');

const EXTENSION = path.join(__dirname, '../editors/vscode');
const lock = require('../editors/vscode/package-lock.json');
const { JOB_LIMIT } = require('./helpers/node.js');
const { readZip } = createRequire(`${EXTENSION}/`)('@vscode/vsce/out/zip.js');

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'keli-test-'));
let entries;
const packed = (file) => entries.get(path.posix.join('extension', file).toLowerCase())?.toString();

before(async () => {
  const vsix = path.join(scratch, 'keli.vsix');
  execSync(`npm run package -- --out "${vsix}"`, { cwd: EXTENSION, stdio: 'pipe', ...JOB_LIMIT });
  entries = await readZip(vsix, () => true);
});
after(() => fs.rmSync(scratch, { recursive: true, force: true }));

test('the .vsix holds what its manifest names, its licences and nothing else', () => {
  const { main, contributes } = JSON.parse(packed('package.json'));
  const data = [
    ...contributes.grammars.map((grammar) => grammar.path),
    ...contributes.languages.map((language) => language.configuration),
  ];
  const expected = [main, ...data, 'package.json', 'readme.md', 'license.txt', 'dist/notices.txt'];
  assert.deepEqual(
    [...entries.keys()].filter((name) => name.startsWith('extension/')).sort(),
    expected.map((file) => path.posix.join('extension', file).toLowerCase()).sort(),
  );
  for (const file of data) JSON.parse(packed(file));
  assert.match(packed('dist/notices.txt'), /^vscode-languageclient$/m);
  assert.doesNotMatch(entries.get('extension.vsixmanifest').toString(), /undefined/);
});

test('the packed client loads alone, and looks for no server until it is trusted', async () => {
  const listeners = {};
  const warnings = [];
  const editor = {
    commands: { registerCommand: (name, listener) => (listeners[name] = listener) },
    window: {
      createOutputChannel: () => ({ info() {}, warn() {}, error: assert.ifError }),
      showWarningMessage: async (message) => void warnings.push(message),
    },
    workspace: {
      isTrusted: false,
      textDocuments: [],
      getConfiguration: () => ({ get: () => path.join(scratch, 'missing') }),
      onDidGrantWorkspaceTrust: (listener) => (listeners.trust = listener),
      onDidChangeWorkspaceFolders() {},
      onDidChangeConfiguration() {},
    },
  };
  // The client library extends many of the editor's classes as it loads.
  const vscode = new Proxy(editor, { get: (target, name) => target[name] ?? class {} });
  const requireInEditor = (name) => {
    assert.ok(name === 'vscode' || isBuiltin(name), `${name} is not bundled`);
    return name === 'vscode' ? vscode : require(name);
  };
  const { main, contributes } = JSON.parse(packed('package.json'));
  const loaded = { exports: {} };
  const parameters = ['module', 'exports', 'require'];
  vm.compileFunction(packed(main), parameters)(loaded, loaded.exports, requireInEditor);

  await loaded.exports.activate({ subscriptions: [] });
  for (const { command } of contributes.commands) await listeners[command]();
  assert.deepEqual(warnings, []);
  editor.workspace.isTrusted = true;
  await listeners.trust();
  assert.match(warnings.join(), /keli\.server\.path.*missing/);
  await loaded.exports.deactivate();
});

test("the lock file names no registry and has every platform's packages", () => {
  for (const [name, { resolved, optionalDependencies = {} }] of Object.entries(lock.packages)) {
    assert.equal(resolved, undefined, name);
    for (const optional of Object.keys(optionalDependencies)) {
      assert.ok(lock.packages[`node_modules/${optional}`]?.version, optional);
    }
  }
});
