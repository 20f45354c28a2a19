'use strict';

const path = require('node:path');
const { languageOf } = require('../../languages.js');
const { overflowOption } = require('../flags.js');
const { sourceFile } = require('../sources.js');
const { UsageError, wantsColor } = require('../terminal.js');

/** @type {import('../command.js').Command} */
module.exports = {
  operands: 'FILE [ARGS]',
  summary: 'Run a program',
  options: {
    lines: { short: 'l', description: 'Put `Line N = ` before each printed value' },
    'check-overflow': overflowOption,
  },
  passesArguments: true,

  run([name, ...args], flags) {
    if (name === undefined) throw new UsageError('`keli run` needs a file.');
    const file = sourceFile(name);
    const { settings, warmUp } = require('../../register/compile.js');
    if (languageOf(file) === 'keli') warmUp();
    const checkOverflow = Boolean(flags['check-overflow']);
    Object.assign(settings, { color: wantsColor(), numberLines: Boolean(flags.lines), checkOverflow });
    // The program sees what it would if Node had been given the file.
    process.argv.splice(1, Infinity, file, ...args);
    const { importsBy } = Object(require('../../register/index.js'));
    if (process.versions.deno) forkThroughCli(file, args, Object.keys(flags).map((flag) => `--${flag}`));
    else process.execArgv.push(...preloadFlags(importsBy));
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

/**
 * Deno passes no preload on to a child, so a cluster's worker has to start at this command.
 * @param {string} file
 * @param {string[]} args
 * @param {string[]} flags
 */
function forkThroughCli(file, args, flags) {
  const cluster = Object(require('node:cluster'));
  const exec = path.join(__dirname, '..', 'main.js');
  if (cluster.isPrimary) cluster.setupPrimary({ exec, args: ['run', ...flags, file, ...args] });
}
