//! Writing readings as English-like sentences.

use std::fmt::Write;

use super::ast::{Clause, Container, Mood, Reading, Value, comparator_keyword, operator_keyword};
use super::raise::{self, foreign_kind};
use super::reader::{bracketed_iri, name_parts};
use crate::Context;
use crate::diagnostics::{Result, Span};
use crate::logic::vocabulary::{BARE, UNBOUND, XSD_STRING};
use crate::logic::{Document, ProgramClass, Query, QueryForm, Term, TermId};
use crate::syntax::lexical::{number_type, quote};
use crate::syntax::names::{bare_name, is_absolute};
use crate::syntax::naming::Prefixes;
use crate::syntax::refusal::cannot_say;
use crate::syntax::spelling::is_local_name;
use crate::syntax::term_text;

/// A Metalog question as a statement, with one row of values for its shown variables filled in.
pub fn answer_sentence(query: &Query, row: &[TermId], context: &Context) -> String {
    let shown = match &query.form {
        QueryForm::Select(shown, _) => &shown[..],
        QueryForm::Construct(_) => &[],
    };
    let values = shown.iter().copied().zip(row.iter().copied());
    let values: Vec<_> = values.filter(|(_, term)| *term != UNBOUND).collect();
    let prefixes = Prefixes::new(&context.prefixes, is_prefix);
    let mut english = English { context, prefixes, is_answer: true, span: Span::NONE };
    let sentence = raise::answer(query, &values, &context.terms).and_then(|c| english.clause(&c));
    let plain = |_| row.iter().map(|&term| term_text(term, context)).collect::<Vec<_>>().join(" ");
    sentence.unwrap_or_else(plain) + "."
}

/// A document as Metalog that reads back with the same meaning.
pub(crate) fn print_document(document: &Document, context: &Context) -> Result<String> {
    let bare = ("name".to_owned(), BARE.to_owned());
    let prefixes = Prefixes::new(document.prefixes.iter().chain([&bare]), is_prefix);
    let mut english = English { context, prefixes, is_answer: false, span: Span::NONE };
    let mut sentences = String::new();
    raise::each_reading(document, context, |reading| {
        sentences.push_str(&english.sentence(reading)?);
        Ok(())
    })?;
    let mut out = String::new();
    if let Some((class, _)) = document.restriction {
        let class = if class == ProgramClass::Datalog { "datalog" } else { "logic programming" };
        let _ = writeln!(out, "restriction \"{class}\".");
    }
    for (prefix, iri) in english.prefixes.used() {
        let _ = writeln!(out, "namespace \"{prefix}\" is {}.", quote(iri, '"'));
    }
    for (iri, _) in &document.imports {
        let _ = writeln!(out, "import {}.", quote(iri, '"'));
    }
    Ok(if out.is_empty() {
        sentences.trim_start().to_owned()
    } else {
        out + "\n" + sentences.trim_start()
    })
}

fn is_prefix(name: &str) -> bool {
    name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// Whether a quotation of this text is read as a string.
fn reads_as_string(text: &str) -> bool {
    number_type(text).is_none() && name_parts(text).is_none() && bracketed_iri(text).is_none()
}

struct English<'a> {
    context: &'a Context,
    prefixes: Prefixes,
    /// An answer is for people: it shows any term, and need not read back.
    is_answer: bool,
    /// The statement being written.
    span: Span,
}

impl English<'_> {
    fn refuse_if(&self, condition: bool, what: &str) -> Result<()> {
        if condition && !self.is_answer {
            Err(cannot_say("Metalog", what, self.span))
        } else {
            Ok(())
        }
    }

    fn sentence(&mut self, reading: &Reading) -> Result<String> {
        let conclusion = self.clause(&reading.conclusion)?;
        let start = if reading.mood == Mood::Backward { "backward: " } else { "" };
        Ok(match (&reading.premise, reading.mood) {
            (Some(premise), _) => {
                format!("\n{start}if {}\nthen {conclusion}.\n", self.clause(premise)?)
            }
            (None, Mood::Question) => format!("\n{conclusion}?\n"),
            (None, _) => format!("{start}{conclusion}.\n"),
        })
    }

    fn clause(&mut self, clause: &Clause) -> Result<String> {
        match clause {
            Clause::Statement(values, span) => {
                self.span = *span;
                self.statement(values)
            }
            Clause::Comparison(left, comparator, right, span) => {
                self.span = *span;
                let keyword = comparator_keyword(*comparator);
                Ok(format!("{} {keyword} {}", self.value(left)?, self.value(right)?))
            }
            Clause::Atom(name, values, span) => {
                self.span = *span;
                self.refuse_if(true, "a Horn atom")?;
                let values: Vec<String> =
                    values.iter().map(|value| self.value(value)).collect::<Result<_>>()?;
                Ok(format!("{}({})", term_text(*name, self.context), values.join(", ")))
            }
            Clause::Not(inner) => match **inner {
                Clause::Statement(..) | Clause::Comparison(..) => {
                    Ok(format!("not {}", self.clause(inner)?))
                }
                _ => Ok(format!("not ({})", self.clause(inner)?)),
            },
            Clause::And(parts) => self.joined(parts, "and"),
            Clause::Or(parts) => self.joined(parts, "or"),
        }
    }

    fn joined(&mut self, parts: &[Clause], keyword: &str) -> Result<String> {
        fn opens_with_group(clause: &Clause) -> bool {
            match clause {
                Clause::Statement([subject, ..], _) => matches!(subject, Value::Group(..)),
                Clause::And(parts) => parts.first().is_some_and(opens_with_group),
                _ => false,
            }
        }
        let mut text = String::new();
        for (position, part) in parts.iter().enumerate() {
            if position > 0 {
                // Without the comma, the group's first member would join the object before it.
                text.extend([if opens_with_group(part) { ", " } else { " " }, keyword, " "]);
            }
            let (open, close) = if matches!(part, Clause::Or(_)) { ("(", ")") } else { ("", "") };
            text.extend([open, &self.clause(part)?, close]);
        }
        Ok(text)
    }

    fn statement(&mut self, [subject, predicate, object]: &[Value; 3]) -> Result<String> {
        let is_lone = matches!(object, Value::Group(_, members) if members.len() == 1);
        let is_bag = matches!(subject, Value::Group(Container::Bag, _));
        self.refuse_if(is_bag && is_lone, "a bag with a list of one member as its object")?;
        let named = match predicate {
            Value::Constant(term) => Some(self.context.terms.get(*term)),
            _ => None,
        };
        let is_value = matches!(named, Some(Term::Literal(..) | Term::Tagged(..)));
        self.refuse_if(is_value || matches!(predicate, Value::Group(..)), "this predicate")?;
        let bare = match named {
            Some(Term::Iri(iri)) => bare_name(iri).filter(|name| reads_as_string(name)),
            _ => None,
        };
        let predicate = bare.map_or_else(|| self.value(predicate), |name| Ok(quote(&name, '"')))?;
        Ok(format!("{} {predicate} {}", self.value(subject)?, self.value(object)?))
    }

    fn value(&mut self, value: &Value) -> Result<String> {
        match value {
            Value::Variable(name, _) => Ok(name.clone()),
            Value::Constant(term) => self.constant(*term),
            Value::Group(container, members) => self.group(*container, members),
            Value::Arithmetic(first, rest) => {
                let mut text = self.member(first)?;
                for (operator, operand) in rest {
                    text.extend([" ", operator_keyword(*operator), " ", &self.member(operand)?]);
                }
                Ok(text)
            }
        }
    }

    fn member(&mut self, member: &Value) -> Result<String> {
        let is_group = matches!(member, Value::Group(..));
        self.refuse_if(is_group, "a list inside a list")?;
        self.value(member).map(|text| if is_group { format!("({text})") } else { text })
    }

    fn group(&mut self, container: Container, members: &[Value]) -> Result<String> {
        let is_too_small = members.len() < 2 && container != Container::Seq;
        self.refuse_if(is_too_small, "a Bag or Alt of fewer than two members")?;
        let members: Vec<String> = members.iter().map(|m| self.member(m)).collect::<Result<_>>()?;
        Ok(match container {
            Container::Bag => members.join(" and "),
            Container::Seq => members.join(" and ") + " in this order",
            Container::Alt => members.join(" or "),
        })
    }

    fn constant(&mut self, term: TermId) -> Result<String> {
        let found = self.context.terms.get(term);
        foreign_kind(found).map_or(Ok(()), |kind| self.refuse_if(true, kind))?;
        Ok(match found {
            Term::Iri(iri) => quote(&self.iri(iri)?, '"'),
            Term::Blank(label) => format!("\"_:{label}\""),
            Term::Tagged(text, language) => format!("{}@{language}", quote(text, '"')),
            Term::Literal(text, datatype) => {
                let is_string = datatype == XSD_STRING && reads_as_string(text);
                if self.is_answer || is_string || number_type(text) == Some(datatype) {
                    quote(text, '"')
                } else {
                    format!("{}^^{}", quote(text, '"'), self.constant(datatype)?)
                }
            }
            _ => quote(&term_text(term, self.context), '"'),
        })
    }

    fn iri(&mut self, iri: &str) -> Result<String> {
        if let Some(name) = bare_name(iri).filter(|_| self.is_answer) {
            return Ok(name.into_owned());
        }
        self.refuse_if(!is_absolute(iri), "an invalid IRI")?;
        // An answer has no declarations, so it does not use the names made up for odd prefixes.
        let (declared, is_answer) = (&self.context.prefixes, self.is_answer);
        let is_known = |prefix: &str| {
            !is_answer
                || !prefix.starts_with("ns")
                || declared.iter().any(|known| known.0 == prefix)
        };
        if let Some((prefix, local)) =
            self.prefixes.split(iri, |l| !l.is_empty() && is_local_name(l))
            && is_known(prefix)
        {
            return Ok(format!("{prefix}:{local}"));
        }
        let is_plain = name_parts(iri).is_some_and(|(scheme, rest)| {
            rest.starts_with("//") && self.prefixes.names().all(|prefix| prefix != scheme)
        });
        Ok(if is_plain || is_answer { iri.to_owned() } else { format!("<{iri}>") })
    }
}
