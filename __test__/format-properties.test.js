// The formatter's promises, on real and generated programs with random layout and comments.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { CompileError, compile, format } = require('keli');
const { isGenerated } = require('./helpers/applications.js');
const { project } = require('./helpers/index.js');
const { piecesOf, scramble } = require('./helpers/layouts.js');
const { random } = require('./helpers/random.js');
const { TYPES, randomMatch, writeMatch } = require('./helpers/random-matches.js');
const { typedProgram } = require('./helpers/typed-programs/index.js');

const ROOT = path.join(__dirname, '..');
const ROUNDS = Number(process.env.KELI_TEST_ROUNDS ?? 1);
const DENSITIES = [0, 0.02, 0.3];

function filesIn(folder, extension) {
  const names = fs.readdirSync(path.join(ROOT, folder), { recursive: true }).sort();
  return names
    .filter((name) => name.endsWith(extension) && !isGenerated(name))
    .map((name) => path.join(ROOT, folder, name))
    .map((filename) => ({ filename, source: fs.readFileSync(filename, 'utf8').replaceAll('\r\n', '\n') }));
}

function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    assert.notEqual(error.diagnostics[0].code, 'internal-error', error.message);
    return undefined;
  }
}

const docBlocks = filesIn('docs', '.md')
  .filter(({ filename }) => !filename.endsWith('library.md'))
  .flatMap(({ source }) => [...source.matchAll(/^```keli\b.*\n([^]*?)^```/gm)])
  .map(([, source]) => ({ source }))
  .filter(({ source }) => attempt(() => format(source)) !== undefined);

const PROGRAMS = {
  'the standard library': filesIn('std', '.keli'),
  'the examples': filesIn('examples', '.keli'),
  'the docs': docBlocks,
  'generated programs': Array.from({ length: 15 * ROUNDS }, (_, seed) => typedProgram(seed + 1)),
  'generated matches': Array.from({ length: 40 * ROUNDS }, (_, seed) => ({
    source: `${TYPES}(n Int).holds = n.isEven\n${writeMatch('f', randomMatch(seed + 1), true)}`,
  })),
};

/** Nothing for a program with type errors or missing imports. */
function compiled(source, filename) {
  return attempt(() => compile(source, { filename }).code.replaceAll(/(?<=\.keli):\d+/g, ''));
}

/** Returns whether there was compiled code to compare. */
function assertPromises(source, filename) {
  const formatted = format(source);
  const [before, after] = [source, formatted].map(piecesOf);
  assert.deepEqual(after.tokens, before.tokens, 'docstrings and all other tokens are kept');
  assert.deepEqual(after.comments.map(({ text }) => text), before.comments.map(({ text }) => text));
  assert.equal(format(formatted), formatted, 'formatting is idempotent');
  const code = compiled(source, filename);
  assert.equal(compiled(formatted, filename), code, 'the compiled program is the same');
  for (const [index, { text, trails, followsSeparator }] of before.comments.entries()) {
    // A comma or a dot may move to the line above, and leave the comment that followed it alone.
    if (!followsSeparator) assert.equal(after.comments[index].trails, trails, text);
  }
  return code !== undefined;
}

for (const [name, programs] of Object.entries(PROGRAMS)) {
  test(`comments, tokens and compiled code survive, and a second run changes nothing: ${name}`, () => {
    let compared = 0;
    for (const [index, { source, filename }] of programs.entries()) {
      compared += Number(assertPromises(source, filename));
      for (let round = 0; round < ROUNDS * DENSITIES.length; round += 1) {
        const scrambled = scramble(source, random(index * 1000 + round), DENSITIES[round % DENSITIES.length]);
        try {
          assertPromises(scrambled, filename);
        } catch (error) {
          throw new Error(`program ${index}, round ${round}:\n${scrambled}`, { cause: error });
        }
      }
    }
    assert.ok(compared > 0);
  });

  test(`the author's spaces and single line ends have no say: ${name}`, () => {
    for (const [index, { source }] of programs.entries()) {
      assert.equal(format(scramble(source, random(index), 0)), format(piecesOf(source).tokens.join(' ')));
    }
  });
}

test('a program with a token dropped or added is formatted faithfully, or else left untouched', (t) => {
  const { below, pick, chance } = random(1);
  const broken = {};
  for (let round = 0; round < 300 * ROUNDS; round += 1) {
    const { tokens } = piecesOf(pick(docBlocks).source);
    tokens.splice(below(tokens.length), below(2), ...(chance(0.7) ? [pick([...tokens, ')', '"', ';'])] : []));
    const source = tokens.map((token) => token + pick([' ', ' ', '\n'])).join('');
    if (attempt(() => format(source)) === undefined) broken[`${round}.keli`] = source;
    else assertPromises(source);
  }
  assert.ok(Object.keys(broken).length > 100);
  const folder = project(t, broken);
  const { status, stdout } = folder.keli(['fmt']);
  assert.deepEqual({ status, stdout }, { status: 1, stdout: '' });
  for (const [name, source] of Object.entries(broken)) assert.equal(folder.read(name), source);
});
