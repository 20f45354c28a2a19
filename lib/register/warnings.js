// Prints each warning once, however many programs share the module that it is about.
'use strict';

/** @type {Set<string>} */
const printed = new Set();

/** @param {Pick<import('keli').Diagnostic, 'rendered'>[]} warnings */
function printNew(warnings) {
  for (const { rendered } of warnings) {
    if (printed.has(rendered)) continue;
    printed.add(rendered);
    process.stderr.write(`${rendered.trimEnd()}\n\n`);
  }
}

module.exports = { printNew };
