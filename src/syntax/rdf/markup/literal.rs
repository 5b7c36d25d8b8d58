//! The content of an XML literal in exclusive canonical form, with comments.

use std::ops::Range;

use quick_xml::escape::unescape;
use quick_xml::events::Event;

use super::productions::Grammar;
use super::tag::{Name, Namespaces, Slip, Tag, is_plain_name};
use super::{Events, malformed, misplaced_doctype, unclosed};
use crate::syntax::rdf::ScanError;
use crate::syntax::rdf::xml::DECLARE_HINT;

/// Reads up to the end of the element that `start` opens. Gives the content, and the end tag.
pub(super) fn read<'a>(
    events: &mut Events<'a>,
    start: Range<usize>,
    namespaces: &mut Namespaces<'a>,
    grammar: &mut Grammar<'a, '_>,
) -> Result<(String, Range<usize>), ScanError> {
    let (mut xml, mut tag, mut open) = (String::new(), Tag::default(), Vec::new());
    let mut written = Namespaces::default();
    loop {
        let (event, range) = events.next()?;
        let is_closed = matches!(event, Event::Empty(_) | Event::End(_));
        match event {
            Event::Start(_) | Event::Empty(_) => {
                tag.read(events.text, range.clone(), namespaces)?;
                let slips = write_start(&tag, namespaces, &mut written, &mut xml);
                grammar.forgive_all(tag.slips.drain(..).chain(slips))?;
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
            Event::Decl(_) => {
                let fault = malformed(range.clone(), "a declaration is out of place");
                grammar.forgive_all([Slip::markup("<?xml", fault, "remove it")])?;
            }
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
) -> Vec<Slip<'a>> {
    let mut slips = Vec::new();
    let mut check = |name: Name<'a>, is_declared: bool| {
        if !is_plain_name(name.local) {
            let fault = malformed(tag.range.clone(), format!("`{}` is not a name", name.written));
            slips.push(Slip::markup(name.written, fault, "start it with a letter or `_`"));
        } else if !is_declared {
            let message = format!("the prefix `{}` is not declared", name.prefix);
            let fault = ScanError::new(tag.range.clone(), message);
            slips.push(Slip::markup(name.written, fault, DECLARE_HINT));
        }
    };
    let namespace = namespaces.get(tag.name.prefix);
    check(tag.name, namespace.is_some());
    let mut used = Vec::from_iter(namespace.map(|it| (tag.name.prefix, it)));
    let (mut attributes, mut of_values) = (Vec::new(), Vec::new());
    for attribute in
        tag.attributes.iter().filter(|it| !it.is_removed && it.declared_prefix().is_none())
    {
        let (name, namespace) = (attribute.name, namespaces.of_attribute(attribute.name));
        check(name, namespace.is_some());
        used.extend(namespace.filter(|_| !name.prefix.is_empty()).map(|it| (name.prefix, it)));
        let value = attribute.value_or_slip(&mut of_values);
        attributes.push((namespace, name.local, name.written, value));
    }
    slips.append(&mut of_values);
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
    slips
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
