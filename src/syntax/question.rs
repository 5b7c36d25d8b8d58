//! A question that is given as text, in TRIPLE or Metalog.

use super::lexical::{bad, quotation_length};
use super::{Source, metalog, triple};
use crate::Context;
use crate::diagnostics::{Result, Span};
use crate::logic::{Document, SentenceKind};

/// Parses a question about the inputs that `context` has read, with their prefixes and
/// abbreviations. It is TRIPLE if it has an arrow outside quotations, and Metalog if not.
/// Its last full stop or question mark may be left out.
///
/// ```
/// use horncast::{Context, syntax::parse_question};
///
/// let mut context = Context::default();
/// for text in ["FORALL X <- X[likes->tea]", r#"who "likes" "tea"?"#] {
///     assert_eq!(parse_question(text, &mut context)?.sentences.len(), 1);
/// }
/// # Ok::<(), horncast::Error>(())
/// ```
pub fn parse_question(text: &str, context: &mut Context) -> Result<Document> {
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
