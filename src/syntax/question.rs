//! Questions and goals that are given as text, about the inputs that have been read.

use super::lexical::{bad, quotation_length};
use super::spelling::{is_local_name, is_name_start};
use super::{Source, metalog, n3, triple};
use crate::Context;
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::logic::vocabulary::BARE;
use crate::logic::{
    AnswerStyle, Direction, Document, Formula, Projection, Query, QueryForm, SentenceKind, VarSet,
};

/// Parses a question about the inputs that `context` has read, with their prefixes and
/// abbreviations. It is TRIPLE if it has an arrow outside quotations, the premise of an N3 rule if
/// it starts like one, and Metalog otherwise. Its last full stop or question mark may be left out.
///
/// ```
/// use horncast::{Context, syntax::parse_question};
///
/// let mut context = Context::default();
/// for text in ["FORALL X <- X[likes->tea]", r#"who "likes" "tea"?"#, "?who a rdfs:Class"] {
///     assert_eq!(parse_question(text, &mut context)?.sentences.len(), 1);
/// }
/// # Ok::<(), horncast::Error>(())
/// ```
pub fn parse_question(text: &str, context: &mut Context) -> Result<Document> {
    if !has_arrow(text) && starts_like_n3(text) {
        return parse_premise(text, context);
    }
    let source = Source::new("question", text, "");
    let read = if has_arrow(text) { triple::read } else { metalog::read };
    let document = read(&source, true, context)?;
    let is_query = |kind: &SentenceKind| matches!(kind, SentenceKind::Query(_));
    if document.sentences.iter().any(|sentence| is_query(&sentence.kind)) {
        return Ok(document);
    }
    let whole = Span::new(context.sources.add(&source.name, source.text), 0..text.len());
    let hint = "ask `FORALL X <- X[likes->tea].` in TRIPLE, or `WHO \"likes\" \"tea\"?` in Metalog";
    Err(bad("this asks nothing", whole, hint))
}

fn parse_premise(text: &str, context: &mut Context) -> Result<Document> {
    let rule = format!("{{ {}\n}} => true .", text.trim_end().trim_end_matches('?'));
    let mut document = n3::parse_about_inputs(&Source::new("question", rule, BARE), context)?;
    for sentence in &mut document.sentences {
        let SentenceKind::Rule(rule) = &sentence.kind else { continue };
        let (body, mut shown) = (rule.body.clone(), VarSet::new());
        body.visit_patterns(&mut |pattern| pattern.add_unquoted_variables(&mut shown));
        let columns: Vec<_> = shown.intersection(&body.free_variables()).copied().collect();
        let form = QueryForm::Select(columns.clone(), AnswerStyle::Table);
        let projection = Projection::default();
        sentence.kind = SentenceKind::Query(Query { body, columns, form, projection });
    }
    Ok(document)
}

/// Parses a goal about the inputs that `context` has read, with their prefixes. It is TRIPLE if it
/// has a slot such as `[likes->tea]`, and N3 if not. Its last full stop may be left out.
///
/// ```
/// use horncast::{Context, syntax::parse_goal};
///
/// let goal = parse_goal("[] a rdfs:Class", "http://example.org/", &mut Context::default())?;
/// assert_eq!(goal.facts.len(), 1);
/// # Ok::<(), horncast::Error>(())
/// ```
pub fn parse_goal(text: &str, base: &str, context: &mut Context) -> Result<Document> {
    if text.split_once('[').is_some_and(|(_, slot)| has_arrow(slot)) && !text.contains("=>") {
        return triple::read(&Source::new("goal", text, base), true, context);
    }
    let stop = if text.trim_end().ends_with('.') { "" } else { "\n." };
    let document =
        n3::parse_about_inputs(&Source::new("goal", [text, stop].concat(), base), context)?;
    for sentence in &document.sentences {
        if let SentenceKind::Rule(rule) = &sentence.kind
            && rule.body == Formula::TRUE
            && rule.direction == Direction::Backward
            && let Some(variable) = rule.head.free_variables().first()
        {
            let name = &sentence.variables[variable.index()];
            let warning = Diagnostic::new(format!("this claims the triple of every `?{name}`"));
            context.warn(warning.at(sentence.span).hint(format!("for some, write `_:{name}`")));
        }
    }
    Ok(document)
}

/// Whether it starts with an N3 subject and predicate, or with a bracket that only N3 has there.
/// Metalog passes over words that it does not know, and has atoms such as `ex:knows(X, Y)`.
fn starts_like_n3(text: &str) -> bool {
    let is_prefixed = |(prefix, local): (&str, &str)| {
        is_local_name(prefix) && local.starts_with(is_name_start) && !local.contains('(')
    };
    let is_term =
        |word: &str| word.starts_with(['?', '<']) || word.split_once(':').is_some_and(is_prefixed);
    let mut words = text.split_whitespace();
    let [first, second] = [(); 2].map(|()| words.next().unwrap_or_default());
    let is_verb = is_term(second) || ["a", "=", "is", "has"].contains(&second);
    let is_list =
        first.starts_with('(') && (is_term(&first[1..]) || first[1..].parse::<f64>().is_ok());
    is_list || first.starts_with("<<") || is_verb && (is_term(first) || first.starts_with('['))
}

fn has_arrow(mut text: &str) -> bool {
    while let Some(first) = text.chars().next() {
        if text.starts_with("<-") || text.starts_with("->") || "←⇐→".contains(first) {
            return true;
        }
        let quoted = matches!(first, '"' | '“').then(|| quotation_length(text, &['"', '”']));
        text = &text[quoted.flatten().unwrap_or(first.len_utf8())..];
    }
    false
}
