//! Hashes of strings, and the Skolem IRI of a term.

use foldhash::HashMap;
use md5::Md5;
use sha1::{Digest, Sha1};
use sha2::{Sha256, Sha512};

use crate::builtins::text::iri;
use crate::builtins::work::{PROLOGS, SWI, operations};
use crate::logic::vocabulary::RDF_NIL;
use crate::logic::{Term, TermId, Terms};

const SKOLEM_NAMESPACE: &str = "http://www.w3.org/2000/10/swap/genid#";

operations! {
    MD5 = md5(work, text) -> 1 [invents] on PROLOGS => work.text(text).map(hash::<Md5>);
    SHA1 = sha1(work, text) -> 1 [invents] on PROLOGS => work.text(text).map(hash::<Sha1>);
    SHA256 = sha256(work, text) -> 1 [invents] on SWI => work.text(text).map(hash::<Sha256>);
    SHA512 = sha512(work, text) -> 1 [invents] on SWI => work.text(text).map(hash::<Sha512>);
    SKOLEM = skolem(work, term) -> 1 [invents] on PROLOGS => {
        let name = fingerprint(term, work.terms, &mut HashMap::default());
        Some(work.terms.iri(&format!("{SKOLEM_NAMESPACE}{name}")))
    };
    SHA1_NAME = sha1_name(work, text) -> 1 [invents] on PROLOGS =>
        Some(name_digits(&Sha1::digest(work.text(text)?)));
    LABEL = label(work, node) -> 1 [invents] on PROLOGS => label(node, work.terms);
    NOT_LABEL = not_label(work, node, text) -> 0 [] on PROLOGS =>
        Some(label(node, work.terms).is_none_or(|own| work.terms.string(&own) != text));
    /// The empty string, for a term that has no label.
    NO_LABEL = no_label(work, node) -> 1 [invents] on PROLOGS =>
        (!work.terms.is_blank(node)).then(String::new);
}

fn label(node: TermId, terms: &Terms) -> Option<String> {
    terms
        .is_blank(node)
        .then(|| format!("sk_{}", fingerprint(node, terms, &mut HashMap::default())))
}

/// Base64 without padding, in the characters of an XML name.
fn name_digits(bytes: &[u8]) -> String {
    const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_:";
    let bit = |at: usize| bytes.get(at / 8).map_or(0, |byte| usize::from(byte >> (7 - at % 8) & 1));
    let digit = |start| DIGITS[(start..start + 6).fold(0, |value, at| 2 * value + bit(at))];
    (0..8 * bytes.len()).step_by(6).map(|start| char::from(digit(start))).collect()
}

fn hash<Algorithm: Digest>(text: &str) -> String {
    Algorithm::digest(text).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The hash of a term's kind and its text, or the fingerprints of its parts.
fn fingerprint(term: TermId, terms: &Terms, known: &mut HashMap<TermId, String>) -> String {
    if let Some(fingerprint) = known.get(&term) {
        return fingerprint.clone();
    }
    let mut all = |parts: &[TermId]| -> Vec<String> {
        parts.iter().map(|&part| fingerprint(part, terms, known)).collect()
    };
    let unordered = |mut parts: Vec<String>| {
        parts.sort_unstable();
        parts.concat()
    };
    let description = match terms.get(term) {
        Term::Iri(_) if term == RDF_NIL => "list ".to_owned(),
        Term::Iri(iri) => format!("<{iri}>"),
        Term::Blank(label) => format!("_:{label}"),
        Term::Variable(name) => format!("?{name}"),
        Term::Literal(text, datatype) => {
            format!("literal <{}> {text}", iri(datatype, terms).unwrap_or_default())
        }
        Term::Tagged(text, language) => format!("literal {language} {text}"),
        Term::Cons(..) => format!("list {}", all(&terms.parts(term)).concat()),
        Term::Function(symbol, arguments) => {
            format!("fn {}", all(&[&[symbol], arguments].concat()).concat())
        }
        Term::Set(members) => format!("set {}", unordered(all(members))),
        Term::Bag(members) => format!("bag {}", unordered(all(members))),
        Term::Formula(triples) => {
            let triple = |triple: &[_; 3]| hash::<Sha1>(&format!("list {}", all(triple).concat()));
            format!("formula {}", unordered(triples.iter().map(triple).collect()))
        }
    };
    known.entry(term).or_insert(hash::<Sha1>(&description)).clone()
}
