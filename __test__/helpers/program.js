// Compiles, runs or checks a program of one file.
'use strict';

const { compileFunction } = require('node:vm');
const { check, compile } = require('keli');
const { printedLines, spawnNode } = require('./node.js');

/** The lines that the compiled program prints in a new Node process, which has no Keli loader. */
function run(source, options) {
  const { code } = compile(source, options);
  const type = options?.format === 'cjs' ? 'commonjs' : 'module';
  return printedLines(spawnNode([`--input-type=${type}`], { input: code }));
}

/** The exports of the compiled program, evaluated in this process as a library. */
function load(source, options) {
  const { code } = compile(source, { entry: false, ...options, format: 'cjs' });
  const loaded = { exports: {} };
  compileFunction(code, ['module', 'exports', 'require'])(loaded, loaded.exports, require);
  return loaded.exports;
}

/** The errors and warnings of a program, as the file `main.keli`. */
function diagnostics(source, options) {
  return check(source, { filename: 'main.keli', ...options });
}

module.exports = { diagnostics, load, run };
