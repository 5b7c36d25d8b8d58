//! The content of an XML literal in exclusive canonical form, with comments.

use std::ops::Range;

use quick_xml::escape::unescape;
use quick_xml::events::Event;

use super::tag::{Name, Namespaces, Tag, is_plain_name};
use super::{Events, malformed, misplaced_doctype, unclosed};
use crate::syntax::rdf::ScanError;
use crate::syntax::rdf::xml::DECLARE_HINT;

/// Reads up to the end of the element that `start` opens. Gives the content, and the end tag.
pub(super) fn read<'a>(
    events: &mut Events<'a>,
    start: Range<usize>,
    namespaces: &mut Namespaces<'a>,
) -> Result<(String, Range<usize>), ScanError> {
    let (mut xml, mut tag, mut open) = (String::new(), Tag::default(), Vec::new());
    let mut written = Namespaces::default();
    loop {
        let (event, range) = events.next()?;
        let is_closed = matches!(event, Event::Empty(_) | Event::End(_));
        match event {
            Event::Start(_) | Event::Empty(_) => {
                tag.read(events.text, range.clone(), namespaces)?;
                write_start(&tag, namespaces, &mut written, &mut xml)?;
                open.push(tag.name.written);
            }
            Event::End(_) => {}
            Event::Text(content) => write_text(&content.xml10_content(), &mut xml),
            Event::CData(content) => write_text(&content.xml10_content(), &mut xml),
            Event::GeneralRef(_) => {
                let character = unescape(&events.text[range.clone()]);
                write_text(&character.map_err(|error| malformed(range.clone(), error))?, &mut xml);
            }
            Event::Comment(content) => xml.extend(["<!--", &content.xml10_content(), "-->"]),
            Event::PI(instruction) => {
                let data = instruction.content().trim_ascii_start();
                let space = if data.is_empty() { "" } else { " " };
                xml.extend(["<?", instruction.target(), space, data, "?>"]);
            }
            Event::Decl(_) => return Err(malformed(range, "a declaration is out of place")),
            Event::DocType(_) => return Err(misplaced_doctype(range)),
            Event::Eof => return Err(unclosed(start)),
        }
        if is_closed {
            let Some(name) = open.pop() else { return Ok((xml, range)) };
            xml.extend(["</", name, ">"]);
            namespaces.close();
            written.close();
        }
    }
}

/// A tag declares the prefixes that it uses, unless one around it in the literal has done so.
fn write_start<'a>(
    tag: &Tag<'a>,
    namespaces: &Namespaces<'a>,
    written: &mut Namespaces<'a>,
    xml: &mut String,
) -> Result<(), ScanError> {
    let resolved = |name: Name<'_>, namespace| match namespace {
        _ if !is_plain_name(name.local) => {
            Err(malformed(tag.range.clone(), format!("`{}` is not a name", name.written)))
        }
        Some(namespace) => Ok(namespace),
        None => {
            let message = format!("the prefix `{}` is not declared", name.prefix);
            Err(ScanError::new(tag.range.clone(), message).hint(DECLARE_HINT))
        }
    };
    let mut used = vec![(tag.name.prefix, resolved(tag.name, namespaces.get(tag.name.prefix))?)];
    let mut attributes = Vec::new();
    for attribute in tag.attributes.iter().filter(|it| it.declared_prefix().is_none()) {
        let name = attribute.name;
        let namespace: &str = resolved(name, namespaces.of_attribute(name))?;
        used.extend((!name.prefix.is_empty()).then_some((name.prefix, namespace)));
        attributes.push((namespace, name.local, name.written, attribute.value()?));
    }
    used.sort_unstable();
    attributes.sort_unstable();
    written.open();
    xml.extend(["<", tag.name.written]);
    for (prefix, namespace) in used {
        if written.get(prefix) != Some(namespace) {
            written.declare(prefix, namespace.to_owned().into());
            let colon = if prefix.is_empty() { "" } else { ":" };
            write_attribute(&format!("xmlns{colon}{prefix}"), namespace, xml);
        }
    }
    attributes.iter().for_each(|(.., name, value)| write_attribute(name, value, xml));
    xml.push('>');
    Ok(())
}

fn write_attribute(name: &str, value: &str, xml: &mut String) {
    xml.extend([" ", name, "=\""]);
    write_escaped(value, "&<\"\t\n\r", xml);
    xml.push('"');
}

fn write_text(text: &str, xml: &mut String) {
    write_escaped(text, "&<>\r", xml);
}

fn write_escaped(text: &str, special: &str, xml: &mut String) {
    for character in text.chars() {
        match character {
            _ if !special.contains(character) => xml.push(character),
            '&' => xml.push_str("&amp;"),
            '<' => xml.push_str("&lt;"),
            '>' => xml.push_str("&gt;"),
            '"' => xml.push_str("&quot;"),
            _ => xml.push_str(&format!("&#x{:X};", u32::from(character))),
        }
    }
}
