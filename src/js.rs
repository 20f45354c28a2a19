//! JavaScript as a tree: building it, parsing foreign code into it, and printing it.
//!
//! Both languages go through here, and neither ever assembles JavaScript from strings.

pub mod build;
mod early_errors;
pub mod lean;
pub mod names;
mod outline;
pub mod parens;
mod parse;
mod print;
mod source_map;
pub mod types;
mod writer;

pub use early_errors::{declared_by, declared_by_patterns, regex_fault};
pub use outline::Outline;
pub use parse::{Fault, SyntaxError, fixed_expression, parse_expression};
pub use print::{Printed, Printer};
pub use source_map::{inline_comment, name_as_url, source_map};
pub use swc_core::atoms::{Atom, Wtf8Atom};
pub use swc_core::common::{DUMMY_SP as NOWHERE, Span as Origin, Spanned};
pub use swc_core::ecma::{ast, visit};

use swc_core::common::BytePos;

/// Marks a node as coming from a byte offset of the source.
///
/// Stack traces and debuggers use only starts; a [`lean::Region`] has the ends. swc keeps position zero
/// for "nowhere", hence the shift by one.
pub fn origin(offset: u32) -> Origin {
    Origin { lo: BytePos(offset + 1), hi: BytePos::DUMMY }
}

pub fn origin_of(offset: Option<u32>) -> Origin {
    offset.map_or(NOWHERE, origin)
}

/// An offset beyond any source, for code that comes from the standard library.
pub const LIBRARY: u32 = 1 << 30;

/// The offset where a parsed node starts, unless it has no place.
pub fn offset_of(origin: Origin) -> Option<u32> {
    origin.lo.0.checked_sub(1)
}

/// The origin of a call that a bundler may drop if its value is unused.
pub const PURE: Origin = Origin { lo: BytePos::PURE, hi: BytePos::DUMMY };

/// swc keeps nearly every string that a thread has put into a tree, so a process that compiles ever
/// new text would grow without end. This lets go of them; the trees keep theirs.
pub fn release_strings() {
    swc_core::atoms::hstr::drop_global_atom_store();
}
