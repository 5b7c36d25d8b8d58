//! `horncast::diagnostics`.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::sync::Arc;

use horncast::diagnostics::{
    Diagnostic, Error, ErrorKind, FileId, Location, Result, Sources, Span,
};

const _: fn(Result<u8, u8>) -> std::result::Result<u8, u8> = |same| same;

implements!(Diagnostic: Clone, Debug, Eq, Send, Sync);
has_fields!(Diagnostic; message: String, labels: Vec<(Span, String)>, hint: Option<String>);
const _: fn(String) -> Diagnostic = Diagnostic::new;
const _: fn(Diagnostic, Span) -> Diagnostic = Diagnostic::at;
const _: fn(Diagnostic, Span, String) -> Diagnostic = Diagnostic::label;
const _: fn(Diagnostic, String) -> Diagnostic = Diagnostic::hint;
const _: fn(Diagnostic, ErrorKind) -> Error = Diagnostic::into_error;

const _: fn(Error) -> horncast::Error = |same| same;

const _: fn(ErrorKind) -> horncast::ErrorKind = |same| same;

implements!(FileId: Copy, Debug, Hash, Ord, Send, Sync);

implements!(Location<'static>: Copy, Debug, Display, Eq, Send, Sync);
has_fields!(Location<'static>; file: &'static str, line: usize, column: usize);

implements!(Sources: Clone, Debug, Default, Send, Sync);
const _: fn(&Sources, &Error, bool) -> String = Sources::render_error;
const _: fn(&Sources, &Diagnostic, bool) -> String = Sources::render_warning;
const _: fn(&mut Sources, &str, Arc<String>) -> FileId = Sources::add;
const _: fn(&mut Sources, &str, Arc<String>, usize) -> FileId = Sources::add_excerpt;
const _: fn(&Sources, Span) -> &str = Sources::text;
const _: fn(&Sources, Span) -> Option<Location<'_>> = Sources::locate;

implements!(Span: Copy, Debug, Hash, Ord, Send, Sync);
has_fields!(Span; file: FileId, start: u32, end: u32);
const _: Span = Span::NONE;
const _: fn(FileId, Range<usize>) -> Span = Span::new;
const _: fn(Span) -> Range<usize> = Span::range;
const _: fn(Span, Span) -> Span = Span::or;
