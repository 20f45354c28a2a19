#!/usr/bin/env node
// The `keli` command: reads the arguments and hands them to one of the commands.
'use strict';

const { Failure, UsageError, printError } = require('./terminal.js');

/** @typedef {import('./command.js').Command} Command */

/** Each is loaded only when it is wanted, which keeps `keli run` quick to start. */
const COMMANDS = ['run', 'test', 'check', 'fmt', 'build', 'types', 'bind', 'compile', 'repl', 'lsp'];

/**
 * @param {string} name
 * @returns {Command}
 */
function commandNamed(name) {
  if (COMMANDS.includes(name)) return require(`./commands/${name}.js`);
  const isFile = require('../languages.js').languageOf(name);
  const hint = isFile ? `To run the file, use \`keli run ${name}\`.` : 'See `keli --help`.';
  throw new UsageError(`There is no ${name.startsWith('-') ? 'option' : 'command'} \`${name}\`. ${hint}`);
}

/** @param {string[][]} rows */
function table(rows) {
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, text]) => `  ${name.padEnd(width)}  ${text}\n`).join('');
}

function overview() {
  const commands = COMMANDS.map((name) => {
    const { operands, summary } = commandNamed(name);
    return [`${name} ${operands}`, summary];
  });
  const options = [
    ['-h, --help', 'Show this text, or after a command its options'],
    ['-v, --version', 'Show the version'],
  ];
  return `Usage: keli COMMAND [OPTIONS]\n\nCommands:\n${table(commands)}\nOptions:\n${table(options)}`;
}

/** @param {string} name */
function helpFor(name) {
  const { operands, summary, options } = commandNamed(name);
  const rows = Object.entries(options).map(([flag, { short, value, description }]) => [
    `${short ? `-${short}, ` : ''}--${flag}${value ? ` ${value}` : ''}`,
    description,
  ]);
  const usage = ['keli', name, rows.length > 0 && '[OPTIONS]', operands].filter(Boolean).join(' ');
  return `Usage: ${usage}\n\n${summary}.\n${rows.length > 0 ? `\nOptions:\n${table(rows)}` : ''}`;
}

/**
 * @param {string} name
 * @param {string[]} args
 */
function parse(name, args) {
  const command = commandNamed(name);
  // All that follows the program's name is the program's. Node loads its parser on first use.
  if (command.passesArguments && !args[0]?.startsWith('-')) return { command, flags: {}, operands: args };
  const { parseArgs } = require('node:util');
  /** @type {NonNullable<import('node:util').ParseArgsConfig['options']>} */
  const options = { help: { type: 'boolean', short: 'h' } };
  for (const [flag, { short, value, repeats = false }] of Object.entries(command.options)) {
    options[flag] = { type: value ? 'string' : 'boolean', multiple: repeats, ...(short && { short }) };
  }
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const first = tokens.find(({ kind }) => kind === 'positional');
  const end = command.passesArguments && first ? first.index : args.length;
  for (const token of tokens) {
    if (token.kind !== 'option' || token.index >= end || Object.hasOwn(options, token.name)) continue;
    throw new UsageError(`\`keli ${name}\` has no option \`${token.rawName}\`. See \`keli ${name} --help\`.`);
  }
  try {
    const own = args.slice(0, end);
    const { values, positionals } = parseArgs({ args: own, options, allowPositionals: true });
    return { command, flags: values, operands: [...positionals, ...args.slice(end)] };
  } catch (error) {
    throw new UsageError(/** @type {Error} */ (error).message);
  }
}

/** A reader such as `head` that has seen enough is no fault of ours. */
function endWithReader() {
  process.stdout.on('error', (/** @type {NodeJS.ErrnoException} */ error) => {
    if (error.code !== 'EPIPE') throw error;
    process.exit();
  });
}

/** @param {string[]} args */
function main([name, ...args]) {
  if (!COMMANDS.includes(name) || !commandNamed(name).ownsStreams) endWithReader();
  if (name === undefined) {
    process.stderr.write(overview());
    process.exitCode = 2;
  } else if (['--help', '-h', 'help'].includes(name)) {
    process.stdout.write(args[0] === undefined ? overview() : helpFor(args[0]));
  } else if (['--version', '-v', '-V'].includes(name)) {
    console.log(require('../../package.json').version);
  } else {
    const { command, flags, operands } = parse(name, args);
    if (!flags.help) return command.run(operands, /** @type {import('./command.js').Flags} */ (flags));
    process.stdout.write(helpFor(name));
  }
}

/** @param {unknown} error */
function fail(error) {
  if (!(error instanceof Failure)) throw error;
  printError(error.message);
  process.exitCode = error.status;
}

try {
  main(process.argv.slice(2))?.catch(fail);
} catch (error) {
  fail(error);
}
