'use strict';

const { describe } = require('node:test');
const { prints, reports } = require('./helpers/verdicts.js');

const CLOCK = `
  Clock = $.hour(Int)
  (a Clock).==(b Clock) = a.hour.%(12).==(b.hour.%(12))
  (a Clock).>(b Clock) = a.hour.%(12).>(b.hour.%(12))
  one = Clock.hour(1)
  thirteen = Clock.hour(13)
  (answers Array.of(Boolean)).bits = answers.select(.if(.True): ("1") else ("0")).joinWith("")`;

describe('`!=`', () => {
  prints('is the opposite of an own `==`', `${CLOCK} = [one.!=(thirteen), one.!=(Clock.hour(2))].bits`, '"01"');

  prints(
    'follows the caller through any interface that requires `==`, and not on a free variable',
    `${CLOCK}
    Alike = interface
    {A Alike} (a A).==(b A) | Boolean = required
    {A Alike} (a A).unlike(b A) = a.!=(b)
    {A Comparable} (a A).differs(b A) = a.!=(b)
    {A Type} (a A).isOther(b A) = a.!=(b)
    = [one.unlike(thirteen), one.differs(thirteen), one.isOther(thirteen)].bits`,
    '"001"',
  );

  prints(
    'meets a required `!=` by the own `==`',
    `${CLOCK}
    Apart = interface
    {A Apart} (a A).!=(b A) | Boolean = required
    {A Apart} (a A).apart(b A) = a.!=(b)
    = [one.apart(thirteen)].bits`,
    '"0"',
  );

  prints('yields to an own `!=`', `${CLOCK} (a Clock).!=(b Clock) = true = [one.!=(one)].bits`, '"1"');

  prints(
    'takes the two types that an own `==` takes',
    `${CLOCK} (a Clock).==(hour Int) = a.==(Clock.hour(hour))
    = [thirteen.!=(1), thirteen.!=(2), one.!=(thirteen), [1].some(n | one.!=(n))].bits`,
    '"0100"',
  );

  prints(
    'stays structural beside an `==` that gives no Boolean',
    'Term = $.name(String) (a Term).==(b Term) = a.name.++("=").++(b.name) = Term.name("x").!=(Term.name("y"))',
    'Boolean.True',
  );
});

prints(
  'a collection that was emptied equals the empty one, from either side',
  `gone = ["a"].toSet.remove("a")
  = [gone.==(Set.Empty), Set.Empty.==(gone), gone.!=(Set.Empty), gone.equals(Set.Empty)]`,
  '[Boolean.True,Boolean.True,Boolean.False,Boolean.True]',
);

describe('an `==` that only an import imports', () => {
  const program = (main) => ({
    'Clock.keli': CLOCK,
    'Noon.keli': '= module.import("Clock") noon = Clock.hour(12) midnight = Clock.hour(0)',
    'Main.keli': `= module.import("Noon") ${main}`,
  });
  reports('is named at `==`', program('= noon.==(midnight)'), 'unimported-equality', 'Clock.keli');
  reports('is named at `!=`', program('= noon.!=(midnight)'), 'unimported-equality', 'Clock.keli');
  prints('is not meant by `equals`', program('= noon.equals(midnight)'), 'Boolean.False');
  prints('is taken once it is imported', program('= module.import("Clock") = noon.==(midnight)'), 'Boolean.True');
});
