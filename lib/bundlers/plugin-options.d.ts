export interface PluginOptions {
  /** The folders that `$name/…` imports stand for, relative to the bundler's root folder. */
  aliases?: Record<string, string>;
  /** Makes an Int that leaves ±(2^53 − 1) throw a RangeError, in place of losing digits. Default: `false`. */
  checkOverflow?: boolean;
}
