// Where `keli bind` stops following declarations. docs/bind.md states these.
'use strict';

module.exports = {
  /**
   * An `ffi.type` that is more steps than this from an export is declared without its members. One of
   * another package counts as at least this far.
   */
  DISTANCE: 3,
  /** So is each further one, once there are this many declarations. */
  DECLARATIONS: 25_000,
  /** An object type inside this many types is an `ffi.type`. Any type inside more is `Foreign`. */
  NESTING: 16,
  /** The same for a type with more parts than this, with its aliases written out. */
  PARTS: 2_000,
  /** An object type with more properties is no alias. */
  PROPERTIES: 120,
  /** A signature's types that take more steps to translate are `Foreign` from there on. */
  STEPS: 2_000,
  /** Combinations of unions' members, for one signature and one number of arguments. */
  OVERLOADS: 12,
  /** A parameter takes no more members of its union. */
  MEMBERS: 24,
  /** A parameter that is a key of a type with more properties does not get a function for each. */
  KEYS: 64,
};
