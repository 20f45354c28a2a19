// The output of `keli build` reaches the JavaScript that the source reaches, or the build says why not.
'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { executableOf } = require('../scripts/nodes.js');
const { project } = require('./helpers/index.js');
const { STEP_LIMIT, printedLines } = require('./helpers/node.js');
const { CLI } = require('./helpers/project.js');

const EXTENSIONS = { esm: 'mjs', cjs: 'cjs' };
const hidden = (value) => `const all = {}; all.size = ${value}; module.exports = all;`;
const sizeFrom = (specifier) => `= ffi.import("size") from("${specifier}").as(Int)\n`;
const build = (folder, ...flags) => folder.keli(['build', 'src/app.keli', ...flags]);

/** What each specifier's `size` is: its position. */
const SPECIFIERS = [
  './data.json', './data', './plain', './folder', './odd.es6', './a b%.cjs', './script', './Other',
  'legacy', 'legacy/deep', 'legacy/folder', 'for-import', 'for-require', '#own', '#package',
];
const PROJECT = {
  'src/package.json': JSON.stringify({ imports: { '#own': './own.cjs', '#package': 'aliased', '#path': 'path' } }),
  'src/app.keli': `= module.import("rates/Rates")\n${SPECIFIERS.map(sizeFrom).join('')}= rates
    = ffi.import("default") from("./data.json").as($.size(Int)).size
    = ffi.import("default") from("./Other.keli").as($.size(Int)).size
    = ffi.import("default") from("./odd.es6").as($.size(Int)).size
    = ffi.import("posix") from("#path").as($.sep(String)).sep`,
  'src/data.json': '{ "size": 0 }',
  'src/plain.js': hidden(2),
  'src/folder/index.js': hidden(3),
  'src/odd.es6': hidden(4),
  'src/a b%.cjs': hidden(5),
  'src/script.kep': "module.exports = { 'size': require('./plain').size + 4 };",
  'src/Other.keli': 'size = 7',
  'node_modules/legacy/index.js': hidden(8),
  'node_modules/legacy/deep.js': hidden(9),
  'node_modules/legacy/folder/index.js': hidden(10),
  'node_modules/for-import/package.json': '{ "exports": { "import": "./index.mjs" } }',
  'node_modules/for-import/index.mjs': 'export const size = 11;',
  'node_modules/for-require/package.json': '{ "exports": { "require": "./index.js" } }',
  'node_modules/for-require/index.js': hidden(12),
  'src/own.cjs': hidden(13),
  'node_modules/aliased/index.js': hidden(14),
  'node_modules/rates/package.json': '{ "imports": { "#own": "./own.js" } }',
  'node_modules/rates/Rates.keli': `rates = [ffi.import("size") from("legacy").as(Int), ffi.import("size") from("#own").as(Int)]`,
  'node_modules/rates/own.js': hidden(21),
  'node_modules/rates/node_modules/legacy/index.js': hidden(20),
};
const PRINTED = [...SPECIFIERS.map((_, index) => String(index === 1 ? 0 : index)), '[20,21]', '0', '7', '4', '"/"'];

for (const [format, extension] of Object.entries(EXTENSIONS)) {
  for (const outDir of [undefined, 'dist/deep']) {
    test(`${format} output ${outDir ? 'in an out-dir' : 'beside its source'} finds all, also after a move`, (t) => {
      const folder = project(t, PROJECT);
      printedLines(build(folder, '--format', format, ...(outDir ? ['-o', outDir] : [])));
      const moved = project(t);
      fs.renameSync(folder.root, moved.path('moved'));
      const output = `moved/${outDir ?? 'src'}/app.${format === 'cjs' && !outDir ? 'js' : extension}`;
      assert.deepEqual(printedLines(moved.node(['--no-warnings', output])), PRINTED);
      assert.match(moved.read(output), /"legacy"[^]*"legacy\/deep(\.js)?"/);
    });
  }

  test(`foreign code in ${format} output starts from its source`, (t) => {
    const folder = project(t, {
      'src/app.keli': `URL = 1
        = ffi.javascript("require('./helper').size").as(Int)
        = ffi.javascript("require('node:fs').readFileSync(__dirname + '/note.txt', 'utf8')").as(String)
        = ffi.javascript("require('node:path').basename(__filename)").as(String)`,
      'src/helper.js': hidden(1),
      'src/note.txt': 'note',
    });
    printedLines(build(folder, '--format', format, '-o', 'dist'));
    const name = format === 'esm' ? '"app.keli"' : '"app.cjs"';
    assert.deepEqual(printedLines(folder.node([`dist/app.${extension}`])), ['1', '"note"', name]);
  });

  test(`a #! line makes a command of ${format} output, whose map stays right`, (t) => {
    const folder = project(t, {
      'src/app.keli': '#!/usr/bin/env node\n= module.import("./Tool")\n\n= ffi.javascript("null.size")',
      'src/Tool.keli': '#!/usr/bin/env -S keli run\n= "tool"',
    });
    const rebuild = () => printedLines(build(folder, '--format', format, '-o', 'dist', '--source-map'));
    const [app, tool, library] = ['app', 'Tool', 'Tool.lib'].map((name) => `dist/${name}.${extension}`);
    rebuild();
    assert.match(folder.node(['--enable-source-maps', app]).stderr, /at .*app\.keli:4:/);
    const firstLines = [app, tool, library].map((file) => folder.read(file).startsWith('#!/usr/bin/env node\n'));
    assert.deepEqual(firstLines, [true, true, false]);
    if (process.platform === 'win32') return;
    const areCommands = () => [app, tool, library].map((file) => (fs.statSync(folder.path(file)).mode & 0o100) !== 0);
    assert.deepEqual(areCommands(), [true, true, false]);
    fs.chmodSync(folder.path(tool), 0o644);
    rebuild();
    assert.equal(spawnSync(folder.path(tool), { encoding: 'utf8', ...STEP_LIMIT }).stdout, '"tool"\n');
  });
}

test('CommonJS output that is deployed alone finds what lies beside it', (t) => {
  const folder = project(t, {
    'src/app.keli': `= ffi.javascript("require('./late.cjs').size + require(__dirname + '/late.cjs').size").as(Int)`,
    'dist/late.cjs': hidden(1),
  });
  printedLines(build(folder, '--format', 'cjs', '-o', 'dist'));
  fs.rmSync(folder.path('src'), { recursive: true });
  assert.deepEqual(printedLines(folder.node(['dist/app.cjs'])), ['2']);
});

test('only built modules that use them import from Node for require and __dirname', (t) => {
  const folder = project(t, { 'src/app.keli': '= ffi.javascript("1 + 1").as(Int)' });
  printedLines(build(folder));
  assert.doesNotMatch(folder.read('src/app.mjs'), /import/);
  assert.doesNotMatch(require('keli').compile('= ffi.javascript("typeof require + __dirname")').code, /import/);
});

const BOMB = 'process.stdout.write("ran");';
const FAULTY = {
  'src/passes.mjs': `export * from './named.mjs'; ${BOMB}`,
  'src/named.mjs': 'export const { width, height: [depth] } = { height: [] }; export default 1;',
  'src/unknowable.mjs': "export * from './old.cjs';",
  'src/old.cjs': `exports.size = 1; ${BOMB}`,
  'src/outer.mjs': "import './awaits.mjs'; export const size = 1;",
  'src/awaits.mjs': 'await 1;',
  'src/later.mjs': 'export const size = async () => await 1; export class A { async m() { await 1; } }',
  'src/data.json': '{}',
  'src/Other.keli': 'other = 1',
};
const faults = [
  [sizeFrom('absent'), 'esm', 'warning[foreign-module-not-found]'],
  [sizeFrom('./absent.js'), 'cjs', 'warning[foreign-module-not-found]'],
  [sizeFrom('./passes.mjs'), 'esm', 'error[foreign-export-not-found]'],
  [sizeFrom('./passes.mjs'), 'cjs', 'warning[foreign-export-not-found]'],
  ['= ffi.import("default") from("./passes.mjs")', 'esm', 'error[foreign-export-not-found]'],
  [sizeFrom('./Other.keli'), 'esm', 'error[foreign-export-not-found]'],
  [sizeFrom('./data.json'), 'esm', 'warning[foreign-export-not-found]'],
  [sizeFrom('node:punycode'), 'esm', 'warning[foreign-export-not-found]'],
  [sizeFrom('./outer.mjs'), 'cjs', 'error[wrong-module-format]'],
  ['= ffi.javascript("require.main === module")', 'esm', 'warning[wrong-module-format]'],
  [`= ffi.javascript("require('./Other')")`, 'cjs', 'warning[loader-needed]'],
  ['= ffi.import("depth") from("./passes.mjs")', 'esm'],
  [sizeFrom('./unknowable.mjs'), 'esm'],
  [sizeFrom('./later.mjs'), 'cjs'],
  [sizeFrom('./outer.mjs'), 'esm'],
];
for (const [line, format, expected] of faults) {
  test(`${line.trim()} as ${format} gives ${expected ?? 'no diagnostic'}`, (t) => {
    const folder = project(t, { ...FAULTY, 'src/app.keli': `\n${line}` });
    const { status, stdout, stderr } = build(folder, '--format', format, '-o', 'dist');
    const isRefused = expected?.startsWith('error') ?? false;
    assert.deepEqual([status, stdout, fs.existsSync(folder.path('dist'))], [Number(isRefused), '', !isRefused]);
    if (!expected) return assert.equal(stderr, '');
    assert.ok(stderr.startsWith(expected), stderr);
    assert.match(stderr, /app\.keli:2:/);
  });
}

test('a Node that cannot require an ES module warns of one in CommonJS output', (t) => {
  const folder = project(t, { 'app.keli': sizeFrom('./a.mjs'), 'a.mjs': 'export const size = 1;' });
  const args = ['--no-experimental-require-module', CLI, 'build', '--format', 'cjs'];
  const { status, stderr } = spawnSync(executableOf('22'), args, { cwd: folder.root, encoding: 'utf8', ...STEP_LIMIT });
  assert.equal(status, 0);
  assert.match(stderr, /^warning\[wrong-module-format\][^]*app\.keli:1:[^]*--format esm/);
});

test('the output of another source is not judged by its last build', (t) => {
  const folder = project(t, { 'app.keli': sizeFrom('./B.mjs'), 'B.keli': 'size = 1' });
  printedLines(folder.keli(['build']));
  folder.write('app.keli', '= ffi.import("width") from("./B.mjs").as(Int)');
  folder.write('B.keli', 'width = 2');
  printedLines(folder.keli(['build']));
  assert.deepEqual(folder.node(['app.mjs']).lines, ['2']);
});

test('names in source maps are URLs', (t) => {
  const folder = project(t, { 'src/C# 1%.keli': '\n= ffi.javascript("null.size")' });
  const { map } = require('keli').compileFile(folder.path('src/C# 1%.keli'), { sourceMap: true });
  assert.deepEqual(JSON.parse(map).sources, ['C%23%201%25.keli']);
  printedLines(folder.keli(['build', 'src', '-o', 'dist', '--source-map']));
  for (const { stderr } of [folder.node(['--enable-source-maps', 'dist/C# 1%.mjs']), folder.keli(['run', 'src/C# 1%.keli'])]) {
    assert.ok(stderr.includes(`${folder.path('src/C# 1%.keli')}:2:`), stderr);
  }
});

test('a file on another drive of Windows is imported by its URL', () => {
  const { specifierOf } = require('../lib/cli/layout.js');
  const from = (target, format) => specifierOf('D:\\out\\app.mjs', target, format, path.win32);
  assert.equal(from('C:\\src\\a #1.js', 'esm'), 'file:///C:/src/a%20%231.js');
  assert.equal(from('C:\\src\\a #1.js', 'cjs'), 'C:\\src\\a #1.js');
  assert.equal(from('D:\\src\\a #1.js', 'esm'), '../src/a %231.js');
});
