// Keeps one language server running for the window, once its workspace is trusted.
'use strict';

const os = require('node:os');
const path = require('node:path');
const { commands, window, workspace } = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');
const { findServer } = require('./find-server.js');

const LANGUAGES = ['keli', 'khepri'];
const SETTING = 'keli.server.path';

/** @type {LanguageClient | undefined} */
let client;
/** Starts and stops take turns, or two quick restarts would leave two servers. */
let turn = Promise.resolve();

/** @param {import('vscode').ExtensionContext} context */
function activate(context) {
  const log = window.createOutputChannel('Keli', { log: true });
  const restart = () => {
    turn = turn
      .then(stop)
      .then(() => start(log))
      .catch((error) => log.error(error));
    return turn;
  };
  context.subscriptions.push(
    log,
    commands.registerCommand('keli.restartServer', restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeWorkspaceFolders(restart),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(SETTING) && restart()),
  );
  return restart();
}

function deactivate() {
  return turn.then(stop);
}

/** @param {import('vscode').LogOutputChannel} log */
async function start(log) {
  // Both the setting and node_modules let a workspace choose the program that runs.
  if (!workspace.isTrusted) return log.info('The server starts once this workspace is trusted.');

  const roots = (workspace.workspaceFolders ?? []).filter(isOnDisk).map(({ uri }) => uri.fsPath);
  const found = findServer({
    setting: workspace.getConfiguration().get(SETTING) ?? '',
    folders: [...foldersOfOpenSources(), ...roots],
    root: roots[0],
    home: os.homedir(),
    searchPath: process.env.PATH ?? '',
    platform: process.platform,
  });
  if ('problem' in found) return report(found.problem, log);

  const { command, args, shell, env } = found.launch;
  log.info(`Starting ${[command, ...args].join(' ')}`);
  client = new LanguageClient(
    'keli',
    'Keli',
    { command, args, options: { shell, env: { ...process.env, ...env } } },
    {
      documentSelector: LANGUAGES.flatMap((language) => [
        { language, scheme: 'file' },
        { language, scheme: 'untitled' },
      ]),
      initializationOptions: { hasGrammar: true },
      outputChannel: log,
    },
  );
  await client.start();
}

async function stop() {
  const stopping = client;
  client = undefined;
  // A client whose server never started refuses to stop, which must not prevent the next start.
  await stopping?.dispose().catch(() => {});
}

/**
 * In a monorepo the package may be installed below the root. Files from outside the workspace do
 * not count, since trusting the workspace says nothing of the node_modules beside them.
 */
function foldersOfOpenSources() {
  return workspace.textDocuments
    .filter((document) => LANGUAGES.includes(document.languageId) && isOnDisk(document))
    .filter(({ uri }) => workspace.getWorkspaceFolder(uri))
    .map(({ uri }) => path.dirname(uri.fsPath));
}

/** @param {{ uri: import('vscode').Uri }} resource */
function isOnDisk({ uri }) {
  return uri.scheme === 'file';
}

/**
 * @param {string} problem
 * @param {import('vscode').LogOutputChannel} log
 */
function report(problem, log) {
  log.warn(problem);
  // Not awaited: a message that nobody dismisses would hold up every later restart.
  window.showWarningMessage(problem, 'Open Settings', 'Try Again').then((choice) => {
    if (choice === 'Try Again') commands.executeCommand('keli.restartServer');
    else if (choice) commands.executeCommand('workbench.action.openSettings', SETTING);
  });
}

module.exports = { activate, deactivate };
