//! Translation between the rule languages and the RDF formats, with no reasoning.

mod first_order;

mod to_rdf;

use crate::Context;
use crate::answers::TripleFormat;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::logic::Document;
use crate::logic::vocabulary::{BARE, DEFAULT_MODEL};
use crate::syntax::assembly::plain_facts;
use crate::syntax::refusal::Refusals;
use crate::syntax::{Syntax, metalog, n3, triple};

/// Documents as one text in another syntax.
///
/// What that syntax cannot say is an [`ErrorKind::Unsupported`] error at its place.
///
/// ```
/// use horncast::Context;
/// use horncast::convert::convert;
/// use horncast::syntax::{self, Source, Syntax};
///
/// let text = r#"if PET "is" "hungry" then PET "wants" "food"."#;
/// let mut context = Context::default();
/// let source = Source::new("pets.metalog", text, "file:///pets.metalog");
/// let document = syntax::parse(Syntax::Metalog, &source, &mut context)?;
/// assert_eq!(
///     convert(vec![document], Syntax::Triple, &mut context)?,
///     "FORALL PET PET[wants->\"food\"] <-\n  PET[is->\"hungry\"].\n"
/// );
/// # Ok::<(), horncast::Error>(())
/// ```
pub fn convert(mut documents: Vec<Document>, to: Syntax, context: &mut Context) -> Result<String> {
    let bare = [(String::new(), BARE.to_owned())];
    context.declare_prefixes(&bare);
    let mut refusals = Refusals::default();
    for document in &mut documents {
        if context.union_graphs {
            document.facts.iter_mut().for_each(|fact| fact.model = DEFAULT_MODEL);
        }
        // An import with no place is an `owl:imports` triple, which is written like any other.
        if !matches!(to, Syntax::Metalog | Syntax::MetalogRdf) {
            document.imports.retain(|(_, span)| *span != Span::NONE);
        }
        if let Some((_, span)) = document.restriction.take_if(|_| to != Syntax::Metalog) {
            let hint = "it is a remark on the program, and adds nothing to its meaning";
            context.warn(Diagnostic::new("the restriction tag is left out").at(span).hint(hint));
        }
        if matches!(to, Syntax::Triple | Syntax::Metalog | Syntax::MetalogRdf) {
            for sentence in &mut document.sentences {
                refusals.note(first_order::rewrite(sentence, &context.terms));
            }
        }
        if to == Syntax::N3 {
            document.prefixes.extend_from_slice(&bare);
        }
        if !matches!(to, Syntax::N3 | Syntax::Triple) {
            extract_facts(document, context);
        }
    }
    refusals.finish()?;
    let print = match to {
        Syntax::N3 => n3::print_document,
        Syntax::Triple => triple::print_document,
        Syntax::Metalog => metalog::print_document,
        Syntax::MetalogRdf => metalog::print_rdf_form,
        Syntax::NTriples => return to_rdf::write(&documents, TripleFormat::NTriples, context),
        Syntax::Turtle => return to_rdf::write(&documents, TripleFormat::Turtle, context),
        Syntax::NQuads => return to_rdf::write(&documents, TripleFormat::NQuads, context),
        Syntax::TriG => return to_rdf::write(&documents, TripleFormat::TriG, context),
        Syntax::RdfXml => return to_rdf::write(&documents, TripleFormat::RdfXml, context),
        Syntax::JsonLd => return to_rdf::write(&documents, TripleFormat::JsonLd, context),
        Syntax::Csv | Syntax::Tsv => {
            return Err(Diagnostic::new("tables are read, not converted to")
                .hint("`run --query FILE --format csv` writes the answers to a query as a table")
                .into_error(ErrorKind::Usage));
        }
        Syntax::Sparql => return Err(Error::new(ErrorKind::Usage, "SPARQL is read, not written")),
    };
    if let [only] = &documents[..] {
        return print(only, context);
    }
    print(&merge(&documents), context).or_else(|error| {
        // Only its own document knows the file and line of a fact.
        let mut placed = Refusals::default();
        documents.iter().for_each(|document| drop(placed.note(print(document, context))));
        placed.finish().and(Err(error))
    })
}

/// Turns rules that have no premise, such as N3's `{} => { … }`, into facts.
fn extract_facts(document: &mut Document, context: &mut Context) {
    let has_lines = document.fact_lines.len() == document.facts.len();
    document.sentences.retain(|sentence| {
        let Some(facts) = plain_facts(&sentence.kind, context) else { return true };
        document.facts.extend(facts.iter().map(|(fact, _)| fact));
        if has_lines {
            let line = context.sources.locate(sentence.span).map_or(0, |place| place.line as u32);
            document.fact_lines.resize(document.facts.len(), line);
        }
        false
    });
}

fn merge(documents: &[Document]) -> Document {
    let mut all = Document::default();
    for document in documents {
        all.name.push_str(&document.name);
        all.prefixes.extend_from_slice(&document.prefixes);
        all.facts.extend_from_slice(&document.facts);
        all.sentences.extend_from_slice(&document.sentences);
        all.imports.extend_from_slice(&document.imports);
        all.restriction = all.restriction.into_iter().chain(document.restriction).min();
    }
    all
}
