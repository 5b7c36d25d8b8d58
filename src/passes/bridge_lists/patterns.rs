//! Makes a premise with a list pattern match the chains that spell such a list.

use super::forms::{ListForms, row};
use super::is_written_list;
use crate::analysis::AtomIndex;
use crate::logic::vocabulary::RDF_NIL;
use crate::logic::{
    Atom, Clause, Direction, Literal, Pattern, Program, RelationId, Role, Terms, VarSet,
};
use crate::passes::census::Census;

/// A longer pattern is matched against the chain's term, and not cell by cell.
const MOST_JOINED_CELLS: usize = 6;
/// Each list of a premise multiplies its clauses. Only a Horn atom has more.
const MOST_VARIED_COLUMNS: usize = 4;

/// An argument, and what must hold of it.
type Form = (Pattern, Vec<Literal>);

struct Matcher<'a> {
    forms: &'a ListForms,
    census: Option<&'a Census>,
    terms: &'a Terms,
    heads: &'a [(Atom, Direction)],
    index: AtomIndex<usize>,
}

/// Replaces each such premise by a relation that has a clause for each form of its lists.
pub(super) fn match_chains_too(
    program: &mut Program,
    forms: &ListForms,
    census: Option<&Census>,
    terms: &Terms,
) {
    let heads: Vec<_> = program.clauses.iter().map(|it| (it.head.clone(), it.direction)).collect();
    let index = AtomIndex::new(heads.iter().map(|(head, _)| head).zip(0..));
    let matcher = Matcher { forms, census, terms, heads: &heads, index };
    for mut clause in std::mem::take(&mut program.clauses) {
        if clause.origin.is_users() {
            let tabled = tabled_lists(&clause, program, terms);
            let mut body = std::mem::take(&mut clause.body);
            Literal::change_atoms(&mut body, &mut |atom, _| {
                matcher.replace(atom, &tabled, &mut clause, program);
            });
            clause.body = body;
        }
        program.clauses.push(clause);
    }
}

/// The variables that stand for the lists of folded rules.
fn tabled_lists(clause: &Clause, program: &Program, terms: &Terms) -> VarSet {
    let mut found = VarSet::new();
    for atom in clause.body.iter().filter_map(Literal::as_atom) {
        let Role::Table(rows) = &program[atom.relation].role else { continue };
        let has_list = |at: &usize| rows.iter().any(|row| is_written_list(&row[*at].into(), terms));
        found.extend((0..atom.args.len()).filter(has_list).filter_map(|at| atom.args[at].as_var()));
    }
    found
}

impl Matcher<'_> {
    fn replace(
        &self,
        atom: &mut Atom,
        tabled: &VarSet,
        clause: &mut Clause,
        program: &mut Program,
    ) {
        let is_list = |&column: &usize| {
            let arg = &atom.args[column];
            is_written_list(arg, self.terms) || arg.as_var().is_some_and(|it| tabled.contains(&it))
        };
        let mut columns: Vec<usize> = (0..atom.args.len()).filter(is_list).collect();
        if columns.is_empty() || program[atom.relation].is_input() {
            return;
        }
        let mut open = atom.clone();
        columns.iter().for_each(|&at| open.args[at] = clause.fresh_variable("node").into());
        let heads: Vec<_> =
            self.index.candidates(&open).iter().map(|&it| &self.heads[it]).collect();
        let is_call = heads.iter().any(|(_, direction)| *direction == Direction::Backward);
        let is_stated = atom.relation == RelationId::HOLDS
            && self.census.is_none_or(|census| census.may_state(&open));
        columns.retain(|&column| {
            is_stated
                || heads.iter().any(|(head, direction)| {
                    *direction == Direction::Forward
                        || !is_written_list(&head.args[column], self.terms)
                })
        });
        if columns.is_empty() {
            return;
        }

        let mut bodies = vec![(atom.clone(), Vec::new())];
        for &column in columns.iter().take(MOST_VARIED_COLUMNS) {
            let forms = self.forms_of(&atom.args[column], &open.args[column], is_call, clause);
            let with_form = |(mut atom, mut tests): (Atom, Vec<Literal>), (arg, more): &Form| {
                atom.args[column] = arg.clone();
                tests.extend_from_slice(more);
                (atom, tests)
            };
            bodies = (bodies.iter())
                .flat_map(|body| forms.iter().map(|form| with_form(body.clone(), form)))
                .collect();
        }
        *atom =
            program.declare_over("with_list", atom.variables(), &clause.variables, Role::Internal);
        let direction = if is_call { Direction::Backward } else { Direction::Forward };
        for (premise, mut body) in bodies {
            body.insert(0, Literal::Atom(premise));
            program.clauses.push(Clause { direction, ..clause.sibling(atom.clone(), body) });
        }
    }

    /// As a term, as a stated chain and as a derived one. A backward rule gets its term as written.
    fn forms_of(
        &self,
        list: &Pattern,
        node: &Pattern,
        is_call: bool,
        clause: &mut Clause,
    ) -> Vec<Form> {
        let ListForms { first, rest, whole, derived, .. } = *self.forms;
        let (mut members, mut inner) =
            (list.list_members(self.terms).unwrap_or_default(), Vec::new());
        for member in members.iter_mut().filter(|member| is_written_list(member, self.terms)) {
            let value = Pattern::from(clause.fresh_variable("member"));
            inner.push(ListForms::matching(value.clone(), std::mem::replace(member, value)));
        }
        let mut forms = vec![match is_call || inner.is_empty() {
            true => (list.clone(), Vec::new()),
            false => (Pattern::List(members.clone()), inner.clone()),
        }];
        let by_term = |source, clause: &mut Clause| {
            let is_chain = row(source, [node, &clause.fresh_variable("any").into()]);
            (node.clone(), vec![is_chain, ListForms::matching(node.clone(), list.clone())])
        };
        if (1..=MOST_JOINED_CELLS).contains(&members.len()) {
            let (mut cell, mut links) = (node.clone(), Vec::new());
            for (position, member) in (1..).zip(&members) {
                let is_last = position == members.len();
                let next =
                    if is_last { RDF_NIL.into() } else { clause.fresh_variable("cell").into() };
                links.extend([row(first, [&cell, member]), row(rest, [&cell, &next])]);
                cell = next;
            }
            forms.push((node.clone(), [links, inner].concat()));
        } else {
            forms.push(by_term(if is_call { whole } else { first }, clause));
        }
        forms.extend(derived.map(|derived| by_term(derived, clause)));
        forms
    }
}
