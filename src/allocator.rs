//! The program's allocator.
#![expect(unsafe_code, reason = "an allocator cannot be written without it")]

#[path = "equilibrium/memory/ulimit.rs"]
mod ulimit;

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::LazyLock;

use mimalloc::MiMalloc;

/// A solve makes many short-lived rows, which mimalloc serves fastest. But it rounds sizes up, by
/// as much as a half for a large city's rows, and is slow to give back its tables. So those two come
/// from the system.
pub struct Allocator;

/// mimalloc sets aside a gigabyte at a time, which under a `ulimit` the long rows would lack.
static HAS_FEW_ADDRESSES: LazyLock<bool> = LazyLock::new(|| ulimit::bytes() != [None; 2]);

fn is_from_system(size: usize) -> bool {
    matches!(size, 6_000..120_000 | 4_000_000..) || *HAS_FEW_ADDRESSES
}

fn source(layout: Layout) -> &'static dyn GlobalAlloc {
    if is_from_system(layout.size()) {
        &System
    } else {
        &MiMalloc
    }
}

// SAFETY: each call is passed on unchanged. A block is freed with the layout that it was made with,
// so it goes back to where it came from.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { source(layout).alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { source(layout).alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { source(layout).dealloc(block, layout) }
    }

    // SAFETY: a block stays with its source unless its new size belongs to the other. Then it is
    // copied, and the caller has promised that the new size makes a valid layout.
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        if is_from_system(layout.size()) == is_from_system(new_size) {
            return unsafe { source(layout).realloc(block, layout, new_size) };
        }
        unsafe {
            let moved = self.alloc(Layout::from_size_align_unchecked(new_size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(new_size));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}
