//! One file of a build: its text, what became of it, and its diagnostics.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use super::cache::Checked;
use super::errors;
use super::files::ReadError;
use crate::diagnostic::Diagnostic;
use crate::keli::resolve::Modules;
use crate::keli::syntax::{self, Tree};
use crate::keli::{Module, lint};
use crate::khepri::Script;
use crate::source::{FileId, Language, Source, Span};

pub struct Loaded {
    pub source: Arc<Source>,
    /// Absent if the file is not Keli, or could not be read.
    pub(super) checked: Option<Arc<Checked>>,
    /// Present if the file is Khepri.
    pub script: Option<Script>,
    /// What is wrong with the file itself or with its imports.
    pub(super) faults: Vec<Diagnostic>,
    /// Found when they are first asked for.
    pub(super) lints: OnceLock<Vec<Diagnostic>>,
    /// Changes with the file's path and text, and with the version of anything that it imports.
    pub version: u64,
    /// Where each import that was found has its specifier.
    pub imports: Vec<(Span, FileId)>,
    /// Other paths that decided what was found, whether they exist or not.
    pub probed: Vec<PathBuf>,
}

impl Loaded {
    /// A file with only the faults of its own encoding and syntax, and its tree if it is Keli.
    pub(super) fn parsed_alone(
        file: FileId,
        language: Language,
        text: Result<String, ReadError>,
    ) -> (Self, Option<Tree>) {
        match (text, language) {
            (Err(error), _) => (Self::unreadable(file, &error), None),
            (Ok(text), Language::Khepri) => (Self::script(file, text), None),
            (Ok(text), Language::Keli) => {
                let (tree, faults) = syntax::parse(&text);
                (Self::unchecked(Source::new(file, text), None, faults), Some(tree))
            }
        }
    }

    pub(super) fn unreadable(file: FileId, error: &ReadError) -> Self {
        let (text, fault) = match error {
            ReadError::Io(error) => ("", errors::unreadable_file(file, error)),
            ReadError::Decode(error) => (error.text_before(), error.into()),
        };
        Self::unchecked(Source::new(file, text.into()), None, vec![fault])
    }

    pub(super) fn script(file: FileId, text: String) -> Self {
        let (script, faults) = Script::parse(&text);
        Self::unchecked(Source::new(file, text), Some(script), faults)
    }

    fn unchecked(source: Source, script: Option<Script>, faults: Vec<Diagnostic>) -> Self {
        Self {
            source: Arc::new(source),
            checked: None,
            script,
            faults,
            lints: OnceLock::new(),
            version: 0,
            imports: Vec::new(),
            probed: Vec::new(),
        }
    }

    pub fn module(&self) -> Option<&Module> {
        self.checked.as_ref().map(|checked| &checked.module)
    }

    /// The diagnostics with the [lints](lint) among them.
    pub fn diagnostics_and_lints(&self, modules: &Modules) -> Vec<&Diagnostic> {
        let check = |module| lint::check(module, &self.imports, modules);
        let find = || self.module().map(check).unwrap_or_default();
        let mut all = self.diagnostics();
        all.extend(self.lints.get_or_init(find));
        all.sort_by_key(|diagnostic| diagnostic.span.start);
        all
    }

    /// In the order of the text.
    pub fn diagnostics(&self) -> Vec<&Diagnostic> {
        let of_module = self
            .module()
            .into_iter()
            .flat_map(|module| module.parsed.diagnostics.iter().chain(&module.diagnostics));
        let mut all: Vec<_> = self.faults.iter().chain(of_module).collect();
        all.sort_by_key(|diagnostic| diagnostic.span.start);
        // One forgotten import would be reported at every use of each of its names.
        let mut forgotten = FxHashSet::default();
        all.retain(|&diagnostic| {
            let is_import = diagnostic
                .fix
                .as_ref()
                .is_some_and(|fix| fix.replacement.starts_with("= module.import"));
            !is_import || forgotten.insert(&diagnostic.message)
        });
        all.dedup_by(|one, other| one.span == other.span && one.message == other.message);
        all
    }
}
