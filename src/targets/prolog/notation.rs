//! Ground terms as Prolog text.

use std::fmt::Write;

use super::standard_order::StandardOrder;
use crate::Engine;
use crate::builtins::operations::DIFFERENT;
use crate::builtins::{Number, Operation};
use crate::logic::vocabulary::{RDF_NIL, XSD_INTEGER, XSD_STRING};
use crate::logic::{Literal, Plan, Term, TermId, TermOrder, Terms};

/// XSB's atoms end at U+0000, so the surrogate U+D800, which is in no text, stands for it.
pub(super) const XSB_NUL: &[u8] = b"\xED\xA0\x80";

/// How much of a term the engine is told. Short terms are quicker to read, hash and write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    /// Everything.
    Full,
    /// IRIs and blank nodes are `'<id>'` and `'_:id'`, since no operation reads their text. Strings
    /// that are not numerals are written like IRIs, since no operation can tell them from those.
    ShortNames,
    /// Lists and function terms have their structure; any other term is its id.
    NumberedLeaves,
    /// Every term is its id, since the program only moves terms about.
    Numbers,
}

impl Encoding {
    /// The shortest encoding that the plan cannot tell from the full one.
    pub(super) fn shortest_for(plan: &Plan) -> Self {
        let (mut computes, mut reads_names, mut builds) = (false, false, false);
        for clause in &plan.program.clauses {
            Literal::visit_all(&clause.body, &mut |literal, _| match literal {
                Literal::Call(call) if *call.operation == DIFFERENT => {}
                Literal::Call(call) if ignores_names(call.operation) => computes = true,
                Literal::Aggregate(it) if it.outputs.iter().all(|it| it.function.is_numeric()) => {
                    computes = true;
                }
                Literal::Call(_) | Literal::Collect(_) | Literal::Aggregate(_) => {
                    reads_names = true
                }
                _ => {}
            });
            clause.visit_patterns(&mut |pattern| {
                builds |= pattern.is_compound();
            });
        }
        match (reads_names, computes, builds) {
            (true, ..) => Self::Full,
            (_, true, _) => Self::ShortNames,
            (.., true) => Self::NumberedLeaves,
            _ => Self::Numbers,
        }
    }

    /// Whether an integer in the engine is a term's id.
    pub(super) fn is_numbered(self) -> bool {
        matches!(self, Self::Numbers | Self::NumberedLeaves)
    }
}

/// The operations that are known to do the same whatever an IRI or a blank node is called.
const IGNORING_NAMES: &str = "\
    number_equal number_not_equal less_than greater_than not_less_than not_greater_than \
    number_key add subtract multiply quotient integer_quotient remainder power negation \
    absolute_value rounded floor ceiling sum product minimum maximum \
    cons uncons first rest last length member member_at iterate append append_all split reverse \
    statement formula_size is_blank";

fn ignores_names(operation: &Operation) -> bool {
    IGNORING_NAMES.split(' ').any(|name| name == operation.name)
}

/// Writes terms for one engine in one encoding.
#[derive(Clone, Copy)]
pub(super) struct Notation<'a> {
    pub(super) engine: Engine,
    pub(super) encoding: Encoding,
    pub(super) terms: &'a Terms,
}

impl Notation<'_> {
    /// Appends a term.
    pub(super) fn term(self, id: TermId, out: &mut Vec<u8>) {
        if self.encoding == Encoding::Numbers {
            return number(id.index(), out);
        }
        let short = self.encoding == Encoding::ShortNames;
        match self.terms.get(id) {
            _ if id == RDF_NIL => out.extend(b"[]"),
            Term::Cons(..) => self.list(id, out),
            Term::Function(symbol, arguments) => {
                out.extend(b"fn(");
                self.term(symbol, out);
                out.extend(b", ");
                self.sequence(arguments, out);
                out.push(b')');
            }
            _ if self.encoding.is_numbered() => number(id.index(), out),
            _ if short && self.is_inert(id) => code(b"'<", id, b">'", out),
            Term::Blank(_) if short => code(b"'_:", id, b"'", out),
            Term::Iri(iri) => self.atom(&["<", iri, ">"], out),
            Term::Blank(label) => self.atom(&["_:", label], out),
            Term::Literal(text, XSD_INTEGER) if is_native_integer(self.engine, text) => {
                out.extend(text.as_bytes());
            }
            Term::Literal(text, datatype) => {
                self.open(b"literal(", text, out);
                out.extend(b", ");
                self.datatype(datatype, out);
                out.push(b')');
            }
            Term::Tagged(text, language) => {
                self.open(b"literal(", text, out);
                self.open(b", lang(", language, out);
                out.extend(b"))");
            }
            Term::Variable(name) => {
                self.open(b"variable(", name, out);
                out.push(b')');
            }
            Term::Formula(triples) => {
                out.extend(b"formula([");
                for (position, triple) in self.order().sorted_triples(triples).iter().enumerate() {
                    separate(position, out);
                    self.sequence(triple, out);
                }
                out.extend(b"])");
            }
            Term::Set(members) => self.collection(b"set(", members, out),
            Term::Bag(members) => self.collection(b"bag(", members, out),
        }
    }

    /// Whether the term is atomic in Prolog.
    pub(super) fn is_atomic(self, id: TermId) -> bool {
        self.encoding == Encoding::Numbers
            || match self.terms.get(id) {
                Term::Cons(..) | Term::Function(..) => false,
                Term::Iri(_) | Term::Blank(_) => true,
                _ if self.encoding.is_numbered() => true,
                _ if self.encoding == Encoding::ShortNames && self.is_inert(id) => true,
                Term::Literal(text, XSD_INTEGER) => is_native_integer(self.engine, text),
                _ => false,
            }
    }

    /// Whether the operations that ignore names can only pass the term on.
    fn is_inert(self, id: TermId) -> bool {
        match self.terms.get(id) {
            Term::Iri(_) | Term::Tagged(..) => true,
            Term::Literal(_, XSD_STRING) => Number::operand(id, self.terms).is_none(),
            _ => false,
        }
    }

    /// Appends `name(term, …)`, or just the name if there are no terms.
    pub(super) fn fact(self, name: &str, row: &[TermId], out: &mut Vec<u8>) {
        out.extend(name.as_bytes());
        for (position, &term) in row.iter().enumerate() {
            out.extend(if position == 0 { &b"("[..] } else { b", " });
            self.term(term, out);
        }
        out.extend((!row.is_empty()).then_some(b')'));
    }

    /// Appends the quoted atom whose text is the parts, one after another.
    pub(super) fn atom(self, parts: &[&str], out: &mut Vec<u8>) {
        out.push(b'\'');
        for &byte in parts.iter().flat_map(|part| part.as_bytes()) {
            match byte {
                b'\'' => out.extend(b"''"),
                b'\\' => out.extend(b"\\\\"),
                b'\n' => out.extend(b"\\n"),
                b'\r' => out.extend(b"\\r"),
                b'\t' => out.extend(b"\\t"),
                0 if self.engine == Engine::Xsb => out.extend(XSB_NUL),
                // XSB misreads numeric escapes, but takes the characters themselves.
                0..32 | 127 if self.engine == Engine::Swi => {
                    let mut escape = String::new();
                    let _ = write!(escape, "\\x{byte:x}\\");
                    out.extend(escape.as_bytes());
                }
                _ => out.push(byte),
            }
        }
        out.push(b'\'');
    }

    fn open(self, functor: &[u8], text: &str, out: &mut Vec<u8>) {
        out.extend(functor);
        self.atom(&[text], out);
    }

    fn datatype(self, datatype: TermId, out: &mut Vec<u8>) {
        match self.terms.get(datatype) {
            Term::Iri(iri) => self.atom(&["<", iri, ">"], out),
            _ => self.term(datatype, out),
        }
    }

    fn list(self, mut list: TermId, out: &mut Vec<u8>) {
        let mut before = &b"["[..];
        while let Term::Cons(first, rest) = self.terms.get(list) {
            out.extend(before);
            self.term(first, out);
            (list, before) = (rest, b", ");
        }
        if list != RDF_NIL {
            out.push(b'|');
            self.term(list, out);
        }
        out.push(b']');
    }

    fn sequence(self, members: &[TermId], out: &mut Vec<u8>) {
        out.push(b'[');
        for (position, &member) in members.iter().enumerate() {
            separate(position, out);
            self.term(member, out);
        }
        out.push(b']');
    }

    fn collection(self, functor: &[u8], members: &[TermId], out: &mut Vec<u8>) {
        out.extend(functor);
        self.sequence(&self.order().sorted(members), out);
        out.push(b')');
    }

    fn order(&self) -> StandardOrder<'_> {
        StandardOrder { engine: self.engine, terms: self.terms }
    }
}

/// Whether an `xsd:integer` with this lexical form is a Prolog integer.
pub(super) fn is_native_integer(engine: Engine, lexical: &str) -> bool {
    let digits = lexical.strip_prefix('-').unwrap_or(lexical);
    let canonical = lexical == "0"
        || digits.starts_with(|first| ('1'..='9').contains(&first))
            && digits.bytes().all(|byte| byte.is_ascii_digit());
    canonical && (engine == Engine::Swi || digits.parse::<u64>().is_ok_and(|size| size < 1 << 60))
}

fn separate(position: usize, out: &mut Vec<u8>) {
    if position > 0 {
        out.extend(b", ");
    }
}

fn code(before: &[u8], id: TermId, after: &[u8], out: &mut Vec<u8>) {
    out.extend(before);
    number(id.index(), out);
    out.extend(after);
}

fn number(mut value: usize, out: &mut Vec<u8>) {
    let start = out.len();
    loop {
        out.push(b'0' + (value % 10) as u8);
        value /= 10;
        if value == 0 {
            return out[start..].reverse();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_operation_that_ignores_names_exists() {
        let known = crate::builtins::operations::all().filter(|known| ignores_names(known));
        assert_eq!(known.count(), IGNORING_NAMES.split(' ').count());
    }

    #[test]
    fn only_canonical_integers_that_fit_are_native() {
        for lexical in ["0", "-7", "1152921504606846975", "-1152921504606846975"] {
            assert!(is_native_integer(Engine::Xsb, lexical), "{lexical}");
        }
        for lexical in ["", "-", "-0", "007", "+7", "1_000", "1.0"] {
            assert!(!is_native_integer(Engine::Swi, lexical), "{lexical}");
        }
        assert!(is_native_integer(Engine::Swi, "1152921504606846976"));
        assert!(!is_native_integer(Engine::Xsb, "1152921504606846976"));
    }
}
