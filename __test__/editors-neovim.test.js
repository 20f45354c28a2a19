// The documented Neovim set-up, with real keystrokes.
'use strict';

const { test } = require('node:test');
const { project } = require('./helpers/index.js');
const { NEEDS_NEOVIM, startNeovim } = require('./helpers/neovim.js');

const LINE = 'vim.api.nvim_get_current_line()';
const MENU = 'vim.tbl_map(function(item) return item.abbr end, vim.fn.complete_info({ "matches" }).matches)';
const CODES = 'vim.tbl_map(function(found) return found.code end, vim.diagnostic.get(0))';

/** The group that colours a byte of the buffer, after following the colour scheme's links. */
const colourAt = (line, byte) =>
  `vim.fn.synIDattr(vim.fn.synIDtrans(vim.fn.hlID("@lsp.type." .. vim.lsp.semantic_tokens.get_at_pos(0, ${line}, ${byte})[1].type)), "name")`;

test('a dot opens the menu, and typing narrows it', NEEDS_NEOVIM, async (t) => {
  const neovim = await startNeovim(t, project(t, { 'Main.keli': '= "abc"' }), 'Main.keli');
  await neovim.type('A.');
  await neovim.expect('vim.fn.pumvisible()', 1);
  await neovim.expect(LINE, '= "abc".');
  await neovim.type('toUpp');
  await neovim.expect(MENU, ['toUpperCase']);
  await neovim.type('<C-n><C-y>');
  await neovim.expect(LINE, '= "abc".toUpperCase');
});

test('asking after half a name completes that name', NEEDS_NEOVIM, async (t) => {
  const neovim = await startNeovim(t, project(t, { 'Main.keli': '= "abc".toUpp' }), 'Main.keli');
  await neovim.type('A<C-x><C-o>');
  await neovim.expect(MENU, ['toUpperCase']);
  await neovim.type('<C-n><C-y>');
  await neovim.expect(LINE, '= "abc".toUpperCase');
});

test('a snippet expands, and Tab goes to its next argument', NEEDS_NEOVIM, async (t) => {
  const folder = project(t, { 'Main.keli': '(x Int).squeeze(low Int) to(high Int) = x\n= 5' });
  const neovim = await startNeovim(t, folder, 'Main.keli');
  await neovim.type('GA.');
  await neovim.expect('vim.fn.pumvisible()', 1);
  await neovim.type('squee');
  await neovim.expect(MENU, ['squeeze to']);
  await neovim.type('<C-n><C-y>');
  await neovim.expect(`{ ${LINE}, vim.fn.mode() }`, ['= 5.squeeze(low) to(high)', 's']);
  await neovim.type('1<Tab>');
  await neovim.expect(`{ ${LINE}, vim.fn.mode() }`, ['= 5.squeeze(1) to(high)', 's']);
  await neovim.type('9');
  await neovim.expect(LINE, '= 5.squeeze(1) to(9)');
});

test('both languages are coloured', NEEDS_NEOVIM, async (t) => {
  const folder = project(t, { 'Main.keli': '/* a\nb */ = "😀".length', 'main.kep': 'var a = "😀"; // b' });
  const neovim = await startNeovim(t, folder, 'Main.keli');
  await neovim.expect(`{ ${[colourAt(1, 0), colourAt(1, 12), colourAt(1, 14)]} }`, ['Comment', 'String', 'Function']);
  await neovim.type(':edit main.kep<CR>');
  await neovim.expect(`{ ${[colourAt(0, 0), colourAt(0, 13), colourAt(0, 16)]} }`, ['Statement', 'String', 'Comment']);
});

test('a change outside the editor refreshes the diagnostics', NEEDS_NEOVIM, async (t) => {
  const folder = project(t, { 'Main.keli': '= module.import("Lib")\n= size', 'Lib.keli': 'width = 1' });
  const neovim = await startNeovim(t, folder, 'Main.keli');
  await neovim.expect(`vim.list_contains(${CODES}, "unknown-name")`, true);
  folder.write('Lib.keli', 'size = 1');
  await neovim.expect(`#${CODES}`, 0);
});

test('a rename in lib/ reaches the parent of an unmarked project', NEEDS_NEOVIM, async (t) => {
  const folder = project(t, { 'Main.keli': '= module.import("lib/Lib")\n= size\n', 'lib/Lib.keli': 'size = 1\n' });
  const neovim = await startNeovim(t, folder, 'lib/Lib.keli');
  await neovim.type(':lua vim.lsp.buf.rename("width")<CR>');
  await neovim.expect('vim.fn.getbufline("Main.keli", 2)', ['= width']);
});
