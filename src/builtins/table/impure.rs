//! The built-ins of other reasoners whose result is no function of their arguments.

use super::eye;
use crate::logic::vocabulary::LOG;

const PROLOG: &str = "http://eulersharp.sourceforge.net/2003/03swap/prolog#";
const OS: &str = "http://www.w3.org/2000/10/swap/os#";
const TIME: &str = "http://www.w3.org/2000/10/swap/time#";
const GRAPH: &str = "http://www.w3.org/2000/10/swap/graph#";

/// What such a built-in does, and what to write instead.
pub(crate) type Impurity = (&'static str, &'static str);

const RUNS_PROLOG: Impurity = ("runs Prolog", "use the built-ins of math:, list: and string:");
const REACHES_OUT: Impurity =
    ("reaches outside the program", "state the value as data, or read a file with log:content");
const READS_CLOCK: Impurity = ("reads the clock", "state the time as a fact");
const IS_RANDOM: Impurity =
    ("gives another value on each run", "state the value as data, or make a name with log:skolem");
const CHANGES_STORE: Impurity =
    ("changes what is known in mid-run", "derive a new state that names the one before it");
const INSPECTS: Impurity =
    ("depends on the inner state of a reasoner", "state what the rule needs as data");

/// The names in a namespace, or all of them if none is given.
const IMPURE: &[(&str, &str, &str, Impurity)] = &[
    ("prolog", PROLOG, "", RUNS_PROLOG),
    ("e", eye::NAMESPACE, "derive calculate compoundTerm", RUNS_PROLOG),
    ("log", LOG, "pro phrase", RUNS_PROLOG),
    ("os", OS, "", REACHES_OUT),
    ("e", eye::NAMESPACE, "exec fileString hmac-sha", REACHES_OUT),
    ("log", LOG, "shell ask", REACHES_OUT),
    ("time", TIME, "localTime gmTime", READS_CLOCK),
    ("e", eye::NAMESPACE, "random", IS_RANDOM),
    ("log", LOG, "uuid", IS_RANDOM),
    ("graph", GRAPH, "renameBlanks", IS_RANDOM),
    ("e", eye::NAMESPACE, "becomes transaction relabel unique", CHANGES_STORE),
    ("log", LOG, "becomes", CHANGES_STORE),
    ("e", eye::NAMESPACE, "biconditional closure prefix", INSPECTS),
    ("log", LOG, "hasPrefix isBuiltin localN3String prefix version", INSPECTS),
];

/// The usual prefix and the local name of such a built-in, and why there is none here.
pub(crate) fn impurity(iri: &str) -> Option<(&'static str, &str, Impurity)> {
    IMPURE.iter().find_map(|&(prefix, namespace, names, impurity)| {
        let name = iri.strip_prefix(namespace)?;
        (names.is_empty() || names.split(' ').any(|own| own == name))
            .then_some((prefix, name, impurity))
    })
}
