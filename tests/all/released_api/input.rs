//! `horncast::input`.

use std::fmt::Debug;
use std::path::PathBuf;

use horncast::input::{ReadOptions, Reader, decode, syntax_of_media_type, syntax_of_name};
use horncast::logic::Document;
use horncast::syntax::{Source, Syntax};
use horncast::{Context, Result};

const _: fn(Vec<u8>, &str, Option<Syntax>, &mut Context) -> Result<(Syntax, Source)> = decode;
const _: fn(&str) -> Option<Syntax> = syntax_of_media_type;
const _: fn(&str) -> Option<Syntax> = syntax_of_name;

implements!(ReadOptions: Clone, Debug, Default, Send, Sync);
has_fields! {
    ReadOptions;
    syntax: Option<Syntax>, base: Option<String>, maps: Vec<(String, PathBuf)>, allow_net: bool,
    lenient: bool, locate_facts: bool
}

implements!(Reader: Clone, Debug, Default, Send, Sync);
const _: fn(ReadOptions) -> Reader = Reader::new;
const _: fn(&mut Reader, &str, &mut Context) -> Result<Document> = Reader::read_input;
const _: fn(&mut Reader, &[String], &mut Context) -> Result<Vec<Document>> = Reader::read_inputs;
const _: fn(&mut Reader, &str, &mut Context) -> Result<(Syntax, Source)> = Reader::source;
const _: fn(&Reader, &str, &mut Context) -> Result<Document> = Reader::read_document;
const _: fn(&Reader, &str, &mut Context) -> Result<String> = Reader::read_content;
