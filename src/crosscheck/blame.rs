//! Finds the first rule at which two parties part.
//!
//! What they agree on is added to the input, and rules are switched on in order until something
//! in dispute is derived. The last rule switched on made it from agreed premises alone.

use foldhash::HashSet;

use super::finding::{self, Finding};
use super::investigation::Investigation;
use super::options::Party;
use crate::answers::Difference;
use crate::logic::{
    Direction, Document, Formula, Origin, Quad, Rule, Sentence, SentenceKind, TermId, Terms,
    canonical,
};
use crate::{Context, Engine, Theory};

impl Investigation<'_> {
    /// `None` if no rule derives anything in dispute: it was invented, or comes from elsewhere.
    pub(super) fn first_rule(
        &self,
        parties: [&Party; 2],
        findings: [&Finding; 2],
        disputed: &Difference,
        context: &mut Context,
    ) -> Option<Origin> {
        if let Some(origin) = self.first_rule_below_queries(parties, context) {
            return Some(origin);
        }
        let items = disputed.only_left.iter().chain(&disputed.only_right);
        let shapes: HashSet<_> = items.map(|item| shape(item, &mut context.terms)).collect();
        let engines_own = findings.iter().find(|finding| finding.written.is_none())?;
        let mut agreed = engines_own.items.clone();
        agreed.retain(|item| {
            !self.theory.has_queries()
                && finding::is_triple(item)
                && !shapes.contains(&shape(item, &mut context.terms))
        });
        let mut theory = self.theory.clone();
        theory.documents.push(Document { facts: agreed, ..Document::default() });

        let embedded = Party::Engine(Engine::Embedded);
        let others = parties
            .into_iter()
            .filter(|party| matches!(party, Party::Engine(_)) && **party != embedded);
        [&embedded]
            .into_iter()
            .chain(others)
            .find_map(|judge| self.bisect(&theory, judge, &shapes, context))
    }

    /// A difference in answers mostly starts in the triples that the query reads.
    fn first_rule_below_queries(
        &self,
        parties: [&Party; 2],
        context: &mut Context,
    ) -> Option<Origin> {
        if !self.theory.has_queries()
            || !parties.iter().all(|party| matches!(party, Party::Engine(_)))
        {
            return None;
        }
        let mut theory = self.theory.clone();
        theory.remove_queries();
        let [left, right] = self.rerun(parties, &theory, context)?;
        let disputed = left.against(&right, &theory, context).ok().filter(|it| !it.is_empty())?;
        Investigation { theory: &theory, ..*self }.first_rule(
            parties,
            [&left, &right],
            &disputed,
            context,
        )
    }

    fn bisect(
        &self,
        theory: &Theory,
        judge: &Party,
        shapes: &HashSet<Shape>,
        context: &mut Context,
    ) -> Option<Origin> {
        let order = switching_order(theory);
        let mut derives_disputed = |count: usize| {
            let off: HashSet<_> = order[count..].iter().map(|(number, _)| *number).collect();
            let [found] = self.rerun([judge], &without(theory, &off), context)?;
            Some(found.items.iter().any(|item| shapes.contains(&shape(item, &mut context.terms))))
        };
        let (mut too_few, mut enough) = (0, order.len());
        if !derives_disputed(enough)? || derives_disputed(too_few)? {
            return None;
        }
        while enough - too_few > 1 {
            let middle = too_few.midpoint(enough);
            *(if derives_disputed(middle)? { &mut enough } else { &mut too_few }) = middle;
        }
        let (_, sentence) = order.get(too_few)?;
        Some(Origin::new(sentence.span, sentence.name.as_deref()))
    }
}

/// An item but for the names of its blank nodes.
type Shape = Vec<TermId>;

fn shape(item: &Quad, terms: &mut Terms) -> Shape {
    let [subject, predicate, object] = item.triple;
    let row = [subject, predicate, object, item.model];
    canonical::rename(terms, &row, &Terms::is_blank, &mut |terms, _, _, n| {
        terms.blank(&n.to_string())
    })
}

/// The rules, each with its number: those that only serve others first, and the queries last.
fn switching_order(theory: &Theory) -> Vec<(usize, &Sentence)> {
    let rank = |number: usize, sentence: &Sentence| match &sentence.kind {
        SentenceKind::Rule(rule) if rule.is_fact() => None,
        SentenceKind::Rule(rule)
            if rule.direction == Direction::Backward || concludes_relation(&rule.head) =>
        {
            Some(0)
        }
        SentenceKind::Rule(_) if number < theory.library.len() => Some(1),
        SentenceKind::Rule(_) => Some(2),
        SentenceKind::Query(_) => Some(3),
    };
    let mut rules: Vec<_> = theory.library.iter().chain(theory.sentences()).enumerate().collect();
    rules.retain(|&(number, sentence)| rank(number, sentence).is_some());
    rules.sort_by_key(|&(number, sentence)| rank(number, sentence));
    rules
}

fn concludes_relation(head: &Formula) -> bool {
    matches!(head, Formula::Relation(_)) || head.parts().into_iter().any(concludes_relation)
}

/// The sentences are emptied and not removed, since Skolem terms are named by position.
fn without(theory: &Theory, off: &HashSet<usize>) -> Theory {
    let mut theory = theory.clone();
    let stated = theory.documents.iter_mut().flat_map(|document| &mut document.sentences);
    for (_, sentence) in
        theory.library.iter_mut().chain(stated).enumerate().filter(|(n, _)| off.contains(n))
    {
        let nothing =
            Rule { head: Formula::TRUE, body: Formula::TRUE, direction: Direction::Forward };
        sentence.kind = SentenceKind::Rule(nothing);
    }
    theory
}
