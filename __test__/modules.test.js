// Finding modules, what they let each other see, and noticing that they changed.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { check, compileFile } = require('keli');
const { project } = require('./helpers/index.js');
const { prints, reports } = require('./helpers/verdicts.js');

const use = (...names) => names.map((name) => `= module.import("${name}") `).join('');
const codes = (found) => found.map((diagnostic) => diagnostic.code);

prints('every spelling of a path is one module, which prints nothing', {
  'lib/unit.keli': 'Unit = choice.It = "silent"', 'lib/B.keli': `${use('../lib/unit.keli')} b = Unit.It`,
  'Main.keli': `${use('./lib/unit', 'lib/unit.keli', 'lib/B')} = [b, Unit.It]`,
}, '[Unit.It,Unit.It]');
prints('aliases and $root', {
  'package.json': '{"keli":{"aliases":{"$ui":"./src/ui","one":"src/One.keli"}}}', 'src/One.keli': 'one = 1', 'Two.keli': 'two = 2',
  'src/ui/Sum.keli': `${use('$root/Two', '$one')} sum = one.+(two)`, 'Main.keli': `${use('$ui/Sum')} = sum`,
}, '3');
reports('an unknown alias', { 'package.json': '{}', 'Main.keli': use('$no/X') }, 'unknown-alias');
reports('a missing module', { 'Main.keli': use('Nope') }, 'module-not-found');
prints('packages, each with its own $root', {
  'node_modules/@s/geo/package.json': '{"main":"src/Geo.keli"}', 'node_modules/@s/geo/Pi.keli': 'pi = 3',
  'node_modules/@s/geo/src/Geo.keli': `${use('$root/Pi', 'tiny')} tau = pi.*(two)`, 'node_modules/tiny/index.keli': 'two = 2',
  'node_modules/near/X.keli': 'x = "package"', 'near/X.keli': 'x = "file"',
  'Main.keli': `${use('@s/geo', '@s/geo/Pi', 'near/X')} = [tau, pi] = x`,
}, '[6,3]', '"file"');
const DEEP = { 'Deep.keli': 'Deep = choice.In(Float) (d Deep).open = 1', 'Mid.keli': `${use('Deep')} it = Deep.In(1.0)` };
prints('values pass through', { ...DEEP, 'Main.keli': `${use('Mid')} = it = it.if(.In(f)): (f)` }, 'Deep.In(1.0)', '1.0');
reports('functions do not pass through', { ...DEEP, 'Main.keli': `${use('Mid')} = it.open` }, 'unknown-function', 'Deep');
reports('a cycle lists its files', { 'A.keli': use('B'), 'B.keli': use('Main'), 'Main.keli': use('A') }, 'import-cycle', 'A.keli', 'B.keli');
reports('a module that imports itself', { 'Main.keli': use('Main') }, 'import-cycle');

const twins = (main) => ({
  'Old.keli': 'rate = 1 (n Int).fee = 1 (n Int).fee(m Int) = 1 Kind = choice.A _key = 1 (n Int)._peek = n {A Type} (a A).k = "old"',
  'v2/New.keli': 'rate = 2 (n Int).fee = 2 (n Int).fee(m Int) = 2 Kind = choice.B (a Int).k = "new"',
  'Main.keli': use('Old', 'v2/New') + main,
});
prints('.using picks by file name', twins('= [rate.using(Old), rate.using(New).+(1), 0.fee.using(New), 0.fee(0).using(Old)] = [0].select(.fee.using(Old)) = Kind.using(New).B'), '[1,3,2,1]', '[1]', 'Kind.B');
prints('.using picks a type in an annotation', twins('(k Kind.using(Old)).f = 1 = Kind.using(Old).A.f'), '1');
prints('own declarations win, unless an import is more specific', twins('rate = 3 (n Int).fee = 3 {A Type} (a A).k = "own" = [rate, 0.fee] = [1.k, "".k]'), '[3,3]', '["new","own"]');
reports('a constant of two imports', twins('= rate'), 'ambiguous-name', 'Old', 'New');
reports('a function of two imports', twins('= 0.fee'), 'ambiguous-call', 'Old', 'New');
reports('.using an unknown module', twins('= 0.fee.using(Mid)'), 'unknown-module');
reports('a private constant', twins('= _key'), 'private-name');
reports('a private function', twins('= 1._peek'), 'private-name');
reports('unions of one name stay apart', twins('= [Kind.using(Old).A, Kind.using(New).B]'), 'type-mismatch');
prints('generic constants and inferred results cross modules', {
  'Lib.keli': 'none = [] {A Type} (a A).pair = $.a(a) rest(List.Nil) true = "mine"',
  'Main.keli': `${use('Lib')} = none.append(1.0) = none.append("") = 1.0.pair.rest(.prepend("x")).a = true`,
}, '[1.0]', '[""]', '1.0', '"mine"');

test('a symlink reaches the same module, whose imports start from its real folder', (t) => {
  const folder = project(t, {
    'real/Unit.keli': `${use('Near')} Unit = choice.It n = near`, 'real/Near.keli': 'near = "once".print',
    'Main.keli': `${use('Link', 'real/Unit')} = Unit.It = n`,
  });
  fs.symlinkSync(folder.path('real/Unit.keli'), folder.path('Link.keli'));
  assert.deepEqual(folder.run('Main.keli'), ['once', 'Unit.It', '"once"']);
});

test('in-memory files come before the disk, and aliases can be options', (t) => {
  const folder = project(t, { 'A.keli': 'a = "disk"' });
  const options = { filename: folder.path('Main.keli'), aliases: { $x: folder.path('nowhere') } };
  const files = { [folder.path('A.keli')]: `${use('$x/B')} a = b`, [folder.path('nowhere/B.keli')]: 'b = 1' };
  const source = `${use('A')} = a.isEven`;
  assert.deepEqual(check(source, { ...options, files }), []);
  assert.deepEqual(codes(check(source, options)), ['no-matching-function']);
});

test('a change to an indirect import is noticed, even at the same size and time', (t) => {
  const folder = project(t, { 'C.keli': 'c = 100', 'B.keli': `${use('C')} b = c`, 'Main.keli': `${use('B')} = b.isEven` });
  const rewrite = (text) => {
    folder.write('C.keli', text);
    fs.utimesSync(folder.path('C.keli'), 1e9, 1e9);
    return () => compileFile(folder.path('Main.keli'));
  };
  assert.ok(rewrite('c = 100')().dependencies.includes(folder.path('C.keli')));
  assert.throws(rewrite('c = "a"'), /isEven/);
  assert.deepEqual(rewrite('c = 101')().warnings, []);
  assert.deepEqual(folder.run('Main.keli'), ['Boolean.False']);
});

test('a change to a union behind an unchanged module is noticed', (t) => {
  const source = `${use('Mid')} = it.if(.In(f)): (f)`;
  const folder = project(t, DEEP);
  const options = { filename: folder.path('Main.keli') };
  assert.deepEqual(check(source, options), []);
  folder.write('Deep.keli', 'Deep = choice.In(Float).Out');
  assert.deepEqual(codes(check(source, options)), ['missing-branch']);
});

prints('unions of one name, from several modules, each print by their own shape', {
  'Main.keli': '= module.import("A") = module.import("B") U = choice.T(String) = $.a(a) b(b) c(viaB) own(U.T("s"))',
  'A.keli': 'U = choice.T(Float) a = U.T(1.0)',
  'B.keli': '= module.import("C") U = choice.T(Int) b = U.T(1) viaB = c',
  'C.keli': 'U = choice.T(Array.of(Float)) c = U.T([2.0])',
}, '$.a(U.T(1.0)) b(U.T(1)) c(U.T([2.0])) own(U.T("s"))');

for (const usage of ['if(._Hidden): (1) else (0)', 'let(_ | ffi.javascript("k$Door._Hidden"))']) {
  const files = { 'Door.keli': 'Door = choice.Front._Hidden', 'Main.keli': `= module.import("Door") = Door.Front.${usage}` };
  reports(`another module's private tag gets a warning in .${usage}`, files, 'private-name', '_Hidden');
}
