// Next.js, with Turbopack unless a test says otherwise.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { NEEDS_BROWSER, launchBrowser } = require('../helpers/browser.js');
const { afterChange, eventually } = require('../helpers/bundlers.js');
const { project } = require('../helpers/index.js');
const { layOut } = require('./harness.js');
const { OFFLINE, withNext } = require('./next-project.js');

const PAGE = fs.readFileSync(path.join(__dirname, '../../docs/bundlers.md'), 'utf8');
const [, DOCUMENTED_CONFIG] = /^```js file=next\.config\.mjs\r?\n([^]*?)^```/m.exec(PAGE);

const APP = {
  'next.config.mjs': `import withKeli from 'keli/next';
    export default withKeli(async () => ({ ${OFFLINE} }), { aliases: { $shared: './shared' } });`,
  'app/page.js': `import { kind } from './Show.keli';
    import Counter from './Counter.js';
    export default () => <main><h1>{kind}</h1><Counter /></main>;`,
  'app/Counter.js': `'use client';
    import { useState } from 'react';
    import { grown } from './Counting.keli';
    export default function Counter() {
      const [counts, setCounts] = useState([1]);
      return <button onClick={() => setCounts(grown)}>{grown(counts).join()}</button>;
    }`,
  'app/Counting.keli': '(this Array.of(Int)).grown = this.++([this.length.*(10)]).sort',
  'app/Show.keli': `= module.import("$shared/Value")
    (this Int).describe = "whole"
    (this String).describe = "text"
    kind = value.describe`,
  'shared/Value.keli': 'value = 1',
};

const withEffects = (sideEffects) => ({
  'app/quiet/package.json': JSON.stringify({ sideEffects }),
  'app/quiet/page.js': "import { one } from './Effect.keli';\nexport default () => one;",
  'app/quiet/Effect.keli': 'one = 1\n= "evaluated"',
});

const RENDERED = /<h1>whole<\/h1><button>1,10<\/button>/;

function assertBuilt({ status, stdout, stderr }) {
  assert.equal(status, 0, stdout + stderr);
  assert.doesNotMatch(stdout + stderr, /warning/i);
}

test('next build', async (t) => {
  const { folder, driver, check } = layOut(t, { files: { ...APP, ...withEffects(['*.keli*']) } });
  folder.write('app/programs/route.js', `export async function POST() {
    const { log } = console;
    const lines = [];
    console.log = (...values) => lines.push(values.join(' '));
    await (await import('../../${driver}')).finished;
    console.log = log;
    return Response.json(lines);
  }`);
  const app = withNext(folder);
  const result = app.build();
  assertBuilt(result);
  assert.match(result.stdout, /"evaluated"/);

  let printed = [];
  await t.test('next start', async (serving) => {
    const url = await app.serve(serving, 'start');
    assert.match(await (await fetch(url)).text(), RENDERED);
    printed = await (await fetch(`${url}/programs`, { method: 'POST' })).json();

    await serving.test('a client component runs in the browser', NEEDS_BROWSER, async (browsing) => {
      const browser = await launchBrowser();
      browsing.after(() => browser.close());
      const page = await browser.newPage();
      await page.goto(url);
      // A click does nothing until React has taken over the page.
      await eventually(async () => {
        await page.click('button');
        assert.match(await page.textContent('button'), /^1,10,20/);
      });
    });
  });
  await check(printed);
});

test('next build shows an error at its place, and warns of effects that it would drop', (t) => {
  const files = { ...APP, ...withEffects(false), 'shared/Value.keli': '\nvalue = 1.+("a")' };
  const { status, stderr } = withNext(project(t, files)).build();
  assert.equal(status, 1);
  assert.match(stderr, /Expected `Int`[^]*Value\.keli:2:13/);
  assert.match(stderr, /failed with 1 error/);
  assert.match(stderr, /Write `"sideEffects": \["\*\.keli\*"\]`/);
});

test('next build --webpack, with the set-up of the docs', (t) => {
  const app = withNext(project(t, {
    ...APP,
    'package.json': JSON.stringify({ keli: { aliases: { $shared: './shared' } } }),
    'documented.mjs': DOCUMENTED_CONFIG,
    'next.config.mjs': `import config from './documented.mjs';\nexport default { ...config, ${OFFLINE} };`,
  }));
  assertBuilt(app.build('--webpack'));
  assert.match(app.read('.next/server/app/index.html'), RENDERED);
});

test('next dev', async (t) => {
  const app = withNext(project(t, APP));
  await t.test('follows edits, errors and a package that is installed late', async (serving) => {
    const url = await app.serve(serving, 'dev');
    const shows = (status, pattern, change = () => {}) =>
      afterChange(change, async () => {
        const response = await fetch(url);
        assert.match(await response.text(), pattern);
        assert.equal(response.status, status);
      });
    const write = (text) => () => app.write('shared/Value.keli', text);
    await shows(200, RENDERED);
    await shows(200, /<h1>text/, write('value = "one"'));
    await shows(500, /nonsense[^]*Value\.keli:1:9/, write('value = nonsense'));
    await shows(500, /Cannot find the module/, write('= module.import("rates")\nvalue = rate'));
    await shows(200, /<h1>whole/, () => app.write('node_modules/rates/index.keli', 'rate = 1'));
  });
});
