// Programs that need the loader to import as an ES module does, for every runtime that it supports.
'use strict';

const ESM = { 'package.json': '{ "type": "module" }' };
const INT_FUNCTION = 'Function.in(Int) out(Int)';

const ASK = `Reply = choice.Yes.No
ask = ffi.import("ask") from("./ask.js").as(Function.in(Int) out(Reply))
(this Int).reply = ask.apply(this)
(this Int).twice = this.*(2)
= "Ask runs"`;

/** Each has the `files`, of which `main.keli` or `main.mjs` is started, and the `lines` that it prints. */
const IMPORTED_PROGRAMS = {
  'a package for import only, with top-level await, behind a Keli import': {
    files: {
      'node_modules/modern/package.json': '{ "type": "module", "exports": { "import": "./index.js" } }',
      'node_modules/modern/index.js': 'export const size = await Promise.resolve(1);',
      'lib/Size.keli': 'size = ffi.import("size") from("modern").as(Int)\n= "unseen"',
      'main.keli': '= module.import("./lib/Size")\n= size',
    },
    lines: ['1'],
  },
  'a live binding, and a function that is called without its module': {
    files: {
      'count.mjs': 'export let count = 0; export function add(n) { count += n; return this === undefined ? count : -1; }',
      'main.keli': `(this Int).count = ffi.import("count") from("./count.mjs").as(Int)
= 0.count
= ffi.import("add") from("./count.mjs").as(${INT_FUNCTION}).apply(2)
= 0.count`,
    },
    lines: ['0', '2', '2'],
  },
  'one copy of a dual package': {
    files: {
      'node_modules/dual/package.json': '{ "exports": { "import": "./index.mjs", "require": "./index.cjs" } }',
      'node_modules/dual/index.mjs': 'export const state = {};',
      'node_modules/dual/index.cjs': 'exports.state = {};',
      'Reader.keli': 'seen = ffi.import("state") from("dual")',
      'main.mjs': 'import { state } from "dual"; import { seen } from "./Reader.keli"; console.log(seen === state);',
    },
    lines: ['true'],
  },
  'what only require finds': {
    files: {
      'data.json': '{ "size": 3 }',
      'node_modules/hidden/index.js': 'const all = {}; all.size = 5; module.exports = all;',
      'node_modules/old/package.json': '{ "exports": { "require": "./main.js" } }',
      'node_modules/old/main.js': 'exports.size = 6;',
      'folder/package.json': '{ "type": "commonjs" }',
      'folder/index.js': 'exports.size = 7;',
      'late/package.json': '{ "type": "module" }',
      'late/helper.js': 'export const size = await 8;',
      'text.kep': 'exports.size = 9;',
      'main.keli': `= ffi.import("default") from("./data.json").as($.size(Int)).size
= [${['./data.json', 'hidden', 'old', './folder', './late/helper', './text.kep'].map((from) => `ffi.import("size") from("${from}").as(Int)`)}]
= ffi.javascript("require('node:path').relative(__dirname, require.main.filename)").as(String)`,
    },
    lines: ['3', '[3,5,6,7,8,9]', '"main.keli"'],
  },
  'imports run in order': {
    files: {
      'first.cjs': 'console.log("first"); exports.n = 1;',
      'second.mjs': 'console.log("second"); export const n = 2;',
      'Lib.keli': 'noted = ffi.javascript("console.log(\'library\')")',
      'main.keli': `= module.import("./Lib")
= ffi.import("n") from("./first.cjs").as(Int).+(ffi.import("n") from("./second.mjs").as(Int))`,
    },
    lines: ['library', 'first', 'second', '3'],
    // Bun cannot run CommonJS in its turn among ES modules, so it is required after them.
    linesOnBun: ['library', 'second', 'first', '3'],
  },
  'a cycle through a helper, entered by a Keli import': {
    files: {
      ...ESM,
      'Ask.keli': ASK,
      'ask.js': 'import { Reply } from "./Ask.keli"; export const ask = (n) => (n > 0 ? Reply.Yes : Reply.No);',
      'main.keli': '= module.import("./Ask")\n= 1.reply',
    },
    lines: ['"Ask runs"', 'Reply.Yes'],
  },
  'a helper in a cycle calls a function at once': {
    files: {
      ...ESM,
      'Ask.keli': ASK,
      'ask.js': 'import { Reply, twice } from "./Ask.keli"; export const four = twice(2); export function ask() { return Reply.No; }',
      'main.mjs': 'import { reply } from "./Ask.keli"; import { four } from "./ask.js"; console.log(reply(1)._tag + four);',
    },
    lines: ['"Ask runs"', 'Reply.No4'],
  },
  'a cycle through a helper and a second Keli file': {
    files: {
      ...ESM,
      'Base.keli': 'base = ffi.import("base") from("./helper.js").as(Int)',
      'helper.js': 'import { more } from "./More.keli"; export const base = 1, read = () => more;',
      'More.keli': '= module.import("./Base")\nmore = base.+(1)',
      'main.mjs': 'import "./Base.keli"; import { read } from "./helper.js"; console.log(`${read()}`);',
    },
    lines: ['2'],
  },
  'CommonJS requires its importer back': {
    files: {
      'Lib.keli': `base = 20\nadd = ffi.import("add") from("./back/index.js").as(${INT_FUNCTION})`,
      'back/package.json': '{ "type": "commonjs" }',
      'back/index.js': 'const lib = require("../Lib.keli"); exports.add = (n) => lib.base + n;',
      'main.keli': '= module.import("./Lib")\n= add.apply(1)',
    },
    lines: ['21'],
  },
  'concurrent imports and a require share one instance': {
    files: {
      'slow.mjs': 'export const n = await new Promise((resolve) => setTimeout(resolve, 1, 4));',
      'Shared.keli': `n = ffi.import("n") from("./slow.mjs").as(Int)
made = ffi.javascript("globalThis.made = (globalThis.made ?? 0) + 1").as(Int)
= "Shared runs"`,
      'A.keli': '= module.import("./Shared")\na = n.+(made)',
      'B.keli': '= module.import("./Shared")\nb = n.*(made)',
      'later.cjs': 'module.exports = () => require("./Shared.keli");',
      'main.mjs': `import later from './later.cjs';
        const [{ a }, { b }, shared] = await Promise.all(['A', 'B', 'Shared'].map((name) => import(\`./\${name}.keli\`)));
        console.log([a, b, globalThis.made, shared.default === later()].join());`,
    },
    lines: ['"Shared runs"', '5,4,1,true'],
  },
};

/** `keli run` of its `main.keli` starts a cluster worker, which forks a child that imports Keli. */
const FORKING_PROGRAM = {
  files: {
    'main.keli': `cluster = ffi.import("default") from("node:cluster")
fork = ffi.import("fork") from("node:child_process")
= ffi.javascript("""k$cluster.isPrimary ? (k$cluster.fork(), 'primary')
    : (k$fork('child.mjs').on('exit', () => k$cluster.worker.disconnect()), 'worker')""").as(String)`,
    'child.mjs': 'import "./Child.keli";',
    'Child.keli': '= "child"',
  },
  lines: ['"primary"', '"worker"', '"child"'],
};

module.exports = { FORKING_PROGRAM, IMPORTED_PROGRAMS };
