//! Turns the text of one Keli file into a syntax tree.
//!
//! Every input gets a tree. After a mistake the parser reports once, leaves a `Missing` expression,
//! and resumes at the closing bracket or the next declaration. Comments and docstrings are kept.

mod errors;
mod id;
pub mod lexer;
pub mod literal;
mod parser;
mod tree;

pub use errors::LITERAL_PATTERN;
pub use id::{Id, Slice};
pub use parser::parse;
pub use tree::*;
