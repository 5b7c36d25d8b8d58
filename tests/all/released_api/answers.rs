//! `horncast::answers`.

use std::fmt::{Debug, Display};
use std::io::Write;

use clap::ValueEnum;
use horncast::Context;
use horncast::answers::{
    AnswerFormat, Difference, Omitted, Solutions, TripleFormat, compare, compare_rows, project,
    write_solutions, write_strings, write_triples,
};
use horncast::logic::{AnswerStyle, Quad, Query, Rows, TermId, Terms};

const _: fn(&[Quad], &[Quad], &mut Terms) -> Difference = compare;
const _: fn(&Rows, &Rows, &mut Terms) -> Difference<Vec<TermId>> = compare_rows;
const _: fn(&Query, &Rows, &Context) -> Rows = project;
const _: fn(&[Solutions], AnswerFormat, &Context, &mut dyn Write) -> std::io::Result<()> =
    write_solutions;
const _: fn(Vec<Quad>, &Context, &mut dyn Write) -> std::io::Result<()> = write_strings;
const _: fn(Vec<Quad>, TripleFormat, &mut Context, &mut dyn Write) -> std::io::Result<Omitted> =
    write_triples;

implements!(AnswerFormat: Copy, Debug, Default, Eq, Send, Sync, ValueEnum);
const _: &[AnswerFormat] = &[
    AnswerFormat::Native,
    AnswerFormat::Table,
    AnswerFormat::Csv,
    AnswerFormat::Tsv,
    AnswerFormat::Json,
    AnswerFormat::Xml,
];

implements!(Difference<u8>: Clone, Debug, Eq, Send, Sync);
has_fields!(Difference<u8>; only_left: Vec<u8>, only_right: Vec<u8>);
const _: fn(&Difference<u8>) -> bool = Difference::is_empty;

implements!(Omitted: Clone, Debug, Default, Display, Eq, Send, Sync);
const _: fn(&Omitted) -> usize = Omitted::count;
const _: fn(&Omitted) -> bool = Omitted::is_empty;

implements!(Solutions: Clone, Debug, Send, Sync);
has_fields! {
    Solutions;
    variables: Vec<String>, rows: Rows, style: AnswerStyle, sentences: Option<Vec<String>>
}

implements!(TripleFormat: Copy, Debug, Eq, Send, Sync, ValueEnum);
const _: &[TripleFormat] = &[
    TripleFormat::NTriples,
    TripleFormat::Turtle,
    TripleFormat::NQuads,
    TripleFormat::TriG,
    TripleFormat::RdfXml,
    TripleFormat::N3,
];
