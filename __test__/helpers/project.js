// A user's project in a temporary folder.
'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { printedLines, spawnNode, startNode } = require('./node.js');

const PACKAGE_ROOT = path.dirname(require.resolve('keli/package.json'));
const CLI = path.join(PACKAGE_ROOT, require('keli/package.json').bin.keli);

/** Makes a folder with `files` (contents by path) and `keli` installed, until the test `t` ends. */
function project(t, files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'keli-test-')));
  t.after(() => fs.rmSync(root, { recursive: true, force: true }));

  const folder = {
    root,
    path: (name) => path.join(root, name),
    write(name, contents) {
      fs.mkdirSync(path.dirname(folder.path(name)), { recursive: true });
      fs.writeFileSync(folder.path(name), contents);
    },
    /** Runs Node here with exactly `args`, and returns `{ status, stdout, stderr, lines }`. */
    node: (args, env) => spawnNode(args, { cwd: root, env: { ...process.env, ...env } }),
    read: (name) => fs.readFileSync(folder.path(name), 'utf8'),
    /** Runs the `keli` command here, with the same result as `node`. */
    keli: (args, env) => folder.node([CLI, ...args], env),
    /** Starts Node here and leaves it running. See `startNode`. */
    start: (args) => startNode(t, args, { cwd: root }),
    /** The lines that `entry` prints under keli/register. It must succeed without warnings. */
    run(entry) {
      const flag = entry.endsWith('.mjs') ? '--import' : '--require';
      return printedLines(folder.node([flag, 'keli/register', entry]));
    },
  };

  fs.mkdirSync(folder.path('node_modules'));
  fs.symlinkSync(PACKAGE_ROOT, folder.path('node_modules/keli'), 'junction');
  for (const [name, contents] of Object.entries(files)) folder.write(name, contents);
  return folder;
}

module.exports = { CLI, PACKAGE_ROOT, project };
