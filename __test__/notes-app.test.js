// Runs examples/notes as a server, on a real SQLite file.
'use strict';

const assert = require('node:assert/strict');
const { once } = require('node:events');
const { test } = require('node:test');
const Database = require('better-sqlite3');
const { assertAllKeli, copyOfApplication } = require('./helpers/applications.js');
const { startNode } = require('./helpers/node.js');
const { CLI } = require('./helpers/project.js');

async function start(t, folder) {
  const env = { ...process.env, PORT: '0', DATABASE: 'test.db' };
  const server = startNode(t, [CLI, 'run', 'src/main.keli'], { cwd: folder.root, env });
  const origin = await server.sees(/http:\/\/127\.0\.0\.1:\d+(?=\n)/);
  async function ask(method, path, sent) {
    const body = typeof sent === 'object' ? JSON.stringify(sent) : sent;
    const response = await fetch(origin + path, { method, ...(body !== undefined && { body }) });
    assert.equal(response.headers.get('content-type'), 'application/json');
    return [response.status, await response.json()];
  }
  return { ...server, ask };
}

const refused = (status, problem, path = '') => [status, { problems: [{ path, problem }] }];

test('the notes service', async (t) => {
  const folder = copyOfApplication(t, 'notes');
  const { ask, child } = await start(t, folder);
  const milk = { id: 1, title: 'Milk', text: null, priority: 'High' };
  const long = { id: 2, title: "Robert's '); --", text: 'ঘর 🏠'.repeat(15_000), priority: 'Low' };

  await t.test('is all Keli', () => assertAllKeli(folder));

  await t.test('adds, lists, replaces and removes notes', async () => {
    assert.deepEqual(await ask('GET', '/notes'), [200, []]);
    assert.deepEqual(await ask('POST', '/notes', { title: 'Milk', priority: 'High' }), [201, milk]);
    assert.deepEqual(await ask('POST', '/notes', { title: 'Tea', priority: 'Low', id: 9 }), [201, { ...long, title: 'Tea', text: null }]);
    assert.deepEqual(await ask('PUT', '/notes/2', long), [200, long]);
    assert.deepEqual(await ask('GET', '/notes/?page=1'), [200, [milk, long]]);
    assert.deepEqual(await ask('DELETE', '/notes/2'), [200, long]);
    assert.deepEqual(await ask('GET', '/notes/1'), [200, milk]);
  });

  await t.test('answers bad requests with their problems', async () => {
    const [status, { problems }] = await ask('POST', '/notes', { title: 7, text: [], priority: 'Urgent' });
    assert.deepEqual([status, problems.map(({ path }) => path)], [422, ['title', 'text', 'priority']]);
    assert.equal(problems[0].problem, 'expected a String, but found 7');
    assert.deepEqual(await ask('PUT', '/notes/1', { ...milk, title: ' ' }), refused(422, 'is blank', 'title'));
    for (const body of ['', '{"title":']) {
      assert.match(JSON.stringify(await ask('POST', '/notes', body)), /^\[400,.*the body is not JSON: /);
    }
    assert.deepEqual(await ask('POST', '/notes', ' '.repeat(500_000)), refused(413, 'the body is longer than 100000 characters'));
    for (const path of ['/notes/2', '/notes/one']) {
      for (const [method, body] of [['GET'], ['PUT', milk], ['DELETE']]) {
        assert.deepEqual(await ask(method, path, body), refused(404, 'there is no such note'));
      }
    }
    assert.deepEqual(await ask('GET', '/notes/1/title'), refused(404, 'there is no such route'));
    assert.deepEqual(await ask('DELETE', '/notes'), refused(405, 'DELETE is not allowed here'));
    assert.deepEqual(await ask('GET', '/notes'), [200, [milk]]);
  });

  await t.test('finds its notes after a restart, and outlives a row that is no note', async (step) => {
    child.kill();
    await once(child, 'exit');
    new Database(folder.path('test.db')).exec("INSERT INTO notes VALUES (5, 'Odd', NULL, 'Urgent')").close();
    const again = await start(step, folder);
    assert.deepEqual(await again.ask('GET', '/notes/5'), refused(500, 'the server failed'));
    await again.sees(/\[0\]\.priority/);
    assert.deepEqual(await again.ask('GET', '/notes/1'), [200, milk]);
  });
});
