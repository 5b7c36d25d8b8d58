//! One built-in over a table of awkward values. Nothing recurses, so the program always ends,
//! and where the naive evaluator knows no result the engines are held to each other.

use super::super::program::{Goal, Kind, Term};
use super::{Draft, goal, list, named, pattern, values};

/// How a built-in takes the two values of a row.
#[derive(Clone, Copy)]
enum Usage {
    Test,
    Unary,
    Binary,
}

type Family = (&'static [&'static str], Usage, fn(&mut Draft) -> Term);

#[rustfmt::skip]
const FAMILIES: &[Family] = &[
    (&["math:sum", "math:difference", "math:product", "math:quotient", "math:remainder",
       "math:integerQuotient", "math:max", "math:min"], Usage::Binary, number),
    (&["math:negation", "math:absoluteValue", "math:rounded", "math:floor", "math:ceiling"],
     Usage::Unary, number),
    (&["math:lessThan", "math:greaterThan", "math:notLessThan", "math:notGreaterThan",
       "math:equalTo", "math:notEqualTo"], Usage::Test, number),
    (&["string:contains", "string:startsWith", "string:endsWith", "string:lessThan",
       "string:greaterThan", "string:notLessThan", "string:equalIgnoringCase",
       "string:containsIgnoringCase"], Usage::Test, string),
    (&["string:concatenation"], Usage::Binary, string),
    (&["string:length", "string:upperCase", "string:lowerCase", "string:encodeForURI",
       "crypto:sha"], Usage::Unary, string),
    (&["list:length", "list:first", "list:last", "list:rest", "list:member", "list:iterate",
       "list:sort", "list:reverse", "list:removeDuplicates", "math:sum"], Usage::Unary, some_list),
    (&["list:append"], Usage::Binary, some_list),
    (&["log:equalTo", "log:notEqualTo"], Usage::Test, anything),
    (&["log:rawType", "log:equalTo", "time:year", "time:second"], Usage::Unary, anything),
];

fn number(draft: &mut Draft) -> Term {
    let at_edges = draft.random.percent(70);
    values::number(&mut draft.random, at_edges)
}

fn string(draft: &mut Draft) -> Term {
    values::string(&mut draft.random)
}

fn some_list(draft: &mut Draft) -> Term {
    let member = draft.random.pick(&[number, number, string, anything]);
    Term::List((0..draft.random.below(4)).map(|_| member(draft)).collect())
}

fn anything(draft: &mut Draft) -> Term {
    match draft.random.below(8) {
        0 => draft.name("a"),
        1 => some_list(draft),
        _ => values::literal(&mut draft.random),
    }
}

pub fn generate(draft: &mut Draft) {
    draft.program.always_ends = true;
    let (builtins, usage, usual) = draft.random.pick(FAMILIES);
    let (builtin, strays) = (draft.random.pick(builtins), draft.random.pick(&[0, 0, 40]));
    let value = |draft: &mut Draft| {
        if draft.random.percent(strays) { anything(draft) } else { usual(draft) }
    };
    let [left, right, result] = ["left", "right", "result"].map(|stem| draft.name(stem));
    for row in ["a", "b", "c", "d"] {
        for column in [&left, &right] {
            let triple = [draft.name(row), column.clone(), value(draft)];
            draft.state(triple);
        }
    }
    let [row, first, mut second, mut outcome] = named(["row", "x", "y", "z"]);
    let mut body = vec![goal(&row, &left, &first), goal(&row, &right, &second)];
    if draft.random.percent(25) {
        second = value(draft);
    }
    body.push(match usage {
        Usage::Test => {
            outcome = first.clone();
            Goal::Builtin(builtin, first, second)
        }
        Usage::Unary => Goal::Builtin(builtin, first, outcome.clone()),
        Usage::Binary => Goal::Builtin(builtin, list([&first, &second]), outcome.clone()),
    });
    draft.add(Kind::Forward, vec![pattern(&row, &result, &outcome)], body);
}
