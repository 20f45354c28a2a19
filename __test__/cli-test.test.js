// `keli test`, through the real command.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { CLI, project } = require('./helpers/project.js');

const PLAIN = { NO_COLOR: '1', FORCE_COLOR: undefined };

/** The output without the reporter's indentation, and the names of the tests that passed and failed. */
function keliTest(folder, ...args) {
  const { status, stdout, stderr } = folder.keli(['test', ...args], PLAIN);
  const named = (mark) => [...new Set(Array.from(stdout.matchAll(new RegExp(`^ *${mark} (.*) \\([\\d.]+ms\\)$`, 'gm')), ([, name]) => name))];
  return { status, output: (stdout + stderr).replaceAll(/^ {2}| +$/gm, ''), passed: named('✔'), failed: named('✖') };
}

function assertShows({ output }, ...texts) {
  for (const text of texts) assert.ok(output.includes(text), `${text}\n\nis not in:\n\n${output}`);
}

test('runs the test files under a folder, and no other program', (t) => {
  const folder = project(t, {
    'package.json': '{ "type": "module" }',
    'src/Twice.keli': '(n Int).twice = n.*(2)\n= "started".throw.as(Int)',
    'src/[id]/twice.test.keli': `= module.import("../Twice")
= "doubles".test(_ | 2.twice.shouldBe(4))
= "waits".test(_ | 2.toPromise.delay(5).then(.shouldBe(2)))
= "asserts".test(_ | [1.shouldNotBe(2), 2.shouldSatisfy(.isEven), 1.0.shouldBe(1.05) within(0.1), (_ | 1./(0)).shouldThrow("zero")])`,
    'esm.test.keli': '(_ Unit).late | Int = ffi.function("late") from("./late.mjs")\n= "imports".test(_ | unit.late.shouldBe(1))',
    'late.mjs': 'await null; export const late = () => 1;',
  });
  const { status, passed, output } = keliTest(folder);
  assert.deepEqual([status, passed.sort()], [0, ['asserts', 'doubles', 'imports', 'waits']], output);
});

test('a failure shows both values, where they differ, and the line of the assertion', (t) => {
  const result = keliTest(project(t, {
    'a.test.keli': `(name String).item = $.name(name) price(8.0)
= "passes".test(_ | unit)
= "prices".test(_ |
    ["Mug".item].shouldBe([$.name("Mug") price(8.5)]))
= "later".test(_ | "a\\n".toPromise.delay(1)
    .then(.shouldBe("a")))
= "long".test(_ | 1.to(60).shouldBe(1.to(59).append(0)))
= "alike".test(_ | (x | x.+(1)).shouldBe(x | x.+(2)))`,
  }));
  assert.deepEqual([result.status, result.passed, result.failed], [1, ['passes'], ['prices', 'later', 'long', 'alike']]);
  assertShows(
    result,
    `    actual: [$.name("Mug") price(8.0)]
  expected: [$.name("Mug") price(8.5)]
                                   ^

  4 |     ["Mug".item].shouldBe([$.name("Mug") price(8.5)]))
    |                  ^
    at a.test.keli:4:18`,
    'test at a.test.keli:3:',
    'actual: "a\\n"',
    'at a.test.keli:6:',
    `,58,59,0]\n${' '.repeat(43)}^`,
    'They print alike',
  );
  assert.doesNotMatch(result.output, /keli:std|harness|node:internal/);
});

test('every way to fail does', (t) => {
  const ways = [
    ['1.shouldNotBe(1)', 'Expected anything but 1'],
    ['[1.0].shouldSatisfy(.isEmpty)', 'The condition does not hold for [1.0]'],
    ['1.0.shouldBe(2.0) within(0.5)', '1.0 is not within 0.5 of 2.0'],
    ['(_ | 3).shouldThrow("")', 'Expected an error, but the lambda gave 3'],
    ['(_ | 1./(0)).shouldThrow("nil")', 'Expected an error with "nil", but it says "Division by zero"'],
    ['1.==(2)', 'The test gave Boolean.False'],
    ['"1".toInt.toResult("none").then(.==(2))', 'The test gave Boolean.False'],
    ['"x".toInt.then(.shouldBe(2))', 'The test gave Box.Empty'],
    ['(_ | 1./(0))', 'a lambda, which was never called'],
    ['(_ | "zero".shouldBe("other")).shouldThrow("zero")', 'expected: "other"'],
    ['Result.Fail("no").toPromise', 'The test gave Result.Fail("no")'],
    ['[1.toPromise.delay(5).then(.shouldBe(77))]', 'expected: 77'],
    ['"inner".test(_ | 1.toPromise.delay(5).then(.shouldBe(78)))', 'expected: 78'],
    ['ffi.javascript("Promise.reject(79)")', 'The test threw 79'],
  ];
  const source = ways.map(([code], index) => `= "way ${index}".test(_ | ${code})`).join('\n');
  const result = keliTest(project(t, { 'a.test.keli': source }));
  assert.deepEqual([result.status, result.passed], [1, []]);
  assertShows(result, ...ways.map(([, message]) => message));
});

test('examples see private names and imports, a failing one names its line, and prose is no test', (t) => {
  const result = keliTest(project(t, {
    'Base.keli': 'base = 10',
    'Main.keli': `= module.import("./Base")
"""Adds the base. For instance, with
    indented prose, see https://example.com
    // and a comment

    1._add // 11
    = "a // b".length // 6
    [1, 2]
        .select(._add) // [11,12]
    2._add // 13
    1.toPromise.delay(5).then(.print) // <promise> ⏎ 1
    1./(0) // 0"""
(n Int)._add = n.+(base)

{A Type}
"""Itself.

    1.same.ignore // unit"""
(this A).same = this

= "the program ran".print`,
  }));
  assert.deepEqual(result.passed, [
    'Main.keli:6: 1._add',
    'Main.keli:7: "a // b".length',
    'Main.keli:8: [1, 2] .select(._add)',
    'Main.keli:11: 1.toPromise.delay(5).then(.print)',
    'Main.keli:18: 1.same.ignore',
  ], result.output);
  assert.deepEqual([result.status, result.failed], [1, ['Main.keli:10: 2._add', 'Main.keli:12: 1./(0)']]);
  assertShows(result, '    actual: 12\n  expected: 13', '10 |     2._add // 13', 'Division by zero', 'at Main.keli:12:7');
  assert.doesNotMatch(result.output, /the program ran/);
});

test('a file that does not compile fails at its line, and the others run', (t) => {
  const result = keliTest(project(t, {
    'Doc.keli': '"""One.\n\n    one.lenght // 1"""\none = "1"',
    'bad.test.keli': '\n= "types".test(_ | 1.shouldBe("1"))',
    'good.test.keli': '= "good".test(_ | true)',
  }));
  assert.deepEqual([result.status, result.passed], [1, ['good']]);
  assertShows(result, 'Doc.keli:3:9', 'bad.test.keli:2:');
});

test('finding no test is a failure', (t) => {
  const folder = project(t, {
    'prose/A.keli': '"""Use it so:\n\n    a.print"""\na = 1',
    'empty/a.test.keli': 'a = 1',
    'some/a.test.keli': '= "one".test(_ | unit)',
  });
  for (const args of [['prose'], ['empty'], ['some', '-t', 'two']]) {
    const result = keliTest(folder, ...args);
    assert.equal(result.status, 1, result.output);
    assertShows(result, 'No test was found');
  }
});

test("takes Node's filters and reporters", (t) => {
  const folder = project(t, { 'a.test.keli': '= ["one", "two", "three"].select(name | name.test(_ | name.shouldNotBe("three"))).ignore' });
  const reporters = ['--test-reporter=junit', '--test-reporter-destination=out.xml', '--test-reporter', 'spec'];
  const { status, passed } = keliTest(folder, '-t', 'one', '--test-name-pattern=^tw', ...reporters);
  assert.deepEqual([status, passed], [0, ['one', 'two']]);
  assert.match(folder.read('out.xml'), /<testcase name="two"/);
  for (const wrong of ['-t(', '--test-timeout=soon']) assert.equal(keliTest(folder, wrong).status, 2);
});

test('--coverage names the lines that did not run', (t) => {
  const result = keliTest(project(t, {
    'Sign.keli': '(n Int).word = n.>(0).\n    if(.True): ("up")\n    if(.False): ("down")\n\n(n Int).unused =\n    n.+(1)\n',
    'sign.test.keli': '= module.import("./Sign")\n= "up".test(_ | 1.word.shouldBe("down"))',
  }), '--coverage');
  assertShows(result, 'test at sign.test.keli:2:', '^\n    at sign.test.keli:2:24');
  assert.doesNotMatch(result.output, /keli:std|\.js +\||test\.keli +\|/);
  assert.match(result.output, /Sign\.keli .*\| 3 5-6$/m);
});

test('--watch runs a test again when what it imports changes', async (t) => {
  const folder = project(t, { 'A.keli': 'a = 1', 'a.test.keli': '= module.import("./A")\n= "is two".test(_ | a.shouldBe(2))' });
  const { sees } = folder.start([CLI, 'test', '--watch']);
  await sees(/✖ is two/);
  // The runner may report before it has begun to watch.
  const saving = setInterval(() => folder.write('A.keli', 'a = 2'), 3000);
  await sees(/✔ is two/).finally(() => clearInterval(saving));
});

test('an Int that overflows throws at its line, in an imported module too', (t) => {
  const result = keliTest(project(t, {
    'Factorial.keli': '(n Int).factorial | Int = n.\n    if(0): (1)\n    else (n.*(n.-(1).factorial))',
    'a.test.keli': '= module.import("./Factorial")\n= "fits".test(_ | 18.factorial)\n= "overflows".test(_ | 19.factorial)',
  }));
  assert.deepEqual([result.passed, result.failed], [['fits'], ['overflows']]);
  assertShows(result, 'Use BigInt', 'at Factorial.keli:3:13');
});

test('outside the runner, a test runs at once', (t) => {
  const folder = project(t, { 'a.test.keli': '= "one".test(_ | "ran".print)\n= "two".test(_ | 1.shouldBe(2))' });
  const { status, lines, stderr } = folder.keli(['run', 'a.test.keli']);
  assert.deepEqual([status, lines], [1, ['ran']]);
  assert.match(stderr, /a\.test\.keli:2\n[^]*expected: 2/);
});

test("a reporter's folder is made, and an unknown reporter is named", (t) => {
  const folder = project(t, { 'a.test.keli': '= "adds".test(_ | 1.shouldBe(1))' });
  assert.equal(keliTest(folder, '--test-reporter', 'junit', '--test-reporter-destination', 'out/all.xml').status, 0);
  assert.match(folder.read('out/all.xml'), /name="adds"/);
  const refused = keliTest(folder, '--test-reporter', 'json');
  assert.equal(refused.status, 2);
  assertShows(refused, 'There is no reporter `json`. Use spec');
});
