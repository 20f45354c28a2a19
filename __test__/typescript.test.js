// The content mapper, under the real tsc and TypeScript's real language server.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { afterChange, eventually } = require('./helpers/bundlers.js');
const { project } = require('./helpers/index.js');
const { MAPPER_SETTINGS, TSC, startTypeScriptServer, startWatching, tsconfig } = require('./helpers/typescript.js');

const mapped = (t, files, options) =>
  project(t, { 'package.json': '{ "type": "module" }', 'tsconfig.json': tsconfig(MAPPER_SETTINGS, options), ...files });

/** The first line of each error. */
function tsc(folder, ...flags) {
  const { status, lines, stderr } = folder.node([TSC, ...flags, '--runExternalCode']);
  assert.equal(stderr, '');
  assert.equal(status === 0, lines.length === 0);
  return lines.filter((line) => !line.startsWith(' '));
}

const placesAndCodes = (lines) => lines.map((line) => line.replace(/: error keli0: .* \[(.*)\]$/, ' $1'));

// The type of `total` is written in neither the file that declares it nor the one that that imports.
const INFERRED = {
  'main.ts': "import { total } from './Total.keli';\nexport const shown: number = total;",
  'Total.keli': '= module.import("./Net.keli")\ntotal = net',
  'Net.keli': '= module.import("./Price.keli")\nnet = price',
  'Price.keli': 'price = 1',
};
const MISMATCH = "Type 'string' is not assignable to type 'number'.";

test('each error shows once, at its place in the file that has it', (t) => {
  const folder = mapped(t, {
    'main.ts': "import './App.keli';\nimport './script.kep';",
    'App.keli': '= module.import("./Größe #1.keli")\n= module.import("shapes/Shapes")\n= module.import("./Absent.keli")',
    'Größe #1.keli': '\uFEFFa = "é"\r\n\r\nb = ["😀é", nowhere]\r\n',
    'node_modules/shapes/package.json': '{ "name": "shapes" }',
    'node_modules/shapes/Shapes.keli': 'c = 1\nc = 2\nEmpty = choice',
    'script.kep': 'var a = 1;\r\nvar = 2;',
  });
  assert.deepEqual(placesAndCodes(tsc(folder)).sort(), [
    'App.keli(3,17) module-not-found',
    'Größe #1.keli(3,13) unknown-name',
    'node_modules/shapes/Shapes.keli(2,1) duplicate-name',
    'node_modules/shapes/Shapes.keli(3,9) invalid-union',
    'script.kep(2,5) unexpected-token',
  ]);
});

test('bytes that are no text are refused, and UTF-16 and a written U+FFFD are not', (t) => {
  const folder = mapped(t, {
    'main.ts': "import './Latin.keli';\nimport './Wide.keli';",
    'Latin.keli': Buffer.from('a = 1\nb = "é"', 'latin1'),
    'Wide.keli': Buffer.from('\uFEFFa = ["\uFFFD", nowhere]', 'utf16le'),
  });
  assert.deepEqual(placesAndCodes(tsc(folder)), ['Latin.keli(2,6) invalid-encoding', 'Wide.keli(1,11) unknown-name']);
});

test('a cycle of imports is reported', (t) => {
  const folder = mapped(t, {
    'main.ts': "import './A.keli';",
    'A.keli': '= module.import("./B.keli")',
    'B.keli': '= module.import("./A.keli")',
  });
  assert.deepEqual(placesAndCodes(tsc(folder)), ['A.keli(1,17) import-cycle', 'B.keli(1,17) import-cycle']);
});

test('strict settings find nothing in the declarations, in either kind of package', (t) => {
  const strictest = { noUnusedLocals: true, noUnusedParameters: true, erasableSyntaxOnly: true, isolatedModules: true };
  const files = {
    'main.ts': "import { Id } from './Id.keli';\nimport script from './script.kep';\nscript.show(Id.Of(1));\nId.Of('1');",
    'Id.keli': 'Id.of(A Type) = choice.Of(Int)',
    'script.kep': 'exports.show = x -> x;',
  };
  for (const type of ['module', 'commonjs']) {
    const folder = mapped(t, { ...files, 'package.json': JSON.stringify({ type }) }, strictest);
    assert.match(tsc(folder).join('\n'), /^main\.ts\(4,7\): error TS2345: [^\n]*$/);
  }
});

test('a project that emits gets declaration files, and no JavaScript for Keli', (t) => {
  const folder = mapped(t, INFERRED, { noEmit: false, declaration: true, outDir: 'out' });
  assert.deepEqual(tsc(folder), []);
  assert.deepEqual(fs.readdirSync(folder.path('out')).filter((name) => name.endsWith('.js')), ['main.js']);
  assert.match(folder.read('out/Total.d.keli.ts'), /const total: number/);
});

for (const [type, other] of [['module', 'commonjs'], ['commonjs', 'module']]) {
  test(`a "${type}" project can use a "${other}" package, wherever it emits`, (t) => {
    const files = {
      'package.json': JSON.stringify({ type }),
      'main.ts': "import { one } from 'p/P.keli';\nimport script from 'p/s.kep';\nscript.f(one satisfies string);",
      'node_modules/p/package.json': JSON.stringify({ name: 'p', type: other }),
      'node_modules/p/P.keli': 'one = 1',
      'node_modules/p/s.kep': 'exports.f = x -> x;',
    };
    const emits = { noEmit: false, outDir: 'out' };
    const bundled = { module: 'esnext', moduleResolution: 'bundler' };
    for (const options of [{}, { outDir: 'out' }, emits, bundled, { ...emits, ...bundled }]) {
      assert.match(tsc(mapped(t, files, options)).join('\n'), /^main\.ts\(3,14\): error TS1360: [^\n]*$/, JSON.stringify(options));
    }
  });
}

test('an option is refused', (t) => {
  const contentMappers = [{ package: 'keli', options: { aliases: {} } }];
  const folder = mapped(t, { ...INFERRED, 'tsconfig.json': tsconfig({ contentMappers }) });
  assert.match(tsc(folder).join('\n'), /^tsconfig\.json\(1,\d+\): .*Keli takes no options/);
});

for (const flag of ['--incremental', '--build']) {
  test(`tsc ${flag} sees an edit of a file that only Keli imports`, (t) => {
    const folder = mapped(t, INFERRED, { incremental: true });
    assert.deepEqual(tsc(folder, flag), []);
    assert.ok(fs.existsSync(folder.path('tsconfig.tsbuildinfo')));
    folder.write('Price.keli', 'price = "1"');
    assert.deepEqual(tsc(folder, flag), [`main.ts(2,14): error TS2322: ${MISMATCH}`]);
  });
}

test('tsc --watch sees such a file change, break, vanish and return', async (t) => {
  const folder = mapped(t, INFERRED);
  const { sees } = startWatching(t, folder);
  const save = (text) => () => folder.write('Price.keli', text);
  await sees(/Found 0 errors/);
  await afterChange(save('price = "1"'), () => sees(/main\.ts\(2,14\): error TS2322/));
  await afterChange(save('price = nowhere'), () => sees(/Price\.keli\(1,9\): .*\[unknown-name\]/));
  fs.rmSync(folder.path('Price.keli'));
  await sees(/Net\.keli\(1,17\): .*\[module-not-found\]/);
  await afterChange(save('price = 2'), () => sees(/Found 0 errors/));
});

test('the language server sees it too, and an import that is added later', async (t) => {
  const server = await startTypeScriptServer(t, mapped(t, INFERRED));
  const shows = (...messages) => eventually(async () => assert.deepEqual(await server.errors(), messages));
  await shows();
  await server.save('Price.keli', 'price = "1"');
  await shows(MISMATCH);
  await server.save('Cost.keli', 'cost = 1');
  await server.save('Total.keli', '= module.import("./Cost.keli")\ntotal = cost');
  await shows();
  await server.save('Cost.keli', 'cost = "1"');
  await shows(MISMATCH);
});

test('"go to definition" lands on the name in the Keli source', async (t) => {
  const folder = mapped(t, {
    'main.ts': `
      import * as app from './App.keli';
      import { Shape, type Header } from './Shapes.keli';
      declare const header: Header;
      app.limit, app.half('a'), app.half$Int(1), app['+'](1, 'a'), app.then$(1, 2);
      header['Content-Type'], app.sized.unit.symbol, Shape.Square;
      (shape: Shape) => shape._tag === 'Shape.Ring' && shape.radius;`,
    'App.keli': [
      '\uFEFF= module.import("./Shapes.keli")',
      '"Größe 😀" limit = 1',
      '(n Int).half = n./(2)',
      '(s String).half = [s]',
      '(a Int).+(b String) = b',
      '(this Int).then(new Int) = new',
      'sized = $.unit(metre)',
    ].join('\r\n'),
    'Shapes.keli': `
      = module.import("./Units.keli")
      Header = $.Content-Type(String)
      Shape = choice.Circle($.radius(Int)).Ring($.radius(Float)).Square(Float)
      metre = Unit.symbol("m")`,
    'Units.keli': 'Unit = $.symbol(String)',
  });
  const server = await startTypeScriptServer(t, folder);
  const expected = {
    limit: 'App.keli: "Größe 😀" «limit» = 1',
    "half('a')": 'App.keli: (s String).«half» = [s]',
    half$Int: 'App.keli: (n Int).«half» = n./(2)',
    "'+'": 'App.keli: (a Int).«+»(b String) = b',
    then$: 'App.keli: (this Int).«then»(new Int) = new',
    Header: 'Shapes.keli: «Header» = $.Content-Type(String)',
    'Content-Type': 'Shapes.keli: Header = $.«Content-Type»(String)',
    unit: 'App.keli: sized = $.«unit»(metre)',
    symbol: 'Units.keli: Unit = $.«symbol»(String)',
    Square: 'Shapes.keli: Shape = choice.Circle($.radius(Int)).Ring($.radius(Float)).«Square»(Float)',
    radius: 'Shapes.keli: Shape = choice.Circle($.radius(Int)).Ring($.«radius»(Float)).Square(Float)',
    'Shape)': 'Shapes.keli: «Shape» = choice.Circle($.radius(Int)).Ring($.radius(Float)).Square(Float)',
  };
  const found = {};
  for (const word of Object.keys(expected)) found[word] = (await server.definitions(word)).join('\n');
  assert.deepEqual(found, expected);
});

test('a file with errors keeps its exports in the editor', async (t) => {
  const folder = mapped(t, {
    'main.ts': "import { broken, half, name } from './App.keli';\nbroken.anything, half(1), name satisfies number;",
    'App.keli': 'broken = nowhere\n(n Int).half = n./(\nname = "a"',
  });
  const server = await startTypeScriptServer(t, folder);
  assert.deepEqual(await server.errors(), ["Type 'string' does not satisfy the expected type 'number'."]);
  assert.deepEqual(await server.definitions('half'), ['App.keli: (n Int).«half» = n./(']);
});

test('a rename in TypeScript never edits the Keli source, whose uses it cannot see', async (t) => {
  const folder = mapped(t, { ...INFERRED, 'main.ts': "import * as app from './Total.keli';\napp.total;" });
  const server = await startTypeScriptServer(t, folder);
  const edit = await server.ask('rename', 'total', { newName: 'sum' });
  assert.deepEqual(Object.keys(edit.changes).map((uri) => uri.split('/').at(-1)), ['main.ts']);
});
