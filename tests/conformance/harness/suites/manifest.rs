//! A W3C test manifest, read without horncast.

use std::path::{Path, PathBuf};

use oxrdf::{Term, Triple};
use oxttl::TurtleParser;

use super::super::Fallible;

pub struct Manifest {
    triples: Vec<Triple>,
    /// The manifest's folder, and that folder's IRI.
    folder: (PathBuf, String),
}

/// The end of an IRI, or a literal's text.
pub fn word(term: &Term) -> &str {
    match term {
        Term::NamedNode(iri) => local_name(iri.as_str()),
        Term::Literal(literal) => literal.value(),
        Term::BlankNode(_) | Term::Triple(_) => "",
    }
}

fn local_name(iri: &str) -> &str {
    iri.rsplit('#').next().unwrap_or(iri)
}

impl Manifest {
    /// Reads a manifest whose folder has the IRI `base`. A missing one has no tests.
    pub fn read(path: &Path, base: &str) -> Fallible<Self> {
        let text = if path.exists() { super::read(path)? } else { String::new() };
        let parser = TurtleParser::new().with_base_iri(format!("{base}manifest"))?;
        let triples = parser.for_slice(&text).collect::<Result<_, _>>()?;
        Ok(Self { triples, folder: (path.with_file_name(""), base.to_owned()) })
    }

    /// The values of a property, which is known by its local name.
    pub fn all(&self, subject: &Term, property: &str) -> Vec<&Term> {
        let stated = self.triples.iter().filter(|t| local_name(t.predicate.as_str()) == property);
        stated.filter(|t| Term::from(t.subject.clone()) == *subject).map(|t| &t.object).collect()
    }

    pub fn one(&self, subject: &Term, property: &str) -> Fallible<&Term> {
        let value = self.all(subject, property).first().copied();
        Ok(value.ok_or(format!("{subject} has no `{property}`"))?)
    }

    pub fn says(&self, subject: &Term, property: &str, value: &str) -> bool {
        self.all(subject, property).into_iter().any(|term| word(term) == value)
    }

    /// Whatever has an action and is not rejected, be it among the entries or not.
    pub fn tests(&self) -> Vec<Term> {
        let actions = self.triples.iter().filter(|t| local_name(t.predicate.as_str()) == "action");
        let tests = actions.map(|triple| triple.subject.clone().into());
        tests.filter(|test| !self.says(test, "approval", "Rejected")).collect()
    }

    pub fn is_listed(&self, test: &Term) -> bool {
        self.triples
            .iter()
            .any(|t| local_name(t.predicate.as_str()) == "first" && t.object == *test)
    }

    /// The IRI and the path of the file that a property names.
    pub fn file(&self, test: &Term, property: &str) -> Fallible<(String, PathBuf)> {
        let (iri, (folder, base)) = (word(self.one(test, property)?), &self.folder);
        let relative = iri.strip_prefix(base).ok_or(format!("{iri} is not in the suite"))?;
        Ok((iri.to_owned(), folder.join(relative)))
    }
}
