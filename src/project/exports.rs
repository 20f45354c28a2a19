//! Follows the `exports` and `imports` of a `package.json`, as Node would with a `keli` condition.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use oxc_resolver::{
    FileMetadata, FileSystem, FileSystemOs, ResolveContext, ResolveError, ResolveOptions,
    ResolverGeneric,
};

use super::files::{InMemory, is_keli};

pub struct Exports {
    /// With `keli` alone first, so that it wins wherever it stands among the conditions.
    resolvers: [ResolverGeneric<Overlay>; 2],
}

impl Exports {
    pub fn new(in_memory: Arc<InMemory>) -> Self {
        let options = |conditions: &[&str]| ResolveOptions {
            condition_names: conditions.iter().map(|&condition| condition.into()).collect(),
            extensions: vec![".keli".into()],
            // The caller finds the real path, and has to know the one through the links too.
            symlinks: false,
            node_path: false,
            ..ResolveOptions::default()
        };
        let overlay = Overlay { in_memory, disk: FileSystemOs::new() };
        let first = ResolverGeneric::new_with_file_system(overlay, options(&["keli"]));
        let second = first.clone_with_options(options(&["keli", "import", "node"]));
        Self { resolvers: [first, second] }
    }

    /// The Keli file that `specifier`, with or without its extension, means in `folder`. Every path
    /// that the answer depends on is added to `probed`.
    pub fn resolve(
        &self,
        folder: &Path,
        specifier: &str,
        probed: &mut Vec<PathBuf>,
    ) -> Option<PathBuf> {
        let other = specifier
            .strip_suffix(".keli")
            .map_or_else(|| format!("{specifier}.keli"), String::from);
        let mut context = ResolveContext::default();
        let found = self.resolvers.iter().find_map(|resolver| {
            [specifier, &other].into_iter().find_map(|spelling| {
                let found = resolver.resolve_with_context(folder, spelling, None, &mut context);
                Some(found.ok()?.into_path_buf()).filter(|path| is_keli(path))
            })
        });
        let is_file = |path: &PathBuf| is_keli(path) || path.ends_with("package.json");
        let first = probed.len();
        probed.extend(
            context
                .file_dependencies
                .into_iter()
                .chain(context.missing_dependencies)
                .filter(is_file),
        );
        probed[first..].sort_unstable();
        found
    }
}

/// In-memory files over the disk.
struct Overlay {
    in_memory: Arc<InMemory>,
    disk: FileSystemOs,
}

impl Overlay {
    fn or_in_memory(
        &self,
        path: &Path,
        on_disk: io::Result<FileMetadata>,
    ) -> io::Result<FileMetadata> {
        let is_file = self.in_memory.contains_key(path);
        match on_disk {
            Err(_) if is_file || self.in_memory.keys().any(|file| file.starts_with(path)) => {
                Ok(FileMetadata::new(is_file, !is_file, false))
            }
            on_disk => on_disk,
        }
    }
}

impl FileSystem for Overlay {
    fn new() -> Self {
        Self { in_memory: Arc::default(), disk: FileSystemOs::new() }
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.read_to_string(path).map(String::into_bytes)
    }

    fn read_to_string(&self, path: &Path) -> io::Result<String> {
        match self.in_memory.get(path) {
            Some(text) => Ok(text.clone()),
            // Opening a pipe would wait for a writer.
            None if path.is_file() => self.disk.read_to_string(path),
            None => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        self.or_in_memory(path, self.disk.metadata(path))
    }

    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        self.or_in_memory(path, self.disk.symlink_metadata(path))
    }

    fn read_link(&self, path: &Path) -> Result<PathBuf, ResolveError> {
        self.disk.read_link(path)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        self.disk.canonicalize(path)
    }
}
