//! The wording of what would stop a built program.

use std::path::Path;

use crate::diagnostic::{Code, Diagnostic, closest};
use crate::source::Span;

fn name_of(file: &Path) -> std::borrow::Cow<'_, str> {
    file.file_name().unwrap_or_default().to_string_lossy()
}

pub fn module_not_found(span: Span, specifier: &str) -> Diagnostic {
    let message = format!("Cannot find the JavaScript module {specifier:?}");
    Diagnostic::warning(Code::ForeignModuleNotFound, span, message)
        .help("The built program cannot load it unless it is there by the time the program runs.")
}

/// `is_fatal` if Node would refuse to link the program.
pub fn export_not_found(
    span: Span,
    name: &str,
    specifier: &str,
    exports: &[String],
    is_fatal: bool,
) -> Diagnostic {
    let make = if is_fatal { Diagnostic::error } else { Diagnostic::warning };
    let message = format!("The module {specifier:?} has no export {name:?}");
    let meant = closest(name, exports.iter().map(String::as_str)).map(|meant| format!("{meant:?}"));
    make(Code::ForeignExportNotFound, span, message).suggest(span, meant.as_deref())
}

pub fn awaits(span: Span, specifier: &str, awaiting: &Path, is_import: bool) -> Diagnostic {
    let message = format!(
        "CommonJS cannot load {specifier:?}, because {} has a top-level `await`",
        name_of(awaiting)
    );
    match is_import {
        true => Diagnostic::error(Code::WrongModuleFormat, span, message)
            .help("Build with `--format esm`."),
        // The call may never be reached, or its error may be caught.
        false => Diagnostic::warning(Code::WrongModuleFormat, span, message),
    }
}

pub fn cannot_require(span: Span, specifier: &str, better_format: Option<&str>) -> Diagnostic {
    let message = format!("This version of Node cannot `require` the ES module {specifier:?}");
    let rebuild = better_format.map(|format| format!(", or build with `--format {format}`"));
    Diagnostic::warning(Code::WrongModuleFormat, span, message).help(format!(
        "Run the output on Node 20.19, 22.12 or a later line{}.",
        rebuild.unwrap_or_default()
    ))
}

pub fn import_meta_in_commonjs(span: Span) -> Diagnostic {
    Diagnostic::error(Code::WrongModuleFormat, span, "CommonJS has no `import.meta`")
        .help("Use `__filename` or `__dirname`, or build with `--format esm`.")
}

pub fn commonjs_name_in_module(span: Span, name: &str) -> Diagnostic {
    Diagnostic::warning(Code::WrongModuleFormat, span, format!("An ES module has no `{name}`"))
        .help("Build with `--format cjs`.")
}

pub fn loader_needed(span: Span, source: &Path) -> Diagnostic {
    let message =
        format!("This JavaScript loads {}, which Node alone cannot read", name_of(source));
    Diagnostic::warning(Code::LoaderNeeded, span, message).help(
        "`keli build` does not rewrite JavaScript. Pass it what it needs from Keli, use a bundler, or run the output with `--import keli/register`.",
    )
}
