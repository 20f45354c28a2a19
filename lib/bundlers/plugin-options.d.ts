export interface PluginOptions {
  /** The folders that `$name/…` imports stand for, relative to the bundler's root folder. */
  aliases?: Record<string, string>;
}
