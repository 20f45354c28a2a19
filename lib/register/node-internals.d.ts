// The parts of Node's module system that the loader uses and Node 20's typings leave out.

export interface CommonJsModule extends NodeJS.Module {
  _compile(code: string, filename: string): void;
}

export type LoadHook = (
  url: string,
  context: object,
  nextLoad: (url: string, context: object) => object,
) => object;

export interface ModuleClass {
  new (id: string): CommonJsModule;
  prototype: CommonJsModule;
  _cache: Record<string, NodeJS.Module>;
  _extensions: Record<string, (module: NodeJS.Module, filename: string) => void>;
  _load(request: string, parent: null, isMain: boolean): unknown;
  _nodeModulePaths(folder: string): string[];
  runMain(main?: string, ...rest: unknown[]): void;
  /** From Node 22.15. */
  registerHooks?(hooks: { load: LoadHook }): void;
}
