// The table of programs under `require`, `import`, `keli run` and `keli build`, on Node, Bun and Deno.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { describe, test } = require('node:test');
const { VERSIONS, executableOf } = require('../../scripts/nodes.js');
const { printedLines } = require('../helpers/node.js');
const { CLI } = require('../helpers/project.js');
const { layOut } = require('./harness.js');
const { BUN, DENO, node } = require('./runtimes.js');

const START = { 'start.keli': 'finished = ffi.import("finished") from("./driver.mjs")' };

for (const runtime of [BUN, DENO, ...VERSIONS.map((version) => node(version, executableOf(version)))]) {
  describe(`the programs on ${runtime.name}`, () => {
    test('by require', async (t) => {
      const files = { 'start.cjs': "require('keli/register');\nrequire('./driver.cjs');" };
      const { folder, check } = layOut(t, { format: 'cjs', files });
      await check(printedLines(runtime.run(folder, 'start.cjs')));
    });

    test('by import', async (t) => {
      const { folder, driver, check } = layOut(t);
      await check(printedLines(runtime.preloaded(folder, driver)));
    });

    test('by keli run', async (t) => {
      const { folder, check } = layOut(t, { files: START });
      await check(printedLines(runtime.run(folder, CLI, 'run', 'start.keli')));
    });
  });
}

test('the programs as the main file of keli run', async (t) => {
  const { folder, programs } = layOut(t);
  for (const { name, entry, output } of programs.filter((program) => program.entry.endsWith('.keli'))) {
    await t.test(name, () => assert.deepEqual(printedLines(folder.keli(['run', entry])), output));
  }
});

for (const [format, extension] of [['esm', 'mjs'], ['cjs', 'cjs']]) {
  test(`the programs by keli build --format ${format}`, async (t) => {
    const { folder, programs, driver, check } = layOut(t, { format, lacks: ['keli-from-javascript'] });
    printedLines(folder.keli(['build', '--format', format, ...programs.map(({ entry }) => entry)]));
    // A plain `.js` is used where the package's type agrees with the format.
    const built = (name) => [`${name}/main.${extension}`, `${name}/main.js`].find((file) => fs.existsSync(folder.path(file)));
    folder.write(driver, folder.read(driver).replaceAll(/([\w-]+)\/main\.keli/g, (_entry, name) => built(name)));
    await check(printedLines(folder.node([driver])));
  });
}
