import type { Plugin } from 'rollup';
import type { PluginOptions } from './plugin-options.js';

/** Makes the Rollup plugin for `.keli` and `.kep` files. */
declare function keli(options?: PluginOptions): Plugin;

export = keli;
