//! Spreads modules, or the chunks of a large one, over the machine's cores.
//!
//! Wherever the cuts could show in a result they depend on the input alone, so the output is the same
//! on any machine.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::limits;

/// Below this, waking threads costs more than they save. Most programs never start any.
pub const FEWEST_CHUNKS: usize = 4;
const MOST_THREADS: usize = 8;

/// The threads besides the caller's. Absent on one core, or where none can be started.
static HELPERS: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
    let cores =
        std::thread::available_parallelism().ok().map(usize::from).filter(|&cores| cores > 1)?;
    ThreadPoolBuilder::new().num_threads(cores.min(MOST_THREADS) - 1).build().ok()
});

/// How many of the helpers have work.
static BUSY: AtomicUsize = AtomicUsize::new(0);

/// Whether so many chunks would really be worked on side by side.
pub fn is_worthwhile(chunks: usize) -> bool {
    helpers_for(chunks).is_some_and(|helpers| BUSY.load(Relaxed) < helpers.current_num_threads())
}

/// The results keep the order of the chunks.
pub fn map<T: Send, R: Send>(chunks: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    let mut results = Vec::with_capacity(chunks.len());
    stream(chunks, work, |result| results.push(result));
    results
}

/// Hands the results to `collect` in the order of the chunks, each as soon as its turn has come. So
/// collecting overlaps with the remaining work, and mostly finds a result still in the cache.
pub fn stream<T: Send, R: Send>(
    chunks: Vec<T>,
    work: impl Fn(T) -> R + Sync,
    collect: impl FnMut(R) + Send,
) {
    let count = chunks.len();
    let Some(helpers) = helpers_for(count) else {
        return chunks.into_iter().map(work).for_each(collect);
    };
    let queue = Mutex::new(chunks.into_iter().enumerate());
    let collector = Mutex::new(Collector { collect, turn: 0, early: BTreeMap::new() });
    let work_on = || {
        for (position, chunk) in std::iter::from_fn(|| lock(&queue).next()) {
            let result = work(chunk);
            lock(&collector).offer(position, result);
        }
    };
    // The caller works too: it is awake, and its cache is warm.
    helpers.in_place_scope(|scope| {
        for claim in std::iter::from_fn(|| Claim::on(helpers)).take(count - 1) {
            scope.spawn(|_| claim.run(work_on));
        }
        work_on();
    });
}

/// Does `aside` on another thread while `main` goes on, if the module has enough chunks.
pub fn beside<A: Send, M>(
    chunks: usize,
    aside: impl Fn() -> A + Sync,
    main: impl FnOnce() -> M,
) -> (A, M) {
    let Some(helpers) = helpers_for(chunks) else { return (aside(), main()) };
    let Some(claim) = Claim::on(helpers) else { return (aside(), main()) };
    let mut of_aside = None;
    let of_main = helpers.in_place_scope(|scope| {
        scope.spawn(|_| of_aside = Some(claim.run(&aside)));
        main()
    });
    (of_aside.expect("a scope waits for its work"), of_main)
}

fn helpers_for(chunks: usize) -> Option<&'static ThreadPool> {
    (chunks >= FEWEST_CHUNKS).then(|| HELPERS.as_ref())?
}

/// The right to one idle helper. A scope waits for all that it has spawned, so work that a busy
/// helper had yet to start would hold up the caller: a large module among many, for one.
struct Claim;

impl Claim {
    fn on(helpers: &ThreadPool) -> Option<Self> {
        let one_more = |busy| (busy < helpers.current_num_threads()).then_some(busy + 1);
        BUSY.fetch_update(Relaxed, Relaxed, one_more).ok().map(|_| Self)
    }

    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        limits::with_full_stack(work)
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        BUSY.fetch_sub(1, Relaxed);
    }
}

/// A panic in one chunk reaches the caller anyway, so the others need not fail as well.
fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Collector<R, C> {
    collect: C,
    turn: usize,
    early: BTreeMap<usize, R>,
}

impl<R, C: FnMut(R)> Collector<R, C> {
    fn offer(&mut self, position: usize, result: R) {
        self.early.insert(position, result);
        while let Some(result) = self.early.remove(&self.turn) {
            (self.collect)(result);
            self.turn += 1;
        }
    }
}
