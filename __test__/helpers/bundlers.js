// Drives the four bundlers through one interface, so that a test can be put to each.
//
// `build(folder, settings)` writes `dist/out.cjs` and returns `{ errors, warnings }` as the tool
// words them. The settings are `entry`, `options` for the plugin, `sourceMap`, and `extra` for the
// tool itself. `watch(folder, report)` passes `report` the errors of each build, and returns the
// function that stops it.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: delay } = require('node:timers/promises');
const { promisify, stripVTControlCharacters } = require('node:util');
const { STEP } = require('../../scripts/time-limits.js');
const { printedLines } = require('./node.js');

const SAVE_AGAIN_AFTER_MS = 1000;
const BUNDLE = 'dist/out.cjs';

const esbuild = {
  name: 'esbuild',
  config: (folder, { entry = 'main.js', options, sourceMap = false, extra } = {}) => ({
    absWorkingDir: folder.root,
    entryPoints: [folder.path(entry)],
    outfile: BUNDLE,
    bundle: true,
    platform: 'node',
    sourcemap: sourceMap,
    logLevel: 'silent',
    plugins: [require('keli/esbuild')(options)],
    ...extra,
  }),
  async build(folder, settings) {
    const { build, formatMessages } = require('esbuild');
    const result = await build(this.config(folder, settings)).catch((failure) => failure);
    return {
      errors: await formatMessages(result.errors, { kind: 'error' }),
      warnings: await formatMessages(result.warnings, { kind: 'warning' }),
    };
  },
  async watch(folder, report) {
    const config = this.config(folder);
    config.plugins.push({
      name: 'report',
      setup: (build) => build.onEnd(({ errors }) => report(errors.map(({ text }) => text))),
    });
    const context = await require('esbuild').context(config);
    await context.watch();
    return () => context.dispose();
  },
};

const rollup = {
  name: 'Rollup',
  hasNoRoot: true,
  config: (folder, { entry = 'main.js', options, sourceMap = false, extra } = {}) => ({
    input: folder.path(entry),
    output: { file: folder.path(BUNDLE), format: 'cjs', sourcemap: sourceMap },
    plugins: [require('keli/rollup')(options)],
    ...extra,
  }),
  async build(folder, settings) {
    const warnings = [];
    const config = this.config(folder, settings);
    try {
      const onwarn = ({ message }) => warnings.push(message);
      const bundle = await require('rollup').rollup({ ...config, onwarn });
      await bundle.write(config.output);
      return { errors: [], warnings, cache: bundle.cache };
    } catch (error) {
      return { errors: [error.message], warnings, error };
    }
  },
  async watch(folder, report) {
    return follow(require('rollup').watch(this.config(folder)), report);
  },
};

const vite = {
  name: 'Vite',
  config: (folder, { entry = 'main.js', options, sourceMap = false, extra } = {}) => ({
    root: folder.root,
    configFile: false,
    logLevel: 'silent',
    plugins: [require('keli/vite')(options)],
    build: {
      lib: { entry: folder.path(entry), formats: ['cjs'], fileName: () => path.basename(BUNDLE) },
      minify: false,
      sourcemap: sourceMap,
    },
    ...extra,
  }),
  async build(folder, settings) {
    const { build, createLogger } = await import('vite');
    const warnings = [];
    const warn = (message) => warnings.push(stripVTControlCharacters(message));
    const customLogger = { ...createLogger('silent'), warn };
    try {
      await build({ ...this.config(folder, settings), logLevel: 'warn', customLogger });
      return { errors: [], warnings };
    } catch (error) {
      return { errors: (error.errors ?? [error]).map(({ message }) => message), warnings };
    }
  },
  async watch(folder, report) {
    const config = this.config(folder);
    config.build.watch = {};
    return follow(await (await import('vite')).build(config), report);
  },
};

const webpack = {
  name: 'webpack',
  usesLoader: true,
  load: () => require('webpack'),
  config: (folder, { entry = 'main.js', options, sourceMap = false, extra } = {}) => ({
    context: folder.root,
    mode: 'production',
    target: 'node',
    entry: `./${entry}`,
    output: { filename: path.basename(BUNDLE), path: folder.path('dist') },
    devtool: sourceMap && 'source-map',
    optimization: { minimize: false },
    module: {
      rules: [{ test: /\.(keli|kep)$/i, loader: 'keli/webpack', sideEffects: true, options }],
    },
    ...extra,
  }),
  async build(folder, settings) {
    const compiler = this.load()(this.config(folder, settings));
    const stats = await promisify(compiler.run).call(compiler);
    const messages = messagesOf(stats);
    await promisify(compiler.close).call(compiler);
    return messages;
  },
  async watch(folder, report) {
    const config = { ...this.config(folder), cache: true };
    const watching = this.load()(config).watch({}, (error, stats) =>
      report(error ? [error.message] : messagesOf(stats).errors),
    );
    return () => promisify(watching.close).call(watching);
  },
};

function messagesOf(stats) {
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
  const textsOf = (list) => list.map(({ message }) => message);
  return { errors: textsOf(errors), warnings: textsOf(warnings) };
}

/** Reports the builds of a Rollup or Rolldown watcher. */
function follow(watcher, report) {
  watcher.on('event', ({ code, error }) => {
    if (code === 'BUNDLE_END') report([]);
    if (code === 'ERROR') report([error.message]);
  });
  return () => watcher.close();
}

/** Starts Vite's dev server until the test ends. `logged` gathers its warnings and errors. */
async function serve(t, folder, config = {}) {
  const { createLogger, createServer, mergeConfig } = await import('vite');
  const logged = [];
  const log = (message) => logged.push(stripVTControlCharacters(message));
  const defaults = {
    root: folder.root,
    configFile: false,
    // A configuration file brings the plugin itself.
    plugins: config.configFile ? [] : [require('keli/vite')()],
    server: { host: '127.0.0.1', port: 0 },
  };
  const customLogger = { ...createLogger('silent'), warn: log, error: log };
  const server = await createServer({ ...mergeConfig(defaults, config), customLogger });
  t.after(() => server.close());
  await server.listen();
  return { server, logged, url: server.resolvedUrls.local[0] };
}

/** The lines that the bundle prints. Its build must have nothing to report. */
async function bundleAndRun(tool, folder, settings) {
  const { errors, warnings } = await tool.build(folder, settings);
  assert.deepEqual([...errors, ...warnings], []);
  return runBundle(folder);
}

function runBundle(folder) {
  return printedLines(folder.node([BUNDLE]));
}

function readBundle(folder) {
  return fs.readFileSync(folder.path(BUNDLE), 'utf8');
}

/** Repeats `check` until it stops throwing, and fails with its last error if it never does. */
async function eventually(check) {
  const deadline = Date.now() + STEP;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await delay(25);
    }
  }
}

/**
 * Makes a change and waits until `check` passes. Watchers miss a change that comes just after they
 * start or just after another, so it is made again now and then, as a user would save again.
 */
async function afterChange(change, check) {
  change();
  const timer = setInterval(change, SAVE_AGAIN_AFTER_MS);
  try {
    await eventually(check);
  } finally {
    clearInterval(timer);
  }
}

/** Makes a tool importable from the project's own configuration. */
function install(folder, name) {
  const installed = path.join(__dirname, '../../node_modules', name);
  fs.symlinkSync(installed, folder.path(`node_modules/${name}`), 'junction');
}

module.exports = {
  BUNDLE,
  BUNDLERS: [esbuild, rollup, vite, webpack],
  afterChange,
  bundleAndRun,
  esbuild,
  eventually,
  follow,
  install,
  readBundle,
  rollup,
  runBundle,
  serve,
  vite,
  webpack,
};
