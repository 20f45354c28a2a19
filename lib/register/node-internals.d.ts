// The parts of Node's module system that the loader uses and Node 20's typings leave out.

export interface CommonJsModule extends NodeJS.Module {
  _compile(code: string, filename: string): void;
  /** Ours. See `LoadedModule.code`. */
  'keli:import'?(specifier: string, name: string): () => unknown;
}

export interface HookContext {
  conditions?: Iterable<string>;
  parentURL?: string;
}

export interface Resolved {
  url: string;
  format?: string | null;
}

export type LoadHook = (
  url: string,
  context: HookContext,
  nextLoad: (url: string, context: HookContext) => object,
) => object;

export type ResolveHook = (
  specifier: string,
  context: HookContext,
  nextResolve: (specifier: string, context: HookContext) => Resolved,
) => Resolved;

export interface ModuleClass {
  new (id: string): CommonJsModule;
  prototype: CommonJsModule;
  _cache: Record<string, NodeJS.Module>;
  _extensions: Record<string, (module: NodeJS.Module, filename: string) => void>;
  _load(request: string, parent: NodeJS.Module | null, isMain: boolean): unknown;
  _resolveFilename(request: string, parent: NodeJS.Module): string;
  _nodeModulePaths(folder: string): string[];
  runMain(main?: string, ...rest: unknown[]): void;
  /** From Node 22.15. */
  registerHooks?(hooks: { load?: LoadHook; resolve?: ResolveHook }): void;
}
