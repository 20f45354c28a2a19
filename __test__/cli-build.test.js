'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { project } = require('./helpers/index.js');
const { printedLines } = require('./helpers/node.js');
const { CLI } = require('./helpers/project.js');
const { FILE_SETTINGS, TSC, tsconfig } = require('./helpers/typescript.js');

const PROGRAM = {
  'src/app.keli': `= module.import("./a #1%/Counter")
    = module.import("../shared/Outside")
    = module.import("shapes")
    = [made, outside, corners, ffi.import("half") from("./helper.cjs").as(Int)]`,
  'src/a #1%/Counter.keli': `made = ffi.javascript("globalThis.made = (globalThis.made ?? 0) + 1").as(Int)
    (a Int).<>(b Int) = a.+(b)
    = "counter runs"`,
  'src/helper.cjs': 'exports.half = 21;',
  'shared/Outside.keli': 'outside = 2',
  'node_modules/shapes/index.keli': 'corners = 4',
};

const listing = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => fs.statSync(path.join(folder, name)).isFile())
    .map((name) => name.replaceAll(path.sep, '/'))
    .sort();

const extensions = { 'module esm': 'js', 'module cjs': 'cjs', 'commonjs esm': 'mjs', 'commonjs cjs': 'js' };
for (const [pair, extension] of Object.entries(extensions)) {
  const [type, format] = pair.split(' ');
  test(`${format} output in a ${type} package runs without this package`, (t) => {
    const folder = project(t, {
      ...PROGRAM,
      'package.json': JSON.stringify({ type }),
      'main.mjs': `
        await import('./dist/app.${extension}');
        const counter = await import('./dist/a %231%25/Counter.${extension}');
        console.log(counter['<>'](counter.made, globalThis.made));`,
    });
    assert.deepEqual(printedLines(folder.keli(['build', 'src', '--out-dir', 'dist', '--format', format])), []);
    fs.rmSync(folder.path('node_modules'), { recursive: true });
    assert.deepEqual(printedLines(folder.node(['main.mjs'])), ['[1,2,4,21]', '"counter runs"', '2']);
  });
}

test('output goes beside its source by default, but never into a package', (t) => {
  const folder = project(t, PROGRAM);
  printedLines(folder.keli(['build', 'src/app.keli']));
  assert.deepEqual(printedLines(folder.node(['src/app.mjs'])), ['[1,2,4,21]']);
  assert.deepEqual(listing(folder.path('shared')), ['Outside.keli', 'Outside.mjs']);
  assert.deepEqual(listing(folder.path('node_modules/shapes')), ['index.keli']);
});

test('source maps lead a stack trace to the source', (t) => {
  const folder = project(t, { 'my src/a b.keli': '\n\n= 1./(0)' });
  printedLines(folder.keli(['build', 'my src', '-o', 'dist', '--source-map']));
  const { stderr } = folder.node(['--enable-source-maps', 'dist/a b.mjs']);
  assert.ok(stderr.includes(`${folder.path('my src/a b.keli')}:3:`), stderr);
});

const TYPED = {
  'package.json': '{ "type": "module" }',
  'src/Shape.keli': 'Shape = choice.Dot.Square(Float)\n= 1',
  'src/app.keli': '= module.import("./Shape")\n(side Float).square = Shape.Square(side)',
};
const typedUses = {
  'build --declarations': [['build', 'src', '-o', 'dist', '--declarations'], 'dist/app.js', 'dist/Shape.js'],
  types: [['types', 'src/app.keli'], 'src/app.keli', 'src/Shape.keli'],
};
for (const [name, [args, app, shape]] of Object.entries(typedUses)) {
  test(`tsc understands what ${name} writes`, (t) => {
    const folder = project(t, {
      ...TYPED,
      'tsconfig.json': tsconfig(FILE_SETTINGS),
      'main.ts': `import { square } from './${app}';
        import type { Shape } from './${shape}';
        export const right: Shape = square(1);
        export const wrong: string = square(1);`,
    });
    printedLines(folder.keli(args));
    assert.deepEqual(folder.node([TSC]).stdout.match(/^\S+ error \w+/gm), ['main.ts(4,22): error TS2322']);
  });
}

test('a build that fails leaves every file as it was', (t) => {
  const folder = project(t, { 'src/a.keli': 'a = 1', 'src/b.keli': 'b = 1' });
  const build = () => folder.keli(['build', 'src', '-o', 'dist']);
  printedLines(build());
  const before = folder.read('dist/a.mjs');
  folder.write('src/a.keli', 'a = 2');
  folder.write('src/b.keli', 'b = nope');
  assert.equal(build().status, 1);

  folder.write('src/b.keli', 'b = 2');
  fs.rmSync(folder.path('dist/b.mjs'));
  fs.mkdirSync(folder.path('dist/b.mjs'));
  assert.match(build().stderr, /^error: Cannot write dist.b\.mjs/);
  assert.equal(folder.read('dist/a.mjs'), before);
  assert.deepEqual(listing(folder.path('dist')), ['a.mjs']);
});

test('a hand-written file beside a source is not replaced, but earlier output is', (t) => {
  const folder = project(t, { 'a.keli': '= 1', 'a.mjs': '// mine' });
  assert.match(folder.keli(['build']).stderr, /a\.mjs is in the way/);
  assert.equal(folder.read('a.mjs'), '// mine');
  fs.rmSync(folder.path('a.mjs'));
  printedLines(folder.keli(['build']));
  folder.write('a.keli', '= 2');
  printedLines(folder.keli(['build']));
  assert.deepEqual(folder.node(['a.mjs']).lines, ['2']);
});

test('--watch follows edits, new files and missing imports', async (t) => {
  const folder = project(t, { 'src/app.keli': '= module.import("../lib/deep/A")\n= a' });
  const watcher = folder.start([CLI, 'build', 'src', '-o', 'dist', '--watch']);
  async function after(file, text, expected) {
    folder.write(file, text);
    await watcher.sees(expected);
  }
  await watcher.sees(/Nothing was written/);
  await after('lib/deep/A.keli', 'a = 1', /Built 2 files/);
  assert.deepEqual(folder.node(['dist/app.mjs']).lines, ['1']);
  await after('lib/deep/A.keli', 'a = nope', /unknown-name/);
  assert.deepEqual(folder.node(['dist/app.mjs']).lines, ['1']);
  await after('lib/deep/A.keli', 'a = 2', /Built 2 files/);
  assert.deepEqual(folder.node(['dist/app.mjs']).lines, ['2']);
  await after('src/new/b.keli', '= 3', /Built 3 files/);
  assert.deepEqual(folder.node(['dist/new/b.mjs']).lines, ['3']);
});
