//! Splits `holds` into a relation for each model and predicate that a clause names.
//!
//! A premise with a variable there reads a view over all the relations that it can match. A
//! conclusion with one goes to an inbox, from which the named relations take what is theirs.

use std::collections::{BTreeMap, BTreeSet};

use super::census::Census;
use super::wanted::{Models, Wanted};
use crate::analysis::must_differ;
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{
    Atom, Clause, Literal, Pattern, Program, RelationId, Role, Selector, TermId, Terms, Var,
    local_name,
};

const COLUMNS: [&str; 4] = ["model", "subject", "predicate", "object"];

fn selector_of(atom: &Atom) -> Selector {
    Selector { model: atom.args[0].as_const(), predicate: atom.args[2].as_const() }
}

fn is_named(selector: Selector) -> bool {
    selector.model.is_some() && selector.predicate.is_some()
}

/// The statements that both selectors take, if there can be any.
fn intersection(left: Selector, right: Selector) -> Option<Selector> {
    let both = |a: Option<TermId>, b: Option<TermId>| {
        (a.is_none() || b.is_none() || a == b).then_some(a.or(b))
    };
    Some(Selector {
        model: both(left.model, right.model)?,
        predicate: both(left.predicate, right.predicate)?,
    })
}

fn is_statement(atom: &Atom) -> bool {
    matches!(atom.relation, RelationId::HOLDS | RelationId::STATED)
}

/// A relation of statements, and the predicates that it is known to have none of.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct StatementClass {
    selector: Selector,
    except: BTreeSet<TermId>,
}

impl StatementClass {
    fn of(atom: &Atom, beside: &[Literal], predicates: &BTreeSet<TermId>) -> Self {
        let selector = selector_of(atom);
        let has_tests = selector.predicate.is_none()
            && beside.iter().any(|literal| literal.as_atom().is_none());
        let is_excluded =
            |predicate: &&TermId| must_differ(beside, &atom.args[2], &Pattern::Const(**predicate));
        let except =
            predicates.iter().take_while(|_| has_tests).filter(is_excluded).copied().collect();
        Self { selector, except }
    }

    fn whole(selector: Selector) -> Self {
        Self { selector, except: BTreeSet::new() }
    }

    fn overlap(&self, other: &Self) -> Option<Selector> {
        let is_excepted =
            |predicate| self.except.contains(&predicate) || other.except.contains(&predicate);
        intersection(self.selector, other.selector)
            .filter(|both| !both.predicate.is_some_and(is_excepted))
    }
}

struct Partition<'a> {
    program: &'a mut Program,
    terms: &'a Terms,
    stated: BTreeMap<StatementClass, RelationId>,
    /// The named relations that clauses conclude, and the inboxes.
    derived: BTreeMap<StatementClass, RelationId>,
    views: BTreeMap<(RelationId, StatementClass), RelationId>,
}

/// Leaves all statements in one relation.
pub(crate) fn keep_whole(program: &mut Program, wanted: &Wanted) {
    let role =
        if wanted.models == Models::None { Role::Internal } else { Role::Triples(Selector::ANY) };
    let holds = program.declare("triple", COLUMNS, role);
    let stated = program.declare("stated_triple", COLUMNS, Role::Stated(Selector::ANY));
    let rename = |atom: &mut Atom| match atom.relation {
        RelationId::HOLDS => atom.relation = holds,
        RelationId::STATED => atom.relation = stated,
        _ => {}
    };
    for clause in &mut program.clauses {
        rename(&mut clause.head);
        Literal::change_atoms(&mut clause.body, &mut |atom, _| rename(atom));
    }
    let [head, premise] =
        [holds, stated].map(|relation| Atom::of_variables(relation, (0..4).map(Var)));
    program.clauses.push(Clause::generated(
        head,
        vec![Literal::Atom(premise)],
        &COLUMNS,
        "the stated triples",
    ));
}

/// `census` is `None` if the data may yet change. `wanted` says which relations are outputs.
pub(crate) fn partition(
    program: &mut Program,
    census: Option<&Census>,
    wanted: &Wanted,
    terms: &Terms,
) {
    let mut clauses = std::mem::take(&mut program.clauses);
    let (mut named, mut reads_any) = (BTreeSet::new(), false);
    for clause in &clauses {
        named.extend(is_statement(&clause.head).then(|| selector_of(&clause.head)));
        clause.visit_premises(&mut |atom, _| {
            if is_statement(atom) {
                named.insert(selector_of(atom));
                reads_any |= !is_named(selector_of(atom));
            }
        });
    }
    named.retain(|&selector| is_named(selector));
    let predicates: BTreeSet<TermId> =
        named.iter().filter_map(|selector| selector.predicate).collect();
    let heads = clauses.iter().filter(|clause| is_statement(&clause.head));
    let mut concluded: BTreeSet<StatementClass> =
        heads.map(|clause| StatementClass::of(&clause.head, &clause.body, &predicates)).collect();
    let inboxes: Vec<StatementClass> =
        concluded.iter().filter(|part| !is_named(part.selector)).cloned().collect();
    let all_named = named.iter().map(|&selector| StatementClass::whole(selector));
    concluded.extend(
        all_named.clone().filter(|part| inboxes.iter().any(|inbox| inbox.overlap(part).is_some())),
    );

    let mut partition = Partition {
        program,
        terms,
        stated: BTreeMap::new(),
        derived: BTreeMap::new(),
        views: BTreeMap::new(),
    };
    for part in all_named.chain(reads_any.then(|| StatementClass::whole(Selector::ANY))) {
        let prefix =
            if concluded.contains(&part) || !is_named(part.selector) { "stated_" } else { "" };
        let relation = partition.declare(prefix, part.selector, Role::Stated(part.selector));
        partition.stated.insert(part, relation);
    }
    for part in concluded {
        let is_printed = wanted.may_print_model(part.selector.model, terms);
        let role = if is_printed { Role::Triples(part.selector) } else { Role::Internal };
        let prefix = if is_named(part.selector) { "" } else { "concluded_" };
        let relation = partition.declare(prefix, part.selector, role);
        partition.derived.insert(part, relation);
    }
    partition.fill_named_relations(&inboxes, census);

    for clause in &mut clauses {
        if is_statement(&clause.head) {
            let relation =
                partition.derived[&StatementClass::of(&clause.head, &clause.body, &predicates)];
            narrow(&mut clause.head, relation);
        }
        partition.redirect(&mut clause.body, &predicates);
    }
    program.clauses.append(&mut clauses);
}

/// Keeps only the columns that the atom's constants do not fix.
fn narrow(atom: &mut Atom, relation: RelationId) {
    let selector = selector_of(atom);
    let mut is_kept =
        [selector.model.is_none(), true, selector.predicate.is_none(), true].into_iter();
    atom.args.retain(|_| is_kept.next() == Some(true));
    atom.relation = relation;
}

impl Partition<'_> {
    fn declare(&mut self, prefix: &str, selector: Selector, role: Role) -> RelationId {
        let predicate = selector
            .predicate
            .map_or("triple".to_owned(), |predicate| local_name(predicate, self.terms));
        let model = selector.model.filter(|&model| model != DEFAULT_MODEL);
        let model =
            model.map_or(String::new(), |model| format!("_in_{}", local_name(model, self.terms)));
        self.program.declare(format!("{prefix}{predicate}{model}"), selector.columns(COLUMNS), role)
    }

    /// Adds the clause by which `to` takes its share of `from`.
    fn copy(
        &mut self,
        (from, source): (&StatementClass, RelationId),
        (to, target): (&StatementClass, RelationId),
        purpose: &str,
    ) {
        let Some(shared) = from.overlap(to) else { return };
        let fixed = [shared.model, None, shared.predicate, None];
        let args: [Pattern; 4] = std::array::from_fn(|column| {
            fixed[column].map_or(Var(column as u32).into(), Pattern::Const)
        });
        let atom = |part: &StatementClass, relation| Atom {
            relation,
            args: part.selector.columns(args.clone()).collect(),
        };
        self.program.clauses.push(Clause::generated(
            atom(to, target),
            vec![Literal::Atom(atom(from, source))],
            &COLUMNS,
            purpose,
        ));
    }

    fn fill_named_relations(&mut self, inboxes: &[StatementClass], census: Option<&Census>) {
        for (part, relation) in self.derived.clone() {
            let Selector { model: Some(model), predicate: Some(predicate) } = part.selector else {
                continue;
            };
            if census.is_none_or(|census| census.has(model, predicate)) {
                self.copy((&part, self.stated[&part]), (&part, relation), "the stated triples");
            }
            for inbox in inboxes {
                self.copy(
                    (inbox, self.derived[inbox]),
                    (&part, relation),
                    "conclusions with a variable predicate or model",
                );
            }
        }
    }

    fn redirect(&mut self, body: &mut [Literal], predicates: &BTreeSet<TermId>) {
        for position in 0..body.len() {
            let part = body[position]
                .as_atom()
                .filter(|atom| is_statement(atom))
                .map(|atom| StatementClass::of(atom, body, predicates));
            match (&mut body[position], part) {
                (Literal::Atom(atom), Some(part)) => narrow(atom, self.source(atom.relation, part)),
                (literal, _) => literal
                    .nested_mut()
                    .into_iter()
                    .for_each(|nested| self.redirect(nested, predicates)),
            }
        }
    }

    /// The relation that a premise over `holds` or `stated` reads.
    fn source(&mut self, logical: RelationId, part: StatementClass) -> RelationId {
        let sees_derived = logical == RelationId::HOLDS;
        if is_named(part.selector) {
            return *self
                .derived
                .get(&part)
                .filter(|_| sees_derived)
                .unwrap_or(&self.stated[&part]);
        }
        if let Some(&view) = self.views.get(&(logical, part.clone())) {
            return view;
        }
        let view = self.declare(
            if sees_derived { "" } else { "any_stated_" },
            part.selector,
            Role::Internal,
        );
        let mut sources = self.stated.clone();
        if sees_derived {
            let named = self.derived.iter().filter(|(other, _)| is_named(other.selector));
            sources.extend(named.map(|(other, &relation)| (other.clone(), relation)));
        }
        let inboxes =
            self.derived.iter().filter(|(other, _)| sees_derived && !is_named(other.selector));
        let inboxes: Vec<_> = inboxes.map(|(other, &relation)| (other.clone(), relation)).collect();
        for (other, relation) in sources.into_iter().chain(inboxes) {
            self.copy(
                (&other, relation),
                (&part, view),
                "for premises with a variable predicate or model",
            );
        }
        self.views.insert((logical, part), view);
        view
    }
}
