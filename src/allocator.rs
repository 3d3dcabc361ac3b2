//! The program's allocator.
#![expect(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};

use mimalloc::MiMalloc;

/// A solve makes many short-lived rows, which mimalloc serves fastest. But it rounds sizes up, by
/// as much as a half for a large city's rows, and is slow to give back its tables. So those two come
/// from the system.
pub struct Allocator;

fn source(layout: Layout) -> &'static dyn GlobalAlloc {
    match layout.size() {
        6_000..120_000 | 4_000_000.. => &System,
        _ => &MiMalloc,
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
}
