//! Property paths.

use spargebra::algebra::PropertyPathExpression as Path;

use super::lowering::{Lowering, all, different, same};
use super::patterns::{Setting, in_graph};
use super::table::{Table, distinct};
use crate::diagnostics::Result;
use crate::logic::{Formula, Pattern, TermId};

/// How often a repeated path is followed.
#[derive(Clone, Copy)]
struct Repetition {
    never: bool,
    many_times: bool,
}

impl Lowering<'_> {
    /// The ways from one end to the other. The variables of the ends are hidden columns.
    pub(super) fn path(
        &mut self,
        ends: &[Pattern; 2],
        path: &Path,
        model: &Pattern,
    ) -> Result<Table> {
        self.nested(|lowering| lowering.walks(ends, path, model))
    }

    fn walks(&mut self, ends: &[Pattern; 2], path: &Path, model: &Pattern) -> Result<Table> {
        let [start, end] = ends.clone();
        let mut repeat = |inner, never, many_times| {
            self.repeat(ends, inner, Repetition { never, many_times }, model)
        };
        Ok(match path {
            Path::ZeroOrMore(inner) => repeat(inner, true, true)?,
            Path::OneOrMore(inner) => repeat(inner, false, true)?,
            Path::ZeroOrOne(inner) => repeat(inner, true, false)?,
            Path::NamedNode(iri) => {
                let predicate = self.iri(iri).into();
                self.edges([start, predicate, end], model)
            }
            Path::NegatedPropertySet(excluded) => {
                let predicate = self.variable("_predicate");
                let mut table = self.edges([start, predicate.into(), end], model);
                table
                    .premises
                    .extend(excluded.iter().map(|iri| different(predicate, self.iri(iri))));
                table
            }
            Path::Reverse(inner) => self.path(&[end, start], inner, model)?,
            Path::Sequence(first, second) => {
                let middle = self.fresh("_middle");
                let first = self.path(&[start, middle.clone()], first, model)?;
                let second = self.path(&[middle, end], second, model)?;
                self.join(first, second)
            }
            Path::Alternative(left, right) => {
                let branches = [self.path(ends, left, model)?, self.path(ends, right, model)?];
                self.union(&branches)
            }
        })
    }

    fn edges(&mut self, triple: [Pattern; 3], model: &Pattern) -> Table {
        let mut table = in_graph(model);
        table.hidden.extend(Pattern::variables_of(&triple));
        table.premises.push(Formula::statement(triple, model.clone(), self.span));
        table
    }

    /// Each pair of ends once, however many ways there are. A constant end is where the search starts.
    fn repeat(
        &mut self,
        ends: &[Pattern; 2],
        path: &Path,
        repetition: Repetition,
        model: &Pattern,
    ) -> Result<Table> {
        let runs_backwards = ends[0].as_const().is_none() && ends[1].as_const().is_some();
        let oriented = |from: &Pattern, to: &Pattern| {
            if runs_backwards { [to.clone(), from.clone()] } else { [from.clone(), to.clone()] }
        };
        let [start, end] = oriented(&ends[0], &ends[1]);
        let [origin, from, to] = ["origin", "from", "to"].map(|name| self.fresh(name));
        let origin = start.as_const().map_or(origin, Pattern::Const);
        let mut step = self.path(&oriented(&from, &to), path, model)?;
        step.hidden = distinct([model, &from, &to].into_iter().filter_map(Pattern::as_var));
        let step = self.define("step", &step.hidden, step.body());

        let relation = self.relation("reaches");
        let reaches = |lowering: &Self, origin: &Pattern, node: &Pattern| {
            let graph = model.as_var().map(Pattern::Var);
            lowering.atom(relation, graph.into_iter().chain([origin.clone(), node.clone()]))
        };
        let first_step = all([same(from.clone(), origin.clone()), step.clone()]);
        self.rule(reaches(self, &origin, &to), first_step);
        if repetition.many_times {
            self.rule(reaches(self, &origin, &to), all([reaches(self, &origin, &from), step]));
        }
        if repetition.never {
            let is_node = self.is_node(&origin, start.as_const(), model);
            self.rule(reaches(self, &origin, &origin), is_node);
        }
        let hidden = distinct([model, &start, &end].into_iter().filter_map(Pattern::as_var));
        Ok(Table { premises: vec![reaches(self, &start, &end)], scope: Vec::new(), hidden })
    }

    /// A path of no steps starts at a given term, or else at any subject or object of the graph.
    fn is_node(&mut self, node: &Pattern, given: Option<TermId>, model: &Pattern) -> Formula {
        if given.is_some() {
            return self.unit(&Setting::in_model(model.clone())).body();
        }
        let [predicate, other] = ["predicate", "other"].map(|name| self.fresh(name));
        let triples = [[node, &predicate, &other], [&other, &predicate, node]];
        Formula::Or(
            triples.map(|triple| self.edges(triple.map(Pattern::clone), model).body()).to_vec(),
        )
    }
}
