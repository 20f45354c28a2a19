//! One walk over a program: loads each module after its imports, checking only what has changed.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cache::{self, Checked};
use super::files::{Files, ReadError};
use super::imports::Finder;
use super::{Loaded, errors};
use crate::diagnostic::Diagnostic;
use crate::keli::resolve::{Modules, fingerprint};
use crate::keli::syntax::DeclarationKind;
use crate::keli::{Module, Parsed};
use crate::limits;
use crate::source::{FileId, Language, Source, Span};

pub struct Build {
    finder: Finder,
    /// Every file that was reached, each after its imports.
    loaded: Vec<Loaded>,
    positions: FxHashMap<FileId, usize>,
    pub modules: Modules,
    /// The files that are being loaded, each with the import that it is at.
    importing: Vec<(FileId, Span)>,
}

fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

impl Build {
    /// The folders of the aliases must be absolute.
    pub fn new<'a>(files: Files, aliases: impl IntoIterator<Item = (&'a str, PathBuf)>) -> Self {
        Self {
            finder: Finder::new(files, aliases),
            loaded: Vec::new(),
            positions: FxHashMap::default(),
            modules: Modules::default(),
            importing: Vec::new(),
        }
    }

    pub fn identify(&mut self, path: &Path) -> FileId {
        self.finder.files.identify(path)
    }

    pub fn read(&self, file: FileId) -> Result<String, ReadError> {
        self.finder.files.read(file.path())
    }

    pub fn get(&self, file: FileId) -> Option<&Loaded> {
        self.positions.get(&file).map(|&position| &self.loaded[position])
    }

    /// Every file that was reached, each after its imports.
    pub fn files(&self) -> impl Iterator<Item = FileId> {
        self.loaded.iter().map(|loaded| loaded.source.file)
    }

    pub fn file_count(&self) -> usize {
        self.loaded.len()
    }

    /// Forgets all but the first so many files.
    pub fn forget_after(&mut self, count: usize) {
        for Loaded { source, .. } in self.loaded.drain(count.min(self.loaded.len())..) {
            self.positions.remove(&source.file);
            self.modules.remove(&source.file);
        }
    }

    /// Loads a file and all that it imports, unless that is done.
    pub fn load_file(&mut self, file: FileId, language: Language) {
        match language {
            _ if self.positions.contains_key(&file) => {}
            Language::Keli => self.load_text(file, self.read(file), Origin::File),
            Language::Khepri => self.load_script(file, self.read(file)),
        }
    }

    pub fn load_text(&mut self, file: FileId, text: Result<String, ReadError>, origin: Origin) {
        // A text that no file holds cannot be imported by a later build, so it need not be kept.
        let is_kept = matches!(origin, Origin::File);
        let (earlier, generation) = match origin {
            Origin::Entry(earlier) => {
                let latest = earlier.iter().map(|file| self.modules[file].generation).max();
                (earlier, latest.unwrap_or_default() + 1)
            }
            _ => (&[][..], 0),
        };
        let text = match text {
            Ok(text) => text,
            Err(error) => return self.push(Loaded::unreadable(file, &error)),
        };
        let cached = cache::get(file).filter(|cached| cached.module.parsed.source.text == text);
        let text_hash = cached
            .as_ref()
            .map_or_else(|| if is_kept { hash(&text) } else { 0 }, |cached| cached.text_hash);
        let parsed = match &cached {
            Some(cached) => Arc::clone(&cached.module.parsed),
            None => Arc::new(Parsed::new(Source::new(file, text))),
        };
        let Links { found, direct, probed, faults, is_incomplete } = self.link(&parsed, earlier);
        let loaded = || direct.iter().filter_map(|&file| self.get(file));
        let fingerprints = loaded().filter_map(|import| Some(import.checked.as_ref()?.fingerprint));
        let imports = (fingerprints.collect::<Vec<_>>(), is_incomplete);
        let version = hash((
            file.path(),
            text_hash,
            loaded().map(|import| import.version).collect::<Vec<_>>(),
        ));
        // A note that points into another file holds only for that very text.
        let is_valid = |cached: &Arc<Checked>| {
            let mut notes =
                cached.module.diagnostics.iter().flat_map(|diagnostic| &diagnostic.notes);
            cached.imports == imports
                && (cached.version == version
                    || notes.all(|note| note.file.is_none_or(|other| other == file)))
        };
        let checked = cached.filter(is_valid).unwrap_or_else(|| {
            let module = Module::check(parsed, &direct, &self.modules, is_incomplete, generation);
            let fingerprint = if is_kept { fingerprint(&module.interface, &imports.0) } else { 0 };
            let checked = Arc::new(Checked { module, text_hash, imports, version, fingerprint });
            if is_kept {
                cache::insert(file, Arc::clone(&checked));
            }
            checked
        });
        self.modules.insert(file, Arc::clone(&checked.module.interface));
        let source = Arc::clone(&checked.module.parsed.source);
        self.push(Loaded {
            source,
            checked: Some(checked),
            script: None,
            faults,
            version,
            imports: found,
            probed,
        });
    }

    /// Loads what a text imports. It imports the `earlier` modules without saying so.
    pub fn link(&mut self, parsed: &Parsed, earlier: &[FileId]) -> Links {
        let (importer, mut links) = (parsed.source.file, Links::default());
        links.found.extend(earlier.iter().map(|&file| (Span::default(), file)));
        for declaration in &parsed.tree.declarations {
            let DeclarationKind::Import { path, .. } = declaration.kind else { continue };
            let is_hopeless = links.faults.len() > limits::DIAGNOSTICS;
            let Some(text) = path.filter(|_| !is_hopeless).map(|path| &parsed.tree[path]) else {
                links.is_incomplete = true;
                continue;
            };
            let found = self.finder.find(importer, &text.value.to_string_lossy(), text.span);
            links.probed.append(&mut self.finder.dependencies);
            self.importing.push((importer, text.span));
            let found = found.and_then(|file| self.load_import(file, text.span));
            self.importing.pop();
            links.is_incomplete |=
                !found.as_ref().is_ok_and(|file| self.modules.contains_key(file));
            match found {
                Ok(file) => links.found.push((text.span, file)),
                Err(fault) => links.faults.push(fault),
            }
        }
        let (found, mut seen) = (links.found.iter().map(|&(_, file)| file), FxHashSet::default());
        links.direct =
            found.filter(|file| self.modules.contains_key(file) && seen.insert(*file)).collect();
        links
    }

    fn load_import(&mut self, file: FileId, span: Span) -> Result<FileId, Diagnostic> {
        if self.positions.contains_key(&file) {
            return Ok(file);
        }
        if let Some(start) = self.importing.iter().position(|&(open, _)| open == file) {
            return Err(errors::import_cycle(&self.importing[start..]));
        }
        if self.importing.len() >= limits::IMPORT_DEPTH {
            return Err(errors::imports_too_deep(span));
        }
        self.load_file(file, Language::Keli);
        Ok(file)
    }

    /// Loads a Khepri file. What it requires is the host's to find.
    pub fn load_script(&mut self, file: FileId, text: Result<String, ReadError>) {
        self.push(Loaded::parsed_alone(file, Language::Khepri, text).0);
    }

    fn push(&mut self, loaded: Loaded) {
        self.positions.insert(loaded.source.file, self.loaded.len());
        self.loaded.push(loaded);
    }

    /// The standard library has none: it is no file that a note could send the user to.
    pub fn source(&self, file: FileId) -> Option<&Source> {
        self.get(file).map(|loaded| &*loaded.source)
    }

    /// `root` and every file that it reaches, each after its imports.
    pub fn program(&self, root: FileId) -> Vec<&Loaded> {
        let (mut reached, mut open) = (FxHashSet::default(), vec![root]);
        while let Some(file) = open.pop() {
            if let Some(&position) =
                self.positions.get(&file).filter(|&&position| reached.insert(position))
            {
                open.extend(self.loaded[position].imports.iter().map(|&(_, import)| import));
            }
        }
        let mut positions: Vec<_> = reached.into_iter().collect();
        positions.sort_unstable();
        positions.into_iter().map(|position| &self.loaded[position]).collect()
    }

    /// Forgets a walk that a panic cut short.
    pub fn recover(&mut self) {
        self.importing.clear();
    }
}

/// What became of a module's imports.
#[derive(Default)]
pub struct Links {
    found: Vec<(Span, FileId)>,
    /// Those that gave a module, each once.
    pub direct: Vec<FileId>,
    probed: Vec<PathBuf>,
    faults: Vec<Diagnostic>,
    /// One of them gave no module.
    pub is_incomplete: bool,
}

/// Where the text of a module comes from.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    File,
    Caller,
    /// The REPL, after these earlier entries.
    Entry(&'a [FileId]),
}
