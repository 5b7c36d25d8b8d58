//! Where the new nodes and the constants that rules conclude can turn up.
//!
//! A rule that says something of a new node cannot answer a premise whose other atoms never have
//! that node. So it closes no cycle through that premise.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::{AtomIndex, may_match};
use crate::builtins::operations::may_make_iri;
use crate::logic::vocabulary::{RDF_NIL, RDF_TYPE};
use crate::logic::{
    Atom, Clause, Literal, Pattern, Program, Quad, RelationId, Term, TermId, Terms,
};

/// A set of the terms that are followed, a bit for each.
type Marks = u64;

pub(crate) struct Whereabouts<'a> {
    clauses: &'a [Clause],
    heads: &'a AtomIndex<usize>,
    /// The constants and the symbols of Skolem terms that are followed.
    followed: Vec<TermId>,
    /// Those of them that are constants, which a built-in might compute.
    constants: Marks,
    tables: BTreeSet<RelationId>,
    /// What the columns of the stated triples contain, by predicate and class.
    stated: HashMap<(Option<TermId>, Option<TermId>), [Marks; 4]>,
    /// What the columns of each clause's conclusions contain.
    concluded: Vec<Vec<Marks>>,
}

/// What the value of each variable of a clause may be or contain.
#[derive(Clone)]
pub(crate) struct Contents(Vec<Marks>);

impl Contents {
    pub(crate) fn unknown(clause: &Clause) -> Self {
        Self(vec![Marks::MAX; clause.variables.len()])
    }
}

/// The constant, or the symbol of the Skolem term, that a pattern is.
fn identity(pattern: &Pattern, terms: &Terms) -> Option<TermId> {
    match *pattern {
        Pattern::Function(symbol, _) => terms.is_blank(symbol).then_some(symbol),
        Pattern::Const(term) => match terms.get(term) {
            Term::Function(symbol, _) => terms.is_blank(term).then_some(symbol),
            Term::Iri(_) if term != RDF_NIL => Some(term),
            _ => None,
        },
        _ => None,
    }
}

impl<'a> Whereabouts<'a> {
    /// Constants are followed only if `facts` are all the data that there will be.
    pub(crate) fn of(
        program: &Program,
        clauses: &'a [Clause],
        heads: &'a AtomIndex<usize>,
        facts: Option<&[Quad]>,
        terms: &Terms,
    ) -> Self {
        let mut followed = suspects(clauses, heads, terms);
        followed.retain(|&term| facts.is_some() || terms.is_blank(term));
        followed.truncate(Marks::BITS as usize);
        let is_constant = |at: &usize| !terms.is_blank(followed[*at]);
        let tables =
            program.relations().filter(|(id, it)| it.is_input() && *id != RelationId::STATED);
        let mut found = Self {
            clauses,
            heads,
            constants: (0..followed.len()).filter(is_constant).map(|at| 1 << at).sum(),
            followed,
            tables: tables.map(|(id, _)| id).collect(),
            stated: HashMap::default(),
            concluded: clauses.iter().map(|clause| vec![0; clause.head.args.len()]).collect(),
        };
        if found.constants != 0 {
            found.read_facts(facts.unwrap_or_default(), terms);
        }
        if !found.followed.is_empty() {
            found.propagate(terms);
        }
        found
    }

    fn read_facts(&mut self, facts: &[Quad], terms: &Terms) {
        // A term's parts come before it.
        let mut contents: Vec<Marks> = Vec::with_capacity(terms.count());
        for term in (0..terms.count()).map(TermId::from_index) {
            contents.push(match terms.get(term) {
                Term::Cons(first, rest) => contents[first.index()] | contents[rest.index()],
                _ => terms
                    .parts(term)
                    .iter()
                    .fold(self.mark(term), |all, it| all | contents[it.index()]),
            });
        }
        for &Quad { model, triple: [subject, predicate, object] } in facts {
            let marks = [model, subject, predicate, object].map(|term| contents[term.index()]);
            let class = (predicate == RDF_TYPE).then_some(object);
            let kinds = [(None, None), (Some(predicate), None), (Some(predicate), class)];
            for kind in kinds.into_iter().filter(|_| marks != [0; 4]) {
                self.stated
                    .entry(kind)
                    .or_default()
                    .iter_mut()
                    .zip(marks)
                    .for_each(|(all, own)| *all |= own);
            }
        }
    }

    fn propagate(&mut self, terms: &Terms) {
        let mut premises = Vec::new();
        for (number, clause) in self.clauses.iter().enumerate() {
            clause.visit_premises(&mut |atom, _| premises.push((atom, number)));
        }
        let readers = AtomIndex::new(premises);
        let mut pending: BTreeSet<usize> = (0..self.clauses.len()).collect();
        while let Some(number) = pending.pop_first() {
            let clause = &self.clauses[number];
            let contents = self.contents(clause, terms);
            let marks: Vec<Marks> =
                clause.head.args.iter().map(|it| self.marks(it, &contents, terms)).collect();
            if marks != self.concluded[number] {
                self.concluded[number] = marks;
                pending.extend(readers.candidates(&clause.head));
            }
        }
    }

    /// For the variables of a scheduled clause that are not local to a negation or aggregate.
    pub(crate) fn contents(&self, clause: &Clause, terms: &Terms) -> Contents {
        self.within(&clause.body, &Contents::unknown(clause), terms)
    }

    /// The same inside a conjunction.
    pub(crate) fn within(&self, body: &[Literal], around: &Contents, terms: &Terms) -> Contents {
        let mut contents = around.clone();
        for literal in body.iter().take_while(|_| !self.followed.is_empty()) {
            let any = |patterns: &mut dyn Iterator<Item = &Pattern>, contents: &Contents| {
                patterns.fold(0, |all, pattern| all | self.marks(pattern, contents, terms))
            };
            let bounds: Vec<(&Pattern, Marks)> = match literal {
                Literal::Atom(atom) => atom.args.iter().zip(self.columns(atom, terms)).collect(),
                Literal::Equal(left, right) => vec![(left, self.marks(right, &contents, terms))],
                Literal::Call(call) => {
                    let invents = may_make_iri(call.operation);
                    let marks = any(&mut call.inputs.iter(), &contents)
                        | if invents { self.constants } else { 0 };
                    call.outputs.iter().map(|output| (output, marks)).collect()
                }
                Literal::Collect(collect) => {
                    let inside = self.within(&collect.body, &contents, terms);
                    vec![(&collect.result, self.marks(&collect.template, &inside, terms))]
                }
                Literal::Aggregate(aggregate) => {
                    let inside = self.within(&aggregate.body, &contents, terms);
                    let values = aggregate.outputs.iter().map(|output| &output.value);
                    let marks = any(&mut values.chain(&aggregate.groups), &inside);
                    aggregate.yielded().map(|result| (result, marks)).collect()
                }
                Literal::Not(_) | Literal::Builtin(..) => Vec::new(),
            };
            for (pattern, marks) in bounds {
                pattern.visit_variables(&mut |variable| contents.0[variable.index()] &= marks);
            }
        }
        contents
    }

    /// The clauses that match a premise, but conclude only of terms that it cannot have.
    pub(crate) fn unrelated(
        &self,
        premise: &Atom,
        contents: &Contents,
        terms: &Terms,
    ) -> Vec<usize> {
        if self.followed.is_empty() {
            return Vec::new();
        }
        let is_foreign = |(asked, concluded): (&Pattern, &Pattern)| {
            let mark = identity(concluded, terms).map_or(0, |term| self.mark(term));
            mark != 0 && asked.as_var().is_some_and(|it| contents.0[it.index()] & mark == 0)
        };
        let mut found = self.heads.candidates(premise);
        found.retain(|&number| {
            premise.args.iter().zip(&self.clauses[number].head.args).any(is_foreign)
        });
        found
    }

    fn columns(&self, atom: &Atom, terms: &Terms) -> Vec<Marks> {
        let is_table = self.tables.contains(&atom.relation);
        let mut columns = vec![if is_table { Marks::MAX } else { 0 }; atom.args.len()];
        let mut add =
            |marks: &[Marks]| columns.iter_mut().zip(marks).for_each(|(all, own)| *all |= own);
        if matches!(atom.relation, RelationId::HOLDS | RelationId::STATED) {
            let predicate = atom.args[2].as_const();
            let class = atom.args[3].as_const().filter(|_| predicate == Some(RDF_TYPE));
            self.stated.get(&(predicate, class)).into_iter().for_each(|marks| add(marks));
        }
        let matches = |&number: &usize| may_match(&self.clauses[number].head, atom, terms);
        self.heads
            .candidates(atom)
            .into_iter()
            .filter(matches)
            .for_each(|it| add(&self.concluded[it]));
        columns
    }

    fn mark(&self, term: TermId) -> Marks {
        self.followed.iter().position(|&it| it == term).map_or(0, |at| 1 << at)
    }

    fn marks(&self, pattern: &Pattern, contents: &Contents, terms: &Terms) -> Marks {
        let own = identity(pattern, terms).map_or(0, |term| self.mark(term));
        let add = |all, part: &Pattern| all | self.marks(part, contents, terms);
        match *pattern {
            Pattern::Var(variable) => contents.0[variable.index()],
            Pattern::Const(term) => {
                terms.parts(term).into_iter().fold(own, |all, it| add(all, &it.into()))
            }
            _ => pattern.parts().fold(own, add),
        }
    }
}

/// What clauses conclude where a negated or aggregated premise has a variable, and then every
/// other new node.
fn suspects(clauses: &[Clause], heads: &AtomIndex<usize>, terms: &Terms) -> Vec<TermId> {
    let mut found = Vec::new();
    for clause in clauses.iter().filter(|clause| clause.origin.is_users()) {
        clause.visit_premises(&mut |atom, nested| {
            let candidates = if nested { heads.candidates(atom) } else { Vec::new() };
            for head in
                candidates.into_iter().map(|it| &clauses[it]).filter(|it| it.origin.is_users())
            {
                let open =
                    atom.args.iter().zip(&head.head.args).filter(|(it, _)| it.as_var().is_some());
                found.extend(open.filter_map(|(_, concluded)| identity(concluded, terms)));
            }
        });
    }
    let concluded = clauses.iter().flat_map(|clause| &clause.head.args);
    found.extend(concluded.filter_map(|it| identity(it, terms)).filter(|&it| terms.is_blank(it)));
    let mut seen = BTreeSet::new();
    found.retain(|&term| seen.insert(term));
    found
}
