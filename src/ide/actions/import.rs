//! Finds the project's files that declare an unknown name, even if nothing imports them yet.

use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::ide::Analysis;
use crate::keli::resolve::errors::import_fix;
use crate::source::FileId;

/// Each is tried out, and a longer menu would help nobody.
const MOST: usize = 8;

impl Analysis<'_> {
    /// The nearest file first.
    pub(super) fn imports_for(&mut self, file: FileId, diagnostic: &Diagnostic) -> Vec<Fix> {
        use Code::*;
        let is_unknown = matches!(
            diagnostic.code,
            UnknownName | UnknownType | UnknownFunction | UnknownProperty | NoMatchingFunction
        );
        let Some(source) = self.text(file).filter(|_| is_unknown) else { return Vec::new() };
        let word = source.slice(diagnostic.span);
        let mut files = self.project_files(&[file]);
        files.retain(|&other| {
            let declares = self.build.modules.get(&other).is_some_and(|module| {
                module.definitions.iter().any(|definition| definition.name.name == word)
                    || module
                        .functions
                        .iter()
                        .any(|function| function.selector.keywords().next() == Some(word))
            });
            declares && other != file && !other.is_in_package()
        });
        files.sort_by_cached_key(|other| other.relative_to(file).matches('/').count());
        let fixes = files.into_iter().take(MOST).filter_map(|other| {
            let fix = import_fix(&source, other);
            let is_offered =
                diagnostic.fix.as_ref().is_some_and(|own| own.replacement == fix.replacement);
            let is_cycle =
                self.build.program(other).iter().any(|loaded| loaded.source.file == file);
            let title = format!("Import {}", other.relative_to(file).trim_start_matches("./"));
            (!is_offered && !is_cycle && self.mends(file, &fix, diagnostic.span))
                .then_some(Fix { title, ..fix })
        });
        fixes.collect()
    }
}
