'use strict';

const { formatFlag, formatOption, overflowOption } = require('../flags.js');
const { Program } = require('../program.js');
const { sourceFile } = require('../sources.js');
const { UsageError } = require('../terminal.js');

/** @type {import('../command.js').Command} */
module.exports = {
  operands: 'FILE',
  summary: "Print one file's JavaScript",
  options: {
    format: formatOption,
    'check-overflow': overflowOption,
    'source-map': { description: 'Append an inline source map' },
  },

  run(names, flags) {
    if (names.length !== 1) throw new UsageError('`keli compile` takes one file. For more, use `keli build`.');
    const format = formatFlag(flags);
    const filename = sourceFile(names[0]);
    const program = new Program([filename]);
    if (!program.report()) return;
    const sourceMap = flags['source-map'] ? 'inline' : undefined;
    const checkOverflow = Boolean(flags['check-overflow']);
    process.stdout.write(program.session.compile({ filename, format, sourceMap, checkOverflow }).code ?? '');
  },
};
