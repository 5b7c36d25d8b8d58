//! The contexts that JSON-LD names by IRI, which are documents like any other.

use super::address::{self, Address};
use super::{Content, Reader, decode, web};
use crate::Context;
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::limits::{Limit, Limits};
use crate::logic::Document;
use crate::syntax::rdf::json_ld::{self, RemoteContext};
use crate::syntax::{self, Source, Syntax};

const COPY_HINT: &str = "correct the context, or read a copy of it with `--map`";

impl Reader {
    /// Parses a text, and reads the contexts that it needs.
    pub(super) fn parse(
        &self,
        syntax: Syntax,
        source: &Source,
        context: &mut Context,
    ) -> Result<Document> {
        if syntax != Syntax::JsonLd {
            return syntax::parse(syntax, source, context);
        }
        let (reader, limits) = (self.clone(), context.limits.clone());
        let load = move |iri: &str| {
            reader.read_context(iri, &limits).map_err(|mut error| {
                for diagnostic in &mut error.diagnostics {
                    // They are places in a context that is gone.
                    diagnostic.labels.clear();
                    diagnostic.hint.get_or_insert_with(|| COPY_HINT.to_owned());
                }
                error
            })
        };
        json_ld::parse_loading(source, Box::new(load), context)
    }

    fn read_context(&self, iri: &str, limits: &Limits) -> Result<RemoteContext> {
        let Content { bytes, name, base, charset, .. } =
            match address::of_document(iri, &self.options, &self.folders)? {
                Address::Web(iri) => web::fetch_context(&iri, limits)?,
                _ => self.fetch_document(iri, limits)?,
            };
        let mut context = Context::default();
        context.limits = limits.clone();
        let text = decode::text(bytes, &name, charset.as_deref(), &mut context)?;
        limits.check(Limit::DocumentBytes, text.len(), Span::NONE)?;
        match serde_json::from_str::<serde::de::IgnoredAny>(&text) {
            Ok(_) => Ok(RemoteContext { text, base }),
            Err(error) => Err(Diagnostic::new(format!("the context {iri} is not JSON: {error}"))
                .into_error(ErrorKind::Input)),
        }
    }
}
