// The Vite plugin.
'use strict';

const path = require('node:path');
const { validatePluginOptions } = require('../request.js');
const { Build } = require('./build.js');
const { RebuildTrigger } = require('./missing-files.js');
const { LIBRARY_REQUEST, LIBRARY_REQUEST_PATTERN, PART_REQUEST } = require('./parts.js');
const { LIBRARY_ID, load, loadLibrary, resolvePart } = require('./rollup-hooks.js');
const { DevCompiler } = require('./vite-dev.js');
const { leaveSourcesToPlugin } = require('./vite-prebundling.js');

/** Spares Rolldown a call into JavaScript for each module that is not ours. */
const OUR_IDS = /\.(?:keli|kep)(?:\?|$)|keli-standard-library$/i;

/** @type {typeof import('./vite.js')} */
function keli(options = {}) {
  validatePluginOptions(options);
  /** @type {string} */
  let root;
  /** @type {InstanceType<typeof DevCompiler> | undefined} */
  let dev;
  /** By environment, since those can be built side by side. */
  const builds = new WeakMap();
  const trigger = new RebuildTrigger();

  return {
    name: 'keli',
    enforce: 'pre',
    config() {
      // Vite bundles each web worker apart, without the plugins of the application.
      return { worker: { plugins: () => [keli(options)] } };
    },
    configEnvironment() {
      return { optimizeDeps: leaveSourcesToPlugin(usesRolldown(this)) };
    },
    configResolved(config) {
      if (!config.environments) throw new Error('keli/vite needs Vite 6 or later. Upgrade the package `vite`.');
      root = config.root;
    },
    configureServer(server) {
      dev = new DevCompiler(server, options);
    },
    buildStart() {
      trigger.noteBuildStart();
      builds.set(this.environment, new Build(root, options));
    },
    resolveId: {
      filter: { id: [LIBRARY_REQUEST_PATTERN, PART_REQUEST] },
      handler(request, importer) {
        if (request === LIBRARY_REQUEST) return LIBRARY_ID;
        // A build would end the path at a `#`. The dev server asks for URLs, which it knows best.
        if (this.environment.mode === 'dev') return null;
        return resolvePart(request, importer)?.replaceAll(path.sep, '/');
      },
    },
    load: {
      filter: { id: OUR_IDS },
      handler(id) {
        const { environment } = this;
        if (environment.mode === 'dev') return id === LIBRARY_ID ? loadLibrary() : null;
        return load(this, builds.get(environment), id, trigger);
      },
    },
    // The dev server enforces `server.fs` only on the files that it loads itself.
    transform: {
      filter: { id: OUR_IDS },
      handler(_source, id) {
        const { environment } = this;
        return environment.mode === 'dev' ? dev?.compile(this, environment, id) : null;
      },
    },
    watchChange(file) {
      dev?.noteChange(file);
    },
    closeBundle() {
      dev?.close();
    },
    closeWatcher() {
      trigger.close();
    },
    hotUpdate({ file, modules }) {
      return [...new Set([...modules, ...(dev?.dependents(this.environment, file) ?? [])])];
    },
  };
}

/**
 * Before version 8, Vite works with Rollup and esbuild.
 * @param {{ meta: object } | undefined} context Vite 6 gives none to the hooks that configure it.
 */
function usesRolldown(context) {
  return context !== undefined && 'rolldownVersion' in context.meta;
}

module.exports = keli;
