//! The addon's allocator: mimalloc, by its plain entry points wherever those align well enough.
//!
//! A compile makes a few hundred thousand small allocations, and the aligned entry points, which the
//! `mimalloc` crate always takes, cost three times the instructions.

use std::alloc::{GlobalAlloc, Layout};

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc, mi_realloc_aligned};

unsafe extern "C" {
    /// For at most [`LARGEST_SMALL`] bytes. The crate declares it only with a further dependency.
    fn mi_malloc_small(size: usize) -> *mut std::ffi::c_void;
}

const LARGEST_SMALL: usize = 128 * size_of::<usize>();

struct Mimalloc;

#[global_allocator]
static ALLOCATOR: Mimalloc = Mimalloc;

/// Every block is aligned to a word.
fn is_aligned_anyway(layout: Layout) -> bool {
    layout.align() <= size_of::<usize>()
}

// SAFETY: each method hands its caller's guarantees on to the mimalloc function with the same
// contract, and takes a plain one only for an alignment that every block has.
unsafe impl GlobalAlloc for Mimalloc {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match is_aligned_anyway(layout) {
            // The size is mostly a constant, so this costs no test at run time.
            true if layout.size() <= LARGEST_SMALL => {
                unsafe { mi_malloc_small(layout.size()) }.cast()
            }
            true => unsafe { mi_malloc(layout.size()) }.cast(),
            false => unsafe { mi_malloc_aligned(layout.size(), layout.align()) }.cast(),
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { mi_free(block.cast()) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match is_aligned_anyway(layout) {
            true => unsafe { mi_realloc(block.cast(), size) }.cast(),
            false => unsafe { mi_realloc_aligned(block.cast(), size, layout.align()) }.cast(),
        }
    }
}
