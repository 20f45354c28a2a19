// Runs both TextMate grammars through the tokenizer that VS Code uses.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const oniguruma = require('vscode-oniguruma');
const textmate = require('vscode-textmate');
const { contributes } = require('../editors/vscode/package.json');
const { isGenerated } = require('./helpers/applications.js');

const ROOT = path.join(__dirname, '..');
const read = (...parts) => fs.readFileSync(path.join(ROOT, ...parts), 'utf8');
const readJson = (file) => JSON.parse(read('editors/vscode', file));

const registry = new textmate.Registry({
  onigLib: oniguruma
    .loadWASM(fs.readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')))
    .then(() => oniguruma),
  loadGrammar: async (scope) =>
    readJson(contributes.grammars.find(({ scopeName }) => scopeName === scope).path),
});

/** The tokens that are not blank, each with its innermost scope, and the rules left open. */
async function tokenize(language, source) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  const tokens = [];
  let stack = textmate.INITIAL;
  for (const line of source.split(/\r?\n/)) {
    const result = grammar.tokenizeLine(line, stack);
    stack = result.ruleStack;
    for (const { startIndex, endIndex, scopes } of result.tokens) {
      const text = line.slice(startIndex, endIndex).trim();
      if (text) tokens.push({ text, scope: scopes.at(-1) });
    }
  }
  return { tokens, openRules: stack.depth - 1 };
}

/** Tests that `source` has tokens with these texts, whose scopes all start as given. */
function check(language, source, expected) {
  test(`${language}: ${JSON.stringify(source)}`, async () => {
    const { tokens, openRules } = await tokenize(language, source);
    for (const [text, prefix] of Object.entries(expected)) {
      const scopes = tokens.filter((token) => token.text === text).map(({ scope }) => scope);
      const fits = scopes.length > 0 && scopes.every((scope) => scope.startsWith(prefix));
      assert.ok(fits, `${text} is not ${prefix} in ${JSON.stringify(tokens)}`);
    }
    assert.equal(openRules, 0);
  });
}

const keli = (source, expected) => check('keli', source, expected);
const khepri = (source, expected) => check('khepri', source, expected);

const CALL = 'entity.name.function';
const ESCAPE = 'constant.character.escape';
const FOREIGN = 'variable.other.foreign';
const NAME = 'variable.other';
const NUMBER = 'constant.numeric';
const PARAMETER = 'variable.parameter';
const TAG = 'variable.other.enummember';
const TYPE = 'entity.name.type';

keli('#!/bin/keli\n#x // "y', { '#!/bin/keli': 'comment', '#x': NAME, '// "y': 'comment' });
keli('/* a /* b */\n c */ d', { a: 'comment', b: 'comment', c: 'comment', d: NAME });
keli('"a \\(n.f("b\\(m)")) c" d', { a: 'string', n: NAME, f: CALL, b: 'string', m: NAME, c: 'string', d: NAME });
keli('"a \\(n.f(\nd', { n: NAME, d: NAME });
keli('"\\\\(n)" [1_000, 0xF_F, 1_0.0_1, 1__0]', { '(n)': 'string', '1_000': NUMBER, '0xF_F': NUMBER, '1_0.0_1': NUMBER, '1__0': 'invalid' });
keli('"a // b" c', { 'a // b': 'string', c: NAME });
keli('"\\" \\x41 \\u0041 \\u{1F600} \\q \\\\" a', {
  '\\"': ESCAPE,
  '\\x41': ESCAPE,
  '\\u0041': ESCAPE,
  '\\u{1F600}': ESCAPE,
  '\\q': 'invalid',
  a: NAME,
});
keli('"a\\\n\n   \\b\\ \\" c', { a: 'string', b: 'string', c: NAME });
keli('"unclosed\nnext', { unclosed: 'string', next: NAME });
keli('"""\\q "a"\n/* b"""" c "" d', { '\\q "a"': 'string', '/* b': 'string', c: NAME, d: NAME });
keli('[0xFF, -7, 2.5e-3, 12x]', { '0xFF': NUMBER, '-7': NUMBER, '2.5e-3': NUMBER, '12x': 'inv' });
keli('1.5.round 1.negate', { 1.5: NUMBER, 1: NUMBER, round: CALL, negate: CALL });
keli('a.+(1).<=(2).-(3)./(4).==(5) >(6)', {
  '+': CALL,
  '<=': CALL,
  '-': CALL,
  '/': CALL,
  '==': CALL,
  '>': CALL,
});
keli('a.+// b\n(1).*/* c */(2)', { '+': CALL, '// b': 'comment', '*': CALL, c: 'comment' });
keli('x=-1 y=$.a(2) z=$b', { '=': 'keyword', '-1': NUMBER, $: 'storage', a: CALL, $b: NAME });
keli('[is-1?, choice-of, 名前, a#b.empty?]', {
  'is-1?': NAME,
  'choice-of': NAME,
  名前: NAME,
  'a#b': NAME,
  'empty?': CALL,
});
keli('{A Type} (this A).from(low Int) to(high Int) | Box = required', {
  A: TYPE,
  this: 'variable.language',
  from: CALL,
  to: CALL,
  low: PARAMETER,
  Box: TYPE,
  required: 'keyword',
});
keli('Pet = choice.Cat.Dog(Int)', { Pet: TYPE, choice: 'storage', Cat: TAG, Dog: TAG });
keli('a.if(.Cat) then(1)\n  if(.Dog): (2)\n  else: (3)', {
  if: 'keyword.control',
  // oxlint-disable-next-line unicorn/no-thenable -- The keys are source text.
  then: 'keyword.control',
  else: 'keyword.control',
  Cat: TAG,
});
keli('a.if($.b([0, _])) or($.b(")".++(c)))\n  where(c.d(1)): (1)', {
  if: 'keyword.control',
  or: 'keyword.control',
  where: 'keyword.control',
  _: 'variable.language',
  c: NAME,
});
keli('a.or(b).pick(c) or(d).where(e)', { or: CALL, where: CALL });
keli('a.choice.select(n | true)', { choice: CALL, n: PARAMETER, true: 'constant.language' });
keli('ffi.javascript("f(k$a_b.c, task$d, \\"\\nk$e").as("k$f")', {
  k$a_b: FOREIGN,
  '.c, task$d,': 'string',
  k$e: FOREIGN,
  as: CALL,
  k$f: 'string',
});
keli('ffi.javascript( // a\n"""{ /*\nk$b "\n""") c', { '// a': 'comment', k$b: FOREIGN, c: NAME });
keli('ffi.javascript("k$a\nb = 1', { k$a: FOREIGN, b: NAME });

khepri('#!/bin/keli\n/* a /* b */ c // d', { '#!/bin/keli': 'comment', c: NAME, '// d': 'comm' });
khepri('x = /a/g; x /= 2;', { '/': 'keyword.operator', a: NAME, g: NAME, '/=': 'keyword' });
khepri('`a//b\\`[`]c`gi + d', {
  'a//b': 'string.regexp',
  '\\`': ESCAPE,
  c: 'string.regexp',
  gi: 'keyword',
  d: NAME,
});
khepri('`[a\nb; "c\nd', { b: NAME, c: 'string', d: NAME });
khepri(`'a\\'"\\\nb' + "\\u0041\\\\"\nc`, { "\\'": ESCAPE, b: 'string', '\\\\': ESCAPE, c: NAME });
khepri('(a b, c) -> d->f(1 - 2 >= 3)', {
  a: PARAMETER,
  b: PARAMETER,
  c: PARAMETER,
  d: PARAMETER,
  '->': 'storage.type.function',
  f: CALL,
  '>=': 'keyword.operator',
});
khepri('let inner = 1 in letter', { let: 'keyword', in: 'keyword', inner: NAME, letter: NAME });
khepri('map.get(a$if).default', { get: CALL, a$if: NAME, default: 'variable.other.property' });
khepri("var o = {set 'y'(v) {}}; const", { var: 'storage', set: 'storage', const: 'invalid' });
khepri('[0x1F, .5, 1.e3, a1]', { '0x1F': NUMBER, '.5': NUMBER, '1.e3': NUMBER, a1: NAME });

async function assertFullyRead(language, source, label) {
  const { tokens, openRules } = await tokenize(language, source);
  assert.equal(openRules, 0, label);
  const strays = tokens.filter(({ scope }) => /^(invalid|source)\./.test(scope));
  assert.deepEqual(strays, [], label);
}

for (const folder of ['std', 'examples']) {
  test(`every source in ${folder}/ has scopes throughout and leaves no rule open`, async () => {
    let count = 0;
    for (const file of fs.readdirSync(path.join(ROOT, folder), { recursive: true })) {
      const language = contributes.languages.find((l) => l.extensions.includes(path.extname(file)));
      if (!language || isGenerated(file)) continue;
      await assertFullyRead(language.id, read(folder, file), file);
      count += 1;
    }
    assert.ok(count > 0);
  });
}

test('so does the code in the guides to both languages', async () => {
  for (const page of ['tour.md', 'language.md', 'khepri.md']) {
    const blocks = [...read('docs', page).matchAll(/^```(keli|khepri)\b.*\r?\n([^]*?)^```/gm)];
    assert.ok(blocks.length > 0);
    for (const [, language, source] of blocks) await assertFullyRead(language, source, source);
  }
});

test('a word in the editor is a whole name', () => {
  const words = (id, text) => {
    const { configuration } = contributes.languages.find((language) => language.id === id);
    const { pattern, flags } = readJson(configuration).wordPattern;
    return text.match(new RegExp(pattern, `g${flags}`));
  };
  assert.deepEqual(words('keli', '#a-b.größer?(1.5.c)'), ['#a-b', 'größer?', '1.5', 'c']);
  assert.deepEqual(words('khepri', '$a-é->c'), ['$a', 'é', 'c']);
});
