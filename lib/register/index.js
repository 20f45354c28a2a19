// `require('keli/register')`: teaches Node to load .keli and .kep files.
//
// Every program pays for this file at start-up, so whatever only `import` or a failure needs is
// required at the place of use.
'use strict';

const { languageOf } = require('../languages.js');
const { Module, loadEntry } = require('./modules.js');

process.setSourceMapsEnabled(true);

Module._extensions['.keli'] = loadEntry;
Module._extensions['.kep'] = loadEntry;
// Node tries the enumerable ones on every path without an extension, so these are not.
for (const spelling of ['.KELI', '.Keli', '.KEP', '.Kep']) {
  Object.defineProperty(Module._extensions, spelling, { value: loadEntry, configurable: true });
}

// The facades that import-hook.js gives to `import` call this.
Object.defineProperty(globalThis, Symbol.for('keli'), { value: loadEntry, configurable: true });

Module.registerHooks?.({
  load: (url, context, nextLoad) =>
    /\.ke(?:li|p)\b/i.test(url)
      ? require('./import-hook.js').load(url, context, nextLoad)
      : nextLoad(url, context),
});

// In a "type": "module" package Node gives the main file to its ES module loader, which is slower
// to start and, without `registerHooks`, can only learn an extension from a hook thread.
const { runMain } = Module;
Module.runMain = (main = process.argv[1], ...rest) =>
  languageOf(main ?? '') && !hasEsmPreloads()
    ? require('./main.js').runMain(main)
    : runMain(main, ...rest);

/** Whether Node has preloads left to run, which only its own `runMain` does. */
function hasEsmPreloads() {
  const flags = `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS ?? ''}`;
  return ['--import', '--loader', '--experimental-loader'].some((flag) => flags.includes(flag));
}
