//! The binary's memory allocator.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Hands freed memory back to the system. The allocator would wait a second, which is longer than
/// most phases, so their peaks would add up.
pub fn release_freed_memory() {
    // SAFETY: the call takes no pointers, and may be made on any thread at any time.
    unsafe { libmimalloc_sys::mi_collect(true) };
}
