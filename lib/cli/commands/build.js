'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { nearestExisting } = require('../../paths.js');
const { formatFlag, formatOption, overflowOption } = require('../flags.js');
const { ForeignImports } = require('../foreign.js');
const { Layout } = require('../layout.js');
const { outputsOf } = require('../outputs.js');
const { Program } = require('../program.js');
const { findSources } = require('../sources.js');
const { counted } = require('../terminal.js');
const { watch } = require('../watch.js');
const { writeAll } = require('../write.js');

/** @type {import('../command.js').Command} */
module.exports = {
  operands: '[PATH…]',
  summary: 'Compile files or folders, and what they import, to JavaScript files',
  options: {
    'out-dir': { short: 'o', value: 'FOLDER', description: 'Where they go. Default: beside the sources' },
    format: formatOption,
    'check-overflow': overflowOption,
    'source-map': { description: 'Write a source map for each' },
    declarations: { description: 'Write TypeScript declarations for each' },
    watch: { short: 'w', description: 'Build again after every change' },
  },

  run(paths, flags) {
    const format = formatFlag(flags);
    const outDir = typeof flags['out-dir'] === 'string' ? realPath(flags['out-dir']) : undefined;
    const wanted = {
      sourceMap: Boolean(flags['source-map']),
      declarations: Boolean(flags.declarations),
      checkOverflow: Boolean(flags['check-overflow']),
    };
    let built = 0;

    /** @param {import('../watch.js').Inputs} [inputs] */
    function build(inputs) {
      built = 0;
      for (const named of paths.length > 0 ? paths : ['.']) {
        const isFolder = fs.statSync(named, { throwIfNoEntry: false })?.isDirectory();
        inputs?.paths.add(realPath(named));
        if (isFolder) inputs?.folders.add(realPath(named));
      }
      const { files, folders, root } = findSources(paths);
      for (const folder of folders) inputs?.folders.add(folder);
      const layout = new Layout(root, outDir, format);
      const foreign = new ForeignImports(layout);
      const program = new Program(files, { follow: foreign.follow });
      program.add(foreign.diagnostics(program.modules.keys()));
      for (const dependency of program.dependencies) inputs?.paths.add(dependency);
      if (!program.report()) return;
      const { outputs, commands, count } = outputsOf(program, files, layout, foreign, wanted);
      writeAll(outputs, commands);
      built = count;
    }

    if (!flags.watch) return build();
    watch(build, () => {
      const outcome = built > 0 ? `Built ${counted(built, 'file')}` : 'Nothing was written';
      console.log(`${outcome}. Watching for changes.`);
    });
  },
};

/**
 * Node resolves a module's imports from its real path, so specifiers must be worked out from there.
 * @param {string} name Need not exist.
 */
function realPath(name) {
  const absolute = path.resolve(name);
  const existing = nearestExisting(absolute);
  return path.join(fs.realpathSync.native(existing), path.relative(existing, absolute));
}
