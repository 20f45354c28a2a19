// Takes each bundler's watch mode through edits, errors and missing files.
'use strict';

const fs = require('node:fs');
const { describe, test } = require('node:test');
const { watch } = require('./helpers/bundler-watch.js');
const { BUNDLERS } = require('./helpers/bundlers.js');

const FILES = {
  'main.js': "import './src/Show.keli';",
  'src/Show.keli': `= module.import("./Middle.keli")
    (this Int).kind = "whole"
    (this String).kind = "text"
    = middle.kind`,
  'src/Middle.keli': '= module.import("./Value.keli")\nmiddle = value',
};

describe('watch mode', { concurrency: true }, () => {
  for (const tool of BUNDLERS) {
    test(`${tool.name} follows an import that is edited, broken and deleted`, async (t) => {
      const files = { ...FILES, 'src/Value.keli': 'value = 1' };
      const { folder, prints, fails } = await watch(t, tool, files);
      const write = (text) => () => folder.write('src/Value.keli', text);
      const remove = () => fs.rmSync(folder.path('src/Value.keli'), { force: true });
      await prints('"whole"');
      await prints('"text"', write('value = "one"'));
      await fails(/nonsense/, write('value = nonsense'));
      await prints('"whole"', write('value = 22'));
      await fails(/Cannot find the module/, remove);
      await prints('"text"', write('value = "back"'));
    });

    test(`${tool.name} recovers from an import that is missing at first`, async (t) => {
      const { folder, prints, fails } = await watch(t, tool, FILES);
      await fails(/Cannot find the module/);
      await prints('"whole"', () => folder.write('src/Value.keli', 'value = 1'));
    });
  }
});
