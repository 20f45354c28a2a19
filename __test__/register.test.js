'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { describe, test } = require('node:test');
const { project } = require('./helpers/index.js');

const REGISTER = ['-r', 'keli/register'];
const COUNTER = `made = ffi.javascript("globalThis.made = (globalThis.made ?? 0) + 1").as(Int)
= "counter runs"`;
const USER = '= module.import("./Counter.keli")\nseen = made';
const FAILS_ONCE = `ffi.javascript("(globalThis.tries = (globalThis.tries ?? 0) + 1) > 1 ? 7 : JSON.parse('{')").as(Int)`;

describe('a .keli main file', () => {
  for (const type of ['commonjs', 'module']) {
    for (const flag of ['--require', '--import']) {
      test(`runs with ${flag} in a ${type} package`, (t) => {
        const folder = project(t, {
          'package.json': JSON.stringify({ type }),
          'app.keli': '= "first"\n= 2',
        });
        const { status, lines, stderr } = folder.node([flag, 'keli/register', 'app.keli']);
        assert.deepEqual([status, lines, stderr], [0, ['"first"', '2'], '']);
      });
    }
  }

  test('runs after other preloads', (t) => {
    const folder = project(t, { 'first.mjs': 'console.log("preload");', 'app.keli': '= 1' });
    const flags = [...REGISTER, '--import', './first.mjs', '--import', 'keli/register'];
    assert.deepEqual(folder.node([...flags, 'app.keli']).lines, ['preload', '1']);
  });

  test('runs in a worker', (t) => {
    const folder = project(t, {
      'app.keli': '= "working"',
      'main.js': 'new (require("node:worker_threads").Worker)("./app.keli");',
    });
    assert.deepEqual(folder.run('main.js'), ['"working"']);
  });

  test('with an error runs nothing and shows the diagnostics alone', (t) => {
    const folder = project(t, { 'app.keli': '= "unseen"\nx = nope' });
    const { status, stdout, stderr } = folder.node([...REGISTER, 'app.keli']);
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, /^Found 1 error\n[^]*app\.keli:2:5[^]*x = nope/);
    assert.doesNotMatch(stderr, /node:internal/);
  });

  test('that throws gets a stack trace into its source', (t) => {
    const folder = project(t, {
      'app.keli': `// 1\n// 2\n// 3\n\n\n\n= ffi.javascript("JSON.parse('{')").as(Int)`,
    });
    const { status, stderr } = folder.node([...REGISTER, 'app.keli']);
    assert.equal(status, 1);
    assert.match(stderr, /SyntaxError[^]*\n +at .*app\.keli:7:/);
  });
});

describe('require', () => {
  test('works after registering in code', (t) => {
    const folder = project(t, {
      'square.keli': '(this Int).square = this.*(this)',
      'main.js': 'require("keli/register"); console.log(require("./square.keli").square(7));',
    });
    assert.equal(folder.node(['main.js']).stdout, '49\n');
  });

  test('runs evaluated declarations once, and only when JavaScript asks for the file', (t) => {
    const folder = project(t, {
      'Counter.keli': COUNTER,
      'User.keli': USER,
      'main.js': `
        console.log(require('./User.keli').seen);
        console.log(require('./Counter.keli') === require('./Counter.keli'));
        console.log(globalThis.made);`,
    });
    assert.deepEqual(folder.run('main.js'), ['1', '"counter runs"', 'true', '1']);
  });

  test('gives one instance for a file and a symlink to it', (t) => {
    const folder = project(t, {
      'Counter.keli': COUNTER,
      'main.js': 'console.log(require("./Counter.keli").made, require("./Link.keli").made);',
    });
    fs.symlinkSync('Counter.keli', folder.path('Link.keli'));
    assert.deepEqual(folder.run('main.js'), ['"counter runs"', '1 1']);
  });

  test('lets foreign code require JavaScript beside the Keli file', (t) => {
    const folder = project(t, {
      'lib/answer.js': 'module.exports = 42;',
      'lib/app.keli': `= ffi.javascript("require('./answer.js')").as(Int)`,
    });
    assert.deepEqual(folder.run('lib/app.keli'), ['42']);
  });

  test('lets that JavaScript require the Keli file back', (t) => {
    const folder = project(t, {
      'back.js': 'require("./Lib.keli"); module.exports = 42;',
      'Lib.keli': `answer = ffi.javascript("require('./back.js')").as(Int)\n= answer`,
      'app.keli': '= module.import("./Lib.keli")\n= "app"\n= answer',
    });
    assert.deepEqual(folder.run('app.keli'), ['42', '"app"', '42']);
  });

  test('throws a CompileError that can be caught', (t) => {
    const folder = project(t, {
      'bad.keli': 'x = 1\ny = nope',
      'main.js': `
        try { require('./bad.keli'); } catch (error) {
          console.log(error instanceof require('keli').CompileError, error.diagnostics[0].line);
        }`,
    });
    assert.deepEqual(folder.run('main.js'), ['true 2']);
  });

  test('prints a warning once, however many files import its module', (t) => {
    const folder = project(t, {
      'Lib.keli': 'x = true.if(.True): (1) if(.False): (2) else (3)',
      'App.keli': '= module.import("./Lib.keli")\ny = x',
      'main.mjs': 'await import("./App.keli"); await import("./Lib.keli");',
    });
    const { status, stdout, stderr } = folder.node(['--import', 'keli/register', 'main.mjs']);
    assert.deepEqual([status, stdout], [0, '']);
    assert.equal(stderr.match(/Lib\.keli:1:/g).length, 1, stderr);
  });

  test('sees an edited file or import once the entry is out of require.cache', (t) => {
    const folder = project(t, {
      'Lib.keli': 'base = 1',
      'App.keli': '= module.import("./Lib.keli")\nvalue = base',
      'main.js': `
        function valueAfter(file, text) {
          require('node:fs').writeFileSync(file, text);
          delete require.cache[require.resolve('./App.keli')];
          return require('./App.keli').value;
        }
        console.log(require('./App.keli').value);
        console.log(valueAfter('Lib.keli', 'base = 2'));
        console.log(valueAfter('Lib.keli', 'base = 1'));
        console.log(valueAfter('App.keli', 'value = 3'));`,
    });
    assert.deepEqual(folder.run('main.js'), ['1', '2', '1', '3']);
  });

  const failures = {
    'a constant': { 'App.keli': `x = ${FAILS_ONCE}\n= x` },
    'an evaluated declaration': { 'App.keli': `= ${FAILS_ONCE}` },
    'an import': {
      'Lib.keli': `x = ${FAILS_ONCE}`,
      'App.keli': '= module.import("./Lib.keli")\n= x',
    },
  };
  for (const [place, files] of Object.entries(failures)) {
    test(`starts afresh after ${place} threw`, (t) => {
      const folder = project(t, {
        ...files,
        'main.js': `
          try { require('./App.keli'); } catch (error) { console.log(error.name); }
          require('./App.keli');`,
      });
      assert.deepEqual(folder.run('main.js'), ['SyntaxError', '7']);
    });
  }
});

describe('paths', () => {
  for (const name of ["it's a \"file\".keli", '50% #1?.keli', 'модуль 模块.keli', 'LOUD.KELI']) {
    test(`${name} can be run, required and imported`, (t) => {
      const [file, url] = [`./${name}/${name}`, `./${name}/${name}`.replace(/[%#?]/g, encodeURIComponent)];
      const folder = project(t, {
        [file]: `= module.import(${JSON.stringify(`./lib ${name}`)})\nanswer = base.+(2)\n= answer`,
        [`${name}/lib ${name}`]: 'base = 40',
        'main.cjs': `console.log(require(${JSON.stringify(file)}).answer);`,
        'main.mjs': `import { answer } from ${JSON.stringify(url)}; console.log(answer);`,
      });
      assert.deepEqual(folder.run(file), ['42']);
      assert.deepEqual(folder.run('main.cjs'), ['42', '42']);
      assert.deepEqual(folder.run('main.mjs'), ['42', '42']);
    });
  }
});

describe('import', () => {
  for (const type of ['commonjs', 'module']) {
    test(`works in a worker in a ${type} package, which has its own instance`, (t) => {
      const folder = project(t, {
        'package.json': JSON.stringify({ type }),
        'Counter.keli': COUNTER,
        'worker.mjs': 'import { made } from "./Counter.keli"; console.log(made);',
        'main.mjs': `
          import { Worker } from 'node:worker_threads';
          import './Counter.keli';
          new Worker('./worker.mjs');`,
      });
      assert.deepEqual(folder.run('main.mjs'), ['"counter runs"', '"counter runs"', '1']);
    });
  }

  test('has named exports, operators too', (t) => {
    const folder = project(t, {
      'pair.keli': 'one = 1\n(a Int).<>(b Int) = [a, b]',
      'main.mjs': `
        import { one, '<>' as pair } from './pair.keli';
        console.log(pair(one, 2).join());`,
    });
    assert.deepEqual(folder.run('main.mjs'), ['1,2']);
  });

  test('shares its instance with require and with Keli', (t) => {
    const folder = project(t, {
      'Counter.keli': COUNTER,
      'User.keli': USER,
      'main.mjs': `
        import { createRequire } from 'node:module';
        import * as user from './User.keli';
        const require = createRequire(import.meta.url);
        console.log(user.default === require('./User.keli'));
        const counter = require('./Counter.keli');
        const imported = await import('./Counter.keli');
        console.log(imported.default === counter, user.seen, imported.made, globalThis.made);`,
    });
    assert.deepEqual(folder.run('main.mjs'), ['true', '"counter runs"', 'true 1 1 1']);
  });

  test('takes a URL with escapes and a query', (t) => {
    const folder = project(t, {
      '50% #1/ü x.keli': 'answer = 42',
      'main.mjs': 'console.log((await import("./50%25 %231/ü x.keli?v=2")).answer);',
    });
    assert.deepEqual(folder.run('main.mjs'), ['42']);
  });

  test('leaves JavaScript with .keli in its URL alone', (t) => {
    const folder = project(t, {
      'a.keli.mjs': 'export const answer = 42;',
      'main.mjs': 'console.log((await import("./a.keli.mjs?from=b.keli")).answer);',
    });
    assert.deepEqual(folder.run('main.mjs'), ['42']);
  });

  test('rejects with the diagnostics of a faulty file', (t) => {
    const folder = project(t, {
      'bad.keli': 'x = 1\ny = nope',
      'main.mjs': `
        const error = await import('./bad.keli').catch((reason) => reason);
        console.log(error.name, error.diagnostics[0].line);`,
    });
    assert.deepEqual(folder.run('main.mjs'), ['CompileError 2']);
  });

  test('that threw leaves no half-made module for require', (t) => {
    const folder = project(t, {
      'App.keli': `x = ${FAILS_ONCE}`,
      'main.mjs': `
        import { createRequire } from 'node:module';
        await import('./App.keli').catch((error) => console.log(error.name));
        console.log(createRequire(import.meta.url)('./App.keli').x);`,
    });
    assert.deepEqual(folder.run('main.mjs'), ['SyntaxError', '7']);
  });
});
