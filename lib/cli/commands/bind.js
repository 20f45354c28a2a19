'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { attempt } = require('../sources.js');
const { Failure, UsageError, counted, shown } = require('../terminal.js');
const { writeAll } = require('../write.js');

/** @type {import('../command.js').Command} */
module.exports = {
  operands: 'SPECIFIER…',
  summary: 'Write bindings from TypeScript declarations',
  options: {
    'out-dir': { short: 'o', value: 'FOLDER', description: 'Where the Keli files go' },
    only: { value: 'NAME,…', description: 'Bind these exports alone, and the types that they mention' },
  },

  async run(specifiers, flags) {
    const out = flags['out-dir'];
    if (specifiers.length === 0 || typeof out !== 'string' || out === '') {
      throw new UsageError('Say what to bind and where to, as in `keli bind node:fs date-fns -o bindings`.');
    }
    const folder = path.resolve(out);
    const only = typeof flags.only === 'string' ? flags.only.split(',').map((name) => name.trim()) : undefined;
    const { bind } = require('../bind/index.js');
    const { modules, summary } = await bind([...new Set(specifiers)], { cwd: process.cwd(), folder, only });
    const files = new Map([...modules].map(([name, text]) => [path.join(folder, `${name}.keli`), text]));
    refuseLosses(files, folder);
    writeAll(files);
    for (const file of files.keys()) console.log(shown(file));
    const { all, own, opaque } = summary;
    console.log(`\nFunctions and methods: ${described(own)}`);
    if (sizeOf(all) > sizeOf(own)) console.log(`With those of other packages' types: ${described(all)}`);
    if (opaque > 0) console.log(`${counted(opaque, 'distant type')} came without members.`);
  },
};

/** @param {import('../bind/index.js').Counts} counts */
function sizeOf({ typed, foreign, leftOut }) {
  return typed + foreign + leftOut;
}

/** @param {import('../bind/index.js').Counts} counts */
function described(counts) {
  return `${sizeOf(counts)}. Fully typed: ${counts.typed}. With Foreign: ${counts.foreign}. Left out: ${counts.leftOut}.`;
}

/**
 * @param {Map<string, string>} files
 * @param {string} folder
 */
function refuseLosses(files, folder) {
  const { HEADER, SHARED, SHARED_IMPORT } = require('../bind/modules.js');
  const read = (/** @type {string} */ file) =>
    attempt(shown(file), () => fs.readFileSync(file, 'utf8')).replace(/^\uFEFF/, '');
  for (const file of files.keys()) {
    if (!fs.existsSync(file) || read(file).startsWith(HEADER)) continue;
    throw new Failure(
      `${shown(file)} was not written by \`keli bind\`, so it is not replaced. Move it, or choose another folder.`,
    );
  }
  const shared = path.join(folder, `${SHARED}.keli`);
  if (!files.has(shared) || !fs.existsSync(shared) || read(shared) === files.get(shared)) return;
  for (const name of fs.readdirSync(folder).toSorted()) {
    const file = path.join(folder, name);
    if (!name.endsWith('.keli') || files.has(file) || !fs.statSync(file, { throwIfNoEntry: false })?.isFile()) continue;
    const text = read(file);
    if (!text.startsWith(HEADER) || !text.includes(SHARED_IMPORT)) continue;
    throw new Failure(
      `${shown(file)} needs ${SHARED}.keli as it is. Bind its specifier in the same command, or delete it.`,
    );
  }
}
