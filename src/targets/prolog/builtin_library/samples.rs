//! Seeded, awkward inputs for any operation.

use crate::logic::vocabulary::{RDF_NIL, XSD, XSD_DECIMAL, XSD_DOUBLE, XSD_FLOAT, XSD_INTEGER};
use crate::logic::{Term, TermId, Terms};

const INTEGERS: &str = "0 1 -1 2 -2 3 7 10 -10 007 +5 -0 x 999999999 1000000000 16777217 \
    9007199254740993 999999999999999999 1000000000000000000 1152921504606846975 \
    1152921504606846976 -1152921504606846975 -1152921504606846976 9223372036854775807 \
    -9223372036854775808 1000000000000000000000000000 999999999999999999999999999";
const DECIMALS: &str = "0.0 -0.0 .5 5. -2.5 2.50 0.1 1.0 -1.0 3 0.000001 -0.49 . 1e1 \
    3.14159265358979323846 0.00000000000000000000007";
const DOUBLES: &str = "0 -0.0e0 1e0 -1E0 0.1 -2.5 .5e+1 1e6 1e-6 9.99e-7 1e21 1e23 5e-324 \
    2.2250738585072014e-308 1.7976931348623157e308 1e400 -1e-400 1e99999999999999999999 3.4028236e38 \
    1e-45 0.49999999999999994 5.684341886080802e-14 16777217 INF +INF -INF NaN inf 1e";
const STRINGS: &str = "|a|b|ab|abab|A b|[]|12|-1.50|1e2|INF|0x1A|1_000| 1|é|Éa😀|straße|STRASSE|ǅ|İ|\
    ΟΔΟΣ|a\nb\n|a\r| a \t B |it's \\ \"so\"|a/b#c~(d)|a\0b|\u{7f}\u{ffff}|en|en-GB|en-|1a|\
    http://example.org/a|urn:x y|http://www.w3.org/1999/02/22-rdf-syntax-ns#nil|[$1]|$0\\$$9\\\\\\x";
const TEMPLATES: &str = "%s|%d|%f|%5s;%-4d|%07.2f|%.0f%%|%03s|%04d|%x|%|%.2d|%99999s|%s%s|\
    ~w|~a%~n~~|~2f|~";
const PATTERN_PARTS: &str = r"a b é . ^ $ * + ? *? | ( ) (a) (b)? (.) (a|ab) (\w+) (?:a|b) (?i) (?m) (?s)
    [ab] [^a] [a-] []a] [a&&b] [\d\s] [[:upper:]] \d \W \s \b \B \n \. \1 \p{L} \x41 \A \z \Z {2}
    {1,2} { (?=b) (?<!a) (?<name>.)";
const MOMENTS: &str = "1970-01-01T00:00:00Z 1969-12-31T23:59:59.999Z 2024-02-29 2023-02-29 1900-02-29 \
    2000-02-29T24:00:00 2001-03-04T05:06+14:00 2001-03-04T05:06:07.-00:30 2001-03-04T05 2001-13 2001 \
    2001-03-05:00 2001-03-04Z -0044-03-15 0000-01-01 -9999-01-01 9999-12-31T23:59:59-14:00 \
    2001-03-04T05:60 2001-03-04T05:06:07.25+15:00 2001-03-04T05:06:07.5e1 12345 \
    2024-01-31T22:00:00-05:00 -17000-01-31 123456789012345678901234-12-31T24:00:00Z 02001-01-01";
/// Each is in the lexical space of the datatype before it.
const TEMPORALS: &str = "time:23:30:00 time:24:00:00+02:00 time:01:02:03.5Z gYear:-12345 gYear:2001Z \
    gYearMonth:2024-02 gMonth:--11 gMonthDay:--02-29-05:00 gDay:---31 date:2000-03-01 date:2018-03-01 \
    date:2023-01-31+13:00 dateTimeStamp:2020-02-29T01:00:00Z yearMonthDuration:P18Y \
    yearMonthDuration:-P1M yearMonthDuration:P0M dayTimeDuration:-PT36H0.25S dayTimeDuration:P1D \
    duration:P1M1D duration:P99999999999999999999M";
const DURATIONS: &str =
    "P1Y -P1Y2M3DT4H5M6.5S PT0S P PT P1DT P1.5D P1M1Y PT1M P99999999999999999999D";
const IRIS: &str = "http://example.org/a http://example.org/a#b/c#d http://example.org/é urn:x:y \
    http://www.w3.org/2001/XMLSchema#integer http://www.w3.org/1999/02/22-rdf-syntax-ns#langString";

/// How many kinds of sample there are, lists of the other kinds included.
pub(super) const KINDS: usize = 2 * SIMPLE_KINDS;
const SIMPLE_KINDS: usize = 17;

/// A source of terms that are the same for one seed.
pub(super) struct Samples {
    pub terms: Terms,
    state: u64,
}

impl Samples {
    pub fn new(seed: u64) -> Self {
        Self { terms: Terms::new(), state: seed }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    fn pick(&mut self, choices: impl Iterator<Item = &'static str>) -> &'static str {
        let choices: Vec<_> = choices.collect();
        choices[self.below(choices.len())]
    }

    fn word(&mut self, words: &'static str) -> &'static str {
        self.pick(words.split_whitespace())
    }

    fn several<T>(&mut self, bound: usize, mut one: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.below(bound)).map(|_| one(self)).collect()
    }

    pub fn term(&mut self, kind: usize) -> TermId {
        match kind {
            0 | 1 => self.number(),
            2 => {
                let small = self.below(6) as i64 - 1;
                self.terms.integer(small)
            }
            3 | 4 => self.string(),
            5 => {
                let pattern = self.several(5, |samples| samples.word(PATTERN_PARTS)).concat();
                self.terms.string(&pattern)
            }
            6 => {
                let datatype = self.word("dateTime dateTime string");
                self.typed(MOMENTS, datatype)
            }
            7 => {
                let iri = self.word(IRIS);
                self.terms.iri(iri)
            }
            8 => self.formula(1),
            9 => self.structure(2),
            10 => {
                let template = self.pick(TEMPLATES.split('|'));
                let mut members = vec![self.terms.string(template)];
                members.extend(self.several(3, Self::number));
                self.terms.list(&members)
            }
            11 => {
                let mut members = vec![self.string()];
                members.extend(self.several(3, |samples| samples.term(2)));
                self.terms.list(&members)
            }
            12 => {
                let kind = self.below(10);
                self.term(kind)
            }
            13 => {
                let members = self.several(4, |samples| samples.structure(0));
                if self.below(2) == 0 { self.terms.set(members) } else { self.terms.bag(members) }
            }
            14..=16 => self.temporal(kind),
            _ => {
                let members = self.several(5, |samples| samples.term(kind - SIMPLE_KINDS));
                self.terms.list(&members)
            }
        }
    }

    fn typed(&mut self, words: &'static str, datatype: &str) -> TermId {
        let (text, datatype) = (self.word(words), self.terms.iri(&format!("{XSD}{datatype}")));
        self.terms.literal(text, datatype)
    }

    /// A temporal literal, its text, or its datatype.
    fn temporal(&mut self, kind: usize) -> TermId {
        let (name, text) = self.word(TEMPORALS).split_once(':').unwrap();
        let datatype = self.terms.iri(&format!("{XSD}{name}"));
        match kind {
            14 => self.terms.literal(text, datatype),
            15 => self.terms.string(text),
            _ => datatype,
        }
    }

    fn digits(&mut self, bound: usize) -> String {
        self.several(bound, |samples| samples.word("0 0 1 2 3 4 5 6 7 8 9 9 999 000")).concat()
    }

    fn number(&mut self) -> TermId {
        let whole = format!("{}{}", self.word("-1 -9 1 7"), self.digits(24));
        let (text, datatype) = match self.below(14) {
            0 | 1 => (whole, XSD_INTEGER),
            2 => (format!("{whole}.{}", self.digits(12)), XSD_DECIMAL),
            3 => (format!("{whole}e{}", self.below(700) as i64 - 350), XSD_DOUBLE),
            4 => (format!("{whole}e-{}", self.below(60)), XSD_FLOAT),
            5 => (format!("0.{}", self.digits(120)), XSD_DOUBLE),
            6 | 7 => return self.typed(INTEGERS, "integer"),
            8 => return self.typed(DECIMALS, "decimal"),
            9 | 10 => return self.typed(DOUBLES, "double"),
            11 => return self.typed(DOUBLES, "float"),
            12 => return self.typed(INTEGERS, "long"),
            _ if self.below(2) == 0 => return self.typed(DURATIONS, "duration"),
            _ => return self.typed(DOUBLES, "string"),
        };
        self.terms.literal(&text, datatype)
    }

    fn string(&mut self) -> TermId {
        let text = self.pick(STRINGS.split('|'));
        match self.below(12) {
            0 => self.terms.tagged(text, "en"),
            1 => self.typed("0 1 true", "boolean"),
            _ => self.terms.string(text),
        }
    }

    fn formula(&mut self, depth: usize) -> TermId {
        let predicate = self.terms.iri("urn:p");
        let triples =
            self.several(4, |samples| [samples.structure(0), predicate, samples.structure(depth)]);
        self.terms.formula(triples)
    }

    /// Made of few leaves, so that two often have something in common.
    fn structure(&mut self, depth: usize) -> TermId {
        let kind = self.below(if depth == 0 { 6 } else { 12 });
        let parts =
            self.several(if kind < 7 { 1 } else { 4 }, |samples| samples.structure(depth - 1));
        let blank = self.terms.blank("b");
        match kind {
            0 => self.terms.iri("urn:a"),
            1 => self.terms.integer(1),
            2 => blank,
            3 => self.terms.blank("q1"),
            4 => self.terms.intern(Term::Variable("x")),
            5 => RDF_NIL,
            6 => self.formula(depth - 1),
            7 => self.terms.set(parts),
            8 => self.terms.bag(parts),
            9 => self.terms.intern(Term::Function(blank, &parts)),
            _ => self.terms.list(&parts),
        }
    }
}
