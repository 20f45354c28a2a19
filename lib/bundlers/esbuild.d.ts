import type { Plugin } from 'esbuild';
import type { PluginOptions } from './plugin-options.js';

/** Makes the esbuild plugin for `.keli` and `.kep` files. */
declare function keli(options?: PluginOptions): Plugin;

export = keli;
