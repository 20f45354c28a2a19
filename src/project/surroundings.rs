//! Finds the Keli files that may belong to the same project as a folder, when nobody says where
//! that project starts.

use std::path::{Path, PathBuf};

use super::files::{find_keli_files, find_keli_files_within};

/// How many folders up an unmarked project may start.
const LEVELS: usize = 3;

/// A folder with more entries than this below it is taken for a collection of projects.
const ENTRIES: usize = 10_000;

/// The nearest folder at or above this one with a `package.json` or a `.git`.
pub fn marked_root(folder: &Path) -> Option<&Path> {
    folder
        .ancestors()
        .find(|above| ["package.json", ".git"].iter().any(|mark| above.join(mark).exists()))
}

/// The highest folder that was searched whole, if any, and the files that were found.
pub fn search_upwards(folder: &Path) -> (Option<&Path>, Vec<PathBuf>) {
    // The mark may be that of a home folder, or of a repository of many projects.
    let marked = marked_root(folder);
    if let Some(files) = marked.and_then(|root| find_keli_files_within(root, true, ENTRIES)) {
        return (marked, files);
    }
    let shared = [std::env::home_dir(), Some(std::env::temp_dir())]
        .map(|path| dunce::canonicalize(path?).ok());
    let (mut searched, mut files) = (None, Vec::new());
    for above in folder.ancestors().take(LEVELS + 1) {
        let is_shared =
            above.parent().is_none() || shared.iter().flatten().any(|path| path == above);
        match (!is_shared).then(|| find_keli_files_within(above, true, ENTRIES)).flatten() {
            Some(all) => (searched, files) = (Some(above), all),
            None => {
                files.extend(find_keli_files(above, false));
                break;
            }
        }
    }
    (searched, files)
}
