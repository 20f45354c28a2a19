// The Rollup plugin.
'use strict';

const { validatePluginOptions } = require('../request.js');
const { Build } = require('./build.js');
const { RebuildTrigger } = require('./missing-files.js');
const { LIBRARY_REQUEST } = require('./parts.js');
const { LIBRARY_ID, load, resolvePart, sourceOf } = require('./rollup-hooks.js');

/** @type {typeof import('./rollup.js')} */
function keli(options = {}) {
  validatePluginOptions(options);
  /** @type {InstanceType<typeof Build>} */
  let build;
  const trigger = new RebuildTrigger();
  return {
    name: 'keli',
    buildStart() {
      trigger.noteBuildStart();
      build = new Build(process.cwd(), options);
    },
    resolveId: {
      // Ahead of general resolvers, which would look for these requests on the disk.
      order: 'pre',
      handler(request, importer) {
        return request === LIBRARY_REQUEST ? LIBRARY_ID : resolvePart(request, importer);
      },
    },
    load(id) {
      return load(this, build, id, trigger);
    },
    closeWatcher() {
      trigger.close();
    },
    // Rollup keeps the old source map when an edit leaves the code as it was.
    shouldTransformCachedModule: ({ id }) => (sourceOf(id) ? true : null),
  };
}

module.exports = keli;
