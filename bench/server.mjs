// Starts the real language server.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node';
import { CLI } from './measure.mjs';

export async function startServer() {
  const child = spawn(process.execPath, [CLI, 'lsp'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  // Nothing that is awaited would ever come.
  child.on('exit', () => assert.ok(child.killed, 'the server has ended by itself'));
  connection.listen();
  const capabilities = { textDocument: { completion: { completionItem: { snippetSupport: true } } } };
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities });
  return { connection, pid: child.pid, stop: () => (connection.dispose(), child.kill()) };
}
