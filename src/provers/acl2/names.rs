//! The symbols of the package `RDF`, and the `namespace` forms that give IRIs their short names.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::sync::LazyLock;

use foldhash::HashMap;

use crate::Context;
use crate::logic::vocabulary::{BARE, OWL, RDF, RDFS, XSD};
use crate::logic::{Term, TermId};
use crate::provers::labels::{variable_words, words};
use crate::unique_names::UniqueNames;

/// The macro recurses over its names.
const NAMES_IN_A_FORM: usize = 200;

/// The symbols that the package imports, and so cannot define.
pub(super) static IMPORTED: LazyLock<BTreeSet<&str>> = LazyLock::new(|| {
    super::PORTCULLIS.rsplit("'(").take(1).flat_map(|list| list.split([' ', '\n', ')'])).collect()
});

/// A Lisp string. ACL2 reads its bytes as characters, and a backslash only quotes the next one.
pub(super) fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The symbol for each variable of a clause. None has a hyphen.
pub(super) fn variables(names: &[String]) -> Vec<String> {
    variable_words(names, &|word| IMPORTED.contains(word))
}

struct ShortName {
    prefix: String,
    /// Where the local name starts in the IRI.
    cut: usize,
    symbol: String,
}

pub(super) struct Names {
    /// In lower case for a symbol without bars, which Lisp reads in upper case.
    taken: UniqueNames,
    iris: HashMap<TermId, ShortName>,
    prefixes: HashMap<String, String>,
}

impl Names {
    pub(super) fn new(context: &Context) -> Self {
        let mut taken = UniqueNames::default();
        IMPORTED.iter().for_each(|word| _ = taken.take(word));
        let usual = [("rdf", RDF), ("rdfs", RDFS), ("owl", OWL), ("xsd", XSD), ("name", BARE)];
        let declared = context.prefixes.iter().map(|(prefix, iri)| (prefix.as_str(), iri.as_str()));
        let mut prefixes = HashMap::default();
        for (prefix, iri) in usual.into_iter().chain(declared) {
            prefixes.entry(iri.to_owned()).or_insert_with(|| prefix_word(prefix));
        }
        Self { taken, iris: HashMap::default(), prefixes }
    }

    /// A new symbol that is made of the words of a wish, the first of which starts with a letter.
    pub(super) fn claim(&mut self, wish: &str) -> String {
        self.taken.claim(&words(wish, "-").to_ascii_lowercase(), "-")
    }

    /// The short name of an IRI.
    pub(super) fn short(&mut self, term: TermId, iri: &str) -> &str {
        let Self { taken, iris, prefixes } = self;
        let name = iris.entry(term).or_insert_with(|| {
            let cut = iri.rfind(['#', '/', ':']).map_or(0, |at| at + 1);
            let (namespace, local) = iri.split_at(cut);
            let mut parts = namespace.rsplit(['#', '/', ':']);
            let guess = || prefix_word(parts.find(|part| !part.is_empty()).unwrap_or(""));
            let prefix = prefixes.entry(namespace.to_owned()).or_insert_with(guess).clone();
            let plain = format!("{prefix}-{local}");
            let is_plain =
                plain.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
            let symbol = if is_plain && taken.take(&plain.to_ascii_lowercase()) {
                plain
            } else {
                // The prefix is in lower case, so within bars this is unlike any symbol without.
                let barred = plain.replace(|c: char| c.is_control() || "|\\".contains(c), "_");
                format!("{}|", taken.claim(&format!("|{barred}"), "-"))
            };
            ShortName { prefix, cut, symbol }
        });
        &name.symbol
    }

    /// The forms that declare some IRIs, all of which have been given short names.
    pub(super) fn declarations(&self, iris: &BTreeSet<TermId>, context: &Context) -> String {
        let mut namespaces: BTreeMap<(&str, &str), BTreeSet<String>> = BTreeMap::new();
        for (&term, name) in iris.iter().filter_map(|term| Some((term, self.iris.get(term)?))) {
            let Term::Iri(iri) = context.terms.get(term) else { continue };
            let (namespace, local) = iri.split_at(name.cut);
            let entry = match name.symbol.starts_with('|') {
                true => format!("({} {})", string(local), name.symbol),
                false => string(local),
            };
            namespaces.entry((&name.prefix, namespace)).or_default().insert(entry);
        }
        let mut text = String::new();
        for ((prefix, namespace), entries) in namespaces {
            for entries in Vec::from_iter(entries).chunks(NAMES_IN_A_FORM) {
                let (prefix, namespace) = (string(prefix), string(namespace));
                let _ = writeln!(
                    text,
                    "(namespace {prefix} {namespace}\n  ({}))\n",
                    filled(entries, 3)
                );
            }
        }
        text
    }
}

fn prefix_word(prefix: &str) -> String {
    let word = words(prefix, "-").to_ascii_lowercase();
    if word.starts_with(|c: char| c.is_ascii_alphabetic()) { word } else { "ex".to_owned() }
}

/// Items with spaces between them, on as many lines as they need.
pub(super) fn filled(items: &[String], indent: usize) -> String {
    let (mut text, mut column) = (String::new(), indent);
    for item in items {
        if !text.is_empty() && column + item.len() >= 96 {
            let _ = write!(text, "\n{:indent$}", "");
            column = indent;
        } else if !text.is_empty() {
            text.push(' ');
        }
        text.push_str(item);
        column += item.len() + 1;
    }
    text
}
