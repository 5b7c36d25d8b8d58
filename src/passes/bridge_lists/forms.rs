//! The relations between the nodes of chains and list terms.
//!
//! An engine that does not share the parts of terms would need room for each tail of a list. So
//! only the first node of a stated chain comes with its term, and a tail is made when it is asked for.

use foldhash::HashSet;

use super::flow::Flow;
use super::{backward, cell, is_written_list, uncons, variables};
use crate::builtins::IDENTITY;
use crate::builtins::operations::{CONS, DIFFERENT, MEMBER};
use crate::diagnostics::Span;
use crate::logic::vocabulary::{RDF_FIRST, RDF_NIL, RDF_REST};
use crate::logic::{Atom, Clause, Literal, Pattern, Program, RelationId, Role, TermId, Terms};
use crate::passes::list_facts::ListFact;

/// The relations that are not inputs are asked with their first argument given.
#[derive(Clone, Debug)]
pub(crate) struct ListForms {
    pub(super) first: RelationId,
    pub(super) rest: RelationId,
    pub(super) whole: RelationId,
    nested: RelationId,
    /// The chains that rules derive, with their terms, if they may.
    pub(super) derived: Option<RelationId>,
    /// The term of a stated chain, and any other term as it is. It has one answer.
    pub(crate) stated_list: RelationId,
    /// Likewise, but also the term of a derived chain.
    pub(crate) as_list: RelationId,
    /// Likewise, with terms for the lists among the members too.
    pub(crate) as_value: RelationId,
    /// A list's first member and its rest, which of a chain is the next node.
    pub(crate) opened: RelationId,
    /// A list term itself, and each chain that spells it.
    pub(crate) spelled_by: RelationId,
    /// Any term itself, and a list in its other forms. A chain does not lead to another chain.
    pub(crate) alike: RelationId,
    /// Two given terms that are one, or that spell one list and are not both chains.
    pub(crate) same: RelationId,
    /// Any other two.
    pub(crate) unlike: RelationId,
    pub(crate) flow: Flow,
    /// The relations, predicates and columns in which some premise may give a node.
    given_nodes: HashSet<(RelationId, Option<TermId>, usize)>,
}

fn atom<const N: usize>(relation: RelationId, args: [&Pattern; N]) -> Atom {
    Atom { relation, args: args.into_iter().cloned().collect() }
}

pub(crate) fn row<const N: usize>(relation: RelationId, args: [&Pattern; N]) -> Literal {
    Literal::Atom(atom(relation, args))
}

fn predicate_of(atom: &Atom) -> Option<TermId> {
    atom.args.get(2).filter(|_| atom.relation == RelationId::HOLDS)?.as_const()
}

impl ListForms {
    pub(super) fn declare(program: &mut Program, are_derived: bool, terms: &mut Terms) -> Self {
        let mut given_nodes = HashSet::default();
        for clause in &program.clauses {
            clause.visit_premises(&mut |atom, _| {
                let open = (0..atom.args.len()).filter(|&at| atom.args[at].as_var().is_some());
                given_nodes.extend(open.map(|at| (atom.relation, predicate_of(atom), at)));
            });
        }
        let [first, rest, whole, nested] =
            [ListFact::First, ListFact::Rest, ListFact::Whole, ListFact::Nested]
                .map(|fact| fact.declare(program, terms));
        let mut declare = |name| program.declare(name, ["node", "list"], Role::Internal);
        let (stated_list, derived) = (declare("as_list"), are_derived.then(|| declare("chain")));
        Self {
            first,
            rest,
            whole,
            nested,
            derived,
            stated_list,
            as_list: if are_derived { declare("as_any_list") } else { stated_list },
            as_value: declare("as_value"),
            spelled_by: program.declare("spelled_by", ["list", "node"], Role::Internal),
            opened: program.declare("opened", ["list", "first", "rest"], Role::Internal),
            alike: program.declare("alike", ["list", "form"], Role::Internal),
            same: program.declare("same_list", ["left", "right"], Role::Internal),
            unlike: program.declare("other_list", ["left", "right"], Role::Internal),
            flow: Flow::default(),
            given_nodes,
        }
    }

    /// A literal that waits for `value`, and then matches it in either form against a pattern.
    pub(crate) fn matching(value: Pattern, pattern: Pattern) -> Literal {
        Literal::call(&IDENTITY, vec![value], vec![pattern], Span::NONE)
    }

    /// Whether a call may give a node for this column of a backward rule, or for a list within it.
    pub(crate) fn may_be_given_a_node(&self, head: &Atom, column: usize, terms: &Terms) -> bool {
        let members = head.args[column].list_members(terms).unwrap_or_default();
        let predicate = predicate_of(head);
        members.iter().any(|member| is_written_list(member, terms))
            || head.relation == RelationId::HOLDS && predicate.is_none()
            || [predicate, None]
                .iter()
                .any(|&it| self.given_nodes.contains(&(head.relation, it, column)))
    }

    /// Adds the clauses. Rules derive cells in the models `deriving`, where `None` is any.
    pub(super) fn define(&self, program: &mut Program, deriving: &[Option<TermId>]) {
        let Self { first: first_of, rest: rest_of, whole, nested, .. } = *self;
        let Self {
            stated_list, as_list, as_value, opened, spelled_by, alike, same, unlike, ..
        } = *self;
        let mapped = program.declare("as_values", ["list", "values"], Role::Internal);
        let [node, list, first, rest, other, value, values, any, model] = &variables();
        let names = ["node", "list", "first", "rest", "other", "value", "values", "any", "model"];
        let mut add = |head, body, purpose| {
            program.clauses.push(backward(head, body, &names, purpose));
        };
        let not = |literal| Literal::Not(vec![literal]);
        let cons = |first: &Pattern, rest: &Pattern, list: &Pattern| {
            Literal::call(&CONS, vec![first.clone(), rest.clone()], vec![list.clone()], Span::NONE)
        };

        let purpose = "a chain as a list";
        add(atom(stated_list, [node, node]), vec![not(row(first_of, [node, any]))], purpose);
        add(atom(stated_list, [node, list]), vec![row(whole, [node, list])], purpose);
        let is_tail = vec![
            row(first_of, [node, value]),
            row(rest_of, [other, node]),
            row(stated_list, [other, list]),
            uncons(list, first, rest),
        ];
        add(atom(stated_list, [node, rest]), is_tail, purpose);

        let purpose = "a list's first member and rest";
        let links = vec![row(first_of, [node, first]), row(rest_of, [node, rest])];
        add(atom(opened, [node, first, rest]), links, purpose);
        add(atom(opened, [list, first, rest]), vec![uncons(list, first, rest)], purpose);

        let purpose = "a list in either form";
        add(atom(spelled_by, [list, list]), Vec::new(), purpose);
        for source in [whole, nested].into_iter().chain(self.derived) {
            add(atom(spelled_by, [list, node]), vec![row(source, [node, list])], purpose);
        }

        let purpose = "a list of chains as a list of lists";
        let shallow = [not(row(nested, [node, any])), row(as_list, [node, list])];
        let has_a_node = [
            Literal::call(&MEMBER, vec![list.clone()], vec![other.clone()], Span::NONE),
            row(first_of, [other, first]),
        ];
        add(atom(as_value, [node, value]), vec![row(nested, [node, value])], purpose);
        let is_flat = [Literal::Not(has_a_node.to_vec())];
        add(atom(as_value, [node, list]), [&shallow[..], &is_flat].concat(), purpose);
        let is_mapped = [row(mapped, [list, values])];
        add(
            atom(as_value, [node, values]),
            [&shallow[..], &has_a_node, &is_mapped].concat(),
            purpose,
        );
        let nil = &RDF_NIL.into();
        add(atom(mapped, [nil, nil]), Vec::new(), purpose);
        let step = vec![
            uncons(list, first, rest),
            row(as_value, [first, value]),
            row(mapped, [rest, values]),
            cons(value, values, other),
        ];
        add(atom(mapped, [list, other]), step, purpose);

        let purpose = "a list term and a chain that spells it";
        add(atom(alike, [node, node]), Vec::new(), purpose);
        for form in [as_list, as_value] {
            add(atom(alike, [node, list]), vec![row(form, [node, list])], purpose);
        }
        let is_term = uncons(list, first, rest);
        let as_one = |last| vec![is_term.clone(), row(as_value, [list, value]), last];
        add(atom(alike, [list, node]), as_one(row(spelled_by, [value, node])), purpose);
        add(atom(same, [node, node]), Vec::new(), purpose);
        for sides in [[list, node], [node, list]] {
            add(atom(same, sides), as_one(row(as_value, [node, value])), purpose);
        }
        let differ = |sides: [&Pattern; 2]| {
            Literal::call(&DIFFERENT, sides.map(Pattern::clone).to_vec(), Vec::new(), Span::NONE)
        };
        for (source, compared) in [(as_value, [value, values]), (first_of, [node, other])] {
            let body =
                vec![row(source, [node, value]), row(source, [other, values]), differ(compared)];
            add(atom(unlike, [node, other]), body, purpose);
        }

        let Some(derived) = self.derived else { return };
        let purpose = "a derived chain as a list";
        for source in [stated_list, derived] {
            add(atom(as_list, [node, list]), vec![row(source, [node, list])], purpose);
        }
        let links = vec![row(derived, [node, list]), uncons(list, first, rest)];
        add(atom(opened, [node, first, rest]), links, purpose);
        for own in deriving {
            let model = &own.map_or(model.clone(), Pattern::Const);
            let links = vec![
                Literal::Atom(cell(model, node, RDF_FIRST, first)),
                Literal::Atom(cell(model, node, RDF_REST, other)),
                not(row(first_of, [node, any])),
                row(as_list, [other, rest]),
                cons(first, rest, list),
            ];
            let head = atom(derived, [node, list]);
            program.clauses.push(Clause::generated(head, links, &names, purpose));
        }
    }
}
