//! Lets rules take a list term and an `rdf:first`/`rdf:rest` chain alike.
//!
//! A chain keeps its nodes. Here a premise with a list pattern is made to match them too. What a
//! built-in needs depends on its direction, so `demand` does that, with the [`ListForms`] made here.

mod computed_cells;
pub(super) mod flow;
mod forms;
mod patterns;

pub(super) use flow::{Held, Holdings, makes_lists};
pub(super) use forms::{ListForms, row};

use super::census::Census;
use super::unit::Unit;
use crate::builtins::operations::UNCONS;
use crate::diagnostics::Span;
use crate::logic::vocabulary::{RDF_FIRST, RDF_REST};
use crate::logic::{
    Atom, Clause, Direction, Literal, Pattern, Program, Quad, RelationId, Role, Term, TermId,
    Terms, Var,
};

/// Returns whether the program now derives cells, which are not to be printed. `census` is `None`
/// if the data may yet change.
pub(crate) fn bridge_lists(
    unit: &mut Unit,
    facts: &[Quad],
    census: Option<&Census>,
    terms: &mut Terms,
) -> bool {
    let program = &mut unit.program;
    let mut deriving: Vec<Option<TermId>> = (program.clauses.iter())
        .filter(|clause| cell_part(&clause.head).is_some())
        .map(|clause| clause.head.args[0].as_const())
        .collect();
    deriving.sort_unstable();
    deriving.dedup();
    let is_of_node = |fact: &Quad| {
        fact.triple[1] == RDF_FIRST && !matches!(terms.get(fact.triple[0]), Term::Cons(..))
    };
    let has_chains = census.is_none() || !deriving.is_empty() || facts.iter().any(is_of_node);
    let derives_cells = computed_cells::read_cells_of_computed_lists(program, terms);
    let is_of_term = |fact: &Quad| fact.triple[1] == RDF_FIRST && !is_of_node(fact);
    let users = || program.clauses.iter().filter(|clause| clause.origin.is_users());
    let may_join_terms = || {
        users().any(|clause| clause.head.args.iter().any(|arg| is_written_list(arg, terms)))
            || users().next().is_some() && facts.iter().any(is_of_term)
    };
    if has_chains
        && (program.clauses.iter().any(|clause| may_take_lists(clause, program, terms))
            || may_join_terms())
    {
        let mut forms = ListForms::declare(program, !deriving.is_empty(), terms);
        patterns::match_chains_too(program, &forms, census, terms);
        forms.flow =
            flow::Flow::of(program, facts, [forms.first, forms.rest], census.is_none(), terms);
        forms.define(program, &deriving);
        unit.list_forms = Some(forms);
    }
    derives_cells
}

/// The preludes walk the cells themselves.
fn may_take_lists(clause: &Clause, program: &Program, terms: &Terms) -> bool {
    let has_list = |atom: &Atom| match &program[atom.relation].role {
        Role::Table(rows) => rows.cells().iter().any(|&it| is_written_list(&it.into(), terms)),
        _ => atom.args.iter().any(|arg| is_written_list(arg, terms)),
    };
    !clause.origin.is_prelude()
        && (clause.direction == Direction::Backward && has_list(&clause.head)
            || clause.body.iter().any(|literal| literal.as_atom().is_none_or(has_list)))
}

/// Whether it is a list with members, which a node may spell.
pub(super) fn is_written_list(pattern: &Pattern, terms: &Terms) -> bool {
    match pattern {
        Pattern::List(members) => !members.is_empty(),
        Pattern::Const(term) => matches!(terms.get(*term), Term::Cons(..)),
        _ => false,
    }
}

fn variables<const N: usize>() -> [Pattern; N] {
    std::array::from_fn(|number| Var(number as u32).into())
}

fn cell_part(atom: &Atom) -> Option<TermId> {
    let predicate = atom.args.get(2).filter(|_| atom.relation == RelationId::HOLDS)?.as_const()?;
    matches!(predicate, RDF_FIRST | RDF_REST).then_some(predicate)
}

fn cell(model: &Pattern, list: &Pattern, part: TermId, value: &Pattern) -> Atom {
    Atom::holds(model.clone(), [list.clone(), part.into(), value.clone()])
}

fn uncons(list: &Pattern, first: &Pattern, rest: &Pattern) -> Literal {
    Literal::call(&UNCONS, vec![list.clone()], vec![first.clone(), rest.clone()], Span::NONE)
}

fn backward(head: Atom, body: Vec<Literal>, names: &[&str], purpose: &str) -> Clause {
    Clause { direction: Direction::Backward, ..Clause::generated(head, body, names, purpose) }
}
