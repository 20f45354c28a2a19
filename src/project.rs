//! Whole programs: finds and reads files, follows imports, and keeps what has been checked.
//!
//! This is the only layer that touches the disk. Each session looks at the files again, so a result
//! is never stale; the cache only saves checking a text that has been checked before.

mod build;
mod cache;
mod errors;
mod exports;
pub mod file_url;
mod files;
mod foreign;
mod imports;
mod loaded;
mod loader;
mod output;
mod session;
pub mod surroundings;
mod watch;

pub use build::Build;
pub use files::{Files, find_folders, find_keli_files};
pub use foreign::{Destination, Link};
pub use loaded::Loaded;
pub use loader::{ImportSite, LoadedModule};
pub use output::{
    Linking, MappedDeclarations, Output, OutputOptions, SourceMapKind, Summary, library,
};
pub use session::{Formatted, Input, Outcome, Session, Settings, Text};
pub use watch::Watch;
