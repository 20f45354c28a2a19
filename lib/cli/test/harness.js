// Declares a file's tests and examples to Node's runner. `std/Testing.keli` calls it.
'use strict';

const { AsyncLocalStorage } = require('node:async_hooks');
const { test } = require('node:test');
const { format } = require('node:util');
const { runInThisContext } = require('node:vm');
const { shown } = require('../terminal.js');
const { framesOf, presented } = require('./failures.js');
const { isTestFile } = require('./files.js');

/** @typedef {import('./failures.js').Place} Place */
/** @typedef {(actual: string, expected: string) => string} Contrast */

/**
 * The running test, and those that it has declared. Node cancels one that is not waited for.
 * @type {AsyncLocalStorage<{ context: import('node:test').TestContext, subtests: Promise<void>[] }>}
 */
const running = new AsyncLocalStorage();

/**
 * @param {string} main
 * @param {import('../../native.js').Example[]} examples Those of `main`.
 */
function install(main, examples) {
  // The library's frames count toward the limit, and are not shown.
  Error.stackTraceLimit = Math.max(Error.stackTraceLimit, 30);
  const byLine = new Map(examples.map((example) => [example.line, example]));
  const harness = {
    /** @type {(name: string, body: () => unknown) => void} */
    test(name, body) {
      const [caller = { file: main, line: 1, column: 1 }] = framesOf(new Error());
      declare(name, caller, body);
    },
    /** @type {(file: string, line: number, run: () => unknown, contrast: Contrast) => void} */
    evaluate(file, line, run, contrast) {
      const example = file === main ? byLine.get(line) : undefined;
      if (example) {
        const code = example.declaration.replace(/^\s*=/, '');
        const place = { file, line, column: example.declaration.length - code.trimStart().length + 1 };
        const name = `${shown(file)}:${line}: ${code.trim().replaceAll(/\s*\n\s*/g, ' ')}`;
        declare(name, place, () => checkExample(run, example.result, contrast));
      } else if (file !== main || isTestFile(main)) {
        // A program is not started for the sake of its examples.
        run();
      }
    },
  };
  Object.defineProperty(globalThis, Symbol.for('keli.test'), { value: harness });
}

/**
 * @param {string} name
 * @param {Place} place
 * @param {() => unknown} body
 */
function declare(name, place, body) {
  // Node reports a test at the place of the call, so the call is made from a script that claims that place.
  const origin = { filename: shown(place.file), lineOffset: place.line - 2 };
  const call = runInThisContext(`(test, name, body) =>\n${' '.repeat(place.column - 1)}test(name, body)`, origin);
  const parent = running.getStore();
  /** @param {import('node:test').TestContext} context */
  async function run(context) {
    /** @type {Promise<void>[]} */
    const subtests = [];
    try {
      await running.run({ context, subtests }, body);
    } catch (error) {
      throw presented(error, place);
    } finally {
      await Promise.all(subtests);
    }
  }
  const declared = call(parent ? parent.context.test.bind(parent.context) : test, name, run);
  parent?.subtests.push(declared);
}

/**
 * @param {() => unknown} run Prints the example's value, and gives it if it is a promise.
 * @param {string} expected
 * @param {Contrast} contrast
 */
async function checkExample(run, expected, contrast) {
  /** @type {string[]} */
  const lines = [];
  const { log, error } = console;
  console.log = console.error = (...values) => void lines.push(...format(...values).split('\n'));
  try {
    const value = run();
    if (value instanceof Promise) await value;
  } finally {
    Object.assign(console, { log, error });
  }
  // `= expr` prints nothing for a Unit.
  const printed = lines.length > 0 ? lines.join(' ⏎ ') : 'unit';
  if (printed !== expected) throw new Error(`The example prints something else\n\n${contrast(printed, expected)}`);
}

module.exports = { install };
