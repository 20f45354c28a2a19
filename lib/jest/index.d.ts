import type { PluginOptions } from '../bundlers/plugin-options.js';

/** The part of what Jest passes to a transformer that this one reads. */
export interface TransformOptions {
  config: { rootDir: string };
  configString: string;
  instrument: boolean;
  supportsStaticESM: boolean;
}

export interface Transformer {
  getCacheKey(source: string, file: string, options: TransformOptions): string;
  process(source: string, file: string, options: TransformOptions): { code: string; map: object };
}

/** Makes the Jest transformer for `.keli` and `.kep` files. Aliases start at `rootDir`. */
export function createTransformer(options?: PluginOptions): Transformer;

/** Jest's `dependencyExtractor`: the specifiers that a file imports. */
export function extract(
  source: string,
  file: string,
  extractFromJavaScript: (source: string) => Set<string>,
): Set<string>;
