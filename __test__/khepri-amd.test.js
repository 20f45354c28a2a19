// A large Khepri module in the AMD style of 2013, checked against answers from elsewhere.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const vm = require('node:vm');
const { compile } = require('keli');

const MODULES = path.join(__dirname, 'fixtures', 'amd');

function compiled(name) {
  const filename = path.join(MODULES, `${name}.kep`);
  return compile(fs.readFileSync(filename, 'utf8'), { filename });
}

/** Runs a module in this realm, so that its arrays and objects compare equal to ours. */
function load(name) {
  let exported;
  vm.compileFunction(compiled(name).code, ['define'])((...parts) => {
    const factory = parts.pop();
    const [dependencies = []] = parts;
    exported = factory(...dependencies.map(load));
  });
  return exported;
}

const parse = load('parse');

test('the modules compile without a warning', () => {
  for (const name of ['parse', 'position', 'trampoline']) {
    assert.deepEqual(compiled(name).warnings, []);
  }
});

test('streams that refer to themselves give the numbers that loops give', () => {
  const { toArray, takeWhile, fibonacci, primes, hamming } = parse.stream;
  const numbers = Array.from({ length: 2000 }, (_, index) => index + 1);
  const listed = (stream) => toArray(takeWhile((n) => n <= numbers.length, stream));
  const isPrime = (n) => numbers.filter((divisor) => n % divisor === 0).length === 2;
  const sums = [0, 1];
  while (sums.at(-1) <= numbers.length) sums.push(sums.at(-1) + sums.at(-2));

  assert.deepEqual(listed(fibonacci), sums.slice(0, -1));
  assert.deepEqual(listed(primes), numbers.filter(isPrime));
  assert.deepEqual(listed(hamming), numbers.filter((n) => 30n ** 11n % BigInt(n) === 0n));
});

test('a stream computes an element once, and only when it is wanted', () => {
  const { iterate, take, toArray } = parse.stream;
  let calls = 0;
  const counted = iterate(() => ++calls, 0);
  assert.deepEqual([toArray(take(3, counted)), toArray(take(2, counted))], [[0, 1, 2], [0, 1]]);
  assert.equal(calls, 2);
});

test('JSON is read and refused as by JSON.parse', () => {
  const valid = [
    fs.readFileSync(path.join(__dirname, '..', 'package.json'), 'utf8'),
    ' [0, -0, 1.5e+3, -2E-2, true, false, null, [], {}, [[]]] ',
    String.raw`"\"\\\/\b\f\n\r\t\u00e9\uD83D\ude00 é"`,
    '{"__proto__": {"a": 1}, "b": 1, "b": 2}',
  ];
  for (const text of valid) assert.deepEqual(parse.json(text), JSON.parse(text));
  for (const text of ['', '01', '1.', '[1,]', '{a: 1}', '"\n"', '"\\x"', 'nul', '1 2']) {
    assert.throws(() => JSON.parse(text), SyntaxError);
    assert.throws(() => parse.json(text), parse.ParseError);
  }
});

test('neither long nor deep input overflows the stack', () => {
  const long = Array.from({ length: 20_000 }, (_, index) => index);
  assert.deepEqual(parse.json(JSON.stringify(long)), long);
  let depth = 0;
  for (let list = parse.json('['.repeat(20_000) + ']'.repeat(20_000)); list; [list] = list) depth++;
  assert.equal(depth, 20_000);
});

test('CSV gives back the rows that were written', () => {
  const rows = [['name', 'note'], ['a, b', 'say "hi"'], ['', 'two\nlines']];
  const field = (text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const text = rows.map((row) => `${row.map(field)}\r\n`).join('');
  assert.deepEqual(parse.csv(text), rows);
  assert.deepEqual(parse.csvRecords(text), rows.slice(1).map(([name, note]) => ({ name, note })));
});

test('formulas have the values that JavaScript gives them', () => {
  const scope = { x: 7, y: -3, rate_2: 0.25 };
  const context = vm.createContext({ ...scope, max: Math.max, sqrt: Math.sqrt });
  const operators = '* / % + - << >> >>> < <= > >= == != & ^ | **'.split(' ');
  const formulas = [
    ...operators.flatMap((first) => operators.map((second) => `x ${first} 3 ${second} 2`)),
    ' -(x + y) * ~y - +!x',
    'x < y ? 1 : y < 0 ? 2.5e1 : 3',
    'max(x, sqrt(81), y) / rate_2',
  ];
  for (const text of formulas) {
    assert.equal(parse.formula(text)(scope), vm.runInContext(text, context), text);
  }
  assert.throws(() => parse.formula('z')(scope), ReferenceError);
});

test('timestamps agree with Date', () => {
  for (let time = -4e12; time < 8e12; time += 61_234_567_891) {
    assert.equal(parse.timestamp(new Date(time).toISOString()), time);
  }
  for (const text of ['2000-02-29', '2013-05-04T10:30-07:00', '1969-12-31T23:59:59.5+05:45']) {
    assert.equal(parse.timestamp(text), Date.parse(text));
  }
  assert.throws(() => parse.timestamp('1900-02-29'), /a number from 1 to 28/);
});

test('addresses agree with URL', () => {
  for (const text of [
    'HTTP://Example.COM',
    'https://me@example.com:8443/a/./b/../c/..?q=x+y&flag&e=%C3%A9#top?',
    'ftp://example.com/../a//b@c/.',
  ]) {
    const url = new URL(text);
    assert.deepEqual(parse.address(text), {
      scheme: url.protocol.slice(0, -1),
      user: url.username,
      host: url.hostname,
      port: url.port ? Number(url.port) : null,
      path: url.pathname,
      query: [...url.searchParams],
      fragment: url.hash.slice(1),
    });
  }
});

test('patterns match as RegExp does', () => {
  const patterns = [
    /a|ab|/, /(a|ab)(c|bcd)(d*)/, /^(\w+)\s+\1\b/, /<(.+?)>/, /<.+>$/, /(a*)*b/, /\d{2,3}\.\d{2}/,
    /[^a-c\s-]{2,}/, /(?:(x)|b)c/, /\w+(?=>)/, /\Ba(?!b)./, /((\D)\W)\S?/, /\n|\t/,
  ];
  const subjects = ['', 'abcd', 'the the end', '<a><bc>', 'aaab', 'pay 1234.567', 'a-b\nbanana'];
  for (const pattern of patterns) {
    const find = parse.pattern(pattern.source);
    for (const subject of subjects) {
      const match = pattern.exec(subject);
      const expected = match && { index: match.index, groups: [...match] };
      assert.deepEqual(find(subject), expected, `${pattern} in ${subject}`);
    }
  }
});

test('templates insert, escape and repeat', () => {
  const render = parse.template(
    '{ {{ shop.name }}{{absent.name}} }{{#items}} {{&name}}:' +
      '{{#sizes}}{{.}}{{unit}}{{/sizes}}{{^sizes}}none{{/sizes}}{{/items}}',
  );
  const items = [{ name: '<a>', sizes: [1, 2] }, { name: 'b', sizes: [] }];
  assert.equal(
    render({ shop: { name: '`A&B`' }, unit: 'm', items }),
    '{ &#96;A&#38;B&#96; } <a>:1m2m b:none',
  );
  assert.throws(() => parse.template('{{#a}}{{/b}}'), /1:10: expected "a"/);
});

test('Lisp has closures, tail calls and continuations', () => {
  const programs = [
    ['(define (sum n s) (if (= n 0) s (sum (- n 1) (+ s n)))) (sum 20000 0)', `${10_000 * 20_001}`],
    ['(define tick (let ((n 0)) (lambda () (set! n (+ n 1)) n))) (tick) (tick) ; twice', '2'],
    ['(+ 1 (call/cc (lambda (leave) (* 10 (leave 2)))))', '3'],
    [
      `(define (map f xs) (cond ((null? xs) '()) (else (cons (f (car xs)) (map f (cdr xs))))))
       (map - (list 1 2.5 (/ 9 3)))`,
      '(-1 -2.5 -3)',
    ],
    [`(list (and 1 #f oops) (or #f 'a) '(b "c") car)`, '(#f a (b "c") #<procedure>)'],
  ];
  for (const [program, expected] of programs) assert.equal(parse.lisp(program), expected);
  assert.throws(() => parse.lisp('(1 2)'), /1 is not a procedure/);
});

test('a problem is explained with its place', () => {
  assert.deepEqual(parse.read('json', '[1]'), { value: [1] });
  assert.deepEqual(parse.read('json', '{\n "a": ?}'), {
    problem: '2:7: expected a value, found "?"\n "a": ?}\n      ^',
  });
  assert.deepEqual(parse.read('formual', ''), {
    problem: 'no format formual; did you mean formula?',
  });
  assert.throws(() => parse.read('lisp', 'oops'), ReferenceError);
});
