// Runs the Keli code in the README and the docs. The words after ```keli say what a block is:
//
//   (nothing)    a program; the comments of its `= expr // result` lines are all that it prints
//   file=NAME    a module, which the later blocks of the page can import; for a NAME.test.keli,
//                `keli test` must pass
//   error=CODE   a program that is refused with exactly this diagnostic
//
// A ```js run or a ```khepri block is a program too; the comments of its `console.log` lines
// are what it prints.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { check } = require('keli');
const { project } = require('./helpers/index.js');

const ROOT = path.join(__dirname, '..');
const TESTED_ELSEWHERE = new Set(['bind.md', 'errors.md', 'library.md']);

const FENCE = /^```(keli\b|khepri\b|js(?= run))(.*)\n([^]*?)^```/gm;
// Strings are skipped, since one may hold `//`. The comment may start with the word "prints".
const RESULT = /^=(?:"(?:\\.|[^"\\\n])*"|[^"\n])*?\/\/ (?:prints )?(.*)$/gm;
const LOGGED = /^console\.log\(.*\/\/ (.*)$/gm;

function blocksOf(page) {
  const text = fs.readFileSync(path.join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');
  return [...text.matchAll(FENCE)].map(({ 1: language, 2: marker, 3: source, index }) => {
    const [kind, argument] = marker.trim().split('=');
    return { language, kind, argument, source, line: text.slice(0, index).split('\n').length };
  });
}

function checkBlock(folder, { language, kind, argument, source }) {
  const codes = (name) => check(source, { filename: folder.path(name), lints: true }).map(({ code }) => code);
  const commented = (pattern) => [...source.matchAll(pattern)].map(([, text]) => text.trimEnd());
  if (kind === 'file') {
    assert.deepEqual(codes(argument), []);
    if (argument.endsWith('.test.keli')) {
      folder.write(argument, source);
      const { status, stdout } = folder.keli(['test']);
      assert.equal(status, 0, stdout);
    }
    if (commented(RESULT).length > 0) assert.deepEqual(folder.run(argument), commented(RESULT));
  } else if (kind === 'run') {
    const main = /^import /m.test(source) ? 'main.mjs' : 'main.cjs';
    folder.write(main, source);
    assert.deepEqual(folder.run(main), commented(LOGGED));
  } else if (language === 'khepri') {
    folder.write('main.kep', source);
    assert.deepEqual(folder.run('main.kep'), commented(LOGGED));
  } else if (kind === 'error') {
    assert.deepEqual(codes('main.keli'), [argument]);
  } else {
    assert.equal(kind, '', 'unknown kind of block');
    folder.write('main.keli', source);
    assert.deepEqual(codes('main.keli'), []);
    assert.deepEqual(folder.run('main.keli'), commented(RESULT));
  }
}

const docs = fs
  .readdirSync(path.join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md') && !TESTED_ELSEWHERE.has(name))
  .map((name) => `docs/${name}`);

for (const page of ['README.md', ...docs]) {
  const modules = {};
  for (const block of blocksOf(page)) {
    if (block.kind === 'file') modules[block.argument] = block.source;
    const files = { ...modules };
    test(`${page}:${block.line}`, (t) => checkBlock(project(t, files), block));
  }
}

test('the tour and the reference have blocks of every kind', () => {
  for (const page of ['docs/tour.md', 'docs/language.md']) {
    assert.deepEqual(new Set(blocksOf(page).map(({ kind }) => kind)), new Set(['', 'file', 'error']));
  }
});

test('the output that the README shows is what the compiler writes', () => {
  const readme = fs.readFileSync(path.join(__dirname, '../README.md'), 'utf8');
  const [, source, output] = readme.match(/```keli\n([^`]*)```\n\n```js output\n([^`]*)```/);
  assert.equal(require('keli').compile(source).code, output);
});
