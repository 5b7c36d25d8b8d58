//! The whole grammars of Turtle, TriG, N-Triples and N-Quads, through oxttl.

use std::ops::Range;

use oxiri::Iri;
use oxrdf::{GraphName, Quad, Term, TermRef, Triple};
use oxttl::nquads::LowLevelNQuadsParser;
use oxttl::ntriples::LowLevelNTriplesParser;
use oxttl::trig::LowLevelTriGParser;
use oxttl::turtle::LowLevelTurtleParser;
use oxttl::{NQuadsParser, NTriplesParser, TriGParser, TurtleParser, TurtleSyntaxError};

use super::lenient::mend_iri;
use super::scan_error::{MOST_FAULTS, line_around};
use super::turtle::{Directives, Reading};
use super::{ScanError, lenient};
use crate::syntax::Syntax;

/// oxttl gets a line at a time, so that facts have lines. It scans an unfinished token again
/// each time, so after this many bytes without a fact it gets ever more.
const PATIENCE_BYTES: usize = 1 << 14;
const CLOSE_IRI: &str = "end the IRI with `>`, on the same line";

/// Reads a range of the text. The directives change only if there is no fault.
pub(super) fn read(reading: &mut Reading<'_>, range: Range<usize>) {
    let text = &reading.source.text[..range.end];
    let mut parser = Parser::new(reading);
    let (mut at, mut last_fact) = (range.start, range.start);
    while at < range.end && reading.faults.len() < MOST_FAULTS {
        let ahead = (at - last_fact).saturating_sub(PATIENCE_BYTES) / 4;
        let line = at..(line_around(text, at + ahead).end + 1).min(range.end);
        at = line.end;
        let written = &text[line.clone()];
        // oxttl knows the directive only in Turtle and TriG. Spaces keep its offsets right.
        match version_length(written).filter(|_| is_line_based(reading.syntax)) {
            Some(length) => {
                parser.feed(&(" ".repeat(length) + &written[length..]), at == range.end)
            }
            None => parser.feed(written, at == range.end),
        }
        while let Some(result) = parser.next().filter(|_| reading.faults.len() < MOST_FAULTS) {
            match result {
                Ok(quad) => {
                    last_fact = at;
                    add(reading, quad, line.clone());
                }
                Err(error) => {
                    note(reading, &error, range.start);
                    // After an unclosed string, oxttl takes what is inside quotes for outside.
                    if error.message().contains("Line jumps") {
                        return;
                    }
                }
            }
        }
    }
    if let Some(directives) = parser.directives().filter(|_| reading.faults.is_empty()) {
        reading.directives = directives;
    }
}

fn is_line_based(syntax: Syntax) -> bool {
    matches!(syntax, Syntax::NTriples | Syntax::NQuads)
}

/// The length of the `VERSION "1.2"` that a line consists of, but for a comment.
fn version_length(line: &str) -> Option<usize> {
    let version = line.trim_ascii_start().strip_prefix("VERSION")?.trim_start_matches([' ', '\t']);
    let rest = version.strip_prefix('"')?.trim_start_matches(|c| !matches!(c, '"' | '\n' | '\r'));
    let rest = rest.strip_prefix('"')?.trim_start_matches([' ', '\t']);
    (rest.is_empty() || rest.starts_with(['#', '\n', '\r'])).then_some(line.len() - rest.len())
}

fn add(reading: &mut Reading<'_>, quad: Quad, line: Range<usize>) {
    let triple = Triple::new(quad.subject, quad.predicate, quad.object);
    let graph: Option<TermRef<'_>> = match &quad.graph_name {
        GraphName::NamedNode(iri) => Some(iri.into()),
        GraphName::BlankNode(node) => Some(node.into()),
        GraphName::DefaultGraph => None,
    };
    let nested = std::iter::successors(Some(&triple), |outer| match &outer.object {
        Term::Triple(inner) => Some(&**inner),
        _ => None,
    });
    let terms = nested
        .flat_map(|it| [it.subject.as_ref().into(), (&it.predicate).into(), it.object.as_ref()]);
    // Leniently, oxttl takes everything up to the next `>` for an IRI.
    let runs_on =
        |term| matches!(term, TermRef::NamedNode(iri) if iri.as_str().contains(['<', '\n']));
    if reading.source.lenient && terms.chain(graph).any(runs_on) {
        let fault = ScanError::new(line.clone(), "an IRI here or just before is not closed");
        reading.faults.push(fault.hint(CLOSE_IRI));
    }
    reading.part.add(&triple, graph);
    reading.locate(line.start);
}

/// Records an error, unless it is on the line of the one before and so likely follows from it.
fn note(reading: &mut Reading<'_>, error: &TurtleSyntaxError, origin: usize) {
    let (text, location) = (reading.source.text.as_str(), error.location());
    let range = origin + location.start.offset as usize..origin + location.end.offset as usize;
    let line = line_around(text, range.start);
    if reading.faults.last().is_none_or(|last| last.range.start < line.start) {
        let runs_on = range.end > line.end && text.as_bytes().get(range.start) == Some(&b'<');
        let hint = match runs_on {
            true => CLOSE_IRI,
            false => hint(error.message(), &text[line], reading.syntax),
        };
        reading.faults.push(ScanError::new(range, error.message()).hint(hint));
    }
}

fn hint(message: &str, line: &str, syntax: Syntax) -> &'static str {
    let says = |words: &[&str]| words.iter().any(|word| message.contains(word));
    let has = |marks: &[&str]| marks.iter().any(|mark| line.contains(mark));
    let is_line_based = is_line_based(syntax);
    if says(&["has not been declared"]) {
        "declare it before its first use, as in `@prefix ex: <http://example.org/> .`"
    } else if is_line_based && (says(&["No scheme"]) || has(&["@prefix", "PREFIX"])) {
        "prefixes and relative IRIs are Turtle: name the file `.ttl`, or pass `--syntax ttl`"
    } else if says(&["direction", "dirLangString"]) {
        "a direction follows a language tag, in lower case: `\"text\"@en--ltr` or `@ar--rtl`"
    } else if says(&["VERSION"]) || line.starts_with("VERSION") || line.starts_with("@version") {
        "write `VERSION \"1.2\"` with no full stop; Turtle and TriG also have `@version \"1.2\" .`"
    } else if says(&["IRI code point", "IRI percent", "Invalid host", "Invalid port", "subtag"]) {
        lenient::HINT
    } else if says(&["language code"]) {
        "a language tag follows its `@` at once, as in `\"text\"@en` or `@pt-BR`"
    } else if says(&["valid unicode character"]) {
        "write one `\\UXXXXXXXX` for a surrogate pair, or pass `--lenient`"
    } else if says(&["rdf:langString"]) {
        lenient::UNTAGGED_HINT
    } else if says(&["escape"]) && line.split('<').skip(1).any(has_backslash_in_iri) {
        "write a backslash in an IRI as `%5C`, or pass `--lenient`"
    } else if says(&["escape"]) {
        "write a backslash as `\\\\`; the escapes are \\t \\b \\n \\r \\f \\\" \\' \\uXXXX \\UXXXXXXXX"
    } else if says(&["Line jumps"]) {
        "close the string; one that spans lines is written between `\"\"\"`, or with `\\n`"
    } else if has(&["“", "”", "‘", "’"]) && says(&["“", "”", "‘", "’"]) {
        "write straight quotes, not typographic ones"
    } else if line.starts_with('\u{feff}') {
        "this line starts with an invisible byte-order mark, as joining files leaves; remove it"
    } else if is_line_based && has(&["<<", "{|"]) {
        "here a triple term is `<<( s p o )>>`, and only an object; `<< s p o >>` and `{| |}` are Turtle"
    } else if has(&["<<"]) && !has(&["=>", " ?"]) {
        "a triple term `<<( s p o )>>` is only an object; to say more of a triple, write \
         `<< s p o >> :source :x .`; neither can hold a list or `[ :p :o ]`"
    } else if has(&["{|", "|}", " ~"]) && !has(&["=>", " ?"]) {
        "an annotation follows an object, as in `:s :p :o ~ :name {| :source :x |} .`"
    } else if has(&["=>", " ?", "@forAll", "@forSome"]) {
        "rules and variables are N3: name the file `.n3`, or pass `--syntax n3`"
    } else if syntax == Syntax::Turtle && has(&["{"]) {
        "graphs are TriG and formulas are N3: name the file `.trig` or `.n3`"
    } else if line.split('@').skip(1).any(|tag| tag.get(2..3) == Some("_")) {
        lenient::HINT
    } else if says(&["end of file", "Unexpected end"]) {
        "the file stops in mid-statement: a final `.` is missing, or it was cut short"
    } else if is_line_based {
        "each line has a subject, a predicate and an object, with IRIs in `< >`, and ends with `.`"
    } else {
        "a statement is `subject predicate object .`; look for a missing `.`, `;` or `,` before here"
    }
}

fn has_backslash_in_iri(after_bracket: &str) -> bool {
    after_bracket.split_once('>').is_some_and(|(iri, _)| iri.contains('\\'))
}

enum Parser {
    Turtle(LowLevelTurtleParser),
    TriG(LowLevelTriGParser),
    NTriples(LowLevelNTriplesParser),
    NQuads(LowLevelNQuadsParser),
}

// oxttl's four parsers have the same methods, but no common trait.
macro_rules! configured {
    ($parser:ident, $reading:expr) => {
        if $reading.source.lenient { $parser::new().lenient() } else { $parser::new() }
    };
    ($parser:ident, $reading:expr, $directives:expr) => {{
        let fresh = || configured!($parser, $reading);
        let based = |base: &Iri<String>| fresh().with_base_iri(base.as_str()).ok();
        let mut parser = $directives.base.as_ref().and_then(based).unwrap_or_else(fresh);
        for (name, iri) in &$directives.prefixes {
            // Only leniency lets an invalid namespace in; a use of it is then an error.
            if Iri::parse(iri.as_str()).is_ok() {
                parser = parser.with_prefix(name, iri).unwrap_or_else(|_| fresh());
            }
        }
        parser
    }};
}

macro_rules! on_any {
    ($self:ident, $parser:ident => $action:expr) => {
        match $self {
            Self::Turtle($parser) => $action,
            Self::TriG($parser) => $action,
            Self::NTriples($parser) => $action,
            Self::NQuads($parser) => $action,
        }
    };
}

impl Parser {
    fn new(reading: &Reading<'_>) -> Self {
        let directives = &reading.directives;
        match reading.syntax {
            Syntax::NTriples => Self::NTriples(configured!(NTriplesParser, reading).low_level()),
            Syntax::NQuads => Self::NQuads(configured!(NQuadsParser, reading).low_level()),
            Syntax::TriG => Self::TriG(configured!(TriGParser, reading, directives).low_level()),
            _ => Self::Turtle(configured!(TurtleParser, reading, directives).low_level()),
        }
    }

    fn feed(&mut self, text: &str, is_last: bool) {
        on_any!(self, parser => parser.extend_from_slice(text.as_bytes()));
        if is_last {
            on_any!(self, parser => parser.end());
        }
    }

    fn next(&mut self) -> Option<Result<Quad, TurtleSyntaxError>> {
        let unnamed = |triple: Triple| triple.in_graph(GraphName::DefaultGraph);
        match self {
            Self::Turtle(parser) => Some(parser.parse_next()?.map(unnamed)),
            Self::NTriples(parser) => Some(parser.parse_next()?.map(unnamed)),
            Self::TriG(parser) => parser.parse_next(),
            Self::NQuads(parser) => parser.parse_next(),
        }
    }

    fn directives(&self) -> Option<Directives> {
        let (base, prefixes): (_, Vec<_>) = match self {
            Self::Turtle(parser) => (parser.base_iri(), parser.prefixes().collect()),
            Self::TriG(parser) => (parser.base_iri(), parser.prefixes().collect()),
            Self::NTriples(_) | Self::NQuads(_) => return None,
        };
        // Only leniency lets an invalid IRI in here, and oxttl would not take it back.
        let valid = |iri: &str| Iri::parse(iri).map_or_else(|_| mend_iri(iri), |_| iri.to_owned());
        Some(Directives {
            base: base.and_then(|base| Iri::parse(valid(base)).ok()),
            prefixes: prefixes
                .into_iter()
                .map(|(name, iri)| (name.to_owned(), valid(iri)))
                .collect(),
        })
    }
}
