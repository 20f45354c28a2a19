// Talks to a real `keli lsp` process through the protocol client that VS Code uses.
'use strict';

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { pathToFileURL } = require('node:url');
const { createProtocolConnection } = require('vscode-languageserver-protocol/node');
const { eventually } = require('./bundlers.js');
const { JOB_LIMIT } = require('./node.js');
const { CLI } = require('./project.js');

const CAPABILITIES = {
  textDocument: { completion: { completionItem: { snippetSupport: true } } },
  workspace: { didChangeWatchedFiles: { dynamicRegistration: true } },
};

function positionOf(text, offset) {
  const lines = text.slice(0, offset).split(/\r\n|\n/);
  return { line: lines.length - 1, character: lines.at(-1).length };
}

function offsetOf(text, { line, character }) {
  const before = text.split(/(?<=\n)/).slice(0, line);
  return before.join('').length + character;
}

/** `text` after the edits, none of which overlap. */
function applyEdits(text, edits) {
  const lastFirst = edits.toSorted((a, b) => offsetOf(text, b.range.start) - offsetOf(text, a.range.start));
  return lastFirst.reduce(
    (result, { range, newText }) =>
      result.slice(0, offsetOf(text, range.start)) + newText + result.slice(offsetOf(text, range.end)),
    text,
  );
}

/**
 * Starts a server for `folder` until the test `t` ends. Files go by their names in that folder.
 * Any `more` options go into `initialize`.
 */
async function startServer(t, folder, { capabilities = CAPABILITIES, root = folder.root, ...more } = {}) {
  const child = spawn(process.execPath, [CLI, 'lsp', '--stdio'], JOB_LIMIT);
  // Not inherited: a server that hangs would keep the runner's pipe open, and so the runner waiting.
  child.stderr.on('data', (bytes) => process.stderr.write(bytes));
  const exited = once(child, 'exit').then(([status]) => status);
  const connection = createProtocolConnection(child.stdout, child.stdin);
  // Only this rejects the requests that a crashed server leaves unanswered.
  child.on('close', () => connection.dispose());
  t.after(() => (connection.dispose(), child.kill('SIGKILL'), exited));

  const [published, registrations] = [new Map(), []];
  connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) => published.set(uri, diagnostics));
  connection.onRequest('client/registerCapability', (params) => void registrations.push(...params.registrations));
  connection.listen();
  const greeting = { processId: null, rootUri: pathToFileURL(root).href, capabilities, ...more };
  const initialized = await connection.sendRequest('initialize', greeting);
  await connection.sendNotification('initialized', {});

  const uri = (name) => (name.startsWith('untitled:') ? name : pathToFileURL(`${root}/${name}`).href);
  let version = 0;
  return {
    child,
    connection,
    exited,
    capabilities: initialized.capabilities,
    registrations,
    uri,
    /** Opens a document. Returns the parameters of a request at the `‸` in its text. */
    async open(name, marked, languageId = name.endsWith('.kep') ? 'khepri' : 'keli') {
      const textDocument = { uri: uri(name), languageId, version: ++version, text: marked.replace('‸', '') };
      await connection.sendNotification('textDocument/didOpen', { textDocument });
      return { textDocument: { uri: uri(name) }, position: positionOf(marked, marked.indexOf('‸')) };
    },
    change: (name, ...contentChanges) =>
      connection.sendNotification('textDocument/didChange', {
        textDocument: { uri: uri(name), version: ++version },
        contentChanges,
      }),
    close: (name) => connection.sendNotification('textDocument/didClose', { textDocument: { uri: uri(name) } }),
    ask: (method, params) => connection.sendRequest(`textDocument/${method}`, params),
    /** Waits until the file's diagnostics have exactly these codes, and returns them. */
    diagnostics: (name, ...codes) =>
      eventually(() => {
        const found = published.get(uri(name));
        assert.deepEqual(found?.map(({ code }) => code), codes);
        return found;
      }),
  };
}

module.exports = { applyEdits, offsetOf, positionOf, startServer };
