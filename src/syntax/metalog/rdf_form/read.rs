//! From the RDF form to readings.

use super::{ARITHMETIC, CORE, NEGATION};
use crate::Context;
use crate::diagnostics::{Error, Result};
use crate::logic::vocabulary::{BARE, XSD_STRING};
use crate::logic::{Document, TermId};
use crate::syntax::arithmetic::{Comparator, Operator};
use crate::syntax::lexical::bad;
use crate::syntax::metalog::ast::{
    Clause, Container, Mood, Reading, Value, comparator_keyword, operator_keyword,
};
use crate::syntax::metalog::reader::Reader;
use crate::syntax::xml_tree::{Element, elements};
use crate::syntax::{Source, Syntax};

/// Parses and lowers rules in the RDF form. Plain RDF/XML beside them is read as facts.
pub(crate) fn parse_rdf_form(source: &Source, context: &mut Context) -> Result<Document> {
    let mut reader = Reader::new(source, false, context);
    let mut sentences = elements(reader.text, reader.file, &reader.context.limits)?;
    if let Some(root) = sentences.pop_if(|last| last.is_rdf("RDF")) {
        for (prefix, iri) in root.prefixes.iter().filter(|(_, iri)| !iri.starts_with(CORE)) {
            reader.declare_prefix(prefix, iri, root.span)?;
        }
        if let Some(base) = root.attribute("base") {
            reader.namespaces.set_base(base, root.span)?;
        }
        sentences.extend(root.children);
    }
    let (sentences, data): (Vec<_>, Vec<_>) =
        sentences.into_iter().partition(|element| keyword(element).is_some());
    let mut readings = Vec::new();
    for element in &sentences {
        let reading = reading(element, &mut reader);
        readings.extend(reader.recover(reading)?.flatten());
    }
    let mut document = reader.finish(&readings)?;
    if !data.is_empty() {
        let rest = Source { text: without(&source.text, &sentences).into(), ..source.clone() };
        let data = crate::syntax::parse(Syntax::RdfXml, &rest, context)?;
        document.facts.extend(data.facts);
        document.fact_lines.extend(data.fact_lines);
    }
    Ok(document)
}

/// The text with spaces in place of some elements, so that all else keeps its line.
fn without(text: &str, elements: &[Element]) -> String {
    let mut bytes = text.as_bytes().to_vec();
    for element in elements {
        let inside = bytes.get_mut(element.span.range()).unwrap_or_default();
        inside.iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The name of an element of Metalog's, which listings may leave without a namespace.
fn keyword(element: &Element) -> Option<&str> {
    ["", CORE, NEGATION, ARITHMETIC].contains(&&*element.namespace).then_some(&element.name)
}

fn misplaced(element: &Element, expected: &str) -> Error {
    let hint = "a connector's operands are its `rdf:li` members, written inside it";
    bad(format!("expected {expected}, found `{}`", element.name), element.span, hint)
}

/// The operands: `rdf:li` members or plain children, perhaps inside one `rdf:Seq` or `rdf:Bag`.
fn operands(element: &Element) -> &[Element] {
    match &element.children[..] {
        [only] if only.is_rdf("Seq") || only.is_rdf("Bag") => &only.children,
        children => children,
    }
}

fn exactly<const COUNT: usize>(element: &Element) -> Result<&[Element; COUNT]> {
    operands(element).try_into().map_err(|_| {
        let message = format!("`{}` needs {COUNT} operand(s)", element.name);
        bad(message, element.span, "write each in an `rdf:li`")
    })
}

/// What an `rdf:li` holds.
fn inside(member: &Element) -> &Element {
    match &member.children[..] {
        [only] if member.is_rdf("li") => only,
        _ => member,
    }
}

fn reading(outer: &Element, reader: &mut Reader) -> Result<Option<Reading>> {
    let (mood, element) = match &*outer.name {
        "import" => {
            let iri = outer.attribute("about").or(outer.attribute("resource"));
            return reader.import(iri.unwrap_or(outer.text.trim()), outer.span).map(|()| None);
        }
        "question" => (Mood::Question, inside(&exactly::<1>(outer)?[0])),
        "backward" => (Mood::Backward, inside(&exactly::<1>(outer)?[0])),
        _ => (Mood::Assertion, outer),
    };
    let (premise, conclusion) = if keyword(element) == Some("implies") {
        let [premise, conclusion] = exactly(element)?;
        (Some(clause(premise, reader)?), conclusion)
    } else {
        (None, element)
    };
    Ok(Some(Reading { premise, conclusion: clause(conclusion, reader)?, mood, span: outer.span }))
}

fn clause(member: &Element, reader: &mut Reader) -> Result<Clause> {
    let element = inside(member);
    let name = keyword(element).unwrap_or_default();
    if let Some(comparator) = Comparator::ALL.into_iter().find(|c| comparator_keyword(*c) == name) {
        let [left, right] = exactly(element)?;
        let (left, right) = (value(left, reader)?, value(right, reader)?);
        return Ok(Clause::Comparison(left, comparator, right, element.span));
    }
    match name {
        "Predicate" => statement(element, reader),
        "not" => Ok(Clause::Not(Box::new(clause(&exactly::<1>(element)?[0], reader)?))),
        "and" | "or" => {
            let parts = operands(element).iter().map(|part| clause(part, reader));
            let join = if name == "and" { Clause::And } else { Clause::Or };
            Ok(Clause::joined(join, parts.collect::<Result<_>>()?))
        }
        _ => Err(misplaced(element, "`Predicate`, `and`, `or`, `not` or a comparison")),
    }
}

/// A predicate with a `name` has its arguments as members; one without has a whole triple.
fn statement(element: &Element, reader: &mut Reader) -> Result<Clause> {
    let Some(name) = element.attribute("name") else {
        let [subject, predicate, object] = exactly(element)?.each_ref().map(|m| value(m, reader));
        return Ok(Clause::Statement([subject?, predicate?, object?], element.span));
    };
    let name = reader.plain(name, element.span)?;
    let name = reader.as_name(name, BARE);
    let values = operands(element).iter().map(|member| value(member, reader));
    Ok(match <[Value; 2]>::try_from(values.collect::<Result<Vec<_>>>()?) {
        Ok([subject, object]) => {
            Clause::Statement([subject, Value::Constant(name), object], element.span)
        }
        Err(values) => Clause::Atom(name, values, element.span),
    })
}

fn value(member: &Element, reader: &mut Reader) -> Result<Value> {
    let element = inside(member);
    let name = keyword(element).unwrap_or_default();
    if name == "Variable" {
        let name = element.attribute("name").unwrap_or(element.text.trim());
        return Ok(Value::Variable(name.to_owned(), element.span));
    }
    if let Some(operator) = Operator::ALL.into_iter().find(|o| operator_keyword(*o) == name) {
        let [first, second] = exactly(element)?;
        let first = Box::new(value(first, reader)?);
        return Ok(Value::Arithmetic(first, vec![(operator, value(second, reader)?)]));
    }
    for container in [Container::Bag, Container::Seq, Container::Alt] {
        if element.is_rdf(&format!("{container:?}")) {
            let members = element.children.iter().map(|member| value(member, reader));
            return Ok(Value::Group(container, members.collect::<Result<_>>()?));
        }
    }
    if !element.children.is_empty() || !(element.is_rdf("li") || name == "Constant") {
        return Err(misplaced(element, "a variable, a constant or a container"));
    }
    constant(element, reader).map(Value::Constant)
}

fn constant(element: &Element, reader: &mut Reader) -> Result<TermId> {
    let mut iri = |attribute| -> Result<Option<TermId>> {
        let Some(text) = element.attribute(attribute) else { return Ok(None) };
        Ok(Some(reader.context.terms.iri(&reader.namespaces.resolve(text, element.span)?)))
    };
    let (resource, datatype) = (iri("resource")?, iri("datatype")?);
    Ok(match (resource, element.attribute("nodeID"), element.attribute("lang")) {
        (Some(resource), ..) => resource,
        (_, Some(label), _) => reader.blank(label),
        (.., Some(tag)) if !tag.is_empty() => reader.context.terms.tagged(&element.text, tag),
        _ => reader.context.terms.literal(&element.text, datatype.unwrap_or(XSD_STRING)),
    })
}
