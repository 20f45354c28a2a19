// Compiles for Vite's dev server, which has no rounds of building: it asks for modules at any time.
'use strict';

const path = require('node:path');
const { isInPackage } = require('../paths.js');
const { Build } = require('./build.js');
const { MissingFiles } = require('./missing-files.js');
const { deliver, sourceOf } = require('./rollup-hooks.js');
const { STAND_IN, hostFor, standIn } = require('./vitest.js');

/** @typedef {{ build: InstanceType<typeof Build>, served: Set<string> }} Round */
/** @typedef {import('vite').DevEnvironment} DevEnvironment */

class DevCompiler {
  #server;
  #options;
  /** @type {Round | undefined} Lasts until a file changes. */
  #round;
  /**
   * By module id. `addWatchFile` cannot keep these: the server forgets them if the module fails,
   * and takes a missing one for a broken import.
   * @type {Map<string, Set<string>>}
   */
  #dependencies = new Map();
  /** @type {Set<string>} */
  #watched = new Set();
  #missingPackages = new MissingFiles((file) => this.#server.watcher.emit('change', file));

  /**
   * @param {import('vite').ViteDevServer} server
   * @param {import('./plugin-options.js').PluginOptions} options
   */
  constructor(server, options) {
    this.#server = server;
    this.#options = options;
  }

  /**
   * @param {import('./rollup-hooks.js').Context} context
   * @param {DevEnvironment} environment
   * @param {string} id
   */
  compile(context, environment, id) {
    const source = sourceOf(id);
    if (!source) return null;
    if (source.query === STAND_IN) return deliver(context, standIn(source.file));
    const build = this.#buildFor(`${environment.name}:${id}`);
    const loaded = build.load(source.file, source.query, hostFor(environment));
    this.#dependencies.set(id, new Set(loaded.dependencies));
    for (const file of loaded.dependencies) this.#watch(file);

    if (loaded.errors.length > 0) {
      if (this.#server.config.server.watch !== null) this.#missingPackages.watch(loaded.dependencies.filter(isInPackage));
      // The fix may come before any watcher has noticed it.
      this.#round = undefined;
      // Vite reloads no page for a module that has never compiled, unless it is told this much.
      const node = environment.moduleGraph.getModuleById(id);
      if (node) node.isSelfAccepting ??= false;
    }
    return deliver(context, { ...loaded, warnings: build.unreported(loaded.warnings) });
  }

  /** @param {string} file */
  noteChange(file) {
    this.#round = undefined;
    for (const environment of Object.values(this.#server.environments)) {
      const seen = new Set();
      for (const node of this.dependents(environment, file)) {
        environment.moduleGraph.invalidateModule(node, seen);
      }
    }
  }

  /**
   * The modules whose code may change with `file`, as a changed type picks another overload.
   * @param {DevEnvironment} environment
   * @param {string} file
   */
  dependents(environment, file) {
    const changed = path.resolve(file);
    return [...this.#dependencies]
      .filter(([, dependencies]) => dependencies.has(changed))
      .flatMap(([id]) => environment.moduleGraph.getModuleById(id) ?? []);
  }

  close() {
    this.#missingPackages.close();
  }

  /** @param {string} request */
  #buildFor(request) {
    // Vite asks again only after it was told of a change, perhaps by a tool with its own watcher.
    if (!this.#round || this.#round.served.has(request)) {
      const build = new Build(this.#server.config.root, this.#options);
      this.#round = { build, served: new Set() };
    }
    this.#round.served.add(request);
    return this.#round.build;
  }

  /** @param {string} file */
  #watch(file) {
    const isInRoot = file.startsWith(path.join(this.#server.config.root, path.sep));
    if (isInRoot || this.#watched.has(file)) return;
    this.#watched.add(file);
    this.#server.watcher.add(file);
  }
}

module.exports = { DevCompiler };
