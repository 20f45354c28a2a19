//! The addon's functions. They only convert: options are validated, and errors thrown, in JavaScript.

mod allocator;

use std::collections::HashMap;

use napi::bindgen_prelude::{Either, Uint8Array};
use napi_derive::napi;

use crate::keli::emit::Format;
use crate::project::{self, SourceMapKind, Text};

#[napi(object, object_to_js = false)]
pub struct Request {
    pub cwd: String,
    pub filename: Option<String>,
    pub source: Option<Either<String, Uint8Array>>,
    pub format: Option<String>,
    pub source_map: Option<String>,
    pub entry: Option<bool>,
    pub optimize: Option<bool>,
    pub color: Option<bool>,
    pub aliases: Option<HashMap<String, String>>,
    pub files: Option<HashMap<String, String>>,
}

#[napi(object, object_from_js = false)]
pub struct Outcome {
    pub code: Option<String>,
    pub map: Option<String>,
    pub modules: Option<Vec<LoadedModule>>,
    pub diagnostics: serde_json::Value,
    pub dependencies: Vec<String>,
}

#[napi(object, object_from_js = false)]
pub struct LoadedModule {
    pub file: String,
    pub version: String,
    pub code: Option<String>,
    pub exports: Vec<&'static str>,
    pub imports: Vec<ModuleImport>,
}

#[napi(object, object_from_js = false)]
pub struct ModuleImport {
    pub specifier: String,
    pub file: String,
}

#[napi(catch_unwind)]
pub fn check(request: Request) -> Outcome {
    project::check(request.into()).into()
}

#[napi(catch_unwind)]
pub fn compile(request: Request) -> Outcome {
    project::compile(request.into()).into()
}

#[napi(catch_unwind)]
pub fn load(request: Request, known_versions: Vec<String>) -> Outcome {
    project::load(request.into(), &known_versions).into()
}

impl From<Request> for project::Request {
    fn from(request: Request) -> Self {
        Self {
            cwd: request.cwd.into(),
            filename: request.filename,
            source: request.source.map(|source| match source {
                Either::A(text) => Text::Decoded(text),
                Either::B(bytes) => Text::Bytes(bytes.to_vec()),
            }),
            format: if request.format.as_deref() == Some("cjs") {
                Format::CommonJs
            } else {
                Format::Esm
            },
            source_map: request.source_map.map(|kind| {
                if kind == "inline" { SourceMapKind::Inline } else { SourceMapKind::Separate }
            }),
            is_entry: request.entry.unwrap_or(true),
            optimize: request.optimize.unwrap_or(true),
            color: request.color.unwrap_or(false),
            aliases: request.aliases.unwrap_or_default(),
            files: request.files.unwrap_or_default(),
        }
    }
}

impl From<project::Outcome> for Outcome {
    fn from(outcome: project::Outcome) -> Self {
        Self {
            code: outcome.code,
            map: outcome.map,
            modules: outcome.modules.map(|modules| modules.into_iter().map(Into::into).collect()),
            diagnostics: serde_json::json!(outcome.diagnostics),
            dependencies: outcome.dependencies,
        }
    }
}

impl From<project::LoadedModule> for LoadedModule {
    fn from(module: project::LoadedModule) -> Self {
        let imports = module
            .imports
            .into_iter()
            .map(|(specifier, file)| ModuleImport { specifier, file: file.to_string() });
        Self {
            file: module.file.to_string(),
            version: module.version,
            code: module.code,
            exports: module.exports,
            imports: imports.collect(),
        }
    }
}
