// Drives a real Neovim that is set up with the lines of docs/editors.md.
'use strict';

const assert = require('node:assert/strict');
const { execFile, spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { eventually } = require('./bundlers.js');
const { JOB_LIMIT, STEP_LIMIT } = require('./node.js');
const { CLI, PACKAGE_ROOT, project } = require('./project.js');

const NO_NEOVIM = 'no Neovim 0.11: put `nvim` on PATH, or its path in NEOVIM';
const NEOVIM = process.env.NEOVIM || 'nvim';
const isInstalled =
  spawnSync(NEOVIM, ['--clean', '--headless', '+if has("nvim-0.11") | q | else | cq | endif'], STEP_LIMIT).status === 0;

/** The options of a test that needs Neovim. CI must have it. */
const NEEDS_NEOVIM = { skip: !isInstalled && !process.env.CI && NO_NEOVIM };

/** Edits `file` in `folder` until the test `t` ends. Resolves once the language server is attached. */
async function startNeovim(t, folder, file) {
  assert.ok(isInstalled, NO_NEOVIM);
  let stop = null;
  // First, so that Neovim has ended before its own folder is removed.
  t.after(() => stop?.());
  const manual = fs.readFileSync(path.join(PACKAGE_ROOT, 'docs/editors.md'), 'utf8');
  const home = project(t, {
    'init.lua': manual.match(/```lua\n(.*?)```/s)[1],
    'bin/keli': `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`,
  });
  fs.chmodSync(home.path('bin/keli'), 0o755);
  const env = { ...process.env, PATH: home.path('bin') + path.delimiter + process.env.PATH };
  for (const kind of ['CONFIG', 'DATA', 'STATE', 'CACHE']) env[`XDG_${kind}_HOME`] = home.path(kind);

  const socket = home.path('socket');
  const args = ['--headless', '-n', '-i', 'NONE', '-u', home.path('init.lua'), '--listen', socket, file];
  const child = spawn(NEOVIM, args, { ...JOB_LIMIT, cwd: folder.root, env, stdio: 'ignore' });
  const exited = once(child, 'exit');
  stop = () => (child.kill('SIGKILL'), exited);

  const remote = (...request) =>
    promisify(execFile)(NEOVIM, ['--clean', '--headless', '--server', socket, ...request], { ...STEP_LIMIT, env });
  const neovim = {
    type: (keys) => remote('--remote-send', keys),
    /** The value of a Lua expression. */
    async lua(expression) {
      const code = `vim.json.encode(${expression})`.replaceAll("'", "''");
      return JSON.parse((await remote('--remote-expr', `luaeval('${code}')`)).stdout);
    },
    /** Waits until a Lua expression has this value. */
    expect: (expression, value) => eventually(async () => assert.deepEqual(await neovim.lua(expression), value)),
  };
  await neovim.expect('#vim.lsp.get_clients({ bufnr = 0 })', 1);
  return neovim;
}

module.exports = { NEEDS_NEOVIM, startNeovim };
