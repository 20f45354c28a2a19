'use strict';

const path = require('node:path');
const { isInPackage } = require('../../paths.js');
const { Layout } = require('../layout.js');
const { Program } = require('../program.js');
const { findSources } = require('../sources.js');
const { writeAll } = require('../write.js');

/** @type {import('../command.js').Command} */
module.exports = {
  operands: '[PATH…]',
  summary: 'Write TypeScript declarations, App.d.keli.ts, beside each source',
  options: {},

  run(paths) {
    const { files } = findSources(paths);
    const program = new Program(files);
    if (!program.report()) return;
    // Declarations import those of other modules, so those are written too, but never into a package.
    const own = [...program.modules.keys()].filter((file) => !isInPackage(file));
    const [outputs, layout] = [new Map(), new Layout(process.cwd(), undefined, 'esm')];
    for (const file of new Set([...files, ...own])) {
      const { dir, name, ext } = path.parse(file);
      // The declarations of a Khepri script depend on the kind of package.
      const format = layout.packageFormat(dir) ?? 'cjs';
      const { declarations } = program.session.compile({ filename: file, format, declarations: true });
      outputs.set(path.join(dir, `${name}.d${ext}.ts`), declarations);
    }
    writeAll(outputs);
  },
};
