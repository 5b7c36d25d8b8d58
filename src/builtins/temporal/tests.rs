use super::*;

fn parse(literal: &str) -> Option<Temporal> {
    let (text, name) = literal.split_once("^^").unwrap();
    Temporal::parse(text, Datatype::named(name).unwrap())
}

fn text(value: Option<Temporal>) -> String {
    value.and_then(|value| value.text()).unwrap_or_default()
}

#[test]
fn each_lexical_form_has_its_canonical_one() {
    for (literal, canonical) in [
        ("1999-12-31T24:00:00-00:00^^dateTimeStamp", "2000-01-01T00:00:00Z"),
        ("-17000-02-28T01:02:03.500+05:30^^dateTime", "-17000-02-28T01:02:03.5+05:30"),
        ("123456789012345678901200-02-29^^date", "123456789012345678901200-02-29"),
        ("24:00:00^^time", "00:00:00"),
        ("-0044-05:00^^gYear", "-0044-05:00"),
        ("--02-29Z^^gMonthDay", "--02-29Z"),
        ("---31^^gDay", "---31"),
        ("-P14M1DT25H0.50S^^duration", "-P1Y2M2DT1H0.5S"),
        ("P0Y^^yearMonthDuration", "P0M"),
        ("PT90M^^dayTimeDuration", "PT1H30M"),
    ] {
        assert_eq!(text(parse(literal)), canonical);
    }
}

#[test]
fn a_form_outside_the_lexical_space_is_not_read() {
    let literals = "1900-02-29^^date 02001-01-01^^date 2001-01^^date 2001-01-01T24:00:00.1^^dateTime \
        2001-01-01T00:00:00^^dateTimeStamp 10:00^^time 10:00:00+14:01^^time --02-30^^gMonthDay \
        --13^^gMonth 99^^gYear P1D^^yearMonthDuration P1M^^dayTimeDuration P1D1M^^duration";
    for literal in literals.split_whitespace() {
        assert!(parse(literal).is_none(), "{literal}");
    }
}

#[test]
fn months_follow_the_calendar() {
    for (start, duration, end) in [
        ("2023-01-15^^date", "P1M", "2023-02-15"),
        ("2024-01-31^^date", "P1M", "2024-02-29"),
        ("2024-02-29^^date", "-P1Y", "2023-02-28"),
        ("2023-01-31T23:00:00-05:00^^dateTime", "P1MT2H", "2023-03-01T01:00:00-05:00"),
        ("0001-03-01^^date", "-P2Y1D", "-0001-02-28"),
        ("23:00:00^^time", "PT2H", "01:00:00"),
    ] {
        let duration = parse(&format!("{duration}^^duration")).unwrap();
        assert_eq!(text(parse(start).unwrap().add(&duration)), end);
    }
}
