//! Facts about the literals and `rdf:_n` IRIs of the input, for the preludes to read.
//!
//! They are computed before the engine runs, so that no engine needs to know a datatype.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use crate::builtins::datatypes::{Datatypes, Denotation};
use crate::logic::vocabulary::{
    DEFAULT_MODEL, HELPER, OWL, OWL_SAME_AS, RDF, RDF_NIL, RDFS, TERM_FACTS,
};
use crate::logic::{
    Atom, Clause, Literal, Pattern, Program, Quad, RelationId, Role, Rows, Selector, Term, TermId,
    Terms,
};

/// The kinds of fact, each a relation of two columns. `docs/preludes.md` says what they mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Family,
    Like,
    Within,
    Outside,
    Value,
    SharedValue,
    ComparedValue,
    IllTyped,
    Position,
}

const KINDS: [(Kind, &str, [&str; 2]); 9] = [
    (Kind::Family, "family", ["datatype", "widest"]),
    (Kind::Like, "like", ["literal", "sample"]),
    (Kind::Within, "within", ["sample", "datatype"]),
    (Kind::Outside, "outside", ["sample", "datatype"]),
    (Kind::Value, "value", ["literal", "value"]),
    (Kind::SharedValue, "sharedValue", ["literal", "value"]),
    (Kind::ComparedValue, "comparedValue", ["literal", "value"]),
    (Kind::IllTyped, "illTyped", ["literal", "datatype"]),
    (Kind::Position, "position", ["property", "number"]),
];

fn kind_named(predicate: TermId, terms: &Terms) -> Option<(Kind, &'static str, [&'static str; 2])> {
    let Term::Iri(iri) = terms.get(predicate) else { return None };
    let name = iri.strip_prefix(HELPER)?.strip_prefix("term-")?;
    KINDS.into_iter().find(|(_, own, _)| *own == name)
}

/// Whether a helper predicate is computed here. Such facts are about no model.
pub(crate) fn is_term_fact(predicate: TermId, terms: &Terms) -> bool {
    kind_named(predicate, terms).is_some()
}

/// The facts about the terms of some triples.
#[derive(Default)]
pub(super) struct TermFacts(BTreeMap<Kind, Vec<[TermId; 2]>>);

impl TermFacts {
    pub(super) fn of(triples: impl Iterator<Item = [TermId; 3]>, terms: &mut Terms) -> Self {
        let datatypes = Datatypes::new(terms);
        let (literal, different) =
            (terms.iri(&format!("{RDFS}Literal")), terms.iri(&format!("{OWL}differentFrom")));
        let (mut facts, mut seen) = (Self::default(), vec![false; terms.count()]);
        let (mut samples, mut compared) = (HashMap::default(), HashSet::default());
        for triple @ [subject, predicate, object] in triples {
            if predicate == OWL_SAME_AS || predicate == different {
                compared.extend([subject, object]);
            }
            for term in triple {
                if std::mem::replace(&mut seen[term.index()], true) {
                    continue;
                }
                match datatypes.denotation(term, terms) {
                    Some(Denotation::IllTyped(datatype)) => {
                        facts.add(Kind::IllTyped, term, datatype)
                    }
                    Some(Denotation::Value(value, spaces)) => {
                        let sample = *samples.entry(spaces).or_insert_with(|| {
                            facts.add(Kind::Within, term, literal);
                            for ([datatype, _], bit) in datatypes.families().zip(0..) {
                                let has_it = spaces >> bit & 1 == 1;
                                facts.add(
                                    if has_it { Kind::Within } else { Kind::Outside },
                                    term,
                                    datatype,
                                );
                            }
                            term
                        });
                        facts.add(Kind::Like, term, sample);
                        facts.add(Kind::Value, term, value);
                    }
                    Some(Denotation::Unclassed(value)) => facts.add(Kind::Value, term, value),
                    None => position(term, terms)
                        .into_iter()
                        .for_each(|number| facts.add(Kind::Position, term, number)),
                }
            }
        }
        let values = facts.rows(Kind::Value).iter().filter(|[term, _]| compared.contains(term));
        facts.0.insert(Kind::ComparedValue, values.copied().collect());
        facts.0.insert(Kind::Family, datatypes.families().collect());
        facts
    }

    fn add(&mut self, kind: Kind, subject: TermId, object: TermId) {
        self.0.entry(kind).or_default().push([subject, object]);
    }

    /// Any value may be shared with a literal that is not known here.
    fn rows(&self, kind: Kind) -> &[[TermId; 2]] {
        let stored = if kind == Kind::SharedValue { Kind::Value } else { kind };
        self.0.get(&stored).map_or(&[], Vec::as_slice)
    }

    /// The rows of a predicate that is read from the data.
    pub(super) fn stated(&self, predicate: TermId, terms: &Terms) -> Rows {
        Rows::collect(2, kind_named(predicate, terms).map_or(&[][..], |(kind, ..)| self.rows(kind)))
    }
}

/// The number of `rdf:_1`, `rdf:_2` and so on.
fn position(term: TermId, terms: &mut Terms) -> Option<TermId> {
    let Term::Iri(iri) = terms.get(term) else { return None };
    let digits = iri.strip_prefix(RDF)?.strip_prefix('_')?.to_owned();
    let is_number = digits.starts_with(|first| first != '0')
        && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| terms.literal(&digits, crate::logic::vocabulary::XSD_INTEGER))
}

/// The relations of term facts that the program reads and does not define, with their predicates.
fn undefined_relations(program: &Program, terms: &Terms) -> Vec<(RelationId, TermId)> {
    let named = program.relations().filter_map(|(id, relation)| match relation.role {
        Role::Horn(name) if relation.arity() == 3 && is_term_fact(name, terms) => Some((id, name)),
        _ => None,
    });
    named
        .filter(|(id, _)| program.clauses.iter().all(|clause| clause.head.relation != *id))
        .collect()
}

/// The triples that the user's rules and queries write, with `rdf:nil` for each variable.
fn written_triples(program: &Program) -> Vec<[TermId; 3]> {
    let mut triples = Vec::new();
    for clause in &program.clauses {
        let mut atoms = vec![&clause.head];
        clause.visit_premises(&mut |atom, _| atoms.push(atom));
        let statements = || atoms.iter().filter(|atom| atom.relation == RelationId::HOLDS);
        if clause.origin.is_users() {
            let constants =
                |atom: &&Atom| [1, 2, 3].map(|at| atom.args[at].as_const().unwrap_or(RDF_NIL));
            triples.extend(statements().map(constants));
        }
        // Folded rules keep their constants in a table.
        for atom in &atoms {
            let Role::Table(rows) = &program[atom.relation].role else { continue };
            for statement in statements() {
                let columns =
                    [1, 2, 3].map(|at| atom.args.iter().position(|arg| *arg == statement.args[at]));
                triples.extend(rows.iter().map(|row| {
                    [0, 1, 2].map(|at| {
                        let folded = columns[at].map(|column| row[column]);
                        folded.or(statement.args[at + 1].as_const()).unwrap_or(RDF_NIL)
                    })
                }));
            }
        }
    }
    triples
}

/// The rows of the values that several literals have.
fn shared(values: &[[TermId; 2]]) -> Vec<[TermId; 2]> {
    let mut spellings: HashMap<TermId, usize> = HashMap::default();
    values.iter().for_each(|&[_, value]| *spellings.entry(value).or_default() += 1);
    values.iter().filter(|[_, value]| spellings[value] > 1).copied().collect()
}

/// Adds the term facts to a program as ground clauses, for a prover to take as axioms.
pub(crate) fn state_term_facts(program: &mut Program, facts: &[Quad], terms: &mut Terms) {
    let relations = undefined_relations(program, terms);
    if relations.is_empty() {
        return;
    }
    let triples = written_triples(program).into_iter().chain(facts.iter().map(|fact| fact.triple));
    let all = TermFacts::of(triples, terms);
    for (relation, predicate) in relations {
        let Some((kind, ..)) = kind_named(predicate, terms) else { continue };
        let rows = if kind == Kind::SharedValue { &shared(all.rows(kind)) } else { all.rows(kind) };
        program.clauses.extend(rows.iter().map(|&[subject, object]| {
            let args = [DEFAULT_MODEL, subject, object].map(Pattern::Const).to_vec();
            Clause::generated(Atom { relation, args }, Vec::new(), &[], "a fact about a term")
        }));
    }
}

/// Makes the clauses read term facts from inputs: a table for the constants of rules, and stated
/// rows for the data. An input that is sure to be empty is left out, with the clauses that read it.
pub(super) fn read_term_facts(
    program: &mut Program,
    facts: &[Quad],
    data_may_change: bool,
    terms: &mut Terms,
) {
    let relations = undefined_relations(program, terms);
    if relations.is_empty() {
        return;
    }
    let written = TermFacts::of(written_triples(program).into_iter(), terms);
    let stated =
        (!data_may_change).then(|| TermFacts::of(facts.iter().map(|fact| fact.triple), terms));
    for (relation, predicate) in relations {
        let Some((kind, name, columns)) = kind_named(predicate, terms) else { continue };
        let mut table = written.rows(kind).to_vec();
        let mut has_data = kind != Kind::Family
            && stated.as_ref().is_none_or(|stated| !stated.rows(kind).is_empty());
        if let (Kind::SharedValue, Some(stated)) = (kind, &stated) {
            let mut known: HashSet<[TermId; 2]> = table.iter().copied().collect();
            table.extend(stated.rows(kind).iter().filter(|row| known.insert(**row)));
            (table, has_data) = (shared(&table), false);
        }
        let selector = Selector { model: Some(TERM_FACTS), predicate: Some(predicate) };
        let sources = [
            (!table.is_empty())
                .then(|| ("written", Role::Table(Arc::new(Rows::collect(2, &table))))),
            has_data.then_some(("term", Role::Stated(selector))),
        ];
        let declare = |(prefix, role)| program.declare(format!("{prefix}_{name}"), columns, role);
        let sources: Vec<RelationId> = sources.into_iter().flatten().map(declare).collect();
        read_from(&sources, relation, &mut program.clauses);
    }
}

/// Replaces each clause that reads a relation by one for each source of its rows.
fn read_from(sources: &[RelationId], relation: RelationId, clauses: &mut Vec<Clause>) {
    let reads = |literal: &Literal| literal.as_atom().is_some_and(|atom| atom.relation == relation);
    let mut pending = std::mem::take(clauses);
    pending.reverse();
    while let Some(clause) = pending.pop() {
        let Some(position) = clause.body.iter().position(reads) else {
            clauses.push(clause);
            continue;
        };
        for &source in sources {
            let mut copy = clause.clone();
            if let Literal::Atom(atom) = &mut copy.body[position] {
                *atom = Atom { relation: source, args: atom.args[1..].to_vec() };
            }
            pending.push(copy);
        }
    }
}
