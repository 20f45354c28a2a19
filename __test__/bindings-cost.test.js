// A module of bindings costs its importers only what they use, and means the same as if it were loaded.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { compile } = require('keli');
const { BUNDLERS, bundleAndRun, esbuild, readBundle } = require('./helpers/bundlers.js');
const { project } = require('./helpers/index.js');
const { printedLines } = require('./helpers/node.js');

const TOOLS = {
  'package.json': '{}',
  'bindings/Types.keli': 'Case = choice.upper.lower\nUnusedUnion = choice.unusedTag.other',
  'bindings/Tools.keli': `
    = module.import("./Types.keli")
    Style = $.case(Box.of(Case)) marks(Array.of(String)) isLoud(Boolean)
    style = Style.case(Box.Empty) marks(["!"]) isLoud(false)
    lowered = Style.case(Box.With(Case.lower)) marks([]) isLoud(true)
    unusedStyle = Style.case(Box.Empty) marks(["unused mark"]) isLoud(true)
    (text String).styled(style Style) | String = ffi.function("styled") from("./js/tools.mjs")
    (text String).caseOf | Case = ffi.function("caseOf") from("../bindings/js/tools.mjs")
    (text String).unusedCall | String = ffi.function("unusedCall") from("./js/tools.mjs")
    (text String).missing | String = ffi.function("missing") from("./js/tools.mjs")
    (text String).unusedModule | String = ffi.function("loud") from("./js/loud.mjs")`,
  'bindings/js/tools.mjs': `
    export const styled = (text, style) => text + JSON.stringify(style);
    export const caseOf = (text) => (text === text.toUpperCase() ? 'upper' : 'lower');
    export const unusedCall = () => 'unused result';`,
  'bindings/js/loud.mjs': 'console.log("unused module"); export const loud = (text) => text;',
  'src/app/main.keli': `
    = module.import("../../bindings/Tools.keli")
    = module.import("../../bindings/Types.keli")
    = "a".styled(style.case(Box.With(Case.upper)))
    = "b".styled(lowered)
    = ["A", "b"].select(.caseOf)
    = "A".caseOf.==(Case.upper)`,
};
const ENTRY = 'src/app/main.keli';
const PRINTED = [
  '"a{"case":"upper","marks":["!"],"isLoud":false}"',
  '"b{"case":"lower","marks":[],"isLoud":true}"',
  '[Case.upper,Case.lower]',
  'Boolean.True',
];

const codeOf = (folder, name) => compile(folder.read(name), { filename: folder.path(name) }).code;

/** What `entry` prints under the loader, and when built in each format, must be `expected`. */
function assertPrints(folder, entry, expected) {
  assert.deepEqual(folder.run(entry), expected);
  for (const format of ['esm', 'cjs']) {
    const { status, stderr } = folder.keli(['build', entry, '--format', format, '--out-dir', format]);
    assert.equal(status, 0, stderr);
    assert.doesNotMatch(stderr, /warning/);
    const files = fs.readdirSync(folder.path(format), { recursive: true });
    const main = files.find((file) => /main\.[cm]?js$/.test(file));
    assert.deepEqual(printedLines(folder.node([`${format}/${main}`])), expected, format);
  }
}

test('an importer holds only the bindings, tags and constants that it uses', (t) => {
  const code = codeOf(project(t, TOOLS), ENTRY);
  assert.match(code, /import \{ styled, caseOf \} from "\.\.\/\.\.\/bindings\/js\/tools\.mjs"/);
  assert.doesNotMatch(code, /Tools\.keli|unused|missing/i);
  assert.match(code, /Types\.keli/, 'a module without bindings is loaded as ever');
});

test('the module is not loaded, and a missing export harms nobody who does not call it', (t) => {
  assertPrints(project(t, TOOLS), ENTRY, PRINTED);
});

for (const tool of BUNDLERS) {
  test(`a bundle by ${tool.name} holds only what is used`, async (t) => {
    const folder = project(t, { ...TOOLS, 'main.js': `import './${ENTRY}';` });
    assert.deepEqual(await bundleAndRun(tool, folder), PRINTED);
    assert.doesNotMatch(readBundle(folder), /unused mark|unused module|unusedModule|"missing"/);
  });
}

test('`keli build` writes a module of bindings only if it is named or the output imports it', (t) => {
  const folder = project(t, {
    ...TOOLS,
    'only.keli': '= module.import("./bindings/Tools.keli")\n= "A".caseOf',
    'typed.keli': '= module.import("./bindings/Tools.keli")\n(given Style).same | Style = given',
  });
  const written = (out, ...args) => {
    assert.deepEqual(printedLines(folder.keli(['build', ...args, '--format', 'esm', '--out-dir', out])), []);
    const files = fs.readdirSync(folder.path(out), { recursive: true });
    return files.flatMap((file) => /(\w+)\.mjs$/.exec(file)?.[1] ?? []).sort();
  };
  assert.deepEqual(written('a', ENTRY), ['Types', 'main']);
  assert.deepEqual(written('b', 'only.keli'), ['only']);
  assert.deepEqual(printedLines(folder.node(['b/only.mjs'])), ['Case.upper']);
  assert.deepEqual(written('c', 'only.keli', 'bindings/Tools.keli'), ['Tools', 'Types', 'only']);
  assert.deepEqual(written('d', 'only.keli', 'bindings'), ['Tools', 'Types', 'only']);
  assert.deepEqual(written('e', 'typed.keli'), ['typed']);
  assert.deepEqual(written('f', 'typed.keli', '--declarations'), ['Tools', 'Types', 'typed']);
});

test('`keli build` reports a missing export at the call', (t) => {
  const folder = project(t, { ...TOOLS, 'main.keli': '= module.import("./bindings/Tools.keli")\n= "a".missing' });
  const { status, stderr } = folder.keli(['build', 'main.keli', '--format', 'esm']);
  assert.equal(status, 1);
  assert.match(stderr, /has no export "missing"[^]*main\.keli:2:/);
  assert.doesNotMatch(stderr, /Tools\.keli:/);
});

test('an edit of a binding or a constant compiles its importers anew', (t) => {
  const bindings = (name, text) =>
    `text = "${text}"\n(path String).part | String = ffi.function("${name}") from("node:path")`;
  const folder = project(t, {
    'Path.keli': bindings('dirname', 'a/b.c'),
    'Use.keli': '= module.import("./Path.keli")\nfound = text.part',
    'main.js': `
      for (const source of ${JSON.stringify([bindings('dirname', 'a/b.c'), bindings('extname', 'a/b.c'), bindings('extname', 'a/b.d')])}) {
        require('node:fs').writeFileSync('Path.keli', source);
        delete require.cache[require.resolve('./Use.keli')];
        console.log(require('./Use.keli').found);
      }`,
  });
  assert.deepEqual(folder.run('main.js'), ['a', '.c', '.d']);
  const { dependencies } = compile(folder.read('Use.keli'), { filename: folder.path('Use.keli') });
  assert.ok(dependencies.includes(folder.path('Path.keli')));
});

test('a specifier is resolved from the package of its binding', async (t) => {
  const folder = project(t, {
    'package.json': '{}',
    'node_modules/which/index.js': 'exports.which = () => "outer";',
    'inner/package.json': '{}',
    'inner/node_modules/which/package.json': '{ "exports": "./index.mjs" }',
    'inner/node_modules/which/index.mjs': 'export const which = () => "inner";',
    'inner/Which.keli': `
      (_ Unit).which | String = ffi.function("which") from("which")
      (_ Unit).missing | String = ffi.function("missing") from("which")`,
    'main.keli': '= module.import("./inner/Which.keli")\n= unit.which',
  });
  assertPrints(folder, 'main.keli', ['"inner"']);
  assert.deepEqual((await esbuild.build(folder, { entry: 'main.keli' })).errors, []);
  assert.deepEqual(printedLines(folder.node(['dist/out.cjs'])), ['"inner"']);
});

test('a Set gets the order that its binding sees', (t) => {
  const main = '= module.import("./Parse.keli")\n= "[1, 3, 2]".numbers.toArray';
  const folder = project(t, {
    'Parse.keli': '(text String).numbers | Set.of(Int) = ffi.function("JSON.parse")',
    'plain.keli': main,
    'main.keli': `${main}\n(this Int).>(other Int) | Boolean = ffi.javascript("k$this < k$other")`,
  });
  assert.doesNotMatch(codeOf(folder, 'plain.keli'), /Parse\.keli/);
  assert.deepEqual(folder.run('plain.keli'), ['[1,2,3]']);
  assert.deepEqual(folder.run('main.keli'), ['[1,2,3]']);
});

test('a type variable crosses as it is, and a binding can meet an interface', (t) => {
  const folder = project(t, {
    'Text.keli': `
      {A Type} (value A).asJson | String = ffi.function("JSON.stringify")
      (text String).shout | String = ffi.method("toUpperCase")`,
    'main.keli': `
      = module.import("./Text.keli")
      Loud = interface
      {A Type.extends(Loud)} (this A).shout | String = required
      {A Type.extends(Loud)} (this A).twice = this.shout.++(this.shout)
      = Box.With(1).asJson.print.ignore
      = "a".twice`,
  });
  assert.doesNotMatch(codeOf(folder, 'main.keli'), /Text\.keli/);
  assert.deepEqual(folder.run('main.keli'), ['{"_tag":"Box.With","_value":1}', '"AA"']);
});

test('a module that does anything else is loaded', (t) => {
  const binding = '(text String).shout | String = ffi.method("toUpperCase")';
  const folder = project(t, {
    'Effect.keli': `${binding}\nloaded = "effect".print`,
    'Through.keli': '= module.import("./Effect.keli")\nThing = ffi.type',
    'main.keli': '= module.import("./Through.keli")',
  });
  assert.deepEqual(folder.run('main.keli'), ['effect']);
});

test('a lambda is the same function in every module, and another at another type', (t) => {
  const folder = project(t, {
    'Events.keli': `
      Emitter = ffi.type
      Listener = Function.in(Int) out(Unit)
      (_ Unit).emitter | Emitter = ffi.new("EventEmitter") from("node:events")
      (this Emitter).on(listener Listener) | Unit = ffi.method("on") passing("number")
      (this Emitter).off(listener Function.in(Int) out(Unit)) | Unit = ffi.method("off") passing("number")
      (this Emitter).onText(listener Function.in(String) out(Unit)) | Unit = ffi.method("on") passing("text")
      (this Emitter).emit(value Int) | Boolean = ffi.method("emit") passing("number")
      (this Emitter).emit(value String) | Boolean = ffi.method("emit") passing("text")`,
    'Listen.keli': `
      = module.import("./Events.keli")
      listener = _ | unit
      (this Emitter).listen = this.on(listener)`,
    'main.keli': `
      = module.import("./Events.keli")
      = module.import("./Listen.keli")
      events = unit.emitter
      = events.listen
      = events.onText(listener)
      = [events.emit(1), events.emit("a")]
      = events.off(listener)
      = events.emit(1)`,
  });
  assertPrints(folder, 'main.keli', ['[Boolean.True,Boolean.True]', 'Boolean.False']);
});

test('fixed arguments, checked casts and callable values, overloaded without a warning', (t) => {
  const folder = project(t, {
    'Forms.keli': `
      Maximum = ffi.type
      Target = ffi.type
      Emitter = ffi.type
      (_ Unit).maximum | Maximum = ffi.property("Math.max")
      (this Maximum).among(value Int) | Int = ffi.call
      (this Maximum).among(values Array.of(Int)) | Int = ffi.call passing("7") passing("9") spread(values)
      (name String).inFolder | String = ffi.function("posix.join") from("node:path") passing("a") passing("b")
      (_ Unit).target | Target = ffi.new("EventEmitter") from("node:events")
      (this Target).asEmitter | Box.of(Emitter) = ffi.cast("EventEmitter") from("node:events")
      (this Target).asCollator | Box.of(Emitter) = ffi.cast("Intl.Collator")
      (this Target).limit | Int = ffi.method("getMaxListeners")
      (this Emitter).limit | Int = ffi.method("getMaxListeners")`,
    'main.keli': `
      = module.import("./Forms.keli")
      = [unit.maximum.among(2), unit.maximum.among([1, 8]), unit.maximum.among([10])]
      = "c".inFolder
      = [unit.target.asEmitter, unit.target.asCollator].select(.then(.limit))`,
    'Wrong.keli': 'Thing = ffi.type\n(this Thing).asMap | Thing = ffi.cast("Map")',
  });
  assertPrints(folder, 'main.keli', ['[2,9,10]', '"a/b/c"', '[Box.With(10),Box.Empty]']);
  assert.match(folder.keli(['check', 'Wrong.keli']).stderr, /its result must be a Box/);
});
