// What the command line tells the user on standard error.
'use strict';

/** The command cannot do its job, for a reason that the message gives in full. */
class Failure extends Error {
  status = 1;
}

class UsageError extends Failure {
  status = 2;
}

function wantsColor() {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== '0';
  return require('node:tty').isatty(2) && TERM !== 'dumb';
}

/** @param {string} message */
function printError(message) {
  process.stderr.write(`${wantsColor() ? '\x1b[1;91merror\x1b[0m' : 'error'}: ${message}\n`);
}

/** @param {import('keli').Diagnostic[]} diagnostics */
function printDiagnostics(diagnostics) {
  if (diagnostics.length === 0) return;
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = diagnostics.length - errors;
  const counts = [errors && counted(errors, 'error'), warnings && counted(warnings, 'warning')];
  const texts = diagnostics.map(({ rendered }) => rendered.trimEnd());
  process.stderr.write(`${texts.join('\n\n')}\n\nFound ${counts.filter(Boolean).join(' and ')}\n`);
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/**
 * A path as the user would write it.
 * @param {string} file
 */
function shown(file) {
  return require('node:path').relative(process.cwd(), file) || '.';
}

/**
 * The cause that the system gave, without the call and the path that Node adds.
 * @param {unknown} error
 */
function reasonOf(error) {
  return /** @type {Error} */ (error).message.replace(/^[A-Z]+: |, \w+(?: '.*)?$/gs, '');
}

module.exports = {
  Failure,
  UsageError,
  counted,
  printDiagnostics,
  printError,
  reasonOf,
  shown,
  wantsColor,
};
