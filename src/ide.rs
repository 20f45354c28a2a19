//! What an editor asks about a program, answered from the compiler's own phases.
//!
//! Places are byte offsets here, and nothing knows the protocol. No state outlives a question: each
//! [`Analysis`] looks at the files anew, and `project`'s cache makes that cheap.

mod actions;
mod completion;
mod describe;
mod draft;
mod families;
mod highlight;
mod hints;
mod hover;
mod input;
mod navigation;
mod occurrences;
mod offers;
mod outline;
mod pattern_site;
mod project_files;
mod rename;
mod repl;
mod signature_help;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

pub use self::actions::Action;
pub use self::completion::{Completion, Completions};
pub use self::highlight::Highlight;
pub use self::hints::Hint;
pub use self::hover::Hover;
pub use self::input::{is_in_text, is_unfinished};
pub use self::outline::Item;
pub use self::repl::{Echo, Repl, Submitted};
pub use self::signature_help::{Signature, SignatureHelp};
use crate::diagnostic::Diagnostic;
use crate::keli::library::Library;
use crate::keli::resolve::Scope;
use crate::keli::syntax::Tree;
use crate::keli::{self, Module};
use crate::project::{Build, Files, Loaded};
use crate::source::{FileId, Language, Source, Span};

/// What the editor has open.
#[derive(Clone, Default)]
pub struct Workspace {
    /// Where to look for the files that use a name.
    pub folders: Vec<PathBuf>,
    /// These are read in place of the disk.
    pub buffers: BTreeMap<FileId, Buffer>,
}

#[derive(Clone)]
pub struct Buffer {
    pub source: Arc<Source>,
    pub language: Language,
}

/// One view of the workspace, for one question.
pub struct Analysis<'a> {
    workspace: &'a Workspace,
    build: Build,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Location {
    pub file: FileId,
    pub span: Span,
}

#[derive(Debug)]
pub struct Edit {
    pub at: Location,
    pub text: String,
}

/// What sort of thing a name stands for, by which editors choose its icon.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Sort {
    Local,
    Constant,
    Function,
    Property,
    Tag,
    Union,
    Alias,
    Interface,
    TypeVariable,
    Constructor,
    Match,
    Keyword,
    File,
    Folder,
}

impl Workspace {
    pub fn analyse(&self) -> Analysis<'_> {
        let texts =
            self.buffers.iter().map(|(file, open)| (file.path().into(), open.source.text.clone()));
        Analysis { workspace: self, build: Build::new(Files::new(texts), []) }
    }

    fn language(&self, file: FileId) -> Language {
        self.buffers.get(&file).map_or_else(|| Language::of(file.path()), |open| open.language)
    }
}

impl Analysis<'_> {
    /// Checks the files. Returns them and all that they import, and any that were checked before.
    pub fn reached_from(&mut self, files: impl IntoIterator<Item = FileId>) -> Vec<FileId> {
        files.into_iter().for_each(|file| self.load(file));
        self.build.files().collect()
    }

    /// A file that has been checked, with its diagnostics.
    pub fn loaded(&self, file: FileId) -> Option<&Loaded> {
        self.build.get(file)
    }

    /// What the editor shows for a file, lints included.
    pub fn diagnostics<'l>(&self, loaded: &'l Loaded) -> Vec<&'l Diagnostic> {
        loaded.diagnostics_and_lints(&self.build.modules)
    }

    /// The text of any file, open or not.
    pub fn text(&mut self, file: FileId) -> Option<Arc<Source>> {
        if let Some(open) = self.workspace.buffers.get(&file) {
            return Some(Arc::clone(&open.source));
        }
        self.load(file);
        self.loaded(file).map(|loaded| Arc::clone(&loaded.source))
    }

    /// The text of a file that some answer has pointed into.
    pub fn source(&self, file: FileId) -> Option<&Source> {
        let library = &*Library::get().signature.source;
        let open = || self.workspace.buffers.get(&file).map(|open| &*open.source);
        Some(library)
            .filter(|_| library.file == file)
            .or_else(open)
            .or_else(|| self.build.source(file))
    }

    /// The text in the one style. Khepri has none, and a file with syntax errors is left alone.
    pub fn formatted(&mut self, file: FileId) -> Option<String> {
        let parsed = &self.view(file, |module, _| Some(Arc::clone(&module.parsed)))?;
        let is_sound = !parsed.diagnostics.iter().any(|diagnostic| diagnostic.is_error());
        is_sound.then(|| keli::format::format(&parsed.source.text, &parsed.tree))
    }

    /// The workspace as it would be after the edits, which are in order and in Keli files.
    fn edited(&self, edits: &[Edit]) -> Workspace {
        let mut changed = self.workspace.clone();
        for edits in edits.chunk_by(|one, next| one.at.file == next.at.file) {
            let file = edits[0].at.file;
            let old = self.source(file).map_or("", |source| &source.text);
            let (mut text, mut copied) = (String::new(), 0);
            for Edit { at, text: new } in edits {
                text.extend([&old[copied..at.span.start as usize], new]);
                copied = at.span.end as usize;
            }
            let source = Arc::new(Source::new(file, text + &old[copied..]));
            changed.buffers.insert(file, Buffer { source, language: Language::Keli });
        }
        changed
    }

    fn load(&mut self, file: FileId) {
        self.build.load_file(file, self.workspace.language(file));
    }

    /// Answers from a checked Keli file. For any other file there is no answer.
    fn view<T>(
        &mut self,
        file: FileId,
        answer: impl FnOnce(&Module, World) -> Option<T>,
    ) -> Option<T> {
        self.load(file);
        let module = self.build.get(file)?.module()?;
        let imports = module.imports(&self.build.modules);
        let scope = Scope { own: &module.signature, imports: &imports };
        answer(module, World { scope, own_tree: &module.parsed.tree, build: &self.build })
    }
}

/// Everything that one module can refer to, with the trees that hold the docstrings.
#[derive(Clone, Copy)]
struct World<'a> {
    scope: Scope<'a>,
    own_tree: &'a Tree,
    build: &'a Build,
}

impl<'a> World<'a> {
    fn tree(self, file: FileId) -> &'a Tree {
        if file == self.scope.own.file() {
            return self.own_tree;
        }
        let module = self.build.get(file).and_then(Loaded::module);
        module.map_or(&Library::get().tree, |module| &module.parsed.tree)
    }
}
