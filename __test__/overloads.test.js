// Which function a call means.
'use strict';

const { prints, reports } = require('./helpers/verdicts.js');

const KIND = `{A Type} (a A).kind = "any" {A Type} (a Array.of(A)).kind = "array" (a Array.of(Int)).kind = "ints" `;
prints('the most specific wins', `${KIND} = [1.kind, [""].kind, [1].kind]`, '["any","array","ints"]');
prints('an open type takes the generic one', `${KIND} = [].kind`, '"array"');
prints('a call waits for more information', `${KIND} = [].let(all | all.kind.++(all.append(1).toString))`, '"ints[1]"');
prints('a free variable takes the generic one', `${KIND} {A Type} (a A).via = [a.kind, [a].kind] = 1.via`, '["any","array"]');
prints('a repeated variable is more specific', '{A Type} (a A).m(b A) = 1 {A Type} {B Type} (a A).m(b B) = 2 = [0.m(0), 0.m("")]', '[1,2]');
reports('crossing overloads are ambiguous', '{A Type} (a A).m(b Int) = 1 {A Type} (a Int).m(b A) = 2 = 0.m(0)', 'ambiguous-call');
prints('a constrained variable is more specific', `{A Type} (a A).k = 0 {A Comparable} (a A).k = 1 {A Type.extends($.x(Int))} (a A).k = 2
  {A Type.extends($.x(Int) y(Int))} (a A).k = 3 (a $.x(Int) y(Int) z(Int)).k = 4
  = [true.k, 1.k, $.x(1).k, $.x(1) y(1).k, $.x(1) y(1) z(1).k, $.x("").k]`, '[0,1,2,3,4,0]');
prints('a row with a known type is more specific than one with a variable', `{V Type} {A Type.extends($.x(V))} (a A).k = 1 {A Type.extends($.x(Int))} (a A).k = 2
  = [$.x("").k, $.x(1).k]`, '[1,2]');
prints('a row whose variable is constrained is more specific', `{V Type} {A Type.extends($.x(V))} (a A).k = 1 {V Comparable} {A Type.extends($.x(V))} (a A).k = 2
  = [$.x(true).k, $.x(1).k]`, '[1,2]');
prints('own functions shadow standard ones only where they fit', `(a Int).+(b Int) = a.-(b) {A Type} (a A).length = 9 (a String).*(n Int) = a
  = 5.+(2) = 5.0.+(2.0) = "a".length = 2.*(3) = [1, 2].sum`, '3', '7.0', '9', '6', '3');
prints('an own overload does not capture an open call', `V = $.x(Int) (a V).+(b V) = a.x(.+(b.x)) (a V).negate = a.x(.negate)
  inc = n | n.+(1) = inc.apply(1) = [1].select(.negate) = (.negate).apply(2) = [1, 2].reduce(a | b | a.+(b)) startingWith(0)`, '2', '[-1]', '-2', '3');
prints('an own overload does not capture a parameter that a later use decides', `V = $.x(Int) (a V).negate = a.x(.negate)
  f = n | $.a(n.negate) b(n.isEven) = f.apply(2)`, '$.a(-2) b(Boolean.True)');
prints('own types and constants hide standard ones', 'Box = choice.Lid true = 1 = Box.Lid = true = [1].at(0)', 'Box.Lid', '1', 'Box.With(1)');
prints('the only candidate serves a generic constant', `(l List.of(Int)).each(f Function.in(Int) out(Int)) = l.select(f) = List.Nil.each(.*(2))`, 'List.Nil');
prints('standard calls on generic constants', `= List.Nil.length = [].isEmpty = Box.Empty.orElse(1) = [].==([]) = List.Nil.reverse = [].sort = List.Nil.toString
  = Result.Ok(1).then(.+(1)) = Box.Empty.then(.+(1)) = [].select(.*(2)) = [].joinWith("")`, '0', 'Boolean.True', '1', 'Boolean.True', 'List.Nil', '[]', '"List.Nil"', 'Result.Ok(2)', 'Box.Empty', '[]', '""');
reports('nothing decides between two', '(a Array.of(Int)).k = 1 (a Array.of(String)).k = 2 = [].k', 'annotation-needed');
prints('overloads that differ in what a lambda returns', `(n Int).run(f Function.in(Int) out(Int)) = "int" (n Int).run(f Function.in(Int) out(String)) = "text"
  {A Type} (n Int).run(f Function.in(Int) out(Box.of(A))) = "box"
  = [1.run(.+(1)), 1.run(.toString), 1.run(n | Box.Empty), 1.run(n | n)]`, '["int","text","box","int"]');
prints('mapping and chaining under one name', `{A Type} {B Type} (b Box.of(A)).to(f Function.in(A) out(B)) = b.then(f)
  {A Type} {B Type} (b Box.of(A)).to(f Function.in(A) out(Box.of(B))) = b.andThen(f)
  = Box.With("1").to(.toInt).to(.+(1)).to(n | Box.With(n.toFloat))`, 'Box.With(2.0)');
prints('overloads that differ in what a lambda takes', `(n Int).run(f Function.in(Int) out(Int)) = "int" (n Int).run(f Function.in(String) out(Int)) = "text"
  = [1.run(s String | 1), 1.run(.trim.length), 1.run(n | n), 1.run(.+(1))]`, '["text","text","int","int"]');
prints('a lambda inside an argument of an overloaded call', `Op = Function.in(Int) out(Int) (n Int).go(all Array.of(Op)) = all.select(.apply(n)) (n Int).go(s String) = [0]
  (n Int).go(o $.f(Op)) = [o.f.apply(n)] = 2.go([.negate, .+(1)]) = 2.go($.f(.negate))`, '[-2,3]', '[-2]');
prints('foreign code and undefined as arguments', `(n Int).m(s String) = s (n Float).m(s Int) = "" = 1.m(ffi.javascript("'a'")) = 1.+(ffi.javascript("2"))
  = true.if(.True): (1) else (1.+(undefined))`, '"a"', '3', '1');
prints('an own equality leaves the standard one to other types', `Id = $.n(Int) note(String) (a Id).==(b Id) = a.n.==(b.n)
  = Id.n(1) note("a").==(Id.n(1) note("b")) = [].==([1]) = Box.Empty.==(Box.Empty) = (a | a.==(1)).apply(1)`, 'Boolean.True', 'Boolean.False', 'Boolean.True', 'Boolean.True');
prints('a long chain of open calls', `f = n | n${'.+(n)'.repeat(200)}.+(n.+(1)) = f.apply(1)`, '203');
reports('a result never chooses an overload', 'f = n | n.*(n).+(1)', 'annotation-needed');
prints('a row inside a row rules a candidate out', `{B Type.extends($.n(Int))} {A Type.extends($.inner(B))} (a A).k = 1 {A Type} (a A).k = 2
  = [$.inner($.n(1)).k, $.inner($.m(1)).k]`, '[1,2]');
prints('the expected result decides an open call', '(n Int).twice(f Function.in(Int) out(Int)) = f.apply(f.apply(n)) = (n | n.*(n)).let(f | 3.twice(f))', '81');

// With this many, a call first narrows them down by the outline of its arguments.
const CROWD = Array.from({ length: 12 }, (_, n) => `T${n} = choice.A (n Int).pick(t Array.of(T${n})) = "T${n}"`).join('\n');
prints('among many overloads, aliases and the order of keys still do not count', `${CROWD}
  Id = Int (n Int).pick(o $.a(Id) b(Array.of(Id))) = "object"
  = 1.pick([T7.A]) = 1.pick($.b([1]) a(2))`, '"T7"', '"object"');
prints('among many overloads, a generic one takes what is left', `${CROWD}
  {A Type} (n Int).pick(all Array.of(A)) = "any" {A Type} (n Int).pick(a A) = "other"
  = 1.pick([T0.A]) = 1.pick([1]) = 1.pick(1) {B Type} (b B).via = 1.pick([b]) = T0.A.via`, '"T0"', '"any"', '"other"', '"any"');
prints('among many overloads, a difference deep inside counts', `${CROWD}
  Deep.of(A Type) = Array.of(Array.of(Array.of(Array.of(Array.of(A)))))
  (n Int).pick(d Deep.of(Int)) = "Int" (n Int).pick(d Deep.of(String)) = "String"
  = 1.pick([[[[["a"]]]]]) = (x | 1.pick([x])).apply(T3.A)`, '"String"', '"T3"');
