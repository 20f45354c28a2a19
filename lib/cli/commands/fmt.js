'use strict';

const fs = require('node:fs');
const { loadAddon } = require('../../addon.js');
const { languageOf } = require('../../languages.js');
const { attempt, findSources } = require('../sources.js');
const { Failure, printDiagnostics, printError, shown, wantsColor } = require('../terminal.js');
const { writeAll } = require('../write.js');

/** @type {import('../command.js').Command} */
module.exports = {
  operands: '[PATH…]',
  summary: 'Format Keli files in place',
  options: {
    check: { description: 'Write nothing, and list the files that would change' },
  },

  run(paths, { check }) {
    const files = findSources(paths).files.filter((file) => languageOf(file) !== 'khepri');
    const settings = { cwd: process.cwd(), color: wantsColor() };
    /** @type {import('keli').Diagnostic[]} */
    const faults = [];
    for (const file of files) {
      try {
        const source = attempt(shown(file), () => fs.readFileSync(file));
        const { code, diagnostics } = loadAddon().format({ ...settings, filename: file, source });
        if (code === undefined) {
          faults.push(...diagnostics);
          process.exitCode = 1;
        } else if (!source.equals(Buffer.from(code))) {
          if (check) process.exitCode = 1;
          else writeAll(new Map([[file, code]]));
          console.log(shown(file));
        }
      } catch (error) {
        // A file that cannot be read or written does not hold up the others.
        if (!(error instanceof Failure)) throw error;
        printError(error.message);
        process.exitCode = 1;
      }
    }
    printDiagnostics(faults);
  },
};
