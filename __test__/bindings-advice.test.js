// What the compiler tells someone who calls bindings such as `keli bind` writes.
'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { diagnostics } = require('./helpers/program.js');
const { prints, reports } = require('./helpers/verdicts.js');

describe('a `toString` that only an import imports', () => {
  const program = (main) => ({
    'Url.keli': `Url = ffi.type
      Params = ffi.type
      (url Url).toString | String = ffi.method("toString")`,
    'Web.keli': `= module.import("Url")
      (text String).newUrl | Url = ffi.new("URL")
      (text String).newParams | Params = ffi.new("URLSearchParams")`,
    'Main.keli': `= module.import("Web") url = "a:b".newUrl ${main}`,
  });
  for (const use of ['url.toString', '"\\(url)"', 'url', 'url.print.let(_ | 1)', '[url].select(.toString)']) {
    reports(`is named at \`${use}\``, program(`= ${use}`), 'unimported-to-string', 'module.import("./Url.keli")');
  }
  prints('is taken once it is imported', program('= module.import("Url") = "\\(url)"'), '"a:b"');
  prints('is not missed for another type', program('= "a".newParams.toString'), '"<Params>"');
});

const BINDINGS = `
  Encoding = choice.utf8.hex
  Options = $.dot(Box.of(Boolean)) depth(Box.of(Float))
  defaultOptions = Options.dot(Box.Empty) depth(Box.Empty)
  Parent = ffi.type
  Child = ffi.type
  (_ Unit).newChild | Child = ffi.new("Object")
  (this Child).toParent | Parent = ffi.cast
  (this Parent).adopt(other Parent) | Unit = ffi.method("adopt")
  (_ Unit).exit | Unit = ffi.function("process.exit")
  (code Foreign).exit | Unit = ffi.function("process.exit")
  (code Float).exit | Unit = ffi.function("process.exit")
  (_ Unit).uptime | Float = ffi.function("process.uptime")
  (texts Array.of(Foreign)).red | String = ffi.function("red")
  (value Foreign).dump | String = ffi.function("dump")
  (text String).load | Foreign = ffi.function("load")
  (text String).send(value Foreign) | Unit = ffi.function("send")
  (path String).read(options Foreign) | String = ffi.function("read")
  (path String).read(options Options) | String = ffi.function("read")
  (path String).read(encoding Encoding) | String = ffi.function("read")
  (path String).glob(options Options) | Boolean = ffi.function("glob")`;

/** Each mistake, with a part of its one diagnostic and the call that follows the advice. */
const ADVICE = [
  ['1.exit', 'a literal such as `1.0`', '1.0.exit'],
  ['"a".red', '`[value.toForeign]`', '["a".toForeign].red'],
  ['["a"].red', '`.select(.toForeign)`', '["a"].select(.toForeign).red'],
  ['$.a(1).dump', '`.toForeign`', '$.a(1).toForeign.dump'],
  ['"a".send(1)', '`.toForeign`', '"a".send(1.toForeign)'],
  ['"a".load.port', '`.decode(Type)`', '"a".load.decode($.port(Int))'],
  ['"a".load.length', '`.decode(', '"a".load.decode(String)'],
  ['"a".read("utf8")', '`Encoding.utf8`', '"a".read(Encoding.utf8)'],
  ['"a".read($.dot(true))', '`defaultOptions.dot(Box.With(…))`', '"a".read(defaultOptions.dot(Box.With(true)))'],
  ['"a".glob($.dot(true))', '`defaultOptions.dot(Box.With(…))`', '"a".glob(defaultOptions.dot(Box.With(true)))'],
  ['defaultOptions.dot(true)', '`Box.With(…)`', 'defaultOptions.dot(Box.With(true))'],
  ['defaultOptions.depth(1)', 'Then put it in a Box', 'defaultOptions.depth(Box.With(1.0))'],
  ['unit.newChild.toParent.adopt(unit.newChild)', '`.toParent`', 'unit.newChild.toParent.adopt(unit.newChild.toParent)'],
  ['unit.newChild.adopt(unit.newChild.toParent)', '`.toParent`', 'unit.newChild.toParent.adopt(unit.newChild.toParent)'],
];

function reportOf(expression) {
  const found = diagnostics(`${BINDINGS}\n= ${expression}`).filter(({ severity }) => severity === 'error');
  assert.ok(found.length < 2, found.map(({ rendered }) => rendered).join('\n'));
  return found[0]?.rendered;
}

for (const [faulty, advice, fixed] of ADVICE) {
  test(`${faulty} is told ${advice}`, () => {
    const report = reportOf(faulty);
    assert.ok(report.includes(advice), report);
    assert.equal(reportOf(fixed), undefined);
  });
}

test('a part of the options is shown as it was written', () => {
  assert.match(reportOf('"a".glob($.dot(true))'), /found `\$\.dot\(Boolean\)`/);
});

test('a receiver is not told to be dropped or wrapped to no purpose', () => {
  for (const faulty of ['1.exit', '1.uptime', '1.orElse(2)', '"{}".decode(Int)', '(n Int | n).dump']) {
    assert.doesNotMatch(reportOf(faulty), /\.ignore|Box\.With|\.toForeign/);
  }
});

reports(
  'advice that names what only an import imports says to import it',
  {
    'Types.keli': 'Encoding = choice.utf8.hex',
    'Files.keli': '= module.import("Types") (path String).read(encoding Encoding) | String = ffi.function("read")',
    'Main.keli': '= module.import("Files") = "a".read("hex")',
  },
  'type-mismatch',
  '`Encoding.hex`',
  'module.import("./Types.keli")',
);
