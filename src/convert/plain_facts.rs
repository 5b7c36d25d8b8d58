//! Turns sentences that only state facts, perhaps about anonymous resources, into facts.

use crate::Context;
use crate::logic::{Document, Formula, Pattern, Sentence, SentenceKind};
use crate::syntax::assembly::plain_facts;

pub(super) fn extract(document: &mut Document, context: &mut Context) {
    let has_lines = document.fact_lines.len() == document.facts.len();
    let mut kept = Vec::new();
    for sentence in std::mem::take(&mut document.sentences) {
        let named = with_blank_nodes(&sentence, context);
        let Some(facts) = named.and_then(|kind| plain_facts(&kind, &mut context.terms)) else {
            kept.push(sentence);
            continue;
        };
        document.facts.extend(facts.iter().map(|(fact, _)| fact));
        if has_lines {
            let line = context.sources.locate(sentence.span).map_or(0, |place| place.line as u32);
            document.fact_lines.resize(document.facts.len(), line);
        }
    }
    document.sentences = kept;
}

/// A rule without a premise, with blank nodes for its existential variables.
fn with_blank_nodes(sentence: &Sentence, context: &mut Context) -> Option<SentenceKind> {
    let SentenceKind::Rule(rule) = &sentence.kind else { return None };
    let mut rule = (rule.body == Formula::TRUE).then(|| rule.clone())?;
    let (scope, mut existential) = (context.blank_scope(), vec![false; sentence.variables.len()]);
    rule.head = unquantified(rule.head, &mut existential);
    rule.head.change_patterns(&mut |pattern| {
        pattern.substitute(&mut |variable| {
            let node = || Pattern::Const(context.terms.blank(&format!("{scope}{}", variable.0)));
            existential[variable.index()].then(node)
        });
    });
    Some(SentenceKind::Rule(rule))
}

fn unquantified(head: Formula, existential: &mut [bool]) -> Formula {
    match head {
        Formula::Exists(variables, inner) => {
            variables.iter().for_each(|variable| existential[variable.index()] = true);
            unquantified(*inner, existential)
        }
        Formula::And(parts) => {
            Formula::And(parts.into_iter().map(|part| unquantified(part, existential)).collect())
        }
        other => other,
    }
}
