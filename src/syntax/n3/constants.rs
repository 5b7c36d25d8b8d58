//! Tokens to ground terms, under the prefixes and base declared so far.

use std::borrow::Cow;
use std::fmt::Write;
use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::FixedState;
use hashbrown::HashMap;
use oxiri::Iri;

use super::escapes::{Escapes, unescape};
use super::lexer::{Kind, Token};
use crate::logic::vocabulary::*;
use crate::logic::{Term, TermId, Terms};
use crate::syntax::Source;
use crate::syntax::parse_errors::quoted;
use crate::syntax::rdf::lenient::{
    is_plain_web_iri, is_valid_tag, mend_iri, mend_tag, needs_tag, with_backslashes_escaped,
};
use crate::syntax::spelling::ends_in_authority;

/// Starts the labels of nodes that have none in the text. No written label is spelled with it.
const UNNAMED: &str = "_n";
const RECENT_NAMES: usize = 128;

/// A fault in a token that the grammar accepts.
pub(super) struct BadConstant {
    pub(super) message: String,
    pub(super) place: Range<usize>,
    pub(super) hint: String,
}

pub(super) type Checked<T> = Result<T, Box<BadConstant>>;

fn fault<T>(message: String, place: Range<usize>, hint: impl Into<String>) -> Checked<T> {
    Err(Box::new(BadConstant { message, place, hint: hint.into() }))
}

/// What reading a statement counts, so that a second reading of it can start afresh.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    unnamed_nodes: usize,
    /// How many invalid IRIs and language tags were let through, and the first of them.
    pub(super) tolerated: Option<(usize, Token)>,
}

impl Tally {
    /// Adds what was counted further on in the text.
    pub(super) fn add(&mut self, later: Self) {
        self.unnamed_nodes += later.unnamed_nodes;
        if let Some((count, first)) = later.tolerated {
            self.tolerated.get_or_insert((0, first)).0 += count;
        }
    }
}

/// A label from a stretch of text, as it would be had the stretch been read after the nodes that
/// `earlier` counts.
pub(super) fn renumbered_node(label: &str, earlier: Tally) -> Cow<'_, str> {
    let (scope, own) = label.split_once('_').unwrap_or_default();
    match own.strip_prefix(UNNAMED).and_then(|number| number.parse::<usize>().ok()) {
        Some(number) => format!("{scope}_{UNNAMED}{}", earlier.unnamed_nodes + number).into(),
        None => label.into(),
    }
}

/// Makes the terms of one text.
#[derive(Clone)]
pub(super) struct Constants<'s> {
    text: &'s str,
    lenient: bool,
    base: Iri<String>,
    namespaces: HashMap<&'s str, String>,
    /// Each prefix with the IRI that it was first given.
    pub(super) declared: Vec<(String, String)>,
    blank_scope: String,
    pub(super) tally: Tally,
    /// The IRI or label being put together.
    spelled: String,
    unescaped: String,
    /// Prefixed names as written, by hash: most were seen a few lines before.
    recent: [(&'s str, TermId); RECENT_NAMES],
}

impl<'s> Constants<'s> {
    pub(super) fn new(source: &'s Source, blank_scope: String) -> Self {
        Self {
            text: &source.text,
            lenient: source.lenient,
            base: Iri::parse_unchecked(source.base.clone()),
            namespaces: HashMap::new(),
            declared: Vec::new(),
            blank_scope,
            tally: Tally::default(),
            spelled: String::new(),
            unescaped: String::new(),
            recent: [("", UNBOUND); RECENT_NAMES],
        }
    }

    /// The same directives, for making terms in another table.
    pub(super) fn for_a_helper(&self) -> Self {
        Self { tally: Tally::default(), recent: [("", UNBOUND); RECENT_NAMES], ..self.clone() }
    }

    pub(super) fn has_directives_of(&self, other: &Self) -> bool {
        self.base == other.base && self.namespaces == other.namespaces
    }

    /// Takes the first declaration of each prefix, as if the text began with it.
    pub(super) fn inherit(&mut self, prefixes: &'s [(String, String)]) {
        self.namespaces.extend(prefixes.iter().rev().map(|(name, iri)| (&**name, iri.clone())));
    }

    pub(super) fn declare_prefix(&mut self, name: Token, namespace: Token) -> Checked<()> {
        let written = &self.text[name.range()];
        let Some((prefix, "")) = written.split_once(':') else {
            let hint = "a prefix ends at its colon, as in `@prefix ex: <http://example.org/> .`";
            return fault(format!("{} is not a prefix", quoted(written)), name.range(), hint);
        };
        let namespace = self.resolve(namespace).map(str::to_owned);
        // Declared even if its IRI is bad, so that its uses are not errors too.
        self.bind(prefix, namespace.as_ref().cloned().unwrap_or_default());
        namespace.map(drop)
    }

    fn bind(&mut self, prefix: &'s str, namespace: String) {
        self.recent.fill(("", UNBOUND));
        if self.namespaces.insert(prefix, namespace.clone()).is_none() {
            self.declared.push((prefix.to_owned(), namespace));
        }
    }

    pub(super) fn declare_base(&mut self, iri: Token) -> Checked<()> {
        self.base = Iri::parse_unchecked(self.resolve(iri)?.to_owned());
        Ok(())
    }

    /// The term for a name, top-level blank node label, number, boolean or verb.
    #[inline]
    pub(super) fn term(&mut self, token: Token, terms: &mut Terms) -> Checked<TermId> {
        let written = &self.text[token.range()];
        Ok(match token.kind {
            Kind::PrefixedName => self.prefixed_name(token, terms)?,
            Kind::Iri => terms.iri(self.resolve(token)?),
            Kind::BlankLabel => terms.blank(self.scoped_label(&written[2..])),
            Kind::Integer => terms.literal(written, XSD_INTEGER),
            Kind::Decimal => terms.literal(written, XSD_DECIMAL),
            Kind::Double => terms.literal(written, XSD_DOUBLE),
            Kind::Boolean => terms.boolean(written.ends_with("true")),
            Kind::A => RDF_TYPE,
            Kind::SameAs => OWL_SAME_AS,
            Kind::Implies => LOG_IMPLIES,
            Kind::ImpliedBy => LOG_IS_IMPLIED_BY,
            Kind::Query => LOG_QUERY,
            _ => {
                let message = format!("{} is not a constant", quoted(written));
                return fault(message, token.range(), "write an IRI or a literal");
            }
        })
    }

    /// The literal for a string and its language tag or datatype.
    pub(super) fn literal(
        &mut self,
        string: Token,
        suffix: Option<Token>,
        terms: &mut Terms,
    ) -> Checked<TermId> {
        let (datatype, language) = match suffix {
            None => (XSD_STRING, None),
            Some(tag) if tag.kind == Kind::LanguageTag => (XSD_STRING, Some(self.language(tag)?)),
            Some(name) => match self.term(name, terms)? {
                datatype if self.lenient && needs_tag(datatype) => {
                    self.count_tolerated(name);
                    (XSD_STRING, None)
                }
                datatype => (datatype, None),
            },
        };
        let quotes = if string.kind == Kind::LongString { 3 } else { 1 };
        let inside = string.start + quotes..string.end - quotes;
        let text = unescape_at(self.text, inside, Escapes::String, &mut self.unescaped)?;
        Ok(match language {
            Some(language) => terms.tagged(text, &language),
            None => terms.intern(Term::Literal(text, datatype)),
        })
    }

    fn language(&mut self, token: Token) -> Checked<Cow<'s, str>> {
        let tag = &self.text[token.start + 1..token.end];
        if !is_valid_tag(tag) {
            let message = format!("invalid language tag {}", quoted(tag));
            self.tolerate(token, message, "write a tag such as `en`, `pt-BR` or `ar--rtl`")?;
            return Ok(mend_tag(tag).into());
        }
        Ok(tag.into())
    }

    /// A blank node that has no label in the text.
    pub(super) fn unnamed_node(&mut self, terms: &mut Terms) -> TermId {
        self.tally.unnamed_nodes += 1;
        self.spelled.clone_from(&self.blank_scope);
        _ = write!(self.spelled, "{UNNAMED}{}", self.tally.unnamed_nodes);
        terms.blank(&self.spelled)
    }

    /// Spells a label in letters, digits and `_`, keeping distinct labels distinct.
    fn scoped_label(&mut self, label: &str) -> &str {
        self.spelled.clone_from(&self.blank_scope);
        for character in label.chars() {
            match character {
                '_' => self.spelled.push_str("__"),
                _ if character.is_ascii_alphanumeric() => self.spelled.push(character),
                _ => _ = write!(self.spelled, "_{:X}_", u32::from(character)),
            }
        }
        &self.spelled
    }

    #[inline]
    fn prefixed_name(&mut self, token: Token, terms: &mut Terms) -> Checked<TermId> {
        let written = &self.text[token.range()];
        let slot = FixedState::default().hash_one(written.as_bytes()) as usize % RECENT_NAMES;
        if self.recent[slot].0 == written {
            return Ok(self.recent[slot].1);
        }
        let iri = terms.iri(self.expand(token)?);
        // Each use of an invalid name is counted.
        if self.tally.tolerated.is_none() {
            self.recent[slot] = (written, iri);
        }
        Ok(iri)
    }

    #[inline]
    fn expand(&mut self, token: Token) -> Checked<&str> {
        let written = &self.text[token.range()];
        let colon = written.bytes().position(|byte| byte == b':').unwrap_or(0);
        let (prefix, local) = (&written[..colon], &written[colon + 1..]);
        match self.namespaces.get(prefix) {
            Some(namespace) => self.spelled.clone_from(namespace),
            None => self.start_undeclared(prefix, token)?,
        }
        let is_odd = |byte: u8| byte == b'\\' || !byte.is_ascii();
        if local.bytes().any(is_odd) || ends_in_authority(&self.spelled) {
            self.spelled.extend(local.split('\\'));
            if let Err(error) = Iri::parse(self.spelled.as_str()) {
                self.tolerate_iri(token, &error)?;
            }
        } else {
            self.spelled.push_str(local);
        }
        Ok(&self.spelled)
    }

    /// The empty prefix stands for `<#>` until it is declared; any other is an error.
    #[cold]
    fn start_undeclared(&mut self, prefix: &str, token: Token) -> Checked<()> {
        if prefix.is_empty() {
            self.spelled = self.base.resolve_unchecked("#").into_inner();
            self.bind("", self.spelled.clone());
            return Ok(());
        }
        let namespace = super::usual_namespace(prefix).unwrap_or("…");
        fault(
            format!("the prefix {} is not declared", quoted(&format!("{prefix}:"))),
            token.range(),
            format!("declare it above: `@prefix {prefix}: <{namespace}> .`"),
        )
    }

    fn resolve(&mut self, token: Token) -> Checked<&str> {
        let inside = token.start + 1..token.end - 1;
        if is_plain_web_iri(&self.text[inside.clone()]) {
            return Ok(&self.text[inside]);
        }
        let written = &self.text[inside.clone()];
        let respelled =
            (self.lenient && written.contains('\\')).then(|| with_backslashes_escaped(written));
        let mended =
            respelled.as_ref().and_then(|it| unescape(it, Escapes::Iri, &mut self.unescaped).ok());
        let reference = match mended {
            Some(reference) => reference,
            None => unescape_at(self.text, inside, Escapes::Iri, &mut self.unescaped)?,
        };
        self.spelled.clear();
        if let Err(error) = self.base.resolve_into(reference, &mut self.spelled) {
            self.spelled.clear();
            self.base.resolve_into_unchecked(reference, &mut self.spelled);
            self.tolerate_iri(token, &error)?;
        }
        Ok(&self.spelled)
    }

    fn tolerate_iri(&mut self, token: Token, error: &oxiri::IriParseError) -> Checked<()> {
        let message = format!("invalid IRI {}: {error}", quoted(&self.text[token.range()]));
        self.tolerate(token, message, "percent-encode what an IRI cannot hold (a space is `%20`)")?;
        self.spelled = mend_iri(&self.spelled);
        Ok(())
    }

    fn tolerate(&mut self, token: Token, message: String, remedy: &str) -> Checked<()> {
        if !self.lenient {
            return fault(message, token.range(), format!("{remedy}, or pass `--lenient`"));
        }
        self.count_tolerated(token);
        Ok(())
    }

    fn count_tolerated(&mut self, token: Token) {
        self.tally.tolerated.get_or_insert((0, token)).0 += 1;
    }
}

#[inline]
fn unescape_at<'a>(
    text: &'a str,
    range: Range<usize>,
    escapes: Escapes,
    buffer: &'a mut String,
) -> Checked<&'a str> {
    unescape(&text[range.clone()], escapes, buffer).or_else(|bad| {
        let place = range.start + bad.start..range.start + bad.end;
        let hint = match escapes {
            Escapes::Iri => r"an IRI takes only `\uXXXX` and `\UXXXXXXXX`; write `%5C`, or pass `--lenient`",
            Escapes::String => {
                r#"write a backslash as `\\`; the other escapes are \t \b \n \r \f \" \' \uXXXX \UXXXXXXXX"#
            }
        };
        fault(format!("invalid escape {}", quoted(&text[place.clone()])), place, hint)
    })
}
