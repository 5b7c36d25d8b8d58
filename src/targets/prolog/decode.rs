//! Reading the rows that an engine reports, as `report.pl` writes them.

use std::borrow::Cow;

use super::notation::{Encoding, XSB_NUL};
use crate::logic::vocabulary::{RDF_NIL, XSD_INTEGER};
use crate::logic::{Rows, Term, TermId, Terms};

/// Why the output was not read.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Unreadable {
    /// It is cut short, or is not what was asked for.
    Damaged,
    /// A term is nested more deeply than is allowed.
    TooDeep,
}

type Decoded<T> = Result<T, Unreadable>;

/// A position in an engine's output.
pub(super) struct Decoder<'a> {
    rest: &'a [u8],
    encoding: Encoding,
    terms: &'a mut Terms,
    /// The number of terms that the engine can know by id.
    known: usize,
    /// How many more levels of nesting are allowed.
    depth_left: usize,
}

impl<'a> Decoder<'a> {
    pub(super) fn new(
        output: &'a [u8],
        encoding: Encoding,
        terms: &'a mut Terms,
        most_depth: usize,
    ) -> Self {
        Self { rest: output, encoding, known: terms.count(), terms, depth_left: most_depth }
    }

    /// Reads the rows under a heading, and checks them against the count that follows.
    pub(super) fn section(&mut self, heading: &str, arity: usize) -> Decoded<Rows> {
        self.expect(format!("% {heading}\n").as_bytes())?;
        let (mut rows, mut row) = (Rows::new(arity), Vec::with_capacity(arity));
        while !self.take(b"% count ") {
            row.clear();
            for _ in 0..arity {
                row.push(self.term()?);
                self.expect(b" ")?;
            }
            self.expect(b"\n")?;
            rows.push(&row);
        }
        self.expect(format!("{}\n", rows.len()).as_bytes())?;
        Ok(rows)
    }

    /// Reads the end marker, after which there must be nothing.
    pub(super) fn end(mut self) -> Decoded<()> {
        self.expect(b"% end\n")?;
        if self.rest.is_empty() { Ok(()) } else { Err(Unreadable::Damaged) }
    }

    #[inline]
    fn take(&mut self, text: &[u8]) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    #[inline]
    fn expect(&mut self, text: &[u8]) -> Decoded<()> {
        if self.take(text) { Ok(()) } else { Err(Unreadable::Damaged) }
    }

    #[inline]
    fn term(&mut self) -> Decoded<TermId> {
        let rest = self.rest;
        match rest {
            [b'0'..=b'9', ..] if self.encoding.is_numbered() => self.id(),
            _ if self.encoding == Encoding::Numbers => Err(Unreadable::Damaged),
            [b'\'', ..] => self.name(),
            [b'0'..=b'9' | b'-', ..] => self.integer(),
            _ if self.take(b"[]") => Ok(RDF_NIL),
            _ if self.take(b"literal(") => self.literal(),
            _ if self.take(b"variable(") => {
                let name = self.atom()?;
                self.expect(b")")?;
                Ok(self.terms.intern(Term::Variable(&name)))
            }
            _ => {
                self.depth_left = self.depth_left.checked_sub(1).ok_or(Unreadable::TooDeep)?;
                let nested = self.nested();
                self.depth_left += 1;
                nested
            }
        }
    }

    #[inline]
    fn id(&mut self) -> Decoded<TermId> {
        let (mut index, mut length) = (0, 0);
        while let Some(digit @ b'0'..=b'9') = self.rest.get(length) {
            (index, length) = (index * 10 + usize::from(digit - b'0'), length + 1);
            if index >= self.known {
                return Err(Unreadable::Damaged);
            }
        }
        self.rest = &self.rest[length..];
        Ok(TermId::from_index(index))
    }

    fn name(&mut self) -> Decoded<TermId> {
        if self.encoding == Encoding::ShortNames
            && let [_, b'<', b'0'..=b'9', ..] | [_, b'_', b':', b'0'..=b'9', ..] = self.rest
        {
            let closing: &[u8] = if self.take(b"'<") { b">'" } else { b"'" };
            self.take(b"'_:");
            let id = self.id()?;
            return self.expect(closing).map(|()| id);
        }
        self.full_name()
    }

    fn full_name(&mut self) -> Decoded<TermId> {
        let text = self.atom()?;
        match text.strip_prefix('<').and_then(|iri| iri.strip_suffix('>')) {
            Some(iri) => Ok(self.terms.iri(iri)),
            None => Ok(self.terms.blank(text.strip_prefix("_:").ok_or(Unreadable::Damaged)?)),
        }
    }

    fn integer(&mut self) -> Decoded<TermId> {
        let text = self.atom()?;
        let digits = text.strip_prefix('-').unwrap_or(&text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Unreadable::Damaged);
        }
        Ok(self.terms.literal(&text, XSD_INTEGER))
    }

    fn literal(&mut self) -> Decoded<TermId> {
        let text = self.atom()?;
        self.expect(b",")?;
        let literal = if self.take(b"lang(") {
            let language = self.atom()?;
            self.expect(b")")?;
            self.terms.tagged(&text, &language)
        } else {
            let datatype = if self.take(b"[]") { RDF_NIL } else { self.full_name()? };
            self.terms.literal(&text, datatype)
        };
        self.expect(b")").map(|()| literal)
    }

    fn nested(&mut self) -> Decoded<TermId> {
        if self.rest.starts_with(b"[") {
            let members = self.open_list(Self::term)?;
            let end = if self.take(b"|") { self.term()? } else { RDF_NIL };
            self.expect(b"]")?;
            let cons = |rest, &first| self.terms.intern(Term::Cons(first, rest));
            return Ok(members.iter().rfold(end, cons));
        }
        let term = if self.take(b"fn(") {
            let symbol = self.term()?;
            self.expect(b",")?;
            let arguments = self.list(Self::term)?;
            self.terms.intern(Term::Function(symbol, &arguments))
        } else if self.take(b"formula(") {
            let triple = |decoder: &mut Self| {
                decoder.list(Self::term)?.try_into().map_err(|_| Unreadable::Damaged)
            };
            let triples = self.list(triple)?;
            self.terms.formula(triples)
        } else if self.take(b"set(") {
            let members = self.list(Self::term)?;
            self.terms.set(members)
        } else {
            self.expect(b"bag(")?;
            let members = self.list(Self::term)?;
            self.terms.bag(members)
        };
        self.expect(b")").map(|()| term)
    }

    fn list<T>(&mut self, member: fn(&mut Self) -> Decoded<T>) -> Decoded<Vec<T>> {
        let members = self.open_list(member)?;
        self.expect(b"]").map(|()| members)
    }

    /// Reads a list up to its `]` or `|`.
    fn open_list<T>(&mut self, member: fn(&mut Self) -> Decoded<T>) -> Decoded<Vec<T>> {
        self.expect(b"[")?;
        let mut members = Vec::new();
        while if members.is_empty() { !self.rest.starts_with(b"]") } else { self.take(b",") } {
            members.push(member(self)?);
        }
        Ok(members)
    }

    /// The text of an atom or a number, quoted or not.
    fn atom(&mut self) -> Decoded<Cow<'a, str>> {
        if self.take(b"'") {
            return self.quoted();
        }
        if self.take(b"[]") {
            return Ok("[]".into());
        }
        let length = self.rest.iter().position(|byte| b",)]| \n".contains(byte));
        let length = length.filter(|&length| length > 0).ok_or(Unreadable::Damaged)?;
        let (text, rest) = self.rest.split_at(length);
        self.rest = rest;
        text_of(text.into())
    }

    fn quoted(&mut self) -> Decoded<Cow<'a, str>> {
        let mut unescaped = Vec::new();
        loop {
            let length = memchr::memchr2(b'\'', b'\\', self.rest).ok_or(Unreadable::Damaged)?;
            let (plain, rest) = self.rest.split_at(length);
            self.rest = rest;
            let character = if self.take(b"''") {
                '\''
            } else if self.take(b"\\") {
                self.escape().ok_or(Unreadable::Damaged)?
            } else if self.take(b"'") && unescaped.is_empty() {
                return text_of(plain.into());
            } else {
                return text_of([&unescaped, plain].concat().into());
            };
            unescaped.extend(plain);
            unescaped.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
        }
    }

    /// The character that follows a backslash.
    fn escape(&mut self) -> Option<char> {
        const LETTERS: &[u8] = b"abefnrstv\\'\"`";
        const MEANINGS: &[u8] = b"\x07\x08\x1b\x0c\n\r \t\x0b\\'\"`";
        let (&first, after) = self.rest.split_first()?;
        let closed = |text: &'a [u8]| {
            let (digits, rest) = text.split_at(memchr::memchr(b'\\', text)?);
            Some((digits, &rest[1..]))
        };
        let ((digits, rest), radix) = match first {
            b'x' => (closed(after)?, 16),
            b'0'..=b'7' => (closed(self.rest)?, 8),
            b'u' => (after.split_at_checked(4)?, 16),
            b'U' => (after.split_at_checked(8)?, 16),
            _ => {
                self.rest = after;
                return Some(MEANINGS[memchr::memchr(first, LETTERS)?].into());
            }
        };
        self.rest = rest;
        char::from_u32(u32::from_str_radix(str::from_utf8(digits).ok()?, radix).ok()?)
    }
}

fn text_of(bytes: Cow<'_, [u8]>) -> Decoded<Cow<'_, str>> {
    if let Cow::Borrowed(bytes) = bytes
        && let Ok(text) = str::from_utf8(bytes)
    {
        return Ok(text.into());
    }
    let (mut text, mut start) = (Vec::with_capacity(bytes.len()), 0);
    for position in memchr::memmem::find_iter(&bytes, XSB_NUL) {
        text.extend(&bytes[start..position]);
        text.push(0);
        start = position + XSB_NUL.len();
    }
    text.extend(&bytes[start..]);
    String::from_utf8(text).map(Cow::Owned).map_err(|_| Unreadable::Damaged)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decode(output: &str, encoding: Encoding, terms: &mut Terms) -> Decoded<Rows> {
        let mut decoder = Decoder::new(output.as_bytes(), encoding, terms, 3);
        let rows = decoder.section("true 1", 1)?;
        decoder.end().map(|()| rows)
    }

    #[test]
    fn escapes_are_decoded() {
        let mut terms = Terms::new();
        let output =
            "% true 1\nliteral('\\000\\a''\\'\\x1F600\\\\u00e9\\n',lang(en)) \n% count 1\n% end\n";
        let rows = decode(output, Encoding::Full, &mut terms).unwrap();
        assert_eq!(terms.get(rows.row(0)[0]), Term::Tagged("\0a''😀é\n", "en"));
    }

    #[test]
    fn no_part_of_an_output_passes_for_the_whole() {
        let output = "% true 1\n[fn('_:f',[-12]),'<urn:a>'] \n[] \n% count 2\n% end\n";
        assert_eq!(decode(output, Encoding::Full, &mut Terms::new()).unwrap().len(), 2);
        for length in 0..output.len() {
            let decoded = decode(&output[..length], Encoding::Full, &mut Terms::new());
            assert_eq!(decoded, Err(Unreadable::Damaged), "{length}");
        }
    }

    #[test]
    fn wrong_counts_unknown_ids_and_trailing_text_are_damage() {
        for output in [
            "% true 1\n1 \n% count 2\n% end\n",
            "% true 1\n99999999999999999999999 \n% count 1\n% end\n",
            "% true 1\n1 \n% count 1\n% end\nmore",
        ] {
            let decoded = decode(output, Encoding::Numbers, &mut Terms::new());
            assert_eq!(decoded, Err(Unreadable::Damaged), "{output}");
        }
    }

    #[test]
    fn depth_is_bounded() {
        let output = "% true 1\n[[[[1]]]] \n% count 1\n% end\n";
        assert_eq!(decode(output, Encoding::Full, &mut Terms::new()), Err(Unreadable::TooDeep));
    }
}
