'use strict';

const { Program } = require('../program.js');
const { findSources } = require('../sources.js');

/** @type {import('../command.js').Command} */
module.exports = {
  operands: '[PATH…]',
  summary: 'Report the errors and warnings of files or folders',
  options: {
    json: { description: 'Print them to standard output as a JSON array' },
  },

  run(paths, { json }) {
    const { files } = findSources(paths);
    if (!json) return void new Program(files, { lints: true }).report();
    const { diagnostics, isSound } = new Program(files, { color: false, lints: true });
    console.log(JSON.stringify(diagnostics, null, 2));
    process.exitCode = isSound ? 0 : 1;
  },
};
