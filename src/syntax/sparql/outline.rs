//! Where things are in a query's text, which spargebra's algebra does not say.

use std::collections::BTreeMap;
use std::ops::Range;

use logos::Logos;

use crate::diagnostics::{Diagnostic, Error, ErrorKind, FileId, Result, Span};
use crate::limits::{Limit, Limits};
use crate::syntax::parse_errors::expected_found;

const UPDATES: [&str; 10] =
    ["INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "CREATE", "DROP", "COPY", "MOVE", "ADD"];

/// spargebra parses the operands of these more than once.
const PARSED_TWICE: [&str; 5] = ["!", "REGEX", "REPLACE", "SUBSTR", "GROUP_CONCAT"];

/// spargebra lists its own complaints among the tokens that it expected. They are sentences.
const COMPLAINT_WORDS: usize = 3;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"#[^\r\n]*", allow_greedy = true))]
enum Token {
    #[regex(r"[A-Za-z][A-Za-z0-9_]*")]
    Word,
    #[regex(r"([A-Za-z_\u{80}-\u{10FFFF}][A-Za-z0-9_.\u{80}-\u{10FFFF}-]*)?:([A-Za-z0-9_:%\u{80}-\u{10FFFF}-]|\\[!-/:-@_~])*")]
    PrefixedName,
    #[regex(r#"<[^<>"{}|^`\x00-\x20]*>"#)]
    Iri,
    #[regex(r"[?$@][A-Za-z0-9_\u{80}-\u{10FFFF}]+")]
    #[regex(r#""([^"\\\r\n]|\\[^\n])*""#)]
    #[regex(r"'([^'\\\r\n]|\\[^\n])*'")]
    #[regex(r#""""("?"?([^"\\]|\\[^\n]))*""""#)]
    #[regex(r"'''('?'?([^'\\]|\\[^\n]))*'''")]
    #[regex(r"[0-9]+")]
    Other,
    #[regex(r"[(\[{]|<<")]
    Open,
    #[regex(r"[)\]}]|>>")]
    Close,
}

pub(super) struct Outline<'a> {
    text: &'a str,
    file: FileId,
    tokens: Vec<(Token, Range<usize>)>,
    /// The first place of each word, in upper case and without underscores.
    words: BTreeMap<String, Span>,
}

fn fold(word: &str) -> String {
    word.replace('_', "").to_ascii_uppercase()
}

impl<'a> Outline<'a> {
    pub(super) fn of(text: &'a str, file: FileId) -> Self {
        let tokens =
            Token::lexer(text).spanned().map(|(token, at)| (token.unwrap_or(Token::Other), at));
        let tokens: Vec<_> = tokens.collect();
        let words = tokens.iter().rev().filter(|(token, _)| *token == Token::Word);
        let mut first_places = BTreeMap::new();
        for (_, at) in words {
            first_places.insert(fold(&text[at.clone()]), Span::new(file, at.clone()));
        }
        Self { text, file, tokens, words: first_places }
    }

    fn span(&self, range: &Range<usize>) -> Span {
        Span::new(self.file, range.clone())
    }

    fn texts(&self, kind: Token) -> impl Iterator<Item = (&'a str, Span)> {
        let tokens = self.tokens.iter().filter(move |(token, _)| *token == kind);
        tokens.map(|(_, at)| (&self.text[at.clone()], self.span(at)))
    }

    /// The first word after the prologue.
    fn form(&self) -> Option<(String, Span)> {
        let mut words = self.texts(Token::Word).map(|(word, span)| (fold(word), span));
        words.find(|(word, _)| !["PREFIX", "BASE", "VERSION"].contains(&word.as_str()))
    }

    /// The query without its prologue.
    pub(super) fn whole(&self) -> Span {
        let start = self.form().map_or(0, |(_, span)| span.start as usize);
        self.span(&(start..self.tokens.last().map_or(start, |(_, at)| at.end)))
    }

    /// Where a keyword first stands.
    pub(super) fn keyword(&self, word: &str) -> Option<Span> {
        self.words.get(&fold(word)).copied()
    }

    /// Where an IRI is first written, in full or with a prefix.
    pub(super) fn iri(&self, iri: &str) -> Option<Span> {
        let prefixes = self.prefixes();
        let expands_to_it = |name: &str| {
            let mut written = prefixes.iter().filter_map(|(prefix, namespace)| {
                Some(format!("{prefix}:{}", iri.strip_prefix(namespace)?))
            });
            name == format!("<{iri}>") || written.any(|written| written == name)
        };
        let mut names = self.texts(Token::PrefixedName).chain(self.texts(Token::Iri));
        names.find(|(name, _)| expands_to_it(name)).map(|(_, span)| span)
    }

    /// Each declared prefix, with its IRI as written.
    fn declarations(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.tokens.windows(3).filter_map(|tokens| match tokens {
            [(Token::Word, word), (Token::PrefixedName, name), (Token::Iri, iri)]
                if self.text[word.clone()].eq_ignore_ascii_case("PREFIX") =>
            {
                Some((
                    self.text[name.clone()].strip_suffix(':')?,
                    &self.text[iri.start + 1..iri.end - 1],
                ))
            }
            _ => None,
        })
    }

    /// The declared prefixes whose IRIs are absolute.
    pub(super) fn prefixes(&self) -> Vec<(String, String)> {
        let absolute = self.declarations().filter(|(_, iri)| oxiri::Iri::parse(*iri).is_ok());
        absolute.map(|(name, iri)| (name.to_owned(), iri.to_owned())).collect()
    }

    /// Refuses an update, and brackets so deep that the parser would overflow its stack or take years.
    pub(super) fn check(&self, limits: &Limits) -> Result<()> {
        if let Some((word, span)) = self.form().filter(|(word, _)| UPDATES.contains(&word.as_str()))
        {
            return Err(Diagnostic::new(format!("SPARQL Update ({word}) is not supported"))
                .at(span)
                .hint("write a CONSTRUCT query, or a rule")
                .into_error(ErrorKind::Unsupported));
        }
        // For each open bracket, how often the parser's work inside it has doubled.
        let (mut open, mut pending) = (Vec::new(), 0);
        for (token, at) in &self.tokens {
            let text = self.text.get(at.clone()).unwrap_or("");
            match token {
                Token::Open => open.push(open.last().unwrap_or(&0) + std::mem::take(&mut pending)),
                Token::Close => drop(open.pop()),
                _ if PARSED_TWICE.iter().any(|word| word.eq_ignore_ascii_case(text)) => {
                    pending += 1
                }
                Token::Other => pending = 0,
                _ => {}
            }
            limits.check(Limit::Nesting, open.len(), self.span(at))?;
            limits.check(Limit::SparqlNesting, *open.last().unwrap_or(&0), self.span(at))?;
        }
        Ok(())
    }

    /// Puts spargebra's `error at line:column: expected …` at its place.
    pub(super) fn syntax_error(&self, report: &str) -> Error {
        let Some((offset, expected)) = self.read_report(report) else {
            return Diagnostic::new(report).at(self.whole()).into_error(ErrorKind::Input);
        };
        let found = self.tokens.iter().find(|(_, at)| at.end > offset).map(|(_, at)| at);
        let end = self.text.trim_end().len();
        let span = self.span(found.unwrap_or(&(end..end)));
        let expected: Vec<&str> = expected.trim_start_matches("one of ").split(", ").collect();
        let is_complaint = |text: &&&str| {
            text.starts_with(char::is_alphabetic) && text.split(' ').count() >= COMPLAINT_WORDS
        };
        let diagnostic = if let Some(undeclared) = self.undeclared_prefix(offset) {
            undeclared
        } else if let Some(complaint) = expected.iter().find(is_complaint) {
            Diagnostic::new(*complaint).at(span)
        } else {
            let found = found.and_then(|at| self.text.get(at.clone()));
            let is_plain =
                |text: &&str| text.starts_with('"') || text.bytes().all(|b| b.is_ascii_uppercase());
            let plain: Vec<&str> = expected.into_iter().filter(is_plain).collect();
            let diagnostic = Diagnostic::new(expected_found(&[], found)).at(span);
            if plain.is_empty() {
                diagnostic
            } else {
                diagnostic.hint(format!("SPARQL allows here, among others: {}", plain.join(" ")))
            }
        };
        diagnostic.into_error(ErrorKind::Input)
    }

    fn read_report<'r>(&self, report: &'r str) -> Option<(usize, &'r str)> {
        let (place, expected) = report.strip_prefix("error at ")?.split_once(": expected ")?;
        let (line, column) = place.split_once(':')?;
        let [line, column] =
            [line, column].map(|number| number.parse::<usize>().ok()?.checked_sub(1));
        let start: usize = self.text.split_inclusive('\n').take(line?).map(str::len).sum();
        let within: usize = self.text[start..].chars().take(column?).map(char::len_utf8).sum();
        Some((start + within, expected))
    }

    fn undeclared_prefix(&self, before: usize) -> Option<Diagnostic> {
        let declared: Vec<&str> = self.declarations().map(|(name, _)| name).chain(["_"]).collect();
        let start = self.whole().start;
        let mut used = self
            .texts(Token::PrefixedName)
            .filter(|(_, span)| span.start > start && span.start as usize <= before)
            .filter_map(|(name, span)| Some((name.split_once(':')?.0, span)));
        let (prefix, span) = used.find(|(prefix, _)| !declared.contains(prefix))?;
        let diagnostic =
            Diagnostic::new(format!("the prefix `{prefix}:` is not declared")).at(span);
        Some(diagnostic.hint(format!("put `PREFIX {prefix}: <…>` before the query")))
    }
}
