//! Finds the file that a `module.import` means: beside the importer, through an alias, or in
//! `node_modules`.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::errors;
use super::files::{Files, normalized};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};

pub struct Finder {
    pub files: Files,
    /// Those of the options, each name with its `$`, which hide those of `package.json`.
    aliases: BTreeMap<String, PathBuf>,
    /// The other paths that the last answer depends on, whether they exist or not, for the taking.
    pub dependencies: Vec<PathBuf>,
    found: FxHashMap<(&'static Path, String), (FileId, Vec<PathBuf>)>,
}

#[derive(Default, Deserialize)]
struct Manifest {
    #[serde(default)]
    keli: Settings,
    #[serde(default)]
    main: serde_json::Value,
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
        Self { files, aliases, dependencies: Vec::new(), found: FxHashMap::default() }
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
            errors::module_not_found(span, specifier, &wanted, is_bare, &siblings(&wanted))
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
        folder.ancestors().find_map(|above| {
            let inside = above.join("node_modules").join(specifier);
            let real = self.files.find(&with_extension(&inside)).or_else(|| {
                let manifest = self.read_manifest(&inside.join("package.json"));
                let manifest = manifest.and_then(Result::ok).unwrap_or_default();
                let main = manifest.main.as_str().filter(|main| main.ends_with(".keli"));
                self.files.find(&inside.join(main.unwrap_or("index.keli")))
            })?;
            Some(FileId::new(&real))
        })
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
        if let Some((root, manifest)) = folder
            .ancestors()
            .find_map(|above| Some((above, self.read_manifest(&above.join("package.json"))?)))
        {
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
        let real = self.files.find(path)?;
        let text = self.files.read(&real).map_err(|error| error.to_string());
        self.dependencies.push(real);
        Some(text.and_then(|text| serde_json::from_str(&text).map_err(|error| error.to_string())))
    }
}

fn with_dollar(name: &str) -> String {
    format!("${}", name.trim_start_matches('$').trim_end_matches('/'))
}

fn with_extension(path: &Path) -> PathBuf {
    let has_it = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("keli"));
    if has_it { path.into() } else { path.with_added_extension("keli") }
}

/// The names of the Keli files beside one that is missing.
fn siblings(missing: &Path) -> Vec<String> {
    let entries =
        missing.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
    names.filter_map(|name| Some(name.strip_suffix(".keli")?.to_owned())).collect()
}
