//! The latest checked version of each file, shared by all threads of the process.

use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::keli::Module;
use crate::source::FileId;

/// The bytes of source whose results are kept. Results take some twenty times as much.
const BUDGET: usize = 12 << 20;

/// What even an empty module costs, in the same unit.
const OVERHEAD: usize = 256;

/// A module with what its result depended on.
pub struct Checked {
    pub module: Module,
    pub text_hash: u64,
    /// The fingerprints of its direct imports, followed by a hash for each external one in another
    /// package, and whether any other import failed.
    pub imports: (Vec<u64>, bool),
    /// Its version when it was checked. See [`super::Loaded::version`].
    pub version: u64,
    pub fingerprint: u64,
}

#[derive(Default)]
struct Cache {
    /// Each with the time of its last use.
    entries: FxHashMap<FileId, (Arc<Checked>, u64)>,
    clock: u64,
    weight: usize,
}

fn cache() -> MutexGuard<'static, Cache> {
    static CACHE: LazyLock<Mutex<Cache>> = LazyLock::new(Mutex::default);
    CACHE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn weight(checked: &Checked) -> usize {
    checked.module.parsed.source.text.len() + OVERHEAD
}

pub fn get(file: FileId) -> Option<Arc<Checked>> {
    let Cache { entries, clock, .. } = &mut *cache();
    let (checked, last_use) = entries.get_mut(&file)?;
    *clock += 1;
    *last_use = *clock;
    Some(Arc::clone(checked))
}

pub fn insert(file: FileId, checked: Arc<Checked>) {
    let cache = &mut *cache();
    cache.clock += 1;
    cache.weight += weight(&checked);
    let replaced = cache.entries.insert(file, (checked, cache.clock));
    cache.weight -= replaced.map_or(0, |(old, _)| weight(&old));
    if cache.weight <= BUDGET {
        return;
    }
    // Making room for many at once keeps the sorting rare.
    let mut by_age: Vec<_> =
        cache.entries.iter().map(|(&file, &(_, last_use))| (last_use, file)).collect();
    by_age.sort_unstable();
    for (_, file) in by_age {
        if cache.weight > BUDGET / 4 * 3 {
            cache.weight -= cache.entries.remove(&file).map_or(0, |(old, _)| weight(&old));
        }
    }
}
