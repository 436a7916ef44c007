//! Measures the heap that a piece of work uses.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// Bytes, relative to the start of the work.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub peak: isize,
    /// What the work's result still holds.
    pub kept: isize,
}

thread_local! {
    /// `None` outside [`watch`], so that timed runs do not pay for counting.
    static USAGE: Cell<Option<Usage>> = const { Cell::new(None) };
}

pub fn watch<T>(work: impl FnOnce() -> T) -> (Usage, T) {
    USAGE.set(Some(Usage::default()));
    let output = work();
    (USAGE.take().unwrap_or_default(), output)
}

/// Gives freed memory back to the system. Left to itself, glibc does so after some trees and not
/// after others, so that page faults would fall on a contestant by its place in the round. This
/// also merges the freed blocks, which the next contestant would otherwise pay for.
#[allow(unsafe_code)]
pub fn release() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        unsafe extern "C" {
            safe fn malloc_trim(pad: usize) -> std::ffi::c_int;
        }
        malloc_trim(0);
    }
}

#[inline]
fn count(change: isize) {
    if let Some(Usage { peak, kept }) = USAGE.get() {
        let kept = kept + change;
        USAGE.set(Some(Usage { peak: peak.max(kept), kept }));
    }
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: each call goes to the system's allocator unchanged, and counting does not allocate.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size().cast_signed());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-layout.size().cast_signed());
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        count(new_size.cast_signed() - layout.size().cast_signed());
        unsafe { System.realloc(block, layout, new_size) }
    }
}
