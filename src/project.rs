//! Whole programs: finds and reads files, follows imports, and keeps what has been checked.
//!
//! This is the only layer that touches the disk. Each request looks at the files again, so a result
//! is never stale; the cache only saves checking a text that has been checked before.

mod build;
mod cache;
mod compile;
mod errors;
mod files;
mod imports;

pub use build::{Build, Loaded};
pub use compile::{LoadedModule, Outcome, Request, SourceMapKind, Text, check, compile, load};
pub use files::Files;
