// Options that several commands take.
'use strict';

const { UsageError } = require('./terminal.js');

/** @type {import('./command.js').Option} */
const formatOption = { value: 'esm|cjs', description: 'The module format. Default: esm' };

/** @param {import('./command.js').Flags} flags */
function formatFlag({ format = 'esm' }) {
  if (format === 'esm' || format === 'cjs') return format;
  throw new UsageError(`--format must be \`esm\` or \`cjs\`, but it is \`${format}\`.`);
}

module.exports = { formatFlag, formatOption };
