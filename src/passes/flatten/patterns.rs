//! Moves lists and function terms into equations that build or open one level each.

use super::draft::Draft;
use crate::logic::{Atom, Clause, Literal, Pattern, Plan, VarSet};

/// Flattens the patterns of a plan whose negations and aggregations are flat.
pub(super) fn flatten_patterns(plan: &Plan) -> Plan {
    let mut draft = Draft::new(plan);
    for component in 0..plan.components.len() {
        for clause in draft.enter(component) {
            let mut flat = FlatClause::new(clause);
            for literal in &clause.body {
                match literal {
                    Literal::Atom(atom) if atom.args.iter().any(Pattern::is_compound) => {
                        flat.push(Literal::Atom(view(&mut draft, clause, atom)));
                    }
                    _ => flat.literal(literal.clone()),
                }
            }
            draft.add(flat.finish());
        }
    }
    draft.finish()
}

/// The rows of an atom with its terms opened, so that a join can start from any part.
fn view(draft: &mut Draft<'_>, within: &Clause, atom: &Atom) -> Atom {
    let (body, columns) = (vec![Literal::Atom(atom.clone())], atom.variables().into_iter());
    let (view, definition) =
        draft.helper((atom.relation, "match"), within, body, columns.collect());
    if let Some(definition) = definition {
        let mut flat = FlatClause::new(&definition);
        flat.literal(Literal::Atom(atom.clone()));
        draft.add(flat.finish());
    }
    view
}

/// A clause whose body holds the flat literals so far.
struct FlatClause {
    clause: Clause,
    bound: VarSet,
}

impl FlatClause {
    fn new(source: &Clause) -> Self {
        Self { clause: source.sibling(source.head.clone(), Vec::new()), bound: VarSet::new() }
    }

    fn finish(mut self) -> Clause {
        let mut args = std::mem::take(&mut self.clause.head.args);
        args.iter_mut().for_each(|arg| self.build(arg));
        self.clause.head.args = args;
        self.clause
    }

    fn push(&mut self, literal: Literal) {
        self.bound.append(&mut literal.binds());
        self.clause.body.push(literal);
    }

    fn literal(&mut self, mut literal: Literal) {
        let matched = match &mut literal {
            Literal::Equal(left, right) => return self.equate(left.clone(), right.clone()),
            Literal::Atom(atom) => self.name_all(&mut atom.args),
            Literal::Call(call) => {
                call.inputs.iter_mut().for_each(|input| self.build(input));
                self.name_all(&mut call.outputs)
            }
            Literal::Collect(collect) => self.name_all([&mut collect.result]),
            Literal::Aggregate(aggregate) => {
                self.name_all(aggregate.outputs.iter_mut().map(|output| &mut output.result))
            }
            Literal::Not(_) | Literal::Builtin(..) => {
                literal.change_patterns(&mut |pattern| self.build(pattern));
                Vec::new()
            }
        };
        self.push(literal);
        matched.into_iter().for_each(|(pattern, whole)| self.equate(pattern, whole));
    }

    /// Matches `pattern` against `whole`, which is bound.
    fn equate(&mut self, mut pattern: Pattern, mut whole: Pattern) {
        if !pattern.is_compound() {
            whole.parts_mut().for_each(|part| self.build(part));
            return self.push(Literal::Equal(pattern, whole));
        }
        self.build(&mut whole);
        if pattern.is_bound(&self.bound) {
            return self.equate(whole, pattern);
        }
        let inner = self.name_all(pattern.parts_mut());
        self.push(Literal::Equal(pattern, whole));
        inner.into_iter().for_each(|(pattern, whole)| self.equate(pattern, whole));
    }

    /// Puts a variable that holds its value in the place of a compound pattern, which is bound.
    fn build(&mut self, pattern: &mut Pattern) {
        for (compound, variable) in self.name_all([pattern]) {
            self.equate(variable, compound);
        }
    }

    /// Puts a new variable in the place of each compound pattern, and returns the pairs.
    fn name_all<'a>(
        &mut self,
        patterns: impl IntoIterator<Item = &'a mut Pattern>,
    ) -> Vec<(Pattern, Pattern)> {
        let name = |pattern: &mut Pattern| {
            let name = if matches!(pattern, Pattern::List(_)) { "list" } else { "term" };
            let variable = Pattern::Var(self.clause.fresh_variable(name));
            (std::mem::replace(pattern, variable.clone()), variable)
        };
        patterns.into_iter().filter(|pattern| pattern.is_compound()).map(name).collect()
    }
}
