//! What `keli/register` is told of each module of a program.

use super::{Loaded, Summary};
use crate::keli::Module;
use crate::keli::resolve::ExportTarget;
use crate::keli::types::Meaning;

/// One module of a program, compiled for Node's loader.
pub struct LoadedModule {
    pub summary: Summary,
    pub version: String,
    /// Absent if the loader has this version already.
    pub code: Option<String>,
    /// The exports that an ES module would hoist.
    pub functions: Vec<&'static str>,
    /// In the order of the source.
    pub import_sites: Vec<ImportSite>,
}

/// An `ffi.import`, with the place of its specifier counted from 1.
pub struct ImportSite {
    pub name: String,
    pub specifier: String,
    pub line: u32,
    pub column: u32,
}

impl LoadedModule {
    pub(super) fn new(loaded: &Loaded, version: String, code: Option<String>) -> Self {
        let module = loaded.module();
        let exports = module.into_iter().flat_map(|module| &module.interface.exports);
        let functions = exports
            .filter(|export| !matches!(export.target, ExportTarget::Definition(_)))
            .map(|export| export.name.as_str())
            .collect();
        let import_sites = module.map(import_sites).unwrap_or_default();
        Self { summary: Summary::of(loaded), version, code, functions, import_sites }
    }
}

fn import_sites(module: &Module) -> Vec<ImportSite> {
    let tree = &module.parsed.tree;
    let sites = module.inference.meanings.entries().filter_map(|(_, meaning)| {
        let Meaning::Import { name, specifier } = *meaning else { return None };
        let start = module.interface.source.position(tree[specifier].span.start);
        let [name, specifier] =
            [name, specifier].map(|text| tree[text].value.to_string_lossy().into());
        Some(ImportSite { name, specifier, line: start.line + 1, column: start.column + 1 })
    });
    let mut sites: Vec<_> = sites.collect();
    sites.sort_by_key(|site| (site.line, site.column));
    sites
}
