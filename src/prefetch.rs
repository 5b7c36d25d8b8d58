//! Asking for memory ahead of its use. On large data most time goes into waiting for scattered
//! reads, and the processor can wait for dozens at once.

/// How many items are fetched at a time.
pub(crate) const FETCHED_TOGETHER: usize = 64;

/// Starts to bring the item at `index`, if there is one, into the cache.
#[inline(always)]
pub(crate) fn prefetch<T: Copy>(items: &[T], index: usize) {
    let Some(item) = items.get(index) else { return };
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has the instruction, and it changes nothing that a program can see.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(item).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    std::hint::black_box(*item);
}
