//! What a Metalog file has declared so far, and so what its quotations mean.

use std::collections::HashMap;

use super::ast::Reading;
use super::{lower, reading};
use crate::Context;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, FileId, Result, Span};
use crate::limits::Limit;
use crate::logic::vocabulary::{BARE, XSD_STRING};
use crate::logic::{Document, ProgramClass, Term, TermId};
use crate::syntax::Source;
use crate::syntax::assembly::{Assembly, blank_node};
use crate::syntax::lexical::{bad, number_type, unquote};
use crate::syntax::names::{Namespaces, is_absolute, is_namespace, qualify};
use crate::syntax::parse_errors::MOST_ERRORS;
use crate::syntax::spelling::is_local_name;

/// The newest version of Metalog whose programs are understood.
const NEWEST_VERSION: u32 = 2;

pub(super) struct Reader<'a> {
    pub(super) text: &'a str,
    pub(super) file: FileId,
    pub(super) context: &'a mut Context,
    pub(super) is_question: bool,
    pub(super) namespaces: Namespaces,
    /// Where quoted predicates live.
    pub(super) default_namespace: String,
    /// The upper-case words that `represents` has made constants.
    pub(super) constants: HashMap<String, TermId>,
    pub(super) assembly: Assembly,
    blank_scope: String,
    errors: Vec<Diagnostic>,
}

/// The prefix and local name of a quotation that could be an IRI or a prefixed name.
pub(super) fn name_parts(text: &str) -> Option<(&str, &str)> {
    let (prefix, local) = text.split_once(':')?;
    let is_prefix = prefix.starts_with(|c: char| c.is_alphabetic() || c == '_');
    (is_prefix && !local.is_empty() && !text.contains(char::is_whitespace))
        .then_some((prefix, local))
}

/// The IRI of a quotation of the form `"<iri>"`, which no prefix can change.
pub(super) fn bracketed_iri(text: &str) -> Option<&str> {
    text.strip_prefix('<')?.strip_suffix('>').filter(|iri| is_absolute(iri))
}

impl<'a> Reader<'a> {
    pub(super) fn new(source: &'a Source, is_question: bool, context: &'a mut Context) -> Self {
        let (prefixes, constants) = context.inherited(is_question);
        Self {
            namespaces: Namespaces::new(source, prefixes),
            constants: constants.iter().rev().cloned().collect(),
            text: &source.text,
            file: context.sources.add(&source.name, source.text.clone()),
            blank_scope: context.blank_scope(),
            context,
            is_question,
            default_namespace: BARE.to_owned(),
            assembly: Assembly::new(source),
            errors: Vec::new(),
        }
    }

    pub(super) fn span(&self, span: chumsky::span::SimpleSpan) -> Span {
        Span::new(self.file, span.into_range())
    }

    /// Keeps an error in one sentence for later, so that the next can be read. Others end reading.
    pub(super) fn recover<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(error) if error.kind == ErrorKind::Input => {
                self.errors.extend(error.diagnostics);
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    /// The document, unless a sentence had an error.
    pub(super) fn finish(mut self, readings: &[Reading]) -> Result<Document> {
        self.context.declare_prefixes(&self.assembly.document.prefixes);
        if let Some(earlier) = self.context.readings.take() {
            self.context.readings = Some(earlier + &reading::show(readings, self.context));
        }
        self.errors.sort_by_key(|error| error.labels.first().map(|(span, _)| *span));
        self.errors.truncate(MOST_ERRORS);
        Error::unless_empty(ErrorKind::Input, self.errors)?;
        for reading in readings {
            let (kind, variables) = lower::sentence(reading, self.context)?;
            self.assembly.add(kind, variables, reading.span, self.context);
        }
        Ok(self.assembly.finish(self.context))
    }

    /// What a quotation with this suffix means as a subject or an object.
    pub(super) fn quotation(
        &mut self,
        quotation: &str,
        suffix: &str,
        span: Span,
    ) -> Result<TermId> {
        let text = unquote(quotation);
        if let Some(tag) = suffix.strip_prefix('@') {
            return Ok(self.context.terms.tagged(&text, tag));
        }
        let Some(datatype) = suffix.strip_prefix("^^") else { return self.plain(&text, span) };
        let datatype = self.plain(&unquote(datatype), span)?;
        let datatype = self.as_name(datatype, BARE);
        Ok(self.context.terms.literal(&text, datatype))
    }

    /// A number, a blank node, an IRI or else a string.
    pub(super) fn plain(&mut self, text: &str, span: Span) -> Result<TermId> {
        if let Some(datatype) = number_type(text) {
            self.context.limits.check(Limit::Digits, text.len(), span)?;
            return Ok(self.context.terms.literal(text, datatype));
        }
        if let Some(iri) = bracketed_iri(text) {
            return Ok(self.context.terms.iri(iri));
        }
        // Only a question can inherit the empty prefix.
        let unprefixed =
            text.strip_prefix(':').filter(|name| !name.is_empty() && is_local_name(name));
        let unprefixed = unprefixed.filter(|_| self.is_question).map(|name| ("", name));
        match name_parts(text).or(unprefixed) {
            Some(("_", label)) => Ok(self.blank(label)),
            Some(parts) if self.namespaces.get(parts.0).is_some() || is_absolute(text) => {
                self.prefixed(parts, span)
            }
            _ => Ok(self.context.terms.string(text)),
        }
    }

    pub(super) fn blank(&mut self, label: &str) -> TermId {
        blank_node(&self.blank_scope, label, &mut self.context.terms)
    }

    pub(super) fn prefixed(&mut self, parts: (&str, &str), span: Span) -> Result<TermId> {
        let declaration = |prefix: &str| format!("`namespace \"{prefix}\" is \"http://…#\".`");
        self.namespaces.expand(parts, span, declaration, self.context)
    }

    /// What a holder means as a predicate: a literal becomes a name.
    pub(super) fn as_name(&mut self, term: TermId, namespace: &str) -> TermId {
        match self.context.terms.get(term) {
            Term::Literal(text, _) | Term::Tagged(text, _) => {
                let iri = qualify(namespace, text);
                self.context.terms.iri(&iri)
            }
            _ => term,
        }
    }

    /// The namespace that a holder after `from` gives: an IRI, or a declared prefix.
    pub(super) fn namespace_of(&self, term: TermId) -> Option<String> {
        match self.context.terms.get(term) {
            Term::Iri(iri) if is_namespace(iri) => Some(iri.to_owned()),
            Term::Iri(iri) if !iri.contains('#') => Some(format!("{iri}#")),
            Term::Literal(prefix, XSD_STRING) => self.namespaces.get(prefix).map(str::to_owned),
            _ => None,
        }
    }

    pub(super) fn declare_prefix(&mut self, prefix: &str, iri: &str, span: Span) -> Result<()> {
        let iri = self.namespaces.resolve(iri, span)?;
        self.namespaces.declare(prefix, &iri);
        self.assembly.document.prefixes.push((prefix.to_owned(), iri));
        Ok(())
    }

    pub(super) fn import(&mut self, iri: &str, span: Span) -> Result<()> {
        let iri = self.namespaces.resolve(&iri.replace(' ', "%20"), span)?;
        self.assembly.document.imports.push((iri, span));
        Ok(())
    }

    /// Reads a restriction tag. Of two in one file the narrower counts.
    pub(super) fn restrict(&mut self, words: &str, span: Span) -> Result<()> {
        let words = words.to_lowercase();
        let class = match (words.contains("datalog"), words.contains("logic")) {
            (true, _) => ProgramClass::Datalog,
            (_, true) => ProgramClass::WellFounded,
            _ => {
                let hint =
                    "write `restriction \"datalog\".` or `restriction \"logic programming\".`";
                return Err(bad("unknown restriction", span, hint));
            }
        };
        let restriction = &mut self.assembly.document.restriction;
        *restriction = restriction.iter().copied().chain([(class, span)]).min();
        Ok(())
    }
}

/// Refuses a version tag that names a later Metalog, whose meaning may differ.
pub(super) fn check_version(version: &str, span: Span) -> Result<()> {
    let major = version.split(|c: char| !c.is_ascii_digit()).next().unwrap_or("");
    let hint = format!("versions up to {NEWEST_VERSION}.x are understood, as in `version \"1.0\"`");
    let (message, kind) = match major.parse::<u32>() {
        Ok(..=NEWEST_VERSION) => return Ok(()),
        Ok(_) => (format!("this program needs Metalog {version}"), ErrorKind::Unsupported),
        Err(_) => (format!("`{version}` is not a version"), ErrorKind::Input),
    };
    Err(Diagnostic::new(message).at(span).hint(hint).into_error(kind))
}
