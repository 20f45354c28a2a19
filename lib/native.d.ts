// What the addon takes and returns. It reports a faulty program as data and never throws for one.

import type { Diagnostic, Options } from 'keli';

export interface Addon {
  compile(request: Request): Result;
  check(request: Request): Result;
  /** Checks a file with all that it imports, and compiles the versions not in `knownVersions`. */
  load(request: Request, knownVersions: string[]): Result;
}

export interface Request extends Omit<Options, 'sourceMap'> {
  /** Without it, `filename` is read from `files` or the disk. */
  source?: string | Uint8Array;
  sourceMap?: 'separate' | 'inline';
  /** The folder that relative paths in the request start from. */
  cwd: string;
}

export interface Result {
  code?: string;
  map?: string;
  declarations?: string;
  /** One error among them means failure. */
  diagnostics: Diagnostic[];
  dependencies: string[];
  /** From `load`: in dependency order, with the requested file last. */
  modules?: LoadedModule[];
}

export interface LoadedModule {
  /** The real path. */
  file: string;
  /** Changes with the module's path, its text and anything that it imports. */
  version: string;
  /**
   * CommonJS with an inline source map, left out for a known version. If the module has evaluated
   * declarations, the code sets `module["keli:run"]` to a function that runs them.
   */
  code?: string;
  exports: string[];
  /** The Keli modules that `code` reaches by `require(specifier)`. */
  imports: { specifier: string; file: string }[];
}
