'use strict';

const { UsageError } = require('../terminal.js');

/** @type {import('../command.js').Command} */
module.exports = {
  operands: '',
  summary: 'Try declarations and expressions one at a time',
  options: {},

  run(operands) {
    if (operands.length > 0) {
      throw new UsageError('`keli repl` takes no file. In it, enter `= module.import("./File.keli")`.');
    }
    require('../repl/prompt.js').start();
  },
};
