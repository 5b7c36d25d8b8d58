//! Guesses at the sizes of relations, from the data.

use std::collections::BTreeMap;

use super::components::components;
use crate::logic::{Clause, Literal, Pattern, Plan, Program, RelationId, Role, Rows, Terms, Var};

/// The guess for a relation whose data is not known yet, or that is still being derived.
const UNKNOWN_ROWS: f64 = 1_000.0;

type Estimate = (f64, Vec<f64>);

/// The value of [`Plan::estimates`]. With `data_is_final`, an input without rows stays empty.
fn estimates(
    plan: &Plan,
    data: &BTreeMap<RelationId, Rows>,
    data_is_final: bool,
    terms: &Terms,
) -> Vec<Estimate> {
    let program = &plan.program;
    let unknown = |arity| (UNKNOWN_ROWS, vec![UNKNOWN_ROWS / 4.0; arity]);
    let mut estimates: Vec<Estimate> =
        program.relations.iter().map(|relation| unknown(relation.arity())).collect();
    let mut counter = DistinctCounter { last_seen_in: vec![0; terms.count()], column: 0 };
    for &id in &plan.inputs {
        let rows = match &program[id].role {
            Role::Table(rows) => Some(&**rows),
            _ => data.get(&id).filter(|rows| data_is_final || !rows.is_empty()),
        };
        if let Some(rows) = rows {
            let distinct = (0..rows.arity()).map(|column| counter.count(rows, column)).collect();
            estimates[id.index()] = (rows.len() as f64, distinct);
        }
    }
    for component in &plan.components {
        for _ in 0..=usize::from(component.recursive) {
            let empty = |&id: &RelationId| (id, (0.0, vec![0.0; program[id].arity()]));
            let mut totals: BTreeMap<_, Estimate> = component.relations.iter().map(empty).collect();
            for clause in component.clauses.iter().map(|&index| &program.clauses[index]) {
                let (rows, distinct) = of_clause(clause, &estimates);
                if let Some(total) = totals.get_mut(&clause.head.relation) {
                    total.0 += rows;
                    total.1.iter_mut().zip(distinct).for_each(|(sum, more)| *sum += more);
                }
            }
            totals.into_iter().for_each(|(id, total)| estimates[id.index()] = total);
        }
    }
    estimates
}

struct DistinctCounter {
    last_seen_in: Vec<u32>,
    column: u32,
}

impl DistinctCounter {
    fn count(&mut self, rows: &Rows, column: usize) -> f64 {
        self.column += 1;
        let is_new = |row: &&[crate::logic::TermId]| {
            std::mem::replace(&mut self.last_seen_in[row[column].index()], self.column)
                != self.column
        };
        rows.iter().filter(is_new).count() as f64
    }
}

/// Takes columns to be independent and values to be evenly spread.
fn of_clause(clause: &Clause, estimates: &[Estimate]) -> Estimate {
    let mut rows = 1.0_f64;
    let mut values: BTreeMap<Var, f64> = BTreeMap::new();
    for atom in clause.body.iter().filter_map(Literal::as_atom) {
        let (size, distinct) = &estimates[atom.relation.index()];
        rows *= size;
        for (arg, &distinct) in atom.args.iter().zip(distinct) {
            match arg.as_var().map(|variable| (variable, values.get(&variable).copied())) {
                Some((variable, None)) => _ = values.insert(variable, distinct),
                Some((variable, Some(earlier))) => {
                    rows /= earlier.max(distinct).max(1.0);
                    values.insert(variable, earlier.min(distinct));
                }
                None => rows /= distinct.max(1.0),
            }
        }
        rows = rows.min(1e12);
    }
    let of_column = |arg: &Pattern| match arg {
        Pattern::Const(_) => 1.0,
        Pattern::Var(variable) => values.get(variable).map_or(rows, |count| count.min(rows)),
        _ => rows,
    };
    let distinct: Vec<f64> = clause.head.args.iter().map(of_column).collect();
    (rows.min(distinct.iter().product()), distinct)
}

/// A program with its order of evaluation and the sizes of its relations.
pub(crate) fn plan_for(
    program: Program,
    data: &BTreeMap<RelationId, Rows>,
    data_is_final: bool,
    terms: &Terms,
) -> Plan {
    let (components, inputs) = components(&program);
    let mut plan = Plan { program, components, inputs, estimates: Vec::new() };
    plan.estimates = estimates(&plan, data, data_is_final, terms);
    plan
}
