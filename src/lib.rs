//! A compiler from Keli and Khepri to JavaScript.
//!
//! The modules are listed in layers: each one uses only those above it.

pub mod limits;

mod parallel;

pub mod source;

pub mod diagnostic;

pub mod js;

pub mod keli;

pub mod khepri;

pub mod project;

pub mod ide;

pub mod lsp;

pub mod node;
