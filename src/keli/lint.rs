//! Warnings about code that is valid and compiles as written, but is unlikely to be what was meant.
//!
//! Only `keli check` and the editor ask for them. Loading or building a program neither pays for
//! them nor shows them, so a new lint never adds noise to a program that runs.

mod discarded_result;
mod dollar_interpolation;
mod endless_to_string;
mod unused_binding;
mod unused_import;
mod unused_private;
mod usage;

use super::Module;
use super::resolve::{Modules, Scope};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::source::{FileId, Span};

/// `imports` has the specifier of each import that was found, with its file.
pub fn check(module: &Module, imports: &[(Span, FileId)], modules: &Modules) -> Vec<Diagnostic> {
    let scope = Scope { own: &module.signature, imports: &module.imports(modules) };
    let mut found = Diagnostics::default();
    dollar_interpolation::check(module, scope, &mut found);
    endless_to_string::check(module, scope, &mut found);
    // An error hides uses, also in importers: a call on a value of the error type is never resolved.
    if !scope.own.has_errors && !scope.reached().any(|file| scope.module(file).has_errors) {
        let usage = usage::Usage::of(module, scope);
        discarded_result::check(module, scope, &usage, &mut found);
        unused_import::check(module, scope, &usage, imports, &mut found);
        unused_private::check(module, scope, &usage, &mut found);
        unused_binding::check(module, scope, &usage, &mut found);
    }
    found.into_vec()
}
