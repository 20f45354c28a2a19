//! One walk over a program: loads each module after its imports, checking only what has changed.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cache::{self, Checked};
use super::errors;
use super::files::{Files, ReadError};
use super::imports::Finder;
use crate::diagnostic::{Diagnostic, Report, Reporter};
use crate::keli::resolve::{Modules, fingerprint};
use crate::keli::syntax::DeclarationKind;
use crate::keli::{Module, Parsed};
use crate::limits;
use crate::source::{FileId, Source, Span};

pub struct Build<'a> {
    finder: Finder<'a>,
    /// Every file that was reached, each after its imports.
    pub loaded: Vec<Loaded>,
    positions: FxHashMap<FileId, usize>,
    pub modules: Modules,
    /// The files that are being loaded, each with the import that it is at.
    importing: Vec<(FileId, Span)>,
}

pub struct Loaded {
    pub source: Arc<Source>,
    /// Absent if the file is not Keli, or could not be read.
    checked: Option<Arc<Checked>>,
    /// What is wrong with the file itself or with its imports.
    faults: Vec<Diagnostic>,
    /// Changes with the file's path and text, and with the version of anything that it imports.
    pub version: u64,
    /// Where each import that was found has its specifier.
    pub imports: Vec<(Span, FileId)>,
}

impl Loaded {
    pub fn module(&self) -> Option<&Module> {
        self.checked.as_ref().map(|checked| &checked.module)
    }

    /// In the order of the text.
    pub fn diagnostics(&self) -> Vec<&Diagnostic> {
        let of_module = self
            .module()
            .into_iter()
            .flat_map(|module| module.parsed.diagnostics.iter().chain(&module.diagnostics));
        let mut all: Vec<_> = self.faults.iter().chain(of_module).collect();
        all.sort_by_key(|diagnostic| diagnostic.span.start);
        all.dedup_by(|one, other| one.span == other.span && one.message == other.message);
        all
    }
}

fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

impl<'a> Build<'a> {
    /// The folders of the aliases must be absolute.
    pub fn new(files: Files<'a>, aliases: impl IntoIterator<Item = (&'a str, PathBuf)>) -> Self {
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

    /// Loads a Keli file and all that it imports.
    pub fn load(&mut self, file: FileId) {
        if !self.positions.contains_key(&file) {
            self.load_text(file, self.read(file), true);
        }
    }

    /// A text that no file holds cannot be imported later, so it need not be kept.
    pub fn load_text(&mut self, file: FileId, text: Result<String, ReadError>, is_kept: bool) {
        let text = match text {
            Ok(text) => text,
            Err(error) => return self.add_unreadable(file, &error),
        };
        let cached = cache::get(file).filter(|cached| cached.module.parsed.source.text == text);
        let text_hash = cached
            .as_ref()
            .map_or_else(|| if is_kept { hash(&text) } else { 0 }, |cached| cached.text_hash);
        let parsed = match &cached {
            Some(cached) => Arc::clone(&cached.module.parsed),
            None => Arc::new(Parsed::new(Source::new(file, text))),
        };
        let (links, faults, is_incomplete) = self.load_imports(&parsed);
        let mut seen = FxHashSet::default();
        let direct: Vec<_> =
            links.iter().map(|&(_, file)| file).filter(|&file| seen.insert(file)).collect();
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
            let module = Module::check(parsed, &direct, &self.modules, is_incomplete);
            let fingerprint = if is_kept { fingerprint(&module.interface, &imports.0) } else { 0 };
            let checked = Arc::new(Checked { module, text_hash, imports, version, fingerprint });
            if is_kept {
                cache::insert(file, Arc::clone(&checked));
            }
            checked
        });
        self.modules.insert(file, Arc::clone(&checked.module.interface));
        let source = Arc::clone(&checked.module.parsed.source);
        self.push(Loaded { source, checked: Some(checked), faults, version, imports: links });
    }

    /// Gives the imports that worked, the faults of the others, and whether there were any others.
    fn load_imports(&mut self, parsed: &Parsed) -> (Vec<(Span, FileId)>, Vec<Diagnostic>, bool) {
        let (mut links, mut faults, mut is_incomplete) = (Vec::new(), Vec::new(), false);
        for declaration in &parsed.tree.declarations {
            let DeclarationKind::Import { path, .. } = declaration.kind else { continue };
            let Some(text) = path.map(|path| &parsed.tree[path]) else {
                is_incomplete = true;
                continue;
            };
            self.importing.push((parsed.source.file, text.span));
            let found =
                self.load_import(parsed.source.file, &text.value.to_string_lossy(), text.span);
            self.importing.pop();
            match found {
                Ok(file) if self.modules.contains_key(&file) => links.push((text.span, file)),
                unusable => {
                    is_incomplete = true;
                    faults.extend(unusable.err());
                }
            }
        }
        (links, faults, is_incomplete)
    }

    fn load_import(
        &mut self,
        importer: FileId,
        specifier: &str,
        span: Span,
    ) -> Result<FileId, Diagnostic> {
        let file = self.finder.find(importer, specifier, span)?;
        if self.positions.contains_key(&file) {
            return Ok(file);
        }
        if let Some(start) = self.importing.iter().position(|&(open, _)| open == file) {
            return Err(errors::import_cycle(&self.importing[start..]));
        }
        if self.importing.len() >= limits::IMPORT_DEPTH {
            return Err(errors::imports_too_deep(span));
        }
        self.load(file);
        Ok(file)
    }

    pub fn add_unreadable(&mut self, file: FileId, error: &ReadError) {
        let (text, fault) = match error {
            ReadError::Io(error) => ("", errors::unreadable_file(file, error)),
            ReadError::Decode(error) => (error.text_before(), error.into()),
        };
        self.add_other(Arc::new(Source::new(file, text.into())), vec![fault]);
    }

    /// Adds a file that is no Keli module, so that its diagnostics are reported with the rest.
    pub fn add_other(&mut self, source: Arc<Source>, faults: Vec<Diagnostic>) {
        self.push(Loaded { source, checked: None, faults, version: 0, imports: Vec::new() });
    }

    fn push(&mut self, loaded: Loaded) {
        self.positions.insert(loaded.source.file, self.loaded.len());
        self.loaded.push(loaded);
    }

    /// The standard library has none: it is no file that a note could send the user to.
    pub fn source(&self, file: FileId) -> Option<&Source> {
        self.get(file).map(|loaded| &*loaded.source)
    }

    /// Every file besides `root` that the result depends on, whether it exists or not.
    pub fn dependencies(&self, root: FileId) -> Vec<String> {
        let loaded = self.loaded.iter().map(|loaded| loaded.source.file.path());
        let mut seen = FxHashSet::from_iter([root.path()]);
        let all = loaded.chain(self.finder.dependencies.iter().map(PathBuf::as_path));
        all.filter(|&path| seen.insert(path)).map(|path| path.to_string_lossy().into()).collect()
    }

    /// The diagnostics of all files, but for warnings about packages, which the user cannot act on.
    pub fn reports(&self, root: FileId, cwd: &Path, color: bool) -> Vec<Report> {
        let reporter = Reporter { sources: &|file| self.source(file), cwd, color };
        let (mut reports, mut counts) = (Vec::new(), [0; 2]);
        for loaded in &self.loaded {
            let file = loaded.source.file;
            let is_package =
                || file != root && file.path().iter().any(|part| part == "node_modules");
            for diagnostic in
                loaded.diagnostics().into_iter().filter(|found| found.is_error() || !is_package())
            {
                let count = &mut counts[usize::from(diagnostic.is_error())];
                *count += 1;
                if *count <= limits::DIAGNOSTICS {
                    reports.push(reporter.report(&loaded.source, diagnostic));
                } else if *count == limits::DIAGNOSTICS + 1 {
                    reports.push(reporter.report(
                        &loaded.source,
                        &errors::too_many(diagnostic.severity, diagnostic.span),
                    ));
                }
            }
        }
        reports
    }
}
