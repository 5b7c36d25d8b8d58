//! Checking what is to be stored.

use std::collections::BTreeSet;

use horncast::diagnostics::{Diagnostic, Span};
use horncast::limits::Limit;
use horncast::logic::{Document, SentenceKind, TermId};
use horncast::syntax::triple::parse_model;
use horncast::syntax::{Source, Syntax, parse};
use horncast::{Context, Error, ErrorKind, Theory};
use oxrdf::{NamedOrBlankNode, Term, Triple};
use spargebra::term::{GraphName, GroundQuad, Quad};
use spargebra::{GraphUpdateOperation, SparqlParser};

use super::Stop;
use super::load::{self, Owners};
use crate::server::job::{Accepted, name_of};
use crate::server::model_name::spell;
use crate::server::reply::{HttpError, Reply};
use crate::server::request::too_large;
use crate::server::store::{Patch, StoredDocument};

/// The body as text. The server's limit on its size holds for that too, if it came compressed.
fn body(
    bytes: Vec<u8>,
    syntax: Option<&str>,
    base: &str,
    context: &mut Context,
) -> Result<(Syntax, Source), Stop> {
    let (syntax, source) = load::source(bytes, "body", syntax, base, context)?;
    let most = context.limits.get(Limit::DocumentBytes);
    if source.text.len() > most { Err(too_large(most).into()) } else { Ok((syntax, source)) }
}

pub(super) fn check(
    bytes: Vec<u8>,
    model: String,
    syntax: Option<String>,
    base: String,
    context: &mut Context,
) -> Result<Reply, Stop> {
    let sent_to = parse_model(&model, context)?;
    let (syntax, source) = body(bytes, syntax.as_deref(), &base, context)?;
    let mut document = parse(syntax, &source, context)?;
    document.move_to_model(sent_to);

    let asked = document.sentences.iter().filter(|it| matches!(it.kind, SentenceKind::Query(_)));
    let queries: Vec<String> = asked.map(|it| context.sources.text(it.span).to_owned()).collect();
    let (facts, rules) = (document.facts.len(), document.sentences.len() - queries.len());
    if syntax == Syntax::Sparql || facts + rules == 0 && !queries.is_empty() {
        return Err(HttpError::bad_request("this only asks, and has nothing to add")
            .hint("send a query to /query")
            .into());
    }
    let models = models_of(&document, sent_to, context);
    let mut theory = Theory::default();
    theory.add(document, context);
    theory.remove_queries();
    theory.follow_imports(context)?;
    horncast::normalise(&theory, context)?;

    let text = source.text.to_string();
    let document = StoredDocument { model, syntax: name_of(&syntax), base, text };
    Ok(Reply::json(&Accepted { document, models, facts, rules, queries }))
}

fn models_of(document: &Document, sent_to: TermId, context: &mut Context) -> Vec<String> {
    let (mut owners, terms) = (Owners::new(sent_to), &mut context.terms);
    let mut models: BTreeSet<TermId> =
        document.facts.iter().map(|fact| owners.of_model(fact.model, terms)).collect();
    models.extend(document.sentences.iter().filter_map(|it| owners.of_sentence(it, terms)));
    models.extend(models.is_empty().then_some(sent_to));
    let names: BTreeSet<String> = models.into_iter().filter_map(|it| spell(it, terms)).collect();
    names.into_iter().collect()
}

pub(super) fn read_patch(
    bytes: Vec<u8>,
    model: &str,
    base: &str,
    context: &mut Context,
) -> Result<Reply, Stop> {
    let sent_to = parse_model(model, context)?;
    let (_, source) = body(bytes, Some("sparql"), base, context)?;
    let parser = SparqlParser::new().with_base_iri(base).map_err(HttpError::internal)?;
    let update = parser.parse_update(&source.text);
    let update = update.map_err(|error| syntax_error(&error.to_string(), &source, context))?;

    let (mut patch, mut with_blank_nodes) = (Patch::default(), String::new());
    for operation in update.operations {
        let (quads, is_inserted) = match operation {
            GraphUpdateOperation::InsertData { data } => (data, true),
            GraphUpdateOperation::DeleteData { data } => {
                (data.into_iter().map(open).collect(), false)
            }
            _ => {
                return Err(
                    HttpError::bad_request("a PATCH has only INSERT DATA and DELETE DATA").into()
                );
            }
        };
        for quad in quads {
            if matches!(quad.subject, NamedOrBlankNode::BlankNode(_))
                || has_blank_node(&quad.object)
            {
                with_blank_nodes += &format!("{} .\n", as_n_quads(quad));
                continue;
            }
            let name = match &quad.graph_name {
                GraphName::NamedNode(iri) => graph_model(iri.as_str(), model, context)?,
                GraphName::DefaultGraph => model.to_owned(),
            };
            let triple = Triple::new(quad.subject, quad.predicate, quad.object).to_string();
            patch.changes.push((name, triple, is_inserted));
        }
    }
    // What is stored must read back, whatever SPARQL's grammar lets through.
    let changed: String = patch.changes.iter().flat_map(|it| [&it.1, " .\n"]).collect();
    parse(Syntax::NTriples, &Source::new("the triples", changed, base), context)?;
    if !with_blank_nodes.is_empty() {
        let source = Source::new("the triples", &*with_blank_nodes, base);
        let mut document = parse(Syntax::NQuads, &source, context)?;
        document.move_to_model(sent_to);
        let (model, syntax, base) = (model.to_owned(), name_of(&Syntax::NQuads), base.to_owned());
        let stored = StoredDocument { model, syntax, base, text: with_blank_nodes };
        patch.document = Some((stored, models_of(&document, sent_to, context)));
    }
    Ok(Reply::json(&patch))
}

/// As in any text that is sent to a model, `default` means that model.
fn graph_model(iri: &str, sent_to: &str, context: &mut Context) -> Result<String, HttpError> {
    match context.terms.iri(iri) {
        horncast::logic::vocabulary::DEFAULT_MODEL => Ok(sent_to.to_owned()),
        graph => spell(graph, &context.terms)
            .ok_or_else(|| HttpError::bad_request(format!("nothing can be stored in <{iri}>"))),
    }
}

fn open(GroundQuad { subject, predicate, object, graph_name }: GroundQuad) -> Quad {
    Quad { subject: subject.into(), predicate, object: object.into(), graph_name }
}

fn as_n_quads(Quad { subject, predicate, object, graph_name }: Quad) -> String {
    match graph_name {
        GraphName::NamedNode(graph) => format!("{subject} {predicate} {object} {graph}"),
        GraphName::DefaultGraph => format!("{subject} {predicate} {object}"),
    }
}

/// The parser says `error at LINE:COLUMN: expected …`, with a list of every token that could follow.
fn syntax_error(reason: &str, source: &Source, context: &mut Context) -> Error {
    let offset = || {
        let mut numbers = reason.strip_prefix("error at ")?.split(':').map(str::parse::<usize>);
        let (line, column) = (numbers.next()?.ok()?, numbers.next()?.ok()?);
        let before = source.text.split_inclusive('\n').take(line.saturating_sub(1));
        let start: usize = before.map(str::len).sum();
        let into_line = source.text[start..].chars().take(column.saturating_sub(1));
        Some(start + into_line.map(char::len_utf8).sum::<usize>())
    };
    let file = context.sources.add(&source.name, source.text.clone());
    let diagnostic = match offset() {
        Some(at) => Diagnostic::new("this is not a SPARQL update").at(Span::new(file, at..at)),
        None => Diagnostic::new(reason),
    };
    diagnostic
        .hint("write `DELETE DATA { … } ; INSERT DATA { … }`, with no variables, and no blank node to delete")
        .into_error(ErrorKind::Input)
}

fn has_blank_node(object: &Term) -> bool {
    match object {
        Term::Triple(triple) => triple.subject.is_blank_node() || has_blank_node(&triple.object),
        _ => object.is_blank_node(),
    }
}
