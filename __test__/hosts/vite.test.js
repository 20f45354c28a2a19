// The table of programs on the oldest and the newest Vite, and the message for one that is too old.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { project } = require('../helpers/index.js');
const { printedLines } = require('../helpers/node.js');
const { installTool, layOut } = require('./harness.js');

const VITE = 'node_modules/vite/bin/vite.js';

const configWith = (settings) => `import keli from 'keli/vite';\nexport default { plugins: [keli()], ${settings} };`;

// A path outside `node_modules` is Vite's to run, which takes CommonJS only in a build.
const SERVE = `import { createServer } from 'vite';
const server = await createServer({ logLevel: 'silent', server: { middlewareMode: true, ws: false, watch: null } });
await (await server.ssrLoadModule('/driver.mjs')).finished;
await server.close();`;

const PAGE = {
  'vite.config.mjs': configWith(''),
  'index.html': '<script type="module" src="/main.js"></script>',
  'main.js': "import { size } from 'wrapper';\nconsole.log(size);",
  'node_modules/wrapper/package.json': '{ "name": "wrapper", "type": "module", "main": "index.js" }',
  'node_modules/wrapper/index.js': "export { size } from './Size.keli';",
  'node_modules/wrapper/Size.keli': 'size = 41.+(1)',
  'serve.mjs': `import { createServer } from 'vite';
const server = await createServer({ logLevel: 'warn', server: { host: '127.0.0.1', port: 0 } });
await server.listen();
// Follows the first import of each module, as far as they go.
let code;
for (let url = '/main.js'; url; url = /from "(\\/[^"]+)"/.exec(code)?.[1]) {
  code = await (await fetch(new URL(url, server.resolvedUrls.local[0]))).text();
}
console.log(code.split('\\n')[0]);
await server.close();`,
};

for (const name of ['vite6', 'vite']) {
  test(`the programs in a build by ${name}`, async (t) => {
    const build = `ssr: { noExternal: true },
      build: { ssr: 'driver.mjs', target: 'esnext', commonjsOptions: { include: /\\.c?js$/ } }`;
    const { folder, check } = layOut(t, { files: { 'vite.config.mjs': configWith(build) } });
    installTool(folder, name, 'vite');
    printedLines(folder.node([VITE, 'build', '--logLevel', 'error']));
    await check(printedLines(folder.node(['dist/driver.mjs'])));
  });

  test(`the programs in server-side rendering by ${name}`, async (t) => {
    const files = { 'vite.config.mjs': configWith(''), 'serve.mjs': SERVE };
    const { folder, check } = layOut(t, { files, lacks: ['commonjs'] });
    installTool(folder, name, 'vite');
    await check(printedLines(folder.node(['serve.mjs'])));
  });

  test(`${name} serves a Keli file that a prebundled package imports`, (t) => {
    const folder = project(t, PAGE);
    installTool(folder, name, 'vite');
    assert.match(printedLines(folder.node(['serve.mjs']))[0], /^export const size = /);
  });
}

test('Vite 5 is told to upgrade', (t) => {
  const folder = project(t, PAGE);
  installTool(folder, 'vite5', 'vite');
  const { status, stderr } = folder.node([VITE, 'build']);
  assert.equal(status, 1);
  assert.match(stderr, /keli\/vite needs Vite 6 or later/);
});
