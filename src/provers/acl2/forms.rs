//! Terms, atoms and premises as ACL2 forms.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::arithmetic;
use super::names::{Names, string};
use crate::Context;
use crate::explain::{Condition, Inquiry, Premise, premises};
use crate::logic::vocabulary::{DEFAULT_MODEL, RDF_NIL, XSD_DECIMAL, XSD_INTEGER, XSD_STRING};
use crate::logic::{Atom, Clause, Pattern, RelationId, Term, TermId};
use crate::passes::has_model;

/// A blank node or a Skolem function: its symbol and its arity.
pub(super) type Witness = (TermId, usize);

/// What a book must declare before its axioms.
#[derive(Default)]
pub(super) struct Mentions {
    pub(super) iris: BTreeSet<TermId>,
    pub(super) relations: BTreeSet<RelationId>,
    /// In order, and with repeats.
    pub(super) witnesses: Vec<Witness>,
    /// Whether a constant was met that stands for a variable of the goal.
    pub(super) universal: bool,
}

pub(super) struct Forms<'a> {
    pub(super) inquiry: &'a Inquiry,
    pub(super) context: &'a Context,
    pub(super) names: Names,
    pub(super) mentions: Mentions,
    /// The witness that is being defined, and so is written as a variable.
    pub(super) chosen: Option<Witness>,
    universals: HashMap<TermId, String>,
    witnesses: HashMap<Witness, String>,
    relations: HashMap<RelationId, String>,
}

pub(super) const CHOSEN: &str = "new-node";

/// A conjunction or disjunction that starts at `column`, with a part on each line.
pub(super) fn stacked(operator: &str, parts: &[String], column: usize) -> String {
    let separator = format!("\n{}", " ".repeat(column + operator.len() + 2));
    match parts {
        [] => if operator == "or" { "nil" } else { "t" }.to_owned(),
        [only] => only.clone(),
        _ => format!("({operator} {})", parts.join(&separator)),
    }
}

/// The statement of an axiom or theorem.
pub(super) fn implication(premises: &[String], conclusion: &str) -> String {
    match premises {
        [] => conclusion.to_owned(),
        _ => format!("(implies {}\n           {conclusion})", stacked("and", premises, 11)),
    }
}

pub(super) fn application(function: &str, args: impl IntoIterator<Item = String>) -> String {
    args.into_iter().fold(format!("({function}"), |form, arg| form + " " + &arg) + ")"
}

impl<'a> Forms<'a> {
    pub(super) fn new(inquiry: &'a Inquiry, context: &'a Context) -> Self {
        let mut names = Names::new(context);
        // A clause's variable may be called `any`, so each of these must have a hyphen.
        names.claim("any");
        let universal = |(&constant, variable)| (constant, names.claim(&format!("any {variable}")));
        let universals = inquiry.general_constants.iter().map(universal).collect();
        let (mentions, witnesses, relations) = Default::default();
        Self { inquiry, context, names, mentions, chosen: None, universals, witnesses, relations }
    }

    pub(super) fn term(&mut self, term: TermId) -> String {
        if let Some(variable) = self.universals.get(&term) {
            self.mentions.universal = true;
            return variable.clone();
        }
        let terms = &self.context.terms;
        match terms.get(term) {
            _ if term == RDF_NIL => "nil".to_owned(),
            _ if term == DEFAULT_MODEL => ":default".to_owned(),
            Term::Iri(iri) => {
                self.mentions.iris.insert(term);
                format!("({})", self.names.short(term, iri))
            }
            Term::Blank(_) => self.function(term, Vec::new()),
            Term::Literal(text, datatype) => self.literal(term, text, datatype),
            Term::Tagged(text, language) => application("tagged", [text, language].map(string)),
            Term::Variable(name) => application("quoted-variable", [string(name)]),
            Term::Cons(..) => application("list", self.terms(&terms.parts(term))),
            Term::Function(symbol, args) => {
                let args = self.terms(args);
                self.function(symbol, args)
            }
            Term::Formula(triples) => {
                let triple = |triple: &[TermId; 3]| application("list", self.terms(triple));
                application("quoted-graph", terms.sorted_triples(triples).iter().map(triple))
            }
            Term::Set(members) => application("set-of", self.terms(&terms.sorted(members))),
            Term::Bag(members) => application("bag-of", self.terms(&terms.sorted(members))),
        }
    }

    fn terms(&mut self, terms: &[TermId]) -> Vec<String> {
        terms.iter().map(|&term| self.term(term)).collect()
    }

    /// A number holds no stub, so that ACL2 can compute with it.
    fn literal(&mut self, term: TermId, text: &str, datatype: TermId) -> String {
        let terms = &self.context.terms;
        match (datatype, arithmetic::exact(term, terms), terms.get(datatype)) {
            (XSD_STRING, ..) => string(text),
            (XSD_INTEGER, Some(number), _) if number.to_string() == text => text.to_owned(),
            (XSD_DECIMAL, Some(number), _) if number.to_string() == text => {
                application("decimal", [arithmetic::rational(&number)])
            }
            (_, Some(number), Term::Iri(iri)) => {
                application("numeral", [arithmetic::rational(&number), string(text), string(iri)])
            }
            _ => application("typed", [string(text), self.term(datatype)]),
        }
    }

    fn function(&mut self, symbol: TermId, args: Vec<String>) -> String {
        if !matches!(self.context.terms.get(symbol), Term::Blank(_)) {
            return application("compound", [self.term(symbol)].into_iter().chain(args));
        }
        let witness = (symbol, args.len());
        if self.chosen == Some(witness) {
            return CHOSEN.to_owned();
        }
        self.mentions.witnesses.push(witness);
        application(self.witness(witness), args)
    }

    pub(super) fn witness(&mut self, witness: Witness) -> &str {
        let number = self.witnesses.len() + 1;
        self.witnesses.entry(witness).or_insert_with(|| self.names.claim(&format!("node {number}")))
    }

    fn relation(&mut self, relation: RelationId) -> &str {
        let name = &self.inquiry.program()[relation].name;
        self.relations.entry(relation).or_insert_with(|| self.names.claim(&format!("is {name}")))
    }

    /// A formula, set or bag with variables is a condition, and so never comes here.
    fn pattern(&mut self, pattern: &Pattern, variables: &[String]) -> String {
        let parts: Vec<String> =
            pattern.parts().map(|part| self.pattern(part, variables)).collect();
        match pattern {
            Pattern::Var(variable) => variables[variable.index()].clone(),
            Pattern::Const(term) => self.term(*term),
            Pattern::Function(symbol, _) => self.function(*symbol, parts),
            _ => application("list", parts),
        }
    }

    fn patterns(&mut self, patterns: &[Pattern], variables: &[String]) -> Vec<String> {
        patterns.iter().map(|pattern| self.pattern(pattern, variables)).collect()
    }

    pub(super) fn atom(&mut self, atom: &Atom, variables: &[String]) -> String {
        if self.inquiry.is_falsity(atom.relation) {
            return "(inconsistent)".to_owned();
        }
        let mut args = self.patterns(&atom.args, variables);
        if atom.relation != RelationId::HOLDS {
            self.mentions.relations.insert(atom.relation);
            return application(self.relation(atom.relation), args);
        }
        args.swap(1, 2);
        match atom.args[0] {
            Pattern::Const(DEFAULT_MODEL) => application("holds", args.into_iter().skip(1)),
            _ => application("holds-in", args),
        }
    }

    /// The declaration of a relation that is not `holds`.
    pub(super) fn stub(&mut self, relation: RelationId) -> String {
        let program = self.inquiry.program();
        let first = usize::from(has_model(relation, program));
        let others = (1..=program[relation].arity() - first).map(|number| format!("x{number}"));
        let formals: Vec<String> = (0..first).map(|_| "model".to_owned()).chain(others).collect();
        format!("(defstub {} ({}) t)\n", self.relation(relation), formals.join(" "))
    }

    /// The rule and the position tell apart the conditions that mean something only there.
    pub(super) fn condition(
        &mut self,
        condition: &Condition,
        (rule, position): (&str, usize),
        variables: &[String],
    ) -> String {
        let args = self.patterns(&condition.args, variables);
        let name = match condition.is_own {
            true => format!("{} in premise {} of {rule}", condition.name, position + 1),
            false => condition.name.clone(),
        };
        match arithmetic::function(condition) {
            Some(function) => application(&function, args),
            None => application("computed", [string(&name)].into_iter().chain(args)),
        }
    }

    /// The premises of the clause with this name.
    pub(super) fn body(
        &mut self,
        clause: &Clause,
        name: &str,
        variables: &[String],
    ) -> Vec<String> {
        let form = |(position, premise): (usize, Premise<'_>)| match premise {
            Premise::Atom(atom) => self.atom(atom, variables),
            Premise::Equal(left, right) => {
                application("equal", [left, right].map(|side| self.pattern(side, variables)))
            }
            Premise::Condition(condition) => {
                self.condition(&condition, (name, position), variables)
            }
        };
        premises(clause).into_iter().enumerate().map(form).collect()
    }
}
