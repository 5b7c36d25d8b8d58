//! Work on every core, with results that do not depend on how many there are.

use std::io::{self, Write};
use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::thread;

/// How many threads are worth running.
pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get).min(8)
}

/// `work` applied to each item, in the items' order. It runs on stacks of ordinary size.
pub(crate) fn map<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    if items.len() < 2 {
        return items.into_iter().map(work).collect();
    }
    let extra_threads = cores().min(items.len()) - 1;
    let queue = Mutex::new(items.into_iter().enumerate());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = || -> Vec<(usize, R)> {
        std::iter::from_fn(next).map(|(position, item)| (position, work(item))).collect()
    };
    let mut results = thread::scope(|scope| {
        // Where no thread can be started, this one does all the work.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, drain).ok();
        let threads: Vec<_> = (0..extra_threads).filter_map(spawn).collect();
        let mut results = drain();
        for thread in threads {
            results.extend(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|&(position, _)| position);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Applies `work` to the items on other threads, and hands each result to `take` on this one, in
/// the items' order. Only a few results are held at a time.
pub(crate) fn stream<T: Sync, R: Send, B>(
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
    mut take: impl FnMut(&T, R) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let (count, work) = (cores().min(items.len()), &work);
    thread::scope(|scope| {
        let spawn = |first| {
            let (sender, receiver) = sync_channel(2);
            let mut own = items[first..].iter().step_by(count);
            let send_all = move || own.all(|item| sender.send(work(item)).is_ok());
            _ = thread::Builder::new().spawn_scoped(scope, send_all);
            receiver
        };
        let receivers: Vec<_> = (0..count).map(spawn).collect();
        items.iter().zip(receivers.iter().cycle()).try_for_each(|(item, receiver)| {
            // Where no thread could be started, this one does the work.
            take(item, receiver.recv().unwrap_or_else(|_| work(item)))
        })
    })
}

/// Runs `produce` on another core, while this one passes what it writes on to `out`.
pub(crate) fn pipe(
    produce: impl Fn(&mut dyn Write) -> io::Result<()> + Sync,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (sender, receiver) = sync_channel(8);
    thread::scope(|scope| {
        match thread::Builder::new().spawn_scoped(scope, || produce(&mut Pipe(sender))) {
            Ok(producer) => {
                receiver.into_iter().try_for_each(|bytes| out.write_all(&bytes))?;
                producer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            }
            Err(_) => produce(out),
        }
    })
}

struct Pipe(SyncSender<Vec<u8>>);

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(bytes.to_vec()).map(|()| bytes.len()).or(Err(io::ErrorKind::BrokenPipe.into()))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
