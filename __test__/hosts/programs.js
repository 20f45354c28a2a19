// The programs that must print the same under every host. `harness.js` lays them out and runs them.
//
// Each has a folder of its own, and starts at its `main.js` or `main.keli`. A `main.js` is written with
// plain `import` lines, which become `require` calls for a host that runs CommonJS.
'use strict';

/** What a program may need, beyond what every host has. */
const NEEDS = {
  esm: 'Keli files are reached by `import`, and so import as ES modules do',
  'top-level-await': 'a module may wait while it loads',
  node: "Node's built-in modules",
  commonjs: 'foreign modules may be CommonJS',
  json: 'foreign modules may be JSON',
  packages: "JavaScript's bare specifiers are looked up in node_modules",
  'concurrent-imports': 'graphs that share a module may be imported at the same time',
  'late-effects': 'a file that Keli has loaded still runs its evaluated declarations when JavaScript imports it',
  'keli-from-javascript': 'JavaScript may import Keli and Khepri files, which `keli build` does not arrange',
};

const manifest = (fields) => JSON.stringify(fields);

const PROGRAMS = [
  {
    name: 'keli-imports',
    files: {
      'main.keli': '= module.import("./shapes/Shape")\n= Shape.Square(3).area\n= [1, 2].select(n | n.*(side))',
      'shapes/Shape.keli': `= module.import("../Sizes")
Shape = choice.Dot.Square(Int)
side = unit.*(5)
(this Shape).area = this.if(.Dot) then(0) if(.Square(n)) then(n.*(n).*(unit))`,
      'Sizes.keli': 'unit = 2',
    },
    output: ['18', '[10,20]'],
  },
  {
    name: 'exports-for-javascript',
    needs: ['keli-from-javascript'],
    files: {
      'main.js': `import { Light, greet, limit } from './Lib.keli';
console.log(greet('you'), limit, Light.Red._tag);`,
      'Lib.keli': 'Light = choice.Red.Green\nlimit = 3\n(name String).greet = "Hi, ".++(name)',
    },
    output: ['Hi, you 3 Light.Red'],
  },
  {
    name: 'effects-only-in-the-entry',
    files: {
      'main.keli': '= module.import("./Noisy")\n= size',
      'Noisy.keli': 'size = 1\n= "not an entry"',
    },
    output: ['1'],
  },
  {
    name: 'effects-once-when-javascript-imports-a-library',
    needs: ['late-effects', 'keli-from-javascript'],
    files: {
      'main.js': `import { twice } from './First.keli';
import { size } from './Noisy.keli';
import { size as again } from './Noisy.keli';
console.log(twice, size, again);`,
      'First.keli': '= module.import("./Noisy")\ntwice = size.*(2)\n= "first"',
      'Noisy.keli': 'size = 1\n= "noisy"',
    },
    output: ['"first"', '"noisy"', '2 1 1'],
  },
  {
    name: 'one-instance-of-a-file',
    needs: ['keli-from-javascript'],
    files: {
      'main.js': `import { left } from './Left.keli';
import { token } from './Shared.keli';
import { right } from './deep/Right.keli';
console.log(left === token, right === token);`,
      'Shared.keli': 'token = ffi.javascript("(console.log(\'made\'), { n: 1 })").as($.n(Int))',
      'Left.keli': '= module.import("./Shared")\nleft = token',
      'deep/Right.keli': '= module.import("../Shared")\nright = token',
    },
    output: ['made', 'true true'],
  },
  {
    name: 'khepri',
    needs: ['keli-from-javascript'],
    files: {
      'main.js': "import sums from './sums.kep';\nconsole.log(sums.total([1, 2, 3]), sums.unit);",
      'sums.kep': `var add = require('./add.kep');
module.exports = {'total': list -> list.reduce(add, 0), 'unit': require('./Unit.keli').unit};`,
      'add.kep': 'module.exports = (a b) -> a + b;',
      'Unit.keli': 'unit = "cm"',
    },
    output: ['6 cm'],
  },
  {
    name: 'keli-imports-khepri',
    files: {
      'main.keli': '= ffi.import("default") from("./size.kep").as($.size(Int)).size',
      'size.kep': "module.exports = {'size': let n = 2 in n * n};",
    },
    output: ['4'],
  },
  {
    name: 'an-es-module',
    needs: ['esm'],
    files: {
      'main.keli': `= ffi.import("size") from("./helper.mjs").as(Int)
= ffi.import("default") from("./helper.mjs").as(String)`,
      'helper.mjs': "export const size = 1;\nexport default 'main';",
    },
    output: ['1', '"main"'],
  },
  {
    name: 'a-commonjs-module',
    needs: ['commonjs'],
    files: {
      'main.keli': `= ffi.import("size") from("./helper.cjs").as(Int)
= ffi.import("default") from("./helper.cjs").as($.size(Int)).size`,
      'helper.cjs': 'exports.size = 2;',
    },
    output: ['2', '2'],
  },
  {
    name: 'commonjs-exports-that-node-cannot-detect',
    needs: ['commonjs', 'packages'],
    files: {
      'main.keli': '= ffi.import("size") from("legacy").as(Int)',
      'node_modules/legacy/package.json': manifest({ name: 'legacy' }),
      'node_modules/legacy/index.js': 'const all = {};\nall.size = 5;\nmodule.exports = all;',
    },
    output: ['5'],
  },
  {
    name: 'a-path-without-an-extension',
    needs: ['commonjs'],
    files: {
      'package.json': manifest({ type: 'commonjs' }),
      'main.keli': '= ffi.import("size") from("./helper").as(Int)',
      'helper.js': 'exports.size = 1;',
    },
    output: ['1'],
  },
  {
    name: 'json',
    needs: ['json'],
    files: {
      'main.keli': '= ffi.import("default") from("./data.json").as($.size(Int)).size',
      'data.json': '{ "size": 3 }',
    },
    output: ['3'],
  },
  {
    name: 'a-built-in-module',
    needs: ['node'],
    files: { 'main.keli': '= ffi.import("basename") from("node:path").as(Function.in(String) out(String)).apply("a/b")' },
    output: ['"b"'],
  },
  {
    name: 'a-package-for-import-only',
    needs: ['esm', 'packages'],
    files: {
      'main.keli': '= ffi.import("size") from("modern").as(Int)',
      'node_modules/modern/package.json': manifest({ name: 'modern', type: 'module', exports: { import: './index.js' } }),
      'node_modules/modern/index.js': 'export const size = 1;',
    },
    output: ['1'],
  },
  {
    name: 'one-copy-of-a-dual-package',
    needs: ['packages', 'keli-from-javascript'],
    files: {
      'main.js': `import { state } from 'dual';
import { seen } from './Reader.keli';
state.n = 7;
console.log(seen(0));`,
      'Reader.keli': 'state = ffi.import("state") from("dual").as($.n(Int))\n(this Int).seen = state.n',
      'node_modules/dual/package.json': manifest({ name: 'dual', exports: { import: './index.mjs', require: './index.cjs' } }),
      'node_modules/dual/index.mjs': 'export const state = { n: 0 };',
      'node_modules/dual/index.cjs': 'exports.state = { n: 0 };',
    },
    output: ['7'],
  },
  {
    name: 'live-bindings',
    needs: ['esm'],
    files: {
      'main.keli': `(this Int).count = ffi.import("count") from("./counter.mjs").as(Int)
= 0.count
= ffi.import("add") from("./counter.mjs").as(Function.in(Int) out(Int)).apply(5)
= 0.count`,
      'counter.mjs': 'export let count = 0;\nexport const add = (n) => ((count += n), n);',
    },
    output: ['0', '5', '5'],
  },
  {
    name: 'top-level-await',
    needs: ['esm', 'top-level-await'],
    files: {
      'main.keli': '= ffi.import("size") from("./helper.mjs").as(Int)',
      'helper.mjs': 'export const size = await Promise.resolve(2);',
    },
    output: ['2'],
  },
  {
    name: 'a-cycle-through-javascript',
    needs: ['esm', 'keli-from-javascript'],
    files: {
      'main.js': "import { reply } from './Ask.keli';\nconsole.log(reply(1)._tag);",
      'Ask.keli': `Reply = choice.Yes.No
(this Int).reply = ffi.import("ask") from("./ask.mjs").as(Function.in(Int) out(Reply)).apply(this)`,
      'ask.mjs': "import { Reply } from './Ask.keli';\nexport function ask(n) { return n > 0 ? Reply.Yes : Reply.No; }",
    },
    output: ['Reply.Yes'],
  },
  {
    name: 'keli-through-javascript-to-keli',
    needs: ['esm', 'keli-from-javascript'],
    files: {
      'main.keli': '= ffi.import("size") from("./helper.mjs").as(Int)',
      'helper.mjs': "import { base } from './Base.keli';\nexport const size = base + 1;",
      'Base.keli': 'base = 1',
    },
    output: ['2'],
  },
  {
    name: 'concurrent-imports',
    needs: ['esm', 'top-level-await', 'concurrent-imports', 'keli-from-javascript'],
    files: {
      'main.js': `const [a, b, helper] = await Promise.all([import('./A.keli'), import('./B.keli'), import('./helper.mjs')]);
console.log(a.a === helper.token, b.b === helper.token);`,
      'A.keli': '= module.import("./Shared")\na = token',
      'B.keli': '= module.import("./Shared")\nb = token',
      'Shared.keli': 'token = ffi.import("token") from("./helper.mjs").as($.n(Int))',
      'helper.mjs': 'export const token = { n: 1 };',
    },
    output: ['true true'],
  },
  {
    name: 'a-keli-package-by-its-exports',
    files: {
      'main.keli': '= module.import("money")\n= module.import("money/Cents")\n= fee.+(cents)',
      'node_modules/money/package.json': manifest({
        name: 'money',
        exports: { '.': { keli: './src/Money.keli', default: './dist/money.js' }, './Cents': './src/Cents.keli' },
      }),
      'node_modules/money/src/Money.keli': 'fee = 5',
      'node_modules/money/src/Cents.keli': 'cents = 100',
    },
    output: ['105'],
  },
  {
    name: 'a-keli-package-with-a-dependency-of-its-own',
    needs: ['commonjs', 'packages'],
    files: {
      'main.keli': '= module.import("rates/Rates")\n= rates',
      'node_modules/rates/package.json': manifest({ name: 'rates', imports: { '#base': './base.js' } }),
      'node_modules/rates/Rates.keli': `rates = [
    ffi.import("rate") from("table").as(Int),
    ffi.import("rate") from("#base").as(Int)]`,
      'node_modules/rates/base.js': 'exports.rate = 3;',
      'node_modules/rates/node_modules/table/package.json': manifest({ name: 'table' }),
      'node_modules/rates/node_modules/table/index.js': 'exports.rate = 9;',
    },
    output: ['[9,3]'],
  },
].map((program) => ({ needs: [], ...program }));

module.exports = { NEEDS, PROGRAMS };
