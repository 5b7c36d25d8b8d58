//! The syntax of 1998: `IF { p(X, Y) AND … } THEN { … }`, with or without the braces.

use std::fmt;

use chumsky::prelude::*;

use super::ast::{Clause, Mood, Reading, Value};
use super::lexer::Token;
use super::reader::{Reader, check_version};
use crate::diagnostics::{Error, ErrorKind, Result, Span};
use crate::logic::vocabulary::BARE;
use crate::syntax::lexical::{Grammar, Located, stream, unexpected, unquote};
use crate::syntax::names::qualify;
use crate::syntax::parse_errors::MOST_ERRORS;

const KEYWORDS: [&str; 9] =
    ["IF", "THEN", "AND", "OR", "NOT", "NAMESPACE", "ALIAS", "VERSION", "IMPORT"];

/// A token of this syntax; its text is found by its span.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TokenKind {
    Keyword(&'static str),
    Name,
    Constant,
    Symbol(char),
}

impl fmt::Display for TokenKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Keyword(keyword) => write!(formatter, "`{keyword}`"),
            Self::Name => formatter.write_str("a name"),
            Self::Constant => formatter.write_str("a quotation"),
            Self::Symbol(symbol) => write!(formatter, "`{symbol}`"),
        }
    }
}

struct Atom {
    name: SimpleSpan,
    arguments: Vec<Located<TokenKind>>,
    span: SimpleSpan,
}

enum Item {
    Namespace { prefix: SimpleSpan, iri: SimpleSpan },
    Version(SimpleSpan),
    Import(SimpleSpan),
    Sentence { premise: Option<Vec<Atom>>, conclusion: Vec<Atom>, mood: Mood, span: SimpleSpan },
}

/// Whether a text is in this syntax: it has `IF {`, `IF p(X` or a whole atom `p(X, Y)`.
pub(super) fn is_used(tokens: &[Located<Token<'_>>], text: &str) -> bool {
    use TokenKind::{Constant, Keyword, Name, Symbol};
    let parts = parts(tokens, text);
    let is_argument = |&(part, span): &Located<TokenKind>| {
        part == Constant || part == Name && text[span.into_range()].starts_with(char::is_uppercase)
    };
    (0..parts.len()).any(|at| match &parts[at..] {
        [(Keyword("IF"), _), (Symbol('{'), _), ..] => true,
        [(Keyword("IF"), _), (Name, _), (Symbol('('), _), _, (Symbol(',' | ')'), _), ..] => true,
        [(Name, _), (Symbol('('), _), first, (Symbol(','), _), second, (Symbol(')'), _), ..] => {
            is_argument(first) && is_argument(second)
        }
        _ => false,
    })
}

/// Joins `prefix:name` and hyphenated names, and finds keywords in either case.
fn parts(tokens: &[Located<Token<'_>>], text: &str) -> Vec<Located<TokenKind>> {
    let mut parts: Vec<Located<TokenKind>> = Vec::new();
    for (at, &(token, span)) in tokens.iter().enumerate() {
        let continues = matches!(token, Token::Word(_) | Token::Symbol(':' | '-'));
        if let Some((last @ (TokenKind::Name | TokenKind::Keyword(_)), whole)) = parts.last_mut()
            && continues
            && whole.end == span.start
        {
            (*last, whole.end) = (TokenKind::Name, span.end);
            continue;
        }
        let next = tokens.get(at + 1).map(|(next, _)| *next);
        let part = match token {
            Token::Word(_) => {
                let word = &text[span.into_range()];
                let found = KEYWORDS.iter().position(|keyword| keyword.eq_ignore_ascii_case(word));
                // The words of declarations may also name a predicate or a variable.
                let is_used_as_name = matches!(next, Some(Token::Symbol('(' | ',' | ')')));
                let found = found.filter(|&position| position < 5 || !is_used_as_name);
                found.map_or(TokenKind::Name, |position| TokenKind::Keyword(KEYWORDS[position]))
            }
            Token::Number(_) | Token::Quotation(..) => TokenKind::Constant,
            Token::Symbol(symbol) => TokenKind::Symbol(symbol),
        };
        parts.push((part, span));
    }
    parts
}

fn item<'a>() -> Grammar<'a, TokenKind, Item> {
    let keyword = |word| just(TokenKind::Keyword(word));
    let symbol = |character| just(TokenKind::Symbol(character));
    let (name, constant) = (just(TokenKind::Name).to_span(), just(TokenKind::Constant).to_span());
    let argument =
        one_of([TokenKind::Name, TokenKind::Constant]).map_with(|part, e| (part, e.span()));
    let arguments = argument.separated_by(symbol(',')).at_least(1).collect();
    let atom = name.or(constant).then(arguments.delimited_by(symbol('('), symbol(')')));
    let atom = atom.map_with(|(name, arguments), e| Atom { name, arguments, span: e.span() });
    let atoms = atom.separated_by(keyword("AND")).at_least(1).collect::<Vec<_>>().boxed();
    let atoms = atoms.clone().delimited_by(symbol('{'), symbol('}')).or(atoms).boxed();
    let premise = atoms.clone().delimited_by(keyword("IF"), keyword("THEN")).or_not();
    let sentence = premise.then(atoms).then(symbol('?').or_not());
    let sentence = sentence.map_with(|((premise, conclusion), question), e| {
        let mood = if question.is_some() { Mood::Question } else { Mood::Assertion };
        Item::Sentence { premise, conclusion, mood, span: e.span() }
    });
    let iri_first = name.or_not().ignore_then(constant).then_ignore(keyword("ALIAS")).then(name);
    let prefix_first = name.or(constant).then_ignore(symbol('=').or_not()).then(constant);
    let namespace = iri_first.map(|(iri, prefix)| (prefix, iri)).or(prefix_first);
    let namespace = namespace.map(|(prefix, iri)| Item::Namespace { prefix, iri });
    let item = choice((
        keyword("NAMESPACE").ignore_then(namespace).boxed(),
        keyword("VERSION").ignore_then(constant.or(name)).map(Item::Version).boxed(),
        keyword("IMPORT").ignore_then(constant).map(Item::Import).boxed(),
        sentence.boxed(),
    ));
    item.then_ignore(symbol(';').or(symbol('.')).or_not()).boxed()
}

/// Reads a file, going on after an error at the next `IF`.
pub(super) fn readings(tokens: &[Located<Token<'_>>], reader: &mut Reader) -> Result<Vec<Reading>> {
    let mut parts = parts(tokens, reader.text);
    if let Some(&(TokenKind::Symbol(')'), span)) = parts.last().filter(|_| reader.is_question) {
        parts.push((TokenKind::Symbol('?'), (span.end..span.end).into()));
    }
    let skipped = any().then(none_of([TokenKind::Keyword("IF")]).repeated()).map(|_| None);
    let items = item().map(Some).recover_with(via_parser(skipped)).repeated().collect::<Vec<_>>();
    let parsed = items.parse(stream(&parts));
    let errors = parsed.errors().take(MOST_ERRORS).map(|error| {
        unexpected(error, reader.file, reader.text).hint(match error.found() {
            Some(TokenKind::Keyword("OR" | "NOT")) => {
                "only the English-like syntax has `or` and `not`"
            }
            _ => "this file is in the 1998 syntax: `IF { p(X, Y) AND q(Y, Z) } THEN { r(X, Z) }`",
        })
    });
    Error::unless_empty(ErrorKind::Input, errors.collect())?;
    let mut readings = Vec::new();
    for item in parsed.into_output().into_iter().flatten().flatten() {
        let reading = carry_out(item, tokens, reader);
        readings.extend(reader.recover(reading)?.flatten());
    }
    Ok(readings)
}

fn carry_out(
    item: Item,
    tokens: &[Located<Token<'_>>],
    reader: &mut Reader,
) -> Result<Option<Reading>> {
    let source = reader.text;
    let text = |span: SimpleSpan| match token_at(tokens, span) {
        Some(Token::Quotation(quotation, _)) => unquote(quotation),
        _ => source[span.into_range()].to_owned(),
    };
    match item {
        Item::Namespace { prefix, iri } => {
            reader.declare_prefix(&text(prefix), &text(iri), reader.span(iri))?;
        }
        Item::Version(version) => check_version(&text(version), reader.span(version))?,
        Item::Import(iri) => reader.import(&text(iri), reader.span(iri))?,
        Item::Sentence { premise, conclusion, mood, span } => {
            let span = reader.span(span);
            let mut all = |atoms: Vec<Atom>| -> Result<Clause> {
                let clauses = atoms.iter().map(|atom| clause(atom, tokens, reader));
                Ok(Clause::joined(Clause::And, clauses.collect::<Result<_>>()?))
            };
            let premise = premise.map(&mut all).transpose()?;
            return Ok(Some(Reading { premise, conclusion: all(conclusion)?, mood, span }));
        }
    }
    Ok(None)
}

fn token_at<'a>(tokens: &[Located<Token<'a>>], span: SimpleSpan) -> Option<Token<'a>> {
    let position = tokens.binary_search_by_key(&span.start, |(_, at)| at.start).ok()?;
    Some(tokens[position].0)
}

fn clause(atom: &Atom, tokens: &[Located<Token<'_>>], reader: &mut Reader) -> Result<Clause> {
    let (source, whole) = (reader.text, reader.span(atom.span));
    let mut constant = |span: SimpleSpan| {
        let (text, place): (_, Span) = (&source[span.into_range()], reader.span(span));
        match (token_at(tokens, span), text.split_once(':')) {
            (Some(Token::Quotation(text, suffix)), _) => reader.quotation(text, suffix, place),
            (Some(Token::Number(text)), _) => reader.plain(text, place),
            (_, Some(parts)) => reader.prefixed(parts, place),
            (_, None) => Ok(reader.context.terms.iri(&qualify(BARE, text))),
        }
    };
    let name = constant(atom.name)?;
    let mut values = Vec::new();
    for &(part, span) in &atom.arguments {
        let text = &source[span.into_range()];
        values.push(match part == TokenKind::Name && !text.contains(':') {
            true => Value::Variable(text.to_owned(), Span::new(whole.file, span.into_range())),
            false => Value::Constant(constant(span)?),
        });
    }
    let name = reader.as_name(name, BARE);
    Ok(match <[Value; 2]>::try_from(values) {
        Ok([subject, object]) => Clause::Statement([subject, Value::Constant(name), object], whole),
        Err(values) => Clause::Atom(name, values, whole),
    })
}
