//! From the texts in the store to documents.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use clap::ValueEnum;
use horncast::Context;
use horncast::input::decode;
use horncast::logic::{Document, Formula, Pattern, Quad, Sentence, SentenceKind, TermId, Terms};
use horncast::syntax::triple::parse_model;
use horncast::syntax::{Source, Syntax, parse};

use super::Stop;
use super::guess::guess;
use crate::server::job::choose;
use crate::server::model_name;
use crate::server::store::Snapshot;

/// Decodes what a client sent, in the syntax that it named or else the one that it seems to have.
pub(super) fn source(
    bytes: Vec<u8>,
    name: &str,
    syntax: Option<&str>,
    base: &str,
    context: &mut Context,
) -> Result<(Syntax, Source), Stop> {
    let (syntax, source) = match syntax {
        Some(syntax) => decode(bytes, name, Some(syntax_named(syntax)?), context)?,
        None => match decode(bytes, name, None, context)? {
            (Syntax::N3, source) => (guess(&source.text), source),
            evident => evident,
        },
    };
    Ok((syntax, Source { base: base.to_owned(), ..source }))
}

fn syntax_named(name: &str) -> Result<Syntax, Stop> {
    Ok(choose("syntax", name, Syntax::value_variants())?)
}

/// Says to which model each part of a document belongs: the one in which it holds. A parameterised
/// block belongs to its name. What holds in no model with a name belongs where it was sent.
pub(super) struct Owners {
    sent_to: TermId,
    has_name: HashMap<TermId, bool>,
}

impl Owners {
    pub(super) fn new(sent_to: TermId) -> Self {
        Self { sent_to, has_name: HashMap::new() }
    }

    pub(super) fn of_model(&mut self, model: TermId, terms: &Terms) -> TermId {
        let has_name = || model == self.sent_to || model_name::spell(model, terms).is_some();
        if *self.has_name.entry(model).or_insert_with(has_name) { model } else { self.sent_to }
    }

    /// `None` for a query.
    pub(super) fn of_sentence(&mut self, sentence: &Sentence, terms: &mut Terms) -> Option<TermId> {
        let SentenceKind::Rule(rule) = &sentence.kind else { return None };
        let model = first_model(&rule.head).and_then(|model| match model {
            Pattern::Function(symbol, _) => {
                model.instantiate(terms, &mut |_| None).or(Some(*symbol))
            }
            _ => model.as_const(),
        });
        Some(self.of_model(model.unwrap_or(self.sent_to), terms))
    }
}

fn first_model(head: &Formula) -> Option<&Pattern> {
    match head {
        Formula::Statement(atom) => Some(&atom.model),
        Formula::Relation(atom) => Some(&atom.model),
        _ => head.parts().into_iter().find_map(first_model),
    }
}

/// The facts and rules of a state of the store. Their warnings were given when they were added.
pub(super) fn documents(
    store: &Snapshot,
    locate_facts: bool,
    context: &mut Context,
) -> Result<Vec<Document>, Stop> {
    // Names come first, before any text has declared a prefix or an abbreviation.
    let mut models = BTreeMap::new();
    for name in store.changes.keys().chain(store.documents.values().map(|(it, _)| &it.model)) {
        if !models.contains_key(name) {
            models.insert(name, parse_model(name, context)?);
        }
    }
    let (mut documents, mut insertions, mut deletions) = (Vec::new(), Vec::new(), HashMap::new());
    for (name, changes) in &store.changes {
        let deleted = patched(name, models[name], changes.deleted.iter().map(|it| &it.0), context)?;
        deletions.extend(deleted.facts.into_iter().zip(changes.deleted.iter().map(|it| it.1)));
        insertions.push(patched(name, models[name], changes.inserted.iter(), context)?);
    }
    for (&number, (stored, live)) in &store.documents {
        let name = format!("{}#{number}", stored.model);
        let syntax = syntax_named(&stored.syntax)?;
        let lenient = needs_leniency(syntax, &stored.text);
        let source =
            Source { lenient, locate_facts, ..Source::new(&name, &*stored.text, &stored.base) };
        let mut document = parse(syntax, &source, context)?;
        document.move_to_model(models[&stored.model]);
        (document.imports, document.restriction) = (Vec::new(), None);

        let live: BTreeSet<TermId> = live.iter().map(|name| models[name]).collect();
        let (mut owners, terms) = (Owners::new(models[&stored.model]), &mut context.terms);
        retain_facts(&mut document, |fact| {
            live.contains(&owners.of_model(fact.model, terms))
                && deletions.get(fact).is_none_or(|&version| version < number)
        });
        let is_live =
            |it: &Sentence| owners.of_sentence(it, terms).is_some_and(|it| live.contains(&it));
        document.sentences.retain(is_live);
        documents.push(document);
    }
    documents.extend(insertions.into_iter().filter(|document| !document.facts.is_empty()));
    context.take_warnings();
    Ok(documents)
}

/// The first release stored texts with slight faults that are now refused.
fn needs_leniency(syntax: Syntax, text: &str) -> bool {
    match syntax {
        Syntax::RdfXml | Syntax::MetalogRdf => true,
        // This datatype then needed no tag.
        Syntax::Turtle | Syntax::NTriples | Syntax::NQuads | Syntax::TriG => {
            text.contains("dirLangString")
        }
        _ => false,
    }
}

fn patched<'a>(
    name: &str,
    model: TermId,
    triples: impl Iterator<Item = &'a String>,
    context: &mut Context,
) -> Result<Document, Stop> {
    let text: String = triples.flat_map(|triple| [triple, " .\n"]).collect();
    if text.is_empty() {
        return Ok(Document::default());
    }
    let lenient = needs_leniency(Syntax::NTriples, &text);
    let source =
        Source { lenient, ..Source::new(&format!("{name}#patched"), text, "urn:horncast:patch") };
    let mut document = parse(Syntax::NTriples, &source, context)?;
    document.move_to_model(model);
    Ok(Document { imports: Vec::new(), ..document })
}

/// Keeps some facts, with their lines.
pub(super) fn retain_facts(document: &mut Document, keep: impl FnMut(&Quad) -> bool) {
    let kept: Vec<bool> = document.facts.iter().map(keep).collect();
    let (mut of_facts, mut of_lines) = (kept.iter(), kept.iter());
    document.facts.retain(|_| of_facts.next() == Some(&true));
    document.fact_lines.retain(|_| of_lines.next() == Some(&true));
}
