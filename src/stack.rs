//! Room for recursion.

use rustix::process::{Resource, getrlimit};

/// Enough for the default limits on nesting and term depth many times over. Only the pages that
/// are used take memory.
const DEEP_STACK_BYTES: usize = 1 << 30;

/// Does some work on a thread whose stack is deep enough for any input within the limits.
/// A caller that takes untrusted input should call the library inside this.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let mut work = Some(work);
    let mut run = || work.take().map(|work| work());
    let on_thread = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(affordable_stack())
            .spawn_scoped(scope, &mut run)
            .ok()?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    // Where no thread can be started, this one has to do.
    on_thread.or_else(run).unwrap_or_else(|| unreachable!("the work runs exactly once"))
}

/// A cap on address space counts the whole stack, used or not.
fn affordable_stack() -> usize {
    let cap = getrlimit(Resource::As).current.and_then(|bytes| usize::try_from(bytes).ok());
    cap.map_or(DEEP_STACK_BYTES, |bytes| DEEP_STACK_BYTES.min(bytes / 8))
}
