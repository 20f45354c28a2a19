// Damaged programs never make the compiler fail, and one that is accepted gives JavaScript.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const vm = require('node:vm');
const acorn = require('acorn');
const { CompileError, compile, format } = require('keli');
const { CORPUS } = require('./helpers/corpus.js');
const { random } = require('./helpers/random.js');

const MUTANTS = 3000 * Number(process.env.KELI_TEST_ROUNDS ?? 1);
const ODD = ['(', ')', '[', '{', '"', '"""', '/*', '`', '\\', '.', '=', '|', '$', '\n', '\0', 'é', '😀', '\u2028'];
const KINDS = [/^\w/, /^\s/, /^/];

const tokensOf = (source) => source.match(/\w+|\s+|[^]/gu) ?? [''];
const kindOf = (token) => KINDS.findIndex((kind) => kind.test(token));

function mutate(corpus, { below, pick }) {
  const tokens = tokensOf(pick(corpus));
  const stretchOf = (all, start = below(all.length)) => all.slice(start, start + 1 + below(12));
  for (let count = 1 + below(2); count > 0; count--) {
    const at = below(tokens.length);
    // Swapping like for like gets past the parser, to the checker and the back end.
    const swap = () => tokens.splice(at, 1, pick(tokens.filter((token) => kindOf(token) === kindOf(tokens[at]))));
    pick([
      swap,
      swap,
      swap,
      () => tokens.splice(at, 1 + below(4)),
      () => tokens.splice(at, 0, pick(ODD)),
      () => tokens.splice(at, 0, ...stretchOf(tokens)),
      () => tokens.splice(at, 0, ...stretchOf(tokensOf(pick(corpus)))),
      () => tokens.push('\n', pick(corpus)),
    ])();
  }
  return tokens.join('');
}

/** Nothing if the program is refused, which must be for a fault of its own at a place in it. */
function attempt(source, work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    for (const { code, line, rendered } of error.diagnostics) {
      assert.ok(code !== 'internal-error' && line <= source.split('\n').length, rendered);
    }
    return undefined;
  }
}

const JUDGES = {
  keli(source) {
    const output = attempt(source, () => compile(source, { sourceMap: true, declarations: true }));
    if (output) acorn.parse(output.code, { ecmaVersion: 'latest', sourceType: 'module' });
    const formatted = attempt(source, () => format(source));
    if (formatted !== undefined) assert.equal(format(formatted), formatted);
    return output;
  },
  khepri(source) {
    const output = attempt(source, () => compile(source, { language: 'khepri', sourceMap: true }));
    return output && new vm.Script(output.code);
  },
};

for (const [language, judge] of Object.entries(JUDGES)) {
  test(`mutants of ${language} programs`, () => {
    let accepted = 0;
    for (let seed = 1; seed <= MUTANTS; seed++) {
      const source = mutate(CORPUS[language], random(seed));
      try {
        accepted += judge(source) ? 1 : 0;
      } catch (cause) {
        throw new Error(`seed ${seed}:\n${source}`, { cause });
      }
    }
    assert.ok(accepted > MUTANTS / 10 && accepted < MUTANTS * 0.9, `${accepted} were accepted`);
  });
}
