//! Valid, distinct names for variables and blank nodes.

use crate::logic::{Pattern, QuotedTriple, Term, Terms, Var};
use crate::syntax::spelling::{is_name_character, is_name_start};
use crate::unique_names::UniqueNames;

/// Where the names that `@forSome` declares live.
pub(super) const SOME: &str = "urn:horncast:some#";

/// Hands out names that are valid in N3, each once.
#[derive(Default)]
pub(super) struct Names(UniqueNames);

impl Names {
    /// A new name as near to `wish` as N3 and `is_free` allow.
    pub(super) fn fresh(&mut self, wish: &str, is_free: impl Fn(&str) -> bool) -> String {
        self.0.claim_where(&valid_name(wish), "", is_free)
    }

    /// A new IRI for `@forSome` to declare.
    pub(super) fn fresh_iri(&mut self, wish: &str, terms: &Terms) -> String {
        let is_free = |name: &str| terms.find(Term::Iri(&format!("{SOME}{name}"))).is_none();
        format!("{SOME}{}", self.fresh(wish, is_free))
    }
}

pub(super) fn valid_name(wish: &str) -> String {
    let lead = if wish.starts_with(is_name_start) { "" } else { "v" };
    let valid = |character| if is_name_character(character) { character } else { '_' };
    lead.chars().chain(wish.chars().map(valid)).collect()
}

/// How a variable is written.
#[derive(Clone)]
pub(super) enum Written {
    /// `?name` or `_:name`.
    Text(String),
    /// An existential that inner formulas use is an IRI, which its formula declares.
    Iri(String),
}

#[derive(Clone, Copy, Default)]
struct Usage {
    /// The depth of the formula in which it is existential.
    scope: Option<usize>,
    reaches_inside: bool,
}

/// How to write each variable of the triples; `wishes` are their names in the source.
pub(super) fn name_variables(
    triples: &[QuotedTriple],
    wishes: &[String],
    declared: &mut Names,
    terms: &Terms,
) -> Vec<Written> {
    let mut usages = vec![Usage::default(); wishes.len()];
    triples.iter().flat_map(|triple| &triple.terms).for_each(|term| survey(term, 0, &mut usages));
    let (mut universals, mut labels) = (Names::default(), Names::default());
    let name = |(wish, usage): (&String, Usage)| {
        let label = wish.trim_start_matches('_');
        let label = if label.bytes().all(|byte| byte.is_ascii_digit()) { "b" } else { label };
        match usage.scope {
            None => Written::Text(format!("?{}", universals.fresh(wish, |_| true))),
            Some(_) if usage.reaches_inside => Written::Iri(declared.fresh_iri(label, terms)),
            Some(_) => Written::Text(format!("_:{}", labels.fresh(label, |_| true))),
        }
    };
    wishes.iter().zip(usages).map(name).collect()
}

fn survey(pattern: &Pattern, mut depth: usize, usages: &mut [Usage]) {
    match pattern {
        Pattern::Var(variable) => {
            let usage = &mut usages[variable.index()];
            usage.reaches_inside |= usage.scope.is_some_and(|scope| scope != depth);
        }
        Pattern::Quoted(quoted) => {
            depth += 1;
            let declare = |variable: &Var| usages[variable.index()].scope = Some(depth);
            quoted.existentials.iter().for_each(declare);
        }
        _ => {}
    }
    pattern.parts().for_each(|part| survey(part, depth, usages));
}
