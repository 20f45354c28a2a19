//! How the host wants a module to be written.

use crate::source::FileId;

/// The export that runs deferred evaluated declarations. No Keli name can be spelled like this.
pub const RUN: &str = "keli:run";

/// The method of `module` that takes a specifier and a name, and returns a function to read that export.
pub const IMPORT: &str = "keli:import";

#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub enum Format {
    #[default]
    Esm,
    CommonJs,
}

/// Something that a module imports.
#[derive(Clone, Copy)]
pub enum Import<'a> {
    Module(FileId),
    Library,
    /// The specifier of an `ffi.import`, as it was written.
    Foreign(&'a str),
}

/// The way from the folder of a built file to its source.
pub struct SourcePath {
    pub path: String,
    pub url: String,
}

pub struct Options<'a> {
    pub format: Format,
    /// Put the evaluated declarations into the function [`RUN`], for the host to call.
    pub defers_effects: bool,
    /// In CommonJS, leave each `ffi.import` to the host's [`IMPORT`] and read it anew at every use.
    pub has_live_imports: bool,
    pub with_mappings: bool,
    pub specifier: &'a (dyn Fn(Import) -> String + Sync),
    /// The offset in the source where it is first imported.
    pub import_site: &'a (dyn Fn(Import) -> Option<u32> + Sync),
    /// Takes the specifier of an `ffi.import`, as it was written.
    pub interop: &'a (dyn Fn(&str) -> Option<Interop> + Sync),
    /// Asks for `require`, `__dirname` and `__filename`, where foreign code uses them.
    pub source: Option<&'a SourcePath>,
}

/// What a foreign module is, where that changes how it is imported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Interop {
    /// Node finds its exports by their look, and may miss some.
    CommonJs,
    Json,
    /// Only `require` can load it.
    Required,
    /// A built Keli file, whose `default` under the loader is all its exports.
    WithoutDefault,
}
