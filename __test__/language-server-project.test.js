// What the language server does across files, and the code actions that it tries out.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { eventually } = require('./helpers/bundlers.js');
const { project } = require('./helpers/index.js');
const { applyEdits, startServer } = require('./helpers/language-client.js');

const NO_ROOT = { rootUri: null };

/** The text after each action at the `‸` whose title starts so. */
async function outcomes(server, title, marked, only) {
  const { textDocument, position } = await server.open('Main.keli', marked);
  const range = { start: position, end: position };
  const actions = await server.ask('codeAction', { textDocument, range, context: { diagnostics: [], only } });
  await server.close('Main.keli');
  const chosen = actions.filter((action) => action.title.startsWith(title));
  return chosen.map(({ edit }) => applyEdits(marked.replace('‸', ''), edit.changes[textDocument.uri]));
}

test('diagnostics follow the disk for an editor that watches nothing', async (t) => {
  const folder = project(t);
  const server = await startServer(t, folder, { capabilities: {} });
  await server.open('Main.keli', '= module.import("Lib")\n= size.+(1)');
  await server.diagnostics('Main.keli', 'module-not-found');
  folder.write('Lib.keli', 'size = "1"');
  await server.diagnostics('Main.keli', 'no-matching-function');
  folder.write('Lib.keli', 'size = 100');
  await server.diagnostics('Main.keli');
  fs.rmSync(folder.path('Lib.keli'));
  await server.diagnostics('Main.keli', 'module-not-found');
});

test('a rename reaches importers outside the workspace, and no stranger', async (t) => {
  const folder = project(t, {
    'Main.keli': '= module.import("lib/deep/Point")\n= origin.x',
    'app/Middle.keli': '= module.import("../lib/deep/Point")\nstart = origin',
    'app/Far.keli': '= module.import("Middle")\n= start.x',
    'other/Stranger.keli': '= $.x(1).x',
  });
  const rename = async (options) => {
    const [server, messages] = [await startServer(t, folder, options), []];
    server.connection.onNotification('window/showMessage', ({ message }) => messages.push(message));
    const at = await server.open('lib/deep/Point.keli', 'origin = $.‸x(0)');
    const { changes } = await server.ask('rename', { ...at, newName: 'left' });
    assert.deepEqual(Object.keys(changes).sort(), ['Main.keli', 'app/Far.keli', 'lib/deep/Point.keli'].map(server.uri));
    return messages;
  };
  const messages = await rename(NO_ROOT);
  await eventually(() => assert.ok(messages[0].startsWith(`Renamed within ${folder.root}.`)));
  await rename({ rootUri: `file://${folder.path('lib')}` });
  folder.write('package.json', '{}');
  assert.deepEqual(await rename(NO_ROOT), []);
});

test('a rename says so when the marked folder is too large to search', async (t) => {
  const folder = project(t, { 'package.json': '{}', 'app/Main.keli': '= module.import("lib/Lib")\n= size' });
  for (let index = 0; index < 10_000; index++) folder.write(`data/${index}`, '');
  const [server, messages] = [await startServer(t, folder, NO_ROOT), []];
  server.connection.onNotification('window/showMessage', ({ message }) => messages.push(message));
  const { changes } = await server.ask('rename', { ...(await server.open('app/lib/Lib.keli', '‸size = 1')), newName: 'n' });
  assert.ok(server.uri('app/Main.keli') in changes);
  await eventually(() => assert.ok(messages[0].startsWith(`Renamed within ${folder.path('app')}.`)));
});

test('workspace symbols match letters in order, prefixes first', async (t) => {
  const folder = project(t, { 'a/Shape.keli': 'Shape = choice.Square\n(s Shape).isSquare = true', 'B.keli': 'size = 1' });
  const server = await startServer(t, folder);
  const found = await server.connection.sendRequest('workspace/symbol', { query: 'sqr' });
  assert.deepEqual(found.map(({ name, containerName }) => [name, containerName]), [
    ['Square', 'Shape'],
    ['isSquare', '(s Shape).isSquare | Boolean'],
  ]);
  const range = { start: { line: 1, character: 10 }, end: { line: 1, character: 18 } };
  assert.deepEqual(found[1].location, { uri: server.uri('a/Shape.keli'), range });
  const all = await server.connection.sendRequest('workspace/symbol', { query: '' });
  assert.equal(all.length, 4);
});

test('a forgotten import is found in a sibling file', async (t) => {
  const folder = project(t, {
    'Lib.keli': 'size = 1\nU = choice.A\n(n Int).twice = n.*(2)',
    'Text.keli': '(s String).twice = s.++(s)',
    'Cycle.keli': '= module.import("Main")\nsize = 2',
  });
  const server = await startServer(t, folder, NO_ROOT);
  for (const text of ['= ‸size', '(u ‸U).f = u', '= ‸U.A', '= 1.‸twice']) {
    assert.deepEqual(await outcomes(server, 'Import', text), [`= module.import("./Lib.keli")\n${text.replace('‸', '')}`]);
  }
  assert.deepEqual(await outcomes(server, 'Import', '= ‸nowhere'), []);
});

test('an action writes the inferred type', async (t) => {
  const folder = project(t, { 'U.keli': 'U = choice.A', 'Lib.keli': '= module.import("U")\nu = U.A' });
  const server = await startServer(t, folder);
  for (const [text, ...expected] of [
    ['(n Int).‸add(m Int) = [n, m]', '(n Int).add(m Int) | Array.of(Int) = [n, m]'],
    ['= [1].select(‸n | n)', '= [1].select(n Int | n)'],
    ['‸a = 1.+(2)', 'a = 1.+(2).as(Int)'],
    ['‸f = n Int | n', 'f = (n Int | n).as(Function.in(Int) out(Int))'],
    ['‸a = 1.as(Int)'],
    ['(n Int).‸f | Int = n'],
    ['= Box.Value(1).if(.Value(‸n)): (n) else (0)'],
    ['= module.import("Lib")\n‸a = u'],
  ]) {
    assert.deepEqual(await outcomes(server, 'Write', text), expected);
  }
  assert.deepEqual(await outcomes(server, 'Write', '‸a = 1', ['quickfix']), []);
});

test('an action declares a missing function with the types of its call', async (t) => {
  const server = await startServer(t, project(t));
  for (const [text, expected] of [
    ['(n Int).f | String = n.‸spell // note', '(this Int).spell | String = undefined'],
    ['(n Int).f | Int = "a".‸cut(n) to(1.5)', '(this String).cut(n Int) to(to Float) | Int = undefined'],
    ['= $.a(1).‸show', '(this $.a(Int)).show = undefined'],
    ['{T Type} (x T).f | T = [x].‸pick', '{T Type} (this Array.of(T)).pick | T = undefined'],
    ['a = 1.‸visit(n | "a").as(Int)', '{A Type} (this Int).visit(that Function.in(A) out(String)) | Int = undefined'],
  ]) {
    assert.deepEqual(await outcomes(server, 'Declare', `${text}\nz = 1`), [`${text.replace('‸', '')}\n\n${expected}\nz = 1`]);
  }
});
