//! Orders discovered files so that each follows its imports, and cuts the cycles among them.
//!
//! The walk is depth-first, on one thread and in the order of the text. It alone decides the order of
//! diagnostics and which import closes a cycle, so neither depends on the number of cores.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Build;
use super::discover::{Discovered, Import, Syntax};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::project::{Loaded, errors};
use crate::source::{FileId, Span};

/// What became of a module's imports.
#[derive(Default)]
pub struct Links {
    pub(super) found: Vec<(Span, FileId)>,
    /// Those that gave a module, each once.
    pub direct: Vec<FileId>,
    pub(super) probed: Vec<PathBuf>,
    pub(super) faults: Vec<Diagnostic>,
    /// One of them gave no module.
    pub is_incomplete: bool,
}

pub enum Ordered {
    Module(Unchecked),
    Finished(Loaded),
}

pub struct Unchecked {
    pub syntax: Syntax,
    pub links: Links,
    /// The length of its longest chain of imports that are not checked yet.
    pub level: usize,
    /// For an entry of the REPL, how many came before.
    pub generation: u32,
}

pub struct Walk<'a> {
    build: &'a Build,
    unvisited: FxHashMap<FileId, Discovered>,
    /// The files that are being visited, each with the import that it is at.
    importing: Vec<(FileId, Span)>,
    /// For each visited file: its level, if it is a module.
    levels: FxHashMap<FileId, Option<usize>>,
    /// Each after its imports.
    pub order: Vec<Ordered>,
}

impl<'a> Walk<'a> {
    pub fn new(build: &'a Build, unvisited: FxHashMap<FileId, Discovered>) -> Self {
        let (importing, levels, order) = Default::default();
        Self { build, unvisited, importing, levels, order }
    }

    /// Orders a file and all that it imports, unless that is done.
    pub fn visit(&mut self, file: FileId) {
        match self.unvisited.remove(&file) {
            Some(Discovered::Module(syntax, imports)) => {
                let links = self.link(file, imports, &[]);
                self.push_module(syntax, links, 0);
            }
            Some(Discovered::Finished(loaded)) => {
                self.levels.insert(file, None);
                self.order.push(Ordered::Finished(loaded));
            }
            None => {}
        }
    }

    pub fn push_module(&mut self, syntax: Syntax, links: Links, generation: u32) {
        let below = links.direct.iter().filter_map(|import| *self.levels.get(import)?);
        let level = below.max().map_or(0, |highest| highest + 1);
        self.levels.insert(syntax.parsed.source.file, Some(level));
        self.order.push(Ordered::Module(Unchecked { syntax, links, level, generation }));
    }

    /// Visits what a module imports. It imports the `earlier` modules without saying so.
    pub fn link(
        &mut self,
        importer: FileId,
        imports: Vec<Option<Import>>,
        earlier: &[FileId],
    ) -> Links {
        let mut links = Links::default();
        links.found.extend(earlier.iter().map(|&file| (Span::default(), file)));
        for import in imports {
            let is_hopeless = links.faults.len() > limits::DIAGNOSTICS;
            let Some(Import { span, target, probed }) = import.filter(|_| !is_hopeless) else {
                links.is_incomplete = true;
                continue;
            };
            links.probed.extend(probed);
            self.importing.push((importer, span));
            let found = target.and_then(|file| self.visit_import(file, span));
            self.importing.pop();
            links.is_incomplete |= !found.as_ref().is_ok_and(|&file| self.is_module(file));
            match found {
                Ok(file) => links.found.push((span, file)),
                Err(fault) => links.faults.push(fault),
            }
        }
        let (found, mut seen) = (links.found.iter().map(|&(_, file)| file), FxHashSet::default());
        links.direct = found.filter(|&file| self.is_module(file) && seen.insert(file)).collect();
        links
    }

    fn visit_import(&mut self, file: FileId, span: Span) -> Result<FileId, Diagnostic> {
        if self.levels.contains_key(&file) || self.build.get(file).is_some() {
            return Ok(file);
        }
        if let Some(start) = self.importing.iter().position(|&(open, _)| open == file) {
            return Err(errors::import_cycle(&self.importing[start..]));
        }
        if self.importing.len() >= limits::IMPORT_DEPTH {
            return Err(errors::imports_too_deep(span));
        }
        self.visit(file);
        Ok(file)
    }

    fn is_module(&self, file: FileId) -> bool {
        self.levels.get(&file).is_some_and(Option::is_some)
            || self.build.modules.contains_key(&file)
    }
}
