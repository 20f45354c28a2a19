'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { describe, test } = require('node:test');
const { project } = require('./helpers/index.js');
const { STEP_LIMIT, printedLines, spawnNode } = require('./helpers/node.js');
const { CLI } = require('./helpers/project.js');

const WARNING = 'x = true.if(.True): (1) if(.False): (2) else (3)';

describe('keli', () => {
  test('--help names every command, and the docs name every command and option', (t) => {
    const folder = project(t);
    const docs = fs.readFileSync(require.resolve('../docs/cli.md'), 'utf8');
    const commands = folder.keli(['--help']).stdout.match(/(?<=^ {2})[a-z]+/gm);
    for (const command of ['run', 'check', 'build', 'types', 'compile']) assert.ok(commands.includes(command));
    for (const command of commands) {
      const { status, stdout } = folder.keli([command, '--help']);
      assert.equal(status, 0);
      for (const words of [`keli ${command}`, ...(stdout.match(/--[a-z-]+/g) ?? [])]) {
        assert.ok(docs.includes(words), words);
      }
    }
  });

  test('--version', (t) => {
    assert.deepEqual(printedLines(project(t).keli(['--version'])), [require('keli/package.json').version]);
  });

  const mistakes = [
    [[], 2, /^Usage: keli/],
    [['make'], 2, /no command `make`/],
    [['a.keli'], 2, /keli run a\.keli/],
    [['build', '--fast'], 2, /no option `--fast`/],
    [['build', '--out-dir'], 2, /argument missing/],
    [['build', '--format', 'umd'], 2, /`esm` or `cjs`/],
    [['run'], 2, /needs a file/],
    [['compile', 'a.keli', 'a.keli'], 2, /one file/],
    [['run', 'gone.keli'], 1, /Cannot read gone\.keli: no such file or directory\n$/],
    [['run', 'empty'], 1, /is a folder/],
    [['check', 'empty'], 1, /no \.keli or \.kep file in empty/],
    [['check', 'empty/notes.txt'], 1, /not a \.keli or \.kep file/],
  ];
  for (const [args, status, message] of mistakes) {
    test(`refuses \`keli ${args.join(' ')}\``, (t) => {
      const result = project(t, { 'a.keli': '= 1', 'empty/notes.txt': '' }).keli(args);
      assert.deepEqual([result.status, result.stdout], [status, '']);
      assert.match(result.stderr, message);
    });
  }

  for (const command of ['run', 'check', 'build', 'types', 'compile']) {
    test(`${command} reports an error on standard error and writes nothing`, (t) => {
      const folder = project(t, { 'bad.keli': '= 1\n= nope' });
      const { status, stdout, stderr } = folder.keli([command, 'bad.keli']);
      assert.deepEqual([status, stdout], [1, '']);
      assert.match(stderr, /bad\.keli:2:3/);
      assert.ok(!stderr.includes('\x1b') && !stderr.includes('    at '), stderr);
      assert.deepEqual(fs.readdirSync(folder.root), ['bad.keli', 'node_modules']);
    });
  }

  test('uses colour on a terminal unless NO_COLOR is set', { skip: process.platform !== 'linux' }, (t) => {
    const folder = project(t, { 'bad.keli': '= nope' });
    function onTerminal(command, NO_COLOR) {
      const env = { ...process.env, NODE: process.execPath, CLI, TERM: 'xterm', FORCE_COLOR: '', NO_COLOR };
      const args = ['-qc', `"$NODE" "$CLI" ${command} bad.keli`, '/dev/null'];
      return spawnSync('script', args, { cwd: folder.root, env, encoding: 'utf8', ...STEP_LIMIT }).stdout;
    }
    for (const command of ['run', 'check']) {
      assert.ok(onTerminal(command, '').includes('\x1b[1m'));
      const plain = onTerminal(command, '1');
      assert.ok(plain.includes('unknown-name') && !plain.includes('\x1b'));
    }
  });
});

describe('keli run', () => {
  test('gives the program its arguments and takes its exit status', (t) => {
    const folder = project(t, {
      'package.json': '{ "type": "module" }',
      'app.keli': `= ffi.javascript("process.exitCode = 3, process.argv.slice(2)").as(Array.of(String))`,
    });
    const { status, lines } = folder.keli(['run', 'app.keli', 'a b', '-l', '--help']);
    assert.deepEqual([status, lines], [3, ['["a b","-l","--help"]']]);
  });

  test('-l numbers the printed values, and nothing else', (t) => {
    const folder = project(t, { 'Lib.keli': '= 0', 'app.keli': '= module.import("Lib")\n= 5.print\n\n=\n"a"' });
    assert.deepEqual(printedLines(folder.keli(['run', '-l', 'app.keli'])), ['5', 'Line 2 = 5', 'Line 4 = "a"']);
  });

  test('shows where the program threw', (t) => {
    const { status, stderr } = project(t, { 'app.keli': '\n= 1./(0)' }).keli(['run', 'app.keli']);
    assert.equal(status, 1);
    assert.match(stderr, /RangeError[^]*app\.keli:2:/);
  });
});

describe('keli check', () => {
  test('searches folders, and reports a shared module once', (t) => {
    const folder = project(t, {
      'src/A.keli': '= module.import("./deep/Bad")',
      'src/B.keli': '= module.import("./deep/Bad")',
      'src/deep/Bad.keli': 'x = nope',
      'src/Odd.keli': WARNING,
      'src/node_modules/Skipped.keli': '?',
      'src/.cache/Skipped.keli': '?',
    });
    fs.symlinkSync('..', folder.path('src/deep/loop'));
    const { status, stdout, stderr } = folder.keli(['check', '--json']);
    assert.deepEqual([status, stderr], [1, '']);
    assert.deepEqual(
      JSON.parse(stdout).map(({ file, code }) => [file, code]),
      [
        [folder.path('src/deep/Bad.keli'), 'unknown-name'],
        [folder.path('src/Odd.keli'), 'unreachable-else'],
      ],
    );
    assert.match(folder.keli(['check', 'src']).stderr, /Found 1 error and 1 warning\n$/);
  });

  test('passes with warnings, and runs nothing', (t) => {
    const { status, stdout, stderr } = project(t, { 'a.keli': `${WARNING}\n= 1` }).keli(['check']);
    assert.deepEqual([status, stdout], [0, '']);
    assert.match(stderr, /unreachable-else/);
  });
});

test('keli compile prints code that runs', (t) => {
  const folder = project(t, { 'app.keli': '= [1, 2].sum' });
  for (const [format, type] of [['esm', 'module'], ['cjs', 'commonjs']]) {
    const input = folder.keli(['compile', 'app.keli', '--format', format, '--source-map']).stdout;
    assert.match(input, /sourceMappingURL=data:/);
    assert.deepEqual(printedLines(spawnNode([`--input-type=${type}`], { input })), ['3']);
  }
});
