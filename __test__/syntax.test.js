// The lexical rules, habits from other languages, and recovery from syntax errors.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { diagnostics, run } = require('./helpers/index.js');
const { reports } = require('./helpers/reports.js');

test('layout has no meaning', () => {
  const tokens = `
    "doc" Pair . of ( A Type ) = $ . left ( A ) right ( A )
    Shape = choice . Square ( Int ) . Empty
    not = 1 and = 2 case = not return = case or = "text"
    "doc" { A Type } ( p Pair . of ( A ) ) . first | A = p . left
    ( s Shape ) . area = s . if ( . Square ( n ) ) : ( n . * ( n ) ) else ( 0 )
    next = x Int | x . + ( and )
    ( n Int ) . between ( a Int ) and ( b Int ) = [ a , n , b ]
    = Pair . left ( return ) right ( 2 ) . first
    = Shape . Square ( 3 ) . area . let ( . + ( 2 ) . * ( 3 ) )
    = next . apply ( 1 ) . between ( 0 ) and ( 9 ) = or`
    .trim()
    .split(/\s+/);
  const layouts = [' ', '\n', '\r\n\t', ' /* */ '].map((space) => tokens.join(space));
  for (const layout of layouts) assert.deepEqual(run(layout), ['1', '33', '[0,3,9]', '"text"']);
  for (let at = 1; at < tokens.length; at++) {
    reports(`${tokens.slice(0, at).join(' ')}\n${tokens.slice(at).join(' ')}`, '');
  }
});

test('names, comments and numbers', () => {
  const source = `#!/usr/bin/env keli
    größe=1 名前=2 is-ok?=3 #n=4 $v=5 o=$.a(6) m=-7 // to the end of the line
    /* a /* nested */ comment */
    =[größe,名前,is-ok?,#n,$v,o.a,m] =[0xFF,1.negate,9007199254740991] =[1.5,1e9,2.5e-3]`;
  const printed = ['[1,2,3,4,5,6,-7]', '[255,-1,9007199254740991]', '[1.5,1000000000.0,0.0025]'];
  assert.deepEqual(run(source), printed);
  reports('', '');
  reports('= -9007199254740992\n= 1e999\n= 2nd', 'invalid-number@1 invalid-number@2 invalid-number@3');
  reports('x = 1\u200b', 'unexpected-character@1', 'U+200B', 'invisible');
});

test('strings', () => {
  const source = String.raw`= "\x41\u0042\u{1F600}\t\\\"\'"` + ' = "a\\ \n \\b"';
  assert.deepEqual(run(source), ['"AB😀\t\\"\'"', '"ab"']);
  assert.deepEqual(run('= """a\\n\r\nb""".==("a\\\\n\\nb")'), ['Boolean.True']);
  reports('= "\\q"\n= "\\x4"\n= "\\u{110000}"', 'invalid-escape@1 invalid-escape@2 invalid-escape@3');
  reports('= "a".++("b)\n= nope', 'unclosed-string@1 unknown-name@2');
});

test('encodings', () => {
  const source = '\ufeff= "é"\r= 2';
  const utf16 = Buffer.from(source, 'utf16le');
  for (const bytes of [Buffer.from(source), utf16, Buffer.from(utf16).swap16()]) {
    assert.deepEqual(run(bytes), ['"é"', '2']);
  }
  reports(Buffer.from('= 1\n= "é"', 'latin1'), 'invalid-encoding@2', 'UTF-8');
});

const HABITS = [
  ['1 + 2 * 3', 'infix-operator', '`1.+(2)`'],
  ['"a" + "b"', 'infix-operator', '`"a".++("b")`'],
  ['true && false', 'infix-operator', '`true.and(false)`'],
  ['true || false', 'infix-operator', '`true.or(false)`'],
  ['true and false', 'infix-operator', '`true.and(false)`'],
  ['!true', 'infix-operator', '`true.not`'],
  ['negate(1)', 'prefix-call', '`1.negate`'],
  ['max(1, 2)', 'prefix-call', '`1.max(2)`'],
  ['1.negate()', 'empty-arguments', '`.negate`'],
  ['n => n + 1', 'arrow-lambda', '`n | …`'],
  ['(a, b) => a', 'arrow-lambda', '`x | y | …`'],
  ['(a: Int) => a', 'arrow-lambda', 'not with an arrow'],
  ['\\n -> n', 'arrow-lambda', '`n | …`'],
  ['|n| n', 'arrow-lambda', '`n | …`'],
  ["'text'", 'wrong-quotes', '`"text"`'],
  ['“text”', 'wrong-quotes', 'curly quotes'],
  ['if (true) 1 else 2', 'if-statement', '`true.if(.True): (…) else (…)`'],
  ['true ? 1 : 2', 'unexpected-token', 'Match on the Boolean'],
  ['[1][0]', 'unexpected-token', '`.at(index)`'],
  ['{ a: 1 }', 'unexpected-token', 'An object is written'],
  ['1;', 'semicolon', 'Remove the `;`'],
];
const POSITIONS = [
  '= @',
  'x = @',
  '    (n Int).f = @',
  '= [@]',
  '= $.a(@) b(2)',
  '= 1.let(y | @)',
  '= undefined.as(Int).==(@)',
  '= true.if(.True): (@) else (undefined)',
];

for (const [habit, code, hint] of HABITS) {
  test(`${habit} gets one hint wherever it stands`, () => {
    for (const position of POSITIONS) {
      reports(`${position.replace('@', habit)}\n= nope`, `${code}@1 unknown-name@2`, hint);
    }
  });
}

test('a declaration in another language still declares its name', () => {
  for (const start of ['const x =', 'x: Int =', 'x Int =', 'x :=']) {
    reports(`${start} 1\n= x.+(1)`, 'unexpected-token@1');
  }
  reports('(n: Int).f = n\n= 1.f', 'unexpected-token@1', '`(n Int)`');
  reports('(n Int).f = return n.+(1)\n= 1.f', 'unexpected-token@1', 'no `return`');
  reports('function f(a) {\n  return a;\n}\n= nope', 'unexpected-token@1 unknown-name@4');
});

test('the hint fits the construct that was attempted', () => {
  const hints = [
    ['S = choice.A(Int, Int)', 'unexpected-token', 'A tag carries one value'],
    ['S = choice.A | B', 'unexpected-token', 'No bar stands between tags'],
    ['(xs Array<Int>).f = xs', 'unexpected-token', '`Array.of(Int)`'],
    ['(f Int -> Int).g = f', 'unexpected-token', '`Function.in(Int) out(String)`'],
    ['double(n Int) = n.*(2)', 'prefix-call', '`(this Type).double = …`'],
    ['x += 1', 'unexpected-token', 'Values never change'],
    ['p.age = 1', 'unexpected-token', 'Values never change'],
    ['= true.if(.True): (1), else (2)', 'unexpected-token', 'between branches'],
    ['= true.if(.True): (1) else if(.False): (2)', 'if-statement', 'no `else if`'],
    ['= 1.max(a b)', 'unexpected-token', 'Expected `)`'],
  ];
  for (const [source, code, hint] of hints) reports(source, `${code}@1`, hint);
});

test('the uses of a union that is cut short are not blamed', () => {
  reports('S = choice.A(Int).B(\n= S.B\n= S.C', 'unexpected-token@1');
});

test('a syntax error leaves the rest of its declaration checked', () => {
  reports("= [\n1 + 2,\nnope,\n'a',\n1.foo]", 'infix-operator@2 unknown-name@3 wrong-quotes@4 unknown-function@5');
  reports('= [nope,\n1 2]', 'unknown-name@1 unexpected-token@2');
  reports('P = $.xs(Array(Int))\n(p P).f = p.xs\n= P.xs([1])', 'prefix-call@1', '`Array.of(Int)`');
});

test('brackets, at any indentation', () => {
  const source = ['x = (1.+(2)', 'y = [1, 2', 'z = 1.+(2))', 'print(x)', '1.+(y)', '= [x, y, z, w]'];
  const expected =
    'unclosed-bracket@1 unclosed-bracket@2 unexpected-token@3 prefix-call@4 unexpected-token@5 unknown-name@6';
  for (const indentation of ['', '    ', '\t']) {
    reports(source.map((line) => indentation + line).join('\n'), expected, 'closes nothing');
  }
});

test('half-typed code is blamed where it stops', () => {
  for (const unfinished of ['x = 1.', 'x =']) {
    reports(`${unfinished}\ny = 2\n= y.+(y)`, 'unexpected-token@1', 'not finished');
  }
  reports('(n Int).f =\n(n Int).g = 2\n= 1.g.f', 'unexpected-token@1');
  reports('= 1.max 2', 'unexpected-token@1', '`.max(…)`');
  reports('= true if(.True): (1) else (2)', 'unexpected-token@1', 'starts with a dot');
  reports('= 1 .. 3', 'unexpected-token@1', '`1.to(3)`');
});

test('no prefix of a program, and no missing character, trips the compiler', () => {
  const source = `S = choice.A($.n(Int)).B
    {T Type} (s S).f(t T) | Int = s.if(.A(a)): (a.n + f(1)) else ([x => 1, 'a'].g())
    y: Int = if (z) 1 = S.B.f(\\x -> x);`;
  for (let at = 0; at < source.length; at++) {
    for (const text of [source.slice(0, at), source.slice(0, at) + source.slice(at + 1)]) {
      assert.ok(diagnostics(text).every(({ code }) => code !== 'internal-error'), text);
    }
  }
});

test('a match without its dot is one mistake', () => {
  for (const branches of ['if(.True): (1) if(.False): (2)', 'if(.True) then (1) else (2)']) {
    for (const space of [' ', '\n']) {
      reports(`= 1.>(0)${space}${branches}`, `unexpected-token@${space === ' ' ? 1 : 2}`, 'Add a dot');
    }
  }
  reports('= [1].at(0) if(.With(n)): (n) else (nope)', 'unexpected-token@1 unknown-name@1');
  assert.deepEqual(run('(a Int).or(b Int) if(f Function.in(Int) out(Boolean)) = b = 1.or(2) if(.isOdd)'), ['2']);
});

test('a local definition gets one hint', () => {
  reports('(this Int).f = y = this.+(1) y.*(2)\n= 1.f', 'unexpected-token@1', '`this.+(1).let(y | …)`');
  reports('(n Int).f =\n  y = n.abs\n  z = y\n  [y, z]\n= 1.f', 'unexpected-token@2', '`n.abs.let(y | …)`');
  reports('(n Int).f =\n  const y = n;\n  return y\n= 1.f', 'unexpected-token@2', '`n.let(y | …)`');
  for (const position of ['@', ...POSITIONS]) {
    for (const habit of ['let y = 1 in y', 'let y = 1 in let z = y in z']) {
      reports(`${position.replace('@', habit)}\n= nope`, 'unexpected-token@1 unknown-name@2', '`1.let(y | …)`');
    }
  }
  assert.deepEqual(run('y = 1 x = y = x.+(1) z = 3 = z'), ['2', '3']);
});

test('the uses of a union with bars or of a prefix function are not blamed', () => {
  for (const tags of ['A(Int) | B', 'A | B(Int)', 'A | B | C', '| A | B']) {
    reports(`S = ${tags}\n(s S).f = s.if(.A): (1) else (2)\n= S.A.f`, 'unexpected-token@1', '`choice.A');
  }
  assert.deepEqual(run('B = 1 K = A(Int) | B = K.apply(2)'), ['1']);
  reports('double(x Int) = x.*(2)\n= 1.double.+(1)', 'prefix-call@1');
  reports('f(x Int) = 1\nf(x Float) = 2\n= 1.f', 'prefix-call@1 prefix-call@2');
  reports('add(a Int, b Int) =\n  a.+(b)\n= 1.add(2)', 'prefix-call@1');
});

test('a list of parameters is shown as lambdas', () => {
  for (const rest of ['', ' startingWith(0)']) {
    reports(`= [1].reduce((a, b) | a.+(b))${rest}`, 'unexpected-token@1', '`a | b | …`');
    reports(`= [1].reduce(a, b | a.+(b))${rest}`, 'unexpected-token@1', '`a | b | …`');
    reports(`= [1].reduce(a b | a.+(b))${rest}`, 'unknown-type@1', '`a | b | …`');
  }
  reports('f = a b c | a.+(c)', 'unexpected-token@1', '`a | b | c | …`');
});

test('a receiver needs no space before a type in parentheses', () => {
  assert.deepEqual(run('x = 1.negate (this(Int)).f = 1 = x.f'), ['1']);
  assert.deepEqual(run('x = 1.negate(a(Int)).f(b(Int)) | Int = b = x.f(2)'), ['2']);
  reports('x = 1\n= 1.max(negate(x)).abs\n= 2', 'prefix-call@2');
});
