'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { describe, test } = require('node:test');
const { CompileError, format } = require('keli');
const { project } = require('./helpers/index.js');
const { LARGE, nested, times } = require('./helpers/large-programs.js');

const LONG = 'aNameThatTakesUpFortyColumnsOfItsOwnLine';

const TIDY = {
  'an empty file': '',
  'only comments': '#!/usr/bin/env keli\n// one\n\n/* two\n     three */\n',
  'literals and parentheses': '= [0xFF, 1E9, -2.50, ((1)), "\\x41", """a"""]\n',
  'a docstring that documents nothing': 'x = 1\n\n"Stray."\n',
  unions: 'Mark = choice.Blank.Cross\n\nShape = choice\n    .Square(Float) // a side\n\n    .Empty\n',
  'docstrings and type variables': `"Swaps."
{A Type} {B Type}
(this Pair.first(A) second(B)) "the pair".swap | Int "the result" = 1
`,
  matches: `(this Shape).area = this.
    if(.Square(side)): (side.>(0.0).if(.True): (side) else (0.0))
    // Nothing else has one.
    if(.Empty) then (0.0)
`,
  'a run of bindings whose first call starts a line': `result =
    ${LONG}
        .select(item | ${LONG})
        .andThen(first |
            first.next.andThen(second |
            second.next.then(third |
                [${LONG}, first, second, third])))
`,
  'further keywords, between calls': `x = items
    .reduce(total | item | total.+(${LONG}))
        startingWith(${LONG})
    .negate
`,
  'further keywords of a receiver': `x = Pair.first(${LONG})
        second(${LONG})
        third(${LONG})
    .select(item | item)
    .negate
`,
  'a condition after long patterns': `x = text.
    if("${LONG}") or("${LONG}")
        or("a")
        where(isShort): (1)
    if("b") where(isShort): (2)
    else (3)
`,
  bindings: `Stack.of(A Type) = ffi.type

(db Db).name | String = ffi.property("name")

(parts Array.of(String)).${LONG} | String =
    ffi.function("join") from("node:path") spread(parts)

(run Runner).all(items Array.of(Int)) | Unit = ffi.call passing("a") spread(items)

(json Json).read = json.decode(Map.key(String) value($.id(Int)))
`,
  'a body on the next line': `(${LONG} Int).twice =\n    ${LONG}.+(${LONG})\n`,
  'a long chain': `x = items.take(3)\n    .append(${LONG})\n    .append(${LONG})\n    .reverse\n`,
  'a long lambda': `x = items.select(item |\n    item.+(${LONG}).+(${LONG}))\n`,
  'a long call': `x = text.replace(${LONG})\n    with(${LONG}.trim)\n`,
  'a long signature': `(${LONG} Int).add(${LONG}2 Int)\n    | Int = 1\n`,
  'a long array': `x = [\n    ${LONG},\n    ${LONG}, // why\n    ${LONG}\n    // the end\n]\n`,
  'a run of bindings': `run =\n    ${LONG}.let(a |\n    ${LONG}.let(b |\n        [a, b, ${LONG}, a, b]))\n`,
  'a comment past the last column': `= 1.+(2) // prints ${'3'.repeat(100)}\n`,
  'a comment before a tag': 'Shape = choice\n    .Square(Float)\n    /* last */ .Empty\n',
  'comments inside a line': '= f.apply(/* first */ 1 /* last */)\n',
  'strings of several lines': `x = [\n    """a  \n\n b""",\n    "c\\\n  \\d"\n]\ny = ffi.javascript("""{\n}""").as(Int)\n`,
  'letters that take one column and two bytes': `x = ["${'é'.repeat(89)}", 1]\n`,
  'letters that take two columns': `x = [\n    "${'字'.repeat(45)}",\n    1\n]\n`,
};

const UNTIDY = [
  ['x=1 y=-2 z=$.a(1)b(2)=x', 'x = 1\ny = -2\nz = $.a(1) b(2)\n= x\n'],
  ['\n\n\tx = [ 1 ,2 ]  \n\n\n\ny = x . at( 0 ) // one  \n\n', 'x = [1, 2]\n\ny = x.at(0) // one\n'],
  ['"Doc" {A Type}(a(A)).f|A=a', '"Doc"\n{A Type}\n(a (A)).f | A = a\n'],
  ['(b Boolean).f=b.if(.True):(1)else(2)', '(b Boolean).f = b.\n    if(.True): (1)\n    else (2)\n'],
  ['x = [ 1 // one\n    , 2 // two\n    ]', 'x = [\n    1, // one\n    2 // two\n]\n'],
  ['= b // why\n.if(.True): (1) else (2)', '= b. // why\n    if(.True): (1)\n    else (2)\n'],
  ['x = // why\n1', 'x = // why\n    1\n'],
  ['\uFEFFx = """a\r\nb"""\r\n// c\r', 'x = """a\nb"""\n// c\n'],
  [' \n\n', ''],
];

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');

describe('format', () => {
  for (const [name, source] of Object.entries(TIDY)) {
    test(`leaves tidy text as it is: ${name}`, () => assert.equal(format(source), source));
  }

  for (const [source, expected] of UNTIDY) {
    test(`tidies ${JSON.stringify(source)}`, () => assert.equal(format(source), expected));
  }

  test('takes bytes, and is a named export', async () => {
    assert.equal((await import('keli')).format(utf16('x="é"')), 'x = "é"\n');
  });

  test('minds neither types nor imports', () => {
    assert.equal(format('=module.import("gone")=1.+("a")'), '= module.import("gone")\n= 1.+("a")\n');
  });

  test('throws for syntax errors, encoding errors and wrong arguments', () => {
    const isOnLine2 = (error) => error instanceof CompileError && error.diagnostics[0].line === 2;
    assert.throws(() => format('x = 1\ny = (', { filename: 'a.keli' }), isOnLine2);
    assert.throws(() => format(Buffer.from('\nx = "\xE9"', 'latin1')), isOnLine2);
    assert.throws(() => format(1), TypeError);
    assert.throws(() => format('', { width: 80 }), TypeError);
  });

  test('returns Khepri unchanged, unless it has syntax errors', () => {
    const source = 'var  x=1;\r\n';
    assert.equal(format(source, { language: 'khepri' }), source);
    assert.equal(format(utf16(source).swap16(), { filename: 'a.kep' }), source);
    assert.throws(() => format('var = ;', { language: 'khepri' }), CompileError);
  });
});

describe('format on large input', () => {
  const large = Object.entries(LARGE).filter(([name]) => /levels|000 (?:calls|matches|items|tags)$/.test(name));
  const sources = {
    ...Object.fromEntries(large.map(([name, [source]]) => [name, source])),
    '100,000 lines': times(100_000, (n) => `c${n}=${n} // line\n`),
    '50,000 comments in one gap': `x = ${'// c\n'.repeat(50_000)}1`,
    '500 levels of bindings': `= ${nested(500, 'a.let(x | ', 'x', ')')}`,
    'a long array deep inside others': `= ${nested(1000, '[', times(20_000, () => 'a', ','), ']')}`,
  };
  for (const [name, source] of Object.entries(sources)) {
    test(name, () => {
      const formatted = format(source);
      assert.ok(formatted.replaceAll(/\s/g, '') === source.replaceAll(/\s/g, ''));
      assert.ok(!/^ {65}/m.test(formatted), 'indentation is bounded');
      assert.ok(format(formatted) === formatted);
    });
  }
});

describe('keli fmt', () => {
  test('formats the Keli files of a folder, and touches no other', (t) => {
    const folder = project(t, { 'a.keli': 'x=1', 'tidy.keli': 'x = 1\n', 'script.kep': 'var = ;' });
    const before = fs.statSync(folder.path('tidy.keli'));
    const { status, lines, stderr } = folder.keli(['fmt']);
    assert.deepEqual({ status, lines, stderr }, { status: 0, lines: ['a.keli'], stderr: '' });
    assert.deepEqual([folder.read('a.keli'), folder.read('script.kep')], ['x = 1\n', 'var = ;']);
    const after = fs.statSync(folder.path('tidy.keli'));
    assert.deepEqual([after.ino, after.mtimeMs], [before.ino, before.mtimeMs]);
  });

  test('--check lists the files that would change, and writes nothing', (t) => {
    const folder = project(t, { 'a.keli': 'x=1', 'tidy.keli': 'x = 1\n' });
    const { status, lines } = folder.keli(['fmt', '--check']);
    assert.deepEqual([status, lines, folder.read('a.keli')], [1, ['a.keli'], 'x=1']);
    assert.equal(folder.keli(['fmt', '--check', 'tidy.keli']).status, 0);
  });

  test('reports faulty files, leaves them byte for byte, and goes on', (t) => {
    const faulty = { 'a.keli': utf16('x=(\r\n'), 'b.keli': Buffer.from('x="\xE9"', 'latin1') };
    const folder = project(t, { ...faulty, 'c.keli': 'x=1' });
    const { status, stderr } = folder.keli(['fmt']);
    assert.equal(status, 1);
    assert.match(stderr, /a\.keli:1[^]*not valid UTF-8[^]*b\.keli:1/);
    for (const [name, bytes] of Object.entries(faulty)) assert.deepEqual(fs.readFileSync(folder.path(name)), bytes);
    assert.equal(folder.read('c.keli'), 'x = 1\n');
  });

  test('writes UTF-8 with LF, whatever it read', (t) => {
    const text = 'x = "é字😀" // é\r\n';
    const files = { 'a.keli': text, 'b.keli': `\uFEFF${text}`, 'c.keli': utf16(text), 'd.keli': utf16(text).swap16() };
    const folder = project(t, files);
    assert.equal(folder.keli(['fmt']).status, 0);
    for (const name of Object.keys(files)) assert.equal(folder.read(name), text.replace('\r', ''));
  });

  test('keeps modes and symbolic links', { skip: process.platform === 'win32' }, (t) => {
    const folder = project(t, { 'real/a.keli': 'x=1' });
    fs.chmodSync(folder.path('real/a.keli'), 0o750);
    fs.symlinkSync('real/a.keli', folder.path('link.keli'));
    assert.equal(folder.keli(['fmt', 'link.keli']).status, 0);
    assert.ok(fs.lstatSync(folder.path('link.keli')).isSymbolicLink());
    assert.equal(fs.statSync(folder.path('real/a.keli')).mode & 0o777, 0o750);
    assert.deepEqual([folder.read('real/a.keli'), fs.readdirSync(folder.path('real'))], ['x = 1\n', ['a.keli']]);
  });
});
