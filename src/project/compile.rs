//! What the package can be asked to do with a program. Every fault comes back as data.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::{Build, Files, Loaded, errors};
use crate::diagnostic::{Report, Reporter, Severity};
use crate::keli::emit::{self, Format, Import};
use crate::keli::lower;
use crate::source::{self, FileId, Source};
use crate::{js, limits};

pub struct Request {
    /// Relative paths in the other fields start here.
    pub cwd: PathBuf,
    pub filename: Option<String>,
    /// Absent to read the file.
    pub source: Option<Text>,
    pub format: Format,
    pub source_map: Option<SourceMapKind>,
    pub is_entry: bool,
    pub optimize: bool,
    pub color: bool,
    pub aliases: HashMap<String, String>,
    pub files: HashMap<String, String>,
}

pub enum Text {
    Decoded(String),
    Bytes(Vec<u8>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SourceMapKind {
    Separate,
    Inline,
}

/// It has no code or modules if any diagnostic is an error.
#[derive(Default)]
pub struct Outcome {
    pub code: Option<String>,
    pub map: Option<String>,
    pub modules: Option<Vec<LoadedModule>>,
    pub diagnostics: Vec<Report>,
    pub dependencies: Vec<String>,
}

/// One module of a program, compiled for Node's loader.
pub struct LoadedModule {
    pub file: FileId,
    pub version: String,
    /// Absent if the loader has this version already.
    pub code: Option<String>,
    pub exports: Vec<&'static str>,
    /// The specifier by which the code requires each Keli module.
    pub imports: Vec<(String, FileId)>,
}

pub fn check(request: Request) -> Outcome {
    run(request, |_, _, _| {})
}

pub fn compile(request: Request) -> Outcome {
    run(request, |request, build, outcome| {
        if let Some((code, map)) =
            build.loaded.last().and_then(|root| generate(request, build, root, false))
        {
            (outcome.code, outcome.map) = (Some(code), map);
        }
    })
}

/// Compiles a file and all that it imports to CommonJS, each with its evaluated declarations deferred.
pub fn load(request: Request, known_versions: &[String]) -> Outcome {
    let request = Request {
        format: Format::CommonJs,
        source_map: Some(SourceMapKind::Inline),
        is_entry: true,
        ..request
    };
    let known: FxHashSet<_> = known_versions.iter().collect();
    run(request, |request, build, outcome| {
        let modules = build.loaded.iter().filter_map(|loaded| {
            let (interface, file) = (&loaded.module()?.interface, loaded.source.file);
            let version = format!("{:016x}", loaded.version);
            Some(LoadedModule {
                file,
                code: (!known.contains(&version))
                    .then(|| generate(request, build, loaded, true))
                    .flatten()
                    .map(|(code, _)| code),
                version,
                exports: interface.exports.iter().map(|export| export.name.as_str()).collect(),
                imports: interface
                    .imports
                    .iter()
                    .map(|&import| (import.relative_to(file), import))
                    .collect(),
            })
        });
        outcome.modules = Some(modules.collect());
    })
}

/// Checks the program and, if it has no error, lets `produce` add to the outcome.
fn run(mut request: Request, produce: impl FnOnce(&Request, &Build, &mut Outcome)) -> Outcome {
    let source = request.source.take();
    let path = request.cwd.join(request.filename.as_deref().unwrap_or("input.keli"));
    let work = || {
        let files = Files::new(
            request.files.iter().map(|(path, text)| (request.cwd.join(path), text.as_str())),
        );
        let aliases =
            request.aliases.iter().map(|(name, folder)| (name.as_str(), request.cwd.join(folder)));
        let mut build = Build::new(files, aliases);
        let root = build.identify(&path);
        match source {
            None => build.load(root),
            Some(Text::Decoded(text)) => {
                build.load_text(root, source::from_text(text).map_err(Into::into), false)
            }
            Some(Text::Bytes(bytes)) => {
                build.load_text(root, source::decode(bytes).map_err(Into::into), false)
            }
        }
        let (diagnostics, dependencies) =
            (build.reports(root, &request.cwd, request.color), build.dependencies(root));
        let mut outcome = Outcome { diagnostics, dependencies, ..Outcome::default() };
        if outcome.diagnostics.iter().all(|report| report.severity != Severity::Error) {
            produce(&request, &build, &mut outcome);
        }
        outcome
    };
    limits::with_full_stack(|| catch_unwind(AssertUnwindSafe(work))).unwrap_or_else(|panic| {
        let reason = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        let (source, fault) = (
            Source::new(FileId::new(&path), String::new()),
            errors::internal_error(reason.unwrap_or("unknown")),
        );
        let report = Reporter { sources: &|_| None, cwd: &request.cwd, color: request.color }
            .report(&source, &fault);
        Outcome { diagnostics: vec![report], ..Outcome::default() }
    })
}

/// The code of one module, and its source map unless that is inside the code.
fn generate(
    request: &Request,
    build: &Build,
    loaded: &Loaded,
    defers_effects: bool,
) -> Option<(String, Option<String>)> {
    let file = loaded.source.file;
    let specifier = |import: Import| match import {
        Import::Module(other) => other.relative_to(file),
        Import::Library => unreachable!("the library is copied, not shared"),
        Import::Foreign(specifier) => specifier.into(),
    };
    let lowering = lower::Options {
        optimize: request.optimize,
        is_entry: request.is_entry,
        shares_library: false,
    };
    let with_mappings = request.source_map.is_some();
    let output = emit::Options {
        format: request.format,
        defers_effects,
        with_mappings,
        specifier: &specifier,
    };
    let printed = loaded.module()?.compile(&build.modules, lowering, &output);
    let map = with_mappings.then(|| js::source_map(&printed, &loaded.source, file.name()));
    Some(match map {
        Some(map) if request.source_map == Some(SourceMapKind::Inline) => {
            (printed.code + &js::inline_comment(&map), None)
        }
        map => (printed.code, map),
    })
}
