// What the checker says about mistakes: all of them, once each, with the reason and a way out.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { diagnostics } = require('./helpers/index.js');
const { reports, reportsWithLints } = require('./helpers/reports.js');

const PERSON = 'Person = $.name(String) age(Int)\n';
const COLOR = 'Color = choice.Red.Green.Mix(Int)\n';

test('independent mistakes are all reported', () => {
  reports('= $.a(nope)\nb(1.foo)\nc(1.+("a"))', 'unknown-name@1 unknown-function@2 type-mismatch@3');
  reports('P = $.a(Strng)\nb(int)\nc(Array)', 'unknown-type@1 unknown-type@2 type-arguments@3');
});

test('nothing is reported that only follows from another mistake', () => {
  reports('x = nope\ny = x.+(1)\n= y.foo.if(.A): (1)', 'unknown-name@1');
  reports('(p Persn).f = p.age\n= 1.f', 'unknown-type@1');
  reports('= module.import("./absent")\n= thing.method', 'module-not-found@1');
  reports(`${COLOR}= Color.Red.if(.Rde): (1) if(.Green): (2) if(.Mix): (3)`, 'unknown-tag@2');
  reports('= [Box.With]', 'tag-payload@1', '`x | Box.With(x)`');
  reports('= true.if(True): (1) else (2)', 'tag-like-name@1', '`.True`');
  for (const branch of ['if(.False): (2)', 'else (2)']) {
    reports(`= true.if(.True): (1).${branch}`, 'missing-branch@1', 'this dot ends the match');
  }
});

test('a mismatch says why the type was expected, and shows both places', () => {
  const reasons = [
    ['(n Int).f | String =\nn', 'because of the annotation'],
    ['= true.if(.True): ("a")\nelse (1)', 'like the first branch'],
    ['= ["a",\n1]', "like the array's first item"],
    [`${PERSON}= Person.name(1) age(2)`, 'for the property `name`'],
    ['(n Int).pad(by Int) with(s String) = s\n= 1.pad(2) with(3)', 'the `with` argument'],
  ];
  for (const [source, reason] of reasons) {
    reports(source, 'type-mismatch@2', 'Expected `String`', reason, 'found `Int`');
    assert.equal(diagnostics(source)[0].related[0].line, 1);
  }
});

test("types are printed with the user's aliases", () => {
  reports(`${PERSON}(ps Array.of(Person)).f | Int = ps`, 'type-mismatch@2', '`Array.of(Person)`');
});

test('a failed call lists the nearest overloads and the argument that differs', () => {
  const overloads = '(a Int).mix(b Int) = 1\n(a Int).mix(b Float) = 2\n';
  const wording = ['`Int` or `Float` in the argument', '(a Int).mix(b Int)', '(a Int).mix(b Float)'];
  reports(`${overloads}= 1.mix("a")`, 'no-matching-function@3', ...wording);
});

test('misspellings get a suggestion', () => {
  reports('= "a".lenght', 'unknown-function@1', 'Did you mean `length`?');
  reports(`${COLOR}= Color.Gren`, 'unknown-tag@2', 'Did you mean `Green`?');
  reports(`${COLOR}= Red`, 'unknown-name@2', 'Did you mean `Color.Red`?');
  reports(`${PERSON}(p Person).f = p.nmae`, 'unknown-property@2', 'Did you mean `name`?');
  reports(`${PERSON}(p Persn).f = 1`, 'unknown-type@2', 'Did you mean `Person`?');
  reports('(b Bool).f = 1', 'unknown-type@1', 'Did you mean `Boolean`?');
});

test('a suggestion is what was meant, or absent', () => {
  reports('= [1].map(.+(1))', 'unknown-function@1', 'Did you mean `select`?');
  reports('= "a".+("b")', 'no-matching-function@1', 'Did you mean `++`?');
  assert.doesNotMatch(diagnostics('= [1].toInt')[0].rendered, /Did you mean/);
  assert.doesNotMatch(diagnostics('= [1].all')[0].rendered, /`every`/);
});

test('valid syntax that means something else elsewhere gets a hint', () => {
  reports('(n Int).f = n-1', 'unknown-name@1', '`n.-(1)`');
  reports('Color = Red | Green', 'unexpected-token@1', '`choice.Red.Green`');
  reports('add = a b | a', 'unknown-type@1', '`a | b | …`');
  reports(`${COLOR}= Color.Red.if(Color.Mix(n)): (n) else (0)`, 'unknown-function@2', "without the union's name");
  reports(`${PERSON}f = x | x.age`, 'annotation-needed@2', '`x $.age(…) | …`');
  reports('= null', 'unknown-name@1', '`Box.Empty`');
  reports('(x A).same = x', 'unknown-type@1', '`{A Type}`');
});

test('a missing case gets branches that can be pasted', () => {
  const source = `${COLOR}= Color.Red.if(.Red): (1)`;
  const branches = ['if(.Green): (undefined)', 'if(.Mix(_)): (undefined)'];
  reports(source, 'missing-branch@2', ...branches);
  reports([source, ...branches].join(' '), '');
});

test('a function of an indirect import names its module', () => {
  const files = { 'A.keli': '= module.import("./B")', 'B.keli': '(n Int).triple = n.*(3)' };
  const found = diagnostics('= module.import("./A")\n= 1.triple', { files });
  assert.deepEqual(found.map(({ code }) => code), ['unknown-function']);
  assert.match(found[0].help, /module\.import\("\.\/B\.keli"\)/);
});

test('the standard library keeps its private tags and its joined text to itself', () => {
  const [onMap, onBox] = diagnostics('= Map.Empty.if(.Empty): (1)\n= Box.With(1).if(.Empty): (1)');
  assert.doesNotMatch(onMap.rendered, /_Sorted/);
  assert.match(onMap.help, /else/);
  assert.deepEqual(onBox.related, []);
});

test('tags that are written wrongly', () => {
  reports('S = choice.A.B\n= [.A, .B].as(Array.of(S))', 'type-mismatch@2', '`S.A`');
  reports('S = choice.A.B\n(n Int).f(s S) = n\n= 1.f(.B)', 'type-mismatch@3', '`S.B`');
  reports('S = choice.C($.r(Int) q(Int))\n= S.C.r(1) q(2)', 'tag-payload@2', '`S.C($.r(…) q(…))`');
});

test('the items of an array are converted one by one', () => {
  reports('= [1, 2].joinWith(",")', 'no-matching-function@1', '`.select(.toString)`');
  reports('xs = [1]\n= xs.as(Array.of(Float))', 'type-mismatch@2', '`.select(.toFloat)`');
});

test('an alias cannot contain itself through another union', () => {
  reports('Node = $.next(Box.of(Node))', 'recursive-alias@1', 'itself be declared with `choice`');
  reports('Node = choice.Node($.next(Box.of(Node)))', '');
});

test('a tag that stands for a function gets its right spelling', () => {
  reports('= [1].select(Box.Empty)', 'type-mismatch@1', 'is no function', '`_ | Box.Empty`');
  reports('= [1].select(.With)', 'unknown-function@1', 'Write `Box.With`.');
  reports('= [1].select(.Empty)', 'unknown-function@1', 'Write `_ | Box.Empty`.');
  reports('= 1.With', 'unknown-function@1', 'Write `Box.With(…)`.');
});

test('escaped quotes in an insertion are one mistake', () => {
  reports(String.raw`= "a \([1].length.+(\"x\".length))"`, 'invalid-escape@1', 'are not escaped', 'Write `"x"`');
});

test('a mistake about Unit names `.ignore` or `unit`', () => {
  reports('(s String).say | Unit = s.print', 'type-mismatch@1', 'add `.ignore`');
  reports('(all Array.of(Int)).say | Unit = all.forEach(.print)', 'type-mismatch@1', 'add `.ignore`');
  reports('(n Int).go(f Function.in(Int) out(Unit)) = 1 = 1.go(n | n.print)', 'type-mismatch@1', 'add `.ignore`');
  reports('= 1.if(1): (unit) else ("a".print)', 'type-mismatch@1', 'add `.ignore`');
  reports('= 1.if(1): ("a".print) else (unit)', 'type-mismatch@1', 'end the first branch with `.ignore`');
  reports('= 1.if(1): (unit) else (Unit)', 'not-a-value@1', 'Its only value is `unit`');
  reports('= 1.if(1): (unit) else ()', 'unexpected-token@1', 'write `unit`');
});

test('a `toString` that inserts its own receiver gets a warning', () => {
  const type = 'M = choice.End.More(M)\n';
  reportsWithLints(type + String.raw`(m M).toString | String = "<\(m)>"`, 'endless-to-string@2', '`m.toString`');
  reportsWithLints(type + String.raw`(m M).toString | String = m.if(.More(m)): ("<\(m)>") else ("") (m M).show = "\(m)"`, '');
});
