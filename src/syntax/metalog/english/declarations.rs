//! Sentences that declare something: `represents`, `namespace`, `import`, and the two tags.

use super::strip::{self, is_holder, is_upper_case, is_word};
use crate::diagnostics::{Result, Span};
use crate::syntax::lexical::{Located, bad, unquote};
use crate::syntax::metalog::ast::Value;
use crate::syntax::metalog::lexer::Token;
use crate::syntax::metalog::reader::{Reader, check_version};
use crate::syntax::names::is_namespace;

const KEYWORDS: &[&str] =
    &["represents", "namespace", "import", "version", "restriction", "restricted", "datalog"];

/// Carries out a declaration; false if the sentence is none. But for `represents`, the keywords
/// are filler in a sentence with enough holders for a statement.
pub(super) fn declare(
    words: &[Located<Token<'_>>],
    span: Span,
    reader: &mut Reader,
) -> Result<bool> {
    let tokens = || words.iter().map(|(token, _)| *token);
    let Some(at) = tokens().position(|token| is_word(token, KEYWORDS)) else { return Ok(false) };
    if let Some(at) = tokens().position(|token| is_word(token, &["represents"])) {
        return represent(&words[..at], &words[at + 1..], span, reader).map(|()| true);
    }
    let holders: Vec<String> = tokens().filter(|token| is_holder(*token)).map(text_of).collect();
    let is = |keyword| is_word(words[at].0, &[keyword]);
    match &holders[..] {
        [_, _, _, ..] => return Ok(false),
        [prefix, iri] if is("namespace") => {
            let is_reversed = prefix.contains(':') && !iri.contains(':');
            let (prefix, iri) = if is_reversed { (iri, prefix) } else { (prefix, iri) };
            reader.declare_prefix(prefix, iri, span)?;
            if is_upper_case(prefix) {
                let iri = reader.namespaces.resolve(iri, span)?;
                define(prefix, reader.context.terms.iri(&iri), reader);
            }
        }
        [iri] if is("namespace") => {
            let iri = reader.namespaces.resolve(iri, span)?;
            reader.default_namespace = if is_namespace(&iri) { iri } else { iri + "#" };
        }
        [iri] if is("import") => reader.import(iri, span)?,
        [] | [_] if is("version") => {
            let version =
                tokens().skip(at + 1).map(text_of).find(|t| t.starts_with(char::is_numeric));
            check_version(&version.or(holders.first().cloned()).unwrap_or_default(), span)?;
        }
        [] | [_] if !is("namespace") && !is("import") => {
            reader.restrict(&tokens().map(text_of).collect::<String>(), span)?;
        }
        _ => return Ok(false),
    }
    Ok(true)
}

fn text_of(token: Token<'_>) -> String {
    match token {
        Token::Word(text) | Token::Number(text) => text.to_owned(),
        Token::Quotation(quotation, _) => unquote(quotation),
        Token::Symbol(symbol) => symbol.to_string(),
    }
}

fn represent(
    before: &[Located<Token<'_>>],
    after: &[Located<Token<'_>>],
    span: Span,
    reader: &mut Reader,
) -> Result<()> {
    let named: Vec<_> = before.iter().filter(|(token, _)| is_holder(*token)).collect();
    let mut values = Vec::new();
    let marks = strip::marks(after, &mut values, reader)?;
    match (&named[..], &values[..]) {
        ([(Token::Word(word), _)], [Value::Constant(term)]) if marks.len() == 1 => {
            define(word, *term, reader);
            Ok(())
        }
        _ => {
            let message = "`represents` needs an upper-case word before it and a constant after it";
            Err(bad(message, span, "write `ANN represents \"Ann Lee\".`"))
        }
    }
}

fn define(word: &str, term: crate::logic::TermId, reader: &mut Reader) {
    reader.constants.insert(word.to_owned(), term);
    reader.context.abbreviations.push((word.to_owned(), term));
}
