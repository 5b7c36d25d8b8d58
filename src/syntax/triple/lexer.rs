//! TRIPLE's tokens, in ASCII and in mathematical spelling.

use std::fmt;

use crate::diagnostics::{Diagnostic, Error, ErrorKind, FileId, Result, Span};
use crate::limits::{Limit, Limits};
use crate::syntax::lexical::{
    CONTROL_CHARACTER, Located, language_tag_length, number_at, quotation_length, run_length,
};
use crate::syntax::names::is_absolute;
use crate::syntax::parse_errors::MOST_ERRORS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Name,
    PrefixedName,
    QuotedName,
    Iri,
    Number,
    Text,
    LanguageTag,
    Datatype,
    ForAll,
    Exists,
    And,
    Or,
    Not,
    Backward,
    Union,
    Intersect,
    Difference,
    If,
    Arrow,
    Equivalent,
    Define,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    Plus,
    Minus,
    Times,
    Divide,
    At,
    Comma,
    Semicolon,
    Step,
    End,
    OpenRound,
    CloseRound,
    OpenSquare,
    CloseSquare,
    OpenCurly,
    CloseCurly,
}

use Token::*;

#[rustfmt::skip]
const KEYWORDS: &[(&str, Token)] = &[
    ("FORALL", ForAll), ("EXISTS", Exists), ("AND", And), ("OR", Or), ("NOT", Not),
    ("UNION", Union), ("INTERSECT", Intersect), ("DIFF", Difference), ("BACKWARD", Backward),
    ("forall", ForAll), ("exists", Exists), ("and", And), ("or", Or), ("not", Not),
];

/// A spelling comes before those that it starts with.
#[rustfmt::skip]
const SYMBOLS: &[(&str, Token)] = &[
    ("[", OpenSquare), ("]", CloseSquare), ("->", Arrow), (".", End), (",", Comma),
    (";", Semicolon), ("(", OpenRound), (")", CloseRound), ("{", OpenCurly), ("}", CloseCurly),
    ("<->", Equivalent), ("<-", If), ("<=", LessOrEqual), ("=<", LessOrEqual),
    (">=", GreaterOrEqual), ("!=", NotEqual), (":=", Define), ("^^", Datatype), ("=", Equal),
    ("<", Less), (">", Greater), ("+", Plus), ("-", Minus), ("*", Times), ("/", Divide),
    ("@", At), ("\\", Difference), ("∀", ForAll), ("∃", Exists), ("∧", And), ("∨", Or),
    ("¬", Not), ("←", If), ("⇐", If), ("→", Arrow), ("⇒", Arrow), ("⇔", Equivalent),
    ("↔", Equivalent), ("∪", Union), ("∩", Intersect), ("∖", Difference), ("≠", NotEqual),
    ("≤", LessOrEqual), ("≥", GreaterOrEqual), ("×", Times), ("−", Minus),
];

impl fmt::Display for Token {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match KEYWORDS.iter().chain(SYMBOLS).find(|(_, token)| token == self) {
            Some((spelling, _)) => write!(formatter, "`{spelling}`"),
            None if *self == Step => formatter.write_str("`.`"),
            None => formatter.write_str("a name"),
        }
    }
}

fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36f}')
}

/// A hyphen belongs to a name if the name goes on after it, or is applied, as in `owl_lite-(M)`.
fn name_length(text: &str) -> usize {
    let mut length = run_length(text, continues_name);
    while length > 0
        && let Some(rest) = text[length..].strip_prefix('-')
        && rest.starts_with(|next| continues_name(next) || next == '(')
    {
        length += 1 + run_length(rest, continues_name);
    }
    length
}

/// Whether a text can follow a prefix without quotes.
pub(super) fn is_local_name(text: &str) -> bool {
    !text.is_empty() && name_length(text) == text.len()
}

/// Whether a text is read as one name.
pub(super) fn is_plain_name(text: &str) -> bool {
    text.starts_with(starts_name) && word_at(text) == (Name, text.len())
}

fn word_at(text: &str) -> (Token, usize) {
    let length = name_length(text);
    if let Some(local) = text[length..].strip_prefix(':') {
        let quoted = local.starts_with('\'').then(|| quotation_length(local, &['\''])).flatten();
        let local_length = quoted.unwrap_or_else(|| name_length(local));
        if local_length > 0 {
            return (PrefixedName, length + 1 + local_length);
        }
    }
    let keyword = KEYWORDS.iter().find(|(spelling, _)| *spelling == &text[..length]);
    (keyword.map_or(Name, |(_, token)| *token), length)
}

/// `<http://…>` anywhere, and an unquoted URL after `:=`.
fn iri_length(text: &str, previous: Option<Token>) -> Option<usize> {
    let in_iri = |c: char| !c.is_whitespace() && !"<>\"[]{}".contains(c);
    if let Some(inside) = text.strip_prefix('<') {
        let length = run_length(inside, in_iri);
        let is_iri = inside[length..].starts_with('>') && is_absolute(&inside[..length]);
        return is_iri.then_some(length + 2);
    }
    let is_url = previous == Some(Define) && text[name_length(text)..].starts_with("://");
    is_url.then(|| text[..run_length(text, in_iri)].trim_end_matches('.').len())
}

/// A text that is no token: its length, what is wrong, and a hint.
type BadToken = (usize, &'static str, &'static str);

fn token_at(text: &str, first: char, previous: Option<Token>) -> Result<(Token, usize), BadToken> {
    let line = || text.find('\n').unwrap_or(text.len());
    if let Some(length) = iri_length(text, previous) {
        return Ok((Iri, length));
    }
    if starts_name(first) || first == ':' && word_at(text).0 == PrefixedName {
        return Ok(word_at(text));
    }
    if let Some((length, _)) = number_at(text) {
        return Ok((Number, length));
    }
    if let Some((spelling, token)) = SYMBOLS.iter().find(|symbol| text.starts_with(symbol.0)) {
        return Ok((*token, spelling.len()));
    }
    let (token, closers): (Token, &[char]) = match first {
        '"' => (Text, &['"']),
        '“' | '„' => (Text, &['”', '“']),
        '\'' => (QuotedName, &['\'']),
        '‘' => (QuotedName, &['’']),
        _ if first.is_control() => {
            return Err((first.len_utf8(), CONTROL_CHARACTER.0, CONTROL_CHARACTER.1));
        }
        '#' | '%' => return Err((line(), "this is not a comment", "comments start with `//`")),
        _ => {
            let hint = match first {
                '?' => "a quantifier makes a variable, as in `FORALL X <- X[age->3].`",
                ':' => "write a rule with `<-`, a prefixed name as `ns:name`, an IRI in `'…'`",
                '&' | '|' => "write `AND` or `OR`",
                _ => "a name with other characters goes in single quotes",
            };
            return Err((first.len_utf8(), "this character has no meaning in TRIPLE", hint));
        }
    };
    let hint = "close it on the same line; write a line break as `\\n`";
    let length = quotation_length(text, closers);
    Ok((token, length.ok_or_else(|| (line(), "this quotation is not closed", hint))?))
}

/// The length of the space or comment that `text` starts with.
fn blank_length(text: &str) -> Result<usize, BadToken> {
    if text.starts_with("//") {
        Ok(text.find(['\n', '\r']).unwrap_or(text.len()))
    } else if let Some(inside) = text.strip_prefix("/*") {
        let fault = (text.len(), "this comment is not closed", "end it with `*/`");
        inside.find("*/").map(|end| end + 4).ok_or(fault)
    } else {
        Ok(run_length(text, |c| c.is_whitespace() || c == '\u{feff}'))
    }
}

/// Splits a text into tokens, and refuses one that nests too deeply.
pub(super) fn tokens(text: &str, file: FileId, limits: &Limits) -> Result<Vec<Located<Token>>> {
    let (mut tokens, mut errors) = (Vec::<Located<Token>>::new(), Vec::new());
    let mut at = 0;
    while let Some(first) = text[at..].chars().next()
        && errors.len() < MOST_ERRORS
    {
        let rest = &text[at..];
        let previous = tokens.last().map(|(token, _)| *token);
        let touches_text = tokens.last().is_some_and(|last| last.0 == Text && last.1.end == at);
        let found = match blank_length(rest) {
            Ok(0) if touches_text && language_tag_length(rest) > 0 => {
                Ok((Some(LanguageTag), language_tag_length(rest)))
            }
            Ok(0) => token_at(rest, first, previous).map(|(token, length)| (Some(token), length)),
            blank => blank.map(|length| (None, length)),
        };
        at += match found {
            Ok((token, length)) => {
                tokens.extend(token.map(|token| (token, (at..at + length).into())));
                length
            }
            Err((length, message, hint)) => {
                let span = Span::new(file, at..at + run_length(&rest[..length], |c| c != '\n'));
                errors.push(Diagnostic::new(message).at(span).hint(hint));
                length
            }
        };
    }
    Error::unless_empty(ErrorKind::Input, errors)?;
    mark_path_steps(&mut tokens);
    check_nesting(&tokens, file, limits)?;
    Ok(tokens)
}

/// Lets a question leave out its full stop.
pub(super) fn close_last_clause(tokens: &mut Vec<Located<Token>>) {
    if let Some(&(token, span)) = tokens.last()
        && !matches!(token, End | CloseCurly)
    {
        tokens.push((End, (span.end..span.end).into()));
    }
}

fn is_name(token: Token) -> bool {
    matches!(token, Name | PrefixedName | QuotedName | Iri)
}

/// Whether a `<` after this token is a comparison.
fn ends_term(token: Token) -> bool {
    is_name(token) || matches!(token, Number | Text | LanguageTag | CloseRound | CloseSquare)
}

/// A full stop with a name directly on both sides is a path step.
fn mark_path_steps(tokens: &mut [Located<Token>]) {
    for at in 2..tokens.len() {
        if let [before, dot @ (End, _), after] = &mut tokens[at - 2..=at]
            && is_name(before.0)
            && is_name(after.0)
            && before.1.end + 1 == after.1.start
        {
            dot.0 = Step;
        }
    }
}

/// Counts the levels that the parser will descend: brackets, and operators that take what follows.
fn check_nesting(tokens: &[Located<Token>], file: FileId, limits: &Limits) -> Result<()> {
    let (mut open, mut blocks) = (Vec::new(), 0_usize);
    let mut previous = End;
    for &(token, span) in tokens {
        match token {
            OpenCurly if previous != Arrow => {
                blocks += 1;
                open.clear();
            }
            CloseCurly if open.is_empty() => blocks = blocks.saturating_sub(1),
            Less if ends_term(previous) => {}
            OpenRound | OpenSquare | OpenCurly | ForAll | Exists | Not | Less => open.push(token),
            CloseRound | CloseSquare | CloseCurly => {
                while !matches!(open.pop(), None | Some(OpenRound | OpenSquare | OpenCurly)) {}
            }
            Greater if open.last() == Some(&Less) => drop(open.pop()),
            And | Or => while open.pop_if(|last| *last == Not).is_some() {},
            End => open.clear(),
            _ => {}
        }
        previous = token;
        limits.check(Limit::Nesting, open.len() + blocks, Span::new(file, span.into_range()))?;
    }
    Ok(())
}
