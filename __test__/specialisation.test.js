// Code that is specialised for a type gives the results of the generic code.
'use strict';

const { describe } = require('node:test');
const { prints } = require('./helpers/verdicts.js');

const BITS = '(answers Array.of(Boolean)).bits = answers.select(.if(.True): ("1") else ("0")).joinWith("")';

describe('equality at a known type', () => {
  prints(
    'finds a value with a NaN inside equal to itself alone',
    `${BITS}
    nan = ffi.javascript("NaN").as(Float)
    point = $.x(nan)
    row = [nan]
    box = Box.With(nan)
    = [point.==(point), row.==(row), box.==(box), [point].==([point]), [point].contains(point)].bits
    = [point.==($.x(nan)), row.==([nan]), box.==(Box.With(nan)), row.contains(nan)].bits`,
    '"11111"',
    '"0000"',
  );

  prints(
    'sees instances and properties that the type does not have',
    `${BITS}
    Point = $.x(Int)
    plain = $.x(1)
    red = ffi.javascript("({ x: 1, colour: 'red' })").as(Point)
    alsoRed = ffi.javascript("({ x: 1, colour: 'red' })").as(Point)
    instance = ffi.javascript("new (class { x = 1 })").as(Point)
    = [red.==(alsoRed), instance.==(instance), plain.==($.x(1)), [red].==([alsoRed])].bits
    = [red.==(plain), $.x(1).==(red), instance.==(plain), instance.==($.x(1)), [red].==([plain])].bits`,
    '"1111"',
    '"00000"',
  );

  prints(
    'compares payloads, and the sets and long lists inside them',
    `${BITS}
    Part = choice.None.Sets(Array.of(Set.of(Int))).Named($.name(String) items(List.of(Int)))
    (last Int).long = Part.Named($.name("a") items(0.until(50000).append(last).toList))
    = [1.long.==(1.long), Part.Sets([[1, 2].toSet]).==(Part.Sets([Set.Empty.add(2).add(1)]))].bits
    = [1.long.==(2.long), 1.long.==(Part.Sets([])), Part.Sets([]).==(Part.Sets([[1].toSet]))].bits
    = [Part.None, 2.long, 1.long].indexOf(1.long)`,
    '"11"',
    '"000"',
    'Box.With(2)',
  );
});

describe('a generic function', () => {
  const types = Array.from({ length: 12 }, (_, index) => index);
  prints(
    'follows each of more types than it gets clones for, and loops without stack',
    `Sized = interface
    {A Sized} (a A).size | Int = required
    {A Sized} (a A).times(n Int) plus(sum Int) | Int =
        n.==(0).if(.True): (sum) else (a.times(n.-(1)) plus(sum.+(a.size)))
    ${types.map((index) => `T${index} = choice.Only\n(t T${index}).size = ${index}`).join('\n')}
    = [${types.map((index) => `T${index}.Only.times(100000) plus(0)`).join(', ')}]`,
    `[${types.map((index) => index * 100000)}]`,
  );
});

describe('the order of keys', () => {
  prints(
    "is the program's own, where it declares a `>` for Int",
    `(a Int).>(b Int) = a.%(10).toFloat.>(b.%(10).toFloat)
    numbers = [9, 21, 11, 5]
    = numbers.sort
    = numbers.countBy(n | n).values
    = numbers.groupBy(n | n).values
    = Set.Empty.add(9).add(21).add(11).toArray`,
    '[21,11,5,9]',
    '[2,1,1]',
    '[[21,11],[5],[9]]',
    '[21,9]',
  );

  prints(
    'has NaN last and one zero in bulk operations, which compute each key once and in order',
    `keys = ffi.javascript("[NaN, -0, 1, 0, NaN]").as(Array.of(Float))
    = keys.countBy(key | key).toArray
    = keys.toSet.add(0.5).length
    = ["b", "a", "b"].groupBy(.print).values`,
    '[$.key(-0.0) value(2),$.key(1.0) value(1),$.key(NaN) value(2)]',
    '4',
    'b',
    'a',
    'b',
    '[["a"],["b","b"]]',
  );
});
