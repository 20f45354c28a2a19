// Interfaces: who meets them, and which function generic code ends up calling.
'use strict';

const { times } = require('./helpers/large-programs.js');
const { prints, reports } = require('./helpers/verdicts.js');

const SHOW = `Show = interface {A Show} (a A).show | String = required
  {A Show} (a A).loud = a.show.++("!") {A Show} (a A).louder | String = a.loud.++("!") `;
const INT = '(n Int).show = n.toString ';
const ARRAY = '{A Show} (all Array.of(A)).show = "<".++(all.select(.show).joinWith(" ")).++(">") ';
const SIZE = 'Size = interface {A Size} (a A).size | Int = required ';
prints('constrained implementations nest', `${SHOW}${INT}${ARRAY} {A Show} (a A).wrap = [[a]].loud = [[1], [2, 3]].loud = 1.wrap`, '"<<1> <2 3>>!"', '"<<1>>!"');
reports('a missing function is named', `${SHOW} = 1.5.loud`, 'constraint-not-met', 'show');
reports('a function missing deep inside', `${SHOW}${ARRAY} = [[1.5]].loud`, 'constraint-not-met', 'show');
reports('the result must be right', `${SHOW} (n Int).show = n = 1.loud`, 'constraint-not-met', 'show');
reports('a free variable meets nothing', `${SHOW}${INT} {A Type} (a A).f = a.loud`, 'constraint-not-met');
reports('an interface is no type', `${SHOW} (s Show).f = 1`, 'not-a-type');
reports('a required function needs its result', 'S = interface {A S} (a A).s = required', 'invalid-required');
reports('a required function lives with its interface', '{A Comparable} (a A).s | Int = required', 'invalid-required');
reports('a constraint that needs itself is not met', `${SHOW} {A Show} (a A).f = 1 {A Size} (a A).show = "" ${SIZE} {A Show} (a A).size = 1 = 1.f`, 'constraint-not-met');
prints('a default is replaced in generic code and in other defaults', `${SHOW}${INT} (n Int).loud = "INT" (s String).show = s
  {A Show} (a A).f = a.loud = [1.f, 1.louder, "s".f, "s".louder]`, '["INT","INT!","s!","s!!"]');
prints('a generic type replaces a default', `${SHOW}${INT}${ARRAY} {A Show} (all Array.of(A)).loud = all.select(.loud).joinWith("") = [[1, 2]].louder`, '"1!2!!"');
prints('a replacement may use other defaults', `${SHOW}${INT} (n Int).louder = n.loud.++("?") {A Show} (all Array.of(A)).f = all.select(.louder) = [1].f`, '["1!?"]');
prints('a function with a second variable is no default', `${SHOW}${INT} {A Show} {B Type} (a A).with(b B) = "generic" {B Type} (a Int).with(b B) = "own"
  {A Show} (a A).f = a.with(1) = [1.f, 1.with(1)]`, '["generic","own"]');
prints('several constraints', `${SHOW}${SIZE}${INT} (n Int).size = 3 {A Size} (a A).big = a.size.*(2)
  {A Type.extends(Show) extends(Size) extends(Comparable)} (a A).f(b A) = a.max(b).loud.++(a.big.toString)
  {A Show} {B Size} (a A).g(b B) = a.show.++(b.size.toString) = 1.f(2) = 1.g(2)`, '"2!6"', '"13"');
prints('a row and an interface together', `${SHOW} {A Type.extends($.name(String))} (a A).show = a.name
  {A Type.extends(Show) extends($.n(Int))} (a A).f = a.n(.+(1)).loud {A Type.extends($.name(String))} (a A).g = a.loud
  = $.name("x") n(1).f = $.name("y").g`, '"x!"', '"y!"');
prints('one interface implies another', `${SHOW}${SIZE} {A Size} (a A).show = a.size.toString (s String).size = s.length {A Size} (a A).f = a.loud = "abc".f = "ab".loud`, '"3!"', '"2!"');
prints('two interfaces require one function', `${SHOW}${INT} Text = interface {A Text} (a A).show | String = required
  {A Type.extends(Show) extends(Text)} (a A).f = a.show.++(a.loud) {A Text} (a A).g = a.loud = 1.f = 2.g`, '"11!"', '"2!"');
const SORTED = 'Sorted.of(A Comparable) = $.all(Array.of(A)) Best.of(A Comparable) = choice.None.Some(A) ';
prints('constraints on constructors', `${SORTED} {A Comparable} (s Sorted.of(A)).add(a A) = s.all(.append(a).sort) none = Best.None
  = Sorted.all([]).add(2).add(1) = [none, Best.Some(1)]`, '$.all([1,2])', '[Best.None,Best.Some(1)]');
reports('a constructor refuses a value', `${SORTED} = Best.Some(true)`, 'constraint-not-met');
reports('a constructor refuses an annotation', `${SORTED} (s Sorted.of(Boolean)).f = 1`, 'constraint-not-met');
reports('a constructor refuses a free variable', `${SORTED} {A Type} (s Sorted.of(A)).f = 1`, 'constraint-not-met');
prints('required functions that return or take the type elsewhere', `Sum = interface {A Sum} (a A).plus(b A) | A = required {A Sum} (n Int).copies(a A) | Array.of(A) = required
  (a String).plus(b String) = a.++(b) (n Int).copies(s String) = 1.to(n).select(_ | s)
  {A Sum} (a A).thrice = 2.copies(a).reduce(x | y | x.plus(y)) startingWith(a) = "a".thrice`, '"aaa"');
prints('required functions that are generic and constrained', `${SHOW}${INT} Sink = interface {A Sink} {B Show} (a A).put(b B) | A = required
  {B Show} (s String).put(b B) = s.++(b.loud) {B Type} (n Int).put(b B) = n.+(1)
  {A Sink} (a A).fill = a.put(1).put(2) = "".fill = 0.fill`, '"1!2!"', '2');
prints('recursive types and inferred implementations', `${SHOW}${INT}${ARRAY} Rose.of(A Type) = choice.Leaf(A).Node(Array.of(Rose.of(A)))
  {A Show} (r Rose.of(A)).show = r.if(.Node(kids)): (kids.show) if(.Leaf(a)): (a.show)
  J = choice.N(Int).L(Array.of(J)) (j J).show = j.if(.L(all)): (all.loud) if(.N(n)): (n.show)
  = Rose.Node([Rose.Leaf(1), Rose.Node([])]).loud = J.L([J.N(1)]).show`, '"<1 <>>!"', '"<1>!"');
prints('polymorphic recursion builds dictionaries as it goes', `${SHOW}${INT}${ARRAY} {A Show} (a A).nest(n Int) = n.==(0).if(.True): (a.show) else ([a].nest(n.-(1))) = 1.nest(3)`, '"<<<1>>>"');
prints('constrained mutual recursion', `${SHOW}${INT} {A Show} (a A).ping(n Int) = n.==(0).if(.True): (a.show) else (a.pong(n.-(1))) {B Show} (b B).pong(n Int) = b.ping(n).++(".") = 1.ping(2)`, '"1.."');
prints('constants use dictionaries that use constants', `${SHOW} first = 1.loud (n Int).show = prefix prefix = "p".++("q") = first`, '"pq!"');
prints('an empty collection meets a constraint', `${SHOW}${INT}${ARRAY} = [].show = [].loud`, '"<>"', '"<>!"');
prints('a lambda learns its type through a constraint', `${SHOW}${INT} = (a | a.loud).apply(1) = [1].select(.loud)`, '"1!"', '["1!"]');
prints('an own type is Comparable', `Rank = choice.Low.High (r Rank).n = r.if(.Low): (0) else (1) (a Rank).>(b Rank) = a.n.>(b.n) (a Rank).min(b Rank) = Rank.High
  {A Comparable} (a A).least(b A) = a.min(b) = [Rank.High, Rank.Low].sort = Rank.Low.<=(Rank.High) = Rank.Low.least(Rank.Low) = 2.least(1)`, '[Rank.Low,Rank.High]', 'Boolean.True', 'Rank.High', '1');
prints('an own equality reaches generic code', `K = $.k(Int) x(Int) (a K).>(b K) = a.k.>(b.k) (a K).==(b K) = a.k.==(b.k)
  {A Comparable} (a A).same(b A) = [a.==(b), a.>=(b)] = $.k(1) x(1).same($.k(1) x(2))`, '[Boolean.True,Boolean.True]');
prints('a constrained implementation of Comparable', `{A Comparable} (a Box.of(A)).>(b Box.of(A)) = a.if(.With(x)): (b.then(y | x.>(y)).orElse(true)) else (false)
  = [Box.With(2), Box.Empty, Box.With(1)].sort = Box.With(Box.With("a")).<(Box.With(Box.With("b")))`, '[Box.Empty,Box.With(1),Box.With(2)]', 'Boolean.True');
prints('standard functions meet an own interface', `Num = interface {A Num} (a A).+(b A) | A = required {A Num} (a A).toString | String = required
  {A Num} (a A).double = a.+(a).toString = 1.double = 1.5.double = 1.+(1)`, '"2"', '"3.0"', '2');
prints('a standard function replaces an own default', `Ord = interface {A Ord} (a A).>(b A) | Boolean = required {A Ord} (a A).<(b A) = b.>(a) {A Ord} (a A).max(b A) = a.<(b).if(.True): (b) else (a)
  = 1.max(2) = "b".<("a")`, '2', 'Boolean.False');
prints('an interface with no functions', 'Any2 = interface {A Any2} (a A).f = a = 1.f', '1');
prints('a getter meets a required function', 'Named = interface {A Named} (a A).name | String = required {A Named} (a A).hi = a.name = $.name("Jo").hi', '"Jo"');
prints('an implementation is inferred while its constraint is being asked', `= [J.L([J.N(1)])].show ${SHOW}${INT}${ARRAY}
  J = choice.N(Int).L(Array.of(J)) (j J).show = j.if(.L(all)): (all.show) if(.N(n)): (n.show)`, '"<<1>>"');
reports('an inferred implementation that turns out wrong', `${SHOW}${INT}${ARRAY} J = choice.L(Array.of(J)) (j J).show = j.if(.L(all)): (all.show.length)`, 'constraint-not-met');
prints('members that share a name', `Z = interface {A Z} (a A).by(n Int) | String = required {A Z} (a A).by(n Float) | String = required {A Z} (a A).by | String = a.by(1).++(a.by(1.0))
  (s String).by(n Int) = "i" (s String).by(n Float) = "f" {A Z} (a A).f = a.by = "".f`, '"if"');
prints('two interfaces with different members of one name', `${SIZE} Fit = interface {A Fit} (a A).size(n Int) | String = required {A Fit} (a A).size(n Float) | String = "default"
  (s String).size = 1 (s String).size(n Int) = "fit" {A Type.extends(Size) extends(Fit)} (a A).f = a.size(a.size).++(a.size(1.0)) = "".f`, '"fitdefault"');
reports('a required function is not taken for the default of another interface', `${SHOW}${INT} Vol = interface {A Vol} (a A).loud | Int = required (n Int).loud = 11
  {A Type.extends(Show) extends(Vol)} (a A).f = a.louder = 1.f`, 'constraint-not-met', 'different functions named `loud`');
prints('a function with another result replaces no default', `${SHOW}${INT} (n Int).loud = 11 = 1.louder = 1.loud`, '"1!!"', '11');
prints('a recursive default', `${SHOW}${INT} {A Show} (a A).times(n Int) = n.==(0).if(.True): ("") else (a.show.++(a.times(n.-(1)))) = 1.times(2)`, '"11"');
prints('a generic function lets every type in', `${SHOW}${INT} {A Type} (a A).show = "?" {B Type} (b B).f = b.loud {B Show} (b B).g = b.show = [1.f, 1.g, true.g]`, '["?!","1","?"]');
prints('an own Comparable implies the standard one', `Comparable = interface {A Comparable} (a A).==(b A) | Boolean = required {A Comparable} (a A).>(b A) | Boolean = required
  {A Comparable} (all Array.of(A)).f = all.sort.reduce(a | b | a.max(b)) startingWith(all.at(0).if(.With(a)): (a) else (undefined)) = [1, 3, 2].f`, '3');
prints('a constrained variable that only the result has', `${SHOW}${INT} {A Show} (n Int).shower | Function.in(A) out(String) = .loud = 0.shower.apply(1)`, '"1!"');
reports('a constant cannot leave a constraint open', `${SHOW}${INT} f = a | a.loud`, 'annotation-needed');
prints('two constrained variables in one implementation', `${SHOW}${INT} (s String).show = s {A Show} {B Show} (r Result.ok(A) fail(B)).show = r.if(.Ok(a)): (a.show) if(.Fail(b)): (b.loud)
  {A Show} (a A).f = [Result.Ok(a), Result.Fail("no")].select(.loud) = 1.f = Result.Ok(1).show`, '["1!","no!!"]', '"1"');
prints('an open type takes the generic implementation', `${SHOW}${ARRAY}${INT} (all Array.of(Int)).show = "ints" = [].loud = [1].loud = [[1]].loud`, '"<>!"', '"ints!"', '"<ints>!"');
prints('a constrained toString prints', `${SHOW}${INT} {A Show} (b Box.of(A)).toString = b.then(.loud).orElse("-") = Box.With(1) = Box.With(true)`, '"1!"', 'Box.With(Boolean.True)');
prints('a required function that takes a lambda', `Each = interface {A Each} {B Type} (a A).each(f Function.in(Int) out(B)) | Array.of(B) = required
  {B Type} (n Int).each(f Function.in(Int) out(B)) = 1.to(n).select(f) {A Each} (a A).halves = a.each(.toFloat./(2.0)) = 2.halves`, '[0.5,1.0]');
reports('an undecided call inside an inferred implementation', `${SHOW}${SIZE} {A Show} (a A).k(n Int) = "" {A Show} (a A).k(n Float) = ""
  {A Show} (all Array.of(A)).show = [].k(undefined)`, 'annotation-needed');

const use = (...names) => names.map((name) => `= module.import("${name}") `).join('');
prints('constrained implementations across three modules', {
  'Show.keli': SHOW, 'Arrays.keli': use('Show') + ARRAY, 'Ints.keli': INT,
  'Main.keli': `${use('Show', 'Arrays', 'Ints')} = [[1]].louder`,
}, '"<<1>>!!"');
prints('modules that do not import the interface', {
  'Show.keli': SHOW, 'Page.keli': `${use('Show')} {A Show} (a A).page = a.louder`,
  'Cat.keli': 'Cat = choice.Tom (c Cat).show = "tom" (c Cat).loud = "MIAOW"',
  'Main.keli': `${use('Page', 'Cat')}${INT} = Cat.Tom.page = 1.page`,
}, '"MIAOW!"', '"1!!"');
prints('each caller brings its own implementation', {
  'Show.keli': SHOW, 'A.keli': `${use('Show')} (n Int).show = "a" a = 1.loud`,
  'Main.keli': `${use('Show', 'A')} (n Int).show = "main" = [a, 1.loud]`,
}, '["a!","main!"]');
reports('an implementation must be in sight', {
  'Show.keli': SHOW, 'Ints.keli': INT, 'Via.keli': use('Ints'), 'Main.keli': `${use('Show', 'Via')} = 1.loud`,
}, 'constraint-not-met', 'show');
prints('a generic function of the caller replaces no default', {
  'Show.keli': SHOW + INT, 'Main.keli': `${use('Show')} {A Type} (a A).loud = "free" {A Show} (a A).f = a.loud = [1.f, true.loud]`,
}, '["1!","free"]');
prints('a replacement passes through generic code that cannot see the default', {
  'Show.keli': SHOW, 'Page.keli': `${use('Show')} {A Show} (a A).page = a.louder`,
  'Main.keli': `${use('Page')} {A Type.extends($.n(String))} (a A).show = a.n {A Type.extends($.n(String))} (a A).loud = "row" = $.n("").page`,
}, '"row!"');
const STEP = 'Step = interface {A Step} (a A).next | Box.of(A) = required (n Int).next = n.<(200000).if(.True): (Box.With(n.+(1))) else (Box.Empty) ';
prints('a default that calls itself last uses no stack, and can still be replaced', `${STEP} {A Step} (a A).final | A = a.next.if(.With(b)): (b.final) else (a)
  {A Step} (a A).second = a.next.then(.final) (s String).next = Box.With(s) (s String).final = "own" = 0.final = "".second`, '200000', 'Box.With("own")');
prints('defaults that call one another last use no stack', `${STEP} {A Step} (a A).even = a.next.if(.With(b)): (b.odd) else (true) {A Step} (a A).odd = a.next.if(.With(b)): (b.even) else (false)
  (s String).next = Box.With(s) (s String).odd = false = 0.even = 1.even = "".even`, 'Boolean.True', 'Boolean.False', 'Boolean.False');
prints('a default that calls itself in a returned tag uses no stack', `${STEP} {A Step} (a A).all | List.of(A) = a.next.if(.With(b)): (List.Cons($.value(a) next(b.all))) else (List.Nil)
  = 0.all.length = 199998.all.toArray`, '200000', '[199998,199999]');
const OPEN = 'N = interface {A N} (a A).p = Box.Empty {A N} (all Array.of(A)).g = all.select(.p.orElse("none").trim) ';
reports('a replacement cannot narrow the open result of a default', `${OPEN} (n Int).p = Box.With(1) = [0].g`, 'annotation-needed', 'the default', 'the replacement');
prints('a replacement may leave the result as open', `${OPEN} (n Int).p = Box.Empty = [0].g`, '["none"]');
reports('the part of a type that is at fault is named', '= [[true]].sort', 'constraint-not-met', '`Boolean` does not meet', 'for `Array.of(Boolean)`');

const SUMMED = `Summed = interface
  {A Summed} (all Array.of(A)).total | A = required
  {A Summed} (all Array.of(A)).report = all.total.toString
  (all Array.of(Int)).total = all.sum `;
prints('an undecided type whose function needs no value is the only one that has it', `${SUMMED} = [].report`, '"0"');
reports('and if several have it, there is a warning', `${SUMMED} (all Array.of(Float)).total = all.sum = [].report`, 'undecided-type', '.total');
const SIZED = 'S = interface {A S} (a A).s | Int = required {A S} (all Array.of(A)).t = all.select(.s) (n Int).s = n.+(1) ';
prints('foreign code can have values of an undecided type', `${SIZED} = ffi.javascript("[1]").t`, '[2]');
reports('so it gets the warning too', `${SIZED} (n Float).s = 0 = ffi.javascript("[1]").t`, 'undecided-type');

prints('a deep type with an undecided leaf is asked about once at each level', `S = interface
  {A S} (a A).s | Int = required {A S} (a A).t | Int = required
  {A S} (a Array.of(A)).s | Int = a.select(.t).sum.+(1) {A S} (a Array.of(A)).t | Int = a.select(.s).sum.+(1)
  = ${'['.repeat(30)}${']'.repeat(30)}.s`, '30');

// The functions are private, since as exports they would look alike and each get a warning.
const ring = (count) => times(count, (own) => `S${own} = interface {A S${own}} (a A)._s${own} | Int = required
  ${times(count, (other) => (other === own ? '' : `{A S${other}} (a A)._s${own} | Int = 1`), ' ')}`, '\n');
reports('interfaces that only rest on one another are not met', `${ring(20)} = 1._s0`, 'constraint-not-met');
prints('an interface that was refused while it rested on another is met once that one is', `
  P = interface Q = interface
  {A P} (a A).p | Int = required {A Q} (a A).q | Int = required
  {A Q} (a A).p | Int = a.q (n Int).p = 5 {A P} (a A).q | Int = a.p.+(1)
  {A Type.extends(P) extends(Q)} (a A).both = [a.p, a.q]
  = 1.both`, '[5,6]');

const MUTUAL = `P = interface {A P} (a A).p | Int = required {A P} (a A).viaP = a.p
  Q = interface {A Q} (a A).q | Int = required {A Q} (a A).viaQ = a.q
  {A Q} (a A).p | Int = a.q.+(10) {A P} (a A).q | Int = a.p.+(100) `;
prints('a dictionary takes no function that needs that dictionary', `${MUTUAL} {A Type} (a A).q | Int = 1
  = 1.viaP = 1.viaQ`, '11', '1');
prints('nor does one for a type with an undecided part', `${MUTUAL} {A Comparable} (a Array.of(A)).q | Int = 2
  = [].viaP`, '12');
prints('a replacement that needs its own interface gets the default in turn', `Named = interface
  {A Named} (a A).title | String = "plain" {A Named} (a A).card = a.title
  {A Type.extends(Named) extends($.name(String))} (a A).title | String = a.name
  = $.name("Ada").card = 1.card`, '"Ada"', '"plain"');
prints('a requirement that leads to ever larger types ends', `Grown = interface
  {A Grown} (all Array.of(A)).size | Int = required {A Grown} (a A).measure = [a].size
  {B Grown} (b B).size | Int = 1 {B Type} (b B).size | Int = 2
  = 1.measure.>(0)`, 'Boolean.True');

reports('the generic function that an undecided part leads to must have the right result', `I = interface
  {A I} (a A).r | Int = required {A I} (a A).d = a.r
  (a Array.of(Int)).r = 1 {A Type} (a A).r = "other" = [].d`, 'constraint-not-met', 'returns `String`, not `Int`');
prints('what one dictionary tells of a type holds for the calls before it', `Filled = interface
  {A Filled} (a A).filled | A = required {A Filled} (a A).pass(f Function.in(A) out(A)) = f.apply(a.filled)
  (a Array.of(Int)).filled = [2, 1] = [].pass(.sort)`, '[1,2]');

prints('a dictionary that is partly given does not need itself without end', `P = interface Q = interface
  {A P} (a A).p | Int = required {A Q} (a A).q | Int = required {A Type} (a A).q | Int = 10 (n Int).p = n
  {A Type.extends(P) extends(Q)} (a A).p | Int = a.q
  {A Type.extends(P) extends(Q)} (a A).both = a.q {A P} (a A).start = a.both = 1.start`, '10');

prints(
  'an interface with the members of Comparable leaves the standard order alone',
  `Ranked = interface
  {A Ranked} (a A).==(b A) | Boolean = required
  {A Ranked} (a A).>(limit String) | Boolean = required
  {A Ranked} (a A).outranks = a.>("ab")
  (a Int).>(limit String) = a.<(limit.length)
  = 1.outranks
  = [3, 1, 2].sort`,
  'Boolean.True',
  '[1,2,3]',
);

reports(
  'a given interface does not lend its function to another of the same name',
  `Padded = interface
  {A Padded} (a A).pad(width Int) | String = required
  Framed = interface
  {A Framed} (a A).pad(frame String) | String = required
  {A Type} (a A).pad(frame String) = frame
  {A Type.extends(Padded) extends(Framed)} (a A).both = a.pad(1).++(a.pad("|"))
  {A Padded} (a A).shown = a.both`,
  'constraint-not-met',
  'pad',
);

reports(
  'a function with another return type is said to replace no default',
  `Named = interface
  {A Named} (a A).name | String = required
  {A Named} (a A).width | Int = a.name.length
  {A Named} (a A).cell = a.width.+(2)
  (n Int).name = n.toString
  (n Int).width = 1.5
  = [10.cell, 7.cell]`,
  'unreplaced-default',
  '`Float`',
  'main.keli:6',
);

prints(
  'two constraints may spell one property differently',
  `Pair = $.a(Int) b(Int)
  {A Type.extends($.at(Array.of(Pair))) extends($.at(Array.of($.b(Int) a(Int))))} (x A).count = x.at.length
  = $.at([$.a(1) b(2)]).count`,
  '1',
);
