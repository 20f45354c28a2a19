//! The files of a program, each loaded after its imports: discovered, ordered, and then checked.

mod check;
mod discover;
mod order;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use self::discover::{Discovered, targets};
use self::order::{Links, Walk};
use super::Loaded;
use super::files::{Files, ReadError};
use super::imports::Finder;
use crate::keli::Parsed;
use crate::keli::resolve::Modules;
use crate::source::{FileId, Language, Source};

pub struct Build {
    finder: Finder,
    /// Every file that was reached, each after its imports.
    loaded: Vec<Loaded>,
    positions: FxHashMap<FileId, usize>,
    pub modules: Modules,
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
        }
    }

    pub fn identify(&mut self, path: &Path) -> FileId {
        // A file that is loaded has been looked at, and a session sees each file once.
        let as_given = FileId::new(path);
        if self.positions.contains_key(&as_given) {
            as_given
        } else {
            self.finder.files.identify(path)
        }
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
        self.load_files(&[(file, language)]);
    }

    pub fn load_files(&mut self, roots: &[(FileId, Language)]) {
        let discovered = self.discover(roots.to_vec(), None);
        let mut walk = Walk::new(self, discovered);
        roots.iter().for_each(|&(root, _)| walk.visit(root));
        self.check(walk.order);
    }

    /// Loads a text in place of its file. An entry of the REPL comes with the `earlier` ones, which it
    /// imports without saying so.
    pub fn load_text(
        &mut self,
        file: FileId,
        text: Result<String, ReadError>,
        earlier: Option<&[FileId]>,
    ) {
        let syntax = match Discovered::of_text(file, text, false) {
            Discovered::Module(syntax, _) => syntax,
            Discovered::Finished(loaded) => return self.push(loaded),
        };
        let generation = earlier.map_or(0, |earlier| {
            earlier.iter().map(|file| self.modules[file].generation).max().unwrap_or_default() + 1
        });
        let (mut walk, links) = self.walk_imports(&syntax.parsed, earlier.unwrap_or_default());
        walk.push_module(syntax, links, generation);
        let order = walk.order;
        self.check(order);
    }

    /// Loads what a text imports, and not the text. It imports the `earlier` modules without saying so.
    pub fn link(&mut self, parsed: &Parsed, earlier: &[FileId]) -> Links {
        let (walk, links) = self.walk_imports(parsed, earlier);
        let order = walk.order;
        self.check(order);
        links
    }

    fn walk_imports(&mut self, parsed: &Parsed, earlier: &[FileId]) -> (Walk<'_>, Links) {
        let (importer, imports) = (parsed.source.file, self.find_imports(parsed));
        let discovered = self.discover(targets(&imports).collect(), Some(importer));
        let mut walk = Walk::new(self, discovered);
        let links = walk.link(importer, imports, earlier);
        (walk, links)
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

    /// Forgets the modules of a load that a panic cut short.
    pub fn recover(&mut self) {
        self.modules.retain(|file, _| self.positions.contains_key(file));
    }
}
