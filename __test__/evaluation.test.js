'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { diagnostics, load, run } = require('./helpers/index.js');

const SAY = '{A Type} (value A).say | A = ffi.javascript("console.log(k$value), k$value")';

/** What the program prints, which must not depend on optimisation. */
function printed(source) {
  const lines = run(`${SAY}\n${source}`);
  assert.deepEqual(run(`${SAY}\n${source}`, { optimize: false }), lines);
  return lines.join(' ');
}

describe('order of evaluation', () => {
  test('is left to right around a match that needs statements', () => {
    const source = `
      Light = choice.Red.Amber.Green
      = [1.say, Light.Amber.if(.Red): (0) if(.Amber): (2.say) if(.Green): (0), 3.say.let(n | n.+(n))]`;
    assert.equal(printed(source), '1 2 3 [1,2,6]');
  });

  test('follows the written order of properties and setters', () => {
    const source = `
      Pair = choice.Of($.a(Int) b(Int))
      = Pair.Of($.b(1.say) a(2.say))
      = $.a(3.say) b(4.say).a(5.say).b(.+(6.say)).a(old | old.+(7.say))
      = $.a(8.say) b(9.say).a`;
    assert.equal(printed(source), '1 2 Pair.Of($.a(2) b(1)) 3 4 5 6 7 $.a(12) b(10) 8 9 8');
  });

  test('evaluates each argument of an inlined function once, used or not', () => {
    const source = `
      (a Int).swapped(b Int) = ffi.javascript("k$b - k$a").as(Int)
      (a Int).twice = ffi.javascript("k$a + k$a").as(Int)
      (a Int).second(b Int) = ffi.javascript("k$b").as(Int)
      (a Boolean).unless(b Int) = ffi.javascript("k$a ? 0 : k$b").as(Int)
      (a Int).afterLog = ffi.javascript("console.log('body') ?? k$a").as(Int)
      = [1.say.swapped(2.say), 3.say.twice, 4.say.second(5.say), true.unless(6.say), 7.say.afterLog]`;
    assert.equal(printed(source), '1 2 3 4 5 6 7 body [1,6,5,0,7]');
  });

  test('reads a property before foreign code that comes later assigns it', () => {
    const source = `
      Pair = choice.Of($.a(Int) b(Int))
      (cell $.n(Int)).bump = ffi.javascript("++k$cell.n").as(Int)
      = $.n(0).let(cell | [Pair.Of($.b(cell.n) a(cell.bump)), Pair.Of($.a(cell.n) b(cell.bump.let(n | n)))])`;
    assert.equal(printed(source), '[Pair.Of($.a(1) b(0)),Pair.Of($.a(1) b(2))]');
  });

  test('is the same for a reduce whose lambda is written in place and one that is not', () => {
    const source = `
      step = sum Int | sum.say.let(seen | n Int | seen.-(n.say))
      = [1, 2].say.reduce(n | n | n.say) startingWith(0.say)
      = [3, 4].toList.reduce(sum | n | sum.-(n)) startingWith(10)
      = [3, 4].toList.reduce(step) startingWith(10)
      = [5].reduce(step) startingWith(10)`;
    assert.equal(printed(source), '[ 1, 2 ] 0 1 2 2 3 10 3 7 4 3 10 5 5');
  });

  test('skips the argument of the standard and/or only', () => {
    assert.equal(printed('= false.and(true.say) = true.or(true.say)'), 'Boolean.False Boolean.True');
    assert.equal(printed('(a Boolean).and(b Boolean) = a = false.and(1.say.>(0))'), '1 Boolean.False');
  });

  test('initialises constants in source order unless one needs another, before anything prints', () => {
    assert.equal(printed('= 0 (n Int).last = c a = b.+(1.say) b = 2.say c = 3.say'), '2 1 3 0');
  });

  test('lets a table of lambdas refer to itself, but not a constant that runs them', () => {
    const rules = 'rules = [$.run(n Int | n.<(1).if(.True): (0) else (n.-(1).first))] (n Int).first | Int = rules.select(.run.apply(n)).sum';
    assert.equal(printed(`${rules} = 3.first`), '0');
    for (const source of ['a = [b] b = $.x(a.length)', 'a = [(n Int | a.length)].reverse', 'a = [$.f(n Int | b.length)] b = [a].reverse', 'a = b b = a']) {
      assert.deepEqual(diagnostics(source).map(({ code }) => code), ['constant-cycle'], source);
    }
  });

  test('orders literals that hold one another, and refer back only from lambdas', () => {
    assert.equal(printed('b = $.v(2) w(a) c = [b] a = $.f(n Int | c.length.+(b.v).+(n)) v(1) = b.w.f.apply(10)'), '13');
  });

  test('lets a lambda constant refer to itself', () => {
    assert.equal(printed('count = n Int | n.<(1).if(.True): (0) else (1.+(count.apply(n.-(1)))) = count.apply(3)'), '3');
    assert.equal(printed('down = ffi.javascript("(n) => n && 1 + k$down(n - 1)").as(Function.in(Int) out(Int)) = down.apply(3)'), '3');
  });
});

describe('recursion that uses no stack', () => {
  const DEPTH = 200_000;
  const CHAIN = `
    Chain = choice.End.Link($.head(Int) rest(Chain)).Wrap(Chain).Many(Array.of(Chain))
    (chain Chain).depth(sum Int) | Int = chain.
      if(.End): (sum)
      if(.Link(link)): (link.rest.depth(sum.+(1)))
      if(.Wrap(inner)): (inner.depth(sum.+(1)))
      if(.Many(all)): (ffi.javascript("k$all[0]").as(Chain).depth(sum.+(1)))`;
  const builders = {
    'a property': ['Chain.Link($.head(n) rest(n.-(1).build))', 1],
    'a property written first': ['Chain.Link($.rest(n.-(1).build) head(n))', 1],
    'a plain payload': ['Chain.Wrap(n.-(1).build)', 1],
    'an array': ['Chain.Many([n.-(1).build])', 1],
    'a tag inside a tag': ['Chain.Wrap(Chain.Link($.head(n) rest(n.-(1).build)))', 2],
    'a setter': ['Chain.Link($.head(n) rest(Chain.End).rest(n.-(1).build))', 1],
    'a setter with a lambda': ['Chain.Link($.head(n) rest(Chain.End).rest(old | n.-(1).build))', 1],
    'a let': ['Chain.Link($.head(n.negate) rest(n.-(1).let(m | m.build)))', 1],
    'a branch': ['Chain.Wrap(n.isEven.if(.True): (n.-(1).build) else (n.-(1).let(m | m.build)))', 1],
    'one of three places': [
      `n.%(3).==(0).if(.True): (Chain.Wrap(n.-(1).build))
        else (n.isEven.if(.True): (Chain.Many([n.-(1).build])) else (Chain.Link($.head(n) rest(n.-(1).build))))`,
      1,
    ],
  };
  for (const [place, [body, links]] of Object.entries(builders)) {
    test(`a call in ${place} of the returned tag`, () => {
      const source = `${CHAIN} (n Int).build | Chain = n.==(0).if(.True): (Chain.End) else (${body})`;
      assert.deepEqual(run(`${source} = ${DEPTH}.build.depth(0)`), [String(DEPTH * links)]);
      printed(`${source} = 7.build`);
    });
  }

  test('tail calls in and, or, let and an applied lambda', () => {
    const source = `
      (n Int).all | Boolean = n.==(0).or(n.>(0).and(n.-(1).let(m | (k | k.all).apply(m))))
      = ${DEPTH}.all`;
    assert.deepEqual(run(source), ['Boolean.True']);
  });

  test('a call inside a payload that is a match', () => {
    const source = `L = choice.N.C($.v(Int) n(L)) T = choice.A.B.D spare = $.v(7) n(L.N)
      (n Int).make(t T) | L = L.C(n.==(0).if(.True): (spare) else (t.
        if(.A): ($.n(n.-(1).make(T.B)) v(1))
        if(.B): (n.%(2).let(odd | $.v(odd.+(odd)) n(n.-(1).make(T.D))))
        else ($.v(0) n(n.-(1).make(T.A)))))
      (l L).sum(total Int) | Int = l.if(.N): (total) if(.C(c)): (c.n.sum(total.+(c.v)))
      = 300000.make(T.A).sum(0)`;
    assert.deepEqual(run(source), [String(100_000 + 100_000 + 7)]);
  });

  test('mutual tail calls beside a call inside a tag', () => {
    const source = `${CHAIN}
      (n Int).keep | Chain = n.==(0).if(.True): (Chain.End) else (n.isEven.if(.True): (Chain.Wrap(n.-(1).keep)) else (n.skip("a") by(1)))
      (n Int).skip(unused String) by(step Int) | Chain = n.-(step).keep
      = ${DEPTH}.keep.depth(0)`;
    assert.deepEqual(run(source), [String(DEPTH / 2)]);
  });

  test('a constrained function passes its dictionary round the loop', () => {
    const source = `
      {A Comparable} (best A).highest(other A) times(n Int) | A = n.==(0).if(.True): (best) else (other.max(best).highest(best) times(n.-(1)))
      = "a".highest("b") times(${DEPTH})`;
    assert.deepEqual(run(source), ['"b"']);
  });

  test('equality and printing', () => {
    const source = `${CHAIN} (n Int).build | Chain = n.==(0).if(.True): (Chain.End) else (Chain.Many([Chain.Wrap(n.-(1).build)]))
      = 50000.build.==(50000.build) = 50000.build.==(49999.build) = 50000.build.toString.length`;
    const length = 50_000 * 'Chain.Many([Chain.Wrap()])'.length + 'Chain.End'.length;
    assert.deepEqual(run(source), ['Boolean.True', 'Boolean.False', String(length)]);
  });

  test('closures keep the values of their own round, foreign ones and payloads too', () => {
    const source = `${CHAIN}
      Thunk = Function.in(Int) out(Int)
      (chain Chain).thunks(n Int) onto(made Array.of(Thunk)) | Array.of(Thunk) = chain.
        if(.Link(link)): (link.rest.thunks(n.+(1)) onto(made.++([_ | link.head, ffi.javascript("() => k$n"), ffi.javascript("() => k$link.head")])))
        else (made)
      = Chain.Link($.head(10) rest(Chain.Link($.head(20) rest(Chain.End)))).thunks(1) onto([]).select(.apply(0))`;
    assert.equal(printed(source), '[10,1,10,20,2,20]');
  });

  test('arguments that read one another all see the old values', () => {
    const source = `
      (a Int).rotate(b Int) and(c Int) times(n Int) | Array.of(Int) = n.==(0).if(.True): ([a, b, c])
        else (a.+(1).rotate(a.+(b)) and(b.*(10).+(c).+(a)) times(n.-(1)))
      = 1.rotate(2) and(3) times(2)`;
    assert.equal(printed(source), '[3,5,56]');
  });
});

describe('values', () => {
  test('an Int is never -0, and dividing one by zero throws', () => {
    assert.equal(printed('= [0.*(-1), -1./(2), -4.%(2)] = 0.negate.toString = 0.negate.toFloat = -0.0'), '[0,0,0] "0" 0.0 -0.0');
    for (const call of ['1./(0)', '1.%(0)', '1./(1.-(1))']) assert.throws(() => run(`= ${call}`), /RangeError/);
  });

  test('undefined throws when it is evaluated, with its file and line', () => {
    assert.throws(() => run('\n= [1, undefined]', { filename: 'Plan.keli' }), /Plan\.keli:2/);
  });

  test('the static type decides how numbers and properties print, at any depth', () => {
    const source = `
      Nest.of(A Type) = choice.Flat(A).Deep(Nest.of(Array.of(A)))
      {A Type} (value A).blind = value.toString
      (point $.y(Float) x(Int)).shown = point.toString
      = Nest.Deep(Nest.Deep(Nest.Flat([[$.b(1.0) a(1)]])))
      = [2.0].blind
      = $.x(1) y(2.0).shown`;
    assert.equal(printed(source), 'Nest.Deep(Nest.Deep(Nest.Flat([[$.b(1.0) a(1)]]))) "[2]" "$.y(2.0) x(1)"');
  });

  test('a payload used as a whole has no tag, and a tag is one flat object', () => {
    const { open, close } = load(`
      Shape = choice.Dot($.x(Int) y(Int))
      (shape Shape).open = shape.if(.Dot(dot)): (dot)
      (dot $.y(Int) x(Int)).close = Shape.Dot(dot)`);
    assert.deepEqual({ ...open({ _tag: 'Shape.Dot', x: 1, y: 2 }) }, { x: 1, y: 2 });
    assert.equal(JSON.stringify(close({ y: 2, x: 1 })), '{"_tag":"Shape.Dot","x":1,"y":2}');
  });
});

describe('reading what foreign code assigns', () => {
  const METER = `
    Meter = $.count(Int) other(Int)
    (m Meter).tick | Int = ffi.javascript("++k$m.count")
    meter = Meter.count(0) other(0)`;

  test('comes after a recursive call that is written before it, with no stack', () => {
    const source = (order) => `${METER}
      Trail = choice.End.Step(${order})
      (n Int).trail(m Meter) | Trail = n.==(0).
          if(.True): (Trail.End)
          else (m.tick.let(_ | Trail.Step($.rest(n.-(1).trail(m)) seen(m.count.+(n)))))`;
    for (const order of ['$.rest(Trail) seen(Int)', '$.seen(Int) rest(Trail)']) {
      const seen = '.if(.Step(step)): (step.seen) else (0)';
      assert.equal(printed(`${source(order)} = 3.trail(meter)${seen}`), '6');
      assert.deepEqual(run(`${source(order)} = 100000.trail(meter)${seen}`), ['200000']);
    }
  });

  test('keeps its turn in a literal that a setter changes', () => {
    assert.equal(printed(`${METER} = $.a(0) b(meter.count).a(meter.tick)`), '$.a(1) b(0)');
    assert.equal(printed(`${METER} = $.a(meter.count) b(meter.tick).b(5)`), '$.a(0) b(5)');
  });

  test('comes after the argument where a setter copies its object', () => {
    assert.equal(printed(`${METER} = meter.other(meter.tick)`), '$.count(1) other(1)');
  });
});

test('a function that is read from an object and applied gets that object as `this`', () => {
  const source = `
    Light = choice.Red.Amber.Green
    Scale = $.by(Int) of(Function.in(Int) out(Int))
    scale = ffi.javascript("({ by: 2, of(n) { return this.by * n; } })").as(Scale)
    (s Scale).method | Function.in(Int) out(Int) = s.of
    = scale.of.apply(3)
    = scale.of.apply(Light.Amber.if(.Red): (0) if(.Amber): (4) if(.Green): (0))
    = scale.by(10).of.apply(5)
    = ffi.javascript("k$scale.of").as(Function.in(Int) out(Int)).apply(3.let(n | n.+(n)))
    = 1.let(_ | scale.of).apply(7)
    = ffi.javascript("new (class { by = 3; of(n) { return this.by * n; } })").as(Scale).by(4).of.apply(4)`;
  assert.equal(printed(source), '6 8 50 12 14 16');
});

test('the type of its argument tells an updater from a setter', () => {
  const source = `
    double = n Int | n.*(2)
    (n Int).let(by Int) = m Int | m.+(by).+(n)
    = $.v(1).v(double.let(f | f))
    = $.v(1).v(2.let(3))
    = $.v(1).v(4.let(step | old | old.+(step)))
    = $.v(1).v(true.if(.True): (double) else (undefined))
    = (holder | $.v(3).v(holder.change)).apply($.change(double))`;
  assert.equal(printed(source), '$.v(2) $.v(6) $.v(5) $.v(2) $.v(6)');
});
