//! What `keli/register` is told of each module of a program.

use rustc_hash::FxHashSet;

use super::output::foreign_uses;
use super::{Build, Loaded, Output, Summary};
use crate::keli::resolve::ExportTarget;
use crate::source::FileId;

/// One module of a program, compiled for Node's loader.
pub struct LoadedModule {
    pub summary: Summary,
    pub version: String,
    /// Absent if the loader has this version already.
    pub code: Option<String>,
    /// See [`Output::load_order`]. It comes with the code.
    pub load_order: Vec<&'static str>,
    /// The exports that an ES module would hoist.
    pub functions: Vec<&'static str>,
    pub import_sites: Vec<ImportSite>,
}

/// An `ffi.import`, with the place of its specifier counted from 1.
pub struct ImportSite {
    pub name: String,
    pub specifier: String,
    pub line: u32,
    pub column: u32,
}

/// Those of a program's files that running the last one loads, each with the imports that it loads.
pub(super) fn loaded_modules<'a>(
    build: &Build,
    program: &[&'a Loaded],
) -> Vec<(&'a Loaded, Vec<FileId>)> {
    let mut wanted: FxHashSet<_> =
        program.last().map(|root| root.source.file).into_iter().collect();
    let mut modules = Vec::new();
    for &loaded in program.iter().rev() {
        if wanted.contains(&loaded.source.file) {
            let imports = loaded.module().map(|module| module.loaded_imports(&build.modules));
            wanted.extend(imports.iter().flatten());
            modules.push((loaded, imports.unwrap_or_default()));
        }
    }
    modules.reverse();
    modules
}

impl LoadedModule {
    pub(super) fn new(
        loaded: &Loaded,
        imports: &[FileId],
        version: String,
        output: Option<Output>,
    ) -> Self {
        let module = loaded.module();
        let exports = module.into_iter().flat_map(|module| &module.signature.exports);
        let functions = exports
            .filter(|export| !matches!(export.target, ExportTarget::Definition(_)))
            .map(|export| export.name.as_str())
            .collect();
        let (code, load_order) = output.map(|output| (output.code, output.load_order)).unzip();
        let mut summary = Summary::of(loaded);
        summary.imports.retain(|(_, file)| imports.contains(file));
        Self {
            summary,
            version,
            code,
            load_order: load_order.unwrap_or_default(),
            functions,
            import_sites: import_sites(loaded),
        }
    }
}

fn import_sites(loaded: &Loaded) -> Vec<ImportSite> {
    let sites = foreign_uses(loaded).filter_map(|found| {
        let ((name, _), start) = (found.name?, loaded.source.position(found.span.start));
        let (line, column) = (start.line + 1, start.column + 1);
        Some(ImportSite { name, specifier: found.specifier, line, column })
    });
    sites.collect()
}
