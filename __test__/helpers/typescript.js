// TypeScript's own compiler and language server, set up as the docs say.
'use strict';

const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { createProtocolConnection } = require('vscode-languageserver-protocol/node');
const { offsetOf, positionOf } = require('./language-client.js');
const { JOB_LIMIT, watched } = require('./node.js');

const TSC = path.join(path.dirname(require.resolve('typescript/package.json')), 'bin/tsc');
// On Node 20 that script runs the compiler as a child, which would outlive a signal to the script.
const EXECUTABLE = path.join(
  path.dirname(require.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`)),
  'lib/tsc',
);
const PAGE = fs.readFileSync(path.join(__dirname, '../../docs/typescript.md'), 'utf8');
const [MAPPER_SETTINGS, FILE_SETTINGS] = [...PAGE.matchAll(/```json\r?\n(.*?)```/gs)].map(([, json]) => JSON.parse(json));

/** The text of a tsconfig.json for `main.ts`. */
function tsconfig(settings, options) {
  const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', lib: ['es2022'], types: [] };
  Object.assign(compilerOptions, settings.compilerOptions, options);
  return JSON.stringify({ files: ['main.ts'], ...settings, compilerOptions });
}

/** Starts `tsc --watch` in `folder`. See `startNode`. */
function startWatching(t, folder) {
  return watched(t, spawn(EXECUTABLE, ['--runExternalCode', '--watch'], { cwd: folder.root }));
}

/** Starts the language server for `folder`, with `main.ts` open, until the test `t` ends. */
async function startTypeScriptServer(t, folder) {
  const child = spawn(EXECUTABLE, ['--lsp', '--stdio'], { ...JOB_LIMIT, stdio: ['pipe', 'pipe', 'ignore'] });
  const closed = once(child, 'close');
  const connection = createProtocolConnection(child.stdout, child.stdin);
  child.on('close', () => connection.dispose());
  t.after(() => (child.stdin.end(), closed));
  connection.onRequest('client/registerCapability', () => null);
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: pathToFileURL(folder.root).href,
    capabilities: { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } },
    initializationOptions: { runExternalCode: true },
  });
  await connection.sendNotification('initialized', {});

  const uri = (name) => pathToFileURL(folder.path(name)).href;
  const [textDocument, text] = [{ uri: uri('main.ts') }, folder.read('main.ts')];
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { ...textDocument, languageId: 'typescript', version: 1, text },
  });
  /** Asks about the last place in `main.ts` where `word` stands. */
  const ask = (method, word, params) =>
    connection.sendRequest(`textDocument/${method}`, { textDocument, position: positionOf(text, text.lastIndexOf(word)), ...params });
  return {
    ask,
    /** Each definition as its file's name and its line, with the range in «». */
    async definitions(word) {
      return (await ask('definition', word)).map(({ uri: target, range }) => {
        const source = fs.readFileSync(fileURLToPath(target), 'utf8').replace(/^\uFEFF/, '');
        const [start, end] = [offsetOf(source, range.start), offsetOf(source, range.end)];
        const marked = `${source.slice(0, start)}«${source.slice(start, end)}»${source.slice(end)}`;
        return `${path.basename(fileURLToPath(target))}: ${marked.split('\n')[range.start.line].trim()}`;
      });
    },
    async errors() {
      const { items } = await connection.sendRequest('textDocument/diagnostic', { textDocument });
      return items.filter(({ severity }) => severity === 1).map(({ message }) => message);
    },
    /** Writes a file and tells the server, as an editor's watcher does. */
    save(name, contents) {
      const type = fs.existsSync(folder.path(name)) ? 2 : 1;
      folder.write(name, contents);
      return connection.sendNotification('workspace/didChangeWatchedFiles', { changes: [{ uri: uri(name), type }] });
    },
  };
}

module.exports = { FILE_SETTINGS, MAPPER_SETTINGS, TSC, startTypeScriptServer, startWatching, tsconfig };
