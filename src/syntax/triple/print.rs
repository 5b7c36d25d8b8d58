//! Writing a document as TRIPLE.

use std::collections::HashSet;
use std::fmt::Write;

use super::lexer::{is_local_name, is_plain_name};
use crate::Context;
use crate::diagnostics::{Result, Span};
use crate::logic::vocabulary::{
    DEFAULT_MODEL, MODEL_DIFFERENCE, MODEL_INTERSECTION, MODEL_UNION, RDF_NIL, XSD_BOOLEAN,
    XSD_STRING,
};
use crate::logic::{
    Direction, Document, Formula, Pattern, Quad, Sentence, SentenceKind, Statement, Term, TermId,
    Terms, Var,
};
use crate::syntax::arithmetic::{comparator_of, operation_of};
use crate::syntax::assembly::shown_columns;
use crate::syntax::lexical::{number_type, quote};
use crate::syntax::names::{bare_name, is_absolute};
use crate::syntax::naming::{Prefixes, word_characters};
use crate::syntax::refusal::{Refusals, cannot_say, fact_refusal};
use crate::unique_names::UniqueNames;

/// A document as TRIPLE that reads back with the same meaning.
pub(crate) fn print_document(document: &Document, context: &Context) -> Result<String> {
    let prefixes = Prefixes::new(&document.prefixes, is_ordinary_name);
    let prefix_names = prefixes.names().map(str::to_owned).collect();
    let (terms, variables, variable_names) = (&context.terms, Vec::new(), HashSet::new());
    let mut printer =
        Printer { terms, prefixes, prefix_names, variable_names, variables, span: Span::NONE };
    let mut refusals = Refusals::default();
    let facts = document.facts.iter().enumerate().filter_map(|(position, fact)| {
        let placed = |error| fact_refusal(error, document, position, context);
        refusals.note(printer.fact(fact).map_err(placed))
    });
    let mut clauses = blocks(&facts.collect::<Vec<_>>());
    for sentence in &document.sentences {
        clauses.extend(refusals.note(printer.sentence(sentence)));
    }
    for (_, span) in &document.imports {
        refusals.note::<()>(Err(cannot_say("TRIPLE", "an import", *span)));
    }
    refusals.finish()?;
    let mut declarations = String::new();
    for (prefix, iri) in printer.prefixes.used() {
        let _ = writeln!(declarations, "{prefix} := {}.", quote(iri, '\''));
    }
    let parts = [declarations].into_iter().chain(clauses).filter(|part| !part.is_empty());
    Ok(parts.collect::<Vec<_>>().join("\n"))
}

struct WrittenFact {
    /// `@model`, or nothing for the default model.
    model: String,
    subject: String,
    slot: String,
}

/// A block for each run of facts in one model, and a molecule for each run of one subject.
fn blocks(facts: &[WrittenFact]) -> Vec<String> {
    let block = |facts: &[WrittenFact]| {
        let (model, mut text) = (&facts[0].model, String::new());
        let indent = if model.is_empty() { "" } else { "  " };
        for molecule in facts.chunk_by(|a, b| a.subject == b.subject) {
            let slots: Vec<&str> = molecule.iter().map(|fact| &*fact.slot).collect();
            let slots = slots.join(&format!(";\n{indent}  "));
            let _ = writeln!(text, "{indent}{}[{slots}].", molecule[0].subject);
        }
        if model.is_empty() { text } else { format!("{model} {{\n{text}}}\n") }
    };
    facts.chunk_by(|a, b| a.model == b.model).map(block).collect()
}

/// Brackets a negative number as subject, whose sign would apply to the whole molecule.
fn unsigned(subject: String) -> String {
    if subject.starts_with('-') { format!("({subject})") } else { subject }
}

fn is_ordinary_name(name: &str) -> bool {
    is_plain_name(name) && !matches!(name, "true" | "false" | "_")
}

struct Printer<'a> {
    terms: &'a Terms,
    prefixes: Prefixes,
    /// A bare name that is also a prefix or a variable has to be quoted.
    prefix_names: HashSet<String>,
    variable_names: HashSet<String>,
    variables: Vec<String>,
    /// The atom being written.
    span: Span,
}

impl Printer<'_> {
    fn refuse<T>(&self, what: &str) -> Result<T> {
        Err(cannot_say("TRIPLE", what, self.span))
    }

    fn fact(&mut self, fact: &Quad) -> Result<WrittenFact> {
        let [subject, predicate, object] = fact.triple.map(|term| self.term(term));
        let slot = format!("{}->{}", predicate?, object?);
        Ok(WrittenFact {
            model: self.model(&fact.model.into())?,
            subject: unsigned(subject?),
            slot,
        })
    }

    fn sentence(&mut self, sentence: &Sentence) -> Result<String> {
        self.span = sentence.span;
        let mut unique = UniqueNames::default();
        let names = sentence.variables.iter().map(|name| {
            let word = word_characters(name);
            unique.claim(&if is_ordinary_name(&word) { word } else { format!("V{word}") }, "")
        });
        self.variables = names.collect();
        self.variable_names = self.variables.iter().cloned().collect();
        match &sentence.kind {
            SentenceKind::Query(query) => {
                let shown = shown_columns(query, "TRIPLE", sentence.span)?;
                let hidden = query.body.free_variables().into_iter().filter(|v| !shown.contains(v));
                let all = self.quantifier("FORALL", shown.iter().copied());
                let some = self.quantifier("EXISTS", hidden);
                Ok(format!("{all}{some}<- {}.\n", self.formula(&query.body, true)?))
            }
            SentenceKind::Rule(rule) => {
                let mark = if rule.direction == Direction::Backward { "BACKWARD " } else { "" };
                let free = &rule.head.free_variables() | &rule.body.free_variables();
                let all = self.quantifier("FORALL", free);
                let head = match rule.head {
                    // At the top of a clause, an implication would be a rule.
                    Formula::Implies(..) => {
                        format!("{} AND true", self.operand(&rule.head, false)?)
                    }
                    _ => self.formula(&rule.head, false)?,
                };
                if rule.body == Formula::TRUE {
                    return Ok(format!("{mark}{all}{head}.\n"));
                }
                Ok(format!("{mark}{all}{head} <-\n  {}.\n", self.formula(&rule.body, true)?))
            }
        }
    }

    fn quantifier(&self, keyword: &str, variables: impl IntoIterator<Item = Var>) -> String {
        let names: Vec<&str> = variables.into_iter().map(|v| &*self.variables[v.index()]).collect();
        if names.is_empty() { String::new() } else { format!("{keyword} {} ", names.join(", ")) }
    }

    /// Built-ins are written as operators only where they are computed: `in_body`.
    fn formula(&mut self, formula: &Formula, in_body: bool) -> Result<String> {
        let connective = match formula {
            Formula::Statement(statement) => return self.statement(statement, in_body),
            Formula::Relation(atom) => {
                self.span = atom.span;
                return Ok(self.call(atom.name, &atom.args)? + &self.model(&atom.model)?);
            }
            Formula::And(parts) if parts.is_empty() => return Ok("true".to_owned()),
            Formula::Or(parts) if parts.is_empty() => return Ok("false".to_owned()),
            Formula::Not(inner) => return Ok(format!("NOT {}", self.operand(inner, in_body)?)),
            Formula::Exists(variables, inner) | Formula::ForAll(variables, inner) => {
                let keyword =
                    if matches!(formula, Formula::Exists(..)) { "EXISTS" } else { "FORALL" };
                let quantifier = self.quantifier(keyword, variables.iter().copied());
                return Ok(format!("{quantifier}({})", self.formula(inner, in_body)?));
            }
            Formula::And(_) => " AND ",
            Formula::Or(_) => " OR ",
            Formula::Implies(..) => " -> ",
            Formula::Equivalent(..) => " <-> ",
        };
        let operands = formula.parts().into_iter().map(|part| self.operand(part, in_body));
        Ok(operands.collect::<Result<Vec<_>>>()?.join(connective))
    }

    fn operand(&mut self, formula: &Formula, in_body: bool) -> Result<String> {
        let text = self.formula(formula, in_body)?;
        Ok(match formula {
            Formula::And(_) | Formula::Or(_) | Formula::Implies(..) | Formula::Equivalent(..) => {
                format!("({text})")
            }
            _ => text,
        })
    }

    fn statement(&mut self, statement: &Statement, in_body: bool) -> Result<String> {
        self.span = statement.span;
        let [subject, _, object] = &statement.terms;
        if let Some(comparator) = comparator_of(statement, self.terms).filter(|_| in_body) {
            let sign = ["<", ">", "<=", ">=", "=", "!="][comparator as usize];
            return Ok(format!("{} {sign} {}", self.pattern(subject)?, self.pattern(object)?));
        }
        if let Some((operator, [left, right])) =
            operation_of(statement, self.terms).filter(|_| in_body)
        {
            let sign = ["+", "-", "*", "/"][operator as usize];
            let (left, right) = (self.pattern(&left)?, self.pattern(&right)?);
            return Ok(format!("{} = {left} {sign} {right}", self.pattern(object)?));
        }
        Ok(self.triple(&statement.terms)? + &self.model(&statement.model)?)
    }

    fn triple(&mut self, terms: &[Pattern; 3]) -> Result<String> {
        let [subject, predicate, object] = terms.each_ref().map(|term| self.pattern(term));

        let subject = subject.map(unsigned);
        Ok(format!("{}[{}->{}]", subject?, predicate?, object?))
    }

    fn model(&mut self, model: &Pattern) -> Result<String> {
        if *model == DEFAULT_MODEL.into() {
            return Ok(String::new());
        }
        let text = self.pattern(model)?;
        let is_name = text.starts_with(|c: char| c.is_alphabetic() || "_'(".contains(c));
        Ok(if is_name { format!("@{text}") } else { format!("@({text})") })
    }

    fn call(&mut self, name: TermId, arguments: &[Pattern]) -> Result<String> {
        if self.terms.is_blank(name) {
            return self.refuse("a Skolem term");
        }
        Ok(format!("{}({})", self.resource(name)?, self.patterns(arguments)?))
    }

    fn patterns(&mut self, patterns: &[Pattern]) -> Result<String> {
        Ok(patterns.iter().map(|p| self.pattern(p)).collect::<Result<Vec<_>>>()?.join(", "))
    }

    fn reified<'p>(&mut self, triples: impl Iterator<Item = &'p [Pattern; 3]>) -> Result<String> {
        let triples = triples.map(|triple| self.triple(triple)).collect::<Result<Vec<_>>>()?;
        Ok(format!("<{}>", triples.join(" AND ")))
    }

    fn pattern(&mut self, pattern: &Pattern) -> Result<String> {
        match pattern {
            Pattern::Var(variable) => Ok(self.variables[variable.index()].clone()),
            Pattern::Const(term) => self.term(*term),
            Pattern::List(members) => Ok(format!("[{}]", self.patterns(members)?)),
            Pattern::Function(symbol, arguments) => {
                let operator = match *symbol {
                    MODEL_UNION => "UNION",
                    MODEL_INTERSECTION => "INTERSECT",
                    MODEL_DIFFERENCE => "DIFF",
                    _ => "",
                };
                match &arguments[..] {
                    [left, right] if !operator.is_empty() => {
                        Ok(format!("({} {operator} {})", self.pattern(left)?, self.pattern(right)?))
                    }
                    _ => self.call(*symbol, arguments),
                }
            }
            Pattern::Quoted(quoted) if quoted.existentials.is_empty() => {
                self.reified(quoted.triples.iter().map(|triple| &triple.terms))
            }
            Pattern::Quoted(_) => self.refuse("a blank node inside a quoted formula"),
            Pattern::Set(_) => self.refuse("a set"),
            Pattern::Bag(_) => self.refuse("a bag"),
        }
    }

    fn term(&mut self, term: TermId) -> Result<String> {
        let parts = || self.terms.parts(term).into_iter().map(Pattern::Const).collect();
        match self.terms.get(term) {
            Term::Iri(_) if term == RDF_NIL => Ok("[]".to_owned()),
            Term::Iri(_) => self.resource(term),
            Term::Blank(label) => Ok(format!("_:{label}")),
            Term::Literal(text, XSD_STRING) => Ok(quote(text, '"')),
            Term::Literal(text @ ("true" | "false"), XSD_BOOLEAN) => Ok(text.to_owned()),
            Term::Literal(text, datatype) if number_type(text) == Some(datatype) => {
                Ok(text.to_owned())
            }
            Term::Literal(text, datatype) => {
                Ok(format!("{}^^{}", quote(text, '"'), self.resource(datatype)?))
            }
            Term::Tagged(text, language) => Ok(format!("{}@{language}", quote(text, '"'))),
            Term::Cons(..) => self.pattern(&Pattern::List(parts())),
            Term::Function(symbol, _) => self.pattern(&Pattern::Function(symbol, parts())),
            Term::Formula(triples) => {
                let triples = self.terms.sorted_triples(triples).into_iter();
                let triples: Vec<_> = triples.map(|triple| triple.map(Pattern::Const)).collect();
                self.reified(triples.iter())
            }
            Term::Variable(_) => self.refuse("a variable that belongs to a quoted formula"),
            Term::Set(_) => self.refuse("a set"),
            Term::Bag(_) => self.refuse("a bag"),
        }
    }

    fn resource(&mut self, term: TermId) -> Result<String> {
        let Term::Iri(iri) = self.terms.get(term) else { return self.refuse("this name") };
        if let Some(name) = bare_name(iri).filter(|name| !is_absolute(name)) {
            let is_taken =
                self.prefix_names.contains(&*name) || self.variable_names.contains(&*name);
            let is_plain = is_ordinary_name(&name) && !is_taken && !name.contains('-');
            return Ok(if is_plain { name.into_owned() } else { quote(&name, '\'') });
        }
        match self.prefixes.split(iri, is_local_name) {
            Some((prefix, local)) => Ok(format!("{prefix}:{local}")),
            None if is_absolute(iri) => Ok(quote(iri, '\'')),
            None => self.refuse("an invalid IRI"),
        }
    }
}
