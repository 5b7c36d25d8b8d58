//! The error for text that is not UTF-8 and does not say what it is. The encoding is guessed for
//! the hint alone.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, WINDOWS_1252};
use regex::bytes::Regex;

use super::detect;
use crate::Context;
use crate::diagnostics::Error;
use crate::syntax::rdf::ScanError;

/// How much of the text the guess rests on.
const SAMPLE_BYTES: usize = 1 << 16;
const SHOWN_CHARACTERS: usize = 8;
/// Starts of language tags, each with a top-level domain, which is how the detector takes a hint.
const DOMAINS: [(&str, &str); 16] = [
    ("ja", "jp"),
    ("zh-tw", "tw"),
    ("zh-hk", "tw"),
    ("zh-hant", "tw"),
    ("zh", "cn"),
    ("ko", "kr"),
    ("ru", "ru"),
    ("uk", "ua"),
    ("bg", "bg"),
    ("el", "gr"),
    ("he", "il"),
    ("ar", "sa"),
    ("th", "th"),
    ("tr", "tr"),
    ("pl", "pl"),
    ("cs", "cz"),
];

/// `at` is the offset of the first byte that is not UTF-8.
pub(super) fn error(bytes: &[u8], at: usize, name: &str, context: &mut Context) -> Error {
    let text = String::from_utf8_lossy(bytes);
    let line = memchr::memchr_iter(b'\n', &bytes[..at]).count() + 1;
    let mut message = format!("{name} is not UTF-8: line {line} has the byte 0x{:02X}", bytes[at]);
    // The bytes before `at` may be UTF-8 by chance, and the start of a character of two bytes.
    let word = bytes[..at].iter().rposition(u8::is_ascii).map_or(0, |before| before + 1);
    let guess = likeliest(bytes, word).filter(|_| bytes[..word].is_ascii());
    let label = guess.map_or("ENCODING".to_owned(), |it| it.name().to_ascii_uppercase());
    let remedy = match detect::is_xml(&text) {
        true => format!("declare its encoding: `<?xml version=\"1.0\" encoding=\"{label}\"?>`"),
        false => format!("convert it: `iconv -f {label} -t UTF-8`"),
    };
    let hint = match guess {
        Some(encoding) if encoding == WINDOWS_1252 => {
            let (latin, _) = encoding.decode_without_bom_handling(&bytes[at..=at]);
            message += &format!(", which is `{latin}` in Latin-1 or Windows-1252");
            format!("save it as UTF-8; or, if that guess reads right, {remedy}")
        }
        Some(encoding) => {
            let (decoded, _) = encoding.decode_without_bom_handling(sample(bytes, word));
            let shown = decoded.chars().take_while(|it| !it.is_ascii_control());
            let shown: String = shown.take(SHOWN_CHARACTERS).collect();
            message += &format!(", where {} has `{shown}`", encoding.name());
            format!("save it as UTF-8; or, if that guess reads right, {remedy}")
        }
        None if !bytes[..word].is_ascii() => {
            "what comes before is UTF-8, so the file may mix encodings or be cut short; \
             correct it here, and save it as UTF-8"
                .to_owned()
        }
        None => format!("save it as UTF-8; or find out what it was saved as, and {remedy}"),
    };
    ScanError::new(at..at + 3, message).hint(hint).report(name, &text, context)
}

fn sample(bytes: &[u8], from: usize) -> &[u8] {
    &bytes[from..bytes.len().min(from + SAMPLE_BYTES)]
}

fn likeliest(bytes: &[u8], word: usize) -> Option<&'static Encoding> {
    let sample = sample(bytes, word.saturating_sub(SHOWN_CHARACTERS));
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    let domain = domain_of_language(bytes, word);
    let guess = detector.guess(domain.map(str::as_bytes), Utf8Detection::Deny);
    if guess.decode_without_bom_handling(sample) != WINDOWS_1252.decode_without_bom_handling(sample)
    {
        return Some(guess);
    }
    // Western text has its accents one by one among plain letters. Where they are not, the
    // detector's Windows-1252 is only its default.
    let runs = || sample.split(u8::is_ascii).filter(|run| !run.is_empty());
    let is_western = 2 * runs().filter(|run| run.len() == 1).count() >= runs().count();
    (is_western && !is_double_byte(sample)).then_some(WINDOWS_1252)
}

/// For the language tag that follows `at` in its line, or else the last XML or JSON-LD one before.
fn domain_of_language(bytes: &[u8], at: usize) -> Option<&'static str> {
    let after =
        Regex::new(r#"(?-u)^[^\n]*?(?:["']@|"@language"\s*:\s*")([a-zA-Z]{2,3}\b[\w-]*)"#).ok()?;
    let before = Regex::new(r#"(?-u)(?:xml:lang\s*=|"@language"\s*:)\s*["']([\w-]*)"#).ok()?;
    let found =
        after.captures(&bytes[at..]).or_else(|| before.captures_iter(&bytes[..at]).last())?;
    let tag = format!("{}-", String::from_utf8_lossy(&found[1]).to_ascii_lowercase());
    DOMAINS.iter().find(|(start, _)| tag.starts_with(&format!("{start}-"))).map(|it| it.1)
}

/// Whether all that is not ASCII pairs up, apart from any word. In Shift_JIS, GBK and Big5 the
/// second byte of a character may be an ASCII letter.
fn is_double_byte(mut rest: &[u8]) -> bool {
    while let Some(at) = rest.iter().position(|byte| !byte.is_ascii()) {
        let is_letter = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphabetic);
        let is_in_word = is_letter(rest[..at].last()) || is_letter(rest.get(at + 2));
        if is_in_word || rest.get(at + 1).is_none_or(|&second| second < b'@') {
            return false;
        }
        rest = &rest[at + 2..];
    }
    true
}
