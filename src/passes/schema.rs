//! The schema as it is known at compile time, and the instances of a clause that it allows.
//!
//! The schema is found by running the rules that have no negation on the schema's own triples.
//! That can miss some, so each use leaves a report in the program. If the engine then finds more,
//! the driver compiles again with what it has learned.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::census::Census;
use super::simplify::simplify_clause;
use super::unit::{ReportKind, Unit};
use crate::Context;
use crate::analysis::{
    AtomIndex, SchemaPart, Substitution, has_variable_label, plan_for, schema_part,
};
use crate::diagnostics::Result;
use crate::eval::Database;
use crate::logic::vocabulary::{OWL_SAME_AS, RDF_TYPE};
use crate::logic::{
    Atom, Clause, Literal, Pattern, Plan, Program, Quad, RelationId, Role, Selector, TermId, Var,
};

/// What earlier stages of a run have shown about the schema.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lessons {
    /// The schema depends on the rest of the data, so all of it must be read.
    pub(crate) needs_all_facts: bool,
    /// Solutions that even then only the engine found, since they rest on negation.
    pub(crate) solutions: HashMap<Vec<Literal>, BTreeSet<Vec<TermId>>>,
}

pub(crate) struct Schema<'a> {
    plan: Plan,
    /// How many relations the program had. The plan has more of its own.
    known_relations: usize,
    database: Database,
    lessons: &'a Lessons,
    /// The schema parts that have a report.
    reported: HashSet<Vec<Literal>>,
}

impl<'a> Schema<'a> {
    /// The facts that the schema is computed from: those that schema premises can rest on
    /// directly, and one of each other kind, since using a class or predicate says something of it.
    pub(crate) fn seeds(
        program: &Program,
        facts: &[Quad],
        census: &Census,
        lessons: &Lessons,
    ) -> Vec<Quad> {
        if lessons.needs_all_facts {
            return facts.to_vec();
        }
        let heads = AtomIndex::of_heads(&program.clauses);
        let parts = program.clauses.iter().filter_map(schema_part);
        let mut pending: Vec<Literal> = parts.flat_map(|part| part.literals).collect();
        let (mut kinds, mut followed) = (HashSet::default(), BTreeSet::new());
        while let Some(literal) = pending.pop() {
            let Some(atom) = literal.as_atom().filter(|atom| !has_variable_label(atom)) else {
                continue;
            };
            if let (RelationId::HOLDS, [_, _, Pattern::Const(predicate), object]) =
                (atom.relation, &atom.args[..])
            {
                kinds.insert((*predicate, object.as_const().filter(|_| *predicate == RDF_TYPE)));
            }
            for number in heads.candidates(atom) {
                let producer = &program.clauses[number];
                if !has_variable_label(&producer.head) && followed.insert(number) {
                    pending.extend(producer.body.iter().cloned());
                }
            }
        }
        let is_seed = |fact: &&Quad| {
            let [_, predicate, object] = fact.triple;
            kinds.contains(&(predicate, (predicate == RDF_TYPE).then_some(object)))
        };
        let examples = census.examples();
        let (equalities, mut seeds): (Vec<Quad>, Vec<Quad>) =
            facts.iter().filter(is_seed).partition(|fact| fact.triple[1] == OWL_SAME_AS);
        let labels = examples.iter().map(|&Quad { triple: [_, predicate, object], .. }| {
            [predicate, if predicate == RDF_TYPE { object } else { predicate }]
        });
        let named = seeds.iter().flat_map(|seed| seed.triple).chain(labels.flatten()).collect();
        seeds.extend(equalities_reaching(named, &equalities).into_iter().chain(examples));
        seeds
    }

    pub(crate) fn new(
        program: &Program,
        seeds: &[Quad],
        lessons: &'a Lessons,
        context: &mut Context,
    ) -> Result<Self> {
        let is_monotonic = |clause: &&Clause| {
            !program[clause.head.relation].is_output()
                && clause.body.iter().all(|literal| literal.nested().is_none())
        };
        let untraced = |clause: &Clause| Clause { witness: None, ..clause.clone() };
        let clauses = program.clauses.iter().filter(is_monotonic).map(untraced).collect();
        let mut positive =
            Program { relations: program.relations.clone(), clauses, general: Vec::new() };
        super::linearise::linearise(&mut positive, &mut context.terms);
        positive[RelationId::STATED].role = Role::Stated(Selector::ANY);
        let statement = |relation| Atom::of_variables(relation, (0..4).map(Var));
        let stated = vec![Literal::Atom(statement(RelationId::STATED))];
        positive.clauses.push(Clause::generated(
            statement(RelationId::HOLDS),
            stated,
            &["m", "s", "p", "o"],
            "",
        ));

        let roles: Vec<_> =
            positive.relations().map(|(id, relation)| (id, &relation.role)).collect();
        let data = super::distribute::distribute(&roles, seeds, &mut context.terms);
        let mut plan = plan_for(positive, &data, true, &context.terms);
        plan.inputs = plan
            .program
            .relations()
            .filter(|(_, relation)| relation.is_input())
            .map(|(id, _)| id)
            .collect();
        let database = Database::evaluate(&plan, &data, context)?;
        Ok(Self {
            plan,
            known_relations: program.relations.len(),
            database,
            lessons,
            reported: HashSet::default(),
        })
    }

    /// An instance of the clause for each solution of its schema part, unless there are more than
    /// `most`.
    pub(crate) fn instances(
        &mut self,
        clause: &Clause,
        part: &SchemaPart,
        most: usize,
        unit: &mut Unit,
        context: &mut Context,
    ) -> Result<Option<Vec<Clause>>> {
        let is_known = |atom: &Atom| atom.relation.index() < self.known_relations;
        if !part.literals.iter().filter_map(Literal::as_atom).all(is_known) {
            return Ok(None);
        }
        let Some(certain) =
            self.database.solve(&self.plan, &part.literals, &part.variables, most, context)?
        else {
            return Ok(None);
        };
        let learned = self.lessons.solutions.get(&part.literals).into_iter().flatten();
        if self.reported.insert(part.literals.clone()) {
            let mut known = certain.clone();
            learned.clone().for_each(|row| known.push(row));
            let columns = part.variables.iter().map(|variable| &clause.variables[variable.index()]);
            let kind = ReportKind::Schema(part.literals.clone());
            let report =
                unit.declare_report("schema", columns, kind, Some(known), clause.origin.clone());
            let head = Atom::of_variables(report, part.variables.iter().copied());
            unit.program.clauses.push(clause.sibling(head, part.literals.clone()));
        }

        let mut without_schema = clause.clone();
        let mut positions = 0..;
        without_schema
            .body
            .retain(|_| positions.next().is_some_and(|at| !part.positions.contains(&at)));
        let mut certain: Vec<&[TermId]> = certain.iter().collect();
        certain.sort_by(|a, b| context.terms.compare_all(a, b));
        let solutions = certain
            .into_iter()
            .map(|row| (row, &without_schema))
            .chain(learned.map(|row| (&row[..], clause)));
        let instance = |(row, general)| {
            let mut instance =
                Substitution::ground(&part.variables, row).instance(general, &mut context.terms);
            simplify_clause(&mut instance).then_some(instance)
        };
        let mut seen = HashSet::default();
        let is_new =
            |instance: &Clause| seen.insert((instance.head.clone(), instance.body.clone()));
        Ok(Some(solutions.filter_map(instance).filter(is_new).collect()))
    }
}

/// The `owl:sameAs` triples that are connected to some terms. The rest are about individuals.
fn equalities_reaching(mut pending: Vec<TermId>, equalities: &[Quad]) -> Vec<Quad> {
    let mut neighbours: HashMap<TermId, Vec<TermId>> = HashMap::default();
    for &Quad { triple: [left, _, right], .. } in equalities {
        neighbours.entry(left).or_default().push(right);
        neighbours.entry(right).or_default().push(left);
    }
    while let Some(term) = pending.pop() {
        pending.extend(neighbours.remove(&term).into_iter().flatten());
    }
    equalities.iter().filter(|fact| !neighbours.contains_key(&fact.triple[0])).copied().collect()
}
