// The esbuild plugin.
'use strict';

const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { SOURCE_FILE } = require('../languages.js');
const { validatePluginOptions } = require('../request.js');
const { Build, libraryCode } = require('./build.js');
const { toMessage } = require('./esbuild-messages.js');
const { LIBRARY_REQUEST_PATTERN, PART_REQUEST, splitQuery } = require('./parts.js');

const NAMESPACE = 'keli';

/** Marks the plugin's own call of `resolve`, which comes back to the plugin. */
const RESOLVING = Symbol('resolving');

/**
 * Without a map of its own, a linking module would stand in the bundle's map as the Keli file.
 * esbuild ignores an empty map, so this has one mapping, below the last line of code.
 */
const UNMAPPED = `//# sourceMappingURL=data:application/json;base64,${btoa(
  JSON.stringify({ version: 3, sources: ['keli:link'], sourcesContent: [''], mappings: ';;;AAAA' }),
)}`;

/** @type {typeof import('./esbuild.js')} */
function keli(options = {}) {
  validatePluginOptions(options);
  return {
    name: 'keli',
    setup(esbuild) {
      const { absWorkingDir = process.cwd(), bundle, sourcemap } = esbuild.initialOptions;
      /** @type {InstanceType<typeof Build>} */
      let build;
      esbuild.onStart(() => {
        build = new Build(absWorkingDir, options);
      });

      esbuild.onResolve({ filter: LIBRARY_REQUEST_PATTERN }, () => ({
        path: 'standard-library',
        namespace: NAMESPACE,
        sideEffects: false,
      }));
      esbuild.onLoad({ filter: /^/, namespace: NAMESPACE }, () => ({ contents: libraryCode() }));

      // esbuild would end the path at a `#`, and would heed `"sideEffects": false`.
      esbuild.onResolve({ filter: PART_REQUEST }, ({ path: request, resolveDir }) => {
        const { file, query } = splitQuery(request);
        return { path: path.resolve(resolveDir, file), suffix: query };
      });
      esbuild.onResolve({ filter: /\.keli$/i }, (request) => keepEffects(esbuild, request));

      esbuild.onLoad({ filter: SOURCE_FILE, namespace: 'file' }, ({ path: file, suffix }) => {
        /** @type {import('./build.js').Host} */
        const host = {
          sourceMap: sourcemap ? 'inline' : undefined,
          sourceName: pathToFileURL(file).href,
        };
        const loaded = bundle ? build.load(file, suffix, host) : build.loadAlone(file, host);
        return {
          // If another module has reported the errors, the build fails all the same.
          contents: (loaded.code ?? '') + (sourcemap && loaded.isLink ? UNMAPPED : ''),
          loader: 'js',
          errors: build.unreported(loaded.errors).map(toMessage),
          warnings: build.unreported(loaded.warnings).map(toMessage),
          watchFiles: [file, ...loaded.dependencies],
        };
      });
    },
  };
}

/**
 * Resolves an import as esbuild would, but keeps it even if its package claims to have no effects.
 * @param {import('esbuild').PluginBuild} esbuild
 * @param {import('esbuild').OnResolveArgs} request
 * @returns {Promise<import('esbuild').OnResolveResult | undefined>}
 */
async function keepEffects(esbuild, { path: specifier, pluginData, ...origin }) {
  if (pluginData === RESOLVING || origin.kind === 'entry-point') return undefined;
  const found = await esbuild.resolve(specifier, { ...origin, pluginData: RESOLVING });
  if (found.errors.length > 0 || found.external || found.sideEffects) return undefined;
  return { ...found, sideEffects: true };
}

module.exports = keli;
