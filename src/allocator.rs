//! The binary's memory allocator.

use std::alloc::{GlobalAlloc, Layout};
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use horncast::ErrorKind;
use horncast::targets::subprocess::clean_up_and_exit;
use mimalloc::MiMalloc;

#[global_allocator]
static ALLOCATOR: Refusing = Refusing;

/// Where the system has no more memory to give, as under `ulimit -v`, this ends the run as a limit
/// does. Rust would abort, and leave engines and temporary folders behind.
struct Refusing;

// SAFETY: each call goes to `MiMalloc` as it is, and none unwinds.
unsafe impl GlobalAlloc for Refusing {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { MiMalloc.realloc(memory, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(memory, layout) }
    }
}

#[inline]
fn granted(memory: *mut u8) -> *mut u8 {
    if memory.is_null() { refuse() } else { memory }
}

#[cold]
fn refuse() -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    let status = ErrorKind::Limit.exit_status().into();
    // Cleaning up may itself run out of memory.
    if IS_ENDING.swap(true, Ordering::SeqCst) {
        // SAFETY: the call takes no pointers.
        unsafe { libc::_exit(status) }
    }
    _ = std::io::stderr().write_all(b"error: limit `memory` reached: the system grants no more\n");
    clean_up_and_exit(status)
}

/// Hands freed memory back to the system. The allocator would wait a second, which is longer than
/// most phases, so their peaks would add up.
pub fn release_freed_memory() {
    // SAFETY: the call takes no pointers, and may be made on any thread at any time.
    unsafe { libmimalloc_sys::mi_collect(true) };
}
