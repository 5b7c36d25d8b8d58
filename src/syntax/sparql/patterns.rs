//! Graph patterns.

use std::collections::BTreeSet;

use spargebra::algebra::{AggregateExpression, Expression, GraphPattern};
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern, TriplePattern, Variable};

use super::expressions::Evaluation;
use super::lowering::{Lowering, all, different, same};
use super::table::{Binding, Table};
use super::temporal::with_dates;
use crate::diagnostics::Result;
use crate::logic::vocabulary::{DEFAULT_MODEL, UNBOUND};
use crate::logic::{Formula, Pattern, TermId, Var};
use crate::syntax::rdf::intern;

/// What a pattern is evaluated against.
#[derive(Clone)]
pub(super) struct Setting {
    /// The active graph.
    pub(super) model: Pattern,
    /// The settled solutions that an enclosing `EXISTS` is asked about. Every table of the
    /// pattern extends them, under the same variables.
    pub(super) given: Table,
}

impl Setting {
    pub(super) fn in_model(model: Pattern) -> Self {
        Self { model, given: Table::default() }
    }
}

impl Lowering<'_> {
    pub(super) fn pattern(&mut self, pattern: &GraphPattern, setting: &Setting) -> Result<Table> {
        self.nested(|lowering| lowering.operator(pattern, setting))
    }

    fn operator(&mut self, pattern: &GraphPattern, setting: &Setting) -> Result<Table> {
        Ok(match pattern {
            GraphPattern::Bgp { patterns } if patterns.is_empty() => self.unit(setting),
            GraphPattern::Bgp { patterns } => {
                let mut table = in_graph(&setting.model);
                for triple in patterns {
                    let triple = self.triple(triple, &setting.model, &mut table);
                    table.premises.push(triple);
                }
                self.join(setting.given.clone(), table)
            }
            GraphPattern::Path { subject, path, object } => {
                let mut table = Table::default();
                let ends = [subject, object].map(|end| self.term(end, &mut table));
                let walks = self.path(&ends, path, &setting.model)?;
                let table = self.join(table, walks);
                self.join(setting.given.clone(), table)
            }
            GraphPattern::Join { left, right } => {
                let (left, right) = (self.pattern(left, setting)?, self.pattern(right, setting)?);
                self.join(left, right)
            }
            GraphPattern::LeftJoin { left, right, expression } => {
                let (mut left, right) =
                    (self.pattern(left, setting)?, self.pattern(right, setting)?);
                self.settle(&mut left);
                let mut matched = self.join(left.clone(), right);
                if let Some(condition) = expression {
                    matched = self.filter(matched, condition, setting)?;
                }
                self.optional(&left, matched)
            }
            GraphPattern::Filter { expr, inner } => {
                let table = self.pattern(inner, setting)?;
                self.filter(table, &with_dates(expr, inner), setting)?
            }
            GraphPattern::Union { .. } => {
                let branches =
                    branches(pattern).into_iter().map(|branch| self.pattern(branch, setting));
                let branches = branches.collect::<Result<Vec<_>>>()?;
                self.union(&branches)
            }
            GraphPattern::Graph { name, inner } => self.graph(name, inner, setting)?,
            GraphPattern::Extend { inner, variable, expression } => {
                let table = self.pattern(inner, setting)?;
                self.extend(table, variable.as_str(), &with_dates(expression, inner), setting)?
            }
            GraphPattern::Minus { left, right } => {
                let (left, right) = (self.pattern(left, setting)?, self.pattern(right, setting)?);
                self.minus(left, right, &setting.given)
            }
            GraphPattern::Values { variables, bindings } => {
                let (unit, values) = (self.unit(setting), self.values(variables, bindings));
                self.join(unit, values)
            }
            GraphPattern::Project { .. } => self.subquery(pattern, false, setting)?,
            GraphPattern::Distinct { inner } => self.subquery(inner, true, setting)?,
            GraphPattern::OrderBy { inner, .. } | GraphPattern::Reduced { inner } => {
                self.pattern(inner, setting)?
            }
            GraphPattern::Slice { length, .. } => {
                let keyword = if length.is_some() { "LIMIT" } else { "OFFSET" };
                let feature = format!("{keyword} in a subquery");
                return self.refuse(&feature, keyword, "move it to the outer query");
            }
            GraphPattern::Group { aggregates, .. } => return self.refuse_grouping(aggregates),
            GraphPattern::Service { .. } => {
                return self.refuse("SERVICE", "SERVICE", "give that service's data as a FILE");
            }
        })
    }

    fn refuse_grouping(&self, aggregates: &[(Variable, AggregateExpression)]) -> Result<Table> {
        let hint = "aggregate in an N3 rule with log:collectAllIn, and ask for its conclusion";
        let name = match aggregates.first() {
            None => return self.refuse("GROUP BY", "GROUP", hint),
            Some((_, AggregateExpression::CountSolutions { .. })) => "COUNT".to_owned(),
            Some((_, AggregateExpression::FunctionCall { name, .. })) => name.to_string(),
        };
        self.refuse(&format!("aggregate {name}"), &name, hint)
    }

    /// The one solution that binds nothing new, for each graph that can be the active one.
    pub(super) fn unit(&mut self, setting: &Setting) -> Table {
        if setting.model == DEFAULT_MODEL.into() {
            return setting.given.clone();
        }
        let mut graphs = in_graph(&setting.model);
        let any_triple = ["s", "p", "o"].map(|name| self.fresh(name));
        graphs.premises.push(Formula::statement(any_triple, setting.model.clone(), self.span));
        graphs.premises = vec![self.define("graph", &graphs.hidden, graphs.body())];
        self.join(setting.given.clone(), graphs)
    }

    pub(super) fn triple(
        &mut self,
        triple: &TriplePattern,
        model: &Pattern,
        table: &mut Table,
    ) -> Formula {
        Formula::statement(self.parts(triple, table), model.clone(), self.span)
    }

    fn parts(&mut self, triple: &TriplePattern, table: &mut Table) -> [Pattern; 3] {
        let predicate = triple.predicate.clone().into();
        [&triple.subject, &predicate, &triple.object].map(|term| self.term(term, table))
    }

    /// A blank node is a variable whose name no `SELECT` can write.
    fn term(&mut self, term: &TermPattern, table: &mut Table) -> Pattern {
        let (name, shown) = match term {
            TermPattern::NamedNode(iri) => return self.iri(iri).into(),
            TermPattern::Literal(literal) => return self.literal(literal).into(),
            TermPattern::Triple(triple) => {
                return Pattern::triple_term(self.parts(triple, table), &mut self.context.terms);
            }
            TermPattern::Variable(variable) => (variable.as_str().to_owned(), variable.as_str()),
            TermPattern::BlankNode(node) => (node.to_string(), "_node"),
        };
        let known = table.binding(&name).map(|binding| binding.variable);
        Pattern::Var(known.unwrap_or_else(|| {
            let variable = self.variable(shown);
            table.scope.push(Binding { name, variable, certain: true });
            variable
        }))
    }

    fn graph(
        &mut self,
        name: &NamedNodePattern,
        inner: &GraphPattern,
        setting: &Setting,
    ) -> Result<Table> {
        let mut named = Table::default();
        let model = self.term(&name.clone().into(), &mut named);
        let inside = self.pattern(inner, &Setting { model, given: setting.given.clone() })?;
        let (inside, outside) = (self.join(inside, named), self.unit(setting));
        Ok(self.join(outside, inside))
    }

    fn filter(&mut self, table: Table, condition: &Expression, setting: &Setting) -> Result<Table> {
        let mut evaluation = Evaluation { table, model: setting.model.clone() };
        let truth = self.truth(condition, &mut evaluation)?;
        evaluation.table.premises.push(truth.yes);
        Ok(evaluation.table)
    }

    /// `BIND`: where the expression is an error, the variable stays unbound.
    pub(super) fn extend(
        &mut self,
        table: Table,
        name: &str,
        expression: &Expression,
        setting: &Setting,
    ) -> Result<Table> {
        let mut evaluation = Evaluation { table, model: setting.model.clone() };
        let value = self.value(expression, &mut evaluation)?;
        let (mut table, variable) = (evaluation.table, self.variable(name));
        let certain = value.premise == Formula::TRUE;
        if !certain {
            self.settle(&mut table);
        }
        let mut extended = table.clone();
        extended.premises.push(all([value.premise, same(variable, value.term)]));
        extended.hidden.push(variable);
        if !certain {
            extended = self.optional(&table, extended);
        }
        Ok(self.join(extended, Table::naming(name, variable, certain)))
    }

    fn values(&mut self, variables: &[Variable], rows: &[Vec<Option<GroundTerm>>]) -> Table {
        let mut cell = |term: &Option<GroundTerm>| match term {
            Some(term) => intern(oxrdf::Term::from(term.clone()).as_ref(), &mut self.context.terms),
            None => UNBOUND,
        };
        let rows: Vec<Vec<TermId>> =
            rows.iter().map(|row| row.iter().map(&mut cell).collect()).collect();
        let mut table = Table::default();
        for (column, name) in variables.iter().map(Variable::as_str).enumerate() {
            let certain = rows.iter().all(|row| row[column] != UNBOUND);
            table.scope.push(Binding {
                name: name.to_owned(),
                variable: self.variable(name),
                certain,
            });
        }
        let repeats = BTreeSet::from_iter(&rows).len() < rows.len();
        table.hidden.extend(repeats.then(|| self.variable("_row")));
        let relation = self.relation("values");
        for (number, row) in rows.into_iter().enumerate() {
            let tag = repeats.then(|| self.integer(number));
            self.rule(
                self.atom(relation, row.into_iter().map(Pattern::Const).chain(tag)),
                Formula::TRUE,
            );
        }
        table.premises.push(self.atom(relation, table.columns()));
        table
    }

    fn subquery(
        &mut self,
        query: &GraphPattern,
        distinct: bool,
        setting: &Setting,
    ) -> Result<Table> {
        let GraphPattern::Project { inner, variables } = query else {
            return self.pattern(query, setting);
        };
        let mut table = self.pattern(inner, &Setting::in_model(setting.model.clone()))?;
        let hidden: Vec<Var> =
            if distinct { setting.model.as_var().into_iter().collect() } else { table.columns() };
        table.scope.retain(|binding| variables.iter().any(|shown| shown.as_str() == binding.name));
        Ok(self.join(setting.given.clone(), Table { hidden, ..table }))
    }
}

/// A table whose premises will bind the active graph. A variable stands only for a named one.
pub(super) fn in_graph(model: &Pattern) -> Table {
    let graph = model.as_var();
    let premises = graph.map(|graph| different(graph, DEFAULT_MODEL)).into_iter().collect();
    Table { premises, scope: Vec::new(), hidden: graph.into_iter().collect() }
}

/// The operands of a chain of `UNION`.
fn branches(mut pattern: &GraphPattern) -> Vec<&GraphPattern> {
    let mut branches = Vec::new();
    while let GraphPattern::Union { left, right } = pattern {
        branches.push(&**right);
        pattern = left;
    }
    branches.push(pattern);
    branches.reverse();
    branches
}
