//! Turns the text of one Keli file into a syntax tree.
//!
//! Every input gets a tree. After a mistake the parser reports once, leaves a `Missing` expression,
//! and resumes at the closing bracket or the next declaration. Comments and docstrings are kept.

mod chunks;
mod errors;
mod id;
pub mod lexer;
pub mod literal;
mod nodes;
mod parser;
mod tree;

pub use errors::{insertion_in_foreign_code, insertion_in_path};
pub use id::{Id, Slice};
pub use nodes::{DecodeArgument, InnerAnnotation, Nodes};
pub use tree::*;

use self::chunks::Faults;
use crate::diagnostic::Diagnostic;

pub fn parse(text: &str) -> (Tree, Vec<Diagnostic>) {
    chunks::parse(text, chunks::SIZE, Faults::Refuse)
        .map_or_else(|| parse_on_this_thread(text), |tree| (tree, Vec::new()))
}

pub fn parse_on_this_thread(text: &str) -> (Tree, Vec<Diagnostic>) {
    parse_with_calls(text, &[])
}

/// Takes what follows the dots at these offsets for calls. See [`CallReading`].
pub fn parse_with_calls(text: &str, calls: &[u32]) -> (Tree, Vec<Diagnostic>) {
    let whole = parser::parse_chunk(text, (0..text.len()).into(), calls);
    (whole.tree, whole.diagnostics)
}

/// For text that is being typed, and so has faults that nobody asks about.
pub fn parse_quietly(text: &str) -> Tree {
    chunks::parse(text, chunks::SIZE, Faults::Ignore)
        .unwrap_or_else(|| parse_on_this_thread(text).0)
}
