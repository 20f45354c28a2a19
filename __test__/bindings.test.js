// Bindings: what each form does, how values cross, and what is stopped at the boundary.
'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { compile } = require('keli');
const { diagnostics, load, project, run } = require('./helpers/index.js');

const TYPES = `
Db = ffi.type
Stack.of(A Type) = ffi.type
Shape = choice.Low.Circle($.radius(Float)).Square(Int).Maybe(Box.of(Int))
Tree = choice.Leaf.Node(Array.of(Tree))
`;
const lambda = (...types) => types.reduceRight((result, type) => `Function.in(${type}) out(${result})`);
const attempt = (type) => `Result.ok(${type}) fail(Exception)`;
const handle = new (class Handle {})();

/** A type, a Keli expression of it, and its plain form. */
const PLAIN_FORMS = [
  ['Int', '-9007199254740991', -9007199254740991],
  ['Float', '1.5', 1.5],
  ['String', '"a"', 'a'],
  ['Boolean', 'false', false],
  ['Array.of(Shape)', '[Shape.Low]', ['Low']],
  ['List.of(Int)', '[2, 1].toList', [2, 1]],
  ['Set.of(Int)', '[2, 1].toSet', [1, 2]],
  ['Set.of(Shape)', '[Shape.Square(1), Shape.Low].toSet', ['Low', { Square: 1 }]],
  ['$.a(Int) b(Box.of(Int)) c(Box.of(Int))', '$.a(1) b(Box.Empty) c(Box.With(2))', { a: 1, c: 2 }],
  ['$.__proto__(Int) constructor(Box.of(Int))', '$.__proto__(1) constructor(Box.Empty)', { ['__proto__']: 1 }],
  ['Box.of(Int)', 'Box.With(0)', 0],
  ['Box.of(Int)', 'Box.Empty', undefined],
  ['Map.key(String) value(Int)', '[$.key("__proto__") value(1)].toMap', { ['__proto__']: 1 }],
  ['Map.key(String) value(Box.of(Int))', '[$.key("a") value(Box.Empty)].toMap', { a: undefined }],
  ['Map.key(Int) value(Shape)', '[$.key(1) value(Shape.Low)].toMap', [[1, 'Low']]],
  ['Shape', 'Shape.Circle($.radius(2.0))', { Circle: { radius: 2 } }],
  ['Shape', 'Shape.Maybe(Box.Empty)', { Maybe: undefined }],
  ['Tree', 'Tree.Node([Tree.Leaf, Tree.Node([])])', { Node: ['Leaf', { Node: [] }] }],
  ['Result.ok(Int) fail(String)', 'Result.Fail("no")', { Fail: 'no' }],
  ['Json', 'Json.Object([$.key("a") value(Json.Array([Json.Null]))])', { a: [null] }],
  ['BigInt', '7.toBigInt', 7n],
  ['Foreign', 'ffi.javascript("null")', null],
  ['Array.of(Unit)', '[unit]', [undefined]],
];

/** A type, a value that is not of it, and the end of the TypeError's message. */
const REFUSED = [
  ['Int', 1.5, 'the result should be an Int, but it is 1.5'],
  ['Int', 2 ** 53, 'the result should be an Int, but it is 9007199254740992'],
  ['Int', 1n, 'the result should be an Int, but it is 1n'],
  ['Float', '1', 'the result should be a Float, but it is "1"'],
  ['String', null, 'the result should be a String, but it is null'],
  ['String', Symbol('s'), 'the result should be a String, but it is Symbol(s)'],
  ['String', Promise.resolve(''), 'the result should be a String, but it is a promise'],
  ['Boolean', Object.create(null), 'the result should be a Boolean, but it is an object'],
  ['Db', undefined, 'the result should be a value of type Db, but it is undefined'],
  ['Array.of(Db)', [handle, null], '[1] in the result should be a value of type Db, but it is null'],
  ['BigInt', 1, 'the result should be a value of type BigInt, but it is 1'],
  ['Regex', 'a', 'the result should be a value of type Regex, but it is "a"'],
  ['Cell.of(Int)', { value: 'a' }, 'the result should be a value of type Cell, but it is an object'],
  ['Box.of(String)', 1, 'the result should be a String, but it is 1'],
  ['Array.of(Int)', Array(1), '[0] in the result should be an Int, but it is undefined'],
  ['List.of(Int)', new Set(), 'the result should be an array, but it is a Set'],
  ['String', Buffer.from(''), 'the result should be a String, but it is a Buffer'],
  ['String', new Error('no'), 'the result should be a String, but it is an Error'],
  ['String', new (class {})(), 'the result should be a String, but it is an object'],
  ['Exception', null, 'the result should be an error, but it is null'],
  ['$.a(Array.of($.b(Int)))', { a: [{ b: 1 }, {}] }, 'a[1].b in the result should be an Int, but it is undefined'],
  ['$.length(Int)', [], 'the result should be an object, but it is an array'],
  ['Map.key(String) value(Int)', new Map([['a', 1]]), 'the result should be an object, but it is an iterable'],
  ['Map.key(String) value(Int)', { 'a b': '' }, '["a b"] in the result should be an Int, but it is ""'],
  ['Map.key(Int) value(Int)', [[1]], '[0] in the result should be an array of a key and a value, but it is an array'],
  ['Tree', 'toString', 'the result should be "Leaf" or {"Node": …}, but it is "toString"'],
  ['Json', { a: new Date(0) }, 'a in the result should be JSON, but it is a Date'],
  ['Promise.of(Int)', 1, 'the result should be a promise, but it is 1'],
  [lambda('Int', 'Int'), 1, 'the result should be a function, but it is 1'],
  [attempt('Int'), '', 'the result should be an Int, but it is ""'],
];

// A Foreign goes out as it is, so a test can choose what JavaScript gives, and see what it gets.
const gives = (name, type) => `(source Foreign).${name} | ${type} = ffi.method("call")`;
const takes = (name, type) => `(value ${type}).${name} | Foreign = ffi.function("Array.of")`;

for (const [mode, options] of [['optimised', {}], ['not optimised', { optimize: false }]]) {
  const bound = (source) => load(TYPES + source, options);

  describe(mode, () => {
    test('each type goes out as its plain form, and comes in from it', () => {
      const program = bound(
        PLAIN_FORMS.map(
          ([type, value], index) => `${takes(`take${index}`, type)}\n${gives(`give${index}`, type)}
          (_ Unit).out${index} = (${value}).as(${type}).take${index}
          (source Foreign).in${index} = source.give${index}.==(${value})`,
        ).join('\n'),
      );
      for (const [index, [type, , plain]] of PLAIN_FORMS.entries()) {
        assert.deepEqual(program[`out${index}`](), [plain], type);
        assert.equal(program[`in${index}`](() => plain), true, type);
      }
    });

    test('a wrong result throws a TypeError with the function, the path and what came', () => {
      const program = bound(REFUSED.map(([type], index) => gives(`give${index}`, type)).join('\n'));
      for (const [index, [type, plain, message]] of REFUSED.entries()) {
        assert.throws(() => program[`give${index}`](() => plain), new TypeError(`give${index}: ${message}`), type);
      }
    });

    test('coming in, null is an empty Box, -0 is 0, and other properties are dropped', () => {
      const { point, count } = bound(`${gives('point', '$.x(Int) y(Box.of(Int))')}\n${gives('count', 'Int')}`);
      assert.deepEqual(point(() => ({ x: -0, y: null, z: 1 })), { x: 0, y: { _tag: 'Box.Empty' } });
      assert.equal(point(() => Object.create({ x: 4 })).x, 4);
      assert.equal(count(() => -0), 0);
    });

    test('JavaScript cannot change a Keli array, going out or after coming in', () => {
      const program = bound(`(items Array.of(Int)).pop | Int = ffi.method("pop")
        ${gives('items', 'Array.of(Int)')}
        (_ Unit).twice = [1, 2].let(items | [items.pop, items.pop, items.length])`);
      assert.deepEqual(program.twice(), [2, 2, 2]);
      const given = [1];
      assert.notEqual(program.items(() => given), given);
    });

    test('methods, properties, functions and constructors', () => {
      const program = bound(`
        (_ Unit).open | Db = ffi.new("Map")
        (db Db).store(value Shape) at(key String) | Unit = ffi.method("set")
        (db Db).fetch(key String) | Box.of(Shape) = ffi.method("get")
        (db Db).size | Int = ffi.property("size")
        (db Db).label(text Box.of(String)) | Unit = ffi.property("label")
        (_ Unit).pi | Float = ffi.property("Math.PI")
        (_ Unit).absent | Box.of(Int) = ffi.property("noSuchGlobal")
        (n Int).resolved | Promise.of(Int) = ffi.function("Promise.resolve")
        (_ Unit).listed(a Int) and(_ Unit) and(b Shape) | Foreign = ffi.function("Array.of")
        (first Int).greatest(rest Array.of(Int)) | Int = ffi.function("Math.max") spread(rest)
        (items Array.of(Shape)).made | Foreign = ffi.new("Array") spread(items)
        (n Int).fixed(digits Int) | String = ffi.method("toFixed")
        (db Db).asStack | Stack.of(Int) = ffi.cast
        (shape Shape).name | String = ffi.cast
        {A Type} (item A).stacked | Stack.of(A) = ffi.function("Array.of")
        {A Type} (stack Stack.of(A)).top | Box.of(A) = ffi.method("pop")
        (_ Unit).literals = [-1.fixed(1), 2.fixed(0), Shape.Low.name]
        (_ Unit).all = unit.listed(1) and(unit) and(Shape.Low)
        (_ Unit).popped = Shape.Low.stacked.let(stack | [stack.top, stack.top]).toString
        (db Db).labelled = db.label(Box.With("a")).let(_ | db)
        (db Db).sizes = db.size.let(before | db.store(Shape.Low) at("k").let(_ | [before, db.size]))`);
      const db = program.open();
      assert.deepEqual(program.sizes(db), [0, 1]);
      assert.deepEqual([...db], [['Low', 'k']]);
      assert.deepEqual(program.fetch(new Map([['k', 'Low']]), 'k'), { _tag: 'Box.With', _value: program.Shape.Low });
      assert.equal(program.labelled(db).label, 'a');
      assert.equal(program.asStack(db), db);
      assert.deepEqual([program.pi(), program.absent(), program.greatest(1, [3, 2])], [Math.PI, { _tag: 'Box.Empty' }, 3]);
      assert.deepEqual([program.all(), program.literals()], [[1, 'Low'], ['-1.0', '2', 'Low']]);
      assert.deepEqual(program.made([program.Shape.Low]), ['Low']);
      assert.equal(program.popped(), '[Box.With(Shape.Low),Box.Empty]');
      assert.throws(() => program.name(program.Shape.Square(1)), /name: the result should be a String/);
      return program.resolved(1).then((value) => assert.equal(value, 1));
    });

    test('fixed arguments, calls of the receiver, and casts to a class', () => {
      const program = bound(`(db Db).note(n Int) | Unit = ffi.method("push") passing("a") passing("k$n")
        (_ Unit).listed | Array.of(String) = ffi.function("Array.of") passing("a")
        (db Db).run(items Array.of(Shape)) | String = ffi.call passing("a") spread(items)
        (plain Foreign).asMap | Box.of(Db) = ffi.cast("Map")
        (plain Foreign).asEmitter | Box.of(Db) = ffi.cast("EventEmitter") from("node:events")`);
      const log = [];
      program.note(log, 1);
      assert.deepEqual([log, program.listed(), program.run((...all) => all.join(), [program.Shape.Low])], [['a', 'k$n', 1], ['a'], 'a,Low']);
      const casts = [program.asMap(new Map()), program.asMap({}), program.asMap(null), program.asEmitter(process), program.asEmitter(new Map())];
      assert.deepEqual(casts.map(({ _tag }) => _tag === 'Box.With'), [true, false, false, true, false]);
    });

    test('a Cell comes back as the Cell that went out', () => {
      const { again } = bound(`(cell Cell.of(Int)).same | Cell.of(Int) = ffi.function("Object")
        (n Int).again = n.toCell.let(cell | cell.same.set(2).let(_ | cell.get))`);
      assert.equal(again(1), 2);
    });

    test('a call is made once and in its turn, even if its result is unused', () => {
      const { all } = bound(`(log Db).note(n Int) | Int = ffi.method("push")
        (log Db).all = log.note(1).let(a | log.note(1).let(_ | [3, 2].select(n | log.note(n)).let(_ | log.note(a))))`);
      const log = [];
      assert.deepEqual([all(log), log], [5, [1, 1, 3, 2, 1]]);
    });

    test('a lambda goes out as a function whose arguments are checked', () => {
      const program = bound(`${takes('pair', lambda('Int', 'Shape', 'Box.of(Shape)'))}
        ${takes('action', lambda('Unit', attempt('Int')))}
        second = n | shape | Box.With(shape).where(_ | n.>(0))
        (_ Unit).two = second.pair
        (fail Function.in(Unit) out(Int)).risky = (_ | unit.attempt(fail)).action`);
      const [two] = program.two();
      assert.deepEqual([two.length, two(1, { Square: 2 }, 'spare'), two(0, 'Low')], [2, { Square: 2 }, undefined]);
      assert.equal(program.two()[0], two);
      assert.throws(() => two(1, { Square: '' }), new TypeError('pair: Square in argument 2 of its lambda should be an Int, but it is ""'));
      const error = new RangeError('no');
      assert.deepEqual([program.risky(() => 3)[0](), program.risky(() => 3)[0].length], [3, 0]);
      assert.throws(program.risky(() => assert.fail(error))[0], (thrown) => thrown === error);
    });

    test('a function comes in as a lambda whose result is checked', () => {
      const program = bound(`${gives('two', lambda('Shape', 'Int', 'String'))}
        ${gives('counter', `$.next(${lambda('Unit', attempt('Int'))})`)}`);
      const join = program.two(() => (...all) => (all[1] ? all.join() : null))(program.Shape.Low);
      assert.deepEqual([join(1), join(2)], ['Low,1', 'Low,2']);
      assert.throws(() => join(0), new TypeError('two: the result of its function should be a String, but it is null'));
      const { next } = program.counter(() => ({ left: [5], next() { return this.left.pop() ?? assert.fail('empty'); } }));
      assert.deepEqual([next(), next()._value.message], [{ _tag: 'Result.Ok', _value: 5 }, 'empty']);
    });

    test('promises are converted when they settle, and a Result takes what is thrown', async () => {
      const program = bound(`${gives('later', 'Promise.of(Shape)')}
        ${gives('now', attempt('Unit'))}
        ${gives('settled', `Promise.of(${attempt('Int')})`)}
        ${takes('send', 'Promise.of(Shape)')}
        (shape Shape).sent = shape.toPromise.send`);
      const fail = () => assert.fail(new Error('no'));
      // oxlint-disable-next-line unicorn/no-thenable
      assert.deepEqual(await program.later(() => ({ then: (resolve) => resolve('Low') })), program.Shape.Low);
      await assert.rejects(program.later(async () => ({ Square: null })), /later: Square in the result should be an Int/);
      await assert.rejects(program.later(async () => fail()), /^Error: no/);
      assert.deepEqual([program.now(() => 1), program.now(fail)._value.message], [{ _tag: 'Result.Ok', _value: undefined }, 'no']);
      assert.deepEqual(await program.settled(async () => 1), { _tag: 'Result.Ok', _value: 1 });
      assert.equal((await program.settled(async () => fail()))._value.message, 'no');
      assert.equal((await program.settled(fail))._value.message, 'no');
      await assert.rejects(program.settled(async () => ''), TypeError);
      assert.equal(await program.sent(program.Shape.Low)[0], 'Low');
    });

    test('a Result does not take the absence of what the binding names', () => {
      const missing = [
        ['ffi.function("readFilSync") from("node:fs")', '"node:fs" has no export readFilSync'],
        ['ffi.function("promises.raed") from("node:fs")', '"node:fs" has no export promises.raed'],
        ['ffi.function("EOL") from("node:os")', `EOL of "node:os" should be a function, but it is ${JSON.stringify(require('node:os').EOL)}`],
        ['ffi.function("absent.read")', 'there is no global absent'],
        ['ffi.function("no-such")', 'there is no global no-such'],
        ['ffi.function("JSON.prase")', 'there is no global JSON.prase'],
        ['ffi.new("Ulr")', 'there is no global Ulr'],
        ['ffi.method("trmi")', 'the receiver has no method trmi'],
        ['ffi.method("length")', 'length of the receiver should be a function, but it is 1'],
        ['ffi.call', 'the receiver should be a function, but it is "a"'],
      ];
      for (const [form, problem] of missing) {
        const { now, later } = bound(`(s String).now | ${attempt('Int')} = ${form}
          (s String).later | Promise.of(${attempt('Int')}) = ${form}`);
        assert.throws(() => now('a'), { name: 'TypeError', message: `now: ${problem}` });
        assert.throws(() => later('a'), { name: 'TypeError', message: `later: ${problem}` });
      }
      const { home } = bound(`(_ Unit).home | ${attempt('Box.of(String)')} = ffi.property("process.evn.HOME")`);
      assert.throws(home, { name: 'TypeError', message: 'home: there is no global process.evn' });
    });

    test('a Result takes a TypeError or a ReferenceError from a function that is there', () => {
      const program = bound(`(s String).url | ${attempt('Db')} = ffi.new("URL")
        (n Int).base | ${attempt('String')} = ffi.function("posix.basename") from("node:path")
        (db Db).run | ${attempt('Int')} = ffi.method("run")
        (db Db).size | ${attempt('Int')} = ffi.property("size")`);
      const broken = { run: () => assert.fail(new ReferenceError('no')), get size() { return this.absent.length; } };
      const outcomes = [program.url('?'), program.base(1), program.run(broken), program.size(broken)];
      assert.deepEqual(outcomes.map(({ _value }) => _value.name), ['TypeError', 'TypeError', 'ReferenceError', 'TypeError']);
    });

    test('an Exception that comes in has the error itself as its cause', () => {
      const { listener } = bound(`${takes('pass', lambda('Box.of(Exception)', 'Box.of(Foreign)'))}
        (_ Unit).listener = (error Box.of(Exception) | error.then(.cause)).pass`);
      const [[callback], error] = [listener(), new Error('no', { cause: 'deeper' })];
      assert.equal(callback(error), error);
      assert.deepEqual([callback('text'), callback(null)], ['text', undefined]);
    });

    test('values of a foreign type compare by identity and print as its name', () => {
      const program = bound(`(a Db).same(b Db) = [a.==(b), [a].==([b]), $.db(a).==($.db(b)), Box.With(a).==(Box.With(b)), [a].contains(b)]
        (db Db).shown = [db.toString, $.dbs([db]).toString, Box.With(db).toString, "\\(db)"]
        (stack Stack.of(Int)).named = stack.toString`);
      for (const make of [() => ({}), () => [], () => new Date(0)]) {
        const value = make();
        assert.deepEqual([program.same(value, value), program.same(value, make())], [Array(5).fill(true), Array(5).fill(false)]);
      }
      assert.deepEqual(program.shown('text'), ['<Db>', '$.dbs([<Db>])', 'Box.With(<Db>)', '<Db>']);
      assert.equal(program.named([]), '<Stack>');
    });

    test('names are data, never code', (t) => {
      const names = ['a"]; throw 1; //', 'k$db', 'a b', '0', 'class', '`${1}`', '\n', '*/', '\\', '\u2028', 'eval', 'arguments', 'await', 'require'];
      const program = bound(
        names.map((name, index) => `(db Db).call${index} | Int = ffi.method(${JSON.stringify(name)})
          (db Db).read${index} | Int = ffi.property(${JSON.stringify(name)})
          (_ Unit).global${index} | Foreign = ffi.property(${JSON.stringify(name)})
          (n Int).run${index} | Int = ffi.function(${JSON.stringify(name)})`).join('\n'),
      );
      for (const [index, name] of names.entries()) {
        assert.deepEqual([program[`call${index}`]({ [name]: () => 1 }), program[`read${index}`]({ [name]: 2 })], [1, 2], name);
        assert.equal(program[`global${index}`](), globalThis[name], name);
        if (name in globalThis) continue;
        globalThis[name] = (n) => n + 1;
        t.after(() => delete globalThis[name]);
        assert.equal(program[`run${index}`](1), 2, name);
      }
    });

    test("the program's own names do not hide a global", () => {
      const program = bound(`URL = choice.Own
        globalThis = 1
        (parseFloat String).parseFloat | Float = ffi.function("parseFloat")
        (text String).url | Db = ffi.new("URL")
        (_ Unit).infinity | Float = ffi.property("Infinity")
        (text String).both = text.let(parseFloat | [parseFloat.parseFloat, unit.infinity])`);
      assert.deepEqual([program.both('1.5x'), program.url('file:///a').pathname], [[1.5, Infinity], '/a']);
    });
  });
}

for (const [entry, main] of [['main.mjs', 'import "./App.keli";'], ['main.cjs', 'require("./App.keli");']]) {
  test(`\`from\` finds a module's exports, from ${entry}`, (t) => {
    const folder = project(t, {
      [entry]: main,
      'shop.cjs': `exports.Cart = class { constructor(n) { this.n = n; } }; exports.tools = { rate: 2, scale(n) { return n * this.rate; } };`,
      'Shop.keli': `Cart = ffi.type
        (n Int).cart | Cart = ffi.new("Cart") from("./shop.cjs")
        (cart Cart).count | Int = ffi.property("n")
        (n Int).scale | Int = ffi.function("tools.scale") from("./shop.cjs")
        (_ Unit).rate(n Int) | Unit = ffi.property("tools.rate") from("./shop.cjs")
        (parts Array.of(String)).joined | String = ffi.function("posix.join") from("node:path") spread(parts)`,
      'App.keli': `= module.import("./Shop.keli")\n= [3.cart]\n= 3.cart.count.scale\n= unit.rate(5)\n= 3.scale\n= ["a", "..", "b"].joined`,
    });
    assert.deepEqual(folder.run(entry), ['[<Cart>]', '6', '15', '"b"']);
  });
}

test('a binding of plain types is the bare call and a test of its result', () => {
  const { code } = compile('(x Float).root | Float = ffi.function("Math.sqrt")', { entry: false });
  assert.match(code, /function root\(x\) \{\s*const result = Math\.sqrt\(x\);\s*return typeof result === .number./);
});

test("a program's own `ffi` hides the forms", () => {
  assert.deepEqual(run('ffi = $.type(1) method("a")\nA = ffi.type\n(n Int).f = ffi.method("b")\n= A\n= 1.f.method'), ['1', '"b"']);
});

// The error is at the part between « and ».
const MISTAKES = [
  ['= ffi«.method("a")»', 'invalid-binding', /whole body/],
  ['(db Db).f | Int = ffi«.method("a")».+(1)', 'invalid-binding', /whole body/],
  ['(db Db).f | Int = ffi«.type»', 'invalid-binding', /whole declaration of a type/],
  ['(db Db).«f» = ffi.method("a")', 'invalid-binding', /state its result/],
  ['(db Db).f(name String) | Int = ffi.«method(name)»', 'invalid-binding', /cannot take this/],
  ['(db Db).f | Int = ffi.«method»', 'invalid-binding', /cannot take this/],
  ['(db Db).f | Int = ffi.method("a") «from("b")»', 'invalid-binding', /cannot take this/],
  ['(db Db).f | Int = ffi.function("a") from("b") «from("c")»', 'invalid-binding', /cannot take this/],
  ['(db Db).f | Int = ffi«.cast("a")»', 'invalid-binding', /must be a Box/],
  ['(db Db).f | Int = ffi.«call("a")»', 'invalid-binding', /cannot take this/],
  ['(db Db).f | Int = ffi.property("a") «passing("b")»', 'invalid-binding', /cannot take this/],
  ['(db Db).f(n Int) | Int = ffi«.cast»', 'invalid-binding', /takes nothing else/],
  ['(_ Unit).f | Int = ffi«.method("a")»', 'invalid-binding', /needs a receiver/],
  ['(db Db).f(a Int) and(b Int) | Unit = ffi«.property("a")»', 'invalid-binding', /one value/],
  ['(_ Unit).f(n Int) | Unit = ffi«.property("a") from("node:path")»', 'invalid-binding', /cannot be assigned/],
  ['(db Db).f | Int = ffi.function(«"a..b"»)', 'invalid-binding', /is empty/],
  ['(db Db).f(n Int) | Int = ffi«.method("a") spread(n)»', 'invalid-binding', /must be an Array/],
  ['(a Array.of(Int)).f(b Array.of(Int)) | Int = ffi.function("a") «spread(a)»', 'invalid-binding', /last argument/],
  ['(db Db).f | «Box.of(Box.of(Int))» = ffi.method("a")', 'no-plain-form', /Box directly in a Box/],
  ['(db Db).f(x «$.a(Box.of(Box.of(Int)))») | Int = ffi.method("a")', 'no-plain-form', /its `a` holds/],
  ['{A Comparable} (db Db).f(a A) | «Set.of(A)» = ffi.method("a")', 'no-plain-form', /without a known order/],
  ['Nest.of(A Type) = choice.End(A).More(Nest.of(Array.of(A)))\n(db Db).f | «Nest.of(Int)» = ffi.method("a")', 'no-plain-form', /different types/],
];

for (const [marked, code, message] of MISTAKES) {
  test(`refuses ${marked}`, () => {
    const found = diagnostics(`${marked.replace(/[«»]/g, '')}\n${TYPES}`);
    assert.deepEqual(found.map((one) => one.code), [code]);
    assert.match(found[0].message, message);
    const lines = marked.split('\n');
    assert.deepEqual([found[0].line, found[0].column], [lines.length, lines.at(-1).indexOf('«') + 1]);
  });
}

test('a foreign type is no other type, and has no tags or properties', () => {
  for (const source of [
    '(db Db).f | Stack.of(Int) = db',
    '(stack Stack.of(Int)).f | Stack.of(String) = stack',
    '(db Db).f = db.length',
    '(db Db).f = db.if(.Open): (1) else (2)',
    '= 1.toPromise.if(._Native(x)): (x.+(1))',
    '= Promise._Native(1)',
  ]) {
    assert.deepEqual(diagnostics(`${source}\n${TYPES}`).map(({ severity, line }) => [severity, line]), [['error', 1]], source);
  }
});
