// Compiles and runs a generated program, with no file on the disk.
'use strict';

const path = require('node:path');
const { loadAddon } = require('../../../lib/addon.js');
const { observe } = require('./results.js');

const ENTRY = 'Entry.keli';
const pathOf = (name) => path.join(__dirname, name);

/** The CommonJS for a request to the addon, which unlike the public options can leave passes out. */
function compiled(request) {
  const { code, diagnostics } = loadAddon().compile({ ...request, format: 'cjs', cwd: process.cwd() });
  if (typeof code !== 'string') throw new Error(diagnostics.map(({ rendered }) => rendered).join('\n'));
  return code;
}

/** What the program really gives, in the form of its `expected`. */
function execute({ source, imported }, options) {
  const files = Object.fromEntries(Object.entries({ ...imported, [ENTRY]: source }).map(([name, text]) => [pathOf(name), text]));
  const [loaded, trace] = [new Map(), []];
  function load(name) {
    const filename = pathOf(name);
    if (!loaded.has(filename)) {
      const code = compiled({ ...options, source: files[filename], filename, files });
      loaded.set(filename, {});
      // `trace` lies outside the module's scope, like a global, so the module may declare that name.
      new Function('trace', `return (exports, require) => {${code}\n}`)(trace)(loaded.get(filename), load);
    }
    return loaded.get(filename);
  }
  return { results: observe(load(ENTRY).results), trace };
}

/** All of the program's files, for the message of a failure. */
function listing({ source, imported }) {
  return Object.entries({ ...imported, [ENTRY]: source }).map(([name, text]) => `// ${name}\n${text}`).join('\n');
}

module.exports = { compiled, execute, listing };
