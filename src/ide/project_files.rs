//! Decides which files a question about the whole project looks at.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::{Analysis, Workspace};
use crate::project::find_keli_files;
use crate::project::surroundings::{marked_root, search_upwards};
use crate::source::FileId;

fn folder_of(file: FileId) -> &'static Path {
    file.path().parent().unwrap_or(Path::new(""))
}

impl Workspace {
    fn covers(&self, path: &Path) -> bool {
        self.folders.iter().any(|folder| path.starts_with(folder))
    }

    /// The files that may be in one project with a folder, though the editor did not name them.
    fn files_around(&self, folder: &Path) -> Vec<PathBuf> {
        if marked_root(folder).is_some_and(|root| self.covers(root)) {
            return Vec::new();
        }
        let mut paths = search_upwards(folder).1;
        paths.retain(|path| !self.covers(path));
        paths
    }

    /// The folder beyond which a user of the file would be missed, if the project's start is a guess.
    pub(super) fn guessed_root(&self, file: FileId) -> Option<&'static Path> {
        let folder = folder_of(file);
        if self.covers(folder) {
            return None;
        }
        let searched = search_upwards(folder).0;
        (searched.is_none() || searched != marked_root(folder)).then(|| searched.unwrap_or(folder))
    }
}

impl Analysis<'_> {
    /// The files of the workspace, the open ones, those beside the `origins`, and all that those
    /// import. A file further out may be another project's, so it counts only if it imports one.
    pub(super) fn project_files(&mut self, origins: &[FileId]) -> Vec<FileId> {
        let workspace = self.workspace;
        let folders: FxHashSet<_> = origins.iter().copied().map(folder_of).collect();
        let inside = workspace.folders.iter().flat_map(|folder| find_keli_files(folder, true));
        let paths = inside.chain(folders.iter().flat_map(|folder| find_keli_files(folder, false)));
        let mut roots: Vec<_> = paths.map(|path| self.build.identify(&path)).collect();
        roots.extend(workspace.buffers.keys());
        let mut known: FxHashSet<_> =
            self.reached_from(roots).into_iter().filter(|file| !file.is_in_package()).collect();

        // An analysis of their own keeps the strangers out of this one.
        let mut outside = workspace.analyse();
        let paths = folders.iter().flat_map(|folder| workspace.files_around(folder));
        let roots: Vec<_> = paths.map(|path| outside.build.identify(&path)).collect();
        let mut importers = Vec::new();
        // Each comes after its imports, so one pass finds the indirect importers too.
        for file in outside.reached_from(roots) {
            let mut imports = outside.loaded(file).into_iter().flat_map(|loaded| &loaded.imports);
            if imports.any(|(_, import)| known.contains(import)) && known.insert(file) {
                importers.push(file);
            }
        }
        let mut files = self.reached_from(importers);
        files.sort_unstable();
        files
    }
}
