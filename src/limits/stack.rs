//! A stack of the compiler's own, which each thread maps once and then keeps.
//!
//! `stacker` maps a new one for each call. Mapping it, faulting its first pages in and unmapping it
//! is a tenth of compiling an ordinary file.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::{io, ptr};

/// Pages that nothing may touch, so that an overflow is a fault. A multiple of every page size.
const GUARD: usize = 64 << 10;

/// How much stays in memory between calls. Deeper pages go back to the system.
const RESIDENT: usize = 256 << 10;

thread_local! {
    static SPARE: Cell<Option<Stack>> = const { Cell::new(None) };
    /// The lowest address of the stack that the thread is on, if that is one of these.
    static FLOOR: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Runs `work` on a stack of `size` bytes, unless the thread is on one that has `room` bytes left.
pub fn maybe_grow<T>(room: usize, size: usize, work: impl FnOnce() -> T) -> T {
    if FLOOR.get().is_some_and(|floor| psm::stack_pointer().addr() - floor >= room) {
        return work();
    }
    // A thread that is ending has no spare.
    let spare = SPARE.try_with(Cell::take).ok().flatten().filter(|spare| spare.size >= size);
    let stack = spare.unwrap_or_else(|| Stack::new(size.next_multiple_of(GUARD)));
    let outer = FLOOR.replace(Some(stack.floor().addr()));
    // SAFETY: the pages are writable and in no other use, and no panic unwinds out of them.
    let result = unsafe {
        psm::on_stack(stack.floor(), stack.size, || catch_unwind(AssertUnwindSafe(work)))
    };
    FLOOR.set(outer);
    stack.release_deep_pages();
    _ = SPARE.try_with(|spare| spare.set(Some(stack)));
    result.unwrap_or_else(|panic| resume_unwind(panic))
}

struct Stack {
    /// The guard, and above it `size` bytes.
    mapping: *mut libc::c_void,
    size: usize,
}

impl Stack {
    fn new(size: usize) -> Self {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
        // SAFETY: a new anonymous mapping touches no memory that is in use.
        let mapping =
            unsafe { libc::mmap(ptr::null_mut(), GUARD + size, libc::PROT_NONE, flags, -1, 0) };
        assert!(mapping != libc::MAP_FAILED, "no stack: {}", io::Error::last_os_error());
        let (stack, access) = (Self { mapping, size }, libc::PROT_READ | libc::PROT_WRITE);
        // SAFETY: the range lies in that mapping.
        let status = unsafe { libc::mprotect(stack.floor().cast(), size, access) };
        assert!(status == 0, "no stack: {}", io::Error::last_os_error());
        stack
    }

    fn floor(&self) -> *mut u8 {
        self.mapping.cast::<u8>().wrapping_add(GUARD)
    }

    /// Work that went deep has written to the topmost of those pages, and other work is spared the call.
    fn release_deep_pages(&self) {
        const WATCHED: usize = 4 << 10;
        let topmost = self.floor().wrapping_add(self.size - RESIDENT - WATCHED);
        // SAFETY: the range lies in the mapping, and nothing runs on it. Only this reads it, and the
        // volatile reads take whatever bytes the work has left.
        let words =
            (0..WATCHED / 8).map(|word| unsafe { topmost.cast::<u64>().add(word).read_volatile() });
        if words.fold(0, |bits, word| bits | word) == 0 {
            return;
        }
        // SAFETY: the range lies in the mapping, and nothing runs on it.
        unsafe { libc::madvise(self.floor().cast(), self.size - RESIDENT, libc::MADV_DONTNEED) };
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        // SAFETY: the mapping is this value's, and nothing runs on it.
        unsafe { libc::munmap(self.mapping, GUARD + self.size) };
    }
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use super::*;

    fn grow<T>(work: impl FnOnce() -> T) -> T {
        maybe_grow(1 << 19, 1 << 20, work)
    }

    #[test]
    fn recursion_goes_on_from_one_stack_to_the_next() {
        fn depth(levels: usize) -> usize {
            let frame = black_box([1u8; 4096]);
            if levels == 0 { 0 } else { grow(|| depth(levels - 1)) + usize::from(frame[0]) }
        }
        assert_eq!(depth(5_000), 5_000);
    }

    #[test]
    fn a_stack_serves_again_even_after_a_panic() {
        let first = grow(|| FLOOR.get());
        assert!(first.is_some());
        assert!(catch_unwind(|| grow(|| panic!("on purpose"))).is_err());
        assert_eq!((FLOOR.get(), grow(|| FLOOR.get())), (None, first));
    }
}
