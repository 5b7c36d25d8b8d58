//! The positional algorithm, as a grammar over what the strip-off phase leaves.
//!
//! The levels are the three places of a statement: subject, predicate and object.

use std::fmt;

use chumsky::prelude::*;

use super::ast::{Clause, Container, Value, comparator_keyword, operator_keyword};
use crate::diagnostics::{FileId, Span};
use crate::syntax::arithmetic::{Comparator, Operator};
use crate::syntax::lexical::{Grammar, Located, stream};

/// What errors call a holder.
pub(super) const HOLDER: &str = "a variable or a quotation";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    /// A variable or a constant: its place in the file's holders, and whether `of` precedes it.
    Holder {
        index: usize,
        after_of: bool,
    },
    And,
    Or,
    Not,
    Then,
    Order,
    Comma,
    Open,
    Close,
    Compare(Comparator),
    Operator(Operator),
}

impl fmt::Display for Mark {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = match self {
            Self::Holder { .. } => return formatter.write_str(HOLDER),
            Self::And => "and",
            Self::Or => "or",
            Self::Not => "not",
            Self::Then => "then",
            Self::Order => "order",
            Self::Comma => ",",
            Self::Open => "(",
            Self::Close => ")",
            Self::Compare(comparator) => comparator_keyword(*comparator),
            Self::Operator(operator) => operator_keyword(*operator),
        };
        write!(formatter, "`{word}`")
    }
}

/// A premise, if there is one, and a conclusion.
type Halves = (Option<Clause>, Clause);

pub(super) fn read<'a>(
    grammar: &Grammar<'a, Mark, Halves>,
    marks: &'a [Located<Mark>],
) -> Result<Halves, Vec<Rich<'a, Mark>>> {
    grammar.parse(stream(marks)).into_result()
}

pub(super) fn sentence(holders: &[Value], file: FileId) -> Grammar<'_, Mark, Halves> {
    let comma = just(Mark::Comma).or_not();
    let clause = recursive(|clause| {
        let group = clause.delimited_by(just(Mark::Open), comma.then(just(Mark::Close)));
        let negatable = is_negated().then(group.or(statement(holders, file))).map(negate_if);
        let and = comma.then(just(Mark::And)).ignored().or(just(Mark::Comma).ignored());
        let all = negatable.separated_by(and).at_least(1).collect();
        let all = all.map(|parts| Clause::joined(Clause::And, parts)).boxed();
        let any = all.separated_by(comma.then(just(Mark::Or))).at_least(1).collect();
        any.map(|parts| Clause::joined(Clause::Or, parts)).boxed()
    });
    let conclusion = just(Mark::Then).then(comma).ignore_then(clause.clone().then_ignore(comma));
    let halves = clause.then_ignore(comma).then(conclusion.or_not());
    let halves = halves.map(|halves| match halves {
        (premise, Some(conclusion)) => (Some(premise), conclusion),
        (whole, None) => (None, whole),
    });
    halves.boxed()
}

fn is_negated<'a>() -> Grammar<'a, Mark, bool> {
    just(Mark::Not).repeated().count().map(|count| count % 2 == 1).boxed()
}

fn negate_if((is_negated, clause): (bool, Clause)) -> Clause {
    if is_negated { Clause::Not(Box::new(clause)) } else { clause }
}

fn holder(holders: &[Value]) -> Grammar<'_, Mark, Value> {
    select! { Mark::Holder { index, .. } => holders[index].clone() }.labelled(HOLDER).boxed()
}

/// Holders with arithmetic between them.
fn value(holders: &[Value]) -> Grammar<'_, Mark, Value> {
    fn chain(
        operand: Grammar<'_, Mark, Value>,
        operators: [Operator; 2],
    ) -> Grammar<'_, Mark, Value> {
        let operator = select! { Mark::Operator(found) if operators.contains(&found) => found };
        let rest = operator.then(operand.clone()).repeated().collect::<Vec<_>>();
        let chain = operand.then(rest).map(|(first, rest)| match rest.is_empty() {
            true => first,
            false => Value::Arithmetic(Box::new(first), rest),
        });
        chain.boxed()
    }
    let product = chain(holder(holders), [Operator::Multiply, Operator::Divide]);
    chain(product, [Operator::Add, Operator::Subtract])
}

/// A value, and each further `member` after `and` (a Bag) or `or` (an Alt).
fn group<'a>(
    value: Grammar<'a, Mark, Value>,
    member: Grammar<'a, Mark, Value>,
) -> Grammar<'a, Mark, Value> {
    let more = |joiner, container| {
        let members = just(joiner).ignore_then(member.clone()).repeated().at_least(1);
        members.collect::<Vec<_>>().map(move |members| (container, members))
    };
    let rest = more(Mark::And, Container::Bag).or(more(Mark::Or, Container::Alt)).or_not();
    let group = value.then(rest).map(|(first, rest)| match rest {
        Some((container, rest)) => Value::Group(container, [vec![first], rest].concat()),
        None => first,
    });
    group.boxed()
}

fn in_order(value: Value) -> Value {
    match value {
        Value::Group(Container::Bag, members) => Value::Group(Container::Seq, members),
        single => Value::Group(Container::Seq, vec![single]),
    }
}

fn statement(holders: &[Value], file: FileId) -> Grammar<'_, Mark, Clause> {
    let place = move |span: SimpleSpan| Span::new(file, span.into_range());
    let (holder, value) = (holder(holders), value(holders));
    let order = just(Mark::Order).or_not().map(|order| order.is_some());
    let subject = group(value.clone(), value.clone()).then(order);
    let subject =
        subject.map(|(value, ordered)| if ordered { in_order(value) } else { value }).boxed();
    // After an object, `and` is logical if what follows it is the start of a statement.
    let predicate_next = select! { Mark::Holder { .. } | Mark::Compare(_) | Mark::Not => () };
    let member = value.clone().then_ignore(predicate_next.not()).boxed();
    let object = is_negated().then(group(value.clone(), member)).then(order).boxed();
    let comparator = select! { Mark::Compare(comparator) => comparator };

    let of = select! { Mark::Holder { after_of: true, .. } => () }.rewind();
    let swapped = holder.clone().then_ignore(of).then(subject.clone());
    let swapped = swapped.map(|(predicate, subject)| ((subject, false), predicate));
    let start = swapped.or(subject.clone().then(is_negated()).then(holder)).boxed();
    let statement = start.then(object).map_with(move |(start, end), e| {
        let ((mut subject, before), predicate) = start;
        let ((after, mut object), ordered) = end;
        match (&subject, &object) {
            _ if !ordered => {}
            (Value::Group(Container::Bag, _), single) if !matches!(single, Value::Group(..)) => {
                subject = in_order(subject);
            }
            _ => object = in_order(object),
        }
        negate_if((
            before != after,
            Clause::Statement([subject, predicate, object], place(e.span())),
        ))
    });
    let comparison = value.clone().then(is_negated()).then(comparator).then(value);
    let comparison = comparison.map_with(move |(((left, negated), comparator), right), e| {
        negate_if((negated, Clause::Comparison(left, comparator, right, place(e.span()))))
    });
    statement.boxed().or(comparison).boxed()
}
