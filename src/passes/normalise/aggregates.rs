//! Turns a collected list into an aggregate, where built-ins only reduce it to single values.
//!
//! Derivations are traced from the clauses before this step, since they show the list's members.

use crate::builtins::{Builtin, Reduction, SAME_NUMBER, Shape, list_reduction};
use crate::logic::{
    Aggregate, AggregateOutput, Clause, Collect, Direction, Literal, Pattern, Program, Terms, Var,
    VarSet,
};

pub(super) fn recognise_aggregates(program: &mut Program, terms: &Terms) {
    for clause in &mut program.clauses {
        if clause.body.iter().all(|literal| literal.nested().is_none()) {
            continue;
        }
        let mut occurrences = vec![0; clause.variables.len()];
        let mut count = |pattern: &Pattern| {
            pattern.visit_variables(&mut |variable| occurrences[variable.index()] += 1);
        };
        clause.visit_patterns(&mut count);
        clause.witness.iter().flatten().for_each(count);
        let is_asked = clause.direction == Direction::Backward;
        let given = if is_asked { clause.head.variables() } else { VarSet::new() };
        let mut body = std::mem::take(&mut clause.body);
        Recogniser { clause, occurrences, terms }.conjunction(&mut body, &given);
        clause.body = body;
    }
}

struct Recogniser<'a> {
    clause: &'a mut Clause,
    /// How often the clause had each variable at the start.
    occurrences: Vec<usize>,
    terms: &'a Terms,
}

/// The literals that read a list, by position, each with the output that replaces it. One that
/// only removes duplicates has none.
type Readers = Vec<(usize, Option<AggregateOutput>)>;

impl Recogniser<'_> {
    /// `outer` has the variables that may get their values outside the conjunction.
    fn conjunction(&mut self, body: &mut Vec<Literal>, outer: &VarSet) {
        let mut around = outer.clone();
        around.extend(body.iter().flat_map(may_bind));
        for nested in body.iter_mut().filter_map(Literal::nested_mut) {
            self.conjunction(nested, &around);
        }
        let mut position = 0;
        while position < body.len() {
            position = self.replace(body, position, outer).map_or(position + 1, |()| 0);
        }
    }

    /// Replaces the literal at this position and its readers, if they make an aggregate.
    fn replace(&mut self, body: &mut Vec<Literal>, position: usize, outer: &VarSet) -> Option<()> {
        let Literal::Collect(collect) = &body[position] else { return None };
        let Collect { template, body: inner, result } = &**collect;
        let readers = self.readers(body, result.as_var()?, template, false)?;
        let bindable = body.iter().chain(inner).flat_map(may_bind).chain(outer.iter().copied());
        template.is_bound(&bindable.collect()).then_some(())?;
        let (groups, outputs) = (Vec::new(), Vec::new());
        let mut aggregate = Aggregate { body: inner.clone(), groups, outputs, replaces_list: true };
        let mut inside = aggregate.inner_variables();
        inside.append(&mut Pattern::variables_of([template]));
        let results = readers.iter().flat_map(|(_, output)| output).map(|output| &output.result);
        if !Pattern::variables_of(results).is_disjoint(&inside) {
            return None;
        }

        let mut replacements: Vec<Option<Literal>> = body.iter().cloned().map(Some).collect();
        for (reader, output) in readers {
            replacements[reader] = None;
            let Some(mut output) = output else { continue };
            let is_only_bound_here = output.result.as_var().is_some_and(|result| {
                let mut others = body.iter().enumerate().filter(|&(other, _)| other != reader);
                !outer.contains(&result) && others.all(|(_, it)| !may_bind(it).contains(&result))
            });
            if !is_only_bound_here {
                replacements[reader] = Some(self.compared_apart(&mut output));
            }
            aggregate.outputs.push(output);
        }
        replacements[position] = Some(Literal::Aggregate(Box::new(aggregate)));
        *body = replacements.into_iter().flatten().collect();
        Some(())
    }

    /// Gives an output a result of its own, and returns the literal that compares it with the
    /// old one as the built-in did: a number by value, and anything else as a term.
    fn compared_apart(&mut self, output: &mut AggregateOutput) -> Literal {
        let value = Pattern::Var(self.clause.fresh_variable(output.function.name()));
        let object = std::mem::replace(&mut output.result, value.clone());
        match output.function.is_numeric() {
            true => Literal::Builtin(&SAME_NUMBER, Box::new([value, object]), output.span),
            false => Literal::Equal(object, value),
        }
    }

    /// All that reads a list of `value`s, unless something else in the clause has its variable.
    fn readers(
        &self,
        body: &[Literal],
        list: Var,
        value: &Pattern,
        distinct: bool,
    ) -> Option<Readers> {
        let mut direct = Vec::new();
        for (position, literal) in body.iter().enumerate() {
            let Literal::Builtin(builtin, sides, span) = literal else { continue };
            let [subject, object] = &**sides;
            let reduction = list_reduction(builtin, subject, self.terms);
            if let Some((_, reduction)) = reduction.filter(|(read, _)| **read == list.into()) {
                direct.push((position, reduction, object, *span));
            }
        }
        if direct.is_empty() || self.occurrences.get(list.index()) != Some(&(direct.len() + 1)) {
            return None;
        }
        let mut readers = Readers::new();
        for (position, reduction, object, span) in direct {
            let output = match reduction {
                Reduction::Distinct => {
                    readers.append(&mut self.readers(body, object.as_var()?, value, true)?);
                    None
                }
                Reduction::To(function) => {
                    let (value, result) = (value.clone(), object.clone());
                    Some(AggregateOutput { function, value, distinct, result, span })
                }
            };
            readers.push((position, output));
        }
        Some(readers)
    }
}

/// The variables to which a literal may give a value, in whichever direction it runs.
fn may_bind(literal: &Literal) -> VarSet {
    fn has_output(shape: Shape) -> bool {
        match shape {
            Shape::Tuple(parts) => parts.iter().copied().any(has_output),
            _ => shape == Shape::Out,
        }
    }
    match literal {
        Literal::Call(call) => Pattern::variables_of(&call.outputs),
        Literal::Builtin(Builtin { modes, fold, .. }, sides, _) => {
            let splits = fold.as_ref().is_some_and(|fold| fold.split.is_some());
            let subject = splits || modes.iter().any(|mode| has_output(mode.subject));
            let object = modes.iter().any(|mode| has_output(mode.object));
            let open = sides.iter().zip([subject, object]).filter(|&(_, is_open)| is_open);
            Pattern::variables_of(open.map(|(side, _)| side))
        }
        _ => literal.binds(),
    }
}
