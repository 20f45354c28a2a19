// What `keli bind` makes of TypeScript's declarations, before it is printed.

/** A Keli type. */
export interface KeliType {
  text: string;
  /** Equal for types that Keli takes for the same, such as two aliases of one object type. */
  key: string;
  /** The declarations that the text names. */
  uses: Declaration[];
  variables: string[];
  /** Its parts, with aliases written out. */
  size: number;
  /** The TypeScript types that became `Foreign` in a required place. */
  losses: string[];
  /** Its values cross without conversion, as those of a type variable must. */
  isPlain: boolean;
  constructorName?: 'Box' | 'Function' | 'Foreign' | 'Unit';
}

/** A type's declaration, or all that one specifier exports. */
export interface Declaration {
  name: string;
  /** Absent for a specifier. */
  entry?: Entry;
  /** The functions and constants that are printed with it. */
  members: Entry[];
}

/** One declaration in Keli. */
export interface Entry {
  code: string;
  doc: string;
  uses: Declaration[];
  /** Equal for functions that cannot stand side by side. */
  key?: string;
  /** The TypeScript function or method that it binds, for the summary. */
  origin?: string;
  hasLosses?: boolean;
}

/** Out to JavaScript, in from it, or either way, as the properties of an alias go. */
export type Direction = 'out' | 'in' | 'both';

/** Where a TypeScript type stands. */
export interface Place {
  direction: Direction;
  /** What to call the type if it has no name. */
  hint: string;
  /** The type parameters that stay generic, by id. All others stand for their default or constraint. */
  variables: Map<number, string>;
  /** The type parameters that stand for one key, by id. */
  keys: Map<number, string>;
  /** How many `ffi.type`s lie between an export and here. */
  distance: number;
  /** How many types enclose it. */
  depth: number;
}

/** How JavaScript finds a value: a global, or with `from` an export, and then properties. */
export interface Path {
  names: string[];
  from?: string;
}
