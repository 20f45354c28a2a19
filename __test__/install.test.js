// Installs the package outside the checkout in each documented way.
'use strict';

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { JOB_LIMIT, printedLines, spawnNode } = require('./helpers/node.js');
const { PACKAGE_ROOT } = require('./helpers/project.js');

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'keli-install-')));
const clone = path.join(scratch, 'clone');
after(() => fs.rmSync(scratch, { recursive: true, force: true }));

const outsideNpm = Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|KELI_|INIT_CWD)/.test(name));
// Sharing the checkout's compiled dependencies makes each build a matter of seconds.
const withRust = {
  ...Object.fromEntries(outsideNpm),
  KELI_PROFILE: 'dev',
  CARGO_TARGET_DIR: path.resolve(PACKAGE_ROOT, process.env.CARGO_TARGET_DIR ?? 'target'),
};
const withoutRust = { ...withRust, RUSTC: 'no-such-compiler', CARGO_TARGET_DIR: path.join(scratch, 'unused') };

const exec = (command, args, cwd, env = withRust) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe', ...JOB_LIMIT });
const pack = (folder) => path.join(folder, exec('npm', ['pack', '--silent'], folder).trim().split('\n').at(-1));

/** By the README's first example. */
const PRINTED = '"Profile of ada"';

/** A new project that has installed `specifiers`, and holds the README's first example. */
function installed(specifiers, env) {
  const folder = fs.mkdtempSync(path.join(scratch, 'app-'));
  const readme = fs.readFileSync(path.join(PACKAGE_ROOT, 'README.md'), 'utf8');
  fs.writeFileSync(path.join(folder, 'package.json'), '{}');
  fs.writeFileSync(path.join(folder, 'routes.keli'), readme.match(/```keli.*\n([^`]*)/)[1]);
  exec('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', ...specifiers], folder, env);
  return folder;
}

const runExample = (cwd) => spawnNode(['-r', 'keli/register', 'routes.keli'], { cwd, env: withoutRust });

let tarball;

before(() => {
  const skipped = new Set(['.git', 'target', 'node_modules']);
  const filter = (file) => !skipped.has(path.basename(file)) && !file.endsWith('.node');
  fs.cpSync(PACKAGE_ROOT, clone, { recursive: true, filter });
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Copy']]) exec('git', args, clone);
  tarball = pack(clone);
});

test('from the tarball, without Rust, with every entry', () => {
  const cwd = installed([tarball], withoutRust);
  assert.deepEqual(printedLines(runExample(cwd)), [PRINTED]);
  assert.equal(exec(path.join(cwd, 'node_modules/.bin/keli'), ['run', 'routes.keli'], cwd), `${PRINTED}\n`);
  const script = `for (const host of ['esbuild', 'rollup', 'vite', 'webpack']) {
    import('keli/' + host).then((entry) => console.log(typeof entry.default, entry.default === require('keli/' + host)));
  }
  import('keli').then((entry) => console.log(typeof entry.compileFileAsync, entry.check === require('keli').check));`;
  assert.deepEqual(printedLines(spawnNode(['-e', script], { cwd })), Array(5).fill('function true'));
});

test('from a git URL', () => {
  const cwd = installed([`git+file://${clone}`, '--allow-git=root'], withRust);
  assert.deepEqual(printedLines(runExample(cwd)), [PRINTED]);
});

test("a missing addon says what to do, and the platform's package supplies it", () => {
  const addon = fs.readdirSync(clone).find((name) => name.endsWith('.node'));
  const platform = path.join(clone, 'npm', addon.split('.')[1]);
  fs.copyFileSync(path.join(clone, addon), path.join(platform, addon));
  const cwd = installed([tarball, pack(platform)], withoutRust);
  fs.rmSync(path.join(cwd, 'node_modules/keli', addon));
  assert.deepEqual(printedLines(runExample(cwd)), [PRINTED]);

  fs.rmSync(path.join(cwd, `node_modules/keli-${path.basename(platform)}`), { recursive: true });
  const { status, stderr } = runExample(cwd);
  assert.equal(status, 1);
  assert.match(stderr, /Cannot load Keli's native addon[^]*npm run build/);
});
