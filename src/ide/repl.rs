//! The compiler's side of the REPL.
//!
//! Each entry is a module that imports all earlier ones, and whose names hide theirs. So nothing
//! that has run is compiled or run again, and a name keeps the meaning that it had where it was used.

use std::collections::BTreeSet;

use super::completion::{Completions, complete};
use super::draft::Text;
use super::input::as_declarations;
use super::{Sort, World, describe};
use crate::diagnostic::{Code, Report};
use crate::keli::lower::Caption;
use crate::keli::resolve::Scope;
use crate::keli::syntax::{self, DeclarationKind};
use crate::project::{self, Input, LoadedModule, Outcome, OutputOptions, Session, Settings};
use crate::source::{FileId, Source, Span, normalize};

pub struct Repl {
    session: Session,
    state: State,
    /// What [`Repl::undo`] goes back to: a state, and the number of files that were loaded.
    previous: (State, usize),
    entries: usize,
}

#[derive(Clone, Default)]
struct State {
    /// The entries that declared something, and the files that they imported.
    visible: Vec<FileId>,
    /// The last of them, if it declares an interface and has nothing to run. The functions of an
    /// interface must be in its module, so later ones are added to this entry.
    open: Option<FileId>,
}

pub struct Submitted {
    /// The entry comes last.
    pub outcome: Outcome<Vec<LoadedModule>>,
    pub echoes: Vec<Echo>,
}

/// What to show for one declaration.
pub enum Echo {
    Head(String),
    /// A constant's name, whose value only running the entry can give.
    Constant(&'static str),
}

impl Repl {
    pub fn new(settings: Settings) -> Self {
        Self {
            session: Session::new(settings),
            state: State::default(),
            previous: Default::default(),
            entries: 0,
        }
    }

    /// Compiles an entry. Unless it has an error or is undone, later ones can use what it declares.
    pub fn submit(&mut self, input: &str, known_versions: &[String]) -> Submitted {
        let text = as_declarations(&normalize(input.into()));
        let (tree, _) = syntax::parse(&text);
        self.previous = (self.state.clone(), self.session.build().file_count());
        self.entries += 1;
        let has_only_functions =
            tree.declarations.iter().all(|found| found.as_function().is_some());
        if let Some(open) = self.state.open.filter(|_| has_only_functions) {
            let earlier =
                self.session.build().source(open).map(|source| source.text.clone() + "\n");
            let start = earlier.as_ref().map_or(0, String::len);
            self.state.visible.retain(|&file| file != open);
            let joined =
                self.add(earlier.unwrap_or_default() + &text, start as u32, known_versions);
            let is_redefinition = |report: &Report| report.code == Code::DuplicateFunction.as_str();
            if !joined.outcome.diagnostics.iter().any(is_redefinition) {
                return joined;
            }
        }
        self.add(text, 0, known_versions)
    }

    /// Forgets the last entry, because running it failed.
    pub fn undo(&mut self) {
        self.state = self.previous.0.clone();
        self.session.build().forget_after(self.previous.1);
    }

    /// The word that `input` ends with, and each word that could stand in its place.
    pub fn complete(&mut self, input: &str) -> Option<(String, Vec<String>)> {
        let text = as_declarations(&normalize(input.into()));
        let (build, offset) = (self.session.build(), text.len() as u32);
        let (source, loaded) =
            (Source::new(FileId::new("[completion]".as_ref()), text), build.file_count());
        let found = complete(build, Text { source: &source, earlier: &self.state.visible }, offset);
        build.forget_after(loaded);
        let Completions { replaces, items, .. } = found?;
        let typed = source.slice(replaces);
        let starts = items
            .into_iter()
            .filter(|item| item.sort != Sort::Match)
            .filter_map(|item| item.pieces.into_iter().next());
        let words: BTreeSet<_> = starts.filter(|word| word.starts_with(typed)).collect();
        Some((typed.into(), words.into_iter().collect()))
    }

    /// The text before `start` has been echoed already.
    fn add(&mut self, text: String, start: u32, known_versions: &[String]) -> Submitted {
        let input = Input {
            filename: Some(format!("[entry {}]", self.entries)),
            source: Some(project::Text::Decoded(text)),
            earlier: Some(self.state.visible.clone()),
            ..Input::default()
        };
        let options = OutputOptions {
            is_entry: true,
            optimize: true,
            caption: Caption::Type,
            ..OutputOptions::default()
        };
        let mut outcome = self.session.load(input, options, known_versions);
        // All entries are one program to the user, and the earlier ones have had their warnings.
        outcome.diagnostics.retain(|report| {
            report.code != Code::PrivateName.as_str()
                && !self.previous.0.visible.iter().any(|file| file.to_string() == report.place.file)
        });
        let entry = outcome.value.as_ref().and_then(|modules| Some(modules.last()?.summary.file));
        let echoes = entry.and_then(|entry| self.keep(entry, start)).unwrap_or_else(|| {
            self.undo();
            Vec::new()
        });
        Submitted { outcome, echoes }
    }

    /// Nothing if the entry leaves nothing to remember.
    fn keep(&mut self, entry: FileId, start: u32) -> Option<Vec<Echo>> {
        let build = &*self.session.build();
        let module = build.get(entry)?.module()?;
        let (own, tree) = (&*module.signature, &module.parsed.tree);
        let is_evaluated =
            |found: &syntax::Declaration| matches!(found.kind, DeclarationKind::Evaluated(_));
        if tree.declarations.iter().all(is_evaluated) {
            return None;
        }
        let has = |sort| own.definitions.iter().any(|found| describe::sort_of(found) == sort);
        let runs = has(Sort::Constant) || tree.declarations.iter().any(is_evaluated);
        self.state = State {
            visible: own.imports.iter().copied().chain([entry]).collect(),
            open: (has(Sort::Interface) && !runs).then_some(entry),
        };

        let imports = module.imports(&build.modules);
        let world = World { scope: Scope { own, imports: &imports }, own_tree: tree, build };
        let definitions =
            (0..).zip(&own.definitions).map(|(index, found)| match found.is_constant() {
                true => (found.name.span, Echo::Constant(found.name.name.as_str())),
                false => {
                    (found.name.span, Echo::Head(world.definition_head(own.definition_id(index))))
                }
            });
        let functions = (0..).zip(&own.functions).map(|(index, found)| {
            (found.span, Echo::Head(world.scope.signature(own.function_id(index))))
        });
        let mut echoes: Vec<(Span, _)> =
            definitions.chain(functions).filter(|(span, _)| span.start >= start).collect();
        echoes.sort_by_key(|&(span, _)| span);
        Some(echoes.into_iter().map(|(_, echo)| echo).collect())
    }
}
