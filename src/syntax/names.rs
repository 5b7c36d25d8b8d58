//! The names that TRIPLE and Metalog share: bare names, and prefixes that need no declaration.

use std::borrow::Cow;
use std::collections::HashMap;

use oxiri::Iri;
use percent_encoding::{percent_decode_str, utf8_percent_encode};

use super::Source;
use super::lexical::bad;
use crate::Context;
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::logic::vocabulary::{BARE, OWL, RDF, RDFS, XSD};
use crate::logic::{Term, TermId};

pub(super) const PREDECLARED: [(&str, &str); 4] =
    [("rdf", RDF), ("rdfs", RDFS), ("owl", OWL), ("xsd", XSD)];

/// Schemes that are written without `//`, and so could be taken for a prefix.
const SCHEMES: [&str; 9] = ["urn", "mailto", "tel", "tag", "data", "doi", "geo", "news", "did"];

/// Whether a text is an absolute IRI.
pub(super) fn is_absolute(text: &str) -> bool {
    text.contains(':') && Iri::parse(text).is_ok()
}

/// Whether names can be appended to an IRI as it is.
pub(super) fn is_namespace(iri: &str) -> bool {
    iri.ends_with(['#', '/', ':'])
}

/// The IRI of a name in a namespace. What an IRI cannot hold is percent-encoded.
pub(super) fn qualify(namespace: &str, name: &str) -> String {
    let mut iri = namespace.to_owned();
    for character in name.chars() {
        if character.is_alphanumeric() || "-._~!$&'()*+,;=:@/?".contains(character) {
            iri.push(character);
        } else {
            let mut bytes = [0; 4];
            let text = character.encode_utf8(&mut bytes);
            iri.extend(utf8_percent_encode(text, percent_encoding::NON_ALPHANUMERIC));
        }
    }
    iri
}

/// The bare name that an IRI stands for.
pub(super) fn bare_name(iri: &str) -> Option<Cow<'_, str>> {
    let name = percent_decode_str(iri.strip_prefix(BARE)?).decode_utf8().ok()?;
    (qualify(BARE, &name) == iri).then_some(name)
}

/// The prefixes in force at one place of a file.
pub(super) struct Namespaces {
    iris: HashMap<String, String>,
    base: Option<Iri<String>>,
    undeclared: Vec<String>,
}

impl Namespaces {
    /// The predeclared prefixes, overridden by `inherited`.
    pub(super) fn new(source: &Source, inherited: &[(String, String)]) -> Self {
        let predeclared = PREDECLARED.map(|(prefix, iri)| (prefix.to_owned(), iri.to_owned()));
        let iris = predeclared.into_iter().chain(inherited.iter().rev().cloned()).collect();
        Self { iris, base: Iri::parse(source.base.clone()).ok(), undeclared: Vec::new() }
    }

    pub(super) fn declare(&mut self, prefix: &str, iri: &str) {
        self.iris.insert(prefix.to_owned(), iri.to_owned());
    }

    pub(super) fn set_base(&mut self, iri: &str, span: Span) -> Result<()> {
        self.base = Iri::parse(self.resolve(iri, span)?).ok();
        Ok(())
    }

    pub(super) fn get(&self, prefix: &str) -> Option<&str> {
        self.iris.get(prefix).map(String::as_str)
    }

    /// An IRI that may be relative to the file.
    pub(super) fn resolve(&self, text: &str, span: Span) -> Result<String> {
        let resolved = match &self.base {
            Some(base) if !is_absolute(text) => base.resolve(text),
            _ => Iri::parse(text.to_owned()),
        };
        resolved.map(Iri::into_inner).map_err(|error| {
            bad(format!("`{text}` is not a valid IRI: {error}"), span, "write a space as `%20`")
        })
    }

    /// `prefix:local`. An undeclared prefix stays as written, with one warning that offers
    /// `declaration`.
    pub(super) fn expand(
        &mut self,
        (prefix, local): (&str, &str),
        span: Span,
        declaration: fn(&str) -> String,
        context: &mut Context,
    ) -> Result<TermId> {
        if let Some(namespace) = self.get(prefix) {
            return Ok(context.terms.iri(&qualify(namespace, local)));
        }
        if prefix.is_empty() {
            let hint = "a question has it if an input declares it; otherwise use a named prefix";
            return Err(bad("the empty prefix is not declared", span, hint));
        }
        let hint = || format!("declare it: {}", declaration(prefix));
        let mut iri = format!("{prefix}:{local}");
        if !is_absolute(&iri) {
            iri = qualify(&format!("{prefix}:"), local);
        }
        if !is_absolute(&iri) {
            let message = format!("the prefix `{prefix}` is not declared");
            return Err(bad(message, span, hint()));
        }
        let is_scheme = local.starts_with('/') || SCHEMES.contains(&prefix);
        if !is_scheme && self.undeclared.len() < 100 && !self.undeclared.iter().any(|p| p == prefix)
        {
            self.undeclared.push(prefix.to_owned());
            let message =
                format!("the prefix `{prefix}` is not declared, so this is the IRI <{iri}>");
            context.warn(Diagnostic::new(message).at(span).hint(hint()));
        }
        Ok(context.terms.intern(Term::Iri(&iri)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_is_a_bare_name_and_comes_back() {
        for name in ["is author of", "50%", "a#b", "größe", "<\"x\">\n", ""] {
            let iri = qualify(BARE, name);
            assert!(is_absolute(&iri), "{iri}");
            assert_eq!(bare_name(&iri).as_deref(), Some(name));
        }
    }
}
