// Keeps Keli files out of the dependencies that Vite's dev server bundles ahead of time.
//
// That step runs without Vite's plugins, so it would read them as JavaScript. Compiling them there
// would give the page a second instance of each. They stay imports, which the server then serves.
'use strict';

const { SOURCE_FILE } = require('../languages.js');

const NAME = 'keli:prebundling';

/** @type {import('vite').Rolldown.Plugin} */
const FOR_ROLLDOWN = {
  name: NAME,
  resolveId: {
    filter: { id: SOURCE_FILE },
    async handler(request, importer) {
      const found = importer ? await this.resolve(request, importer) : null;
      return found && { id: found.id, external: found.external || 'absolute' };
    },
  },
};

/** @type {import('esbuild').Plugin} */
const FOR_ESBUILD = {
  name: NAME,
  setup(esbuild) {
    esbuild.onResolve({ filter: SOURCE_FILE }, async ({ path, pluginData, ...origin }) => {
      if (pluginData === NAME || origin.kind === 'entry-point') return undefined;
      const found = await esbuild.resolve(path, { ...origin, pluginData: NAME });
      return found.errors.length > 0 ? undefined : { path: found.path, external: true };
    });
  },
};

/**
 * @param {boolean} usesRolldown
 * @returns {import('vite').DepOptimizationOptions}
 */
function leaveSourcesToPlugin(usesRolldown) {
  if (usesRolldown) return { rolldownOptions: { plugins: [FOR_ROLLDOWN] } };
  return { esbuildOptions: { plugins: [FOR_ESBUILD] } };
}

module.exports = { leaveSourcesToPlugin };
