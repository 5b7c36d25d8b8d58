//! From bytes as people save them to text: the one place that knows of compression and encodings.

use std::io::Read;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::bufread::MultiGzDecoder;

use super::{Content, address, detect, exceeded, undeclared, unreadable};
use crate::Context;
use crate::diagnostics::{Diagnostic, ErrorKind, Result};
use crate::limits::{Limit, Limits};
use crate::syntax::rdf::{self, ScanError};
use crate::syntax::{Source, Syntax};

/// A compressed file counts as at least this large, since small files compress very well.
const LEAST_COMPRESSED_BYTES: usize = 1 << 16;
const GUNZIPPED_AT_A_TIME: u64 = 1 << 20;

/// Decompresses and decodes bytes, and settles their syntax: the one given, else by `name`, else
/// by their look. The source's base is the working folder.
pub fn decode(
    bytes: Vec<u8>,
    name: &str,
    syntax: Option<Syntax>,
    context: &mut Context,
) -> Result<(Syntax, Source)> {
    let (by_name, base) = (detect::syntax_of_name(name), address::working_iri());
    let content = Content { bytes, name: name.to_owned(), base, syntax: by_name, charset: None };
    source(content, syntax, context)
}

pub(super) fn source(
    content: Content,
    chosen: Option<Syntax>,
    context: &mut Context,
) -> Result<(Syntax, Source)> {
    let Content { bytes, name, base, syntax, charset } = content;
    let text = with_line_feeds(text(bytes, &name, charset.as_deref(), context)?);
    let is_sniffed = chosen.or(syntax).is_none();
    let mut syntax = settle_syntax(&text, &name, chosen, syntax, context)?;
    let mut source = Source::new(&name, text, &base);
    // N3 reads Turtle too, and gives all but its lists the same meaning.
    if is_sniffed
        && syntax == Syntax::N3
        && detect::may_have_lists(&source.text)
        && rdf::is_turtle(&source, &context.limits)
    {
        syntax = Syntax::Turtle;
    }
    if syntax == Syntax::MetalogRdf {
        let expanded = rdf::expand_entities(&source.text, &context.limits);
        let expanded = expanded.map_err(|fault| fault.report(&name, &source.text, context))?;
        source.text = Arc::new(expanded.text.into_owned());
    }
    Ok((syntax, source))
}

fn settle_syntax(
    text: &str,
    name: &str,
    chosen: Option<Syntax>,
    by_origin: Option<Syntax>,
    context: &mut Context,
) -> Result<Syntax> {
    if let Some(format) = detect::foreign_format(text).filter(|_| chosen.is_none()) {
        return Err(Diagnostic::new(format!("{name} is {format}, which horncast does not read"))
            .hint("save or download the data as Turtle or RDF/XML")
            .into_error(ErrorKind::Input));
    }
    let is_xml = detect::is_xml(text);
    let mut misnamed = |actual: &str, syntax| {
        let message = format!("{name} is really {actual}, and is read as that");
        context.warn(Diagnostic::new(message).hint("give it the extension of its syntax"));
        syntax
    };
    let syntax = match (chosen, by_origin) {
        (Some(chosen), _) => chosen,
        (None, None) if detect::is_json(text) => Syntax::JsonLd,
        (None, Some(named)) if named != Syntax::JsonLd && detect::is_json(text) => {
            misnamed("JSON-LD", Syntax::JsonLd)
        }
        (None, Some(Syntax::JsonLd | Syntax::Csv | Syntax::Tsv)) if is_xml => {
            misnamed("RDF/XML", Syntax::RdfXml)
        }
        (None, Some(Syntax::RdfXml)) if !is_xml && detect::is_turtle(text) => {
            misnamed("Turtle", Syntax::Turtle)
        }
        (None, None | Some(Syntax::Metalog)) if is_xml => Syntax::RdfXml,
        (None, Some(Syntax::N3 | Syntax::Turtle | Syntax::NTriples)) if is_xml => {
            misnamed("RDF/XML", Syntax::RdfXml)
        }
        (None, by_origin) => by_origin.unwrap_or(Syntax::N3),
    };
    let is_metalog = syntax == Syntax::RdfXml && detect::is_metalog(text);
    Ok(if is_metalog { Syntax::MetalogRdf } else { syntax })
}

/// The text that bytes stand for. `charset` is what a server said of them.
pub(super) fn text(
    mut bytes: Vec<u8>,
    name: &str,
    charset: Option<&str>,
    context: &mut Context,
) -> Result<String> {
    if bytes.starts_with(&[0x1f, 0x8b]) {
        bytes = gunzip(&bytes, name, &context.limits)?;
    }
    if let Some(format) = binary_format(&bytes) {
        return Err(Diagnostic::new(format!("{name} is {format}, which horncast does not read"))
            .hint("give it as UTF-8 text, plain or compressed with gzip; save a workbook as CSV")
            .into_error(ErrorKind::Input));
    }
    let (encoding, mark) = match Encoding::for_bom(&bytes) {
        Some(marked) => marked,
        None => (unmarked_encoding(&bytes, name, charset)?, 0),
    };
    bytes.drain(..mark);
    if encoding == UTF_8 {
        return String::from_utf8(bytes).map_err(|error| {
            undeclared::error(error.as_bytes(), error.utf8_error().valid_up_to(), name, context)
        });
    }
    let (text, has_errors) = encoding.decode_without_bom_handling(&bytes);
    if has_errors {
        let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        let fault = ScanError::new(at..at + 3, format!("{name} is not valid {}", encoding.name()));
        let fault = fault.hint("the file is damaged or cut short; save it again as UTF-8");
        return Err(fault.report(name, &text, context));
    }
    Ok(text.into_owned())
}

/// The ratio is held against what has been read so far, so that a bomb is refused at its start.
fn gunzip(compressed: &[u8], name: &str, limits: &Limits) -> Result<Vec<u8>> {
    let damaged =
        |error| unreadable(name, format!("its gzip data is damaged or cut short ({error})"));
    let (mut decoder, mut bytes) = (MultiGzDecoder::new(compressed), Vec::new());
    while (&mut decoder).take(GUNZIPPED_AT_A_TIME).read_to_end(&mut bytes).map_err(damaged)? > 0 {
        let counted = (compressed.len() - decoder.get_ref().len()).max(LEAST_COMPRESSED_BYTES);
        if bytes.len() > counted.saturating_mul(limits.get(Limit::GzipRatio)) {
            return Err(exceeded(Limit::GzipRatio, name, limits));
        }
    }
    Ok(bytes)
}

fn binary_format(bytes: &[u8]) -> Option<&'static str> {
    Some(match bytes {
        [b'P', b'K', 3, 4, ..] => "a zip archive",
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "an Excel workbook or another Office file",
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => "compressed with bzip2",
        [0xfd, b'7', b'z', b'X', b'Z', ..] => "compressed with xz",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "compressed with zstd",
        [0x1f, 0x8b, ..] => "compressed twice",
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "UTF-32",
        _ if bytes.get(257..263) == Some(b"ustar\0") => "a tar archive",
        _ => return None,
    })
}

fn unmarked_encoding(bytes: &[u8], name: &str, charset: Option<&str>) -> Result<&'static Encoding> {
    // Every syntax starts with an ASCII character, and none with a zero.
    match bytes {
        [1..=127, 0, ..] => return Ok(UTF_16LE),
        [0, 1..=127, ..] => return Ok(UTF_16BE),
        _ => {}
    }
    // Servers call everything Latin-1 by default, so their word counts only against other bytes.
    let charset = charset.filter(|_| std::str::from_utf8(bytes).is_err());
    let Some(label) = declared_encoding(bytes).or(charset.map(str::as_bytes)) else {
        return Ok(UTF_8);
    };
    // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    let encoding = Encoding::for_label_no_replacement(label).map(Encoding::output_encoding);
    encoding.ok_or_else(|| {
        Diagnostic::new(format!("{name} is in the unknown encoding `{}`", label.escape_ascii()))
            .hint("save it as UTF-8")
            .into_error(ErrorKind::Input)
    })
}

/// The encoding that an XML declaration names.
fn declared_encoding(bytes: &[u8]) -> Option<&[u8]> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = &declaration[..memchr::memchr(b'>', declaration)?];
    let after = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    after.split(|&byte| byte == b'"' || byte == b'\'').nth(1)
}

/// Makes the line ends of Windows and old Macs line feeds, and drops DOS's end-of-file mark.
/// Where lines end in a line feed alone, a carriage return is data.
fn with_line_feeds(mut text: String) -> String {
    text.truncate(text.trim_end_matches('\u{1a}').len());
    let bytes = text.as_bytes();
    match memchr::memchr(b'\n', bytes) {
        Some(end) if bytes[..end].ends_with(b"\r") => text.replace("\r\n", "\n"),
        None if text.ends_with('\r') || text.matches('\r').nth(1).is_some() => {
            text.replace('\r', "\n")
        }
        _ => text,
    }
}
