//! Spreads the parts of a large module over the machine's cores.
//!
//! Wherever the cuts could show in a result they depend on the input alone, so the output is the same
//! on any machine.

use std::sync::{LazyLock, Mutex, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::limits;

/// Below this, waking threads costs more than they save. Most programs never start any.
pub const FEWEST_PARTS: usize = 4;
const MOST_THREADS: usize = 8;

/// The threads besides the caller's. Absent on one core, or where none can be started.
static HELPERS: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
    let cores =
        std::thread::available_parallelism().ok().map(usize::from).filter(|&cores| cores > 1)?;
    ThreadPoolBuilder::new()
        .num_threads(cores.min(MOST_THREADS) - 1)
        .stack_size(limits::STACK)
        .build()
        .ok()
});

/// Whether so many parts would really be worked on side by side.
pub fn is_worthwhile(parts: usize) -> bool {
    parts >= FEWEST_PARTS && HELPERS.is_some()
}

/// The results keep the order of the parts. The caller works too: it is awake, and its cache is warm.
pub fn map<T: Send, R: Send>(parts: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    let Some(helpers) = is_worthwhile(parts.len()).then(|| HELPERS.as_ref()).flatten() else {
        return parts.into_iter().map(work).collect();
    };
    let mut results: Vec<_> = parts.iter().map(|_| None).collect();
    let queue = Mutex::new(parts.into_iter().zip(&mut results));
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work_on = || std::iter::from_fn(next).for_each(|(part, result)| *result = Some(work(part)));
    helpers.in_place_scope(|scope| {
        (0..helpers.current_num_threads()).for_each(|_| scope.spawn(|_| work_on()));
        work_on();
    });
    results.into_iter().flatten().collect()
}
