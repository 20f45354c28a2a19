//! The file system as one session sees it: in-memory files first, then the disk.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::limits;
use crate::source::{DecodeError, FileId, decode, from_text};

/// Texts by real path.
pub type InMemory = FxHashMap<PathBuf, String>;

#[derive(Default)]
pub struct Files {
    pub(super) in_memory: Arc<InMemory>,
    /// The real path of each folder that has been asked for. Most imports share a few folders.
    folders: FxHashMap<PathBuf, PathBuf>,
    /// For each real folder in which a file was found: whether it takes names in any letter case.
    ignores_case: FxHashMap<PathBuf, bool>,
}

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error(transparent)]
    Decode(#[from] DecodeError),
}

impl Files {
    /// The paths must be absolute.
    pub fn new(in_memory: impl IntoIterator<Item = (PathBuf, String)>) -> Self {
        let mut files = Self::default();
        let by_real_path = in_memory.into_iter().map(|(path, text)| (files.real_path(&path), text));
        files.in_memory = Arc::new(by_real_path.collect());
        files
    }

    /// The identity of the file at an absolute path, which need not exist.
    pub fn identify(&mut self, path: &Path) -> FileId {
        FileId::new(&self.real_path(path))
    }

    /// The real path of the file, if there is one.
    pub fn find(&mut self, path: &Path) -> Option<PathBuf> {
        let (real, is_file) = self.look_at(path);
        (is_file || self.in_memory.contains_key(&real)).then_some(real)
    }

    fn real_path(&mut self, path: &Path) -> PathBuf {
        self.look_at(path).0
    }

    /// The real path, and whether the disk has a regular file there.
    fn look_at(&mut self, path: &Path) -> (PathBuf, bool) {
        let path = normalized(path);
        let kind = path.symlink_metadata().ok().map(|metadata| metadata.file_type());
        if kind.is_some_and(|kind| kind.is_symlink())
            && let Ok(target) = dunce::canonicalize(&path)
        {
            return (self.as_stored(target), path.is_file());
        }
        let (real, is_file) = (self.in_real_folder(path), kind.is_some_and(|kind| kind.is_file()));
        (if is_file { self.as_stored(real) } else { real }, is_file)
    }

    /// The path of an existing file in the letter case that the disk has for it.
    fn as_stored(&mut self, path: PathBuf) -> PathBuf {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { return path };
        let ignores_case = self.ignores_case.get(folder).copied().unwrap_or_else(|| {
            let (upper, lower) = (name.to_ascii_uppercase(), name.to_ascii_lowercase());
            let ignores_case = folder.join(if upper == name { lower } else { upper }).exists();
            *self.ignores_case.entry(folder.into()).or_insert(ignores_case)
        });
        if !ignores_case {
            return path;
        }
        path.components().fold(PathBuf::new(), |above, component| match component {
            Component::Normal(name) => {
                let entries = above.read_dir().into_iter().flatten().flatten();
                above.join(stored_name(name, entries.map(|entry| entry.file_name())))
            }
            root => above.join(root),
        })
    }

    fn in_real_folder(&mut self, path: PathBuf) -> PathBuf {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { return path };
        if !self.folders.contains_key(folder) {
            let existing = folder
                .ancestors()
                .find_map(|above| Some((above, dunce::canonicalize(above).ok()?)));
            let real = existing.and_then(|(above, real)| {
                Some(normalized(&real.join(folder.strip_prefix(above).ok()?)))
            });
            self.folders.insert(folder.into(), real.unwrap_or_else(|| folder.into()));
        }
        self.folders[folder].join(name)
    }

    pub fn read(&self, real_path: &Path) -> Result<String, ReadError> {
        if let Some(text) = self.in_memory.get(real_path) {
            return Ok(from_text(text.clone())?);
        }
        // Opening a pipe would wait for a writer.
        let metadata = real_path.metadata()?;
        if !metadata.is_file() {
            return Err(io::Error::other("it is not a regular file").into());
        }
        let most = limits::FILE_SIZE as u64 + 1;
        let mut bytes = Vec::with_capacity(metadata.len().min(most) as usize + 1);
        File::open(real_path)?.take(most).read_to_end(&mut bytes)?;
        Ok(decode(bytes)?)
    }
}

/// The Keli files in a folder and, if it `descends`, in those below that are neither hidden nor
/// `node_modules`. Links to folders are not followed, so the walk ends.
pub fn find_keli_files(folder: &Path, descends: bool) -> Vec<PathBuf> {
    find_keli_files_within(folder, descends, usize::MAX).unwrap_or_default()
}

/// Gives up after looking at so many `entries`.
pub fn find_keli_files_within(
    folder: &Path,
    descends: bool,
    mut entries: usize,
) -> Option<Vec<PathBuf>> {
    let (mut found, mut open) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = open.pop() {
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            entries = entries.checked_sub(1)?;
            let (name, path) = (entry.file_name(), entry.path());
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                let is_passed_over =
                    name == "node_modules" || name.as_encoded_bytes().starts_with(b".");
                open.extend((descends && !is_passed_over).then_some(path));
            } else if is_keli(&path) {
                found.push(path);
            }
        }
    }
    Some(found)
}

/// The folders directly inside one, apart from hidden ones.
pub fn find_folders(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let shown = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    shown.map(|entry| entry.path()).filter(|path| path.is_dir()).collect()
}

pub fn is_keli(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("keli"))
}

/// The entry of a folder that `name` means: the one spelled just so, or else one in another case.
fn stored_name(name: &OsStr, entries: impl Iterator<Item = OsString>) -> OsString {
    let folded = |name: &OsStr| name.to_string_lossy().to_lowercase();
    let wanted = folded(name);
    let alike = entries.filter(|entry| folded(entry) == wanted);
    alike.max_by_key(|entry| entry == name).unwrap_or_else(|| name.into())
}

/// The path without `.` and `..`, judged by its text alone, as Node does.
pub fn normalized(path: &Path) -> PathBuf {
    let mut result = PathBuf::with_capacity(path.as_os_str().len());
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = result.pop(),
            other => result.push(other),
        }
    }
    result
}

#[cfg(test)]
mod tests {
    use super::stored_name;

    #[test]
    fn a_name_means_its_own_spelling_before_any_other() {
        let entries = || ["Größe.keli", "list.keli", "List.keli"].into_iter().map(Into::into);
        for (name, stored) in
            [("GRÖßE.keli", "Größe.keli"), ("list.keli", "list.keli"), ("New.keli", "New.keli")]
        {
            assert_eq!(stored_name(name.as_ref(), entries()), stored);
        }
    }
}
