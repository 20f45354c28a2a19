// Projects with Khepri files, which every host must run alike.
'use strict';

/** Scripts in a cycle, and a path from each language into each other. */
const mixed = (type) => ({
  'package.json': JSON.stringify({ type }),
  'main.mjs': `import first from './first.kep'; import { loud } from './Loud.keli';
    console.log(first.order.join(), first.sum, loud, first.own);`,
  'first.kep': `exports.order = ['first'];
    var second = require('./lib/second'), package = require('./Numbers.keli');
    exports.order.push('first again');
    if (!second) require('./never.kep');
    this.sum = package.seven + second;
    exports.own = (require -> require('no such module'))(name -> name.length);
    exports.shout = text -> text.toUpperCase();`,
  'lib/second.kep': `require('../first.kep').order.push('second'); module.exports = 1;`,
  'never.kep': `throw new Error('never');`,
  'Numbers.keli': 'seven = 7',
  'Loud.keli': 'loud = ffi.import("shout") from("./first.kep").as(Function.in(String) out(String)).apply("a")',
});
const MIXED_OUTPUT = ['first,second,first again 8 A 14'];

const THROWER = 'var fail = n ->\n  let m = n in\n    m.absent.property;\nfail(1);';

module.exports = { MIXED_OUTPUT, THROWER, mixed };
