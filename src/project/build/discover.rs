//! Reads and parses some files and all that they import, a wave of files at a time, side by side.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Build, hash};
use crate::diagnostic::Diagnostic;
use crate::keli::Parsed;
use crate::keli::syntax::DeclarationKind;
use crate::project::Loaded;
use crate::project::cache::{self, Checked};
use crate::project::files::ReadError;
use crate::source::{FileId, Language, Source, Span};
use crate::{limits, parallel};

/// A file, as far as it can be understood alone.
pub enum Discovered {
    Module(Syntax, Vec<Option<Import>>),
    /// A Khepri script, or a file that could not be read.
    Finished(Loaded),
}

pub struct Syntax {
    pub parsed: Arc<Parsed>,
    /// An earlier result for the same text.
    pub cached: Option<Arc<Checked>>,
    pub text_hash: u64,
    /// A text that no file holds cannot be imported by a later build, so it need not be cached.
    pub is_kept: bool,
}

/// A `module.import`. One that has no specifier, or follows too many faults, is `None`.
pub struct Import {
    pub span: Span,
    pub target: Result<FileId, Diagnostic>,
    /// See [`Loaded::probed`].
    pub probed: Vec<PathBuf>,
}

impl Discovered {
    pub fn of_text(file: FileId, text: Result<String, ReadError>, is_kept: bool) -> Self {
        let text = match text {
            Ok(text) => text,
            Err(error) => return Self::Finished(Loaded::unreadable(file, &error)),
        };
        let cached = cache::get(file).filter(|cached| cached.module.parsed.source.text == text);
        let text_hash = match &cached {
            Some(cached) => cached.text_hash,
            None if is_kept => hash(&text),
            None => 0,
        };
        let parsed = match &cached {
            Some(cached) => Arc::clone(&cached.module.parsed),
            None => Arc::new(Parsed::new(Source::new(file, text))),
        };
        Self::Module(Syntax { parsed, cached, text_hash, is_kept }, Vec::new())
    }
}

/// The Keli files that these imports lead to.
pub fn targets(imports: &[Option<Import>]) -> impl Iterator<Item = (FileId, Language)> {
    let found = imports.iter().flatten().filter_map(|import| import.target.as_ref().ok());
    found.map(|&file| (file, Language::Keli))
}

impl Build {
    /// Passes over the files that are loaded, and the `importer` whose text the caller has.
    pub(super) fn discover(
        &mut self,
        mut wave: Vec<(FileId, Language)>,
        importer: Option<FileId>,
    ) -> FxHashMap<FileId, Discovered> {
        let (mut discovered, mut seen) = (FxHashMap::default(), FxHashSet::from_iter(importer));
        while !wave.is_empty() {
            wave.retain(|&(file, _)| !self.positions.contains_key(&file) && seen.insert(file));
            let read = |(file, language)| (file, self.read_alone(file, language));
            for (file, mut found) in parallel::map(std::mem::take(&mut wave), read) {
                if let Discovered::Module(syntax, imports) = &mut found {
                    *imports = self.find_imports(&syntax.parsed);
                    wave.extend(targets(imports));
                }
                discovered.insert(file, found);
            }
        }
        discovered
    }

    fn read_alone(&self, file: FileId, language: Language) -> Discovered {
        let text = self.read(file);
        match language {
            Language::Keli => Discovered::of_text(file, text, true),
            Language::Khepri => Discovered::Finished(Loaded::parsed_alone(file, language, text).0),
        }
    }

    pub(super) fn find_imports(&mut self, parsed: &Parsed) -> Vec<Option<Import>> {
        let (mut imports, mut faults) = (Vec::new(), 0);
        for declaration in &parsed.tree.declarations {
            let DeclarationKind::Import { path, .. } = declaration.kind else { continue };
            imports.push(path.filter(|_| faults <= limits::DIAGNOSTICS).map(|path| {
                let text = &declaration.nodes[path];
                let specifier = text.value.to_string_lossy();
                let target = self.finder.find(parsed.source.file, &specifier, text.span);
                faults += usize::from(target.is_err());
                let probed = std::mem::take(&mut self.finder.dependencies);
                Import { span: text.span, target, probed }
            }));
        }
        imports
    }
}
