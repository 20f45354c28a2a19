// Packs a release around the addon that is already built, and installs it as a team on several systems would.
'use strict';

const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { promisify } = require('node:util');
const { platformNames } = require('../lib/addon.js');
const { packPlatform, tarballPath } = require('../scripts/release/pack.js');
const { PLATFORMS } = require('../scripts/release/platforms.js');
const { JOB_LIMIT, printedLines, spawnNode } = require('./helpers/node.js');
const { PACKAGE_ROOT } = require('./helpers/project.js');
const { packedManifest, serveRegistry } = require('./helpers/registry.js');
const { version } = require('../package.json');

const [HERE] = platformNames();
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'keli-release-test-')));
const outDir = path.join(scratch, 'tarballs');
const main = tarballPath('keli', outDir);
const addons = PLATFORMS.map((platform) => tarballPath(`keli-${platform}`, outDir));
after(() => fs.rmSync(scratch, { recursive: true, force: true }));

const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|KELI_|INIT_CWD)/i.test(name)));
const read = (name) => fs.readFileSync(path.join(PACKAGE_ROOT, name), 'utf8');
const checkoutManifest = read('package.json');

function release(args, variables) {
  const options = { cwd: PACKAGE_ROOT, env: { ...env, KELI_RELEASE_DIR: outDir, ...variables }, ...JOB_LIMIT };
  return spawnNode(['scripts/release', ...args], options);
}

/** A new project, whose npm knows only `registry`. */
function application(registry) {
  const cwd = fs.mkdtempSync(path.join(scratch, 'app-'));
  fs.writeFileSync(path.join(cwd, 'package.json'), '{}');
  fs.writeFileSync(path.join(cwd, 'main.keli'), '= 1.+(2)');
  const settings = [`--registry=${registry}`, `--cache=${cwd}-cache`, '--no-audit', '--no-fund', '--no-update-notifier'];
  return {
    npm: (...args) => promisify(execFile)('npm', [...args, ...settings], { cwd, env, ...JOB_LIMIT }),
    addons: () => fs.readdirSync(path.join(cwd, 'node_modules')).filter((name) => name.startsWith('keli-')),
    run: () => spawnNode(['-r', 'keli/register', 'main.keli'], { cwd, env }),
  };
}

/** Installs from the lock file as npm on `platform` does. */
async function assertInstallsOn(platform, app) {
  const [system, cpu, abi] = platform.split('-');
  await app.npm('ci', `--os=${system}`, `--cpu=${cpu}`, `--libc=${abi === 'musl' ? 'musl' : 'glibc'}`);
  assert.deepEqual(app.addons(), [`keli-${platform}`]);
}

before(() => {
  assert.deepEqual(printedLines(release(['package'])), [main]);
  const foreign = path.join(scratch, 'foreign.node');
  fs.writeFileSync(foreign, 'An addon for another system');
  for (const platform of PLATFORMS) {
    packPlatform(platform, platform === HERE ? path.join(PACKAGE_ROOT, `keli.${HERE}.node`) : foreign, outDir);
  }
});

test('the scripts, npm/ and the workflow have the same platforms', () => {
  assert.deepEqual(fs.readdirSync(path.join(PACKAGE_ROOT, 'npm')).sort(), PLATFORMS);
  assert.deepEqual(read('.github/workflows/release.yml').match(/(?<=\{ platform: )[\w-]+/g), PLATFORMS);
  for (const platform of PLATFORMS) {
    const { name, main: addon, files, os: systems, cpu, libc } = JSON.parse(read(`npm/${platform}/package.json`));
    const abi = { glibc: ['gnu'], musl: ['musl'] }[libc] ?? (systems[0] === 'win32' ? ['msvc'] : []);
    assert.equal([...systems, ...cpu, ...abi].join('-'), platform);
    assert.deepEqual([name, addon, files], [`keli-${platform}`, `keli.${platform}.node`, [addon]]);
  }
});

test('only the packed package.json names the platforms, and it has no script to run', () => {
  const { optionalDependencies, dependencies, scripts } = packedManifest(main);
  assert.deepEqual(optionalDependencies, Object.fromEntries(PLATFORMS.map((platform) => [`keli-${platform}`, version])));
  assert.deepEqual([dependencies, scripts], [undefined, undefined]);
  assert.equal(read('package.json'), checkoutManifest);
  assert.equal(JSON.parse(checkoutManifest).optionalDependencies, undefined);
});

test('a failure to pack leaves nothing behind', () => {
  const temporary = fs.mkdtempSync(path.join(scratch, 'tmp-'));
  const { status, stderr } = release(['package'], { PATH: temporary, TMPDIR: temporary });
  assert.equal(status, 1);
  assert.match(stderr, /^Cannot run `npm`/);
  assert.deepEqual(fs.readdirSync(temporary), []);
  assert.equal(read('package.json'), checkoutManifest);
});

test('from a registry, one lock file gives each system its own addon', async (t) => {
  const app = application(await serveRegistry(t, [main, ...addons]));
  await app.npm('install', 'keli');
  assert.deepEqual(app.addons(), [`keli-${HERE}`]);
  assert.deepEqual(printedLines(app.run()), ['3']);
  for (const platform of ['darwin-arm64', 'linux-x64-musl', 'win32-x64-msvc']) await assertInstallsOn(platform, app);

  await app.npm('ci', '--omit=optional');
  assert.match(app.run().stderr, /Cannot load Keli's native addon[^]*without `--omit=optional`/);
});

test('so it does from the tarballs alone', async (t) => {
  const app = application(await serveRegistry(t, []));
  await app.npm('install', '--save-optional', ...addons);
  await app.npm('install', main);
  assert.deepEqual(printedLines(app.run()), ['3']);
  for (const platform of ['darwin-x64', 'linux-arm64-musl']) await assertInstallsOn(platform, app);
});

test('a release is complete with the right tag and every tarball', () => {
  assert.deepEqual(printedLines(release(['complete', `v${version}`])), []);

  const misnamed = release(['complete', 'v0.0.0']);
  assert.equal(misnamed.status, 1);
  assert.match(misnamed.stderr, /^The tag is v0\.0\.0, but/);

  const partial = path.join(scratch, 'partial');
  fs.cpSync(outDir, partial, { recursive: true, filter: (file) => !file.includes('win32') });
  const { status, stderr } = release(['complete', `v${version}`], { KELI_RELEASE_DIR: partial });
  assert.deepEqual([status, stderr], [1, `The release lacks:\n  ${tarballPath('keli-win32-x64-msvc', partial)}\n`]);
});

test('an unknown step or platform gets the usage', () => {
  for (const args of [[], ['publish'], ['addon'], ['addon', 'linux-x64'], ['package', HERE]]) {
    const { status, stderr } = release(args);
    assert.equal(status, 1);
    assert.match(stderr, /^Usage: /);
  }
});
