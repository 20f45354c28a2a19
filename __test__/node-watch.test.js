'use strict';

const { test } = require('node:test');
const { project } = require('./helpers/index.js');

const ENDED = /Completed running|Failed running/;

const mains = {
  'app.keli': ['--require', {}],
  'main.cjs': ['--require', { 'main.cjs': 'require("./app.keli");' }],
  'main.mjs': ['--import', { 'main.mjs': 'import { value } from "./app.keli";' }],
};

for (const [main, [flag, files]] of Object.entries(mains)) {
  test(`node --watch ${main} follows Keli imports through errors and missing files`, async (t) => {
    const folder = project(t, {
      ...files,
      'app.keli': '= module.import("./lib/A")\nvalue = a\n= value',
      'lib/A.keli': 'a = "first"',
    });
    const node = folder.start(['--watch', flag, 'keli/register', main]);
    async function after(file, text, expected) {
      await node.sees(ENDED);
      folder.write(file, text);
      await node.sees(expected);
    }
    await node.sees(/"first"/);
    await after('lib/A.keli', 'a = "second"', /"second"/);
    await after('lib/A.keli', 'a = nope', /unknown-name/);
    await after('lib/A.keli', '= module.import("./B")\na = b', /module-not-found/);
    await after('lib/B.keli', 'b = "third"', /"third"/);
  });
}
