//! Warnings about code that is valid and compiles as written, but is unlikely to be what was meant.
//!
//! Only `keli check` and the editor ask for them. Loading or building a program neither pays for
//! them nor shows them, so a new lint never adds noise to a program that runs.

mod dollar_interpolation;
mod endless_to_string;

use super::Module;
use super::resolve::{Modules, Scope};
use crate::diagnostic::{Diagnostic, Diagnostics};

type Lint = fn(&Module, Scope, &mut Diagnostics);

const LINTS: [Lint; 2] = [dollar_interpolation::check, endless_to_string::check];

pub fn check(module: &Module, modules: &Modules) -> Vec<Diagnostic> {
    let scope = Scope { own: &module.signature, imports: &module.imports(modules) };
    let mut found = Diagnostics::default();
    LINTS.iter().for_each(|lint| lint(module, scope, &mut found));
    found.into_vec()
}
