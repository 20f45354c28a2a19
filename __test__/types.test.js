// Objects, matching, inference and what an evaluated declaration prints.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { check } = require('keli');
const { prints, reports } = require('./helpers/verdicts.js');

const PET = 'Pet = $.name(String) legs(Int) rex = Pet.legs(4) name("Rex") ';
prints('property order does not matter', `${PET} (p Pet).n = p.legs = $.legs(2) name("Jo").n = rex.==($.name("Rex") legs(4))`, '2', 'Boolean.True');
reports('object types are exact', `${PET} = $.name("a") legs(1) tail(1).as(Pet)`, 'type-mismatch');
reports('a property appears once', '= $.a(1) a(2)', 'duplicate-property');
prints('setters copy', `${PET} = rex.legs(3).legs = rex.legs(.+(1)).legs = rex.legs(n | n.*(n)).legs = rex.legs`, '3', '5', '16', '4');
prints('any function updates a property', `${PET} (n Int).adder = m Int | m.+(n) steps = $.up(2.adder) up = 1.adder
  = rex.legs(up).legs = rex.legs(3.adder).legs = rex.legs(steps.up).legs`, '5', '7', '6');
prints('a lambda replaces a function property', 'o = $.f(n Int | n) = o.f(.*(2)).f.apply(4)', '8');
reports('setters keep the type', `${PET} = rex.legs("many")`, 'type-mismatch');
reports('an alias needs every property', `${PET} = Pet.legs(1)`, 'missing-property', 'name');
test('no other set of keys passes for those of an alias', () => {
  // Names that first come up together are numbered together, so these pairs have equal sums.
  for (let round = 0; round < 100; round++) {
    const [a, b, c, d] = ['a', 'b', 'c', 'd'].map((key) => `key${round}${key}`);
    const faults = check(`${a} = 1 ${b} = 1 ${c} = 1 ${d} = 1 Pair = $.${a}(Int) ${d}(Int) = Pair.${b}(1) ${c}(2)`);
    assert.deepEqual(faults.map(({ code }) => code), ['unknown-property', 'unknown-property']);
  }
});
prints('a generic alias is built by its properties', 'Cell.of(A Type) = $.held(A) n(Int) = Cell.held(1.0) n(1).as(Cell.of(Float))', '$.held(1.0) n(1)');
prints('any type can be aliased', `Id = Int Ids = Array.of(Id) Step = Function.in(Id) out(Id) Maybe = Box.of(Id)
  (all Ids).map(f Step) = all.select(f) = [1].map(.+(1)) = Maybe.With(2)`, '[2]', 'Box.With(2)');
reports('recursion needs a union', 'Loop = $.next(Array.of(Loop))', 'recursive-alias');
reports('a getter hides a function', `${PET} (p Pet).legs = 1`, 'hidden-function');
reports('a setter hides a function', `${PET} (p Pet).legs(n Int) = 1`, 'hidden-function');
reports('the getter of a row hides a function', '{A Type.extends($.legs(Int))} (p A).legs = 1', 'hidden-function');
prints('another argument type is no setter', `${PET} (p Pet).legs(s String) = s.length = rex.legs("ab") = rex.legs(1).legs = rex.legs(.+(1)).legs`, '2', '1', '5');
prints('a setter waits to learn its argument, where a function has its name', `${PET} (p Pet).legs(s String) = p.legs(s.length)
  = (s | rex.legs(s)).apply("abc").legs`, '3');
reports('_tag is reserved', '= $._tag(1)', 'reserved-name');
prints('__proto__ is a property', '= $.__proto__(1) constructor(2).__proto__(.+(1))', '$.__proto__(2) constructor(2)');

prints('a value prints by its own shape where foreign code broke its promise', `= ffi.javascript("[1]").as(String)
  = ffi.javascript("true").as(Int) = ffi.javascript("({ a: 'b' })").as(Float)`, '[1]', 'Boolean.True', '$.a("b")');

const LIGHT = 'Light = choice.Off.Dim(Int).On ';
prints('only the chosen branch runs', `${LIGHT} = Light.Dim(1).if(.Off) then(undefined) if(.Dim) then(2) else(undefined)`, '2');
reports('an unknown tag', `${LIGHT} = Light.On.if(.Of): (1) else (2)`, 'unknown-tag');
reports('a repeated tag', `${LIGHT} = Light.On.if(.On): (1) if(.On): (1) else (2)`, 'duplicate-branch');
reports('a missing tag', `${LIGHT} = Light.On.if(.On): (1) if(.Off): (1)`, 'missing-branch', 'Dim');
reports('nothing to bind', `${LIGHT} = Light.On.if(.On(n)): (1) else (2)`, 'tag-payload');
reports('branches of two types', `${LIGHT} = Light.On.if(.On): (1) else ("")`, 'type-mismatch');
reports('an else that never runs', '= true.if(.True): (1) if(.False): (1) else (2)', 'unreachable-else');
prints('tags tell the type of a parameter', `${LIGHT} f = l | l.if(.Dim(n)): (n.+(1)) else (0) = f.apply(Light.Dim(1))`, '2');

reports('Int is not Float', '= 1.+(1.0)', 'type-mismatch');
prints('Boolean can be declared again', 'Boolean = choice.True.False (b Boolean).n = b.if(.True): (1) else (0) = 2.>(1).n = Boolean.False.not', '1', 'Boolean.True');
reports('a type variable is rigid', '{A Type} (a A).f | A = 1', 'type-mismatch');
const AGED = '{A Type.extends($.age(Int))} ';
prints('a row keeps other properties', `${AGED} (a A).older = a.age(.+(1)) ${AGED} (a A).twice = a.older.older
  = $.w(1.0) age(1).twice = [$.age(1) n("x")].select(.older.n)`, '$.w(1.0) age(3)', '["x"]');
reports('a row needs its property', `${AGED} (a A).f = a.age = $.w(1).f`, 'constraint-not-met', 'age');
reports('a row is not the exact object', `${AGED} (a A).f | $.age(Int) = a`, 'type-mismatch');
prints('rows with type variables', `{V Type} {A Type.extends($.item(V))} (a A).get = a.item
  {A Type.extends($.item(V))} {V Type} (a A).put(v V) = a.item(v)
  {V Type} {A Type.extends($.item(V))} (a A).change(f Function.in(V) out(V)) = a.item(f)
  {V Comparable} {A Type.extends($.item(V))} (all Array.of(A)).items = all.select(.get).sort
  = $.item(1.0) n(1).get = $.item("a").put("b") = $.item(2).change(.*(4)) = [$.item(2), $.item(1)].items`, '1.0', '$.item("b")', '$.item(8)', '[1,2]');
prints('a row inside a row', `{B Type.extends($.n(Int))} {A Type.extends($.inner(B))} (a A).bump = a.inner(.n(.+(1)))
  {A Type.extends($.inner(B))} {B Type.extends($.n(Int))} (a A).peek = a.inner.n
  = $.inner($.n(1) m(2)).bump = $.inner($.n(1) m(2)).peek`, '$.inner($.n(2) m(2))', '1');
prints('a row named by an alias, on a constructor', `Aged = $.age(Int) Club.of(A Type.extends(Aged)) = $.all(Array.of(A))
  {A Type.extends(Aged)} (c Club.of(A)).total = c.all.select(.age).sum = Club.all([$.age(2) x(1)]).total`, '2');
prints('declarations come in any order', '= b b = a.twice (n Int).twice = n.*(two) a = 3 two = 2', '6');
reports('a constant that needs itself', 'a = 1.f (n Int).f | Int = a', 'constant-cycle');
prints('constants stay generic', `none = [] id = v | v both = $.a(List.Nil) b(Box.Empty)
  = none.append(1) = none.append("a") = id.apply(id).apply(1.0) = both.b.orElse(1) = both.b.orElse("")`, '[1]', '["a"]', '1.0', '1', '""');
prints('recursive results are inferred', `(n Int).fib = n.<(2).if(.False): (n.-(1).fib.+(n.-(2).fib)) else (n)
  (n Int).ev = n.==(0).or(n.-(1).od) (n Int).od = n.!=(0).and(n.-(1).ev)
  (n Int).rec = n.>(0).if(.True): (n.-(1).rec.sum(.+(n))) else ($.sum(0))
  = 10.fib = 7.od = 3.rec`, '55', 'Boolean.True', '$.sum(6)');
prints('generic mutual recursion', `{A Type} (l List.of(A)).evens = l.if(.Cons(c)): (c.next.odds.prepend(c.value)) else ([])
  {B Type} (l List.of(B)).odds = l.if(.Cons(c)): (c.next.evens) else ([])
  = [1, 2, 3].toList.evens = [1.0, 2.0].toList.odds`, '[1,3]', '[2.0]');
prints('generic mutual recursion through a lambda', `Rose.of(A Type) = choice.Node($.v(A) kids(Array.of(Rose.of(A))))
  {A Type} (r Rose.of(A)).flat = r.if(.Node(n)): (n.kids.flatAll.prepend(n.v))
  {A Type} (all Array.of(Rose.of(A))).flatAll = all.reduce(acc | r | acc.++(r.flat)) startingWith([])
  {A Type} (r Rose.of(A)).size = r.if(.Node(n)): (n.kids.select(.size).sum.+(1))
  {A Type} {B Type} (r Rose.of(A)).map(f Function.in(A) out(B)) = r.if(.Node(n)): (Rose.Node($.v(f.apply(n.v)) kids(n.kids.select(.map(f)))))
  t = Rose.Node($.v(1) kids([Rose.Node($.v(2) kids([]))])) = t.map(.toFloat).flat = t.size`, '[1.0,2.0]', '2');
prints('a recursive result that is only ever used', `(n Int).deep = n.to(2).drop(1).select(.deep).reduce(a | b | a.max(b)) startingWith(0).+(1) = 0.deep`, '3');
prints('a recursive result that only an operand tells', `Tree = choice.Node(Array.of(Tree))
  (t Tree).text = t.if(.Node(kids)): (kids.select(.text).joinWith(",").++("!"))
  (n Int).count = n.>(0).if(.True): (n.-(1).count.+(1)) else (undefined)
  = Tree.Node([Tree.Node([])]).text`, '"!!"');
prints('polymorphic recursion', `Nest.of(A Type) = choice.Flat(A).Deep(Nest.of(Array.of(A)))
  {A Type} (n Nest.of(A)).depth = n.if(.Deep(d)): (d.depth.+(1)) else (0)
  {A Type} {B Type} (a A).swap(b B) times(n Int) = n.==(0).if(.True): ("done") else (b.swap(a) times(n.-(1)))
  = Nest.Deep(Nest.Deep(Nest.Flat([[1]]))).depth = 1.swap("") times(3)`, '2', '"done"');
reports('a generic result that grows for ever', '{A Type} (a A).f = $.l([a].f)', 'infinite-type');
prints('polymorphic recursion that returns its variables', `{A Type} {B Type} (a A).turn(b B) times(n Int) = n.==(0).if(.False): (b.turn(a) times(n.-(1)).let(p | $.l(p.r) r(p.l))) else ($.l([a]) r([b]))
  {A Type} (a A).one(n Int) = n.==(0).if(.False): (a.two(n.-(1))) else (Box.With(a)) {B Type} (b B).two(n Int) = b.one(n)
  {A Type} (a A).none(n Int) = n.==(0).if(.False): ([a].none(n.-(1))) else ([])
  = 1.0.turn("x") times(3) = 1.0.two(2) = 1.none(2).append("")`, '$.l([1.0]) r(["x"])', 'Box.With(1.0)', '[""]');
prints('mutually recursive folds', `{A Type} (l List.of(A)).split = l.if(.Cons(c)): (c.next.other.let(p | p.a(.prepend(c.value)))) else ($.a([]) b([]))
  {B Type} (l List.of(B)).other = l.if(.Cons(c)): (c.next.split.b(.prepend(c.value))) else ($.a([]) b([]))
  Tree = choice.Node(Array.of(Tree)) (t Tree).height = t.if(.Node(kids)): (kids.heights.sort.reverse.at(0).orElse(0).+(1))
  (all Array.of(Tree)).heights = all.select(.height)
  = [1.0, 2.0].toList.other = Tree.Node([Tree.Node([])]).height`, '$.a([2.0]) b([1.0])', '2');
reports('a result that grows for ever', '(n Int).f = [n.f]', 'infinite-type');
prints('expected types reach lambdas everywhere', `Op = Function.in(Int) out(Int) Ops = $.run(Op) Job = choice.Do(Op).Many($.all(Array.of(Op)))
  (f Op).on(n Int) = f.apply(n) (b Boolean).pick | Op = b.if(.True): (.negate) else (n | n.abs)
  (n Int).via(o Ops) = o.run.apply(n) (n Int).later | Op = n.let(m | k | k.+(m))
  = (.negate).on(1) = true.pick.on(2) = 3.via($.run(.negate)) = Ops.run(.negate).run.on(4) = 1.later.on(1)
  = Job.Many($.all([.negate, .abs])) = Job.Do(.negate) = [.negate].as(Array.of(Op)).select(.on(5)) = Box.With(.negate).as(Box.of(Op))`,
  '-1', '-2', '-3', '-4', '2', 'Job.Many($.all([<function>,<function>]))', 'Job.Do(<function>)', '[-5]', 'Box.With(<function>)');
prints('later arguments inform lambdas', `{A Type} {B Type} (f Function.in(A) out(B)).over(all Array.of(A)) = all.select(f)
  {A Type} {B Type} {C Type} (f Function.in(A) out(B)).>>(g Function.in(B) out(C)) = a | g.apply(f.apply(a))
  = (.x).over([$.x(1)]) = (.x).>>(.+(1)).>>(.toFloat).apply($.x(1)) = (p | p.x(.+(1))).over([$.x(1)])
  = [.negate, n Int | n].select(.apply(1)) = (.negate).let(f | f.apply(2.0))`, '[1]', '2.0', '[$.x(2)]', '[-1,1]', '-2.0');
prints('an empty accumulator learns its type', `= [1, 2].reduce(acc | n | acc.prepend(n)) startingWith(List.Nil).toArray
  = [1, 2].reduce(acc | n | acc.if(.Empty): (Box.With(n)) if(.With(m)): (Box.With(m.+(n)))) startingWith(Box.Empty)
  = [1, 2].reduce(acc | n | acc.best(.then(.+(n))).all(.append(n))) startingWith($.best(Box.With(0)) all([]))`, '[2,1]', 'Box.With(3)', '$.best(Box.With(3)) all([1,2])');
prints('uses tell a parameter its type', 'f = n | n.+(1) g = n | 2.0.*(n) h = s | s.trim.length = f.apply(1) = g.apply(2.0) = h.apply(" a")', '2', '4.0', '1');
prints('a later use tells a parameter its type', 'f = n | n.negate.+(n.toFloat.round).+(n.isEven.if(.True): (1) else (0)) = f.apply(2)', '1');
prints('uses that leave one type between them', '(n Int).a = 1 (n Float).a = 2 (n Int).b = 3 (n String).b = 4 f = v | v.a.+(v.isEven.toString.length).+(v.b) = f.apply(2)', '16');
prints('functions have their own namespace', 'size = 2 (size Int).size = size.let(size | size.+(1)) = size.size', '3');
reports('.as checks other values', '= 1.as(Float)', 'type-mismatch');

prints('the static type decides how values print', `P = $.a(Float) b(Int) (n Int).p | P = $.b(n) a(1.0)
  = 1.p = P.b(1) a(2.0) = [Box.With($.z([1.0]))] = 0.0./(0.0) = "a\\"b" = (n Int | n)`, '$.a(1.0) b(1)', '$.b(1) a(2.0)', '[Box.With($.z([1.0]))]', 'NaN', '"a"b"', '<function>');
prints('behind a variable the value decides', '{A Type} (a A).text = a.toString = 1.0.text', '"1"');
prints('an own toString prints', `${PET} (p Pet).toString = p.name (s String).toString = "no" = rex = "s" = [rex.legs]`, '"Rex"', '"s"', '[4]');
prints('the order of properties follows the value through generic code', `{A Type} (a A).id = a P = $.a(Int) b(Int)
  = $.b(1) a(2).id = $.b(1) a(2).as(P) = [$.b(1) a(2), $.a(3) b(4)] = Box.With(P.b(1) a(2))`, '$.b(1) a(2)', '$.a(2) b(1)', '[$.b(1) a(2),$.b(4) a(3)]', 'Box.With($.b(1) a(2))');
prints('a function that never returns fits anywhere', '(s String).fail = undefined (n Int).f = n.>(0).if(.False): ("no".fail) else (n) (n Int).spin = n.spin = 1.f.+(1)', '2');
prints('a type variable hides a type', 'A = Int {A Type} (a A).f | A = a = "s".f', '"s"');
prints('a setter fills in an open property', `s = $.all([]) best(Box.Empty) = s.all([1]).best(Box.With("")) = s.all(.append(1.0)).all
  {A Type} (o $.v(A)).set(a A) = o.v(a) = $.v(n Int | n).set(.+(1)).v.apply(1)`, '$.all([1]) best(Box.With(""))', '[1.0]', '2');
prints('parser combinators', `P.of(A Type) = Function.in(String) out(Box.of($.v(A) rest(String)))
  {A Type} (a A).pure | P.of(A) = s | Box.With($.v(a) rest(s))
  {A Type} {B Type} (p P.of(A)).bind(f Function.in(A) out(P.of(B))) = s | p.apply(s).andThen(r | f.apply(r.v).apply(r.rest))
  {A Type} (p P.of(A)).or(q P.of(A)) = s | p.apply(s).if(.Empty): (q.apply(s)) if(.With(r)): (Box.With(r))
  {A Type} (p P.of(A)).many = p.bind(a | p.many.bind(all | all.prepend(a).pure)).or([].pure)
  (c String).lit | P.of(Float) = s | s.startsWith(c).if(.True): (Box.With($.v(1.0) rest(s.replace(c) with("")))) else (Box.Empty)
  = "a".lit.many.apply("ab")`, 'Box.With($.v([1.0]) rest("b"))');
prints('a recursive lambda constant', 'fact = n Int | n.<(2).if(.True): (1) else (n.*(fact.apply(n.-(1)))) = fact.apply(4)', '24');
prints('an interpreter without annotations', `E = choice.N(Int).Add($.l(E) r(E)).Neg(E).All(Array.of(E))
  (e E).eval = e.if(.Add(p)): (p.l.eval.andThen(a | p.r.eval.then(b | a.+(b)))) if(.Neg(x)): (x.eval.then(.negate))
    if(.All(all)): (all.reduce(acc | x | acc.andThen(a | x.eval.then(.*(a)))) startingWith(Result.Ok(1)))
    if(.N(n)): (n.<(0).if(.True): (Result.Fail("low")) else (Result.Ok(n)))
  = E.All([E.Neg(E.Add($.l(E.N(1)) r(E.N(2))))]).eval`, 'Result.Ok(-3)');
prints('a setter takes a change that comes from a branch or a let', `more = n Int | n.+(5)
  = $.v(1).v(true.if(.True): (.+(1)) else (.-(1))) = $.v(1).v(2.let(k | x | x.+(k))) = $.v(1).v(true.if(.True): (more) else (more))
  = $.v(1).v(true.if(.True): (7) else (8))`, '$.v(2)', '$.v(3)', '$.v(6)', '$.v(7)');
