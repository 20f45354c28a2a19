'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, test } = require('node:test');
const { runInNewContext } = require('node:vm');
const { check, compile, compileFile, CompileError } = require('keli');
const { diagnostics, load, project, run } = require('./helpers/index.js');

const SQUARE = '(this Int).square = this.*(this)';
const NEEDLESS_ELSE = '= true.if(.True): (1) if(.False): (2) else (3)';
const IMPORTS_LIB = '= module.import("./Lib.keli")\n= answer';

function compileError(action) {
  try {
    action();
  } catch (error) {
    assert.ok(error instanceof CompileError, error);
    return error;
  }
  assert.fail('Expected a CompileError');
}

describe('compile', () => {
  test('gives an ES module by default', async () => {
    const { code } = compile(SQUARE);
    const { square } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
    assert.equal(square(7), 49);
  });

  test('gives CommonJS on request', () => {
    assert.equal(load(SQUARE).square(7), 49);
  });

  test('returns nothing that was not asked for', () => {
    const { code, ...rest } = compile(SQUARE);
    assert.deepEqual(rest, { warnings: [], dependencies: [] });
    assert.doesNotMatch(code, /sourceMappingURL/);
  });

  for (const options of [{ format: 'esm' }, { format: 'cjs' }, { optimize: false }]) {
    test(`output runs on its own with ${JSON.stringify(options)}`, () => {
      assert.deepEqual(run(`${SQUARE}\n= 3.square\n= "done"`, options), ['9', '"done"']);
    });
  }

  test('leaves out evaluated declarations when the file is no entry', () => {
    assert.deepEqual(run('= "unseen"', { entry: false }), []);
  });

  test('takes bytes, also a view into a buffer or from another realm', () => {
    const padded = Buffer.from(`((${SQUARE}))`);
    const foreign = runInNewContext('Uint8Array').from(Buffer.from(SQUARE));
    for (const bytes of [padded.subarray(2, -2), foreign]) {
      assert.equal(compile(bytes).code, compile(SQUARE).code);
    }
  });

  test('returns a source map beside the code', () => {
    const map = JSON.parse(compile(SQUARE, { filename: 'square.keli', sourceMap: true }).map);
    assert.equal(map.version, 3);
    assert.match(map.sources[0], /square\.keli$/);
    assert.equal(map.sourcesContent[0], SQUARE);
    assert.notEqual(map.mappings, '');
  });

  test('appends an inline source map', () => {
    const { code, map } = compile(SQUARE, { sourceMap: 'inline' });
    const [, encoded] = code.match(/\/\/# sourceMappingURL=data:application\/json;.*base64,(.+)/);
    assert.equal(JSON.parse(Buffer.from(encoded, 'base64')).sourcesContent[0], SQUARE);
    assert.equal(map, undefined);
  });

  test('returns warnings beside the code', () => {
    const found = compile(NEEDLESS_ELSE).warnings.map(({ severity, code }) => [severity, code]);
    assert.deepEqual(found, [['warning', 'unreachable-else']]);
  });

  test('reads imports from `files`, relative to the working folder', () => {
    const options = { filename: 'memory/Main.keli', files: { 'memory/Lib.keli': 'answer = 42' } };
    const { dependencies } = compile(IMPORTS_LIB, options);
    assert.ok(dependencies.includes(path.resolve('memory/Lib.keli')), dependencies.join());
  });
});

describe('compileFile', () => {
  test('gives what compile gives for the text of the file', (t) => {
    const filename = project(t, { 'square.keli': SQUARE }).path('square.keli');
    assert.deepEqual(compileFile(filename), compile(SQUARE, { filename }));
  });

  test('reads `files` before the disk', (t) => {
    const file = project(t, { 'app.keli': 'x = nope' }).path('app.keli');
    assert.match(compileFile(file, { files: { [file]: SQUARE } }).code, /square/);
  });

  test('reports a missing file as a diagnostic', (t) => {
    const error = compileError(() => compileFile(project(t).path('absent.keli')));
    assert.equal(error.diagnostics[0].code, 'unreadable-file');
    assert.match(error.message, /absent\.keli/);
  });
});

describe('check', () => {
  test('finds nothing in a right program', () => {
    assert.deepEqual(check(SQUARE), []);
  });

  test('returns a fault with its code, its place in UTF-16 units and an excerpt', () => {
    const [found, ...others] = diagnostics('x = 1\ny = "é😀".++(nope)');
    assert.deepEqual(others, []);
    assert.deepEqual([found.severity, found.code], ['error', 'unknown-name']);
    assert.deepEqual([found.line, found.column, found.endLine, found.endColumn], [2, 14, 2, 18]);
    assert.match(found.file, /main\.keli$/);
    assert.ok(found.rendered.includes('y = "é😀".++(nope)'), found.rendered);
  });
});

describe('CompileError', () => {
  test('shows every error in its message', () => {
    const error = compileError(() => compile('x = nope\ny = neither'));
    assert.equal(error.name, 'CompileError');
    assert.equal(error.diagnostics.length, 2);
    assert.match(error.message, /^Found 2 errors\n/);
    for (const { rendered } of error.diagnostics) {
      assert.ok(error.message.includes(rendered.trimEnd()), error.message);
    }
  });

  test('lists a missing import among its dependencies', (t) => {
    const folder = project(t, { 'Main.keli': IMPORTS_LIB });
    const { dependencies } = compileError(() => compileFile(folder.path('Main.keli')));
    assert.ok(dependencies.includes(folder.path('Lib.keli')), dependencies.join());
  });

  test('prints its diagnostics once, and no JavaScript source, when uncaught', (t) => {
    const folder = project(t, { 'build.js': 'require("keli").compile("x = nope");' });
    const { status, stderr } = folder.node(['build.js']);
    assert.equal(status, 1);
    assert.equal(stderr.match(/x = nope/g).length, 1, stderr);
    assert.doesNotMatch(stderr, /throw new|severity/);
  });
});

describe('arguments', () => {
  const wrongOptions = [
    ['sourcemap', true],
    ['toString', true],
    ['filename', 1],
    ['filename', ''],
    ['language', 'haskell'],
    ['format', 'umd'],
    ['sourceMap', 'separate'],
    ['declarations', 'yes'],
    ['entry', null],
    ['optimize', 0],
    ['lints', 'yes'],
    ['aliases', ['src']],
    ['aliases', { src: 1 }],
    ['files', new Map()],
    ['files', { 'a.keli': null }],
  ];
  for (const [name, value] of wrongOptions) {
    test(`${name}: ${JSON.stringify(value)} is a TypeError that names the option`, () => {
      for (const action of [compile, compileFile, check]) {
        const expected = { name: 'TypeError', message: new RegExp(`option \`${name}\``) };
        assert.throws(() => action('x', { [name]: value }), expected);
      }
    });
  }

  test('an argument of the wrong type is a TypeError that names it', () => {
    assert.throws(() => compile(), { name: 'TypeError', message: /`source`/ });
    assert.throws(() => check(new Uint16Array(1)), { name: 'TypeError', message: /`source`/ });
    assert.throws(() => compileFile(3), { name: 'TypeError', message: /`path`/ });
    assert.throws(() => compile('', 'cjs'), { name: 'TypeError', message: /`options`/ });
    assert.throws(() => compile('', null), { name: 'TypeError', message: /`options`/ });
  });

  test('an option set to undefined has its default', () => {
    assert.deepEqual(compile(SQUARE, { format: undefined, files: undefined }), compile(SQUARE));
  });
});

describe('the package', () => {
  test('has the same named exports for import as for require', async () => {
    const imported = await import('keli');
    for (const [name, value] of Object.entries({ check, compile, compileFile, CompileError })) {
      assert.equal(imported[name], value, name);
    }
  });

  test('says what to do when the addon is missing', (t) => {
    const script = ['-e', 'require("keli").check("")'];
    const { status, stderr } = project(t).node(script, { KELI_NATIVE_PATH: 'absent.node' });
    assert.equal(status, 1);
    assert.match(stderr, /absent\.node: not found\n.*run `npm run build`/);
  });
});

test('the asynchronous functions give what the others do, and reject where those throw', async (t) => {
  const keli = require('keli');
  const file = project(t, { 'a.keli': '= [1, 2].sum' }).path('a.keli');
  const options = { sourceMap: true, declarations: true };
  assert.deepEqual(await keli.compileAsync('= 1', options), keli.compile('= 1', options));
  assert.deepEqual(await keli.compileFileAsync(file, options), keli.compileFile(file, options));
  await assert.rejects(keli.compileAsync('= nope'), keli.CompileError);
  await assert.rejects(keli.compileFileAsync(`${file}.gone`), keli.CompileError);
  await assert.rejects(keli.compileAsync('= 1', { fast: true }), TypeError);
});
