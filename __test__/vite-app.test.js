// Plays examples/vite in headless Chromium, and tries there what else only a browser can show.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after, before, describe, test } = require('node:test');
const { NEEDS_BROWSER, launchBrowser } = require('./helpers/browser.js');
const { afterChange, eventually, install, serve } = require('./helpers/bundlers.js');
const { project } = require('./helpers/index.js');

const EXAMPLE = path.join(__dirname, '../examples/vite');

function copyOfExample(t) {
  const folder = project(t);
  const filter = (file) => !['node_modules', 'dist'].includes(path.basename(file));
  fs.cpSync(EXAMPLE, folder.root, { recursive: true, filter });
  install(folder, 'vite');
  return folder;
}

async function previewBuild(t, config) {
  const { build, preview } = await import('vite');
  const quiet = { ...config, logLevel: 'silent' };
  await build(quiet);
  const server = await preview({ ...quiet, preview: { host: '127.0.0.1', port: 0 } });
  t.after(() => server.close());
  return server.resolvedUrls.local[0];
}

function showsStatus(page, text) {
  return eventually(async () => assert.equal(await page.textContent('#status'), text));
}

async function showsError(page, pattern) {
  assert.match(await page.textContent('vite-error-overlay .message'), pattern);
}

async function winAGame(page) {
  await showsStatus(page, 'Your move.');
  const squares = page.locator('#board button');
  for (const index of [0, 8, 6, 7]) await squares.nth(index).click();
  await showsStatus(page, 'You win!');
  assert.deepEqual(await squares.allTextContents(), ['X', '', 'O', 'O', 'O', '', 'X', 'X', 'X']);
  assert.equal(await page.locator('.winning').count(), 3);
}

describe('in Chromium', NEEDS_BROWSER, () => {
  let browser;
  before(async () => {
    browser = await launchBrowser();
  });
  after(() => browser?.close());

  /** `printed` gathers what the page logs and throws. */
  async function open(t, url) {
    const page = await browser.newPage();
    t.after(() => page.close());
    const printed = [];
    page.on('console', (message) => message.type() === 'log' && printed.push(message.text()));
    page.on('pageerror', (error) => printed.push(error.message));
    await page.goto(url);
    return { page, printed };
  }

  test('the built example can be won', async (t) => {
    const { page, printed } = await open(t, await previewBuild(t, { root: copyOfExample(t).root }));
    await winAGame(page);
    await page.click('#restart');
    await showsStatus(page, 'Your move.');
    assert.deepEqual(printed, []);
  });

  test('the dev server reloads the example after an edit, an error and its fix', async (t) => {
    const folder = copyOfExample(t);
    const original = fs.readFileSync(folder.path('src/Game.keli'), 'utf8');
    const edit = (status) => () =>
      folder.write('src/Game.keli', original.replace('"Your move."', status));
    const { url, logged } = await serve(t, folder, { configFile: folder.path('vite.config.js') });
    const { page } = await open(t, url);
    await winAGame(page);
    assert.deepEqual(logged, []);

    await afterChange(edit('"Over to you."'), () => showsStatus(page, 'Over to you.'));
    await afterChange(edit('404'), () => showsError(page, /Game\.keli:\d+:\d+/));
    await afterChange(edit('"Go on."'), () => showsStatus(page, 'Go on.'));
  });

  test('a page that never loaded recovers when its missing import is made', async (t) => {
    const folder = copyOfExample(t);
    fs.renameSync(folder.path('src/Board.keli'), folder.path('Board.txt'));
    const { page } = await open(t, (await serve(t, folder)).url);
    await showsError(page, /Cannot find the module/);
    fs.renameSync(folder.path('Board.txt'), folder.path('src/Board.keli'));
    await showsStatus(page, 'Your move.');
  });

  const MIXED = {
    'index.html': `<script type="module" src="/Main.keli"></script>
      <script type="module" src="/main.js"></script>`,
    'Main.keli': `= module.import("mixed/Token")
      = module.import("./ঘর's 1/Quiet")
      own = token
      = ffi.import("name") from("plain").as(String)`,
    "ঘর's 1/Quiet.keli": '= "quiet"',
    'main.js': `import { own } from './Main.keli'; import { token } from 'mixed';
      const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
      worker.onmessage = ({ data }) => console.log(own === token, data.join());`,
    'worker.js': "import { token } from 'mixed/Token.keli'; postMessage(token);",
    'node_modules/mixed/package.json': '{ "name": "mixed", "type": "module" }',
    'node_modules/mixed/index.js': "export { token } from './Token.keli';",
    'node_modules/mixed/Token.keli': 'token = [2, 1].sort',
    'node_modules/plain/package.json': '{ "name": "plain" }',
    'node_modules/plain/index.js': 'exports.name = "plain";',
  };

  test('the dev server takes Keli in script tags, workers and pre-bundled packages', async (t) => {
    const folder = project(t, MIXED);
    // Named, since a dependency that Vite finds late may make it reload the page.
    const { url, logged } = await serve(t, folder, { optimizeDeps: { include: ['plain'] } });
    const { printed } = await open(t, url);
    await eventually(() => assert.deepEqual(printed, ['"plain"', 'true 1,2']));
    assert.deepEqual(logged, []);
  });

  test('a build takes Keli in script tags, workers and packages', async (t) => {
    const config = { root: project(t, MIXED).root, plugins: [require('keli/vite')()] };
    const { printed } = await open(t, await previewBuild(t, config));
    await eventually(() => assert.deepEqual(printed, ['"plain"', 'true 1,2']));
  });
});
