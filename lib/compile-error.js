// The exception for a faulty program.
//
// Node heads an uncaught error with the line that threw it, which would put our JavaScript above
// the user's Keli. It leaves out a line that has the comment `node-do-not-add-exception-line`.
'use strict';

class CompileError extends Error {
  /**
   * @param {import('keli').Diagnostic[]} diagnostics
   * @param {string[]} dependencies
   */
  constructor(diagnostics, dependencies) {
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    const summary = errors.length === 1 ? 'Found 1 error' : `Found ${errors.length} errors`;
    super(`${[summary, ...errors.map(({ rendered }) => rendered.trimEnd())].join('\n\n')}\n`);
    this.diagnostics = diagnostics;
    this.dependencies = dependencies;
    // Node prints the enumerable properties of an uncaught error, which would repeat the message.
    Object.defineProperties(this, {
      diagnostics: { enumerable: false },
      dependencies: { enumerable: false },
    });
  }
}

Object.defineProperty(CompileError.prototype, 'name', {
  value: 'CompileError',
  writable: true,
  configurable: true,
});

module.exports = { CompileError };
