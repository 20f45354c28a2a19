import type { PluginOptions } from './plugin-options.js';

/** Adds `.keli` and `.kep` files to a Next.js configuration, or to a function that returns one. */
declare function withKeli<Arguments extends unknown[], Config extends object>(
  config: (...args: Arguments) => Config | Promise<Config>,
  options?: PluginOptions,
): (...args: Arguments) => Promise<Config>;
declare function withKeli<Config extends object>(config?: Config, options?: PluginOptions): Config;

export = withKeli;
