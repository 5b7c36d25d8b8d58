//! Heads: Skolemisation, and conjunctive normal form.

use super::Lowering;
use crate::builtins::builtin_named;
use crate::diagnostics::{Diagnostic, Result};
use crate::limits::Limit;
use crate::logic::vocabulary::{LOG_EQUAL_TO, LOG_NOT_EQUAL_TO};
use crate::logic::{Direction, Formula, Literal, Pattern, Rule, Var, VarSet};

/// One clause of a head: under the conditions, one of `head` holds.
#[derive(Clone, Default)]
pub(super) struct Conclusion {
    pub(super) head: Vec<Literal>,
    pub(super) conditions: Vec<Literal>,
    /// Whether it comes from a disjunction or a negation, which only the provers take.
    pub(super) classical: bool,
}

/// What the formulas around a subformula of a head make of it.
#[derive(Clone, Copy)]
struct Surroundings<'a> {
    asserted: bool,
    classical: bool,
    /// The variables that have values here.
    universals: &'a VarSet,
}

impl Lowering<'_> {
    /// The clauses of a rule's head, given the variables that its body binds.
    pub(super) fn conclusions(
        &mut self,
        rule: &Rule,
        mut bound: VarSet,
    ) -> Result<Vec<Conclusion>> {
        let mut own = VarSet::new();
        unconditional_variables(&rule.head, &bound, &mut own);
        let wrapped;
        let head = if rule.direction == Direction::Backward {
            bound.append(&mut rule.head.free_variables());
            &rule.head
        } else if own.is_empty() {
            &rule.head
        } else {
            self.warn_of_new_nodes(&own);
            wrapped = Formula::exists(own.into_iter().collect(), rule.head.clone());
            &wrapped
        };
        self.clauses(head, Surroundings { asserted: true, classical: false, universals: &bound })
    }

    fn warn_of_new_nodes(&mut self, variables: &VarSet) {
        for variable in variables {
            let name = &self.names[variable.index()];
            let message =
                format!("the premise gives ?{name} no value, so it stands for a new node");
            let hint =
                "write a blank node if that is meant, or else bind the variable in the premise";
            self.warn(Diagnostic::new(message).at(self.origin.span).hint(hint));
        }
    }

    fn clauses(&mut self, formula: &Formula, around: Surroundings<'_>) -> Result<Vec<Conclusion>> {
        let classical = Surroundings { classical: true, ..around };
        let opposite = Surroundings { asserted: !around.asserted, ..classical };
        match formula {
            Formula::Statement(_) | Formula::Relation(_) => Ok(self.literal(formula, around)),
            Formula::And(parts) | Formula::Or(parts) => {
                let all_hold = matches!(formula, Formula::And(_)) == around.asserted;
                let inner = if all_hold || parts.len() < 2 { around } else { classical };
                let parts = parts
                    .iter()
                    .map(|part| self.clauses(part, inner))
                    .collect::<Result<Vec<_>>>()?;
                if all_hold {
                    Ok(parts.into_iter().flatten().collect())
                } else {
                    self.disjunction(parts, inner)
                }
            }
            Formula::Not(inner) => self.clauses(inner, opposite),
            Formula::Implies(premise, conclusion) if !around.classical => {
                self.nested_rule(premise, conclusion, around)
            }
            Formula::Implies(premise, conclusion) => self.clauses(
                &Formula::Or(vec![Formula::Not(premise.clone()), (**conclusion).clone()]),
                around,
            ),
            Formula::Equivalent(left, right) => {
                let both = [(left, right), (right, left)]
                    .map(|(a, b)| Formula::Implies(a.clone(), b.clone()));
                self.clauses(&Formula::And(both.to_vec()), classical)
            }
            Formula::Exists(variables, inner) | Formula::ForAll(variables, inner) => {
                if matches!(formula, Formula::Exists(..)) == around.asserted {
                    let mut shared = formula.free_variables();
                    shared.retain(|variable| {
                        around.classical
                            || around.universals.contains(variable)
                            || !self.is_only_quoted(inner, *variable)
                    });
                    let skolemised = self.skolemise(variables, inner, &Vec::from_iter(shared));
                    self.clauses(&skolemised, around)
                } else {
                    let universals = &around.universals.iter().chain(variables).copied().collect();
                    self.clauses(inner, Surroundings { universals, ..around })
                }
            }
        }
    }

    fn is_only_quoted(&self, formula: &Formula, variable: Var) -> bool {
        let mut unquoted = VarSet::new();
        formula.visit_patterns(&mut |pattern| pattern.add_unquoted_variables(&mut unquoted));
        !unquoted.contains(&variable)
    }

    fn nested_rule(
        &mut self,
        premise: &Formula,
        conclusion: &Formula,
        around: Surroundings<'_>,
    ) -> Result<Vec<Conclusion>> {
        self.roles.add(premise, &self.context.terms);
        let bodies = self.body(premise)?;
        let mut universals = around.universals.clone();
        universals.extend(bodies.iter().flatten().flat_map(Literal::binds));
        let premises =
            bodies.into_iter().map(|conditions| Conclusion { conditions, ..Conclusion::default() });
        let conclusions =
            self.clauses(conclusion, Surroundings { universals: &universals, ..around })?;
        self.disjunction(vec![premises.collect(), conclusions], around)
    }

    fn disjunction(
        &mut self,
        parts: Vec<Vec<Conclusion>>,
        around: Surroundings<'_>,
    ) -> Result<Vec<Conclusion>> {
        let mut product = vec![Conclusion { classical: around.classical, ..Conclusion::default() }];
        for part in parts {
            self.context.limits.check(
                Limit::Clauses,
                product.len() * part.len(),
                self.origin.span,
            )?;
            let either = |left: &Conclusion, right: &Conclusion| Conclusion {
                head: [&left.head[..], &right.head].concat(),
                conditions: [&left.conditions[..], &right.conditions].concat(),
                classical: left.classical || right.classical,
            };
            product = product
                .iter()
                .flat_map(|left| part.iter().map(move |right| either(left, right)))
                .collect();
        }
        Ok(product)
    }

    fn literal(&mut self, formula: &Formula, around: Surroundings<'_>) -> Vec<Conclusion> {
        let mut asserted = around.asserted;
        let mut atom = match formula {
            Formula::Statement(atom) => self.statement_atom(atom.terms.clone(), atom.model.clone()),
            Formula::Relation(atom) => {
                self.horn_atom(atom.name, atom.model.clone(), atom.args.clone())
            }
            _ => return Vec::new(),
        };
        self.freeze(&mut atom.args, &|variable| {
            around.classical || around.universals.contains(&variable)
        });
        let literal = match (formula, &atom.args[..]) {
            (Formula::Statement(statement), [_, subject, predicate, object])
                if around.classical =>
            {
                let sides = [subject.clone(), object.clone()];
                match (predicate.as_const(), builtin_named(predicate, &self.context.terms)) {
                    (Some(comparison @ (LOG_EQUAL_TO | LOG_NOT_EQUAL_TO)), _) => {
                        asserted ^= comparison == LOG_NOT_EQUAL_TO;
                        let [left, right] = sides;
                        Literal::Equal(left, right)
                    }
                    (_, Some(builtin)) => {
                        Literal::Builtin(builtin, Box::new(sides), statement.span)
                    }
                    _ => Literal::Atom(atom),
                }
            }
            _ => Literal::Atom(atom),
        };
        let mut conclusion = Conclusion { classical: around.classical, ..Conclusion::default() };
        if asserted { &mut conclusion.head } else { &mut conclusion.conditions }.push(literal);
        vec![conclusion]
    }

    /// The formula with a Skolem term over `arguments` for each of the variables.
    pub(super) fn skolemise(
        &mut self,
        variables: &[Var],
        formula: &Formula,
        arguments: &[Var],
    ) -> Formula {
        let mut formula = formula.clone();
        formula.change_patterns(&mut |pattern| {
            pattern.substitute(&mut |variable| {
                variables.contains(&variable).then(|| self.skolem_term(variable, arguments))
            });
        });
        formula
    }

    pub(super) fn skolem_term(&mut self, variable: Var, arguments: &[Var]) -> Pattern {
        let own = self.context.terms.blank(&format!("sk{}_{}", self.key, variable.0));
        let values = arguments.iter().copied().map(Pattern::Var);
        if !self.normaliser.shares_skolem_symbols {
            return Pattern::Function(own, values.collect());
        }
        let shared = self.context.terms.blank(&format!("sk_of{}", arguments.len()));
        Pattern::Function(shared, std::iter::once(own.into()).chain(values).collect())
    }
}

/// Finds the free variables of plain conclusions that are not in `bound`, outside any formula.
fn unconditional_variables(head: &Formula, bound: &VarSet, found: &mut VarSet) {
    match head {
        Formula::Statement(_) | Formula::Relation(_) => {
            let mut unquoted = VarSet::new();
            head.visit_patterns(&mut |pattern| {
                if !pattern.is_bound(bound) {
                    pattern.add_unquoted_variables(&mut unquoted);
                }
            });
            found.extend(unquoted.difference(bound));
        }
        Formula::And(parts) => {
            parts.iter().for_each(|part| unconditional_variables(part, bound, found))
        }
        Formula::Exists(variables, inner) => {
            unconditional_variables(
                inner,
                &bound.iter().chain(variables).copied().collect(),
                found,
            );
        }
        _ => {}
    }
}
