// Options that several commands take.
'use strict';

const { UsageError } = require('./terminal.js');

/** @type {import('./command.js').Option} */
const formatOption = { value: 'esm|cjs', description: 'The module format. Default: esm' };

/** @type {import('./command.js').Option} */
const overflowOption = { description: 'Throw where an Int leaves ±(2^53 - 1)' };

/**
 * @param {import('./command.js').Flags} flags
 * @returns {'esm' | 'cjs'}
 */
function formatFlag({ format = 'esm' }) {
  if (format === 'esm' || format === 'cjs') return format;
  throw new UsageError(`--format must be \`esm\` or \`cjs\`, but it is \`${format}\`.`);
}

module.exports = { formatFlag, formatOption, overflowOption };
