// Vite's dev server, as server-side rendering and plain requests see it.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { afterChange, serve } = require('./helpers/bundlers.js');
const { project } = require('./helpers/index.js');

const SHOW = `(this Int).kind = "whole"
  (this String).kind = "text"
  shown = value.kind`;

test('server-side rendering has one instance of a module, and runs it once', async (t) => {
  const trace = (name) => `= ffi.javascript("globalThis.keliTrace.push('${name}')").as(Int)`;
  const folder = project(t, {
    'entry.js': `import { a } from './A.keli'; import { token } from 'tokens';
      import './A.keli?again'; export const isSame = a === token;`,
    'A.keli': `= module.import("tokens")\n= module.import("Quiet")\na = token\n${trace('a')}`,
    'Quiet.keli': trace('quiet'),
    'node_modules/tokens/package.json': '{ "name": "tokens", "main": "index.keli" }',
    'node_modules/tokens/index.keli': 'token = [2, 1].sort',
  });
  globalThis.keliTrace = [];
  const { server } = await serve(t, folder);
  assert.equal((await server.ssrLoadModule('/entry.js')).isSame, true);
  assert.deepEqual(globalThis.keliTrace, ['a']);
});

for (const [place, value] of [['inside', 'app/Value.keli'], ['outside', 'lib/Value.keli']]) {
  test(`the server follows an import ${place} its root, through errors`, async (t) => {
    const folder = project(t, {
      'app/Show.keli': `= module.import("../${value}")\n${SHOW}`,
      'lib/Other.keli': '',
    });
    const { server } = await serve(t, folder, { root: folder.path('app') });
    const load = () => server.ssrLoadModule('/Show.keli');
    const write = (text) => () => folder.write(value, text);
    const remove = () => fs.rmSync(folder.path(value), { force: true });
    const shows = (text) => async () => assert.equal((await load()).shown, text);
    const fails = (pattern) => () => assert.rejects(load, pattern);

    await assert.rejects(load, /Cannot find the module/);
    await afterChange(write('value = 1'), shows('whole'));
    await afterChange(write('value = "one"'), shows('text'));
    await afterChange(remove, fails(/Cannot find the module/));
    await afterChange(write('value = nonsense'), fails(/nonsense.*Value\.keli:1:9/));
    await afterChange(write('value = 22'), shows('whole'));
  });
}

test('a served module has a source map, and its warning is logged once', async (t) => {
  const source = 'one = true.if(.True): (1) if(.False): (2) else (3)';
  const { server, logged } = await serve(t, project(t, { 'A.keli': source }));
  await server.ssrLoadModule('/A.keli');
  const { map } = await server.transformRequest('/A.keli?keli-code');
  assert.deepEqual([map.sources, map.sourcesContent], [['A.keli'], [source]]);
  assert.equal(logged.length, 1, logged.join('\n'));
  assert.match(logged[0], /can never run.*A\.keli:1:43/);
});

test('a file can still be imported as text', async (t) => {
  const { server } = await serve(t, project(t, { 'A.keli': 'not Keli at all' }));
  assert.equal((await server.ssrLoadModule('/A.keli?raw')).default, 'not Keli at all');
});

test('the server compiles no file that `server.fs` keeps from it', async (t) => {
  const folder = project(t, { 'app/Open.keli': 'a = "open"', 'Closed.keli': 'a = "private"' });
  const root = folder.path('app');
  const { url } = await serve(t, folder, { root, server: { fs: { allow: [root] } } });
  const get = (name) =>
    fetch(`${url}@fs/${folder.path(name)}?import&keli-code`).then((response) => response.text());
  assert.match(await get('app/Open.keli'), /const a = "open"/);
  assert.doesNotMatch(await get('Closed.keli'), /"private"/);
});
