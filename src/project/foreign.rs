//! Works out how a file that is built into another folder reaches the JavaScript that its source
//! reaches under the loader, and reports what would stop it.

mod contents;
mod errors;
mod locate;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use self::contents::{Contents, Kind};
use self::locate::{File, Locator, Target, is_relative};
use super::output::{Summary, Use, foreign_uses};
use super::{Build, Loaded};
use crate::diagnostic::{Code, Diagnostic};
use crate::js::{self, Outline};
use crate::keli::emit::{Format, Interop};
use crate::source::{FileId, Language};

/// Where the output of a file goes, and what will run it.
pub struct Destination {
    pub folder: PathBuf,
    /// Of Keli files. Khepri is always CommonJS.
    pub format: Format,
    pub can_require_esm: bool,
    /// The exports of the built-in modules that the file names, as far as they exist.
    pub builtins: HashMap<String, Vec<String>>,
}

/// One specifier of a file. `D` is a diagnostic, or its report.
pub struct Link<D> {
    pub specifier: String,
    /// Absent if it is built in, or was not found. The real path for Keli and Khepri.
    pub file: Option<PathBuf>,
    /// The query and fragment that follow the path.
    pub suffix: String,
    /// A specifier that does as well as a relative path to `file`, and is not tied to its place.
    pub portable: Option<String>,
    pub interop: Option<Interop>,
    pub faults: Vec<D>,
}

/// Remembers what it has read, so one serves a whole session.
pub struct Tracer {
    locator: Locator,
    contents: Contents,
}

impl Tracer {
    pub fn new(can_require_esm: bool) -> Self {
        Self { locator: Locator::new(can_require_esm), contents: Contents::default() }
    }

    /// The paths that the answers since the last call depend on, whether they exist or not.
    pub fn take_dependencies(&mut self) -> Vec<String> {
        let probed = std::mem::take(&mut self.locator.probed);
        let paths = probed.file_dependencies.into_iter().chain(probed.missing_dependencies);
        paths.map(|path| path.to_string_lossy().into()).collect()
    }

    pub fn links(
        &mut self,
        build: &mut Build,
        importer: FileId,
        to: &Destination,
    ) -> Vec<Link<Diagnostic>> {
        let mut groups: Vec<Vec<Use>> = Vec::new();
        for found in build.get(importer).into_iter().flat_map(foreign_uses) {
            match groups.iter_mut().find(|group| group[0].specifier == found.specifier) {
                Some(group) => group.push(found),
                None => groups.push(vec![found]),
            }
        }
        let is_external = build.modules.get(&importer).is_some_and(|module| module.is_external);
        let links = groups.iter().map(|uses| {
            let mut link = self.link(build, importer, uses, to);
            // A missing export harms only the callers of its binding, and is reported there.
            link.faults.retain(|fault| !is_external || fault.code != Code::ForeignExportNotFound);
            link
        });
        links.collect()
    }

    /// All of `uses` have one specifier.
    fn link(
        &mut self,
        build: &mut Build,
        importer: FileId,
        uses: &[Use],
        to: &Destination,
    ) -> Link<Diagnostic> {
        let Use { specifier, span, name } = &uses[0];
        let (folder, is_import) = (folder_of(importer), name.is_some());
        let format = if is_import { to.format } else { Format::CommonJs };
        let mut link = Link {
            specifier: specifier.clone(),
            file: None,
            suffix: String::new(),
            portable: None,
            interop: None,
            faults: Vec::new(),
        };
        let target = match is_import {
            true => self.locator.find_either(folder, specifier, format),
            false => self.locator.find(folder, specifier, format),
        };
        let file = match target {
            Some(Target::File(file)) => file,
            // An entry of `imports` in package.json led there.
            Some(Target::Builtin(name)) if specifier.starts_with('#') => {
                return Link { portable: Some(name), ..link };
            }
            _ => {
                let is_inline = format == Format::Esm && specifier.starts_with("data:");
                // Another version of Node may have more.
                if let Some(exports) = to.builtins.get(specifier) {
                    link.faults = missing_exports(uses, exports, false);
                } else if !is_inline && !self.is_only_at_destination(specifier, format, to) {
                    link.faults.push(errors::module_not_found(*span, specifier));
                }
                return link;
            }
        };

        let kind = self.contents.kind(&file.real);
        let mut exports = match kind {
            Kind::Module if is_import => self.contents.exports(&file.real, &mut self.locator),
            Kind::Json => contents::json_exports(&file.real),
            Kind::Keli => keli_exports(build, &file.real),
            _ => None,
        };
        link.interop = match (kind, &mut exports) {
            (Kind::Keli, Some(names)) if !names.iter().any(|name| name == "default") => {
                names.push("default".into());
                Some(Interop::WithoutDefault)
            }
            (Kind::CommonJs | Kind::Khepri, _) => Some(Interop::CommonJs),
            (Kind::Json, _) => Some(Interop::Json),
            (Kind::OnlyRequired, _) => Some(Interop::Required),
            _ => None,
        };
        let is_fatal = format == Format::Esm && kind != Kind::Json;
        link.faults.extend(exports.iter().flat_map(|all| missing_exports(uses, all, is_fatal)));
        if format == Format::CommonJs {
            link.faults.extend(self.fault_of_requiring(&file, kind, &uses[0], to));
        }
        if matches!(kind, Kind::Keli | Kind::Khepri) {
            return Link { file: Some(file.real), ..link };
        }
        let source = self.contents.loaded_source(&file.real, &mut self.locator);
        link.faults.extend(source.map(|source| errors::loader_needed(*span, &source)));
        let format = if kind == Kind::OnlyRequired { Format::CommonJs } else { format };
        link.portable = self.portable(importer, specifier, &file, format, to);
        let suffix = if format == Format::Esm { file.suffix } else { String::new() };
        Link { file: Some(file.path), suffix, ..link }
    }

    fn is_only_at_destination(
        &mut self,
        specifier: &str,
        format: Format,
        to: &Destination,
    ) -> bool {
        !is_relative(specifier)
            && matches!(self.locator.find(&to.folder, specifier, format), Some(Target::File(_)))
    }

    /// The specifier, completed if need be, if it leads to `file` from the destination too.
    fn portable(
        &mut self,
        importer: FileId,
        specifier: &str,
        file: &File,
        format: Format,
        to: &Destination,
    ) -> Option<String> {
        // To `import`, a path with a drive letter is a URL of an unknown scheme.
        let has_drive = Path::new(specifier).is_absolute() && !specifier.starts_with('/');
        if is_relative(specifier) || (has_drive && format == Format::Esm) {
            return None;
        }
        // A folder that is deployed by itself has its own copies of the project's packages.
        let is_same = |found: &File| {
            found.real == file.real || (!importer.is_in_package() && found.is_copy_of(file))
        };
        let endings = ["", ".js", ".json", "/index.js", "/index.json"];
        endings.into_iter().map(|ending| format!("{specifier}{ending}")).find(|candidate| {
            let found = self.locator.find(&to.folder, candidate, format);
            matches!(found, Some(Target::File(found))
                if is_same(&found) && (format == Format::CommonJs || is_complete(candidate, &found)))
        })
    }

    fn fault_of_requiring(
        &mut self,
        file: &File,
        kind: Kind,
        Use { specifier, span, name }: &Use,
        to: &Destination,
    ) -> Option<Diagnostic> {
        let better_format = match kind {
            Kind::Module => {
                if let Some(awaiting) = self.contents.awaiting(&file.real, &mut self.locator) {
                    return Some(errors::awaits(*span, specifier, &awaiting, name.is_some()));
                }
                name.is_some().then_some("esm")
            }
            Kind::Keli if to.format == Format::Esm => Some("cjs"),
            _ => return None,
        };
        (!to.can_require_esm).then(|| errors::cannot_require(*span, specifier, better_format))
    }

    /// What the file's `ffi.javascript` relies on and would not have.
    pub fn faults_of_code(&mut self, loaded: &Loaded, format: Format) -> Vec<Diagnostic> {
        let (Some(module), mut faults) = (loaded.module(), Vec::new()) else { return Vec::new() };
        for foreign in module.inference.foreign() {
            let literal = &module.parsed.tree[foreign.owner].nodes[foreign.text];
            let (text, span) = (literal.value.to_string_lossy(), literal.span);
            let Ok(expr) = js::parse_expression(&text) else { continue };
            let outline = Outline::of_expression(&expr);
            if format == Format::CommonJs && outline.uses_import_meta {
                faults.push(errors::import_meta_in_commonjs(span));
            }
            let absent = ["module", "exports"].into_iter().filter(|&name| {
                format == Format::Esm
                    && foreign.template.globals.iter().any(|global| global.as_str() == name)
                    && !foreign.template.bound.iter().any(|bound| bound.as_str() == name)
                    && !text.contains(&format!("typeof {name}"))
            });
            faults.extend(absent.map(|name| errors::commonjs_name_in_module(span, name)));
            for specifier in &outline.requires {
                let folder = folder_of(loaded.source.file);
                if let Some(Target::File(file)) =
                    self.locator.find(folder, specifier, Format::CommonJs)
                {
                    let source = self.contents.loaded_source(&file.real, &mut self.locator);
                    faults.extend(source.map(|source| errors::loader_needed(span, &source)));
                }
            }
        }
        faults
    }
}

fn folder_of(file: FileId) -> &'static Path {
    file.path().parent().unwrap_or(file.path())
}

/// Whether `import` finds the file too: unlike Node, the resolver looks into a package's folders.
fn is_complete(specifier: &str, found: &File) -> bool {
    let name_parts = if specifier.starts_with('@') { 2 } else { 1 };
    specifier.split('/').count() <= name_parts
        || found.is_mapped
        || specifier.starts_with('#')
        || specifier.strip_suffix(&found.suffix).is_some_and(|path| {
            !path.ends_with('/') && Path::new(path).file_name() == found.path.file_name()
        })
}

fn keli_exports(build: &mut Build, file: &Path) -> Option<Vec<String>> {
    let file = build.identify(file);
    build.load_file(file, Language::Keli);
    let is_sound = |loaded: &&Loaded| !loaded.diagnostics().iter().any(|found| found.is_error());
    let summary = Summary::of(build.get(file).filter(is_sound)?);
    Some(summary.exports.into_iter().map(String::from).collect())
}

fn missing_exports(uses: &[Use], exports: &[String], is_fatal: bool) -> Vec<Diagnostic> {
    let faults = uses.iter().filter_map(|Use { specifier, name, .. }| {
        let (name, span) = name.as_ref().filter(|(name, _)| !exports.contains(name))?;
        Some(errors::export_not_found(*span, name, specifier, exports, is_fatal))
    });
    faults.collect()
}
