import type { Plugin } from 'vite' with { 'resolution-mode': 'import' };
import type { PluginOptions } from './plugin-options.js';

/** Makes the Vite plugin for `.keli` and `.kep` files. */
declare function keli(options?: PluginOptions): Plugin;

export = keli;
