'use strict';

const path = require('node:path');
const { loadAddon } = require('../../addon.js');
const { UsageError } = require('../terminal.js');

/** @type {import('../command.js').Command} */
module.exports = {
  operands: '',
  summary: 'Run the language server on standard input and output',
  options: {
    stdio: { description: 'Changes nothing; some editors always pass it' },
  },
  ownsStreams: true,

  run(operands) {
    if (operands.length > 0) throw new UsageError('`keli lsp` takes no file.');
    process.exit(loadAddon().serve(path.join(__dirname, '../../../std')));
  },
};
