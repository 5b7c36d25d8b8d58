//! Where the grammar failed, and how to say so.

use chumsky::DefaultExpected;
use chumsky::label::LabelError;
use chumsky::span::SimpleSpan;
use chumsky::util::MaybeRef;

use super::lexer::{Kind, Token};
use super::operators;
use crate::diagnostics::{Diagnostic, FileId, Span};
use crate::syntax::parse_errors::{expected_found, quoted};

/// Something that the grammar could have taken.
#[derive(Clone, Copy, Debug)]
pub(super) enum Expected {
    Statement,
    Predicate,
    Term,
    Name,
    Token(Kind),
}

const DESCRIPTIONS: [(Expected, &str); 18] = [
    (Expected::Statement, "a statement"),
    (Expected::Predicate, "a predicate"),
    (Expected::Term, "a term"),
    (Expected::Name, "an IRI or a prefixed name"),
    (Expected::Token(Kind::PrefixedName), "a prefix such as `ex:`"),
    (Expected::Token(Kind::Iri), "an IRI in `<…>`"),
    (Expected::Token(Kind::Of), "`of`"),
    (Expected::Token(Kind::Comma), "`,`"),
    (Expected::Token(Kind::Semicolon), "`;`"),
    (Expected::Token(Kind::Dot), "`.`"),
    (Expected::Token(Kind::CloseList), "`)`"),
    (Expected::Token(Kind::CloseProperties), "`]`"),
    (Expected::Token(Kind::CloseFormula), "`}`"),
    (Expected::Token(Kind::CloseSet), "`$}`"),
    (Expected::Token(Kind::CloseTripleTerm), "`)>>`"),
    (Expected::Token(Kind::CloseReified), "`>>`"),
    (Expected::Token(Kind::CloseAnnotation), "`|}`"),
    (Expected::Token(Kind::String), "a version such as `\"1.2\"`"),
];

impl Expected {
    fn bit(self) -> u64 {
        1 << match self {
            Self::Statement => 0,
            Self::Predicate => 1,
            Self::Term => 2,
            Self::Name => 3,
            Self::Token(kind) => 4 + kind as u32,
        }
    }
}

/// A parse error that allocates nothing: valid input makes one at each alternative not taken.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mismatch {
    /// The position of the token that does not fit.
    position: usize,
    /// A set of [`Expected::bit`]s.
    expected: u64,
}

impl<'t> chumsky::error::Error<'t, &'t [Token]> for Mismatch {
    fn merge(self, other: Self) -> Self {
        Self { expected: self.expected | other.expected, ..self }
    }
}

impl<'t> LabelError<'t, &'t [Token], DefaultExpected<'t, Token>> for Mismatch {
    fn expected_found<E>(_: E, _: Option<MaybeRef<'t, Token>>, span: SimpleSpan) -> Self {
        Self { position: span.start, expected: 0 }
    }
}

impl<'t> LabelError<'t, &'t [Token], Expected> for Mismatch {
    fn expected_found<E: IntoIterator<Item = Expected>>(
        expected: E,
        _: Option<MaybeRef<'t, Token>>,
        span: SimpleSpan,
    ) -> Self {
        let expected = expected.into_iter().fold(0, |set, member| set | member.bit());
        Self { position: span.start, expected }
    }

    fn label_with(&mut self, label: Expected) {
        self.expected = label.bit();
    }
}

impl Mismatch {
    fn expects(self, expected: Expected) -> bool {
        self.expected & expected.bit() != 0
    }

    /// The message for this error in the statement `tokens`.
    pub(super) fn diagnostic(self, tokens: &[Token], text: &str, file: FileId) -> Diagnostic {
        if let Some(diagnostic) = operators::diagnose(tokens, self.position, text, file) {
            return diagnostic;
        }
        let (before, rest) = tokens.split_at(self.position.min(tokens.len()));
        let found = rest.first().copied();
        if let Some(diagnostic) = found.and_then(|token| bad_token(token, before, text, file)) {
            return diagnostic;
        }
        let expected = DESCRIPTIONS.iter().filter(|(expected, _)| self.expects(*expected));
        let expected: Vec<&str> = expected.map(|&(_, description)| description).collect();
        let message = expected_found(&expected, found.map(|token| &text[token.range()]));
        let place = found.or(before.last().copied()).map_or(0..0, Token::range);
        let remark = if found.is_some() { "" } else { "the text ends after this" };
        let diagnostic = Diagnostic::new(message).label(Span::new(file, place), remark);
        match innermost_open(before) {
            Some(open) if found.is_none_or(|token| leaves_open(open, token)) => diagnostic
                .label(Span::new(file, open.range()), "this is still open")
                .hint(format!("close the {}", quoted(&text[open.range()]))),
            open => diagnostic.hint(self.hint(before.last().copied(), found, open, text)),
        }
    }

    fn hint(
        self,
        previous: Option<Token>,
        found: Option<Token>,
        open: Option<Token>,
        text: &str,
    ) -> &'static str {
        let starts_line = previous
            .zip(found)
            .is_none_or(|(previous, found)| text[previous.end..found.start].contains(['\n', '\r']));
        let may_end = self.expects(Expected::Token(Kind::Dot));
        match found.map(|token| token.kind) {
            Some(kind) if kind.is_closer() && open.is_none() => "this bracket closes nothing",
            Some(Kind::Dot) if self.expects(Expected::Statement) => {
                "remove this full stop; `PREFIX`, `BASE` and `VERSION` take none"
            }
            Some(Kind::Comma) if open.is_some_and(|open| open.kind == Kind::OpenList) => {
                "only spaces separate the members of a list"
            }
            Some(Kind::Reifier | Kind::OpenAnnotation) => {
                "this follows an object, as in `:s :p :o ~ :name {| :source :x |}`; in a prefixed \
                 name, write `\\~`"
            }
            _ if open
                .is_some_and(|it| matches!(it.kind, Kind::OpenTripleTerm | Kind::OpenReified)) =>
            {
                "one triple goes between these brackets: `<<( :s :p :o )>>` or `<< :s :p :o ~ :name >>`"
            }
            _ if self.expects(Expected::Token(Kind::String)) => {
                "write `VERSION \"1.2\"` or `@version \"1.2\" .`"
            }
            Some(Kind::Datatype) => "only a string with no language tag can have a datatype",
            _ if self.expects(Expected::Token(Kind::Of)) => "write `is PREDICATE of SUBJECT`",
            _ if self.expects(Expected::Token(Kind::PrefixedName))
                || self.expects(Expected::Token(Kind::Iri)) =>
            {
                "write `@prefix ex: <http://example.org/> .` or `@base <http://example.org/> .`"
            }
            _ if self.expects(Expected::Name) => "write `ex:name` or `<http://example.org/name>`",
            _ if may_end && starts_line => "end the statement before this with `.`",
            _ if self.expects(Expected::Token(Kind::Comma)) => {
                "put `,` between objects, `;` between predicates and `.` between statements"
            }
            _ => "a statement is a subject, a predicate and an object, then `.`",
        }
    }

    /// Where to go on reading, if the statement's brackets made it swallow those after it: the
    /// next line after the error that starts in the first column and follows a full stop.
    pub(super) fn resumption(self, tokens: &[Token], text: &str) -> Option<usize> {
        let rest = tokens.get(self.position..)?;
        let starts_statement = |pair: &&[Token]| {
            matches!(pair[0].kind, Kind::Dot | Kind::UnclosedString)
                && !pair[1].kind.is_closer()
                && text[..pair[1].start].ends_with(['\n', '\r'])
        };
        let is_unclosed_string = rest.first()?.kind == Kind::UnclosedString;
        let pair = rest.windows(2).find(starts_statement)?;
        (is_unclosed_string || innermost_open(tokens).is_some()).then_some(pair[1].start)
    }
}

/// Whether `token` shows that the bracket `open` should have been closed by now.
fn leaves_open(open: Token, token: Token) -> bool {
    match token.kind {
        Kind::Dot => open.kind != Kind::OpenFormula,
        Kind::Implies | Kind::ImpliedBy | Kind::Query => true,
        kind => kind.is_closer() && open.kind.closer() != Some(kind),
    }
}

fn innermost_open(tokens: &[Token]) -> Option<Token> {
    let mut open = Vec::new();
    for &token in tokens {
        if token.kind.closer().is_some() {
            open.push(token);
        } else if token.kind.is_closer() {
            open.pop();
        }
    }
    open.pop()
}

/// The message for a token that is wrong whatever was expected.
fn bad_token(token: Token, before: &[Token], text: &str, file: FileId) -> Option<Diagnostic> {
    let written = &text[token.range()];
    let shown = quoted(written);
    let (message, hint) = match token.kind {
        Kind::UnclosedString => (
            "this string is not closed".to_owned(),
            "add the closing quote; a string of several lines goes between `\"\"\"` and `\"\"\"`",
        ),
        Kind::Word if written.eq_ignore_ascii_case("filter") => (
            format!("{shown} is SPARQL, not N3"),
            "a test is a triple with a built-in, as in `?n math:greaterThan 17`",
        ),
        Kind::Word => (
            format!("{shown} has no prefix"),
            "a name is written `:name` or `ex:name`, a variable `?name`, and a string in quotes",
        ),
        Kind::LanguageTag if written == "@keywords" => (
            "`@keywords` is not part of N3 any more".to_owned(),
            "remove it, and write each bare name with a colon: `:name`",
        ),
        Kind::LanguageTag if !before.last().is_some_and(|last| last.kind.is_string()) => (
            format!("unknown keyword {shown}"),
            "the directives are `@prefix`, `@base`, `@version`, `@forAll` and `@forSome`",
        ),
        Kind::Invalid => return Some(bad_character(token, text, file)),
        _ => return None,
    };
    let first_line = written.find(['\n', '\r']).unwrap_or(written.len());
    let span = Span::new(file, token.start..token.start + first_line);
    Some(Diagnostic::new(message).at(span).hint(hint))
}

fn bad_character(token: Token, text: &str, file: FileId) -> Diagnostic {
    let character = text[token.start..].chars().next().unwrap_or_default();
    let hint = match character {
        '<' | '>' => "an IRI is written on one line between `<` and `>`; a rule's arrow is `=>`",
        '“' | '”' | '‘' | '’' | '„' | '«' | '»' => {
            "strings go between straight quotes: `\"…\"`"
        }
        '?' => "a variable is `?` and a name, with no space between",
        '_' => "a blank node is written `_:name`",
        '@' => "a language tag starts with a letter, as in `\"chat\"@fr`",
        '/' | '*' | '%' | '&' | '\\' => {
            "in a prefixed name, put `\\` before this character; a comment starts with `#`"
        }
        _ if character.is_whitespace() => "replace it with a plain space",
        _ => "remove it, or put it in a string",
    };
    let message = if character.is_ascii_graphic() {
        format!("unexpected character `{character}`")
    } else {
        format!("unexpected character {character:?} (U+{:04X})", u32::from(character))
    };
    let span = Span::new(file, token.start..token.start + character.len_utf8());
    Diagnostic::new(message).at(span).hint(hint)
}
