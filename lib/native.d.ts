// What the addon takes and returns. It reports a faulty program as data and never throws for one.

import type { Diagnostic, Location, Options } from 'keli';

export interface Addon {
  check(request: Request): Result;
  compile(request: Request): Result;
  compileAsync(request: Request): Promise<Result>;
  /** Gives the formatted source as `code`. It reads no imports, and only checks Khepri's syntax. */
  format(request: Request): Result;
  /** Gives the `examples` of one Keli file's docstrings, and as `code` the file with them in their place. */
  examples(request: Request): Result;
  /** Checks a file with all that it imports, and compiles the versions not in `knownVersions`. */
  load(request: Request, knownVersions: string[]): Result;
  /** Starts to read the standard library on another thread. */
  warmUp(): void;
  /** The whole standard library, as the module that `Linking.library` names. */
  library(format?: 'esm' | 'cjs'): string;
  Session: new (settings: Settings) => Session;
  Repl: new (settings: Settings) => Repl;
  /** Runs the language server to its end, and returns the exit status. */
  serve(libraryFolder: string): number;
}

export interface Repl {
  /** Like `load`. Later entries can use what this one declares, unless it has an error. */
  submit(input: string, knownVersions: string[]): { result: Result; echoes: Echo[] };
  /** Forgets the last entry. */
  undo(): void;
  /** The word that `input` ends with, and each word that could stand in its place. */
  complete(input: string): { typed: string; words: string[] };
  /** Whether another line must follow. */
  isUnfinished(input: string): boolean;
  /** Whether a raw string or a comment is open. */
  isInText(input: string): boolean;
}

/** What to show for a declaration: a constant's name, or the head of anything else. */
export interface Echo {
  text: string;
  isConstant: boolean;
}

/** One view of the files: each is read once, however many requests need it. Make a new one to see edits. */
export interface Session {
  check(job: Job): Result;
  /** Like `check`, and gives the `summary` too. */
  inspect(job: Job): Result;
  compile(job: Job): Result;
  /** Like `compile` for each job, side by side. */
  compileAll(jobs: Job[]): Result[];
  /** Checks files and all that they import side by side, so that requests about them find it done. */
  preload(filenames: string[]): void;
  /** Gives `declarations` and `names` for TypeScript's content mapper, even if there are errors. */
  declare(job: Job): Result;
  /** Follows the foreign imports of a file without errors. The diagnostics are of its `ffi.javascript`. */
  trace(job: Job, destination: Destination): Pick<Result, 'diagnostics' | 'dependencies'> & { links: Link[] };
}

/** Where the output of a file goes, and what will run it. */
export interface Destination {
  folder: string;
  /** Of Keli files. Khepri is always CommonJS. */
  format: 'esm' | 'cjs';
  canRequireEsm: boolean;
  /** The exports of the built-in modules that the file names. */
  builtins: Record<string, string[]>;
}

/** What one of a file's `foreignImports` leads to. */
export interface Link {
  specifier: string;
  /** Absent if it is built in, or was not found. */
  file?: string;
  /** The query and fragment that follow the path. */
  suffix: string;
  /** A specifier that does as well as a relative path to `file`, and is not tied to its place. */
  portable?: string;
  interop?: Interop;
  diagnostics: Diagnostic[];
}

/** What a foreign module is, where a plain `import` declaration would not do. */
export type Interop = 'commonjs' | 'json' | 'required' | 'without-default';

export interface Settings extends Pick<Options, 'aliases' | 'files'> {
  /** The folder that relative paths start from. */
  cwd: string;
  /** Puts terminal colours into the `rendered` text of diagnostics. */
  color?: boolean;
  /** Also reports the warnings that loading and building leave out. */
  lints?: boolean;
}

export interface Job extends Omit<Options, 'sourceMap' | keyof Settings> {
  /** Without it, `filename` is read from `files` or the disk. */
  source?: string | Uint8Array;
  sourceMap?: 'separate' | 'inline';
  /** Puts `Line N = ` before the value of each evaluated declaration. */
  numberLines?: boolean;
  /** Hands each evaluated declaration to the harness of `keli test`, as a function. */
  forHarness?: boolean;
  /** A tool will count what runs, and must find each piece of code at its own place in the source. */
  forCoverage?: boolean;
  /** Passes of the optimiser to leave out, so that a test can try the others alone. */
  skippedPasses?: string[];
  linking?: Linking;
}

export interface Request extends Settings, Job {}

export interface Linking {
  /** Imports the standard library by this specifier, in place of copying what is used. */
  library?: string;
  /** Replaces specifiers, each given as in the `Summary`. */
  specifiers?: Record<string, string>;
  /** By specifier, as in the `Summary`. Only an ES module heeds it. */
  interop?: Record<string, Interop>;
  /**
   * The way from the output's folder to the source. With it, foreign code has a `require`, `__dirname`
   * and `__filename` that start there, for which an ES module imports from Node.
   */
  sourcePath?: { path: string; url: string };
  /**
   * Puts the evaluated declarations, if there are any, into a function for the host to call: the
   * export `"keli:run"`, which in CommonJS is not enumerable.
   */
  deferEffects?: boolean;
  /** What the source map calls the file, in place of its bare name as a URL. */
  sourceName?: string;
  /**
   * Makes a Khepri script an ES module that imports what its literal `require` calls name. Its
   * default export is a function that runs the script once and returns its exports. The list has the
   * specifiers that lead to other such modules.
   */
  wrappedScripts?: string[];
}

export interface Result {
  /** Of the file and all that it imports. One error among them means failure. */
  diagnostics: Diagnostic[];
  dependencies: string[];
  /** From `inspect`. */
  summary?: Summary;
  /** From `compile` and `format`. */
  code?: string;
  map?: string;
  declarations?: string;
  /** From `compile`: the Keli modules that the code or the declarations import. */
  imported?: string[];
  /** From `declare`: each name in `declarations`, in order, with the word of the source that it stands for. */
  names?: { generated: Range; original: Range }[];
  /** From `load`: in dependency order, with the requested file last. */
  modules?: LoadedModule[];
  examples?: Example[];
}

export interface Example {
  line: number;
  /** Its lines up to the `//`, with an `=` in the margin. */
  declaration: string;
  /** What it should print. */
  result: string;
}

export type Range = Omit<Location, 'file'>;

export interface Summary {
  /** The real path. */
  file: string;
  exports: string[];
  /** The imported Keli modules, each with the relative path by which the code reaches it. */
  imports: { specifier: string; file: string }[];
  /** The specifiers of its `ffi.import`s or, in Khepri, of its literal `require` calls. */
  foreignImports: string[];
  hasEvaluatedDeclarations: boolean;
  /** Whether importers hold what they use of it, so that their output may not import it. */
  isExternal: boolean;
  /** Whether its foreign code uses what a module system supplies, such as `require` or `import.meta`. */
  usesModuleScope: boolean;
  /** Its `#!` line. */
  hashbang?: string;
}

export interface LoadedModule {
  summary: Summary;
  /** Changes with the module's path, its text and anything that it imports. */
  version: string;
  /**
   * CommonJS with an inline source map and deferred effects, left out for a known version. For each
   * `ffi.import` it calls `module["keli:import"](specifier, name)`, to get a function that reads it.
   */
  code?: string;
  /** The specifiers of the `ffi.import`s, in the order that `code` loads them. One may repeat. */
  loadOrder: string[];
  /** The exports that an ES module would hoist. */
  functions: string[];
  /** Its `ffi.import`s, each with the place of its specifier. */
  importSites: { name: string; specifier: string; line: number; column: number }[];
}
