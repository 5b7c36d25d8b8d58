//! Predicates that a premise waits for in vain, while the theory has a similar one.

use foldhash::{HashMap, HashSet};

use super::namespaces::NearMiss;
use super::{Survey, Written, constants, iri};
use crate::diagnostics::Diagnostic;
use crate::logic::vocabulary::{
    HELPER, LOG, LOG_IMPLIES, LOG_IS_IMPLIED_BY, OWL, OWL_SAME_AS, RDF, RDF_FIRST, RDF_REST, RDFS,
    XSD_BOOLEAN, XSD_STRING,
};
use crate::logic::{Direction, Pattern, Sentence, SentenceKind, Term, TermId, Terms};
use crate::syntax::term_text::TermTexts;
use crate::{Context, builtins};

/// Bounds the time that is spent on a program with very many predicates.
const MOST_COMPARISONS: usize = 2_000_000;
/// A shorter name is one slip away from too many others.
const SHORTEST_MISTYPED: usize = 4;
/// With one of these in `log:`, triples can come from texts that have not been read yet.
const READING: [&str; 3] = ["semantics", "semanticsOrError", "parsedAsN3"];

/// How two names differ, the likeliest slip first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    /// In letter case, `_` and `-` alone.
    Case,
    Typo,
    Namespace,
}

struct Name<'a> {
    term: TermId,
    namespace: &'a str,
    local: &'a str,
    /// The letters and digits of the local name, in lower case.
    folded: Vec<char>,
}

impl<'a> Name<'a> {
    fn of(term: TermId, terms: &'a Terms) -> Option<Self> {
        let iri = iri(term, terms).filter(|iri| !iri.starts_with(HELPER))?;
        let (namespace, local) =
            iri.split_at(iri.rfind(['#', '/']).or_else(|| iri.rfind(':'))? + 1);
        let letters = local.chars().filter(|next| !matches!(next, '_' | '-'));
        let folded: Vec<char> = letters.flat_map(char::to_lowercase).collect();
        (!folded.is_empty()).then_some(Self { term, namespace, local, folded })
    }

    fn likeness(&self, other: &Self) -> Option<Likeness> {
        if self.namespace != other.namespace {
            // A prefix that lacks its `#` or `/` runs into the name.
            let runs_on = |a: &Self, b: &Self| {
                a.local
                    .strip_suffix(b.local)
                    .zip(b.namespace.strip_prefix(a.namespace))
                    .is_some_and(|(start, end)| end.trim_end_matches(['#', '/']) == start)
            };
            let is_same = self.local == other.local || runs_on(self, other) || runs_on(other, self);
            is_same.then_some(Likeness::Namespace)
        } else if self.folded == other.folded {
            Some(Likeness::Case)
        } else {
            self.is_mistyped(other).then_some(Likeness::Typo)
        }
    }

    /// Whether one slip of a finger lies between the two. Pairs such as `p1` and `p2`, `height` and
    /// `weight`, `sideA` and `sideB`, or `employer` and `employee` are meant to differ.
    fn is_mistyped(&self, other: &Self) -> bool {
        let (a, b) = (&self.folded[..], &other.folded[..]);
        if a.len().abs_diff(b.len()) > 1 || a.len().max(b.len()) < SHORTEST_MISTYPED {
            return false;
        }
        let start = a.iter().zip(b).take_while(|(a, b)| a == b).count();
        let (a, b) = (&a[start..], &b[start..]);
        let end = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count();
        let is_one_slip = match (&a[..a.len() - end], &b[..b.len() - end]) {
            (['e'], ['r']) | (['r'], ['e']) if end == 0 => false,
            ([a], [b]) => start > 0 && a.is_alphabetic() && b.is_alphabetic(),
            ([extra], []) | ([], [extra]) => extra.is_alphabetic(),
            ([a, b], [c, d]) => (a, b) == (d, c) && a.is_alphabetic() && b.is_alphabetic(),
            _ => false,
        };
        is_one_slip && !self.has_lone_letter(start) && !other.has_lone_letter(start)
    }

    /// Whether the letter at a position of the folded name, or else the last, is a word of its own.
    fn has_lone_letter(&self, position: usize) -> bool {
        let (mut starts_word, mut follows_gap) = (Vec::new(), true);
        for next in self.local.chars() {
            let is_gap = matches!(next, '_' | '-');
            starts_word.extend(
                (!is_gap).then_some(follows_gap || next.is_uppercase() || next.is_numeric()),
            );
            follows_gap = is_gap;
        }
        let position = position.min(starts_word.len().saturating_sub(1));
        starts_word.get(position) == Some(&true) && starts_word.get(position + 1) != Some(&false)
    }
}

pub(super) fn warnings(
    survey: &Survey<'_>,
    misses: &[NearMiss],
    context: &Context,
) -> Vec<Diagnostic> {
    let mut texts = TermTexts::new(context);
    let mut warnings = unmet_premises(survey, misses, &context.terms, &mut texts);
    warnings.extend(unread_by_preludes(survey, &context.terms, &mut texts));
    let comparison = |premise| mistaken_comparison(premise, survey, &context.terms, &mut texts);
    warnings.extend(survey.own.premises.iter().filter_map(comparison));
    warnings
}

fn predicates<'a>(triples: &'a [Written<'_>]) -> impl Iterator<Item = TermId> + 'a {
    // Large rule sets repeat few predicates.
    let mut last = None;
    triples.iter().filter_map(Written::predicate).filter(move |&it| last.replace(it) != Some(it))
}

/// The names among some terms, in an order that does not depend on their ids.
fn names(ids: impl Iterator<Item = TermId>, terms: &Terms) -> Vec<Name<'_>> {
    let distinct: HashSet<TermId> = ids.collect();
    let mut names: Vec<_> = distinct.into_iter().filter_map(|id| Name::of(id, terms)).collect();
    names.sort_unstable_by_key(|name| (name.namespace, name.local));
    names
}

fn unmet_premises(
    survey: &Survey<'_>,
    misses: &[NearMiss],
    terms: &Terms,
    texts: &mut TermTexts<'_>,
) -> Vec<Diagnostic> {
    let Survey { own, library, stated, .. } = survey;
    let concluded = predicates(&own.conclusions).chain(predicates(&library.conclusions));
    let had: HashSet<TermId> = stated.keys().copied().chain(concluded).collect();
    let asked: HashSet<TermId> = predicates(&own.premises).collect();
    let mut unmet = names(asked.difference(&had).copied(), terms);
    if unmet.iter().any(|name| name.namespace == LOG && READING.contains(&name.local)) {
        return Vec::new();
    }
    // Built-ins and wrong namespaces have warnings of their own, and lists have their cells.
    let computed: HashSet<&str> = builtins::all().map(|builtin| builtin.namespace).collect();
    let excused: HashSet<TermId> =
        misses.iter().map(|it| it.term).chain([RDF_FIRST, RDF_REST]).collect();
    let is_plain =
        |name: &Name<'_>| !computed.contains(name.namespace) && !excused.contains(&name.term);
    unmet.retain(is_plain);
    if unmet.is_empty() {
        return Vec::new();
    }
    let mut candidates = names(had.iter().copied(), terms);
    candidates.retain(is_plain);
    unmet.truncate(MOST_COMPARISONS / candidates.len().max(1));
    let nearest = |name: &Name<'_>| {
        let alike = candidates.iter().filter_map(|other| Some((name.likeness(other)?, other.term)));
        // Rules that merge or translate vocabularies ask for the other name too, or conclude it.
        let is_slip = |&(likeness, other): &(Likeness, TermId)| {
            likeness != Likeness::Namespace
                || !asked.contains(&other)
                    && (stated.contains_key(&other) || !translates(survey, name.term, other))
        };
        Some((name.term, alike.filter(is_slip).min_by_key(|&(likeness, _)| likeness)?))
    };
    let mut slips: HashMap<TermId, (Likeness, TermId)> = unmet.iter().filter_map(nearest).collect();
    if slips.is_empty() {
        return Vec::new();
    }
    // A name that is spoken of is meant, and a rule with a variable predicate may conclude it.
    let described = survey.documents_with(&slips.keys().copied().collect(), terms);
    let mentioned = constants(own.conclusions.iter().chain(&library.conclusions), terms);
    slips.retain(|term, _| !described.contains_key(term) && !mentioned.contains_key(term));
    let warning = |premise: &Written<'_>| {
        let (term, (likeness, other)) = slips.remove_entry(&premise.predicate()?)?;
        let [term, other] = [term, other].map(|id| match likeness {
            Likeness::Namespace => format!("<{}>", iri(id, terms).unwrap_or_default()),
            _ => texts.text(id),
        });
        let hint = match likeness {
            Likeness::Namespace => format!("did you mean {other}? Compare the files' prefixes"),
            _ => format!("did you mean {other}?"),
        };
        let message = format!("no fact or rule has the predicate {term}, so this matches nothing");
        Some(Diagnostic::new(message).at(premise.span).hint(hint))
    };
    own.premises.iter().filter_map(warning).collect()
}

/// Whether one rule asks for the first predicate and concludes the second.
fn translates(Survey { own, .. }: &Survey<'_>, from: TermId, to: TermId) -> bool {
    let rules = |triples: &[Written<'_>], predicate| -> HashSet<usize> {
        triples
            .iter()
            .filter(|it| it.predicate() == Some(predicate))
            .map(|it| it.sentence)
            .collect()
    };
    !rules(&own.premises, from).is_disjoint(&rules(&own.conclusions, to))
}

/// Stated predicates such as `rdfs:subclassOf` and `owl:subClassOf`, which a prelude passes over.
fn unread_by_preludes(
    survey: &Survey<'_>,
    terms: &Terms,
    texts: &mut TermTexts<'_>,
) -> Vec<Diagnostic> {
    let Survey { theory, own, library, stated } = survey;
    if theory.library.is_empty() {
        return Vec::new();
    }
    let is_standard = |name: &Name<'_>| [RDF, RDFS, OWL].contains(&name.namespace);
    let known = constants(library.premises.iter().chain(&library.conclusions), terms);
    let asked: HashSet<TermId> = predicates(&own.premises).collect();
    let mut read = names(predicates(&library.premises), terms);
    read.retain(is_standard);
    let unknown =
        stated.keys().copied().filter(|it| !known.contains_key(it) && !asked.contains(it));
    let warning = |name: Name<'_>| {
        let meant = read.iter().find(|other| name.likeness(other).is_some())?;
        let file = &theory.documents[stated[&name.term]].name;
        let message =
            format!("{file}: no rule of the prelude has the predicate {}", texts.text(name.term));
        Some(Diagnostic::new(message).hint(format!("did you mean {}?", texts.text(meant.term))))
    };
    names(unknown, terms).into_iter().filter(is_standard).filter_map(warning).collect()
}

/// `?n <= 17`, `?n => 17` and `?n = 17` are valid N3, but compare nothing.
fn mistaken_comparison(
    premise: &Written<'_>,
    survey: &Survey<'_>,
    terms: &Terms,
    texts: &mut TermTexts<'_>,
) -> Option<Diagnostic> {
    let has_equality = || {
        !survey.theory.library.is_empty()
            || survey.stated.contains_key(&OWL_SAME_AS)
            || predicates(&survey.own.conclusions).any(|it| it == OWL_SAME_AS)
    };
    let (sign, meaning, builtin) = match premise.predicate()? {
        LOG_IS_IMPLIED_BY => ("<=", "the arrow of a backward rule", "math:notGreaterThan"),
        LOG_IMPLIES => ("=>", "the arrow of a rule", "math:notLessThan"),
        OWL_SAME_AS => ("=", "owl:sameAs", "math:equalTo"),
        _ => return None,
    };
    let warning = |builtin, operand| {
        Diagnostic::new(format!("`{sign}` is {meaning}, not a comparison, so this matches nothing"))
            .at(premise.span)
            .hint(format!("compare with `{builtin}{operand}`"))
    };
    let Some(value) = premise.terms[2].as_const() else {
        let is_comparison = sign == "<=" && compares_objects(premise, survey);
        return is_comparison.then(|| warning(builtin, String::new()));
    };
    let builtin = match terms.get(value) {
        Term::Literal(_, XSD_BOOLEAN) => return None,
        Term::Literal(_, XSD_STRING) if sign == "=" => "log:equalTo",
        Term::Literal(..) => builtin,
        _ => return None,
    };
    (sign != "=" || !has_equality()).then(|| warning(builtin, format!(" {}", texts.text(value))))
}

/// Whether both sides of a premise are variables for the objects of others, in a theory that has
/// no backward rule for it to match.
fn compares_objects(premise: &Written<'_>, Survey { theory, own, .. }: &Survey<'_>) -> bool {
    let first = own.premises.partition_point(|other| other.sentence < premise.sentence);
    let beside =
        own.premises[first..].iter().take_while(|other| other.sentence == premise.sentence);
    let is_object = |side: &Pattern| {
        let mut others = beside.clone().filter(|other| other.predicate() != premise.predicate());
        side.as_var().is_some() && others.any(|other| other.terms[2] == *side)
    };
    let is_backward = |sentence: &Sentence| matches!(&sentence.kind, SentenceKind::Rule(rule) if rule.direction == Direction::Backward);
    is_object(&premise.terms[0])
        && is_object(&premise.terms[2])
        && !theory.sentences().any(is_backward)
        && !predicates(&own.conclusions).any(|it| it == LOG_IS_IMPLIED_BY)
}
