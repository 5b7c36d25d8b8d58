//! The rule libraries that are built into the binary.

use clap::ValueEnum;

use super::Theory;
use crate::Context;
use crate::diagnostics::{Result, Span};
use crate::logic::vocabulary::{HELPER, RDF_TYPE};
use crate::logic::{Document, Formula, Pattern, Rule, Sentence, SentenceKind, Term, TermId};
use crate::syntax::{Source, n3};

/// A built-in rule library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Prelude {
    /// RDFS entailment, with datatypes
    Rdfs,
    /// The Datalog part of OWL Lite
    OwlLiteMinus,
    /// ter Horst's pD*, which includes RDFS
    OwlPd,
    /// The OWL 2 RL/RDF rules
    Owl2Rl,
    /// Metalog's property view of reified statements and containers
    MetalogProperties,
}

/// A file's name and text.
type File = (&'static str, &'static str);

macro_rules! files {
    ($($name:literal),*) => {
        &[$((concat!("prelude/", $name), include_str!(concat!("../../prelude/", $name)))),*]
    };
}

impl Prelude {
    /// Its rules as a document, to be translated.
    pub fn document(self, context: &mut Context) -> Result<Document> {
        let mut alone = Theory::default();
        alone.add_prelude(self, context)?;
        let prefixes = context.prefixes.clone();
        Ok(Document { prefixes, sentences: alone.library, ..Document::default() })
    }

    fn files(self) -> &'static [File] {
        match self {
            Self::Rdfs => files!["rdfs.n3"],
            Self::OwlLiteMinus => files!["owl-lite-minus.n3"],
            Self::OwlPd => files!["rdfs.n3", "owl-pd.n3"],
            Self::Owl2Rl => files![
                "owl2-rl/lists.n3",
                "owl2-rl/equality.n3",
                "owl2-rl/properties.n3",
                "owl2-rl/classes.n3",
                "owl2-rl/datatypes.n3",
                "owl2-rl/schema.n3"
            ],
            Self::MetalogProperties => files!["metalog-properties.n3"],
        }
    }
}

impl Theory {
    /// Adds a prelude's rules to the default model. Adding one twice changes nothing. If the
    /// theory reads leniently, an ill-typed literal is no inconsistency.
    ///
    /// ```
    /// use horncast::syntax::{Source, n3};
    /// use horncast::{Context, Prelude, RunOptions, Theory};
    ///
    /// let (mut theory, mut context) = (Theory::default(), Context::default());
    /// let text = ":tom a :Cat . :Cat <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Animal .";
    /// let cats = n3::parse(&Source::new("cats.n3", text, "http://example.org/"), &mut context)?;
    /// theory.add(cats, &mut context);
    /// theory.add_prelude(Prelude::OwlLiteMinus, &mut context)?;
    /// assert_eq!(horncast::run(&theory, &RunOptions::default(), &mut context)?.triples.len(), 1);
    /// # Ok::<(), horncast::Error>(())
    /// ```
    pub fn add_prelude(&mut self, prelude: Prelude, context: &mut Context) -> Result<()> {
        for &(name, text) in prelude.files() {
            let is_from_it = |sentence: &Sentence| {
                context.sources.locate(sentence.span).is_some_and(|place| place.file == name)
            };
            if !self.library.iter().any(is_from_it) {
                self.add_prelude_file((name, text), context)?;
            }
        }
        Ok(())
    }

    fn add_prelude_file(&mut self, (name, text): File, context: &mut Context) -> Result<()> {
        let document = n3::parse(&Source::new(name, text, "urn:horncast:prelude"), context)?;
        context.prefixes.retain(|(_, namespace)| !namespace.starts_with(HELPER));
        let trivia = context.terms.find(Term::Iri(&format!("{HELPER}Trivia")));
        let ill_typed = context.terms.iri(&format!("{HELPER}term-illTyped"));
        for mut sentence in document.sentences {
            if let Some(patterns) = trivia.and_then(|class| declared_as(class, &sentence)) {
                for pattern in patterns {
                    if !self.trivia.contains(&pattern) {
                        self.trivia.push(pattern);
                    }
                }
                continue;
            }
            if self.reader.is_lenient() && reads(ill_typed, &sentence) {
                continue;
            }
            sentence.name = rule_name(text, sentence.span).map(str::to_owned);
            self.library.push(sentence);
        }
        Ok(())
    }
}

/// Whether a rule has a premise with this predicate.
fn reads(predicate: TermId, sentence: &Sentence) -> bool {
    let SentenceKind::Rule(rule) = &sentence.kind else { return false };
    let mut found = false;
    rule.body.visit_patterns(&mut |pattern| found |= *pattern == predicate.into());
    found
}

/// The triples of `{ … } a class`.
fn declared_as(class: TermId, sentence: &Sentence) -> Option<Vec<[Pattern; 3]>> {
    let SentenceKind::Rule(Rule { head: Formula::Statement(statement), .. }) = &sentence.kind
    else {
        return None;
    };
    let [Pattern::Quoted(quoted), Pattern::Const(RDF_TYPE), object] = &statement.terms else {
        return None;
    };
    (*object == class.into())
        .then(|| quoted.triples.iter().map(|triple| triple.terms.clone()).collect())
}

/// The name in the comment `# name: …` that opens the rule's paragraph.
fn rule_name(text: &str, rule: Span) -> Option<&str> {
    let paragraph = text[..rule.start as usize].rsplit("\n\n").next()?;
    let (name, _) = paragraph.strip_prefix("# ")?.split_once(": ")?;
    (!name.contains(' ')).then_some(name)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    fn rule_names(prelude: Prelude) -> BTreeSet<String> {
        let sentences = prelude.document(&mut Context::default()).unwrap().sentences;
        sentences.into_iter().map(|sentence| sentence.name.unwrap()).collect()
    }

    #[test]
    fn a_prelude_states_nothing_and_names_each_rule() {
        for prelude in Prelude::value_variants() {
            assert!(!rule_names(*prelude).is_empty());
            for (name, text) in prelude.files() {
                let source = Source::new(name, *text, "urn:test");
                assert!(n3::parse(&source, &mut Context::default()).unwrap().facts.is_empty());
            }
        }
    }

    #[test]
    fn owl2_rl_has_as_many_rules_as_each_table_of_the_specification() {
        let names = rule_names(Prelude::Owl2Rl);
        let count = |table| names.iter().filter(|name| name.starts_with(table)).count();
        assert_eq!(
            ["eq-", "prp-", "cls-", "cax-", "dt-", "scm-"].map(count),
            [9, 20, 19, 5, 5, 20]
        );
    }
}
