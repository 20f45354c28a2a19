export interface Options {
  /** Names the source in diagnostics and source maps. Imports resolve from its folder. */
  filename?: string;
  /** Default: by the extension of `filename`, else `'keli'`. */
  language?: 'keli' | 'khepri';
  /** The module format of the output. Default: `'esm'`. */
  format?: 'esm' | 'cjs';
  /** `true` returns the map as `map`; `'inline'` appends it to `code`. Default: `false`. */
  sourceMap?: boolean | 'inline';
  /** Whether to return TypeScript declarations. Default: `false`. */
  declarations?: boolean;
  /** Whether the output runs the evaluated declarations (`= expr`). Default: `true`. */
  entry?: boolean;
  /** The folders that `$name/…` imports stand for. */
  aliases?: Record<string, string>;
  /** Source text by path, read before the disk. */
  files?: Record<string, string>;
  /** `false` turns off inlining and loops, for testing the optimiser. Default: `true`. */
  optimize?: boolean;
  /** Makes an Int that leaves ±(2^53 − 1) throw a RangeError, in place of losing digits. Default: `false`. */
  checkOverflow?: boolean;
  /** Makes {@link check} report lints too, such as unused code, as `keli check` does. Default: `false`. */
  lints?: boolean;
}

export interface Output {
  code: string;
  /** The source map as JSON, with `sourceMap: true`. */
  map?: string;
  /** TypeScript declarations, with `declarations: true`. */
  declarations?: string;
  warnings: Diagnostic[];
  /** The absolute paths of all other files that the result depends on, missing ones too. */
  dependencies: string[];
}

/** A stretch of source text. Lines and columns count from 1, columns in UTF-16 units. */
export interface Location {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** Another place that explains a diagnostic, such as the first of two declarations. */
export interface RelatedLocation extends Location {
  message: string;
}

export interface Diagnostic extends Location {
  severity: 'error' | 'warning';
  /** Identifies the kind of fault, whatever the wording of `message`. */
  code: string;
  message: string;
  help?: string;
  related: RelatedLocation[];
  /** The whole diagnostic with a source excerpt, without colour. */
  rendered: string;
}

/** A program has errors. `message` shows each of them with a source excerpt. */
export class CompileError extends Error {
  constructor(diagnostics: Diagnostic[], dependencies: string[]);
  /** The errors, and any warnings found beside them. */
  diagnostics: Diagnostic[];
  /** The files to watch for a fix, as in {@link Output.dependencies}. */
  dependencies: string[];
}

/**
 * Compiles source text, or the bytes of a source file, to JavaScript.
 * @throws {CompileError} if the program has errors.
 */
export function compile(source: string | Uint8Array, options?: Options): Output;

/**
 * Compiles a file to JavaScript. `path` takes the place of `options.filename`.
 * @throws {CompileError} if the program has errors or the file cannot be read.
 */
export function compileFile(path: string, options?: Options): Output;

/** Like {@link compile}, off the main thread. Every failure is a rejection. */
export function compileAsync(source: string | Uint8Array, options?: Options): Promise<Output>;

/** Like {@link compileFile}, off the main thread. Every failure is a rejection. */
export function compileFileAsync(path: string, options?: Options): Promise<Output>;

/** Returns the errors and warnings of a program, without compiling it. */
export function check(source: string | Uint8Array, options?: Options): Diagnostic[];

/**
 * Returns the source in Keli's one style, with `\n` line ends and no byte-order mark. It reads no
 * other file, and of the options only `filename` and `language` matter. Khepri has no formatter:
 * its text is returned unchanged.
 * @throws {CompileError} if the source has syntax or encoding errors.
 */
export function format(source: string | Uint8Array, options?: Options): string;
