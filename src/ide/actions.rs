//! The edits that an editor offers at a place: each diagnostic's own fix, and those that need more
//! than the checker knows. The latter are tried out, and offered only if they do their job.

mod annotate;
mod declare;
mod import;

use super::{Analysis, Edit, Location};
use crate::diagnostic::{Diagnostic, Fix};
use crate::source::{FileId, Span};

pub struct Action {
    pub title: String,
    /// In the order of the text.
    pub edits: Vec<Edit>,
    /// What it mends. Without one it is a refactoring.
    pub diagnostic: Option<Diagnostic>,
    /// It is the diagnostic's own fix.
    pub is_preferred: bool,
}

impl Action {
    fn mending(diagnostic: &Diagnostic, file: FileId, fix: Fix) -> Self {
        let edits = vec![Edit { at: Location { file, span: fix.span }, text: fix.replacement }];
        Self { title: fix.title, edits, diagnostic: Some(diagnostic.clone()), is_preferred: false }
    }
}

fn touch(one: Span, other: Span) -> bool {
    one.start <= other.end && other.start <= one.end
}

impl Analysis<'_> {
    pub fn actions(&mut self, file: FileId, within: Span) -> Vec<Action> {
        self.load(file);
        let all = self.loaded(file).into_iter().flat_map(|loaded| self.diagnostics(loaded));
        let is_near = |found: &&Diagnostic| {
            touch(found.span, within)
                || found.fix.as_ref().is_some_and(|fix| touch(fix.span, within))
        };
        let near: Vec<_> = all.filter(is_near).cloned().collect();
        let mut actions = Vec::new();
        for diagnostic in &near {
            let own = diagnostic.fix.clone().map(|fix| Action::mending(diagnostic, file, fix));
            actions.extend(own.map(|own| Action { is_preferred: true, ..own }));
        }
        // Each of these checks the file again, which a selection full of errors would make slow.
        if let Some(diagnostic) =
            near.iter().find(|found| found.is_error() && touch(found.span, within))
        {
            let mut fixes = self.imports_for(file, diagnostic);
            fixes.extend(self.declaration_for(file, diagnostic));
            actions.extend(fixes.into_iter().map(|fix| Action::mending(diagnostic, file, fix)));
        }
        actions.extend(self.annotation(file, within));
        actions
    }

    fn errors(&mut self, file: FileId) -> Vec<Span> {
        self.load(file);
        let all = self.loaded(file).into_iter().flat_map(|loaded| loaded.diagnostics());
        all.filter(|found| found.is_error()).map(|found| found.span).collect()
    }

    /// Whether an insertion has no error itself, and ends the one at `fault`. It may uncover others.
    fn mends(&self, file: FileId, fix: &Fix, fault: Span) -> bool {
        let (at, length) = (fix.span.start, fix.replacement.len() as u32);
        let moved = fault.start + if at <= fault.start { length } else { 0 };
        let edit = Edit { at: Location { file, span: fix.span }, text: fix.replacement.clone() };
        let errors = self.edited(&[edit]).analyse().errors(file);
        errors.iter().all(|error| error.start != moved && !(at..at + length).contains(&error.start))
    }
}
