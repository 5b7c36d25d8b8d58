//! The last resort for limits: whatever phase is running, it does not go far past them.

use std::time::Duration;

use horncast::diagnostics::{Sources, Span};
use horncast::limits::{Limit, Limits};
use horncast::targets::subprocess::{clean_up_and_exit, own_resident_megabytes};

const INTERVAL: Duration = Duration::from_millis(100);
/// The phase gets this many intervals to stop by itself, since it can name the rule.
const GRACE: usize = 10;

pub fn guard(limits: &Limits) {
    let limits = limits.clone();
    std::thread::spawn(move || {
        let mut overdue = 0;
        loop {
            std::thread::sleep(INTERVAL);
            let memory = limits.check(Limit::Memory, own_resident_megabytes(), Span::NONE);
            match limits.check_time(Span::NONE).and(memory) {
                Ok(()) => overdue = 0,
                Err(_) if overdue < GRACE => overdue += 1,
                Err(error) => {
                    super::console::say(&Sources::default().render_error(&error, false));
                    clean_up_and_exit(error.kind.exit_status().into());
                }
            }
        }
    });
}
