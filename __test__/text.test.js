// Interpolation, underscores in numbers, tags as functions, and Unit.
'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { TraceMap, eachMapping } = require('@jridgewell/trace-mapping');
const { compile, format } = require('keli');
const { diagnostics, load, project, run } = require('./helpers/index.js');
const { reports, reportsWithLints } = require('./helpers/reports.js');

const { raw } = String;

function prints(source, ...lines) {
  for (const optimize of [true, false]) assert.deepEqual(run(source, { optimize }), lines);
}

describe('interpolation', () => {
  test('inserts what toString gives at that place', () => {
    prints(
      raw`Money = choice.Cents(Int)
      (this Money).toString = this.if(.Cents(c)): ("\(c)c")
      {A Type} (this A).shown = "\(this)"
      = "\(1)\(2)\(2.0) \(Money.Cents(5)) \(["a"]) \($.toString("own")) \(unit)"
      = Money.Cents(5).shown
      = "\t\\(a) \"\(")".++("\("(")") /* ) */)\" \ \(b)"
      = (x | "<\(x)>").apply(1.0)`,
      '"122.0 5c ["a"] own unit"',
      '"Money.Cents(5)"',
      '"\t\\(a) ")(" (b)"',
      '"<1.0>"',
    );
  });

  test('evaluates and converts from left to right, after the constants that it needs', () => {
    prints(
      raw`text = "\(T.A)\(2.print)\(later)"
      later = 1.+(2)
      T = choice.A
      (this T).toString = "a".print
      = text`,
      'a',
      '2',
      '"a23"',
    );
  });

  test('may be long, and nests up to the limit', () => {
    assert.equal(load(`(n Int).f = "${raw`\(n),`.repeat(5000)}"`).f(7), '7,'.repeat(5000));
    const nested = (depth) => `= ${raw`"\(`.repeat(depth)}1${')"'.repeat(depth)}`;
    prints(nested(200), '"1"');
    reports(nested(20000), 'nesting-limit@1');
  });

  test('one mistake gets one error', () => {
    for (const open of [raw`"a \(1"`, raw`"a \(1`, raw`["\(1.max(2", 3]`, raw`"\("\(1)"`, raw`"\(`, raw`"\(1 // )"`]) {
      reports(`= ${open}\n= nope`, 'unclosed-string@1 unknown-name@2', raw`This ${'`'}\(${'`'} is not closed`);
    }
    reports(raw`= "\(1) b`, 'unclosed-string@1', 'This string is not closed');
    reports(raw`= "\()"`, 'unexpected-token@1', 'inserts a value');
    reports(raw`= "\(1 + 2)"`, 'infix-operator@1');
    reports(raw`= "\(1)\q"`, 'invalid-escape@1');
    reports(raw`= "\(Box)"`, 'not-a-value@1');
    reports(raw`= "\($.toString(1))"`, 'type-mismatch@1', 'gives `Int`');
    reports('= `a ${b}`', 'wrong-quotes@1', raw`"a \(b)"`);
  });

  test('is refused where a text must be fixed', () => {
    const refused = (source, place) => reports(source, 'misplaced-interpolation@1', place);
    refused(raw`"Is \(1)." x = 1`, 'a docstring');
    refused(raw`(n Int) "Is \(n)." .f = 1`, 'a docstring');
    refused(raw`= module.import("./\(1).keli")`, 'an import');
    refused(raw`x = ffi.import("a") from("\(1)")`, 'an import');
    refused(raw`(n Int).f = ffi.javascript("\(n)")`, 'k$name');
    refused(raw`= "a".if("a\(x)"): (x) else ("")`, 'where(');
    refused(raw`= ["a"].if([]): (1) if(["\(1)".++(_)]): (2) else (3)`, 'a pattern');
  });

  test('can be an argument of a function that is named like a match', () => {
    prints(raw`(n Int).if(a String) then(b Int) else(c Int) = a = 1.if("\(2)") then(3) else(4)`, '"2"');
  });

  test('is left as it is by the formatter', () => {
    const string = raw`"a  \( [1,2] .length /* c */ )\("\( 1_0 )")"`;
    assert.equal(format(`x   =  ${string} .length // d`), `x = ${string}.length // d\n`);
  });

  test('maps an inserted call to its place', () => {
    const source = raw`(n Int).f = "some text \(n.g)"` + '\n(n Int).g = n.print';
    const { map } = compile(source, { sourceMap: true, optimize: false });
    const columns = [];
    eachMapping(new TraceMap(map), (found) => found.originalLine === 1 && columns.push(found.originalColumn));
    assert.ok(columns.includes(source.indexOf('g)')), String(columns));
  });
});

describe('${name}', () => {
  test('is a lint where the name is in scope and the string could insert it', () => {
    reportsWithLints('a = 1\n(n Int).f = "${a} \\(1) ${n.abs}"', 'dollar-interpolation@2 dollar-interpolation@2', raw`\(n.abs)`);
    reportsWithLints('a = 1\n"${a}" x = ["${b} ${Int} ${a", """${a}""", ffi.javascript("`${a}`")]', '');
  });

  test('is reported by `keli check` alone', (t) => {
    const source = 'a = 1\n= "${a}"';
    const folder = project(t, { 'main.keli': source });
    assert.match(folder.keli(['check']).stderr, /dollar-interpolation/);
    for (const command of [['run', 'main.keli'], ['build', 'main.keli', '-o', 'out']]) {
      const { status, stderr } = folder.keli(command);
      assert.equal(status, 0, stderr);
      assert.doesNotMatch(stderr, /dollar-interpolation/);
    }
    assert.deepEqual(compile(source).warnings, []);
  });
});

test('an underscore may stand between two digits', () => {
  prints('= [1_000_000, 0xFF_FF, -1_0] = 1_0.2_5e0_1 = 10.if(1_0): (1) else (2)', '[1000000,65535,-10]', '102.5', '1');
  for (const number of ['1_', '1__0', '0x_F', '1_.5', '1.5_', '1_e5']) {
    const [first] = diagnostics(`= ${number}`);
    assert.match(first.rendered, /invalid-number.*between two digits/s);
  }
});

test('a tag with a payload is a function where one is expected', () => {
  prints(
    `Shape = choice.Circle($.r(Int)).Square(Int)
    Ints = Box.of(Int)
    (n Int).via(f Function.in(Int) out(Shape)) = f.apply(n)
    (n Int).via(m Int) = Shape.Square(m)
    (n Int).maker | Function.in(Int) out(Shape) = Shape.Square
    = [$.r(1)].select(Shape.Circle)
    = [1.via(Shape.Square), 0.maker.apply(2), 3.let(Shape.Square)]
    = (xs | xs.select(Ints.With)).apply([1])
    = $.make(0.maker).make(Shape.Square).make.apply(4)`,
    '[Shape.Circle($.r(1))]',
    '[Shape.Square(1),Shape.Square(2),Shape.Square(3)]',
    '[Box.With(1)]',
    'Shape.Square(4)',
  );
  reports('= Box.With', 'tag-payload@1', 'only where one is expected');
  reports('= [1].selct(Box.With)', 'unknown-function@1');
  reports('S = choice.A(String) = [1].select(S.A)', 'type-mismatch@1');
});

describe('Unit', () => {
  test('prints only inside another value, and equals itself', () => {
    prints(
      `(n Int).down = n.if(0): (unit) else (n.-(1).down.ignore)
      = 3.down = 1.print.ignore = (x | x.ignore).apply(1) = 2.toPromise.then(.print.ignore)
      = $.a(unit) b([unit].first) = [unit].==([1.ignore])`,
      '1',
      '$.a(unit) b(Box.With(unit))',
      'Boolean.True',
      '2',
    );
  });

  test('a promise of it that fails ends the program, even if it has another handler', (t) => {
    const source = 'p = "no luck".toPromise.then(.throw.as(Unit)) = p.orElse(unit) = p';
    const { status, stdout, stderr } = project(t, { 'main.keli': source }).keli(['run', 'main.keli']);
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, /Error: no luck/);
  });

  test('is undefined to JavaScript and void to TypeScript', () => {
    const source = '(u Unit).f = "unit" (n Int).f = "int" (n Int).g = n.ignore';
    const { f, g } = load(source);
    assert.deepEqual([f(), f(undefined), f(1), g(1)], ['unit', 'unit', 'int', undefined]);
    assert.throws(() => f(null), TypeError);
    assert.match(compile(source, { declarations: true }).declarations, /g\(n: number\): void/);
  });

  test("yields to a program's own names, also on a type that is not known yet", () => {
    prints(
      `Unit = choice.Metre
      unit = Unit.Metre
      (n Int).ignore = n.+(1)
      next = x | x.ignore
      = unit = next.apply(1) = $.ignore(3).ignore = "a".ignore`,
      'Unit.Metre',
      '2',
      '3',
    );
    prints('(n Int).wrap = $.ignore(n)\nf = x | x.wrap.let(o | o.ignore)\n= f.apply(4)', '4');
  });
});
