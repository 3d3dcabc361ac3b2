//! The program's allocator.
#![expect(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::LazyLock;

use mimalloc::MiMalloc;

/// A solve makes many short-lived rows, which mimalloc serves fastest. But it rounds sizes up, by
/// as much as a half for a large city's rows, and is slow to give back its tables. So those two come
/// from the system.
pub struct Allocator;

/// mimalloc sets aside a gigabyte at a time, which under a `ulimit` the long rows would lack.
static HAS_FEW_ADDRESSES: LazyLock<bool> = LazyLock::new(|| {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, getrlimit};
        [Resource::As, Resource::Data]
            .into_iter()
            .any(|resource| getrlimit(resource).current.is_some())
    }
    #[cfg(not(unix))]
    false
});

fn source(layout: Layout) -> &'static dyn GlobalAlloc {
    match layout.size() {
        6_000..120_000 | 4_000_000.. => &System,
        _ if *HAS_FEW_ADDRESSES => &System,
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
