//! The binary's allocator: mimalloc for small blocks, and the system's for large ones.
//!
//! A class is many small automata of a hundred short-lived blocks each, which mimalloc grades a
//! seventh faster. But it copies a large table to grow it and is slow to give it back, so by itself
//! it takes two thirds more memory on a million states, beyond what the budgets allow for.

#![expect(unsafe_code, reason = "an allocator cannot be chosen by size in safe code")]

use std::alloc::{GlobalAlloc, Layout, System};

use mimalloc::MiMalloc;

pub(crate) struct BySize;

fn is_small(size: usize) -> bool {
    size <= 32 << 10
}

// SAFETY: a block is freed or resized with the layout that it was made with, so by the allocator
// that made it. Each call passes its caller's guarantees on unchanged.
unsafe impl GlobalAlloc for BySize {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe {
            if is_small(layout.size()) { MiMalloc.alloc(layout) } else { System.alloc(layout) }
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe {
            if is_small(layout.size()) {
                MiMalloc.alloc_zeroed(layout)
            } else {
                System.alloc_zeroed(layout)
            }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe {
            if is_small(layout.size()) {
                MiMalloc.dealloc(block, layout)
            } else {
                System.dealloc(block, layout)
            }
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match (is_small(layout.size()), is_small(size)) {
            (true, true) => unsafe { MiMalloc.realloc(block, layout, size) },
            (false, false) => unsafe { System.realloc(block, layout, size) },
            // SAFETY: the caller guarantees that `size` makes a valid layout, and the new block is
            // distinct from the old one and holds what is copied.
            _ => unsafe {
                let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, layout.size().min(size));
                    self.dealloc(block, layout);
                }
                moved
            },
        }
    }
}

#[test]
fn a_block_keeps_its_content_as_it_passes_from_one_allocator_to_the_other() {
    let mut numbers = Vec::new();
    (0..100_000u32).for_each(|number| numbers.push(number));
    assert!(numbers.iter().copied().eq(0..100_000));
    numbers.truncate(10);
    numbers.shrink_to_fit();
    assert!(numbers.into_iter().eq(0..10));
}
