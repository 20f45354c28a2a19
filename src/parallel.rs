//! Spreads the parts of a large module over the machine's cores.
//!
//! How work is cut into parts depends on the input alone, so the output is the same on any machine.

use std::sync::LazyLock;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::limits;

/// Below this, waking threads costs more than they save. Most programs never start any.
const FEWEST_PARTS: usize = 4;
const MOST_THREADS: usize = 8;

/// Absent on one core, or where threads cannot be started.
static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
    let cores =
        std::thread::available_parallelism().ok().map(usize::from).filter(|&cores| cores > 1)?;
    ThreadPoolBuilder::new()
        .num_threads(cores.min(MOST_THREADS))
        .stack_size(limits::STACK)
        .build()
        .ok()
});

/// The results keep the order of the parts.
pub fn map<T: Send, R: Send>(parts: Vec<T>, work: impl Fn(T) -> R + Sync + Send) -> Vec<R> {
    match (parts.len() >= FEWEST_PARTS).then(|| POOL.as_ref()).flatten() {
        Some(pool) => pool.install(|| parts.into_par_iter().with_max_len(1).map(work).collect()),
        None => parts.into_iter().map(work).collect(),
    }
}
