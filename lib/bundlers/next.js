// Sets up both of Next.js's bundlers: Turbopack, and webpack for `next --webpack`.
'use strict';

const { SOURCE_FILE } = require('../languages.js');
const { validatePluginOptions } = require('../request.js');

/** @typedef {import('./plugin-options.js').PluginOptions} PluginOptions */
/** @typedef {{ module: { rules: import('webpack').RuleSetRule[] } }} WebpackConfig */

/**
 * The part of Next's configuration that this adds to.
 * @typedef {object} Config
 * @property {{ rules?: object }} [turbopack]
 * @property {((config: WebpackConfig, context: unknown) => WebpackConfig) | null} [webpack]
 */

/**
 * @param {Config | Promise<Config> | ((...args: unknown[]) => Config | Promise<Config>)} config
 * @param {PluginOptions} options
 */
function withKeli(config = {}, options = {}) {
  validatePluginOptions(options);
  if (config instanceof Promise) return config.then((settled) => extend(settled, options));
  if (typeof config !== 'function') return extend(config, options);
  return async (/** @type {unknown[]} */ ...args) => extend(await config(...args), options);
}

/**
 * @param {Config} config
 * @param {PluginOptions} options
 * @returns {Config}
 */
function extend(config, { aliases = {}, checkOverflow }) {
  // Turbopack refuses an option that is undefined.
  const options = { aliases, ...(checkOverflow && { checkOverflow }) };
  const loaders = [{ loader: require.resolve('./turbopack.js'), options }];
  // With `.js`, the `type` of the file's package would decide the format.
  const rules = {
    '*.keli': { loaders, as: '*.mjs' },
    '*.kep': { loaders, as: '*.cjs' },
    ...config.turbopack?.rules,
  };
  return {
    ...config,
    turbopack: { ...config.turbopack, rules },
    webpack(webpackConfig, context) {
      const loader = require.resolve('./webpack.js');
      webpackConfig.module.rules.push({ test: SOURCE_FILE, loader, options, sideEffects: true });
      return config.webpack ? config.webpack(webpackConfig, context) : webpackConfig;
    },
  };
}

module.exports = withKeli;
