//! What `Session.trace` takes and returns.

use std::collections::HashMap;

use napi_derive::napi;

use super::request::{self, INTEROPS};
use crate::diagnostic::Report;
use crate::project::{self, Outcome};

#[napi(object, object_to_js = false)]
pub struct Destination {
    pub folder: String,
    pub format: String,
    pub can_require_esm: bool,
    pub builtins: HashMap<String, Vec<String>>,
}

#[napi(object, object_from_js = false)]
pub struct Trace {
    pub links: Vec<Link>,
    pub diagnostics: serde_json::Value,
    pub dependencies: Vec<String>,
}

#[napi(object, object_from_js = false)]
pub struct Link {
    pub specifier: String,
    pub file: Option<String>,
    pub suffix: String,
    pub portable: Option<String>,
    pub interop: Option<&'static str>,
    pub diagnostics: serde_json::Value,
}

impl From<Destination> for project::Destination {
    fn from(Destination { folder, format, can_require_esm, builtins }: Destination) -> Self {
        let format = request::format(Some(format));
        Self { folder: folder.into(), format, can_require_esm, builtins }
    }
}

impl From<Outcome<Vec<project::Link<Report>>>> for Trace {
    fn from(outcome: Outcome<Vec<project::Link<Report>>>) -> Self {
        let links = outcome.value.into_iter().flatten().map(|link| Link {
            specifier: link.specifier,
            file: link.file.map(|file| file.to_string_lossy().into()),
            suffix: link.suffix,
            portable: link.portable,
            interop: INTEROPS.iter().find(|it| Some(it.1) == link.interop).map(|it| it.0),
            diagnostics: serde_json::json!(link.faults),
        });
        Self {
            links: links.collect(),
            diagnostics: serde_json::json!(outcome.diagnostics),
            dependencies: outcome.dependencies,
        }
    }
}
