// What the chapters of the Keli report on text, expressions and declarations show.
'use strict';

const { prints, reports } = require('./helpers/verdicts.js');

prints('names may hold dashes, digits and underscores', `_ = 1 max-age = 2 top_10 = 3 // ends here
  = [_, max-age, top_10]`, '[1,2,3]');
reports('a name cannot start with a digit', '7up = 1', 'invalid-number');
prints('literals', '= 70 = 2.75 = "two words" = [4,5] = []', '70', '2.75', '"two words"', '[4,5]', '[]');
reports('an array has items of one type', '= [1, 2.0]', 'type-mismatch');
prints('calls run from left to right', `(n Int).cube = n.^(3)
  = 2.negate.cube = (2.negate).cube = 1.+(2).*(4) = 1.+(2.*(4))`, '-8', '-8', '12', '9');
prints('keywords and operators mix in one function', `(log Array.of(String)).note(key String) ->(n Int) = log.append(key.++(n.toString))
  = [].note("k") ->(7) = "a cat".replace("cat") with("dog")`, '["k7"]', '"a dog"');
prints('a long chain', '= [1, 2].append(3).reverse.put(8) atIndex(1).++([6]).select(n | n.isOdd.not).length', '4');
prints('lambdas nest and are applied', `(n Int).cube = n.^(3)
  f = n | n.cube
  minus = a Int | b | a.-(b)
  = f.apply(3) = minus.apply(9).apply(4)`, '27', '5');
prints('shorthand', `= [[1, 2]].select(.reverse) = [5].select(.+(1).*(3)) = ["ab"].select(.replace("a") with("c"))`, '[[2,1]]', '[18]', '["cb"]');
const FLIP = '(n Int).flip = n.negate (s String).flip = s.toUpperCase ';
reports('a lambda that fits two overloads', `${FLIP} f = v | v.flip`, 'annotation-needed', 'Int', 'String');
prints('an annotation picks the overload', `${FLIP} f = v String | v.flip = f.apply("a")`, '"A"');
reports('a constant is declared once', 'e = 2.7 e = 2.7', 'duplicate-name');
prints('results may be annotated or not', '(n Int).a | Int = n.+(n) (n Int).b = n.+(n) = 4.a = 4.b', '8', '8');
prints('overloads by every parameter and by keywords', `(a Int).mix(b Int) = 1 (a Float).mix(b Float) = 2 (a Int).mix(b Float) = 3
  (a Int).mix(b Int) into(c List.of(Int)) = 4
  = [0.mix(0), 0.5.mix(0.5), 0.mix(0.5), 0.mix(0) into(List.Nil)]`, '[1,2,3,4]');
reports('parameter names make no overload', '(a Int).mix(b Int) = 1 (c Int).mix(d Int) = 2', 'duplicate-function');
reports('results make no overload', '(a Int).mix | Int = 1 (a Int).mix | String = ""', 'duplicate-function');
prints('a generic function', '{T Any} (v T).same | T = v = 4.same.+(1) = "x".same.length', '5', '1');
prints('a specialised function', `{A Type} (v A).toString = ffi.javascript("k$v.toString()").as(String)
  (v Int).toString = "whole"
  = "s".toString = 8.toString = 2.0.toString`, '"s"', '"whole"', '"2"');
prints('the standard toString knows a Float', '= 2.0.toString', '"2.0"');
const SPAN = `(all Array.of(A)) "Where to look." . after(low Int) "Skipped." upTo(high Int) "Kept." | Array.of(A) "A copy." = all.take(high).drop(low)`;
prints('docstrings', `"A part." {A Type} ${SPAN} = [5, 6, 7].after(1) upTo(2)`, '[6]');
reports('an undeclared type variable', '(all Array.of(A)).size = 1', 'unknown-type', '{A Type}');
prints('an alias annotates and builds', `Pet = $.name(String) legs(Int) (p Pet).walks = p.legs.>(0)
  = Pet.name("Rex") legs(4).walks`, 'Boolean.True');
prints('a union annotates and builds', `Pay = choice.Cash.Tip(Float).Card($.pin(Int) bank(String))
  (p Pay).same | Pay = p
  = [Pay.Cash, Pay.Tip(1.0), Pay.Card($.pin(1) bank("b")).same]`, '[Pay.Cash,Pay.Tip(1.0),Pay.Card($.pin(1) bank("b"))]');
const DUO = 'Duo.one(A Type) two(B Type) = $.one(A) two(B) {A Any} {B Any} (d Duo.one(A) two(B)).turn';
prints('a generic object', `${DUO} | Duo.one(B) two(A) = Duo.one(d.two) two(d.one) = Duo.one(1.0) two("b").turn`, '$.one("b") two(1.0)');
reports('type variables are not interchangeable', `${DUO} | Duo.one(A) two(B) = d.turned {A Any} {B Any} (d Duo.one(A) two(B)).turned = Duo.one(d.two) two(d.one)`, 'type-mismatch');
const CHAIN = 'Chain.of(A Type) = choice.End.Link($.item(A) rest(Chain.of(A))) ';
prints('a generic union', `${CHAIN} {A Type} (c Chain.of(A)).size | Int = c.if(.End): (0) if(.Link(l)): (l.rest.size.+(1))
  end = Chain.End = end.size = Chain.Link($.item(1) rest(end)).size = Chain.Link($.item("") rest(end)).size`, '0', '1', '1');
reports('a generic union holds one type', `${CHAIN} = Chain.Link($.item(1) rest(Chain.Link($.item("b") rest(Chain.End))))`, 'type-mismatch', 'Int', 'String');
prints('a search tree over an interface', `Comparable = interface
  {A Type.extends(Comparable)} (a A).==(b A) | Boolean = required
  {A Type.extends(Comparable)} (a A).>(b A) | Boolean = required
  Tree.of(A Type) = choice.Tip.Fork($.low(Tree.of(A)) key(A) high(Tree.of(A)))
  {A Type.extends(Comparable)} (t Tree.of(A)).add(key A) | Tree.of(A) = t.
    if(.Tip): (Tree.Fork($.low(t) key(key) high(t)))
    if(.Fork(f)): (Tree.Fork(key.>(f.key).if(.True): (f.high(.add(key))) if(.False): (f.low(.add(key)))))
  {A Type} (t Tree.of(A)).keys = t.if(.Tip): ([]) if(.Fork(f)): (f.low.keys.append(f.key).++(f.high.keys))
  Coin = $.cents(Int) (a Coin).>(b Coin) = a.cents.>(b.cents)
  = Tree.Tip.add(2).add(3).add(1).keys = Tree.Tip.add($.cents(5)).add($.cents(2)).keys`, '[1,2,3]', '[$.cents(2),$.cents(5)]');
