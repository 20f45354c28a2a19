// The kinds of recursion that docs/language.md promises to run without stack, a million calls deep.
// evaluation.test.js has the places in a returned tag where a function may call itself.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { project, run } = require('./helpers/index.js');
const { printedLines, spawnNode } = require('./helpers/node.js');

const PRELUDE = `
  Outcome = Result.ok(Int) fail(String)
  (n Int).less | Outcome = Result.Ok(n.-(1))
  (n Int).failed | Outcome = Result.Fail("no")
  Chain = choice.End.Wrap(Chain).Link($.head(Int) rest(Chain))
  (chain Chain).links | Int = chain.if(.End): (0) if(.Wrap(inner)): (inner.links.+(1)) if(.Link(link)): (1.+(link.rest.links))`;

const countdown = (name, type, base, step) => `(n Int).${name} | ${type} = n.==(0).if(.True): (${base}) else (${step})\n`;

/** Each kind's declarations, the functions to call on a million, and what that prints. */
const KINDS = {
  'one call, whose result is computed with': [countdown('triangle', 'Int', 0, 'n.+(n.-(1).triangle)'), 'triangle', '500000500000'],
  'one call, whose result is matched': [countdown('flip', 'Int', 0, 'n.-(1).flip.==(0).if(.True): (n) else (0)'), 'flip', '0'],
  'one call on each of two paths': [
    countdown('steps', 'Int', 0, 'n.isEven.if(.True): (n.-(1).steps.+(1)) else (2.+(n.-(1).steps))'),
    'steps',
    '1500000',
  ],
  'one call before foreign code': [countdown('seen', 'Int', 0, 'n.-(1).seen.+(ffi.javascript("k$n % 2").as(Int))'), 'seen', '500000'],
  'one call before then': [countdown('boxed', 'Box.of(Int)', 'Box.With(0)', 'n.-(1).boxed.then(.+(1))'), 'boxed', 'Box.With(1000000)'],
  'a sum over a List': [
    '(list List.of(Int)).total | Int = list.if(.Nil): (0) if(.Cons(cell)): (cell.value.+(cell.next.total))',
    'let(n | 1.to(n)).toList.total',
    '500000500000',
  ],
  'tail calls in and, or and let': ['(n Int).all | Boolean = n.==(0).or(n.>(0).and(n.-(1).let(m | m.all)))', 'all', 'Boolean.True'],
  'then on a Box': [countdown('boxThen', 'Int', 7, '[n.-(1)].first.then(.boxThen).orElse(0)'), 'boxThen', '7'],
  'andThen on a Box': [countdown('boxAnd', 'Box.of(Int)', 'Box.With(7)', '[n.-(1)].first.andThen(.boxAnd)'), 'boxAnd', 'Box.With(7)'],
  'orElseWith on a Box': [countdown('boxElse', 'Int', 7, '[1].at(n).orElseWith(_ | n.-(1).boxElse)'), 'boxElse', '7'],
  'then on a Result': [countdown('okThen', 'Int', 7, 'n.less.then(.okThen).orElse(0)'), 'okThen', '7'],
  'andThen on a Result': [countdown('okAnd', 'Outcome', 'Result.Ok(7)', 'n.less.andThen(.okAnd)'), 'okAnd', 'Result.Ok(7)'],
  'orElseWith on a Result': [countdown('okElse', 'Int', 7, 'n.failed.orElseWith(_ | n.-(1).okElse)'), 'okElse', '7'],
  'recover on a Result': [countdown('retry', 'Int', 7, 'n.failed.recover(_ | n.-(1).retry)'), 'retry', '7'],
  'mutual tail calls': [countdown('ping', 'Int', 7, 'n.-(1).pong') + countdown('pong', 'Int', 8, 'n.-(1).ping'), 'ping', '7'],
  'mutual tail calls through andThen': [
    countdown('ask', 'Outcome', 'Result.Ok(7)', 'n.less.andThen(.reply)') + countdown('reply', 'Outcome', 'Result.Ok(8)', 'n.less.andThen(.ask)'),
    'ask',
    'Result.Ok(7)',
  ],
  'mutual calls inside a returned tag': [
    countdown('wrap', 'Chain', 'Chain.End', 'Chain.Wrap(n.-(1).link)') + countdown('link', 'Chain', 'Chain.End', 'Chain.Link($.head(n) rest(n.-(1).wrap))'),
    'wrap.links',
    '1000000',
  ],
  'a call inside a returned tag, beside another call': [
    countdown('fork', 'Chain', 'Chain.End', 'Chain.Link($.head(0.fork.links) rest(n.-(1).fork))'),
    'fork.links',
    '1000000',
  ],
  'equality and printing': [
    countdown('nest', 'Chain', 'Chain.End', 'Chain.Wrap(n.-(1).nest)'),
    'let(n | n.nest.==(n.nest).and(n.nest.toString.length.>(n)))',
    'Boolean.True',
  ],
};

const program = (kinds) => [PRELUDE, ...kinds.map(([declarations, call]) => `${declarations}\n= 1000000.${call}`)].join('\n');

for (const [name, kind] of Object.entries(KINDS)) {
  test(name, () => assert.deepEqual(run(program([kind])), [kind[2]]));
}

test('all of them under coverage, which inlines none of the program\'s functions', (t) => {
  const kinds = Object.values(KINDS);
  const folder = project(t, { 'main.keli': program(kinds) });
  const env = { ...process.env, NODE_V8_COVERAGE: folder.path('coverage') };
  const result = spawnNode(['-r', require.resolve('keli/register'), folder.path('main.keli')], { env });
  assert.deepEqual(printedLines(result), kinds.map((kind) => kind[2]));
});
