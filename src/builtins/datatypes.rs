//! The datatypes that the preludes recognise: their lexical spaces, values and value spaces, as
//! XML Schema 1.1 and the OWL 2 datatype map define them.

use std::sync::LazyLock;

use foldhash::HashMap;
use quick_xml::events::Event;
use regex::Regex;

use super::Number;
use super::number::{Decimal, Integer};
use super::temporal::{self, Moment, Temporal};
use crate::logic::rdf12::tagged_datatype;
use crate::logic::vocabulary::{RDF, XSD, XSD_BOOLEAN, XSD_DATE_TIME, XSD_FLOAT, XSD_STRING};
use crate::logic::{Term, TermId, Terms};

/// Datatypes of different families share no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Family {
    Decimal,
    Float,
    Double,
    PlainLiteral,
    Boolean,
    HexBinary,
    Base64Binary,
    AnyUri,
    DateTime,
    XmlLiteral,
}

/// Which values of its family a datatype has.
#[derive(Clone, Copy)]
enum Subset {
    All,
    /// The integers in this range, where the bounds of `i128` stand for no bound.
    Integers(i128, i128),
    /// The strings without a language that pass this test.
    Strings(fn(&str) -> bool),
    Tagged,
    Zoned,
}

use Subset::{All, Integers, Strings, Tagged, Zoned};

/// Each family starts with its widest datatype.
#[rustfmt::skip]
const DATATYPES: &[(&str, &str, Family, Subset)] = &[
    (XSD, "decimal", Family::Decimal, All),
    (XSD, "integer", Family::Decimal, Integers(i128::MIN, i128::MAX)),
    (XSD, "nonNegativeInteger", Family::Decimal, Integers(0, i128::MAX)),
    (XSD, "positiveInteger", Family::Decimal, Integers(1, i128::MAX)),
    (XSD, "nonPositiveInteger", Family::Decimal, Integers(i128::MIN, 0)),
    (XSD, "negativeInteger", Family::Decimal, Integers(i128::MIN, -1)),
    (XSD, "long", Family::Decimal, signed(64)),
    (XSD, "int", Family::Decimal, signed(32)),
    (XSD, "short", Family::Decimal, signed(16)),
    (XSD, "byte", Family::Decimal, signed(8)),
    (XSD, "unsignedLong", Family::Decimal, unsigned(64)),
    (XSD, "unsignedInt", Family::Decimal, unsigned(32)),
    (XSD, "unsignedShort", Family::Decimal, unsigned(16)),
    (XSD, "unsignedByte", Family::Decimal, unsigned(8)),
    (XSD, "float", Family::Float, All),
    (XSD, "double", Family::Double, All),
    (RDF, "PlainLiteral", Family::PlainLiteral, All),
    (RDF, "langString", Family::PlainLiteral, Tagged),
    (XSD, "string", Family::PlainLiteral, Strings(|_| true)),
    (XSD, "normalizedString", Family::PlainLiteral, Strings(is_normalised)),
    (XSD, "token", Family::PlainLiteral, Strings(is_token)),
    (XSD, "NMTOKEN", Family::PlainLiteral, Strings(is_name_token)),
    (XSD, "Name", Family::PlainLiteral, Strings(is_name)),
    (XSD, "NCName", Family::PlainLiteral, Strings(|text| !text.contains(':') && is_name(text))),
    (XSD, "language", Family::PlainLiteral, Strings(is_language)),
    (XSD, "boolean", Family::Boolean, All),
    (XSD, "hexBinary", Family::HexBinary, All),
    (XSD, "base64Binary", Family::Base64Binary, All),
    (XSD, "anyURI", Family::AnyUri, All),
    (XSD, "dateTime", Family::DateTime, All),
    (XSD, "dateTimeStamp", Family::DateTime, Zoned),
    (RDF, "XMLLiteral", Family::XmlLiteral, All),
];

const fn signed(bits: u32) -> Subset {
    Integers(-(1 << (bits - 1)), (1 << (bits - 1)) - 1)
}

const fn unsigned(bits: u32) -> Subset {
    Integers(0, (1 << bits) - 1)
}

/// What a literal of a recognised datatype denotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Denotation {
    /// Nothing: this, its datatype, cannot read it.
    IllTyped(TermId),
    /// The value, as the one literal that stands for it, and a bit for each datatype that has it.
    Value(TermId, u64),
    /// The value of a date, a time or a duration, whose datatypes OWL 2 lacks.
    Unclassed(TermId),
}

/// The recognised datatypes, as terms.
pub(crate) struct Datatypes {
    iris: Vec<TermId>,
    positions: HashMap<TermId, usize>,
}

impl Datatypes {
    pub(crate) fn new(terms: &mut Terms) -> Self {
        let iri =
            |(namespace, name, ..): &(&str, &str, _, _)| terms.iri(&[*namespace, name].concat());
        let iris: Vec<TermId> = DATATYPES.iter().map(iri).collect();
        Self { positions: iris.iter().copied().zip(0..).collect(), iris }
    }

    /// Each datatype with the widest one of its family, in the order of the bits of a value.
    pub(crate) fn families(&self) -> impl Iterator<Item = [TermId; 2]> {
        let widest = |family| DATATYPES.iter().take_while(|row| row.2 != family).count();
        self.iris.iter().zip(DATATYPES).map(move |(&iri, row)| [iri, self.iris[widest(row.2)]])
    }

    /// `None` for any term but a literal of a recognised datatype, or a well-typed temporal one.
    pub(crate) fn denotation(&self, term: TermId, terms: &mut Terms) -> Option<Denotation> {
        let datatype = match terms.get(term) {
            Term::Literal(_, datatype) => datatype,
            Term::Tagged(_, tag) => tagged_datatype(tag),
            _ => return None,
        };
        let Some(&position) = self.positions.get(&datatype) else {
            let Term::Literal(text, _) = terms.get(term) else { return None };
            let datatype = temporal::Datatype::of(datatype, terms)?;
            let value =
                Temporal { datatype: datatype.primitive(), ..Temporal::parse(text, datatype)? };
            return value.intern(terms).map(Denotation::Unclassed);
        };
        let (_, _, family, subset) = DATATYPES[position];
        let value = match terms.get(term) {
            Term::Literal(text, _) if datatype != XSD_STRING => {
                let text = text.to_owned();
                read(&text, datatype, family, subset, terms)
            }
            _ => Some(term),
        };
        let spaces = value.map_or(0, |value| value_spaces(terms.get(value), family));
        Some(match value {
            Some(value) if spaces >> position & 1 == 1 => Denotation::Value(value, spaces),
            _ => Denotation::IllTyped(datatype),
        })
    }
}

fn value_spaces(value: Term<'_>, family: Family) -> u64 {
    let text = if let Term::Literal(text, _) = value { Some(text) } else { None };
    let integer =
        text.filter(|text| family == Family::Decimal && !text.contains('.')).map(|text| {
            text.parse().unwrap_or(if text.starts_with('-') { i128::MIN } else { i128::MAX })
        });
    let has = |subset| match subset {
        All => true,
        Integers(least, most) => integer.is_some_and(|value| (least..=most).contains(&value)),
        Strings(test) => text.is_some_and(test),
        Tagged => text.is_none(),
        Zoned => text.is_some_and(|text| Moment::split_zone(text).1.is_some()),
    };
    let spaces = DATATYPES.iter().zip(0..).filter(|(row, _)| row.2 == family && has(row.3));
    spaces.map(|(_, position)| 1_u64 << position).sum()
}

/// The literal that stands for the value of a lexical form.
fn read(
    text: &str,
    datatype: TermId,
    family: Family,
    subset: Subset,
    terms: &mut Terms,
) -> Option<TermId> {
    let (canonical, datatype) = match (family, subset) {
        (Family::Decimal, _) => {
            let number = match subset {
                All => Number::simplest(Decimal::parse(text)?),
                _ => Number::Integer(Integer::parse(text)?),
            };
            (number.to_string(), number.datatype())
        }
        (Family::Double | Family::Float, _) => {
            let literal = terms.literal(text, datatype);
            let number = Number::from_term(literal, terms)?;
            // Reading a float as a double first would round twice.
            let single = text.parse::<f32>().ok().filter(|_| datatype == XSD_FLOAT);
            let value = single.map_or(number.to_double(), f64::from);
            (format!("{value:e}").replace("inf", "INF"), datatype)
        }
        (Family::PlainLiteral, All) => {
            return match text.rsplit_once('@')? {
                (text, "") => Some(terms.string(text)),
                (text, language) => is_language(language).then(|| terms.tagged(text, language)),
            };
        }
        (Family::PlainLiteral, _) => (text.to_owned(), XSD_STRING),
        (Family::Boolean, _) => match text {
            "true" | "1" => ("true".to_owned(), XSD_BOOLEAN),
            "false" | "0" => ("false".to_owned(), XSD_BOOLEAN),
            _ => return None,
        },
        (Family::HexBinary, _) => {
            let is_hexadecimal = text.bytes().all(|byte| byte.is_ascii_hexdigit());
            (is_hexadecimal && text.len().is_multiple_of(2)).then_some(())?;
            (text.to_ascii_uppercase(), datatype)
        }
        (Family::Base64Binary, _) => (canonical_base64(text)?, datatype),
        (Family::AnyUri, _) => (text.to_owned(), datatype),
        // One instant in two zones is two values.
        (Family::DateTime, _) => {
            (Temporal::parse(text, temporal::Datatype::named("dateTime")?)?.text()?, XSD_DATE_TIME)
        }
        (Family::XmlLiteral, _) => (canonical_xml(text)?, datatype),
    };
    Some(terms.literal(&canonical, datatype))
}

fn is_normalised(text: &str) -> bool {
    !text.contains(['\t', '\n', '\r'])
}

fn is_token(text: &str) -> bool {
    is_normalised(text) && text.trim_matches(' ') == text && !text.contains("  ")
}

#[rustfmt::skip]
fn starts_name(letter: char) -> bool {
    matches!(letter, ':' | '_' | 'A'..='Z' | 'a'..='z' | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}'
        | '\u{f8}'..='\u{2ff}' | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}' | '\u{200c}'
        | '\u{200d}' | '\u{2070}'..='\u{218f}' | '\u{2c00}'..='\u{2fef}' | '\u{3001}'..='\u{d7ff}'
        | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}' | '\u{10000}'..='\u{effff}')
}

fn is_name_token(text: &str) -> bool {
    let continues =
        |letter| matches!(letter, '-' | '.' | '0'..='9' | '·' | '\u{300}'..='\u{36f}' | '‿' | '⁀');
    !text.is_empty() && text.chars().all(|letter| starts_name(letter) || continues(letter))
}

fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && is_name_token(text)
}

fn is_language(text: &str) -> bool {
    text.split('-').enumerate().all(|(position, part)| {
        let fits = |byte: u8| byte.is_ascii_alphabetic() || position > 0 && byte.is_ascii_digit();
        (1..=8).contains(&part.len()) && part.bytes().all(fits)
    })
}

fn canonical_base64(text: &str) -> Option<String> {
    static FORM: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let last = "[A-Za-z0-9+/]{2}[AEIMQUYcgkosw048]=|[A-Za-z0-9+/][AQgw]==";
        Regex::new(&format!("^([A-Za-z0-9+/]{{4}})*({last})?$")).ok()
    });
    let packed = text.replace(' ', "");
    (is_token(text) && FORM.as_ref()?.is_match(&packed)).then_some(packed)
}

/// Balanced XML content, with its attributes sorted and one spelling of elements and characters.
fn canonical_xml(text: &str) -> Option<String> {
    use quick_xml::escape::{escape, unescape};

    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut canonical, mut depth) = (String::new(), 0_usize);
    loop {
        let piece = match reader.read_event().ok()? {
            Event::Start(tag) => {
                let spell = |attribute: quick_xml::events::attributes::Attribute<'_>| {
                    Some(format!(
                        " {}=\"{}\"",
                        attribute.key.0,
                        escape(unescape(&attribute.value).ok()?)
                    ))
                };
                let attributes = tag.attributes().map(|attribute| spell(attribute.ok()?));
                let mut attributes = attributes.collect::<Option<Vec<_>>>()?;
                attributes.sort();
                depth += 1;
                is_name(tag.name().0)
                    .then(|| format!("<{}{}>", tag.name().0, attributes.concat()))?
            }
            Event::End(tag) => {
                depth = depth.checked_sub(1)?;
                format!("</{}>", tag.name().0)
            }
            Event::Text(content) => escape(content.xml10_content()).into_owned(),
            Event::CData(content) => escape(content.xml10_content()).into_owned(),
            Event::GeneralRef(name) => {
                escape(unescape(&format!("&{};", &*name)).ok()?).into_owned()
            }
            Event::Comment(content) => format!("<!--{}-->", &*content),
            Event::PI(content) => format!("<?{}?>", &*content),
            Event::Eof => return (depth == 0).then_some(canonical),
            _ => return None,
        };
        canonical.push_str(&piece);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The value of `text^^name`, or `None` if it is ill-typed.
    fn value(literal: &str, terms: &mut Terms) -> Option<(TermId, u64)> {
        let (text, name) = literal.rsplit_once("^^").unwrap();
        let (namespace, ..) = DATATYPES.iter().find(|row| row.1 == name).unwrap();
        let datatype = terms.iri(&format!("{namespace}{name}"));
        let term = terms.literal(text, datatype);
        match Datatypes::new(terms).denotation(term, terms).unwrap() {
            Denotation::Value(value, spaces) => Some((value, spaces)),
            Denotation::IllTyped(_) | Denotation::Unclassed(_) => None,
        }
    }

    #[test]
    fn literals_have_one_value_exactly_when_they_are_in_one_group() {
        let groups: &[&[&str]] = &[
            &["7^^integer", "+007^^unsignedByte", "7.00^^decimal"],
            &["0^^int", "-0^^nonNegativeInteger", ".0^^decimal"],
            &["7^^double", "0.7e1^^double"],
            &["7^^float"],
            &["0^^double"],
            &["-0^^double"],
            &["INF^^float", "1e60^^float"],
            &["7^^string", "7^^NMTOKEN", "7@^^PlainLiteral"],
            &["7@nl^^PlainLiteral", "7@NL^^PlainLiteral"],
            &["1^^boolean", "true^^boolean"],
            &["c0^^hexBinary", "C0^^hexBinary"],
            &["wA==^^base64Binary", "w A = =^^base64Binary"],
            &["2031-12-31T24:00:00-00:00^^dateTime", "2032-01-01T00:00:00.0Z^^dateTimeStamp"],
            &["2032-01-01T01:00:00+01:00^^dateTime"],
            &["2032-01-01T00:00:00^^dateTime"],
            &["<a y='&#49;' x=\"\"/>^^XMLLiteral", "<a x='' y='1'></a>^^XMLLiteral"],
        ];
        let mut terms = Terms::new();
        let mut seen = Vec::new();
        for group in groups {
            let first = value(group[0], &mut terms).expect(group[0]);
            assert!(!seen.contains(&first.0), "{group:?}");
            seen.push(first.0);
            for literal in *group {
                assert_eq!(value(literal, &mut terms), Some(first), "{literal}");
            }
        }
    }

    #[test]
    fn a_form_outside_the_lexical_space_is_ill_typed() {
        let literals = "1.0^^integer| 1^^int|-129^^byte|18446744073709551616^^unsignedLong|\
            1e1^^decimal|inf^^double|TRUE^^boolean|c^^hexBinary|wB==^^base64Binary|a  b^^token|\
            1a^^Name|a:b^^NCName|toolongtag^^language|a^^langString|a^^PlainLiteral|\
            2031-02-29T00:00:00^^dateTime|2031-01-01T00:00^^dateTime|\
            2031-01-01T00:00:00+14:30^^dateTime|2031-01-01T00:00:00^^dateTimeStamp|\
            <a>^^XMLLiteral|</a>^^XMLLiteral|a & b^^XMLLiteral";
        for literal in literals.split('|') {
            assert_eq!(value(literal, &mut Terms::new()), None, "{literal}");
        }
    }

    #[test]
    fn a_value_is_in_every_datatype_whose_range_has_it() {
        let spaces = |literal: &str| {
            let (_, bits) = value(literal, &mut Terms::new()).unwrap();
            let rows = DATATYPES.iter().zip(0..).filter(|(_, bit)| bits >> bit & 1 == 1);
            rows.map(|(row, _)| row.1).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(spaces("0.5^^decimal"), "decimal");
        assert_eq!(
            spaces("-40000.0^^decimal"),
            "decimal integer nonPositiveInteger negativeInteger long int"
        );
        assert_eq!(
            spaces(&format!("{}^^integer", "9".repeat(50))),
            "decimal integer nonNegativeInteger positiveInteger"
        );
        assert_eq!(spaces("a b^^string"), "PlainLiteral string normalizedString token");
    }
}
