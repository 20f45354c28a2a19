//! Reads what a foreign file is, what it exports and what it goes on to load. Nothing is run.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::locate::{Locator, Target};
use crate::js::Outline;
use crate::keli::emit::Format;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Keli,
    Khepri,
    Module,
    CommonJs,
    Json,
    /// An addon, or a script with an extension that `import` does not know.
    OnlyRequired,
    /// Left to the host, such as TypeScript or a style sheet.
    Other,
}

/// By real path.
#[derive(Default)]
pub struct Contents {
    outlines: FxHashMap<PathBuf, Option<Arc<Outline>>>,
}

impl Contents {
    pub fn kind(&mut self, file: &Path) -> Kind {
        match extension(file).as_str() {
            "keli" => Kind::Keli,
            "kep" => Kind::Khepri,
            "mjs" => Kind::Module,
            "cjs" => Kind::CommonJs,
            "json" => Kind::Json,
            "node" => Kind::OnlyRequired,
            "js" | "" => match package_type(file).as_deref() {
                Some("module") => Kind::Module,
                Some("commonjs") => Kind::CommonJs,
                _ if self.outline(file).is_some_and(|found| found.is_module) => Kind::Module,
                _ => Kind::CommonJs,
            },
            "ts" | "mts" | "cts" => Kind::Other,
            _ if self.outline(file).is_some_and(|found| !found.is_module)
                && read(file).is_some_and(|text| text.contains("exports")) =>
            {
                Kind::OnlyRequired
            }
            _ => Kind::Other,
        }
    }

    fn outline(&mut self, file: &Path) -> Option<Arc<Outline>> {
        let parse = || Outline::of_file(&read(file)?).map(Arc::new);
        self.outlines.entry(file.into()).or_insert_with(parse).clone()
    }

    /// All exports of an ES module, unless only running something would tell.
    pub fn exports(&mut self, module: &Path, locator: &mut Locator) -> Option<Vec<String>> {
        let (mut names, mut pending) = (Vec::new(), vec![module.to_path_buf()]);
        let mut seen = FxHashSet::from_iter(pending.clone());
        while let Some(file) = pending.pop() {
            (self.kind(&file) == Kind::Module).then_some(())?;
            let outline = self.outline(&file)?;
            let is_passed_on = |name: &&String| file == module || *name != "default";
            names.extend(outline.exports.iter().filter(is_passed_on).cloned());
            for specifier in &outline.passes_on {
                let Target::File(next) = locator.find(file.parent()?, specifier, Format::Esm)?
                else {
                    return None;
                };
                pending.extend(seen.insert(next.real.clone()).then_some(next.real));
            }
        }
        Some(names)
    }

    /// A module with top-level `await` among `module` and all that it imports.
    pub fn awaiting(&mut self, module: &Path, locator: &mut Locator) -> Option<PathBuf> {
        self.search(module, locator, false, |contents, file| match contents.kind(file) {
            Kind::Module if contents.outline(file).is_some_and(|it| it.awaits_at_top_level) => {
                Step::Found
            }
            Kind::Module => Step::Enter,
            _ => Step::Skip,
        })
    }

    /// A Keli or Khepri file that the project's own JavaScript loads, from `script` on.
    pub fn loaded_source(&mut self, script: &Path, locator: &mut Locator) -> Option<PathBuf> {
        self.search(script, locator, true, |_, file| match extension(file).as_str() {
            "keli" | "kep" => Step::Found,
            _ if file.iter().any(|part| part == "node_modules") => Step::Skip,
            "js" | "mjs" | "cjs" => Step::Enter,
            _ => Step::Skip,
        })
    }

    fn search(
        &mut self,
        start: &Path,
        locator: &mut Locator,
        follows_require: bool,
        judge: impl Fn(&mut Self, &Path) -> Step,
    ) -> Option<PathBuf> {
        let mut pending = vec![start.to_path_buf()];
        let mut seen = FxHashSet::from_iter(pending.clone());
        while let Some(file) = pending.pop() {
            let outline = match judge(self, &file) {
                Step::Found => return Some(file),
                Step::Enter => self.outline(&file),
                Step::Skip => None,
            };
            let (Some(outline), Some(folder)) = (outline, file.parent()) else { continue };
            let imports = outline.imports.iter().map(|specifier| (specifier, Format::Esm));
            let requires = outline.requires.iter().map(|specifier| (specifier, Format::CommonJs));
            for (specifier, format) in imports.chain(requires.filter(|_| follows_require)) {
                if let Some(Target::File(next)) = locator.find(folder, specifier, format) {
                    pending.extend(seen.insert(next.real.clone()).then_some(next.real));
                }
            }
        }
        None
    }
}

enum Step {
    Found,
    Enter,
    Skip,
}

/// The names that a JSON file has, if it holds an object.
pub fn json_exports(file: &Path) -> Option<Vec<String>> {
    let json: serde_json::Value = serde_json::from_str(&read(file)?).ok()?;
    Some(json.as_object()?.keys().cloned().chain(["default".into()]).collect())
}

fn extension(file: &Path) -> String {
    file.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn read(file: &Path) -> Option<String> {
    let text = std::fs::read_to_string(file).ok()?;
    Some(text.strip_prefix('\u{FEFF}').map(String::from).unwrap_or(text))
}

fn package_type(file: &Path) -> Option<String> {
    let mut folders = file.ancestors().skip(1).take_while(|it| !it.ends_with("node_modules"));
    let manifest = folders.find_map(|folder| read(&folder.join("package.json")))?;
    let manifest: serde_json::Value = serde_json::from_str(&manifest).ok()?;
    manifest["type"].as_str().map(String::from)
}
