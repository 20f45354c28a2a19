// `keli repl`, fed through a pipe and typed into.
'use strict';

const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const { test } = require('node:test');
const { project } = require('./helpers/index.js');
const { spawnNode, startNodeAtTerminal } = require('./helpers/node.js');
const { CLI } = require('./helpers/project.js');

/** The lines that start with `>` are typed, and the others are all that is printed. */
function converse(t, dialogue, files) {
  const lines = dialogue.trim().split('\n').map((line) => line.replace(/^ {4}/, ''));
  const input = lines.filter((line) => line.startsWith('>')).map((line) => line.slice(2));
  const result = spawnNode([CLI, 'repl'], { cwd: project(t, files).root, input: input.join('\n') });
  assert.deepEqual([result.status, result.lines], [0, lines.filter((line) => !line.startsWith('>'))], result.stderr);
  return result.stderr;
}

test('strings insert values, and a Unit shows only when it is asked for by name', (t) => {
  const stderr = converse(t, `
    > done = 1.ignore
    done = unit : Unit
    > "a\\(1.+(1)))".print.ignore
    a2)
    > ["(\\(1)",
    > "\\("[")"]
    ["(1","["] : Array.of(String)
    > ["\\(1",
    > "\\(2)"
    "2" : String`);
  assert.match(stderr, /is not closed on its line/);
});

test('declarations persist, and values print with their types', (t) => {
  const stderr = converse(t, `
    > 1.+(2)
    3 : Int
    > xs = [1.0, 2.5]
    xs = [1.0,2.5] : Array.of(Float)
    > (this Float)._half = this./(2.0)
    (this Float)._half | Float
    > = xs.select(._half)
    [0.5,1.25] : Array.of(Float)
    > // only a comment
    > "text"
    "text" : String
    > (x Int | x.negate).apply(1)
    -1 : Int
    > Point = $.x(Int)
    Point = $.x(Int)
    > Point.x(1)
    $.x(1) : Point`);
  assert.equal(stderr, '');
});

test('input may span lines', (t) => {
  converse(t, `
    > Light = choice
    > .Red
    > .Green
    > (this Light).next =
    > this.
    > if(.Red): (Light.Green)
    > if(.Green): (Light.Red)
    Light = choice
        .Red
        .Green
    (this Light).next | Light
    > [Light.Red,
    > Light.Green]
    >     .select(.next)
    [Light.Green,Light.Red] : Array.of(Light)
    > """a
    >
    > b""".length
    4 : Int
    > {A Type}
    > (this A).pair
    > = [this, this]
    (this A).pair | Array.of(A)`);
});

test('a match goes on over lines, whatever its patterns', (t) => {
  converse(t, `
    > (words Array.of(String)).run = words.
    > if([]): (0)
    > if(["-".++(flag)])
    > or([_, flag])
    > where(flag.isEmpty.not)
    > : (flag.length)
    > else (-1)
    (words Array.of(String)).run | Int
    > ["-ab"].run
    2 : Int
    > 3.
    > if(0): ("none")
    > if(n): (n.toString)
    "3" : String`);
});

test('an error loses nothing, and effects do not run again', (t) => {
  const stderr = converse(t, `
    > n = "once".print.length
    once
    n = 4 : Int
    > n = nothing
    > n = 1./(0)
    > n.+(
    >
    > ffi.javascript("Promise.reject(new Error('late')), 1").as(Int)
    1 : Int
    > n.+(1)
    5 : Int`);
  assert.match(stderr, /unknown-name[^]*RangeError[^]*unexpected-token[^]*late/);
});

test('a new declaration hides the old one, which earlier ones keep', (t) => {
  converse(t, `
    > a = 1
    a = 1 : Int
    > (x Int).f = x.+(a)
    (x Int).f | Int
    > a = "text"
    a = "text" : String
    > 1.f
    2 : Int
    > (x Int).f = a
    (x Int).f | String
    > 1.f
    "text" : String`);
});

test('an interface takes its functions from the entries after it', (t) => {
  converse(t, `
    > Sized = interface
    Sized = interface
    > {T Sized} (this T).size | Int = required
    {T Sized} (this T).size | Int
    > two = 2
    two = 2 : Int
    > (this String).size = two
    (this String).size | Int
    > {T Sized} (this T).twice = this.size.*(2)
    {T Sized} (this T).twice | Int
    > "a".twice
    4 : Int`);
});

test('files can be imported, and print nothing', (t) => {
  const stderr = converse(t, `
    > = module.import("Broken")
    > = module.import("Lib")
    > seven
    7 : Int`, { 'Lib.keli': 'seven = 7\n= "loud"', 'Broken.keli': '= nothing' });
  assert.match(stderr, /Broken\.keli:1:3/);
});

test('`.help` and `.exit` are commands, unless they are indented or something is open', (t) => {
  const { root } = project(t);
  const input = ['Key = choice', '.exit', '.help', '(n Int).exit = 7', '1', '  .exit', '[2', '.exit', ']', '3', '.exit', '4'];
  const { status, stdout, stderr } = spawnNode([CLI, 'repl'], { cwd: root, input: input.join('\n'), env: { ...process.env, KELI_HISTORY: 'history' } });
  assert.deepEqual([status, stderr], [0, '']);
  assert.match(stdout, /^Key = choice\s*\.exit\n[^]*Ctrl\+D +Leave\n.*\n7 : Int\n\[7\] : .*\n3 : Int\n$/);
  assert.ok(!fs.existsSync(`${root}/history`), 'a pipe leaves no history');
});

test('a blank line ends an entry that the next line need not belong to', (t) => {
  converse(t, `
    > 1
    >
    >   2
    1 : Int
    2 : Int`);
});

const AT_TERMINAL = { skip: process.platform !== 'linux' && 'needs the `script` of util-linux' };

/** Returns a function that types keys and waits for a pattern. The home folder is the project's. */
async function sitDown(t, files, variables) {
  const { root } = project(t, files);
  const env = { HOME: root, XDG_STATE_HOME: undefined, KELI_HISTORY: undefined, ...variables };
  const { child, sees } = startNodeAtTerminal(t, [CLI, 'repl'], { cwd: root, env });
  await sees(/leaves[^]*> /);
  return Object.assign((keys, pattern) => (child.stdin.write(keys), sees(pattern)), { child, root });
}

test('at a terminal, Tab completes, Up recalls a whole entry and Ctrl+C drops one', AT_TERMINAL, async (t) => {
  const type = await sitDown(t);
  await type('greeting = "hi"\r', /greeting = "hi" : String[^]*> /);
  await type('\x03', /Ctrl\+D leaves/);
  await type('[\r', /… /);
  await type('\x03gree', /gree/);
  await type('\t', /ting/);
  await type('.toUp', /toUp/);
  await type('\t', /perCase/);
  await type('\r', /"HI" : String[^]*> /);
  await type('[1,\r', /… /);
  await type('2]\r', /\[1,2\] : Array[^]*> /);
  await type('\x1b[A', /\[1, 2\]/);
});

test('Ctrl+C stops an entry that runs, and loses nothing else', AT_TERMINAL, async (t) => {
  const type = await sitDown(t, { 'Stuck.keli': '(n Int).spin | Int = n.spin\nx = "spins".print.length.spin' });
  await type('kept = 1\r', /kept = 1 : Int[^]*> /);
  // The second import must not find the module half run, and take it for finished.
  for (let turn = 0; turn < 2; turn++) {
    await type('= module.import("Stuck")\r', /spins/);
    await type('\x03', /Interrupted[^]*> /);
  }
  await type('kept.+(1)\r', /2 : Int/);
});

test('a pasted match is one entry, with its blank lines and comments', AT_TERMINAL, async (t) => {
  const type = await sitDown(t);
  const lines = ['(n Int).name = n.', '', '    if(0): ("none")', '', '// The usual case.', '    if(1): ("one")', '', '    else ("many")'];
  await type(`${lines.join('\r')}\r`, /\(n Int\)\.name \| String[^]*> /);
  await type('2.name\r', /"many" : String[^]*> /);
  // A paste seldom has its last line end.
  await type(lines.join('\r').replace('many', 'lots'), /lots[^]*… /);
  await type('\r', /\(n Int\)\.name \| String[^]*> /);
  await type('2.name\r', /"lots" : String/);
});

test('the history outlives the REPL, in the state folder', AT_TERMINAL, async (t) => {
  const first = await sitDown(t);
  await first('[1,\r', /… /);
  await first('2]\r', /Array[^]*> /);
  await first('.help\r', /Leave[^]*> /);
  first.child.stdin.write('.exit\r');
  assert.deepEqual(await once(first.child, 'exit'), [0, null]);
  const file = `${first.root}/.local/state/keli/history`;
  assert.equal(fs.readFileSync(file, 'utf8'), '[1,\n2]\n[1, 2]\n.help\n.exit\n');
  assert.equal(fs.statSync(file).mode & 0o777, 0o600);

  const second = await sitDown(t, {}, { XDG_STATE_HOME: `${first.root}/.local/state` });
  await second('\x1b[A\x1b[A\x1b[A\r', /\[1,2\] : Array/);
});

test('KELI_HISTORY moves the history or switches it off, and a long one is cut', AT_TERMINAL, async (t) => {
  const off = await sitDown(t, {}, { KELI_HISTORY: '' });
  await off('1\r', /1 : Int/);
  assert.ok(!fs.existsSync(`${off.root}/.local`));

  const lines = Array.from({ length: 2500 }, (_, index) => `${index}\n`);
  const moved = await sitDown(t, { typed: lines.join('') }, { KELI_HISTORY: 'typed' });
  await moved('\x1b[A.+(1)\r', /2500 : Int/);
  assert.equal(fs.readFileSync(`${moved.root}/typed`, 'utf8'), `${lines.slice(1500).join('')}2499.+(1)\n`);
});

test('the REPL goes on if its history cannot be written', AT_TERMINAL, async (t) => {
  const type = await sitDown(t, { file: '' }, { KELI_HISTORY: 'file/history' });
  await type('1\r', /history is not kept[^]*1 : Int/);
});
