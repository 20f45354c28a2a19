// The protocol's side of the language server. What each answer holds is tested in src/ide/tests.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { fileURLToPath } = require('node:url');
const { project } = require('./helpers/index.js');
const { applyEdits, offsetOf, startServer } = require('./helpers/language-client.js');

const range = (line, start, end = start) => ({ start: { line, character: start }, end: { line, character: end } });
const EVERYTHING = { start: { line: 0, character: 0 }, end: { line: 9999, character: 0 } };

test('diagnostics follow edits, unsaved imports, the disk and closing', async (t) => {
  const folder = project(t, { 'Lib.keli': 'size = 1' });
  const server = await startServer(t, folder);
  await server.open('Main.keli', '= module.import("Lib")\n= size.+(1)');
  await server.diagnostics('Main.keli');

  await server.open('Lib.keli', 'size = 1');
  await server.change('Lib.keli', { range: range(0, 7, 8), text: '"one"' });
  await server.diagnostics('Main.keli', 'no-matching-function');
  await server.close('Lib.keli');
  await server.diagnostics('Main.keli');

  assert.equal(server.registrations[0].method, 'workspace/didChangeWatchedFiles');
  const save = (text) => {
    folder.write('Lib.keli', text);
    const changes = [{ uri: server.uri('Lib.keli'), type: 2 }];
    return server.connection.sendNotification('workspace/didChangeWatchedFiles', { changes });
  };
  await save('size = 1\nother = nothing');
  await server.diagnostics('Lib.keli', 'unknown-name');
  await save('size = 1');
  await server.diagnostics('Lib.keli');
});

test('Khepri and unsaved documents get diagnostics and fixes', async (t) => {
  const server = await startServer(t, project(t));
  const { textDocument } = await server.open('a.kep', 'var a = {b: 1};');
  await server.open('untitled:Untitled-1', 'a++;', 'khepri');
  await server.open('untitled:Untitled-2', '= nothing');
  await server.diagnostics('untitled:Untitled-1', 'increment');
  await server.diagnostics('untitled:Untitled-2', 'unknown-name');
  const diagnostics = await server.diagnostics('a.kep', 'unquoted-key');
  const [{ edit }] = await server.ask('codeAction', { textDocument, range: diagnostics[0].range, context: { diagnostics } });
  assert.equal(applyEdits('var a = {b: 1};', edit.changes[textDocument.uri]), "var a = {'b': 1};");
  assert.deepEqual(await server.ask('completion', { textDocument, position: range(0, 5).start }), []);
});

test('positions count UTF-16 units, with any line ends and a byte-order mark', async (t) => {
  const server = await startServer(t, project(t));
  const name = 'ü #1 100%.keli';
  const at = await server.open(name, '\uFEFFé = "😀" ñ = nope\r\nx = "😀😀".++(‸é)\r\n');
  assert.deepEqual((await server.diagnostics(name, 'unknown-name'))[0].range, range(0, 14, 18));
  assert.deepEqual((await server.ask('hover', at)).range, range(1, 14, 15));
  assert.deepEqual(await server.ask('definition', at), { uri: server.uri(name), range: range(0, 1, 2) });
  await server.change(name, { range: range(0, 14, 18), text: '\r\n1' }, { range: range(2, 5, 7), text: '' });
  await server.diagnostics(name);
  assert.deepEqual((await server.ask('hover', { ...at, position: range(2, 12).start })).range, range(2, 12, 13));
});

test('unused code is marked as unnecessary, and fixes remove or rename it', async (t) => {
  const server = await startServer(t, project(t, { 'Lib.keli': 'one = 1' }));
  const text = '= module.import("./Lib.keli")\n\n"Doc."\n_a = 1\n\nb = "1".parseJson.let(_ | 1.let(n | 2))\n';
  const { textDocument } = await server.open('a.keli', text);
  const diagnostics = await server.diagnostics('a.keli', 'unused-import', 'unused-private', 'discarded-result', 'unused-binding');
  assert.deepEqual(diagnostics.map(({ tags }) => tags), [[1], [1], undefined, [1]]);
  let fixed = text;
  for (const found of diagnostics.toReversed()) {
    const actions = await server.ask('codeAction', { textDocument, range: found.range, context: { diagnostics: [found] } });
    fixed = applyEdits(fixed, actions[0].edit.changes[textDocument.uri]);
  }
  assert.equal(fixed, 'b = "1".parseJson.ignore.let(_ | 1.let(_n | 2))\n');
});

test("a fix keeps the file's line ends", async (t) => {
  const server = await startServer(t, project(t));
  const { textDocument } = await server.open('a.keli', '= true.\r\n    if(.True): (1)\r\n');
  const diagnostics = await server.diagnostics('a.keli', 'missing-branch');
  const [{ edit }] = await server.ask('codeAction', { textDocument, range: diagnostics[0].range, context: { diagnostics } });
  assert.equal(edit.changes[textDocument.uri][0].newText, '\r\n    if(.False): (undefined)');
});

test('completion gives snippets with docs, or plain text to an editor that has none', async (t) => {
  const text = '"Keeps it in range."\n(x Int).clamp($low Int) to(high Int) = x\n= [1].select(.cl‸';
  const itemFrom = async (server) =>
    (await server.ask('completion', await server.open('a.keli', text))).find(({ label }) => label === 'clamp to');
  const item = await itemFrom(await startServer(t, project(t)));
  assert.deepEqual(item.textEdit, { range: range(2, 14, 16), newText: 'clamp(${1:\\$low}) to(${2:high})' });
  assert.deepEqual([item.insertTextFormat, item.documentation.value], [2, 'Keeps it in range.']);
  const plain = await itemFrom(await startServer(t, project(t), { capabilities: {} }));
  assert.equal(plain.textEdit.newText, 'clamp($low) to(high)');
  assert.equal(item.filterText, 'clamp to');
});

test("completion lists the files and folders on an import's path", async (t) => {
  const folder = project(t, { 'Lib.keli': '', 'a.keli': '', 'notes.txt': '', '.git/HEAD': '', 'sub/Deep.keli': '' });
  const server = await startServer(t, folder);
  const edits = async (text) => {
    const items = await server.ask('completion', await server.open('a.keli', text));
    await server.close('a.keli');
    return items.map(({ textEdit }) => textEdit);
  };
  assert.deepEqual((await edits('= module.import("./‸")')).map(({ newText }) => newText), ['Lib.keli', 'node_modules', 'sub']);
  assert.deepEqual(await edits('= module.import("./sub/De‸'), [{ range: range(0, 23, 25), newText: 'Deep.keli' }]);
  assert.deepEqual(await edits('= module.import("./absent/‸")'), []);
  assert.deepEqual(await edits('= "./‸"'), []);
});

test('hover, signature help, symbols, hints and formatting', async (t) => {
  const server = await startServer(t, project(t));
  const text = 'U = choice.A\n"Joins."\n(é String).glue(to   String)=é.++(to)\n= "".glue(‸"")';
  const at = await server.open('a.keli', text);
  const { textDocument } = at;

  const { contents } = await server.ask('hover', { textDocument, position: range(3, 6).start });
  assert.equal(contents.value, '```keli\n(é String).glue(to String) | String\n```\n\nJoins.');
  const [{ label, parameters }] = (await server.ask('signatureHelp', at)).signatures;
  assert.equal(label.slice(...parameters[0].label), 'to String');
  const symbols = await server.ask('documentSymbol', { textDocument });
  assert.deepEqual(symbols.map(({ name, children }) => [name, children.length]), [['U', 1], ['glue', 0]]);
  const hints = await server.ask('inlayHint', { textDocument, range: EVERYTHING });
  assert.deepEqual(hints.map((hint) => [hint.position, hint.label]), [[range(2, 28).start, '| String']]);

  const options = { tabSize: 2, insertSpaces: true };
  const plain = text.replace('‸', '');
  assert.equal(applyEdits(plain, await server.ask('formatting', { textDocument, options })), require('keli').format(plain));
  await server.change('a.keli', { text: 'x  =  (' });
  assert.deepEqual(await server.ask('formatting', { textDocument, options }), []);
});

test('a definition in the standard library is in a file that can be opened', async (t) => {
  const server = await startServer(t, project(t));
  const found = await server.ask('definition', await server.open('a.keli', '= [1].‸sortBy(.negate)'));
  const text = fs.readFileSync(fileURLToPath(found.uri), 'utf8');
  assert.equal(text.slice(offsetOf(text, found.range.start), offsetOf(text, found.range.end)), 'sortBy');
});

test('references and renaming reach closed files, by the path that the editor uses', async (t) => {
  const user = '= module.import("../Lib")\n= 1.twice\n= "a".twice';
  const lib = '(x Int).‸twice = x.+(x)\n(x String).twice = x.++(x)';
  const folder = project(t, { 'real/sub/User.keli': user, 'real/Lib.keli': '' });
  fs.symlinkSync(folder.path('real'), folder.path('link'), 'junction');
  const server = await startServer(t, folder, { root: folder.path('link') });
  const at = await server.open('Lib.keli', lib);

  assert.deepEqual(await server.ask('references', { ...at, context: { includeDeclaration: false } }), [
    { uri: server.uri('sub/User.keli'), range: range(1, 4, 9) },
  ]);
  assert.deepEqual(await server.ask('prepareRename', at), range(0, 8, 13));
  const { changes } = await server.ask('rename', { ...at, newName: 'double' });
  assert.equal(applyEdits(user, changes[server.uri('sub/User.keli')]), user.replace('1.twice', '1.double'));
  assert.equal(changes[server.uri('Lib.keli')].length, 1);
  await assert.rejects(server.ask('rename', { ...at, newName: '(' }), /not a valid name/);
});

test('a faulty message does not end the server, and `exit` does', async (t) => {
  const server = await startServer(t, project(t));
  const at = await server.open('a.keli', '= ‸1');
  await assert.rejects(server.connection.sendRequest('no/such', {}), { code: -32601 });
  await assert.rejects(server.ask('hover', { textDocument: at.textDocument }), { code: -32602 });
  await server.connection.sendNotification('textDocument/didChange', { nonsense: true });
  server.child.stdin.write('Content-Length: 5\r\n\r\n{oops');
  assert.equal(await server.ask('hover', { ...at, textDocument: { uri: server.uri('absent.keli') } }), null);
  assert.match((await server.ask('hover', { ...at, position: range(500, 500).start })).contents.value, /Int/);

  await server.connection.sendRequest('shutdown');
  await server.connection.sendNotification('exit');
  assert.equal(await server.exited, 0);
});

test('the server ends when the editor goes away', async (t) => {
  const server = await startServer(t, project(t));
  server.child.stdin.end();
  assert.equal(await server.exited, 1);
});
