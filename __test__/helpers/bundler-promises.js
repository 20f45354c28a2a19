// The tests that every bundler must pass.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { describe, test } = require('node:test');
const { BUNDLE, bundleAndRun, readBundle, runBundle } = require('./bundlers.js');
const { project } = require('./index.js');

const NEEDLESS_ELSE = 'true.if(.True): (1) if(.False): (2) else (3)';

/** JavaScript imports A, B and Shared, and both A and B import Shared. */
const diamond = (shared) => ({
  'main.js': `import { a } from './A.keli'; import { b } from './B.keli';
    import { shared } from './Shared.keli'; console.log(a, b, shared);`,
  'A.keli': '= module.import("./Shared.keli")\na = shared',
  'B.keli': '= module.import("./Shared.keli")\nb = shared',
  'Shared.keli': shared,
});

/** An edit of Value.keli changes the code of Show.keli, by the overload that it picks. */
const OVERLOADED = {
  'package.json': '{ "sideEffects": false }',
  'main.js': "import './Show.keli';",
  'Show.keli': `= module.import("./Value.keli")
    (this Int).kind = "whole"
    (this String).kind = "text"
    = value.kind`,
  'Value.keli': 'value = 1',
};

function testPromises(tool) {
  describe(tool.name, () => {
    test('JavaScript sees the exports, operators too, and nothing else', async (t) => {
      const folder = project(t, {
        'package.json': '{ "type": "module" }',
        'main.js': `import * as money from './Money.keli'; import './Empty.KELI';
          console.log(Object.keys(money).sort().join(), money['+'](money.one, money.one).cents);`,
        'Money.keli': `Money = $.cents(Int)
          one = Money.cents(100)
          default = 0
          (a Money).+(b Money) = Money.cents(a.cents.+(b.cents))
          = 1`,
        'Empty.KELI': '',
      });
      assert.deepEqual(await bundleAndRun(tool, folder), ['1', '+,default,one 200']);
    });

    for (const sideEffects of [true, false]) {
      test(`evaluated declarations run once, with "sideEffects": ${sideEffects}`, async (t) => {
        const folder = project(t, {
          'package.json': JSON.stringify({ sideEffects }),
          'main.js': `import { a } from './A.keli'; import { token } from './Both.keli';
            import './Bare.keli'; import './A.keli'; console.log(a === token);`,
          'A.keli': '= module.import("Both")\n= module.import("Quiet")\na = token\n= "a"',
          'Both.keli': 'token = ffi.javascript("{}")\n= "both"',
          'Quiet.keli': '= "quiet"',
          'Bare.keli': '= "bare"',
        });
        assert.deepEqual(await bundleAndRun(tool, folder), ['"a"', '"both"', '"bare"', 'true']);
      });
    }

    test('a Keli file is an entry point', async (t) => {
      const folder = project(t, OVERLOADED);
      assert.deepEqual(await bundleAndRun(tool, folder, { entry: 'Show.keli' }), ['"whole"']);
    });

    test('unused code is dropped, and a standard function is there once', async (t) => {
      const part = (name) => `${name} = [7, 8].select(n | 56./(n))
        (this Int).unused${name} = "never needed".++(this.toString).parseJson
        = ${name}.length`;
      const folder = project(t, {
        'main.js': `import { a } from './A.keli'; import { b } from './B.keli'; console.log(a, b);`,
        'A.keli': part('a'),
        'B.keli': part('b'),
      });
      // webpack leaves the dropping to its minifier.
      const extra = tool.usesLoader ? { optimization: { minimize: true } } : {};
      const printed = await bundleAndRun(tool, folder, { extra });
      assert.deepEqual(printed, ['2', '2', '[ 8, 7 ] [ 8, 7 ]']);
      assert.doesNotMatch(readBundle(folder), /never needed|JSON\.parse|setTimeout/);
      assert.equal(readBundle(folder).match(/by zero/g).length, 1);
    });

    test('imports go through aliases, packages and ffi.import', async (t) => {
      const folder = project(t, {
        'main.js': "import './app/Main.keli'; import './node_modules/shapes/index.keli';",
        'app/Main.keli': `= module.import("$shared/Near")
          = module.import("shapes")
          = near.+(sides)`,
        'lib/shared/Near.keli': 'near = ffi.import("near") from("./near.js").as(Int)',
        'lib/shared/near.js': 'export const near = 40;',
        'node_modules/shapes/package.json': '{ "name": "shapes", "sideEffects": false }',
        'node_modules/shapes/index.keli': `sides = ${NEEDLESS_ELSE}.+(1)\n= "shapes"`,
      });
      // The Rollup plugin has no root folder but the working directory.
      const $shared = tool.hasNoRoot ? folder.path('lib/shared') : './lib/shared';
      const options = { aliases: { $shared } };
      assert.deepEqual(await bundleAndRun(tool, folder, { options }), ['42', '"shapes"']);
    });

    test('a file is one module by whatever link it is reached', async (t) => {
      const folder = project(t, {
        'main.js': `import { token } from './real/deep/A.keli';
          import { token as linked } from './link/A.keli'; console.log(token === linked);`,
        'real/deep/A.keli': '= module.import("../B")\ntoken = [b]\n= "a"',
        'real/B.keli': 'b = 1',
      });
      fs.symlinkSync(folder.path('real/deep'), folder.path('link'), 'junction');
      const keepingLinks = {
        esbuild: { preserveSymlinks: true },
        Rolldown: { resolve: { symlinks: false } },
        Rspack: { resolve: { symlinks: false } },
        Rollup: { preserveSymlinks: true },
        Vite: { resolve: { preserveSymlinks: true } },
        webpack: { resolve: { symlinks: false } },
      };
      for (const extra of [{}, keepingLinks[tool.name]]) {
        assert.deepEqual(await bundleAndRun(tool, folder, { extra }), ['"a"', 'true']);
      }
    });

    test('paths may hold unusual characters', async (t) => {
      const names = ['a b', 'c#', '100%', 'a%20b', "it's", 'ঘর 家', '[x] (y) $&'];
      if (process.platform !== 'win32') names.push('say "x"');
      const files = names.flatMap((name, index) => [
        [`${name}/${name}.keli`, `= module.import(${JSON.stringify(`./${name} 2`)})\n= n`],
        [`${name}/${name} 2.keli`, `n = ${index}`],
      ]);
      const imports = names.map((name) => `import ${JSON.stringify(`./${name}/${name}.keli`)};`);
      const folder = project(t, { ...Object.fromEntries(files), 'main.js': imports.join('\n') });
      const printed = await bundleAndRun(tool, folder, { sourceMap: true });
      assert.deepEqual(printed, Object.keys(names));
    });

    test('a stack trace leads to the Keli source', async (t) => {
      const source = `// Fails.\n\n(this Int).fail | Int =\n  ffi.javascript("null[k$this]")\n`;
      const folder = project(t, {
        'main.js': "import { fail } from './my src/Fail.keli'; console.log(fail(process.pid));",
        'my src/Fail.keli': `${source}= 1`,
      });
      assert.deepEqual((await tool.build(folder, { sourceMap: true })).errors, []);
      const { stderr } = folder.node(['--enable-source-maps', BUNDLE]);
      assert.match(stderr, /at .*my(?: |%20)src.Fail\.keli:4:\d+/);
      const map = JSON.parse(fs.readFileSync(folder.path(`${BUNDLE}.map`), 'utf8'));
      const texts = map.sourcesContent.filter((_, at) => map.sources[at].endsWith('Fail.keli'));
      assert.deepEqual(texts, [`${source}= 1`]);
    });

    test('an error in an import is reported once, at its place', async (t) => {
      const { errors, warnings } = await tool.build(project(t, diamond('\nshared = 1.+("a")')));
      assert.deepEqual([errors.length, warnings], [1, []], errors.join('\n'));
      assert.match(errors[0], /Expected `Int`[^]*Shared\.keli:2:1[34]/);
      assert.doesNotMatch(errors[0], /lib.bundlers.*:\d+/);
    });

    test('a cycle of imports is an error', async (t) => {
      const { errors } = await tool.build(project(t, diamond('= module.import("A")\nshared = 1')));
      assert.equal(errors.length, 1, errors.join('\n'));
      assert.match(errors[0], /These imports form a cycle/);
    });

    test('a warning in an import is reported once, at its place', async (t) => {
      const folder = project(t, diamond(`\nshared = ${NEEDLESS_ELSE}`));
      const { errors, warnings } = await tool.build(folder);
      assert.deepEqual([errors, warnings.length], [[], 1], warnings.join('\n'));
      assert.match(warnings[0], /can never run[^]*Shared\.keli:2:4[56]/);
      assert.deepEqual(runBundle(folder), ['1 1 1']);
    });
  });
}

module.exports = { OVERLOADED, diamond, testPromises };
