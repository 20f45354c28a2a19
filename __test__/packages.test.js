// Finding Keli modules in packages, and knowing which paths that depended on.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { CompileError, compile, compileFile } = require('keli');
const { project } = require('./helpers/index.js');
const { prints, reports } = require('./helpers/verdicts.js');

const use = (...names) => names.map((name) => `= module.import("${name}") `).join('');
const manifest = (fields) => JSON.stringify(fields);

prints('the `keli` condition wins wherever it stands', {
  'node_modules/units/package.json': manifest({
    exports: { '.': { import: './dist/index.js', keli: './src/All.keli' }, './si': { import: { keli: './src/Si.keli' } } },
  }),
  'node_modules/units/dist/index.js': '',
  'node_modules/units/src/All.keli': 'inch = 25',
  'node_modules/units/src/Si.keli': 'metre = 1000',
  'Main.keli': `${use('units', 'units/si')} = [inch, metre]`,
}, '[25,1000]');

prints('patterns in `exports` take the extension or leave it', {
  'node_modules/@lab/a/package.json': manifest({ exports: { './*': './src/*.keli' } }),
  'node_modules/@lab/a/src/One.keli': 'one = 1',
  'node_modules/@lab/a/One.keli': 'one = "behind the exports"',
  'node_modules/b/package.json': manifest({ exports: { './*.keli': './lib/*.keli' } }),
  'node_modules/b/lib/Two.keli': 'two = 2',
  'Main.keli': `${use('@lab/a/One', '@lab/a/One.keli', 'b/Two')} = [one, two]`,
}, '[1,2]');

prints('`exports` that lead to JavaScript leave the path to decide', {
  'node_modules/a/package.json': manifest({ main: 'A.keli', exports: './index.js' }),
  'node_modules/a/index.js': '',
  'node_modules/a/A.keli': 'one = 1',
  'node_modules/a/src/B.keli': 'two = 2',
  'Main.keli': `${use('a', 'a/src/B')} = [one, two]`,
}, '[1,2]');

prints("a package's `imports` and its own name", {
  'package.json': manifest({ name: 'app', imports: { '#lib/*': './src/*.keli' }, exports: { './two': './src/Two.keli' } }),
  'src/One.keli': 'one = 1',
  'src/Two.keli': 'two = 2',
  'Main.keli': `${use('#lib/One', 'app/two')} = [one, two]`,
}, '[1,2]');

reports("Yarn Plug'n'Play is named with its setting", { '.pnp.cjs': '', 'Main.keli': use('units') },
  'module-not-found', "Plug'n'Play", 'nodeLinker: node-modules');

test('in-memory packages have `exports` too', (t) => {
  const folder = project(t);
  const files = {
    [folder.path('node_modules/a/package.json')]: manifest({ exports: './src/A.keli' }),
    [folder.path('node_modules/a/src/A.keli')]: 'one = 1',
  };
  const { code } = compile(`${use('a')} two = one.+(one)`, { filename: folder.path('Main.keli'), files });
  assert.match(code, /node_modules\/a\/src\/A\.keli/);
});

test('the dependencies have the paths through a link, which an upgrade points elsewhere', (t) => {
  const folder = project(t, {
    'store/a@1/package.json': manifest({ exports: './src/A.keli' }),
    'store/a@1/src/A.keli': 'one = 1',
    'src/Main.keli': use('a'),
  });
  fs.symlinkSync(folder.path('store/a@1'), folder.path('node_modules/a'), 'junction');
  const { dependencies } = compileFile(folder.path('src/Main.keli'));
  const expected = ['node_modules/a/package.json', 'node_modules/a/src/A.keli', 'store/a@1/src/A.keli', 'src/node_modules/a/package.json'];
  assert.deepEqual(expected.filter((name) => !dependencies.includes(folder.path(name))), []);
});

test('the dependencies of a failure have the places of the missing package', (t) => {
  const folder = project(t, { 'Main.keli': use('absent/Thing') });
  assert.throws(() => compileFile(folder.path('Main.keli')), (error) => {
    assert.ok(error instanceof CompileError);
    return ['package.json', 'Thing.keli'].every((name) => error.dependencies.includes(folder.path(`node_modules/absent/${name}`)));
  });
});

test('two spellings are one module exactly where the disk takes them for one file', (t) => {
  const folder = project(t, { 'Lib/Coin.keli': 'Coin = choice.Heads', 'Main.keli': use('Lib/Coin', 'lib/coin') });
  const isOneFile = fs.existsSync(folder.path('lib/coin.keli'));
  if (!isOneFile) folder.write('lib/coin.keli', 'other = 1');
  const imports = compileFile(folder.path('Main.keli')).code.match(/^import /gm);
  assert.equal(imports.length, isOneFile ? 1 : 2);
});
