//! `horncast::syntax`.

use std::fmt::Debug;
use std::io::Write;
use std::sync::Arc;

use clap::ValueEnum;
use horncast::logic::{Document, Quad, Query, TermId};
use horncast::syntax::{Source, Syntax, metalog, n3, parse, parse_question, term_text, triple};
use horncast::{Context, Result};

const _: fn(Syntax, &Source, &mut Context) -> Result<Document> = parse;
const _: fn(&str, &mut Context) -> Result<Document> = parse_question;
const _: fn(TermId, &Context) -> String = term_text;

implements!(Source: Clone, Debug, Send, Sync);
has_fields! {
    Source;
    name: String, text: Arc<String>, base: String, lenient: bool, locate_facts: bool
}
const _: fn(&str, String, &str) -> Source = Source::new;

implements!(Syntax: Copy, Debug, Eq, Send, Sync, ValueEnum);
const _: &[Syntax] = &[
    Syntax::N3,
    Syntax::Turtle,
    Syntax::NTriples,
    Syntax::NQuads,
    Syntax::TriG,
    Syntax::RdfXml,
    Syntax::Triple,
    Syntax::Metalog,
    Syntax::MetalogRdf,
    Syntax::Sparql,
];

const _: fn(&Query, &[TermId], &Context) -> String = metalog::answer_sentence;
const _: fn(&Source, &mut Context) -> Result<Document> = metalog::parse;
const _: fn(&mut Vec<Quad>, &mut Context) = metalog::string_subjects_as_resources;

const _: fn(&Source, &mut Context) -> Result<Document> = n3::parse;
const _: fn(&Document, &Context) -> Result<String> = n3::print_document;
const _: fn(&[[TermId; 3]], &Context, &mut dyn Write) -> std::io::Result<()> = n3::write_graph;

const _: fn(&Source, &mut Context) -> Result<Document> = triple::parse;
const _: fn(&str, &mut Context) -> Result<TermId> = triple::parse_model;
