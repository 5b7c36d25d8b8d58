//! What the body of an operation works with, and the macro that declares operations.

use super::{Evaluation, Fault, Number, Operation};
use crate::Engine;
use crate::limits::{Limit, Limits};
use crate::logic::{TermId, Terms};

/// The four engines that [`Operation::engines`] speaks of.
pub(super) const ALL_FOUR: &[Engine] = &Engine::RULE_ENGINES;
/// The embedded engine and both Prologs.
pub(super) const PROLOGS: &[Engine] = &[Engine::Embedded, Engine::Swi, Engine::Xsb];
/// All four but XSB.
pub(super) const BUT_XSB: &[Engine] = &[Engine::Embedded, Engine::Swi, Engine::Souffle];
/// The embedded engine and SWI-Prolog.
pub(super) const SWI: &[Engine] = &[Engine::Embedded, Engine::Swi];

/// One evaluation. `None` means "no row" everywhere, so that `?` serves both for inputs of the
/// wrong type and for faults; a fault is kept here until the body has returned.
pub(super) struct Work<'a> {
    pub terms: &'a mut Terms,
    pub limits: &'a Limits,
    outputs: &'a mut Vec<TermId>,
    fault: Option<Fault>,
}

impl Work<'_> {
    /// Runs the body of an operation with `width` outputs, and counts its solutions.
    pub fn run<R: Rows>(
        evaluation: &mut Evaluation<'_>,
        width: usize,
        body: impl FnOnce(&mut Work<'_>) -> Option<R>,
    ) -> Result<usize, Fault> {
        let Evaluation { terms, limits, outputs } = evaluation;
        let start = outputs.len();
        let mut work = Work { terms, limits, outputs, fault: None };
        let holds = body(&mut work).and_then(|rows| rows.write(&mut work)).is_some();
        match work.fault {
            Some(fault) => Err(fault),
            None if width == 0 => Ok(usize::from(holds)),
            None => Ok((outputs.len() - start) / width),
        }
    }

    /// Keeps a fault, and gives the `None` that ends the body.
    pub fn fail<T>(&mut self, fault: Fault) -> Option<T> {
        self.fault.get_or_insert(fault);
        None
    }

    /// The value, or else [`fail`](Self::fail).
    pub fn accept<T>(&mut self, result: Result<T, Fault>) -> Option<T> {
        result.map_or_else(|fault| self.fail(fault), Some)
    }

    /// The outputs of another operation.
    pub fn delegate(&mut self, operation: &Operation, inputs: &[TermId]) -> Option<Vec<TermId>> {
        let mut outputs = Vec::new();
        let evaluation =
            &mut Evaluation { terms: self.terms, limits: self.limits, outputs: &mut outputs };
        let solutions = operation.evaluate?(evaluation, inputs);
        self.accept(solutions).map(|_| outputs)
    }

    /// Fails if `amount` is past the limit.
    pub fn check(&mut self, limit: Limit, amount: usize) -> Option<()> {
        if amount > self.limits.get(limit) { self.fail(Fault::Limit(limit)) } else { Some(()) }
    }

    /// Fails if a number is too long. One that fits in a machine word never is, so that engines
    /// need no check on their fast paths.
    pub fn check_digits(&mut self, digits: usize) -> Option<()> {
        if digits <= 18 { Some(()) } else { self.check(Limit::Digits, digits) }
    }

    /// Interns a list that may be longer than any input.
    pub fn list(&mut self, members: &[TermId]) -> Option<TermId> {
        self.check(Limit::ListLength, members.len())?;
        Some(self.terms.list(members))
    }

    /// Interns a number in its canonical form.
    #[inline]
    pub fn intern(&mut self, number: &Number) -> Option<TermId> {
        let lexical = number.to_string();
        if let Number::Integer(_) | Number::Decimal(_) = number {
            self.check_digits(lexical.bytes().filter(u8::is_ascii_digit).count())?;
        }
        Some(self.terms.literal(&lexical, number.datatype()))
    }

    /// Interns a count or a position.
    pub fn count(&mut self, count: usize) -> TermId {
        self.terms.integer(count as i64)
    }
}

/// What the body of an operation may return.
pub(super) trait Rows {
    /// Appends the outputs; `None` if there is no solution.
    fn write(self, work: &mut Work<'_>) -> Option<()>;
}

impl Rows for bool {
    fn write(self, _: &mut Work<'_>) -> Option<()> {
        self.then_some(())
    }
}

impl Rows for TermId {
    fn write(self, work: &mut Work<'_>) -> Option<()> {
        work.outputs.push(self);
        Some(())
    }
}

impl<const WIDTH: usize> Rows for [TermId; WIDTH] {
    fn write(self, work: &mut Work<'_>) -> Option<()> {
        work.outputs.extend(self);
        Some(())
    }
}

impl<Row: Rows> Rows for Vec<Row> {
    fn write(self, work: &mut Work<'_>) -> Option<()> {
        self.into_iter().try_for_each(|row| row.write(work))
    }
}

impl Rows for String {
    fn write(self, work: &mut Work<'_>) -> Option<()> {
        work.check(Limit::StringBytes, self.len())?;
        work.terms.string(&self).write(work)
    }
}

impl Rows for i64 {
    fn write(self, work: &mut Work<'_>) -> Option<()> {
        work.terms.integer(self).write(work)
    }
}

impl Rows for Number {
    fn write(self, work: &mut Work<'_>) -> Option<()> {
        work.intern(&self)?.write(work)
    }
}

/// Declares operations, and `OPERATIONS`, the list of them.
///
/// Each reads `STATIC = name(work, inputs…) -> outputs [flags…] on ENGINES => body;`. The flags
/// are the fields of [`Operation`] that are true. The body gives an `Option` of
/// some [`Rows`].
macro_rules! operations {
    ($(
        $(#[$doc:meta])*
        $static:ident = $name:ident($work:pat $(, $input:ident)*) -> $outputs:literal
            [$($flag:ident)*] on $engines:expr => $body:expr;
    )*) => {
        $(
            $(#[$doc])*
            pub static $static: $crate::builtins::Operation = {
                let operation = $crate::builtins::Operation {
                    name: stringify!($name),
                    inputs: [$(stringify!($input)),*].len(),
                    outputs: $outputs,
                    enumerates: false,
                    numeric: false,
                    invents: false,
                    engines: $engines,
                    evaluate: Some(|evaluation, inputs| {
                        let &[$($input),*] = inputs else { return Ok(0) };
                        $crate::builtins::work::Work::run(evaluation, $outputs, |$work| $body)
                    }),
                };
                $(let operation = $crate::builtins::Operation { $flag: true, ..operation };)*
                operation
            };
        )*

        pub(in crate::builtins) static OPERATIONS: &[&$crate::builtins::Operation] = &[$(&$static),*];
    };
}

pub(super) use operations;
