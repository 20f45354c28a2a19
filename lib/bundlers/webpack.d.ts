import type { LoaderContext } from 'webpack';
import type { PluginOptions } from './plugin-options.js';

/** The webpack loader for `.keli` and `.kep` files. */
declare function keli(this: LoaderContext<PluginOptions>): void;

export = keli;
