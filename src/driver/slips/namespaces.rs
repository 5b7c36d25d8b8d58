//! Namespaces that nearly are those of built-ins, or of RDF, RDFS, OWL and XSD.

use foldhash::HashSet;

use super::{Survey, constants, iri};
use crate::diagnostics::Diagnostic;
use crate::logic::vocabulary::{OWL, RDF, RDFS, XSD};
use crate::logic::{Term, TermId, Terms};
use crate::{Context, builtins};

const STANDARD: [(&str, &str); 4] = [("rdf", RDF), ("rdfs", RDFS), ("owl", OWL), ("xsd", XSD)];

/// An IRI that is a name in a namespace that is nearly a known one.
pub(super) struct NearMiss {
    pub(super) term: TermId,
    prefix: &'static str,
    namespace: &'static str,
    /// The length of the namespace as it is written.
    length: usize,
}

/// Where the host starts in a web address, without `www.`.
#[inline]
fn host_start(iri: &[u8]) -> Option<usize> {
    let (start, rest) = match iri {
        [b'h', b't', b't', b'p', b':', b'/', b'/', rest @ ..] => (7, rest),
        [b'h', b't', b't', b'p', b's', b':', b'/', b'/', rest @ ..] => (8, rest),
        _ => return None,
    };
    Some(if matches!(rest, [b'w', b'w', b'w', b'.', ..]) { start + 4 } else { start })
}

/// The host, and what follows the dates in the path, which are easily got wrong.
fn host_and_path(iri: &str) -> Option<(&str, &str)> {
    let (host, path) = iri[host_start(iri.as_bytes())?..].split_once('/')?;
    Some((host, path.trim_start_matches(|next: char| next.is_ascii_digit() || next == '/')))
}

pub(super) fn near_misses(terms: &Terms) -> Vec<NearMiss> {
    let mut known: Vec<_> = builtins::all().map(|it| (it.prefix, it.namespace)).collect();
    known.dedup();
    let stem = |(prefix, namespace): (_, &'static str)| {
        Some((prefix, namespace, host_and_path(namespace.trim_end_matches('#'))?))
    };
    let known: Vec<_> = known.into_iter().chain(STANDARD).filter_map(stem).collect();
    // Every term of the data is looked at, so two bytes of the host turn most away.
    let mut is_possible = vec![[false; 256]; 256];
    for (.., (host, _)) in &known {
        is_possible[usize::from(host.as_bytes()[0])][usize::from(host.as_bytes()[1])] = true;
    }
    let near_miss = |term: TermId| {
        let iri = iri(term, terms)?;
        let &[first, second, ..] = &iri.as_bytes()[host_start(iri.as_bytes())?..] else {
            return None;
        };
        is_possible[usize::from(first)][usize::from(second)].then_some(())?;
        let (host, path) = host_and_path(iri)?;
        known.iter().find_map(|&(prefix, namespace, (own_host, stem))| {
            let (start, rest) = path.split_at_checked(stem.len())?;
            let name = rest.trim_start_matches(['/', '#']);
            let is_name =
                name.starts_with(char::is_alphabetic) && name.chars().all(char::is_alphanumeric);
            let length = iri.len() - name.len();
            let is_near = host == own_host && start.eq_ignore_ascii_case(stem) && is_name;
            (is_near && iri[..length] != *namespace).then_some(NearMiss {
                term,
                prefix,
                namespace,
                length,
            })
        })
    };
    (0..terms.count()).map(TermId::from_index).filter_map(near_miss).collect()
}

/// One warning for each wrong namespace that makes a difference.
pub(super) fn warnings(
    survey: &Survey<'_>,
    misses: &[NearMiss],
    context: &Context,
) -> Vec<Diagnostic> {
    if misses.is_empty() {
        return Vec::new();
    }
    let Survey { own, library, .. } = survey;
    let terms = &context.terms;
    let stated = survey.documents_with(&misses.iter().map(|miss| miss.term).collect(), terms);
    let (asked, concluded) = (constants(&own.premises, terms), constants(&own.conclusions, terms));
    let in_library = constants(&library.premises, terms);
    let is_builtin = |term: &TermId| iri(*term, terms).and_then(builtins::lookup).is_some();
    let reads_values = !in_library.is_empty() || asked.keys().any(is_builtin);
    let (mut warnings, mut warned) = (Vec::new(), HashSet::default());
    for &NearMiss { term, prefix, namespace, length } in misses {
        let Some((written, name)) = iri(term, terms).map(|iri| iri.split_at(length)) else {
            continue;
        };
        let meant = [namespace, name].concat();
        let place = asked.get(&term).or(concluded.get(&term));
        let is_given = stated.contains_key(&term) || concluded.contains_key(&term);
        let is_read = |meant| asked.contains_key(&meant) || in_library.contains_key(&meant);
        let matters = if STANDARD.contains(&(prefix, namespace)) {
            // Data and rules that agree on a wrong name work as they are.
            !is_given
                || namespace == XSD && reads_values
                || terms.find(Term::Iri(&meant)).is_some_and(is_read)
        } else {
            // Without a separator it may be another word, such as `swap/logic`.
            builtins::nearest(&meant).is_none() || place.is_some() && written.ends_with(['#', '/'])
        };
        if !matters || place.is_none() && !is_given || !warned.insert(written) {
            continue;
        }
        let message =
            format!("<{written}{name}> is not {prefix}:{name}, and has none of its meaning");
        let warning = match place {
            Some(&span) => Diagnostic::new(message).at(span),
            None => Diagnostic::new(format!("{}: {message}", stated[&term])),
        };
        warnings.push(warning.hint(format!("the namespace is <{namespace}>, not <{written}>")));
    }
    warnings
}
