//! Text to tokens.

use std::ops::Range;

use logos::{Lexer, Logos};

/// The kinds of token. What a token says is read from its text, later.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\f]+")]
#[logos(skip("#", callback = skip_comment))]
#[logos(subpattern letter = r"[A-Za-z\u{C0}-\u{D6}\u{D8}-\u{F6}\u{F8}-\u{2FF}\u{370}-\u{37D}\u{37F}-\u{1FFF}\u{200C}\u{200D}\u{2070}-\u{218F}\u{2C00}-\u{2FEF}\u{3001}-\u{D7FF}\u{F900}-\u{FDCF}\u{FDF0}-\u{FFFD}\u{10000}-\u{EFFFF}]")]
#[logos(subpattern start = r"(?&letter)|[_0-9]")]
#[logos(subpattern inner = r"(?&start)|[\-\u{B7}\u{300}-\u{36F}\u{203F}\u{2040}]")]
#[logos(subpattern escape = r"%[0-9A-Fa-f]{2}|\\[_~.\-!$&'()*+,;=/?#@%]")]
#[logos(subpattern word = r"(?&letter)(\.*(?&inner))*")]
#[logos(subpattern local = r"((?&start)|:|(?&escape))(\.*((?&inner)|:|(?&escape)))*")]
pub(in crate::syntax) enum Kind {
    /// The second form is invalid; taking it as one token gives a precise error, or leniency.
    #[regex(r#"<[^\x00-\x20<>"{}|^`]*>|<[^<>\n\r=\-][^<>\n\r]*>"#)]
    Iri,
    #[regex(r"(?&word)?:(?&local)?")]
    PrefixedName,
    #[regex(r"_:(?&start)(\.*(?&inner))*")]
    BlankLabel,
    #[regex(r"\?(?&start)(?&inner)*")]
    Variable,
    #[regex(r"[+-]?[0-9]+")]
    Integer,
    #[regex(r"[+-]?[0-9]*\.[0-9]+")]
    Decimal,
    #[regex(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)[eE][+-]?[0-9]+")]
    Double,
    #[regex("@?(true|false)", priority = 20)]
    Boolean,
    #[regex(r#"["']"#, short_string)]
    String,
    #[regex(r#""""|'''"#, long_string)]
    LongString,
    UnclosedString,
    #[regex("@[a-zA-Z][a-zA-Z0-9_-]*", priority = 1)]
    LanguageTag,
    #[token("^^")]
    Datatype,
    #[regex("@?a", priority = 20)]
    A,
    #[regex("@?has", priority = 20)]
    Has,
    #[regex("@?is", priority = 20)]
    Is,
    #[regex("@?of", priority = 20)]
    Of,
    #[token("id", priority = 20)]
    Id,
    #[token("=")]
    SameAs,
    #[token("=>")]
    Implies,
    #[token("<=")]
    ImpliedBy,
    #[token("=^")]
    Query,
    #[token("<-")]
    Inverse,
    #[token("!")]
    ForwardStep,
    #[token("^")]
    BackwardStep,
    #[token("@prefix")]
    Prefix,
    #[token("@base")]
    Base,
    #[regex("[Pp][Rr][Ee][Ff][Ii][Xx]", priority = 20)]
    SparqlPrefix,
    #[regex("[Bb][Aa][Ss][Ee]", priority = 20)]
    SparqlBase,
    #[token("@version")]
    Version,
    #[regex("[Vv][Ee][Rr][Ss][Ii][Oo][Nn]", priority = 20)]
    SparqlVersion,
    #[token("@forAll")]
    ForAll,
    #[token("@forSome")]
    ForSome,
    #[token(".")]
    Dot,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("(")]
    OpenList,
    #[token(")")]
    CloseList,
    #[token("[")]
    OpenProperties,
    #[token("]")]
    CloseProperties,
    #[token("{")]
    OpenFormula,
    #[token("}")]
    CloseFormula,
    #[token("{$")]
    OpenSet,
    #[token("$}")]
    CloseSet,
    #[token("<<(")]
    OpenTripleTerm,
    #[token(")>>")]
    CloseTripleTerm,
    #[token("<<")]
    OpenReified,
    #[token(">>")]
    CloseReified,
    #[token("{|")]
    OpenAnnotation,
    #[token("|}")]
    CloseAnnotation,
    #[token("~")]
    Reifier,
    /// A name with no prefix: never valid.
    #[regex("(?&word)", priority = 1)]
    Word,
    Invalid,
}

impl Kind {
    /// The bracket that closes this one.
    pub(super) fn closer(self) -> Option<Self> {
        match self {
            Self::OpenList => Some(Self::CloseList),
            Self::OpenProperties => Some(Self::CloseProperties),
            Self::OpenFormula => Some(Self::CloseFormula),
            Self::OpenSet => Some(Self::CloseSet),
            Self::OpenTripleTerm => Some(Self::CloseTripleTerm),
            Self::OpenReified => Some(Self::CloseReified),
            Self::OpenAnnotation => Some(Self::CloseAnnotation),
            _ => None,
        }
    }

    pub(super) fn is_closer(self) -> bool {
        use Kind::*;
        matches!(self, CloseList | CloseProperties | CloseFormula | CloseSet)
            || matches!(self, CloseTripleTerm | CloseReified | CloseAnnotation)
    }

    pub(super) fn is_string(self) -> bool {
        matches!(self, Self::String | Self::LongString)
    }

    pub(super) fn is_iri(self) -> bool {
        matches!(self, Self::Iri | Self::PrefixedName)
    }

    /// Whether the token is a whole term, whatever follows it.
    pub(super) fn is_term(self) -> bool {
        use Kind::*;
        self.is_iri()
            || matches!(self, BlankLabel | Variable | Integer | Decimal | Double | Boolean)
    }

    /// Whether the token stands for a predicate.
    pub(super) fn is_verb(self) -> bool {
        matches!(self, Self::A | Self::SameAs | Self::Implies | Self::ImpliedBy | Self::Query)
    }
}

fn skip_comment(lexer: &mut Lexer<'_, Kind>) {
    let rest = lexer.remainder().as_bytes();
    lexer.bump(memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
}

fn short_string(lexer: &mut Lexer<'_, Kind>) -> Kind {
    let (quote, rest) = (lexer.slice().as_bytes()[0], lexer.remainder().as_bytes());
    let mut length = 0;
    loop {
        match rest[length..] {
            [] | [b'\n' | b'\r', ..] => break,
            [b'\\', b'"' | b'\'' | b'\\', ..] => length += 2,
            [byte, ..] if byte == quote => {
                lexer.bump(length + 1);
                return Kind::String;
            }
            _ => length += 1,
        }
    }
    lexer.bump(length);
    Kind::UnclosedString
}

fn long_string(lexer: &mut Lexer<'_, Kind>) -> Kind {
    let (quotes, rest) = (lexer.slice().as_bytes(), lexer.remainder().as_bytes());
    let mut length = 0;
    while let Some(skipped) = rest.get(length..).and_then(|r| memchr::memchr2(quotes[0], b'\\', r))
    {
        length += skipped;
        if rest[length..].starts_with(quotes) {
            lexer.bump(length + quotes.len());
            return Kind::LongString;
        }
        length += if rest[length] == b'\\' { 2 } else { 1 };
    }
    lexer.bump(rest.len());
    Kind::UnclosedString
}

/// A token and its bytes in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) start: usize,
    pub(super) end: usize,
}

impl Token {
    pub(super) fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// Consecutive top-level statements, as tokens.
#[derive(Default)]
pub(super) struct Batch {
    tokens: Vec<Token>,
    /// For each statement, the position after its last token.
    ends: Vec<usize>,
    /// A bracket past the nesting limit, which ended the batch.
    pub(super) too_deep: Option<Token>,
}

impl Batch {
    /// Few enough to stay in the processor's cache, and enough to pay for building a grammar.
    const TOKENS: usize = 4096;

    /// Reads statements that start in the range. Returns where the next batch starts, if there
    /// is more.
    pub(super) fn fill(
        &mut self,
        text: &str,
        range: Range<usize>,
        deepest: usize,
    ) -> Option<usize> {
        self.tokens.clear();
        self.ends.clear();
        self.too_deep = None;
        let mut lexer = Kind::lexer(text);
        lexer.bump(range.start);
        let (mut depth, mut first) = (0_usize, 0);
        while let Some(kind) = lexer.next() {
            let token = self.push(kind.unwrap_or(Kind::Invalid), lexer.span(), text);
            let is_last = match token.kind {
                Kind::Dot => depth == 0,
                Kind::Iri => {
                    depth == 0
                        && matches!(self.tokens[first].kind, Kind::SparqlPrefix | Kind::SparqlBase)
                }
                Kind::String => depth == 0 && self.tokens[first].kind == Kind::SparqlVersion,
                kind => {
                    depth += usize::from(kind.closer().is_some());
                    depth = depth.saturating_sub(usize::from(kind.is_closer()));
                    false
                }
            };
            if depth > deepest {
                self.too_deep = Some(token);
                return None;
            }
            if is_last {
                first = self.tokens.len();
                self.ends.push(first);
                if first >= Self::TOKENS || token.end >= range.end {
                    return Some(token.end);
                }
            }
        }
        if first < self.tokens.len() {
            self.ends.push(self.tokens.len());
        }
        None
    }

    #[inline]
    fn push(&mut self, mut kind: Kind, Range { start, end }: Range<usize>, text: &str) -> Token {
        // `"já"@is` is Icelandic, not the keyword.
        if text.as_bytes()[start] == b'@'
            && self.tokens.last().is_some_and(|last| last.kind.is_string() && last.end == start)
        {
            kind = Kind::LanguageTag;
        }
        if kind == Kind::Iri
            && matches!(text.as_bytes()[start + 1], b' ' | b'?' | b'0'..=b'9')
            && self.is_less_than(&text[start + 1..end])
        {
            kind = Kind::Invalid;
        }
        let token = Token { kind, start, end };
        self.tokens.push(token);
        token
    }

    /// Whether what follows a `<` is no IRI, but runs from `?n < 17` to some later `>`.
    #[cold]
    fn is_less_than(&self, rest: &str) -> bool {
        let starts_value = |next: char| matches!(next, '?' | '"' | '-' | '0'..='9');
        let follows_value = |last: &Token| match last.kind {
            Kind::Variable | Kind::SameAs => rest.trim_start().starts_with(starts_value),
            kind => kind.is_term() && rest.trim_start().starts_with('?'),
        };
        rest.contains([' ', '}']) && self.tokens.last().is_some_and(follows_value)
    }

    /// The tokens of each statement.
    pub(super) fn statements(&self) -> impl Iterator<Item = &[Token]> {
        let mut start = 0;
        self.ends.iter().map(move |&end| &self.tokens[std::mem::replace(&mut start, end)..end])
    }
}
