// Matches are held against trying their branches one by one, and the checker against trying every value.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { compile } = require('keli');
const { diagnostics, load, project, run } = require('./helpers/index.js');
const { times } = require('./helpers/large-programs.js');
const { TYPES, firstFit, randomMatch, writeMatch } = require('./helpers/random-matches.js');
const { reports } = require('./helpers/reports.js');

const ROUNDS = Number(process.env.KELI_TEST_ROUNDS ?? 1);
const PRELUDE = `${TYPES}(id Int).holds | Boolean = ffi.javascript("globalThis.holds(k$id)")\n`;

/** The alternatives that some value gets to, and whether a value gets past all. */
function enumerate({ type, branches }) {
  const reached = new Set();
  const missed = type.values.filter(({ value }) => !firstFit(branches, value, () => false, (one) => reached.add(one)));
  return { reached, isOpen: missed.length > 0 };
}

function withoutUnreachable(match) {
  const { reached, isOpen } = enumerate(match);
  const branches = match.branches.map((one) => ({ ...one, alternatives: one.alternatives.filter((own) => reached.has(own)) }));
  return [{ ...match, branches: branches.filter(({ alternatives }) => alternatives.length > 0) }, isOpen];
}

test('the checker finds just the patterns that no value reaches, and whether one is missed', () => {
  for (let seed = 1; seed <= 400 * ROUNDS; seed++) {
    const match = randomMatch(seed);
    const { reached, isOpen } = enumerate(match);
    const source = PRELUDE + writeMatch('f', match);
    const unreachable = match.branches.flatMap(({ alternatives }) => alternatives).flatMap((one, index) => (reached.has(one) ? [] : [`unreachable@${index + 4}`]));
    const found = diagnostics(source).map(({ code, line }) => `${code.replace(/(unreachable|duplicate)-branch/, 'unreachable')}@${line}`);
    assert.deepEqual(found, [...(isOpen ? ['missing-branch@3'] : []), ...unreachable], source);
  }
});

test('the missing branches, once pasted, leave no error', () => {
  let pasted = 0;
  for (let seed = 1; seed <= 400 * ROUNDS; seed++) {
    const [match, isOpen] = withoutUnreachable(randomMatch(seed));
    if (!isOpen) continue;
    let source = PRELUDE + writeMatch('f', match);
    // The message shows twelve of the quick fix's branches at a time.
    for (let shown = 12, found; shown === 12 && (found = diagnostics(source)).length > 0; pasted++) {
      assert.deepEqual(found.map(({ code }) => code), ['missing-branch'], source);
      const branches = found[0].help.split('\n').slice(1);
      [source, shown] = [`${source}${branches.join('\n')}\n`, branches.length];
    }
    assert.deepEqual(diagnostics(source).map(({ rendered }) => rendered), [], source);
  }
  assert.ok(pasted > 100);
});

for (const [name, count, isLong] of [['a decision tree', 120, false], ['a sequence of tests', 30, true]]) {
  test(`${name} takes the first branch that fits, and evaluates the same conditions`, (t) => {
    t.after(() => delete globalThis.holds);
    for (let seed = 1; seed <= count * ROUNDS; seed++) {
      const [match, isOpen] = withoutUnreachable(randomMatch(seed, isLong));
      const { type, branches } = match;
      const source = `${PRELUDE}${writeMatch('f', match, isOpen)}values = [${type.values.map(({ text }) => text)}].as(Array.of(${type.name}))
        ${times(branches.length, (n) => (branches[n].named ? `shown${branches[n].id} = [${branches[n].named.values.map(({ text }) => text)}].as(Array.of(${branches[n].named.name})).select(.toString)\n` : ''))}`;
      for (const optimize of [true, false]) {
        const compiled = load(source, { optimize });
        for (const [index, { text, value }] of type.values.entries()) {
          const [expected, actual] = [[], []];
          const noting = (asked) => (id) => asked.push(id) > 0 && (id < 100 ? (id + index + seed) % 2 === 0 : id === 100 + index * 7);
          const { branch, x } = firstFit(branches, value, noting(expected)) ?? {};
          globalThis.holds = noting(actual);
          const result = compiled.f(compiled.values[index]);
          const position = branch?.named?.values.findIndex((one) => JSON.stringify(one.value) === JSON.stringify(x));
          const shown = typeof x === 'string' ? x : compiled[`shown${branch?.id}`]?.[position];
          assert.deepEqual([result, actual], [branch ? `${branch.id}${branch.named ? shown : ''}` : 'else', expected], `${text} in\n${source}`);
        }
      }
    }
  });
}

test('a match on several values builds no object, and tests no part twice', () => {
  const { code } = compile('(x Int).f(y Int) = $.a(x) b(y).if($.a(0) b(0)): (1) if($.a(0)): (2) if($.a(_) b(1)): (3) else (4)');
  assert.doesNotMatch(code, /\b[ab]:|\.[ab]\b/);
  assert.equal(code.match(/x [=!]==/g).length, 1);
});

test('tail calls in branches use no stack', () => {
  const source = `(n Int).down(box Box.of(Int)) | Int = $.n(n) box(box).
      if($.n(0) box(.With(sum))): (sum)
      if($.n(0)): (-1)
      if($.box(.With(sum))) where(n.isEven): (n.-(1).down(Box.With(sum.+(1))))
      if($.n(1)) or($.box(.With(_))): (n.-(1).down(box))
      else (n.down(Box.With(0)))
    = 1000000.down(Box.Empty)`;
  assert.deepEqual(run(source), ['500000']);
});

test('the missing branches of a long array pattern are cut short', () => {
  reports(`= [1].if([${times(3000, () => '_', ',')}]): (1)`, 'missing-branch@1', 'if([_, _]): (undefined)');
});

test('a mistake in a pattern is reported once, with the way to write it', () => {
  for (const [source, expected, ...texts] of [
    ['true.if(.True, .False): (1)', 'unexpected-token', '`if(.A) or(.B): (…)`'],
    ['1.if(0 | 1): (1) else (2)', 'unexpected-token', '`if(0) or(1): (…)`'],
    ['[1].if([first, ...rest]): (first) else (0)', 'unexpected-token', '`[first].++(rest)`'],
    ['[1].first.if(Box.With(n)): (n) else (0)', 'unknown-function', "without the union's name"],
    ['[1].first.if(With(n)): (n) else (0)', 'unexpected-token', '`.With(…)`'],
    ['1.if(n): (1) if(0): (2)', 'unreachable-branch', '`n` is a new name'],
    ['"a.txt".if(n.++(".txt")): (n) else ("")', 'invalid-pattern', '`"--".++(rest)`', 'not its end'],
    ['[1, 2].if(init.++([z])): (z) else (0)', 'invalid-pattern', '`[first].++(rest)`'],
    ['$.x(1) y(2).if($.x(a).y(b)): (a)', 'invalid-pattern', 'This is not a pattern'],
    ['$.x(1).if(P.x(a)): (a) P = $.x(Int)', 'invalid-pattern', 'This is not a pattern'],
    ['1.if(n) where(n.>(0)) where(n.<(3)): (n) else (0)', 'invalid-pattern', 'One `where` comes last'],
    ['1.if(n) where(.>(0)): (n) else (0)', 'type-mismatch', 'a condition, not a lambda'],
    ['1.if(1).or(2): (1) else (0)', 'invalid-pattern', 'No dot stands before `or`'],
    ['1.if(n).where(n.>(0)): (n) else (0)', 'invalid-pattern', 'No dot stands before `where`'],
    ['true.if(.True).or(.False): (1)', 'unexpected-token', 'No dot stands before `or`'],
    ['1.if(0): (1) if(n.>(0)): (n) else (2)', 'invalid-pattern', 'This is not a pattern', 'where(n.>(0))'],
    ['1.5.if(1.5): (1) else (2)', 'invalid-pattern', 'where(x.==(1.5))'],
    ['1.if(n) where(true) or(n): (n) else (2)', 'invalid-pattern', 'One `where` comes last'],
    ['1.if(n) when(n.>(0)): (n) else (2)', 'invalid-pattern', 'where(condition)'],
    ['$.x(1).if($.x): (x) else (2)', 'unexpected-token', '`x(x)`'],
    ['1 if(0): (1) else (2)', 'unexpected-token', 'A match starts with a dot'],
    ['1.if(): (1) else (2)', 'unexpected-token', 'Expected a pattern'],
    ['1.if(0) (1) else (2)', 'unexpected-token', 'Expected `:`'],
  ]) {
    reports(`= ${source}`, `${expected}@1`, ...texts);
  }
});

test('a name that is spelled like a tag binds, with a warning that gives the tag', () => {
  const colors = 'C = choice.Red.Green ';
  for (const [source, tag] of [
    ['= Box.With(false).if(.With(true)): (1) else (2)', '.True'],
    ['= $.paid(true).if($.paid(false)): (1) else (2)', '.False'],
    [`${colors}= Box.With(C.Green).if(.With(Red)): (1) if(.Empty): (2)`, '.Red'],
    [`${colors}= [$.c(C.Green)].if([$.c(Red)]): (1) else (2)`, '.Red'],
    [`${colors}= (c | c.if(Red): (1) else (2)).apply(C.Green)`, '.Red'],
  ]) {
    const found = diagnostics(source);
    assert.equal(found.filter(({ code }) => code === 'tag-like-name').length, 1, source);
    const rendered = found.map((one) => one.rendered).join('\n');
    assert.ok(rendered.includes(`write \`${tag}\``), rendered);
    assert.doesNotMatch(rendered, /Remove it/);
    assert.deepEqual(run(source), ['1']);
  }
  reports('= $.a(true).if($.a(true)): (1) else (2)', 'tag-like-name@1');
  reports('= $.a(true).if($.a(true)): (1)\nif(_): (2)', 'tag-like-name@1 unreachable-branch@2', 'Did you mean the tag `.True`?');
  reports(`${colors}= [Box.With(C.Red).if(.With(red)): (1) else (2), Box.With(1).if(.With(Red)): (Red) else (2)]`, '');
});

test("`if` is a call where a function of the program's fits, and a match elsewhere", (t) => {
  const folder = project(t, {
    'If.keli': `(a Int).if(b Int) then(c Int) else(d Int) = a.+(b).+(c).+(d)
      (a Float).if(f Function.in(Float) out(Boolean)) :(g Function.in(Float) out(Int)) = g.apply(a)
      Rule = $.if(Int) then(Int)`,
    'main.keli': `= module.import("./If.keli")
      x = 5
      positive = n Float | n.>(0.0)
      = 1.if(x) then(2) else(3)
      = 1.if(x.+(1)) then(2) else(3)
      = 1.5.if(positive): (n | 7)
      = 1.5.if(n | n.>(0.0)): (n | 8)
      = Rule.if(1) then(2)
      = [1].select(.if(0) then(2) else(3))
      = "a".if("a") then(1) else(2)
      = 1.if(0): (1) else (x)`,
  });
  const { stdout, stderr } = folder.keli(['run', 'main.keli']);
  assert.deepEqual(stdout.trim().split('\n'), ['11', '12', '7', '8', '$.if(1) then(2)', '[6]', '1', '5'], stderr);
});
