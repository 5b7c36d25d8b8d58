//! CSV and TSV, by the minimal mode of the W3C's "Generating RDF from Tabular Data on the Web": a
//! blank node for each row, a predicate for each column, and a string for each cell with a value.

mod checks;
mod dialect;
mod header;
mod titles;

use checks::Checks;
use dialect::Dialect;
use oxiri::Iri;

use super::rdf::{LineCounter, ScanError};
use super::{Source, Syntax};
use crate::Context;
use crate::diagnostics::{Diagnostic, ErrorKind, Result};
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{Document, Quad, TermId};

pub(super) fn parse(syntax: Syntax, source: &Source, context: &mut Context) -> Result<Document> {
    let Source { name, text, .. } = source;
    let namespace = namespace(source, context)?;
    context.table_namespaces.insert(name.clone(), namespace.clone());
    let (dialect, doubt) =
        Dialect::of(text, syntax).map_err(|fault| fault.report(name, text, context))?;
    doubt.into_iter().for_each(|doubt| doubt.warn(name, text, context));
    let mut document = Document { name: name.clone(), ..Document::default() };
    let (titles, doubt) = titles::count(&dialect);
    let mut rows = dialect.rows().skip(titles);
    let Some(header) = rows.next() else { return Ok(document) };
    let predicates: Vec<TermId> =
        header::names(&header).map(|it| context.terms.iri(&format!("{namespace}{it}"))).collect();

    let mut checks = Checks::new(&header, &dialect, source.lenient);
    checks.warnings.extend(dialect.rows().take(titles).next().map(|title| {
        let line = LineCounter::default().line_at(text, header.range.start);
        let message = format!("this is skipped as a title, and line {line} is read as the header");
        ScanError::new(title.range, message)
            .hint("remove what is above the header; if this is the header, name every column in it")
    }));
    checks.warnings.extend(doubt);
    let (scope, mut lines) = (context.blank_scope(), LineCounter::default());
    for (number, row) in (1_usize..).zip(rows) {
        if !checks.admit(&row) {
            continue;
        }
        let node = context.terms.blank(&format!("{scope}{number}"));
        for (&predicate, value) in predicates.iter().zip(row.cells()).filter(|it| !it.1.is_empty())
        {
            let triple = [node, predicate, context.terms.string(value)];
            document.facts.push(Quad { model: DEFAULT_MODEL, triple });
        }
        if source.locate_facts {
            document.fact_lines.resize(document.facts.len(), lines.line_at(text, row.range.start));
        }
    }
    checks.report(source, context)?;
    Ok(document)
}

/// What comes before a column's name.
fn namespace(source: &Source, context: &Context) -> Result<String> {
    let Some(chosen) = &context.column_namespace else {
        return Ok(format!("{}#", source.base.split('#').next().unwrap_or_default()));
    };
    match Iri::parse(format!("{chosen}name")) {
        Ok(_) => Ok(chosen.clone()),
        Err(error) => Err(Diagnostic::new(format!(
            "the columns' namespace `{chosen}` is not the start of an absolute IRI: {error}"
        ))
        .hint("write it in full, as in `--column-namespace http://example.org/staff#`")
        .into_error(ErrorKind::Usage)),
    }
}
