//! The wording of mistakes in files and imports.

use std::path::Path;

use crate::diagnostic::{Code, Diagnostic, Severity, closest, list};
use crate::limits;
use crate::source::{FileId, Span};

pub fn unreadable_file(file: FileId, error: &std::io::Error) -> Diagnostic {
    let reason = match error.kind() {
        std::io::ErrorKind::NotFound => "there is no such file".into(),
        _ => error.to_string(),
    };
    Diagnostic::error(
        Code::UnreadableFile,
        Span::default(),
        format!("Cannot read {}: {reason}", file.name()),
    )
}

/// `siblings` are the modules in the folder where it was `wanted`.
pub fn module_not_found(
    span: Span,
    specifier: &str,
    wanted: &Path,
    is_bare: bool,
    siblings: &[String],
) -> Diagnostic {
    let diagnostic = Diagnostic::error(
        Code::ModuleNotFound,
        span,
        format!("Cannot find the module {specifier:?}"),
    );
    if [".js", ".mjs", ".cjs", ".ts", ".kep"].iter().any(|end| specifier.ends_with(end))
        || specifier.starts_with("node:")
    {
        return diagnostic.help(format!(
            "`module.import` is for Keli files. Use `ffi.import(\"name\") from({specifier:?})`."
        ));
    }
    let packages = if is_bare { ", and no package in `node_modules` has it" } else { "" };
    let stem = wanted.file_stem().unwrap_or_default().to_string_lossy();
    let meant = closest(&stem, siblings.iter().map(String::as_str)).and_then(|meant| {
        let (before, after) = specifier.rsplit_once(&*stem)?;
        Some(format!("{:?}", [before, meant, after].concat()))
    });
    diagnostic
        .help(format!("There is no file {}{packages}.", wanted.display()))
        .suggest(span, meant.as_deref())
}

pub fn under_plug_and_play(not_found: Diagnostic) -> Diagnostic {
    not_found.help(
        "This project uses Yarn Plug'n'Play, whose packages the compiler cannot read. Put `nodeLinker: node-modules` into `.yarnrc.yml` and run `yarn install`.",
    )
}

pub fn unknown_alias<'a>(
    span: Span,
    name: &str,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Diagnostic {
    let help = match closest(name, known.clone()) {
        Some(meant) => format!("Did you mean `{meant}`?"),
        None if name == "$root" => {
            "`$root` is the folder of the nearest package.json, and there is none.".into()
        }
        None => format!(
            "Declare it in package.json: `\"keli\": {{ \"aliases\": {{ {name:?}: \"./folder\" }} }}`."
        ),
    };
    let diagnostic =
        Diagnostic::error(Code::UnknownAlias, span, format!("There is no alias `{name}`"))
            .help(help);
    match list(known, "and") {
        none if none.is_empty() => diagnostic,
        known => diagnostic.help(format!("The aliases here are {known}.")),
    }
}

pub fn invalid_package_json(span: Span, path: &Path, reason: &str) -> Diagnostic {
    let message = format!("Cannot read the aliases in {}: {reason}", path.display());
    Diagnostic::error(Code::InvalidPackageJson, span, message)
        .help("The file must be JSON, and `keli.aliases` must map names to folders.")
}

/// Each of `cycle` imports the next at its span, and the last one the first.
pub fn import_cycle(cycle: &[(FileId, Span)]) -> Diagnostic {
    let ((_, span), earlier) = (cycle[cycle.len() - 1], &cycle[..cycle.len() - 1]);
    let names: Vec<_> = cycle.iter().chain(&cycle[..1]).map(|(file, _)| file.name()).collect();
    let diagnostic = Diagnostic::error(
        Code::ImportCycle,
        span,
        format!("These imports form a cycle: {}", names.join(" → ")),
    )
    .help("Move what the modules share into one that imports none of them.");
    earlier.iter().take(6).fold(diagnostic, |so_far, &(file, span)| {
        so_far.note_in(file, span, "this import is part of it")
    })
}

pub fn imports_too_deep(span: Span) -> Diagnostic {
    let message = format!(
        "This chain of imports is longer than the limit of {} modules",
        limits::IMPORT_DEPTH
    );
    Diagnostic::error(Code::ImportDepthLimit, span, message)
}

/// Stands at the first diagnostic that is not shown.
pub fn too_many(severity: Severity, span: Span) -> Diagnostic {
    let message = |what| {
        format!(
            "There are more {what} from here on than the limit of {} that are shown",
            limits::DIAGNOSTICS
        )
    };
    match severity {
        Severity::Error => Diagnostic::error(Code::DiagnosticLimit, span, message("errors")),
        Severity::Warning => Diagnostic::warning(Code::DiagnosticLimit, span, message("warnings")),
    }
}

pub fn internal_error(reason: &str) -> Diagnostic {
    Diagnostic::error(
        Code::InternalError,
        Span::default(),
        format!("The compiler failed on this file: {reason}"),
    )
    .help("This is a fault in the compiler, not in your program. Please report it with the file.")
}
