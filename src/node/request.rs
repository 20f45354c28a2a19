//! What JavaScript passes in.

use std::collections::HashMap;

use napi::bindgen_prelude::{Either, Uint8Array};
use napi_derive::napi;

use crate::keli::emit::{self, Format, Interop};
use crate::keli::lower::Caption;
use crate::project::{self, Input, OutputOptions, Settings, SourceMapKind, Text};
use crate::source::Language;

#[napi(object, object_to_js = false)]
pub struct Request {
    pub cwd: Option<String>,
    pub aliases: Option<HashMap<String, String>>,
    pub files: Option<HashMap<String, String>>,
    pub color: Option<bool>,
    pub lints: Option<bool>,
    pub filename: Option<String>,
    pub language: Option<String>,
    pub source: Option<Either<String, Uint8Array>>,
    pub format: Option<String>,
    pub source_map: Option<String>,
    pub declarations: Option<bool>,
    pub entry: Option<bool>,
    pub optimize: Option<bool>,
    pub for_coverage: Option<bool>,
    pub skipped_passes: Option<Vec<String>>,
    pub number_lines: Option<bool>,
    pub for_harness: Option<bool>,
    pub check_overflow: Option<bool>,
    pub linking: Option<Linking>,
}

#[derive(Default)]
#[napi(object, object_to_js = false)]
pub struct Linking {
    pub library: Option<String>,
    pub specifiers: Option<HashMap<String, String>>,
    pub interop: Option<HashMap<String, String>>,
    pub source_path: Option<SourcePath>,
    pub defer_effects: Option<bool>,
    pub source_name: Option<String>,
    pub wrapped_scripts: Option<Vec<String>>,
}

#[napi(object, object_to_js = false)]
pub struct SourcePath {
    pub path: String,
    pub url: String,
}

pub const INTEROPS: [(&str, Interop); 4] = [
    ("commonjs", Interop::CommonJs),
    ("json", Interop::Json),
    ("required", Interop::Required),
    ("without-default", Interop::WithoutDefault),
];

fn interop(name: &str) -> Option<Interop> {
    INTEROPS.iter().find(|&&(known, _)| known == name).map(|&(_, interop)| interop)
}

pub fn format(name: Option<String>) -> Format {
    if name.as_deref() == Some("cjs") { Format::CommonJs } else { Format::Esm }
}

impl Request {
    pub fn split(self) -> (Settings, Input, OutputOptions) {
        let settings = Settings {
            cwd: self.cwd.unwrap_or_default().into(),
            aliases: self.aliases.unwrap_or_default(),
            files: self.files.unwrap_or_default(),
            color: self.color.unwrap_or(false),
            lints: self.lints.unwrap_or(false),
        };
        let source = self.source.map(|source| match source {
            Either::A(text) => Text::Decoded(text),
            Either::B(bytes) => Text::Bytes(bytes.to_vec()),
        });
        let linking = self.linking.unwrap_or_default();
        let options = OutputOptions {
            format: format(self.format),
            source_map: self.source_map.map(|kind| {
                if kind == "inline" { SourceMapKind::Inline } else { SourceMapKind::Separate }
            }),
            declarations: self.declarations.unwrap_or(false),
            is_entry: self.entry.unwrap_or(true),
            optimize: self.optimize.unwrap_or(true),
            for_coverage: self.for_coverage.unwrap_or(false),
            skipped_passes: self.skipped_passes.unwrap_or_default(),
            observer: None,
            caption: match (self.for_harness, self.number_lines) {
                (Some(true), _) => Caption::Harness,
                (_, Some(true)) => Caption::Line,
                _ => Caption::None,
            },
            checks_overflow: self.check_overflow.unwrap_or(false),
            linking: project::Linking {
                library: linking.library,
                specifiers: linking.specifiers.unwrap_or_default(),
                interop: (linking.interop.into_iter().flatten())
                    .filter_map(|(specifier, name)| Some((specifier, interop(&name)?)))
                    .collect(),
                source_path: linking
                    .source_path
                    .map(|SourcePath { path, url }| emit::SourcePath { path, url }),
                defers_effects: linking.defer_effects.unwrap_or(false),
                source_name: linking.source_name,
                has_live_imports: false,
                maps_library: false,
                wrapped_scripts: linking.wrapped_scripts,
            },
        };
        let language = self
            .language
            .map(|name| if name == "khepri" { Language::Khepri } else { Language::Keli });
        (settings, Input { filename: self.filename, source, language, earlier: None }, options)
    }
}
