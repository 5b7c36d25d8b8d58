//! A short cut for the rules that large rule sets consist of: from triples to triples, with only
//! variables and constants, no built-in and no new node. It gives the clauses that the full
//! normalisation would.

use super::Lowering;
use crate::builtins::{lookup, nearest};
use crate::logic::vocabulary::{HELPER, RDF_TYPE};
use crate::logic::{Atom, Direction, Formula, Literal, Pattern, Rule, Statement, Term};

/// So that the variables of a rule fit the bits of a word.
const MOST_VARIABLES: usize = 64;

impl Lowering<'_> {
    /// Adds the clauses of the rule if it is plain, and says whether it was.
    pub(super) fn plain_rule(&mut self, rule: &Rule) -> bool {
        let (Formula::And(premises), Formula::And(conclusions)) = (&rule.body, &rule.head) else {
            return false;
        };
        if rule.direction != Direction::Forward || self.names.len() > MOST_VARIABLES {
            return false;
        }
        let variables = (self.variables_if_plain(premises), self.variables_if_plain(conclusions));
        if !matches!(variables, (Some(bound), Some(used)) if used & !bound == 0) {
            return false;
        }
        for head in statements(conclusions).map(atom) {
            let mut body = Vec::with_capacity(premises.len());
            body.extend(statements(premises).map(atom).map(Literal::Atom));
            self.add_clause(head, body, Direction::Forward);
        }
        true
    }

    /// A bit for each variable of a conjunction of plain triples.
    fn variables_if_plain(&self, parts: &[Formula]) -> Option<u64> {
        let mut variables = 0;
        for part in parts {
            let Formula::Statement(statement) = part else { return None };
            for pattern in statement.terms.iter().chain([&statement.model]) {
                match pattern {
                    Pattern::Var(variable) => variables |= 1 << variable.index(),
                    Pattern::Const(_) => {}
                    _ => return None,
                }
            }
            let predicate = statement.terms[1]
                .as_const()
                .filter(|&id| id != RDF_TYPE)
                .map(|id| self.context.terms.get(id));
            if let Some(Term::Iri(iri)) = predicate
                && (iri.starts_with(HELPER) || lookup(iri).or_else(|| nearest(iri)).is_some())
            {
                return None;
            }
        }
        Some(variables)
    }
}

fn statements(parts: &[Formula]) -> impl Iterator<Item = &Statement> {
    parts.iter().filter_map(|part| match part {
        Formula::Statement(statement) => Some(&**statement),
        _ => None,
    })
}

fn atom(statement: &Statement) -> Atom {
    Atom::holds(statement.model.clone(), statement.terms.clone())
}

#[cfg(test)]
mod tests {
    use super::super::Normaliser;
    use crate::Context;
    use crate::logic::{OriginKind, SentenceKind};
    use crate::syntax::{Source, Syntax, parse};

    /// Whether the short cut takes a rule. If it does, it must agree with the full route.
    fn is_plain(rule: &str) -> bool {
        let text = format!(
            "@prefix : <urn:x:> . @prefix math: <http://www.w3.org/2000/10/swap/math#> . {rule} ."
        );
        let context = &mut Context::default();
        let document = parse(Syntax::N3, &Source::new("rule.n3", text, "urn:base"), context);
        let [sentence] = &document.unwrap().sentences[..] else { panic!("{rule}") };
        let SentenceKind::Rule(parsed) = &sentence.kind else { panic!("{rule}") };
        let (mut short, mut full) = (Normaliser::default(), Normaliser::default());
        let is_taken = short.lowering(sentence, OriginKind::User, "0", context).plain_rule(parsed);
        full.lowering(sentence, OriginKind::User, "0", context).rule(parsed).unwrap();
        let made = |it: &Normaliser| format!("{:#?} {:?}", it.unit.program, it.unit.facts);
        let expected = if is_taken { full } else { Normaliser::default() };
        assert_eq!(made(&short), made(&expected), "{rule}");
        is_taken
    }

    #[test]
    fn the_short_cut_gives_the_clauses_of_the_full_route() {
        for rule in [
            "{ ?x a :Man } => { ?x a :Mortal }",
            "{ ?x :p ?y . ?y :p ?z } => { ?x :p ?z . ?z :q ?x . :a :b :c }",
            "{ ?p :domain ?c . ?x ?p ?y } => { ?x a ?c }",
            "{ ?x :p ?x . ?x :p ?x } => { ?x :p ?x }",
            "{ ?x :size 007 ; :name \"x\"@en } => { 1.0 ?x true }",
            "{ :a :b :c } => { :d :e :f }",
        ] {
            assert!(is_plain(rule), "{rule}");
        }
    }

    #[test]
    fn the_short_cut_leaves_other_rules_alone() {
        for rule in [
            "{ ?x :p ?y } => { ?x :q [] }",
            "{ ?x :p ?y } => { ?x :q ?z }",
            "{ ?x :p ?y } => { ?x :q (?y) }",
            "{ ?x :p { ?y :q :r } } => { ?x :q ?y }",
            "{ ?x :p ?y . ?y math:lessThan 1 } => { ?x :q ?y }",
            "{ ?x :p ?y . ?y math:lessThen 1 } => { ?x :q ?y }",
            "{ ?x :q ?y } <= { ?x :p ?y }",
            "{ ?x :p ?y } => false",
        ] {
            assert!(!is_plain(rule), "{rule}");
        }
    }
}
