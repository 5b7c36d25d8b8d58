//! From a reading to a sentence: Metalog's implicit quantifiers made explicit.

use std::collections::HashMap;

use super::ast::{Clause, Container, Mood, Reading, Value, is_hidden};
use crate::Context;
use crate::diagnostics::{Result, Span};
use crate::limits::Limit;
use crate::logic::vocabulary::{DEFAULT_MODEL, RDF};
use crate::logic::{
    AnswerStyle, Direction, Formula, Pattern, RelationAtom, Rule, SentenceKind, Term, TermId,
    Terms, Var,
};
use crate::syntax::arithmetic::Steps;
use crate::syntax::assembly::{self, conjunction, is_classical};

/// Whether a function symbol is `rdf:Alt`, which makes an Alt of its arguments.
pub(super) fn is_alt(symbol: TermId, terms: &Terms) -> bool {
    matches!(terms.get(symbol), Term::Iri(iri) if iri.strip_prefix(RDF) == Some("Alt"))
}

/// What a reading says, and the names of its variables.
pub(super) fn sentence(
    reading: &Reading,
    context: &mut Context,
) -> Result<(SentenceKind, Vec<String>)> {
    let mut lowering =
        Lowering { context, names: Vec::new(), scope: HashMap::new(), lookups: Vec::new() };
    let kind = match reading.mood {
        Mood::Question => lowering.question(reading)?,
        _ => SentenceKind::Rule(lowering.rule(reading)?),
    };
    Ok((kind, lowering.names))
}

struct Lowering<'a> {
    context: &'a mut Context,
    names: Vec<String>,
    scope: HashMap<&'a str, Var>,
    /// The arithmetic of the conclusion, which is computed in the premise.
    lookups: Vec<Formula>,
}

impl<'a> Lowering<'a> {
    fn variable(&mut self, name: String) -> Var {
        self.names.push(name);
        Var(self.names.len() as u32 - 1)
    }

    /// Gives a variable to each name of a clause that has none yet.
    fn declare(&mut self, clause: &'a Clause, in_negations: bool) -> Vec<Var> {
        let mut declared = Vec::new();
        clause.visit_variables(in_negations, &mut |name, _| {
            if !self.scope.contains_key(name) {
                let variable = self.variable(name.to_owned());
                self.scope.insert(name, variable);
                declared.push(variable);
            }
        });
        declared
    }

    fn rule(&mut self, reading: &'a Reading) -> Result<Rule> {
        let Reading { premise, conclusion, .. } = reading;
        premise.iter().for_each(|premise| drop(self.declare(premise, false)));
        let mut unbound = self.declare(conclusion, true);
        let premise = premise.as_ref().map(|premise| self.test(premise)).transpose()?;
        let mut head = self.assert(conclusion)?;
        let is_fact = premise.is_none();
        let body = conjunction(premise.into_iter().chain(self.lookups.drain(..)).collect());
        let mut direction = Direction::Forward;
        if reading.mood == Mood::Backward || is_fact && !unbound.is_empty() && !is_classical(&head)
        {
            direction = Direction::Backward;
        } else if !is_classical(&head) {
            let in_body = body.variables();
            unbound.retain(|variable| !in_body.contains(variable));
            head = Formula::exists(unbound, head);
        }
        Ok(Rule { head, body, direction })
    }

    fn question(&mut self, reading: &'a Reading) -> Result<SentenceKind> {
        let Some(premise) = &reading.premise else {
            let variables = self.declare(&reading.conclusion, false).into_iter();
            let (hidden, shown) = variables.partition(|var| is_hidden(&self.names[var.index()]));
            let body = Formula::exists(hidden, self.test(&reading.conclusion)?);
            return Ok(assembly::query(body, shown, AnswerStyle::Metalog));
        };
        // Whether a rule holds: nothing meets its premise and fails its conclusion.
        let variables = self.declare(premise, false);
        let exception = conjunction(vec![self.test(premise)?, self.negation(&reading.conclusion)?]);
        let body = Formula::Not(Box::new(Formula::exists(variables, exception)));
        Ok(assembly::query(body, Vec::new(), AnswerStyle::Metalog))
    }

    /// A variable that is first met under `not` belongs to that `not`.
    fn negation(&mut self, clause: &'a Clause) -> Result<Formula> {
        let local = self.declare(clause, false);
        let formula = self.test(clause)?;
        for variable in &local {
            self.scope.remove(self.names[variable.index()].as_str());
        }
        Ok(Formula::Not(Box::new(Formula::exists(local, formula))))
    }

    /// A clause of a premise or a question.
    fn test(&mut self, clause: &'a Clause) -> Result<Formula> {
        let mut each = |parts: &'a [Clause]| -> Result<Vec<Formula>> {
            parts.iter().map(|part| self.test(part)).collect()
        };
        match clause {
            Clause::And(parts) => each(parts).map(conjunction),
            Clause::Or(parts) => each(parts).map(Formula::Or),
            Clause::Not(inner) => self.negation(inner),
            _ => {
                let mut steps = Steps::default();
                let atom = self.atom(clause, &mut steps)?;
                steps.statements.push(self.with_alternatives(atom)?);
                Ok(Formula::exists(steps.values, conjunction(steps.statements)))
            }
        }
    }

    /// A clause of a conclusion.
    fn assert(&mut self, clause: &'a Clause) -> Result<Formula> {
        let mut each = |parts: &'a [Clause]| -> Result<Vec<Formula>> {
            parts.iter().map(|part| self.assert(part)).collect()
        };
        match clause {
            Clause::And(parts) => each(parts).map(conjunction),
            Clause::Or(parts) => each(parts).map(Formula::Or),
            Clause::Not(inner) => Ok(Formula::Not(Box::new(self.assert(inner)?))),
            _ => {
                let mut steps = Steps::default();
                let atom = self.atom(clause, &mut steps)?;
                self.lookups.append(&mut steps.statements);
                Ok(atom)
            }
        }
    }

    fn atom(&mut self, clause: &Clause, steps: &mut Steps) -> Result<Formula> {
        let model = DEFAULT_MODEL.into();
        Ok(match clause {
            Clause::Statement(values, span) => {
                let [subject, predicate, object] =
                    values.each_ref().map(|value| self.value(value, *span, steps));
                Formula::statement([subject?, predicate?, object?], model, *span)
            }
            Clause::Comparison(left, comparator, right, span) => {
                let (left, right) =
                    (self.value(left, *span, steps)?, self.value(right, *span, steps)?);
                steps.compare((left, *comparator, right), *span, &mut self.context.terms)
            }
            Clause::Atom(name, values, span) => {
                let args = self.values(values, *span, steps)?;
                Formula::Relation(Box::new(RelationAtom { name: *name, args, model, span: *span }))
            }
            Clause::Not(_) | Clause::And(_) | Clause::Or(_) => Formula::TRUE,
        })
    }

    /// A test for an Alt of constants is met by the Alt, and by each of its members.
    fn with_alternatives(&self, atom: Formula) -> Result<Formula> {
        let Formula::Statement(statement) = &atom else { return Ok(atom) };
        let choices = |pattern: &Pattern| match pattern {
            Pattern::Function(symbol, members)
                if is_alt(*symbol, &self.context.terms)
                    && members.iter().all(|member| member.as_const().is_some()) =>
            {
                [std::slice::from_ref(pattern), members].concat()
            }
            _ => vec![pattern.clone()],
        };
        let [subject, predicate, object] = &statement.terms;
        let (subjects, objects) = (choices(subject), choices(object));
        let count = subjects.len().saturating_mul(objects.len());
        if count == 1 {
            return Ok(atom);
        }
        self.context.limits.check(Limit::Clauses, count, statement.span)?;
        let pairs = subjects.iter().flat_map(|s| objects.iter().map(move |o| (s, o)));
        let statements = pairs.map(|(subject, object)| {
            let terms = [subject.clone(), predicate.clone(), object.clone()];
            Formula::statement(terms, statement.model.clone(), statement.span)
        });
        Ok(Formula::Or(statements.collect()))
    }

    fn values(&mut self, values: &[Value], span: Span, steps: &mut Steps) -> Result<Vec<Pattern>> {
        self.context.limits.check(Limit::ListLength, values.len(), span)?;
        values.iter().map(|value| self.value(value, span, steps)).collect()
    }

    fn value(&mut self, value: &Value, span: Span, steps: &mut Steps) -> Result<Pattern> {
        Ok(match value {
            Value::Variable(name, _) => self.scope[name.as_str()].into(),
            Value::Constant(term) => (*term).into(),
            Value::Group(container, members) => {
                let members = self.values(members, span, steps)?;
                match container {
                    Container::Bag => Pattern::Bag(members),
                    Container::Seq => Pattern::List(members),
                    Container::Alt => {
                        Pattern::Function(self.context.terms.iri(&format!("{RDF}Alt")), members)
                    }
                }
            }
            Value::Arithmetic(first, rest) => {
                let mut total = self.value(first, span, steps)?;
                for (operator, operand) in rest {
                    let operands = Pattern::List(vec![total, self.value(operand, span, steps)?]);
                    let step = (operands, operator.builtin(), self.variable("_value".to_owned()));
                    total = steps.compute(step, span, &mut self.context.terms);
                }
                total
            }
        })
    }
}
