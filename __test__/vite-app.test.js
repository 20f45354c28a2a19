// Drives examples/todo in headless Chromium, and tries there what else only a browser can show.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { after, before, describe, test } = require('node:test');
const { assertAllKeli, copyOfApplication } = require('./helpers/applications.js');
const { NEEDS_BROWSER, launchBrowser } = require('./helpers/browser.js');
const { afterChange, eventually, serve } = require('./helpers/bundlers.js');
const { project } = require('./helpers/index.js');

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

async function add(page, title) {
  await page.getByLabel('New task').fill(title);
  await page.keyboard.press('Enter');
}

async function useTheList(page) {
  const titles = () => page.locator('#tasks label').allTextContents();
  await showsStatus(page, 'Nothing to do.');
  for (const title of [' Milk ', '  ', '<b>Tea</b>', 'Bread']) await add(page, title);
  await showsStatus(page, '3 tasks left.');
  assert.deepEqual(await titles(), ['Milk', '<b>Tea</b>', 'Bread']);
  assert.equal(await page.getByLabel('New task').inputValue(), '');

  const milk = page.getByRole('checkbox', { name: 'Milk' });
  await milk.click();
  await showsStatus(page, '2 tasks left.');
  await page.keyboard.press('Space');
  await showsStatus(page, '3 tasks left.');
  await milk.click();
  await page.getByRole('button', { name: 'Remove Bread' }).click();

  await page.reload();
  await showsStatus(page, '1 task left.');
  assert.ok(await milk.isChecked());
  await page.getByRole('button', { name: 'Clear done' }).click();
  assert.deepEqual(await titles(), ['<b>Tea</b>']);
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

  test('the to-do page', async (t) => {
    const folder = copyOfApplication(t, 'todo');
    const config = { configFile: folder.path('vite.config.js') };

    await t.test('is all Keli', () => assertAllKeli(folder));

    await t.test('works when built, whatever was stored', async (step) => {
      const { page, printed } = await open(step, await previewBuild(step, { root: folder.root }));
      await useTheList(page);
      await page.evaluate(() => localStorage.setItem('tasks', '[{"id": "one"}]'));
      await page.reload();
      await showsStatus(page, 'Nothing to do.');
      assert.deepEqual(printed, []);
    });

    await t.test('is reloaded by the dev server after an edit, an error and its fix', async (step) => {
      const original = folder.read('src/Tasks.keli');
      const edit = (status) => () => folder.write('src/Tasks.keli', original.replace('"1 task left."', status));
      const { url, logged } = await serve(step, folder, config);
      const { page } = await open(step, url);
      await useTheList(page);
      assert.deepEqual(logged, []);

      await afterChange(edit('"One to go."'), () => showsStatus(page, 'One to go.'));
      await afterChange(edit('404'), () => showsError(page, /Tasks\.keli:\d+:\d+/));
      await afterChange(edit('"Go on."'), () => showsStatus(page, 'Go on.'));
    });

    await t.test('recovers when its missing import is made, though it never loaded', async (step) => {
      fs.renameSync(folder.path('src/Page.keli'), folder.path('Page.txt'));
      const { page } = await open(step, (await serve(step, folder)).url);
      await showsError(page, /Cannot find the module/);
      fs.renameSync(folder.path('Page.txt'), folder.path('src/Page.keli'));
      await showsStatus(page, 'Nothing to do.');
    });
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
