//! Bodies: a first-order formula becomes alternatives, each a conjunction of literals.

use super::Lowering;
use crate::builtins::{Builtin, Control, builtin_named, nearest, operations};
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::limits::Limit;
use crate::logic::vocabulary::{GENERIC, HELPER, LOG_EQUAL_TO, LOG_NOT_EQUAL_TO};
use crate::logic::{Atom, Direction, Formula, Literal, Pattern, Role, Term, TermId, VarSet};

/// One of these conjunctions holds.
pub(super) type Alternatives = Vec<Vec<Literal>>;

/// Past this many alternatives, a disjunction gets a relation of its own.
const MOST_ALTERNATIVES: usize = 64;

pub(super) fn only(literal: Literal) -> Alternatives {
    vec![vec![literal]]
}

/// The conjunction that holds when none of the alternatives does.
pub(super) fn negation(alternatives: Alternatives) -> Alternatives {
    if alternatives.iter().any(Vec::is_empty) {
        return Vec::new();
    }
    vec![alternatives.into_iter().map(Literal::Not).collect()]
}

impl Lowering<'_> {
    pub(super) fn body(&mut self, formula: &Formula) -> Result<Alternatives> {
        Ok(match formula {
            Formula::Statement(atom) => self.triple(&atom.terms, &atom.model, atom.span)?,
            Formula::Relation(atom) => {
                let atom = self.horn_atom(atom.name, atom.model.clone(), atom.args.clone());
                vec![self.matching(atom)]
            }
            Formula::And(parts) => {
                let parts = parts.iter().map(|part| self.body(part)).collect::<Result<_>>()?;
                self.conjunction(parts)?
            }
            Formula::Or(parts) => {
                parts.iter().map(|part| self.body(part)).collect::<Result<Vec<_>>>()?.concat()
            }
            Formula::Exists(_, inner) => self.body(inner)?,
            Formula::Not(inner) => negation(self.body(inner)?),
            Formula::ForAll(_, inner) => negation(self.counterexample(inner)?),
            Formula::Implies(..) | Formula::Equivalent(..) => {
                negation(self.counterexample(formula)?)
            }
        })
    }

    /// What makes a formula false. Pushing the negation in lets premises bind variables.
    fn counterexample(&mut self, formula: &Formula) -> Result<Alternatives> {
        let mut unmet = |premise: &Formula, conclusion: &Formula| {
            let parts = vec![self.body(premise)?, self.counterexample(conclusion)?];
            self.conjunction(parts)
        };
        match formula {
            Formula::Implies(premise, conclusion) => unmet(premise, conclusion),
            Formula::Equivalent(left, right) => {
                Ok([unmet(left, right)?, unmet(right, left)?].concat())
            }
            Formula::Not(inner) => self.body(inner),
            Formula::ForAll(_, inner) => self.counterexample(inner),
            Formula::And(parts) | Formula::Or(parts) => {
                let parts: Vec<_> =
                    parts.iter().map(|part| self.counterexample(part)).collect::<Result<_>>()?;
                if matches!(formula, Formula::And(_)) {
                    Ok(parts.concat())
                } else {
                    self.conjunction(parts)
                }
            }
            _ => Ok(negation(self.body(formula)?)),
        }
    }

    pub(super) fn conjunction(&mut self, parts: Vec<Alternatives>) -> Result<Alternatives> {
        let mut product: Alternatives = vec![Vec::new()];
        for mut part in parts {
            // A relation has no row in which an optional variable lacks its value.
            let is_optional = part.iter().flatten().any(|literal| literal.control().is_some());
            let is_large = product.len() * part.len() > MOST_ALTERNATIVES;
            if product.len() > 1 && part.len() > 1 && is_large && !is_optional {
                part = only(self.name_disjunction(part));
            }
            product = match (&mut product[..], &mut part[..]) {
                ([left], [right]) => {
                    left.append(right);
                    product
                }
                _ => (product.iter())
                    .flat_map(|left| part.iter().map(move |right| [&left[..], right].concat()))
                    .collect(),
            };
            let mut size = 0;
            product.iter().filter(|_| product.len() > 1 || part.len() > 1).for_each(|body| {
                Literal::visit_all(body, &mut |_, _| size += 1);
            });
            self.context.limits.check(Limit::Clauses, size, self.origin.span)?;
        }
        Ok(product)
    }

    /// A backward relation that holds where one of the alternatives does. It takes every variable
    /// that may matter outside, since the context may be what binds it.
    pub(super) fn name_disjunction(&mut self, alternatives: Alternatives) -> Literal {
        let mentioned: VarSet =
            alternatives.iter().flatten().flat_map(Literal::variables).collect();
        let mut inside = std::collections::BTreeMap::new();
        for literal in alternatives.iter().flatten() {
            literal.visit_patterns(&mut |pattern| {
                pattern.visit_variables(&mut |variable| *inside.entry(variable).or_insert(0) += 1);
            });
        }
        let always_bound = |variable| {
            alternatives
                .iter()
                .all(|body| body.iter().any(|literal| literal.binds().contains(variable)))
        };
        let shared: Vec<_> = (mentioned.iter())
            .filter(|&variable| {
                always_bound(variable) || self.roles.occurs_more(*variable, inside[variable])
            })
            .copied()
            .collect();
        let program = &mut self.normaliser.unit.program;
        let head = program.declare_over("either", shared, &self.names, Role::Internal);
        for body in alternatives {
            self.add_clause(head.clone(), body, Direction::Backward);
        }
        Literal::Atom(head)
    }

    /// A triple that is asked of the running program.
    pub(super) fn triple(
        &mut self,
        terms: &[Pattern; 3],
        model: &Pattern,
        span: Span,
    ) -> Result<Alternatives> {
        if let Some(builtin) = builtin_named(&terms[1], &self.context.terms) {
            let holds = self.builtin(builtin, terms, model, span)?;
            self.written_before.extend(holds.iter().flatten().flat_map(Literal::binds));
            return Ok(holds);
        }
        self.written_before.append(&mut Pattern::variables_of(terms));
        self.warn_of_misspelling(&terms[1], span);
        let atom = self.statement_atom(terms.clone(), model.clone());
        Ok(vec![self.matching(atom)])
    }

    pub(super) fn builtin(
        &mut self,
        builtin: &'static Builtin,
        triple @ [subject, predicate, object]: &[Pattern; 3],
        model: &Pattern,
        span: Span,
    ) -> Result<Alternatives> {
        if triple.iter().any(|pattern| self.is_generic(pattern)) {
            let message = format!("no engine can tell whether {builtin} holds for everything");
            let hint = "for all that match a pattern, write `({ … } { … }) log:forAllIn ?scope`";
            return Err(Diagnostic::new(message)
                .at(span)
                .hint(hint)
                .into_error(ErrorKind::Unsupported));
        }
        if let Some(control) = Control::of(builtin) {
            return self.control(control, triple, model, span);
        }
        if let Some(steps) = self.directed_sort(builtin, [subject, object], span) {
            return Ok(vec![steps]);
        }
        let mut literals = Vec::new();
        let literal = match predicate.as_const() {
            Some(LOG_EQUAL_TO) => return Ok(self.equality(subject, object)),
            Some(LOG_NOT_EQUAL_TO) => {
                let sides = vec![self.input(subject), self.input(object)];
                Literal::call(&operations::DIFFERENT, sides, Vec::new(), span)
            }
            _ if builtin.name == "trace" => return Ok(vec![Vec::new()]),
            _ if builtin.name == "statement" => {
                return Ok(self.named_graph([subject, predicate, object], model, span));
            }
            _ => {
                let sides = [self.input(subject), self.output(object, &mut literals)];
                Literal::Builtin(builtin, Box::new(sides), span)
            }
        };
        literals.push(literal);
        Ok(vec![literals])
    }

    /// Whether a pattern has a variable that `@forAll` quantifies inside the premise.
    fn is_generic(&self, pattern: &Pattern) -> bool {
        let terms = &self.context.terms;
        let is_one = |term| matches!(terms.get(term), Term::Iri(iri) if iri.starts_with(GENERIC));
        pattern.as_const().is_some_and(is_one) || pattern.parts().any(|part| self.is_generic(part))
    }

    fn equality(&mut self, left: &Pattern, right: &Pattern) -> Alternatives {
        if let (Some(left), Some(right)) =
            (left.list_members(&self.context.terms), right.list_members(&self.context.terms))
        {
            let pairs: Vec<_> = left.iter().zip(&right).map(|(a, b)| self.equality(a, b)).collect();
            let possible = left.len() == right.len() && pairs.iter().all(|pair| !pair.is_empty());
            return if possible { vec![pairs.concat().concat()] } else { Vec::new() };
        }
        let mut literals = Vec::new();
        let mut sides = [left.clone(), right.clone()];
        // Two formulas whose variables are their own are compared up to renaming.
        if sides.iter().all(|side| matches!(side, Pattern::Quoted(_)) && self.roles.is_closed(side))
        {
            let has_variables = |side: &Pattern| !side.free_variables().is_empty();
            if sides.iter().all(has_variables) {
                self.freeze(&mut sides[..1], &|_| false);
            }
        }
        let [left, right] = sides.map(|side| self.output(&side, &mut literals));
        literals.push(Literal::Equal(left, right));
        vec![literals]
    }

    /// A statement as an atom: of `holds`, or of a private relation if its predicate is a helper.
    pub(super) fn statement_atom(&mut self, terms: [Pattern; 3], model: Pattern) -> Atom {
        let is_helper = |&predicate: &TermId| matches!(self.context.terms.get(predicate), Term::Iri(iri) if iri.starts_with(HELPER));
        let Some(name) = terms[1].as_const().filter(is_helper) else {
            return Atom::holds(model, terms);
        };
        let [subject, _, object] = terms;
        let spread = subject.list_members(&self.context.terms).filter(|members| members.len() > 1);
        let mut args = spread.unwrap_or_else(|| vec![subject]);
        args.push(object);
        self.horn_atom(name, model, args)
    }

    pub(super) fn horn_atom(
        &mut self,
        name: TermId,
        model: Pattern,
        mut args: Vec<Pattern>,
    ) -> Atom {
        let super::Normaliser { unit, horn_relations, .. } = &mut *self.normaliser;
        let relation = *horn_relations.entry((name, args.len())).or_insert_with(|| {
            let columns = (1..=args.len()).map(|position| format!("argument{position}"));
            let label = crate::logic::local_name(name, &self.context.terms);
            unit.program.declare(
                label,
                std::iter::once("model".to_owned()).chain(columns),
                Role::Horn(name),
            )
        });
        args.insert(0, model);
        Atom { relation, args }
    }

    /// An atom, and the tests that the blank nodes of its formulas match blank nodes.
    fn matching(&mut self, mut atom: Atom) -> Vec<Literal> {
        let mut tests = Vec::new();
        atom.args.iter_mut().for_each(|arg| self.open(arg, &mut tests));
        tests.insert(0, Literal::Atom(atom));
        tests
    }

    /// Prepares a pattern to be matched: the blank nodes of a formula become variables for
    /// distinct blank nodes.
    pub(super) fn open(&mut self, pattern: &mut Pattern, tests: &mut Vec<Literal>) {
        pattern.parts_mut().for_each(|part| self.open(part, tests));
        if let Pattern::Quoted(quoted) = pattern {
            let used =
                Pattern::variables_of(quoted.triples.iter().flat_map(|triple| &triple.terms));
            let mut blanks = std::mem::take(&mut quoted.existentials);
            blanks.retain(|blank| used.contains(blank));
            let test = |operation, inputs| Literal::call(operation, inputs, Vec::new(), Span::NONE);
            for (position, &blank) in blanks.iter().enumerate() {
                tests.push(test(&operations::IS_BLANK, vec![blank.into()]));
                let differs = |&other: &_| {
                    test(&operations::DIFFERENT, vec![blank.into(), Pattern::Var(other)])
                };
                tests.extend(blanks[..position].iter().map(differs));
            }
        }
        pattern.fold_constants(&mut self.context.terms);
    }

    /// A pattern that a built-in reads.
    pub(super) fn input(&mut self, pattern: &Pattern) -> Pattern {
        let mut patterns = [pattern.clone()];
        let kept: VarSet = pattern
            .free_variables()
            .into_iter()
            .filter(|&variable| self.roles.is_matched(variable))
            .collect();
        self.freeze(&mut patterns, &|variable| kept.contains(&variable));
        let [pattern] = patterns;
        pattern
    }

    /// A pattern that a built-in may read or match.
    fn output(&mut self, pattern: &Pattern, tests: &mut Vec<Literal>) -> Pattern {
        if pattern.free_variables().is_empty() {
            return self.input(pattern);
        }
        let mut pattern = pattern.clone();
        self.open(&mut pattern, tests);
        pattern
    }

    fn warn_of_misspelling(&mut self, predicate: &Pattern, span: Span) {
        if let Some(Term::Iri(iri)) = predicate.as_const().map(|term| self.context.terms.get(term))
            && let Some(builtin) = nearest(iri)
        {
            let message =
                format!("<{iri}> is not a built-in, so it matches only stated or derived triples");
            self.warn(
                Diagnostic::new(message)
                    .at(span)
                    .hint(format!("the nearest built-in is {builtin}")),
            );
        }
    }
}
