//! Literals that engines get wrong.

use super::super::program::Term;
use super::super::random::Random;

const AWKWARD_STRINGS: &[&str] = &[
    "",
    " ",
    "007",
    "a\"b",
    "it's",
    "back\\slash",
    "\\n",
    "tab\there",
    "line\nbreak",
    "end\r",
    "é",
    "e\u{301}",
    "😀",
    "\u{ffff}",
    "').halt.",
    "%s",
    "[]",
    "nil",
    "_:b",
    "<a>",
    "$x(1,2)",
    "a,b",
    "/* no */",
    "\u{1}",
    "\u{7f}",
    "\u{2028}",
    "ß",
    "İ",
    "A",
    "X",
    "1e3",
    "-",
    "a@en",
];

const LARGE_INTEGERS: &[&str] = &[
    "2147483647",
    "2147483648",
    "-2147483648",
    "-2147483649",
    "4294967296",
    "3037000500",
    "9007199254740993",
    "576460752303423488",
    "9223372036854775807",
    "9223372036854775808",
    "-9223372036854775808",
    "123456789012345678901234567890",
];

const ODD_NUMBERS: &[(&str, &str)] = &[
    ("007", "integer"),
    ("+1", "integer"),
    ("-0", "integer"),
    ("1.0", "decimal"),
    ("1.50", "decimal"),
    ("-0.5", "decimal"),
    ("0.1", "decimal"),
    ("2.5", "decimal"),
];

const OTHER_LITERALS: &[(&str, &str)] = &[
    ("1.0e0", "double"),
    ("-0.0e0", "double"),
    ("2.5E0", "double"),
    ("1e308", "double"),
    ("INF", "double"),
    ("NaN", "double"),
    ("0.1", "float"),
    ("3", "int"),
    ("x", "integer"),
    ("true", "boolean"),
    ("0", "boolean"),
    ("2", "string"),
    ("chat", "@fr"),
    ("chat", "@en-gb"),
    ("2024-02-29T23:59:59Z", "dateTime"),
    ("1999-12-31T00:00:00.5-05:00", "dateTime"),
    ("2020-01-01", "date"),
    ("P1D", "duration"),
];

fn typed(random: &mut Random, choices: &[(&str, &'static str)]) -> Term {
    let (lexical, datatype) = random.pick(choices);
    Term::Literal(lexical.to_owned(), datatype)
}

pub fn number(random: &mut Random, at_edges: bool) -> Term {
    match random.below(if at_edges { 4 } else { 1 }) {
        2 => Term::integer(random.pick(LARGE_INTEGERS)),
        3 => typed(random, ODD_NUMBERS),
        _ => Term::integer(random.below(6) as i64 - 1),
    }
}

pub fn string(random: &mut Random) -> Term {
    let choices = if random.percent(60) { AWKWARD_STRINGS } else { &["a", "b", "ab"] };
    Term::string(random.pick(choices))
}

pub fn literal(random: &mut Random) -> Term {
    match random.below(3) {
        0 => number(random, true),
        1 => string(random),
        _ => typed(random, OTHER_LITERALS),
    }
}
