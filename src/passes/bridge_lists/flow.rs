//! Finds the variables in which a list term may meet a chain, so that only those pay for it.

use std::ops::BitOr;

use foldhash::{HashMap, HashSet};

use super::cell_part;
use crate::builtins::{IDENTITY, Operation, Shape};
use crate::logic::vocabulary::{RDF_FIRST, RDF_REST};
use crate::logic::{
    Atom, Clause, Direction, Literal, Pattern, Program, Quad, RelationId, Term, TermId, Terms, Var,
    VarSet,
};

/// The operations whose outputs are lists.
pub(crate) const MAKING_LISTS: &[&str] = &[
    "cons",
    "append",
    "append_all",
    "split",
    "remove",
    "remove_at",
    "remove_duplicates",
    "reverse",
    "sort",
    "scrape_all",
    "search",
    "graph_list",
    "rests",
    "sort_distinct",
    "permutation",
    "intersection",
    "transpose",
    "cartesian_product",
    "words",
];

pub(crate) fn makes_lists(operation: &Operation) -> bool {
    MAKING_LISTS.contains(&operation.name)
}

const TERM: u8 = 1;
const CHAIN: u8 = 2;

/// The forms of list that a value may have, and that its members may have at any depth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Held {
    own: u8,
    inner: u8,
}

impl Held {
    /// A formula with lists, which are terms there.
    const FORMULA: Self = Self { own: 0, inner: TERM };

    fn term_of(members: Self) -> Self {
        Self { own: TERM, inner: members.own | members.inner }
    }

    pub(crate) fn members(self) -> Self {
        Self { own: self.inner, inner: self.inner }
    }

    pub(crate) fn is_mixed(self) -> bool {
        self.own == TERM | CHAIN || self.own != 0 && self.inner == TERM | CHAIN
    }

    pub(crate) fn has_chain(self) -> bool {
        (self.own | self.inner) & CHAIN != 0
    }

    /// Returns whether that was new.
    fn add(&mut self, more: Self) -> bool {
        std::mem::replace(self, *self | more) != *self
    }
}

impl BitOr for Held {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { own: self.own | other.own, inner: self.inner | other.inner }
    }
}

/// What the variables of one clause may hold.
#[derive(Default)]
pub(crate) struct Holdings {
    variables: HashMap<Var, Held>,
    has_grown: bool,
}

impl Holdings {
    pub(crate) fn has_mixed(&self) -> bool {
        self.variables.values().any(|held| held.is_mixed())
    }

    pub(crate) fn of(&self, pattern: &Pattern, terms: &Terms) -> Held {
        match pattern {
            Pattern::Var(variable) => self.variables.get(variable).copied().unwrap_or_default(),
            Pattern::Const(term) => held_by_term(*term, terms),
            Pattern::List(members) => Held::term_of(self.of_all(members, terms)),
            Pattern::Quoted(_) if pattern.parts().any(|it| self.of(it, terms).own != 0) => {
                Held::FORMULA
            }
            _ => Held::default(),
        }
    }

    fn of_all(&self, patterns: &[Pattern], terms: &Terms) -> Held {
        patterns.iter().fold(Held::default(), |all, pattern| all | self.of(pattern, terms))
    }

    fn give(&mut self, pattern: &Pattern, held: Held) {
        match pattern {
            _ if held == Held::default() => {}
            Pattern::Var(it) => self.has_grown |= self.variables.entry(*it).or_default().add(held),
            Pattern::List(_) | Pattern::Quoted(_) => {
                pattern.parts().for_each(|part| self.give(part, held.members()));
            }
            _ => {}
        }
    }

    fn apply(&mut self, operation: &Operation, inputs: Held, outputs: &[Pattern]) {
        for (position, output) in outputs.iter().enumerate() {
            let held = match (operation.name, position) {
                _ if *operation == IDENTITY => inputs,
                ("rest" | "copy", _) | ("uncons", 1) => inputs,
                ("cons", _) => Held::term_of(inputs),
                ("select", 1) => Held::term_of(inputs.members()),
                _ if makes_lists(operation) => Held::term_of(inputs.members()),
                ("first" | "last" | "uncons" | "member" | "member_at" | "select", _)
                | ("iterate", 1)
                | ("statement" | "only_statement", 0 | 2) => inputs.members(),
                ("conclusion" | "conjunction" | "semantics" | "parsed_as_n3", _) => Held::FORMULA,
                _ => continue,
            };
            self.give(output, held);
        }
    }

    /// Parts a built-in's argument into what the inputs hold, and the outputs.
    fn wire(&self, shape: Shape, side: &Pattern, to: &mut (Held, Vec<Pattern>), terms: &Terms) {
        match (shape, side.list_members(terms)) {
            (Shape::Out, _) => to.1.push(side.clone()),
            (Shape::Tuple(shapes), Some(members)) => {
                shapes.iter().zip(&members).for_each(|(&it, part)| self.wire(it, part, to, terms));
            }
            (Shape::Tuple(_), None) => _ = to.0.add(self.of(side, terms).members()),
            _ => _ = to.0.add(self.of(side, terms)),
        }
    }
}

fn held_by_term(term: TermId, terms: &Terms) -> Held {
    let depth = terms.depth(term);
    match (depth > 0).then(|| terms.get(term)) {
        Some(Term::Cons(..)) => Held { own: TERM, inner: if depth > 1 { TERM } else { 0 } },
        Some(Term::Formula(_)) if depth > 1 => Held::FORMULA,
        _ => Held::default(),
    }
}

/// A relation, with its predicate if it is `holds`.
type Kind = (RelationId, Option<TermId>);

/// A statement with any predicate has none: it would mix all that the data holds.
fn kind_of(atom: &Atom) -> Option<Kind> {
    match atom.relation {
        RelationId::HOLDS => Some((atom.relation, Some(atom.args[2].as_const()?))),
        other => Some((other, None)),
    }
}

/// What each column may hold.
#[derive(Clone, Debug, Default)]
pub(crate) struct Flow {
    columns: HashMap<(Kind, usize), Held>,
    /// What backward rules conclude. A call gives them its arguments.
    called: HashSet<Kind>,
    /// The relations from a chain's node to its member, and to the next node.
    links: Vec<RelationId>,
}

impl Flow {
    /// If the data may change, a predicate that nothing states or concludes yet may come to hold
    /// chains.
    pub(super) fn of(
        program: &Program,
        facts: &[Quad],
        links: [RelationId; 2],
        data_may_change: bool,
        terms: &Terms,
    ) -> Self {
        let clauses: Vec<_> = program.clauses.iter().filter(|it| it.origin.is_users()).collect();
        let mut flow = Self { links: links.to_vec(), ..Self::default() };
        let mut readers = HashMap::<Kind, Vec<usize>>::default();
        for (number, clause) in clauses.iter().enumerate() {
            let mut note = |kind: Kind| readers.entry(kind).or_default().push(number);
            clause.visit_premises(&mut |atom, _| kind_of(atom).into_iter().for_each(&mut note));
            if let Some(kind) = kind_of(&clause.head).filter(|_| is_backward(clause)) {
                note(kind);
                flow.called.insert(kind);
            }
        }
        let chain = flow.read_facts(facts, data_may_change, terms);
        if data_may_change {
            let stated = facts.iter().map(|fact| (RelationId::HOLDS, Some(fact.triple[1])));
            let known: HashSet<Kind> =
                clauses.iter().filter_map(|it| kind_of(&it.head)).chain(stated).collect();
            for &kind in readers.keys().filter(|it| it.1.is_some() && !known.contains(it)) {
                [1, 3].into_iter().for_each(|column| _ = flow.add(kind, column, chain));
            }
        }

        let mut pending: Vec<usize> = (0..clauses.len()).collect();
        while let Some(number) = pending.pop() {
            let (clause, holdings) = (clauses[number], flow.holdings(clauses[number], terms));
            let mut targets = vec![&clause.head];
            clause
                .visit_premises(&mut |atom, _| targets.extend(flow.is_call(atom).then_some(atom)));
            for (atom, kind) in targets.into_iter().filter_map(|it| Some((it, kind_of(it)?))) {
                for (column, arg) in atom.args.iter().enumerate() {
                    if flow.add(kind, column, holdings.of(arg, terms)) {
                        pending.extend(readers.get(&kind).into_iter().flatten());
                    }
                }
            }
        }
        flow
    }

    /// Returns what a chain holds.
    fn read_facts(&mut self, facts: &[Quad], data_may_change: bool, terms: &Terms) -> Held {
        let is_term = |term| held_by_term(term, terms).own != 0;
        let cells = facts.iter().filter(|it| it.triple[1] == RDF_FIRST && !is_term(it.triple[0]));
        let nodes: HashSet<TermId> = cells.clone().map(|fact| fact.triple[0]).collect();
        let mut chain = Held { own: CHAIN, inner: if data_may_change { CHAIN } else { 0 } };
        for member in cells.map(|fact| fact.triple[2]) {
            chain.inner |= held_by_term(member, terms).own;
            chain.inner |= if nodes.contains(&member) { CHAIN } else { 0 };
        }
        for &Quad { triple: [subject, predicate, object], .. } in facts {
            let is_cell = matches!(predicate, RDF_FIRST | RDF_REST);
            for (column, term) in [(1, subject), (3, object)].into_iter().skip(is_cell.into()) {
                let held = if nodes.contains(&term) { chain } else { held_by_term(term, terms) };
                self.add((RelationId::HOLDS, Some(predicate)), column, held);
            }
        }
        chain
    }

    fn add(&mut self, kind: Kind, column: usize, held: Held) -> bool {
        held != Held::default() && self.columns.entry((kind, column)).or_default().add(held)
    }

    fn is_call(&self, atom: &Atom) -> bool {
        kind_of(atom).is_some_and(|kind| self.called.contains(&kind))
    }

    fn held_in(&self, atom: &Atom, column: usize) -> Held {
        let held = kind_of(atom).and_then(|kind| self.columns.get(&(kind, column)));
        held.copied().unwrap_or_default()
    }

    /// Whether a premise looks lists up in this column. A cell is of one node or term alone.
    pub(crate) fn stores_lists(&self, atom: &Atom, column: usize) -> bool {
        self.held_in(atom, column).own != 0 && !self.is_call(atom) && cell_part(atom).is_none()
    }

    /// Whether a premise would give a variable a term, where another may give it a chain. That one
    /// goes first: after a term, two premises could match two different chains.
    pub(crate) fn awaits_chain(&self, atom: &Atom, pending: &[Literal], bound: &VarSet) -> bool {
        let may_give = |atom: &Atom, at: usize| {
            if self.stores_lists(atom, at) { self.held_in(atom, at).own } else { 0 }
        };
        let gives_chain = |other: &Atom, list: &Pattern| {
            (0..other.args.len())
                .any(|at| other.args[at] == *list && may_give(other, at) & CHAIN != 0)
        };
        atom.args.iter().enumerate().any(|(at, list)| {
            may_give(atom, at) == TERM
                && !list.is_bound(bound)
                && pending.iter().filter_map(Literal::as_atom).any(|other| gives_chain(other, list))
        })
    }

    pub(crate) fn holdings(&self, clause: &Clause, terms: &Terms) -> Holdings {
        let mut found = Holdings::default();
        let read = |atom: &Atom, found: &mut Holdings| {
            let args = atom.args.iter().enumerate();
            args.for_each(|(column, arg)| found.give(arg, self.held_in(atom, column)));
        };
        if is_backward(clause) {
            read(&clause.head, &mut found);
        }
        loop {
            Literal::visit_all(&clause.body, &mut |literal, _| match literal {
                Literal::Atom(Atom { relation, args }) if self.links.contains(relation) => {
                    let node = found.of(&args[0], terms);
                    found.give(
                        &args[1],
                        if *relation == self.links[0] { node.members() } else { node },
                    );
                }
                Literal::Atom(atom) => read(atom, &mut found),
                Literal::Equal(left, right) => {
                    found.give(left, found.of(right, terms));
                    found.give(right, found.of(left, terms));
                }
                Literal::Call(call) => {
                    found.apply(call.operation, found.of_all(&call.inputs, terms), &call.outputs);
                }
                Literal::Builtin(builtin, sides, _) => {
                    for mode in builtin.modes {
                        let mut wiring = Default::default();
                        found.wire(mode.subject, &sides[0], &mut wiring, terms);
                        found.wire(mode.object, &sides[1], &mut wiring, terms);
                        found.apply(mode.operation, wiring.0, &wiring.1);
                    }
                }
                Literal::Collect(collect) => {
                    found.give(&collect.result, Held::term_of(found.of(&collect.template, terms)));
                }
                _ => {}
            });
            if !std::mem::take(&mut found.has_grown) {
                return found;
            }
        }
    }
}

fn is_backward(clause: &Clause) -> bool {
    clause.direction == Direction::Backward
}
