//! Notices that files have changed, by polling their metadata.
//!
//! A program rests on few files, and some do not exist yet or lie outside any folder that an editor
//! watches. Polling treats them all alike, on every file system.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Watch(FxHashMap<PathBuf, Stamp>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stamp {
    /// It was read before it was watched, and may have changed in between.
    Unknown,
    Missing,
    File(Option<SystemTime>, u64),
}

impl Watch {
    /// Watches these paths and no others.
    pub fn follow<'a>(&mut self, paths: impl Iterator<Item = &'a Path>) {
        let stamp = |path| self.0.get(path).copied().unwrap_or(Stamp::Unknown);
        self.0 = paths.map(|path| (path.into(), stamp(path))).collect();
    }

    /// Whether any may have changed since the last poll.
    pub fn poll(&mut self) -> bool {
        let mut has_changed = false;
        for (path, stamp) in &mut self.0 {
            let now = path
                .metadata()
                .map_or(Stamp::Missing, |file| Stamp::File(file.modified().ok(), file.len()));
            has_changed |= std::mem::replace(stamp, now) != now;
        }
        has_changed
    }
}
