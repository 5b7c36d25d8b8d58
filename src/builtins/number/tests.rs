use std::cmp::Ordering::{Equal, Greater, Less};

use super::*;

fn read(text: &str, datatype: TermId) -> Option<Number> {
    let mut terms = Terms::new();
    let term = terms.literal(text, datatype);
    Number::operand(term, &terms)
}

fn number(text: &str) -> Number {
    read(text, XSD_STRING).or_else(|| read(text, XSD_DOUBLE)).unwrap()
}

#[test]
fn each_value_has_one_canonical_form() {
    for (text, datatype, canonical) in [
        ("+007", XSD_INTEGER, "7"),
        ("-0", XSD_INTEGER, "0"),
        ("-.50", XSD_DECIMAL, "-0.5"),
        ("-0.0", XSD_DECIMAL, "0.0"),
        ("100", XSD_DECIMAL, "100.0"),
        ("-0", XSD_DOUBLE, "-0.0e0"),
        ("1E23", XSD_DOUBLE, "1.0e23"),
        ("4.9e-324", XSD_DOUBLE, "5.0e-324"),
        ("1e400", XSD_DOUBLE, "INF"),
        ("16777217", XSD_FLOAT, "1.6777216e7"),
        ("0.1", XSD_FLOAT, "1.0e-1"),
    ] {
        assert_eq!(read(text, datatype).unwrap().to_string(), canonical);
    }
}

#[test]
fn ill_formed_text_is_no_number() {
    for text in ["", "-", ".", "+-1", "1_000", " 1", "1e", "e1", "1.2.3", ".-5", "inf", "nan", "٣"]
    {
        for datatype in [XSD_INTEGER, XSD_DECIMAL, XSD_DOUBLE, XSD_STRING] {
            assert!(read(text, datatype).is_none(), "{text}");
        }
    }
    assert!(read("INF", XSD_STRING).is_none());
    assert!(read("1.0", XSD_INTEGER).is_none());
}

#[test]
fn a_long_integer_is_read_whole() {
    let text = format!("-9{}", "0123456789".repeat(700));
    assert_eq!(number(&text).to_string(), text);
}

#[test]
fn equal_values_have_one_key() {
    for (texts, key) in [(["100", "100.00", "1e2"], "100"), (["0.1", ".10", "1e-1"], "0.1")] {
        assert_eq!(texts.map(|text| number(text).key().to_string()), [key; 3]);
    }
}

#[test]
fn comparison_promotes_and_the_total_order_does_not() {
    let (integer, double) = (number("9007199254740993"), number("9007199254740992e0"));
    assert_eq!((integer.compare(&double), integer.total_order(&double)), (Some(Equal), Greater));
    assert_eq!(number("NaN").compare(&number("NaN")), None);
    for pair in ["-INF", "-1e308", "0.1", "INF", "NaN"].map(number).windows(2) {
        assert_eq!(pair[0].total_order(&pair[1]), Less);
    }
}

#[test]
fn the_bound_on_a_power_is_never_above_its_digits() {
    for base in ["0", "-1", "2", "9", "10", "0.1", "0.002", "99.5"].map(number) {
        let digits = base.power(&number("50")).unwrap().to_string().replace('.', "").len();
        assert!(base.power_digits(&number("50")) <= digits, "{base}");
    }
    assert!(number("2").power_digits(&number("100000000000000000000")) > 1 << 40);
}

#[test]
fn a_product_knows_that_it_is_long_before_it_is_written() {
    let tiny = number(&format!("0.{}3", "0".repeat(99)));
    assert_eq!(tiny.multiply(&tiny).digits_at_least(), 200);
    assert_eq!(tiny.multiply(&number("0")).digits_at_least(), 0);
    assert_eq!(number("0.5").multiply(&number("2")).digits_at_least(), 0);
}
