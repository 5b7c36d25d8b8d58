//! What each aggregate function means, and which built-ins it can stand for.

use std::cmp::Ordering::{Greater, Less};

use super::number::{Integer, Number};
use super::operations::list::{CONS, FIRST, LENGTH, REMOVE_DUPLICATES};
use super::operations::math::{self, extreme, sum};
use super::operations::string::{CONCATENATE_ALL, JOIN, join};
use super::operations::time;
use super::order::{canonical_integer, collect_order};
use super::text::lexical;
use super::work::{Rows, Work};
use super::{Builtin, Evaluation, Fault, Mode, Operation, Shape};
use crate::logic::vocabulary::HELPER;
use crate::logic::{AggregateFunction, Pattern, TermId, Terms};

/// Appends the function's value for one group to the outputs, and says whether it has one.
/// The values come in any order, and are left in another.
pub(crate) fn aggregate(
    evaluation: &mut Evaluation<'_>,
    function: &AggregateFunction,
    values: &mut [TermId],
    rank: &dyn Fn(TermId) -> Option<usize>,
) -> Result<bool, Fault> {
    let terms = &*evaluation.terms;
    if values.iter().any(|&value| order_may_show(function, value, terms)) {
        values.sort_unstable_by(|&left, &right| collect_order(left, right, terms, rank));
    }
    let count = values.len() as i64;
    let solutions = Work::run(evaluation, 1, |work| {
        match function {
            AggregateFunction::Count => count.write(work),
            AggregateFunction::Sum => sum(work, values)?.write(work),
            AggregateFunction::Minimum => extreme(work, values, Less)?.write(work),
            AggregateFunction::Maximum => extreme(work, values, Greater)?.write(work),
            AggregateFunction::Average => {
                sum(work, values)?.divide(&Number::Integer(Integer::Small(count)))?.write(work)
            }
            AggregateFunction::Sample => values.first()?.write(work),
            AggregateFunction::Concatenation(separator) => {
                join(work, values, separator)?.write(work)
            }
        }
        .map(|()| true)
    })?;
    Ok(solutions > 0)
}

/// Whether the order of a group may show in the function's result, if this is among its values.
pub(crate) fn order_may_show(function: &AggregateFunction, value: TermId, terms: &Terms) -> bool {
    match function {
        AggregateFunction::Count => false,
        AggregateFunction::Sum | AggregateFunction::Average => {
            matches!(Number::operand(value, terms), Some(Number::Floating(..)))
        }
        // Two canonical integers never tie.
        AggregateFunction::Minimum | AggregateFunction::Maximum => {
            canonical_integer(value, terms).is_none() && Number::comparable(value, terms).is_some()
        }
        AggregateFunction::Sample | AggregateFunction::Concatenation(_) => true,
    }
}

/// Whether an operation may give a number for which [`order_may_show`], though it is given none.
pub(crate) fn may_make_order_show(operation: &Operation) -> bool {
    use math::*;
    let exact = [
        &ADD,
        &SUBTRACT,
        &MULTIPLY,
        &INTEGER_QUOTIENT,
        &REMAINDER,
        &NEGATION,
        &ABSOLUTE_VALUE,
        &FLOOR,
        &CEILING,
        &SUM,
        &time::TEMPORAL_SUM,
        &time::TEMPORAL_DIFFERENCE,
        &PRODUCT,
        &NUMBER_KEY,
        &LENGTH,
        &CONS,
    ];
    operation.invents && !exact.contains(&operation)
}

/// What a built-in makes of a list, where an aggregate can do the same without the list.
pub(crate) enum Reduction {
    To(AggregateFunction),
    /// Another list, with each member once.
    Distinct,
}

/// The list that a built-in with this subject reads, and what it makes of it.
pub(crate) fn list_reduction<'a>(
    builtin: &Builtin,
    subject: &'a Pattern,
    terms: &Terms,
) -> Option<(&'a Pattern, Reduction)> {
    let [Mode { operation, .. }] = builtin.modes else { return None };
    let function = match (*operation, subject) {
        (it, _) if *it == REMOVE_DUPLICATES => return Some((subject, Reduction::Distinct)),
        (it, _) if *it == LENGTH => AggregateFunction::Count,
        (it, _) if *it == math::SUM => AggregateFunction::Sum,
        (it, _) if *it == math::MINIMUM => AggregateFunction::Minimum,
        (it, _) if *it == math::MAXIMUM => AggregateFunction::Maximum,
        (it, _) if *it == FIRST => AggregateFunction::Sample,
        (it, _) if *it == CONCATENATE_ALL => AggregateFunction::Concatenation(String::new()),
        (it, Pattern::List(parts)) if *it == JOIN => {
            let [list, Pattern::Const(separator)] = &parts[..] else { return None };
            let separator = lexical(*separator, terms)?.to_owned();
            return Some((list, Reduction::To(AggregateFunction::Concatenation(separator))));
        }
        _ => return None,
    };
    Some((subject, Reduction::To(function)))
}

/// Hands an aggregate's number on as a built-in hands on its own: an object that is written in the
/// rule, or found in the data, is compared by value. No rule can name it.
pub(crate) static SAME_NUMBER: Builtin = Builtin {
    prefix: "math",
    namespace: HELPER,
    name: "equalTo",
    summary: "The same number",
    modes: &[Mode { subject: Shape::In, object: Shape::Out, operation: &IDENTITY }],
    fold: None,
};

/// No engine needs it: once it has a direction, it is an equality.
pub(crate) static IDENTITY: Operation = Operation {
    name: "identity",
    inputs: 1,
    outputs: 1,
    enumerates: false,
    numeric: true,
    invents: false,
    engines: &[],
    evaluate: Some(|evaluation, inputs| {
        evaluation.outputs.extend(inputs);
        Ok(1)
    }),
};
