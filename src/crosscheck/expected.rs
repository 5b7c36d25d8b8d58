//! Results from elsewhere: a graph in any syntax that horncast writes, or SPARQL results.

use std::path::Path;

use foldhash::HashSet;
use sparesults::{QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput};

use super::finding::{self, Finding, Written};
use crate::answers::{Difference, TripleFormat, compare, write_triples};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result};
use crate::input::{ReadOptions, Reader};
use crate::logic::quoting::RULE_PREDICATES;
use crate::logic::vocabulary::{RDF_FIRST, RDF_REST, UNBOUND};
use crate::logic::{Quad, Rows, TermId, Terms};
use crate::syntax::{self, Source, Syntax};
use crate::{Context, Theory};

pub(super) fn read(file: &str, theory: &Theory, context: &mut Context) -> Result<Finding> {
    if theory.selects() {
        let rows = read_answers(file, theory, context)?;
        return Ok(Finding {
            items: finding::answers(0, &rows, &mut context.terms),
            written: Some(Written::Answers),
        });
    }
    let (syntax, source) = Reader::new(ReadOptions::default()).source(file, context)?;
    read_graph(syntax, &source, theory, context)
}

/// A graph of conclusions, alone or together with the input.
pub(super) fn read_graph(
    syntax: Syntax,
    source: &Source,
    theory: &Theory,
    context: &mut Context,
) -> Result<Finding> {
    let format = match syntax {
        Syntax::N3 => TripleFormat::N3,
        Syntax::Turtle | Syntax::NTriples => TripleFormat::NTriples,
        Syntax::NQuads | Syntax::TriG | Syntax::JsonLd => TripleFormat::NQuads,
        Syntax::RdfXml => TripleFormat::RdfXml,
        _ => return Err(usage(&source.name, "it is not a graph", "give N3 or any RDF syntax")),
    };
    let items = statements(syntax, source, context)?;
    // No conclusion is a stated fact, so one such fact shows that the input was printed too.
    let input = if theory.has_queries() { Vec::new() } else { theory.statements(context).0 };
    let present: HashSet<_> = items.iter().collect();
    let is_rule = |quad: &Quad| RULE_PREDICATES.contains(&quad.triple[1]);
    // The cells of a list are printed with it.
    let is_link = |quad: &Quad| matches!(quad.triple[1], RDF_FIRST | RDF_REST);
    let has_input = input.iter().any(|it| !is_rule(it) && !is_link(it) && present.contains(it));
    let has_rules = has_input && items.iter().any(is_rule);
    Ok(Finding { items, written: Some(Written::Graph { syntax, format, has_input, has_rules }) })
}

fn statements(syntax: Syntax, source: &Source, context: &mut Context) -> Result<Vec<Quad>> {
    let mut graph = Theory::default();
    graph.add(syntax::parse(syntax, source, context)?, context);
    let mut statements = graph.statements(context).0;
    statements.sort_unstable();
    statements.dedup();
    Ok(statements)
}

impl Finding {
    /// Compares two findings. If just one comes from a text, the other is written likewise first.
    pub fn against(
        &self,
        other: &Self,
        theory: &Theory,
        context: &mut Context,
    ) -> Result<Difference> {
        let mut like = |this: &Self, that: &Self| match (this.written, that.written) {
            (None, Some(written)) if !this.is_inconsistent() => {
                rewritten(&this.items, written, theory, context).map(Some)
            }
            _ => Ok(None),
        };
        let (left, right) = (like(self, other)?, like(other, self)?);
        let (left, right) =
            (left.as_ref().unwrap_or(&self.items), right.as_ref().unwrap_or(&other.items));
        Ok(compare(left, right, &mut context.terms))
    }
}

/// An engine's items as they would be read back from such a text: RDF has no formulas, and no
/// syntax here has function terms or undefined triples.
fn rewritten(
    items: &[Quad],
    written: Written,
    theory: &Theory,
    context: &mut Context,
) -> Result<Vec<Quad>> {
    let Written::Graph { syntax, format, has_input, has_rules } = written else {
        return Ok(items.iter().copied().filter(finding::is_answer).collect());
    };
    let mut triples: Vec<_> = items.iter().copied().filter(finding::is_triple).collect();
    if has_input {
        let input = theory.statements(context).0.into_iter();
        triples
            .extend(input.filter(|quad| has_rules || !RULE_PREDICATES.contains(&quad.triple[1])));
    }
    let mut text = Vec::new();
    let failed = |error| {
        Error::new(
            ErrorKind::Unsupported,
            format!("cannot write the result for comparison: {error}"),
        )
    };
    write_triples(triples, format, context, &mut text).map_err(failed)?;
    statements(
        syntax,
        &Source::new("the result", String::from_utf8_lossy(&text), "urn:result"),
        context,
    )
}

fn usage(file: &str, problem: &str, hint: &str) -> Error {
    Diagnostic::new(format!("cannot compare with {file}: {problem}"))
        .hint(hint)
        .into_error(ErrorKind::Usage)
}

fn read_answers(file: &str, theory: &Theory, context: &mut Context) -> Result<Rows> {
    let extension = Path::new(file).extension().unwrap_or_default().to_string_lossy();
    let format =
        QueryResultsFormat::from_extension(&extension).filter(|it| *it != QueryResultsFormat::Csv);
    let hint = "give SPARQL results as .tsv, .json or .srx; CSV loses the kinds of terms";
    let format = format.ok_or_else(|| usage(file, "the result is answers", hint))?;
    let [columns] = &finding::columns(theory)[..] else {
        return Err(usage(file, "there are several queries", "ask one at a time"));
    };
    let unreadable = |why: &dyn std::fmt::Display| {
        Error::new(ErrorKind::Input, format!("cannot read {file}: {why}"))
    };
    let bytes = std::fs::read(file).map_err(|error| unreadable(&error))?;
    let solutions = match QueryResultsParser::from_format(format)
        .for_slice(&bytes)
        .map_err(|error| unreadable(&error))?
    {
        SliceQueryResultsParserOutput::Solutions(solutions) => solutions,
        SliceQueryResultsParserOutput::Boolean(yes) => {
            return Ok(Rows::collect(0, yes.then_some([])));
        }
    };
    let names: HashSet<_> = solutions.variables().iter().map(oxrdf::Variable::as_str).collect();
    if names != columns.iter().copied().collect() {
        return Err(usage(
            file,
            "its columns are not the query's",
            &format!("the query has {}", columns.join(", ")),
        ));
    }
    let (mut rows, scope) = (Rows::new(columns.len()), context.blank_scope());
    for solution in solutions {
        let solution = solution.map_err(|error| unreadable(&error))?;
        let cell = |name: &&str| {
            solution.get(*name).map_or(UNBOUND, |term| intern(term, &scope, &mut context.terms))
        };
        rows.push(&columns.iter().map(cell).collect::<Vec<_>>());
    }
    Ok(rows)
}

fn intern(term: &oxrdf::Term, blank_scope: &str, terms: &mut Terms) -> TermId {
    crate::syntax::rdf::intern_with(term.as_ref(), terms, &mut |node, terms| {
        terms.blank(&format!("{blank_scope}{}", node.as_str()))
    })
}
