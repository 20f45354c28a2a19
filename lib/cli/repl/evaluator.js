// Compiles and runs the entries of the REPL, and prints what comes of each.
'use strict';

const { inspect } = require('node:util');
const vm = require('node:vm');
const { loadAddon } = require('../../addon.js');
const { knownVersions, withKnownCode } = require('../../register/compile.js');
const { forgetUnfinished, loadModule } = require('../../register/instances.js');
const { printDiagnostics, printError, wantsColor } = require('../terminal.js');

class Evaluator {
  compiler = new (loadAddon().Repl)({ cwd: process.cwd(), color: wantsColor() });

  /**
   * @param {string} input
   * @param {boolean} [mayGoOn] Whether a match that lacks a branch may get it on the next line.
   * @returns {boolean} False if nothing was done, for that reason.
   */
  evaluate(input, mayGoOn = false) {
    const { result, echoes } = this.compiler.submit(input, knownVersions());
    if (mayGoOn && result.diagnostics.some(({ code }) => code === 'missing-branch')) return false;
    printDiagnostics(result.diagnostics);
    if (!this.#run(result.modules)) return true;
    for (const { text, isConstant } of echoes) {
      process.stdout.write(isConstant ? `${text} = ` : `${text}\n`);
      if (isConstant) this.#run(this.compiler.submit(`= ${text}`, knownVersions()).result.modules);
    }
    return true;
  }

  /**
   * Returns whether all went well.
   * @param {import('../../native.js').LoadedModule[]} [modules]
   */
  #run(modules) {
    if (!modules) return false;
    try {
      interruptibly(() => loadModule({ exports: {} }, withKnownCode(modules)));
      return true;
    } catch (thrown) {
      this.compiler.undo();
      forgetUnfinished();
      reportThrown(thrown);
      return false;
    }
  }
}

/**
 * Lets Ctrl+C end the work with an exception. A terminal in raw mode would send no signal for it.
 * @param {() => void} work
 */
function interruptibly(work) {
  if (!process.stdin.isRaw) return work();
  process.stdin.setRawMode(false);
  try {
    vm.runInNewContext('work()', { work }, { breakOnSigint: true, displayErrors: false });
  } finally {
    process.stdin.setRawMode(true);
  }
}

/** @param {unknown} thrown */
function reportThrown(thrown) {
  if (Object(thrown).code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') return printError('Interrupted.');
  printError(thrown instanceof Error ? String(thrown) : inspect(thrown));
}

module.exports = { Evaluator, reportThrown };
