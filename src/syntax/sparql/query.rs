//! The query forms and their solution modifiers.

use spargebra::algebra::{Expression, GraphPattern, OrderExpression};
use spargebra::term::{TriplePattern, Variable};

use super::lowering::Lowering;
use super::patterns::Setting;
use super::table::{Table, distinct};
use crate::diagnostics::Result;
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{
    AnswerStyle, Formula, Pattern, Projection, Query, QueryForm, Sentence, SortKey, Var,
};

/// A query's pattern, with the modifiers around it taken off.
struct Modified<'a> {
    pattern: &'a GraphPattern,
    selected: &'a [Variable],
    order: &'a [OrderExpression],
    projection: Projection,
}

impl<'a> Modified<'a> {
    fn of(mut pattern: &'a GraphPattern) -> Self {
        let (mut selected, mut order, mut projection) = (&[][..], &[][..], Projection::default());
        if let GraphPattern::Slice { inner, start, length } = pattern {
            (pattern, projection.offset, projection.limit) = (inner, *start, *length);
        }
        if let GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } = pattern {
            (pattern, projection.distinct) = (inner, true);
        }
        if let GraphPattern::Project { inner, variables } = pattern {
            (pattern, selected) = (inner, variables);
        }
        if let GraphPattern::OrderBy { inner, expression } = pattern {
            (pattern, order) = (inner, expression);
        }
        Self { pattern, selected, order, projection }
    }
}

impl Lowering<'_> {
    pub(super) fn query(mut self, query: &spargebra::Query) -> Result<Vec<Sentence>> {
        use spargebra::Query::{Ask, Construct, Select};
        if query.dataset().is_some() {
            let hint = "give the graphs as FILEs, or with `--model NAME=FILE`";
            return self.refuse("FROM", "FROM", hint);
        }
        let (Select { pattern, .. } | Construct { pattern, .. } | Ask { pattern, .. }) = query
        else {
            return self.refuse(
                "DESCRIBE",
                "DESCRIBE",
                "say which triples you want with CONSTRUCT",
            );
        };
        let Modified { pattern, selected, order, mut projection } = Modified::of(pattern);
        let setting = Setting::in_model(DEFAULT_MODEL.into());
        let mut table = self.pattern(pattern, &setting)?;
        for (number, key) in order.iter().enumerate() {
            let (OrderExpression::Asc(expression) | OrderExpression::Desc(expression)) = key;
            let name = match expression {
                Expression::Variable(variable) => variable.as_str().to_owned(),
                _ => {
                    let name = format!("sort key {number}");
                    table = self.extend(table, &name, expression, &setting)?;
                    name
                }
            };
            let descending = matches!(key, OrderExpression::Desc(_));
            let sort_key =
                table.binding(&name).map(|own| SortKey { variable: own.variable, descending });
            projection.order.extend(sort_key);
        }

        let is_cut = projection.offset > 0 || projection.limit.is_some();
        let (form, shown, counts) = match query {
            Construct { template, .. } => {
                let (triples, shown, makes_nodes) = self.template(template, &table);
                (QueryForm::Construct(triples), shown, is_cut || makes_nodes)
            }
            Select { .. } => {
                let shown: Vec<Var> =
                    selected.iter().map(|name| self.shown(name, &table)).collect();
                (QueryForm::Select(shown.clone(), AnswerStyle::Table), shown, !projection.distinct)
            }
            _ => (QueryForm::Select(Vec::new(), AnswerStyle::Table), Vec::new(), is_cut),
        };
        let keys = projection.order.iter().map(|key| key.variable);
        let others = if counts { table.columns() } else { Vec::new() };
        let columns = distinct(shown.into_iter().chain(keys).chain(others));
        Ok(self.finish(Query { body: table.body(), columns, form, projection }))
    }

    fn shown(&mut self, name: &Variable, table: &Table) -> Var {
        let binding = table.binding(name.as_str());
        binding.map_or_else(|| self.variable(name.as_str()), |own| own.variable)
    }

    /// The triples to construct, their variables, and whether they have blank nodes.
    fn template(&mut self, triples: &[TriplePattern], table: &Table) -> (Formula, Vec<Var>, bool) {
        let is_blank = |name: &str| name.starts_with("_:");
        let mut known = table.clone();
        known.scope.retain(|binding| !is_blank(&binding.name));
        let model = Pattern::Const(DEFAULT_MODEL);
        let triples = Formula::And(
            triples.iter().map(|triple| self.triple(triple, &model, &mut known)).collect(),
        );
        let used = triples.variables();
        let [blanks, variables] = [true, false].map(|blank| -> Vec<Var> {
            let own = known.scope.iter().filter(|own| is_blank(&own.name) == blank);
            own.map(|own| own.variable).filter(|variable| used.contains(variable)).collect()
        });
        let makes_nodes = !blanks.is_empty();
        (Formula::exists(blanks, triples), variables, makes_nodes)
    }
}
