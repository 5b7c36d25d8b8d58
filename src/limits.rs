//! Bounds on what one run may use.

use std::time::{Duration, Instant};

use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::memory::own_resident_megabytes;

macro_rules! limits {
    ($($variant:ident $name:literal = $default:expr, $meaning:literal;)*) => {
        /// One adjustable bound.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Limit { $(#[doc = $meaning] $variant),* }

        impl Limit {
            /// Every limit.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in `--limit NAME=VALUE`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }

            /// What it bounds.
            pub fn meaning(self) -> &'static str {
                match self { $(Self::$variant => $meaning),* }
            }

            /// Its value unless it is set.
            pub fn default_value(self) -> usize {
                match self { $(Self::$variant => $default),* }
            }
        }
    };
}

limits! {
    Nesting "nesting" = 2_000, "levels of brackets in a source file";
    SparqlNesting "sparql-nesting" = 12, "levels of `!`, REGEX, REPLACE and SUBSTR in a query, each of which doubles the time to parse it";
    CopiedTerms "copied-terms" = 10_000_000, "terms copied in reading or writing rules, where a formula or list is repeated";
    TermDepth "term-depth" = 2_500, "levels of nesting in a derived term";
    TermBytes "term-bytes" = 100_000, "bytes of a term that a recursive rule builds on Soufflé";
    ListLength "list-length" = 5_000_000, "members of a list";
    Digits "digits" = 1_000_000, "digits of a number";
    StringBytes "string-bytes" = 1 << 28, "bytes of a computed string";
    EntityBytes "entity-bytes" = 1 << 20, "bytes that one XML entity expands to";
    GzipRatio "gzip-ratio" = 500, "times that a compressed file may grow";
    DocumentBytes "document-bytes" = 1 << 28, "bytes of a document that a rule or import reads";
    FetchSeconds "fetch-seconds" = 30, "seconds to fetch one document";
    ProverSeconds "prover-seconds" = 30, "seconds for Vampire or E on one part of a goal, if there is no timeout";
    Stages "stages" = 100, "runs of the engine for one program";
    Rounds "rounds" = 3_000_000, "rounds of a recursion that computes each new value from an earlier one";
    Clauses "clauses" = 5_000_000, "clauses that the compiler makes of a program";
    Derived "derived" = 200_000_000, "derived triples";
    NewTerms "new-terms" = 20_000_000, "terms that rules make on the embedded engine";
    Memory "memory" = 16_000, "megabytes of memory, for horncast and for each engine";
}

/// The value of each [`Limit`], and the time allowed.
#[derive(Clone, Debug)]
pub struct Limits {
    values: Vec<usize>,
    deadline: Option<(Instant, Duration)>,
    /// The megabytes that this machine can spare, if that is to bound the default.
    spare_memory: Option<usize>,
    /// The megabytes that this process held before the run, for purposes of its own.
    host_memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        let values = Limit::ALL.iter().map(|limit| limit.default_value()).collect();
        Self { values, deadline: None, spare_memory: None, host_memory: 0 }
    }
}

impl Limits {
    /// A limit's value.
    pub fn get(&self, limit: Limit) -> usize {
        self.values[limit as usize]
    }

    /// Changes a limit.
    pub fn set(&mut self, limit: Limit, value: usize) {
        self.values[limit as usize] = value;
        self.spare_memory.take_if(|_| limit == Limit::Memory);
    }

    /// Stops a run before the system would kill it for its memory, until that limit is
    /// [`set`](Self::set). Bundles are not affected, since they may run elsewhere.
    pub fn fit_to_machine(&mut self) {
        self.spare_memory = machine_megabytes().map(|all| all / 5 * 4);
    }

    /// Leaves what this process holds now out of the memory limit.
    pub(crate) fn discount_own_memory(&mut self) {
        self.host_memory = own_resident_megabytes();
    }

    /// Fails if this process holds too much memory.
    pub(crate) fn check_own_memory(&self, span: Span) -> Result<()> {
        self.check(Limit::Memory, own_resident_megabytes().saturating_sub(self.host_memory), span)
    }

    fn in_force(&self, limit: Limit) -> usize {
        let spare = self.spare_memory.filter(|_| limit == Limit::Memory);
        self.get(limit).min(spare.unwrap_or(usize::MAX))
    }

    /// Allows this much time from now.
    pub fn set_timeout(&mut self, timeout: Duration) {
        self.deadline = Instant::now().checked_add(timeout).map(|deadline| (deadline, timeout));
    }

    /// The time that is left, if there is a time limit.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|(deadline, _)| deadline.saturating_duration_since(Instant::now()))
    }

    /// Fails if `amount` is past the limit.
    pub fn check(&self, limit: Limit, amount: usize, span: Span) -> Result<()> {
        if amount > self.in_force(limit) { Err(self.exceeded(limit, span)) } else { Ok(()) }
    }

    /// The error for a limit that was passed at `span`.
    pub fn exceeded(&self, limit: Limit, span: Span) -> Error {
        let (name, value, meaning) = (limit.name(), self.in_force(limit), limit.meaning());
        Diagnostic::new(format!("limit `{name}` reached: more than {value} {meaning}"))
            .at(span)
            .hint(format!("if this is intended, raise it with `--limit {name}=N`"))
            .into_error(ErrorKind::Limit)
    }

    /// Fails if the time is up.
    pub fn check_time(&self, span: Span) -> Result<()> {
        match self.deadline {
            Some((deadline, timeout)) if Instant::now() >= deadline => {
                Err(Diagnostic::new(format!("time limit of {} s reached", timeout.as_secs_f64()))
                    .label(span, "this rule was still running")
                    .hint("if this is intended, raise it with `--timeout SECONDS`")
                    .into_error(ErrorKind::Limit))
            }
            _ => Ok(()),
        }
    }
}

/// The memory of the machine, or of the container if that is less.
fn machine_megabytes() -> Option<usize> {
    let read = |path: &str| std::fs::read_to_string(path).unwrap_or_default();
    megabytes_in(&read("/proc/meminfo"), &read("/sys/fs/cgroup/memory.max"))
}

fn megabytes_in(meminfo: &str, cgroup_maximum: &str) -> Option<usize> {
    let total = meminfo.lines().find_map(|line| line.strip_prefix("MemTotal:")?.strip_suffix("kB"));
    let megabytes = |text: &str, each: usize| Some(text.trim().parse::<usize>().ok()? / each);
    let machine = total.and_then(|kilobytes| megabytes(kilobytes, 1_000));
    machine.into_iter().chain(megabytes(cgroup_maximum, 1_000_000)).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_smaller_of_machine_and_container_bounds_memory_until_it_is_set() {
        let meminfo = "MemTotal:        8000000 kB\nMemFree: 1 kB\n";
        assert_eq!(megabytes_in(meminfo, "max\n"), Some(8_000));
        assert_eq!(megabytes_in(meminfo, "500000000\n"), Some(500));
        assert_eq!(megabytes_in("", ""), None);

        let mut limits = Limits { spare_memory: Some(400), ..Limits::default() };
        let error = limits.check(Limit::Memory, 401, Span::NONE).unwrap_err();
        assert!(error.diagnostics[0].message.contains("more than 400 megabytes"));
        limits.set(Limit::Memory, 500);
        assert!(limits.check(Limit::Memory, 401, Span::NONE).is_ok());
    }
}
