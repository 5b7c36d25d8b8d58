//! Terms as TPTP writes them, and back.

use foldhash::HashMap;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::Context;
use crate::builtins::Number;
use crate::logic::vocabulary::{HORNCAST, RDF_NIL, XSD_INTEGER};
use crate::logic::{Pattern, Term, TermId};
use crate::syntax::term_text::TermTexts;
use crate::unique_names::UniqueNames;

/// E takes only ASCII, the provers read escapes differently, and Vampire drops the quotes.
const UNSAFE: &AsciiSet = &CONTROLS.add(b'\'').add(b'\\').add(b'%').add(b'$').add(b'=');
const LONGEST_SYMBOL: usize = 200;
const FIXED: [&str; 5] = ["holds", "holds_in", "cons", "nil", "integer"];

/// A text in ASCII, with `%XX` for every other byte.
pub(super) fn ascii(text: &str) -> String {
    utf8_percent_encode(text, CONTROLS).to_string()
}

/// How the terms of one problem are written.
#[derive(Clone, Copy, Default)]
pub(super) struct Dialect {
    /// TFF, with `integer(5)` for an integer.
    pub(super) is_typed: bool,
    /// Literals are distinct objects, so that no proof can equate two.
    pub(super) has_equality: bool,
}

pub(super) struct Symbols<'a> {
    context: &'a Context,
    pub(super) dialect: Dialect,
    pub(super) taken: UniqueNames,
    texts: TermTexts<'a>,
    /// By term and arity.
    spellings: HashMap<(TermId, usize), String>,
    /// By spelling, without single quotes.
    terms: HashMap<String, TermId>,
}

impl<'a> Symbols<'a> {
    pub(super) fn new(dialect: Dialect, context: &'a Context) -> Self {
        let mut taken = UniqueNames::default();
        FIXED.into_iter().for_each(|symbol| _ = taken.take(symbol));
        let (texts, (spellings, terms)) = (TermTexts::new(context), Default::default());
        Self { context, dialect, taken, texts, spellings, terms }
    }

    fn symbol(&mut self, term: TermId, arity: usize) -> String {
        if let Some(spelling) = self.spellings.get(&(term, arity)) {
            return spelling.clone();
        }
        let (text, is_literal) = match self.context.terms.get(term) {
            Term::Iri(iri) if iri.len() > HORNCAST.len() && iri.starts_with(HORNCAST) => {
                (iri[HORNCAST.len()..].to_owned(), false)
            }
            kind => (self.texts.text(term), matches!(kind, Term::Literal(..) | Term::Tagged(..))),
        };
        let mut text = utf8_percent_encode(&text, UNSAFE).to_string();
        text.truncate(LONGEST_SYMBOL);
        let is_word = text.starts_with(|c: char| c.is_ascii_lowercase())
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let spelling = if is_literal && arity == 0 && self.dialect.has_equality {
            format!("\"{}\"", self.taken.claim(&text.replace('"', "`"), "_"))
        } else if is_word {
            self.taken.claim(&text, "_")
        } else {
            format!("'{}'", self.taken.claim(&text, "_"))
        };
        self.terms.insert(spelling.trim_matches('\'').to_owned(), term);
        self.spellings.insert((term, arity), spelling.clone());
        spelling
    }

    /// Whether a term can be written as one of TFF's own integers.
    pub(super) fn is_integer(&self, term: TermId) -> bool {
        let terms = &self.context.terms;
        let Term::Literal(text, XSD_INTEGER) = terms.get(term) else { return false };
        Number::from_term(term, terms).is_some_and(|own| own.to_string() == text)
    }

    fn term(&mut self, term: TermId) -> String {
        let terms = &self.context.terms;
        match terms.get(term) {
            _ if term == RDF_NIL => "nil".to_owned(),
            Term::Literal(text, _) if self.dialect.is_typed && self.is_integer(term) => {
                format!("integer({text})")
            }
            Term::Cons(..) => {
                list(terms.parts(term).into_iter().map(|part| self.term(part)).collect())
            }
            Term::Function(symbol, args) => {
                let args: Vec<String> = args.iter().map(|&arg| self.term(arg)).collect();
                application(&self.symbol(symbol, args.len()), &args)
            }
            _ => self.symbol(term, 0),
        }
    }

    pub(super) fn patterns(&mut self, patterns: &[Pattern], variables: &[String]) -> Vec<String> {
        patterns.iter().map(|pattern| self.pattern(pattern, variables)).collect()
    }

    /// A formula, set or bag with variables is a condition, and so never comes here.
    pub(super) fn pattern(&mut self, pattern: &Pattern, variables: &[String]) -> String {
        match pattern {
            Pattern::Var(variable) => variables[variable.index()].clone(),
            Pattern::Const(term) => self.term(*term),
            Pattern::Function(symbol, args) => {
                application(&self.symbol(*symbol, args.len()), &self.patterns(args, variables))
            }
            _ => list(pattern.parts().map(|part| self.pattern(part, variables)).collect()),
        }
    }

    /// A term of a prover's answer, as N3. One that the prover has made up is `[]`.
    pub(super) fn decode(&mut self, symbol: &str, args: &[String]) -> String {
        let is_number = symbol.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
        match (symbol, args) {
            ("nil", []) => "()".to_owned(),
            ("cons", [first, rest]) if rest == "()" => format!("({first})"),
            ("cons", [first, rest]) if rest.starts_with('(') => format!("({first} {}", &rest[1..]),
            ("integer", [number]) => number.clone(),
            _ if is_number => symbol.to_owned(),
            _ => match self.terms.get(symbol.trim_matches('\'')) {
                Some(&term) => application(&self.texts.text(term), args),
                None => "[]".to_owned(),
            },
        }
    }
}

pub(super) fn application(symbol: &str, args: &[String]) -> String {
    if args.is_empty() { symbol.to_owned() } else { format!("{symbol}({})", args.join(", ")) }
}

fn list(members: Vec<String>) -> String {
    let opened: String = members.iter().map(|member| format!("cons({member}, ")).collect();
    format!("{opened}nil{}", ")".repeat(members.len()))
}
