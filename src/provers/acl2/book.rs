//! The books: one for each prelude, and `theory.lisp` with the rest.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use foldhash::HashMap;

use super::forms::{Forms, Witness, implication};
use super::names::variables;
use super::witnesses::Conclusion;
use crate::diagnostics::Result;
use crate::explain::{Fact, Inquiry, Purpose, Reason};
use crate::logic::{Atom, Clause};
use crate::provers::labels::{self, one_line};
use crate::targets::BundleFiles;
use crate::{Context, describe};

pub(super) struct Books {
    pub(super) files: BundleFiles,
    /// The rules and facts of the proof, in words.
    pub(super) used: Vec<String>,
    pub(super) assumptions: Vec<String>,
}

const THEORY: &str = "theory";

pub(super) struct Writer<'a> {
    pub(super) forms: Forms<'a>,
    /// The name of each clause of the program.
    pub(super) rule_names: Vec<String>,
    fact_names: HashMap<Fact, String>,
    /// The axioms of the book that is being written.
    axioms: String,
    conclusions: Vec<Conclusion>,
    defined: BTreeSet<Witness>,
    assumptions: Vec<String>,
}

/// The books of an inquiry whose goal is derived. With `term_facts` they hold every axiom.
pub(super) fn write(
    inquiry: &Inquiry,
    term_facts: Option<&[Fact]>,
    context: &Context,
) -> Result<Books> {
    let steps = inquiry.support(inquiry.parts.iter().filter_map(|part| part.proof));
    let needed: BTreeSet<usize> =
        steps.iter().filter_map(|&step| inquiry.steps[step].rule()).collect();
    let mut by_book: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for rule in inquiry.rules().filter(|rule| term_facts.is_some() || needed.contains(rule)) {
        by_book.entry(book_of(rule, inquiry, context)).or_default().push(rule);
    }
    let own_rules = by_book.remove(THEORY).unwrap_or_default();

    let mut writer = Writer::new(inquiry, context);
    let (mut files, mut included) = (Vec::new(), vec!["rdf".to_owned()]);
    for (name, rules) in by_book {
        rules.into_iter().for_each(|rule| writer.add_rule(rule));
        let text = writer.finish("The rules of a prelude", &included[..1], "");
        files.push((format!("{name}.lisp"), text.into_bytes()));
        included.push(name);
    }
    own_rules.into_iter().for_each(|rule| writer.add_rule(rule));
    for (fact, reason) in
        term_facts.into_iter().flat_map(|more| inquiry.all_given(more, &context.terms))
    {
        writer.fact_axiom(&fact, &reason);
    }
    let proof = writer.proof(&steps)?;
    let text = writer.finish("Facts and rules", &included, &proof);
    files.push((format!("{THEORY}.lisp"), text.into_bytes()));
    files.push((
        "books.txt".to_owned(),
        format!("{}\n{THEORY}\n", included.join("\n")).into_bytes(),
    ));
    Ok(Books { files, used: inquiry.sources_of(&steps, context), assumptions: writer.assumptions })
}

/// The files of one prelude are in one folder, or there is just one.
fn book_of(rule: usize, inquiry: &Inquiry, context: &Context) -> String {
    let place = context.sources.locate(inquiry.program().clauses[rule].origin.span);
    match place.filter(|_| inquiry.purposes[rule] == Purpose::Prelude) {
        Some(place) => {
            let path: Vec<&str> = place.file.trim_end_matches(".n3").split('/').take(2).collect();
            labels::words(&path.join("-"), "-")
        }
        None => THEORY.to_owned(),
    }
}

impl<'a> Writer<'a> {
    fn new(inquiry: &'a Inquiry, context: &'a Context) -> Self {
        let mut forms = Forms::new(inquiry, context);
        let name = |(clause, &purpose): (&Clause, &Purpose)| match purpose {
            Purpose::Question => forms.names.claim("the goal"),
            _ => forms.names.claim(&labels::of_rule(&clause.origin, context)),
        };
        let rule_names =
            inquiry.program().clauses.iter().zip(&inquiry.purposes).map(name).collect();
        let (fact_names, axioms, conclusions, defined, assumptions) = Default::default();
        Self { forms, rule_names, fact_names, axioms, conclusions, defined, assumptions }
    }

    pub(super) fn add_axiom(&mut self, name: &str, comment: &str, statement: &str) {
        let event = format!("(defaxiom {name}\n  {statement}\n  :rule-classes nil)");
        let _ = writeln!(self.axioms, "; {}\n{event}\n", one_line(comment));
    }

    /// An axiom that rests on horncast's word alone. Returns its name.
    pub(super) fn assume(&mut self, words: &str, statement: &str) -> String {
        let name = self.forms.names.claim(&format!("assumption {}", self.assumptions.len() + 1));
        self.add_axiom(&name, &format!("Assumed: {words}"), statement);
        self.assumptions.push(format!("{name}: {}", one_line(words)));
        name
    }

    fn conclusion(&mut self, atom: &Atom, variables: &[String]) -> String {
        let before = self.forms.mentions.witnesses.len();
        let form = self.forms.atom(atom, variables);
        let witnesses = self.forms.mentions.witnesses[before..].to_vec();
        if !witnesses.is_empty() {
            self.conclusions.push(Conclusion {
                atom: atom.clone(),
                variables: variables.to_vec(),
                witnesses,
            });
        }
        form
    }

    fn add_rule(&mut self, number: usize) {
        let Forms { inquiry, context, .. } = self.forms;
        let (clause, name) =
            (inquiry.axiom(number, &context.terms), self.rule_names[number].clone());
        let variables = variables(&clause.variables);
        let body = self.forms.body(&clause, &name, &variables);
        let statement = implication(&body, &self.conclusion(&clause.head, &variables));
        self.add_axiom(&name, &describe(&clause.origin, context), &statement);
    }

    /// The name of the axiom that states a fact which needs no rule.
    pub(super) fn fact_axiom(&mut self, fact: &Fact, reason: &Reason) -> String {
        if let Some(name) = self.fact_names.get(fact) {
            return name.clone();
        }
        let Forms { inquiry, context, .. } = self.forms;
        let statement = self.conclusion(&fact.atom(), &[]);
        let words = inquiry.given_text(fact, reason, context);
        let name = match reason {
            Reason::TermFact => self.assume(&words, &statement),
            _ => {
                let name = self.forms.names.claim(&labels::of_fact(reason));
                self.add_axiom(&name, &words, &statement);
                name
            }
        };
        self.fact_names.insert(fact.clone(), name.clone());
        name
    }

    /// The text of the book whose axioms have been added.
    fn finish(&mut self, title: &str, included: &[String], proof: &str) -> String {
        let mut text = format!("; {title}, written by horncast.\n");
        if !self.assumptions.is_empty() {
            text.push_str(
                ";\n; ACL2 does not check these assumptions, which horncast has computed:\n",
            );
            self.assumptions.iter().for_each(|assumption| _ = writeln!(text, ";   {assumption}"));
        }
        text.push_str("\n(in-package \"RDF\")\n\n");
        included.iter().for_each(|book| _ = writeln!(text, "(include-book \"{book}\")"));
        text.push_str("\n(set-ignore-ok t)\n\n");

        let conclusions = std::mem::take(&mut self.conclusions);
        let witnesses = self.forms.definitions(&conclusions, &mut self.defined);
        let mentions = std::mem::take(&mut self.forms.mentions);
        let stubs: String =
            mentions.relations.iter().map(|&relation| self.forms.stub(relation)).collect();
        let sections = [
            ("Names", self.forms.names.declarations(&mentions.iris, self.forms.context)),
            ("Relations that are not triples", stubs),
            ("Blank nodes and Skolem functions", witnesses),
            ("Axioms", std::mem::take(&mut self.axioms)),
            ("Proof", proof.to_owned()),
        ];
        for (heading, section) in sections.iter().filter(|(_, section)| !section.is_empty()) {
            let _ = write!(text, ";;; {heading}\n\n{}\n\n", section.trim_end());
        }
        text.pop();
        text
    }
}
