'use strict';

const path = require('node:path');
const { sourceFile } = require('../sources.js');
const { UsageError, wantsColor } = require('../terminal.js');

/** @type {import('../command.js').Command} */
module.exports = {
  operands: 'FILE [ARGS]',
  summary: 'Run a program',
  options: {
    lines: { short: 'l', description: 'Put `Line N = ` before each printed value' },
  },
  passesArguments: true,

  run([name, ...args], flags) {
    if (name === undefined) throw new UsageError('`keli run` needs a file.');
    const file = sourceFile(name);
    const { settings } = require('../../register/compile.js');
    Object.assign(settings, { color: wantsColor(), numberLines: Boolean(flags.lines) });
    // The program sees what it would if Node had been given the file.
    process.argv.splice(1, Infinity, file, ...args);
    const { importsBy } = Object(require('../../register/index.js'));
    process.execArgv.push(...preloadFlags(importsBy));
    // Outside of our own `catch`, so that Node shows the program's line above an uncaught error.
    process.nextTick(require('../../register/main.js').runMain, file);
  },
};

/**
 * `cluster.fork` and `child_process.fork` start their child with the flags of this process.
 * @param {'hooks' | 'thread'} importsBy
 */
function preloadFlags(importsBy) {
  const folder = path.join(__dirname, '..', '..', 'register');
  if (importsBy === 'hooks') return ['--require', path.join(folder, 'index.js')];
  return ['--import', require('node:url').pathToFileURL(path.join(folder, 'index.mjs')).href];
}
