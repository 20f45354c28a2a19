//! Finds the file that a `module.import` means: beside the importer, through an alias, or in
//! `node_modules`.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::errors;
use super::exports::Exports;
use super::files::{Files, is_keli, normalized};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};

pub struct Finder {
    pub files: Files,
    /// Those of the options, each name with its `$`, which hide those of `package.json`.
    aliases: BTreeMap<String, PathBuf>,
    /// The other paths that the last answer depends on, whether they exist or not, for the taking.
    pub dependencies: Vec<PathBuf>,
    found: FxHashMap<(&'static Path, String), (FileId, Vec<PathBuf>)>,
    /// Made when a package first needs it.
    exports: Option<Exports>,
}

#[derive(Default, Deserialize)]
struct Manifest {
    #[serde(default)]
    keli: Settings,
    #[serde(default)]
    main: serde_json::Value,
    #[serde(default)]
    name: serde_json::Value,
    exports: Option<IgnoredAny>,
}

#[derive(Default, Deserialize)]
struct Settings {
    #[serde(default)]
    aliases: BTreeMap<String, String>,
}

impl Finder {
    pub fn new<'a>(files: Files, aliases: impl IntoIterator<Item = (&'a str, PathBuf)>) -> Self {
        let aliases =
            aliases.into_iter().map(|(name, folder)| (with_dollar(name), folder)).collect();
        Self {
            files,
            aliases,
            dependencies: Vec::new(),
            found: FxHashMap::default(),
            exports: None,
        }
    }

    /// `span` is where the importer has the specifier.
    pub fn find(
        &mut self,
        importer: FileId,
        specifier: &str,
        span: Span,
    ) -> Result<FileId, Diagnostic> {
        let folder = importer.path().parent().unwrap_or(Path::new(""));
        let key = (folder, specifier.to_owned());
        if let Some((file, dependencies)) = self.found.get(&key) {
            self.dependencies.clone_from(dependencies);
            return Ok(*file);
        }
        let aliased = specifier
            .starts_with('$')
            .then(|| self.expand_alias(folder, specifier, span))
            .transpose()?;
        let is_bare = aliased.is_none()
            && matches!(Path::new(specifier).components().next(), Some(Component::Normal(_)));
        let wanted =
            with_extension(&normalized(&aliased.unwrap_or_else(|| folder.join(specifier))));
        let found = self
            .probe(&wanted)
            .or_else(|| is_bare.then(|| self.find_in_packages(folder, specifier))?);
        let file = found.ok_or_else(|| {
            let is_zipped = |above: &Path| self.files.find(&above.join(".pnp.cjs")).is_some();
            let fault =
                errors::module_not_found(span, specifier, &wanted, is_bare, &siblings(&wanted));
            if is_bare && folder.ancestors().any(is_zipped) {
                errors::under_plug_and_play(fault)
            } else {
                fault
            }
        })?;
        self.found.insert(key, (file, self.dependencies.clone()));
        Ok(file)
    }

    fn probe(&mut self, path: &Path) -> Option<FileId> {
        let found = self.files.find(path);
        if found.as_deref() != Some(path) {
            // A file may yet be made here, or the link that is here may be pointed elsewhere.
            self.dependencies.push(path.into());
        }
        found.map(|real| FileId::new(&real))
    }

    fn find_in_packages(&mut self, folder: &Path, specifier: &str) -> Option<FileId> {
        if specifier.starts_with('#') {
            return self.follow_exports(folder, specifier);
        }
        let parts = if specifier.starts_with('@') { 2 } else { 1 };
        let name = specifier.split('/').take(parts).collect::<Vec<_>>().join("/");
        let installed =
            folder.ancestors().find_map(|above| self.find_installed(above, &name, specifier));
        // A package may import what it exports by its own name.
        installed.or_else(|| {
            let own = self.nearest_manifest(folder)?.1.ok()?;
            (own.name == name && own.exports.is_some())
                .then(|| self.follow_exports(folder, specifier))?
        })
    }

    /// Looks in the `node_modules` of one folder: by the package's `exports`, or else by the path.
    fn find_installed(&mut self, above: &Path, name: &str, specifier: &str) -> Option<FileId> {
        let packages = above.join("node_modules");
        let manifest = self.read_manifest(&packages.join(name).join("package.json"));
        if manifest
            .is_some_and(|manifest| manifest.is_ok_and(|manifest| manifest.exports.is_some()))
            && let Some(file) = self.follow_exports(above, specifier)
        {
            return Some(file);
        }
        let inside = normalized(&packages.join(specifier));
        self.probe(&with_extension(&inside)).or_else(|| {
            let manifest = self.read_manifest(&inside.join("package.json"));
            let manifest = manifest.and_then(Result::ok).unwrap_or_default();
            let main = manifest.main.as_str().filter(|main| main.ends_with(".keli"));
            self.probe(&normalized(&inside.join(main.unwrap_or("index.keli"))))
        })
    }

    fn follow_exports(&mut self, folder: &Path, specifier: &str) -> Option<FileId> {
        let exports =
            self.exports.get_or_insert_with(|| Exports::new(Arc::clone(&self.files.in_memory)));
        let path = exports.resolve(folder, specifier, &mut self.dependencies)?;
        self.probe(&path)
    }

    /// Whether a bare or `#` specifier leads to the same place from both files.
    pub fn share_package(&mut self, one: FileId, other: FileId) -> bool {
        let folders = [one, other].map(|file| file.path().parent());
        folders[0] == folders[1] || {
            let [one, other] = folders.map(|folder| Some(self.nearest_manifest(folder?)?.0));
            one.is_some() && one == other
        }
    }

    fn nearest_manifest<'a>(
        &mut self,
        folder: &'a Path,
    ) -> Option<(&'a Path, Result<Manifest, String>)> {
        folder
            .ancestors()
            .find_map(|above| Some((above, self.read_manifest(&above.join("package.json"))?)))
    }

    fn expand_alias(
        &mut self,
        folder: &Path,
        specifier: &str,
        span: Span,
    ) -> Result<PathBuf, Diagnostic> {
        let (name, rest) = specifier.split_once('/').unwrap_or((specifier, ""));
        if let Some(target) = self.aliases.get(name) {
            return Ok(target.join(rest));
        }
        let mut aliases = BTreeMap::new();
        if let Some((root, manifest)) = self.nearest_manifest(folder) {
            let manifest = manifest.map_err(|reason| {
                errors::invalid_package_json(span, &root.join("package.json"), &reason)
            })?;
            aliases.insert("$root".to_owned(), root.to_owned());
            aliases.extend(
                manifest
                    .keli
                    .aliases
                    .iter()
                    .map(|(name, target)| (with_dollar(name), root.join(target))),
            );
        }
        let known = aliases.keys().chain(self.aliases.keys()).map(String::as_str);
        aliases
            .get(name)
            .map(|target| target.join(rest))
            .ok_or_else(|| errors::unknown_alias(span, name, known))
    }

    /// Nothing if there is no such file, and a reason if it is unusable.
    fn read_manifest(&mut self, path: &Path) -> Option<Result<Manifest, String>> {
        let real = self.probe(path)?.path();
        let text = self.files.read(real).map_err(|error| error.to_string());
        self.dependencies.push(real.into());
        Some(text.and_then(|text| serde_json::from_str(&text).map_err(|error| error.to_string())))
    }
}

fn with_dollar(name: &str) -> String {
    format!("${}", name.trim_start_matches('$').trim_end_matches('/'))
}

fn with_extension(path: &Path) -> PathBuf {
    if is_keli(path) { path.into() } else { path.with_added_extension("keli") }
}

/// The names of the Keli files beside one that is missing.
fn siblings(missing: &Path) -> Vec<String> {
    let entries =
        missing.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
    names.filter_map(|name| Some(name.strip_suffix(".keli")?.to_owned())).collect()
}
