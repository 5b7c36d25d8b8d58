//! Expanding the entities that an XML document declares, within a limit. Nothing external is read.

use std::ops::Range;

use foldhash::HashMap;

use super::ScanError;
use super::rewrite::{Rewrite, Rewritten};
use crate::diagnostics::Span;
use crate::limits::{Limit, Limits};

/// All references together may add what one entity may, for each so many bytes of the file.
const BYTES_PER_ALLOWANCE: usize = 1 << 15;
const LEAST_ALLOWANCES: usize = 16;
const DEEPEST: usize = 64;
/// Markup in which nothing is a reference or a declaration.
const OPAQUE: [(&str, &str); 3] = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];

/// The text with its document type blanked out and its entities expanded.
pub(crate) fn expand_entities<'a>(
    text: &'a str,
    limits: &Limits,
) -> Result<Rewritten<'a>, ScanError> {
    let mut output = Rewrite::new(text);
    let Some(start) = find_doctype(text) else { return Ok(output.finish()) };
    let allowances = LEAST_ALLOWANCES + text.len() / BYTES_PER_ALLOWANCE;
    let budget = limits.get(Limit::EntityBytes).saturating_mul(allowances);
    let mut entities = Entities { table: HashMap::default(), budget, limits };
    let end = entities.declare_all(text, start).ok_or_else(|| {
        ScanError::new(start..start + 9, "the document type declaration is not closed")
            .hint("it has the form `<!DOCTYPE rdf:RDF [ <!ENTITY name \"value\"> ]>`")
    })?;
    output.replace(start..end, &text[start..end].replace(|it| it != '\n', " "));
    entities.substitute(text, end, &mut output, 0)?;
    Ok(output.finish())
}

/// The length of the comment, CDATA section or processing instruction that `text` starts with.
fn opaque_length(text: &str) -> Option<usize> {
    let (_, close) = OPAQUE.iter().find(|(open, _)| text.starts_with(open))?;
    Some(text.find(close).map_or(text.len(), |at| at + close.len()))
}

fn find_doctype(text: &str) -> Option<usize> {
    let mut rest = text.trim_start();
    while let Some(length) = opaque_length(rest) {
        rest = rest[length..].trim_start();
    }
    rest.get(..9)?.eq_ignore_ascii_case("<!DOCTYPE").then(|| text.len() - rest.len())
}

enum Entity<'a> {
    External,
    Declared(&'a str),
    Expanding,
    Expanded(String),
}

struct Entities<'a> {
    table: HashMap<&'a str, Entity<'a>>,
    /// How many more bytes references may add.
    budget: usize,
    limits: &'a Limits,
}

impl<'a> Entities<'a> {
    /// Reads the document type declaration at `start`, and returns where it ends.
    fn declare_all(&mut self, text: &'a str, start: usize) -> Option<usize> {
        let (mut at, mut depth) = (start, 0_usize);
        loop {
            at += text[at..].find(['<', '>', '"', '\''])?;
            let rest = &text[at..];
            if let Some(declaration) = rest.strip_prefix("<!ENTITY") {
                self.declare(declaration);
            }
            at += match (opaque_length(rest), rest.as_bytes()[0]) {
                (Some(length), _) => length,
                (None, bracket @ (b'<' | b'>')) => {
                    depth = if bracket == b'<' { depth + 1 } else { depth - 1 };
                    1
                }
                (None, quote) => rest[1..].find(char::from(quote))? + 2,
            };
            if depth == 0 {
                return Some(at);
            }
        }
    }

    fn declare(&mut self, declaration: &'a str) -> Option<()> {
        let (name, definition) = declaration.trim_start().split_once(char::is_whitespace)?;
        let definition = definition.trim_start();
        let entity = match definition.chars().next()? {
            quote @ ('"' | '\'') => Entity::Declared(definition[1..].split_once(quote)?.0),
            _ => Entity::External,
        };
        if !["%", "lt", "gt", "amp", "quot", "apos"].contains(&name) {
            self.table.entry(name).or_insert(entity);
        }
        Some(())
    }

    /// Expands `text` from `at` on. References to what is not declared stay as they are.
    fn substitute(
        &mut self,
        text: &'a str,
        mut at: usize,
        output: &mut Rewrite<'_>,
        depth: usize,
    ) -> Result<(), ScanError> {
        while let Some(distance) = memchr::memchr2(b'&', b'<', &text.as_bytes()[at..]) {
            let start = at + distance;
            at = start + opaque_length(&text[start..]).unwrap_or(1);
            let Some(name) = reference_name(&text[start..]) else { continue };
            let range = start..start + name.len() + 2;
            self.expand(name, range.clone(), depth)?;
            let Some(Entity::Expanded(value)) = self.table.get(name) else { continue };
            let too_much = || ScanError::placing(range.clone(), self.exceeded());
            self.budget = self.budget.checked_sub(value.len()).ok_or_else(too_much)?;
            at = range.end;
            output.replace(range, value);
        }
        Ok(())
    }

    /// Works out the value of the entity that the reference at `range` names.
    fn expand(
        &mut self,
        name: &'a str,
        range: Range<usize>,
        depth: usize,
    ) -> Result<(), ScanError> {
        let definition = match self.table.get(name) {
            None | Some(Entity::Expanded(_)) => return Ok(()),
            Some(&Entity::Declared(definition)) if depth < DEEPEST => definition,
            Some(Entity::External) => {
                let message = format!("the entity `{name}` is external, and is not read");
                return Err(
                    ScanError::new(range, message).hint("declare it with its text in quotes")
                );
            }
            Some(_) => {
                let message = format!("the entity `{name}` refers to itself, or nests too deeply");
                return Err(ScanError::new(range, message).hint("write its text out"));
            }
        };
        self.table.insert(name, Entity::Expanding);
        let mut value = Rewrite::new(definition);
        if let Err(mut fault) = self.substitute(definition, 0, &mut value, depth + 1) {
            fault.range = range;
            return Err(fault);
        }
        let mut value = value.finish().text.into_owned();
        if value.len() > self.limits.get(Limit::EntityBytes) {
            return Err(ScanError::placing(range, self.exceeded()));
        }
        if !value.contains('<') {
            // It may land between an attribute's quotes.
            value = value.replace('"', "&quot;").replace('\'', "&apos;");
        }
        self.table.insert(name, Entity::Expanded(value));
        Ok(())
    }

    fn exceeded(&self) -> crate::Error {
        self.limits.exceeded(Limit::EntityBytes, Span::NONE)
    }
}

/// The name in the `&name;` that `text` starts with.
fn reference_name(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('&')?;
    let end = rest.find(|c: char| c.is_whitespace() || ";&<".contains(c))?;
    rest[end..].starts_with(';').then(|| &rest[..end])
}
