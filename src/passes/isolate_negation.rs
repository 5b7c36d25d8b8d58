//! Stratifies on triple patterns, not on predicates.
//!
//! Each negated or aggregated atom gets a relation for exactly its constants, defined by the
//! instances of the clauses that can conclude it, and so on downwards. A variable predicate or
//! class on the way is resolved by the schema. A cycle that remains is a cycle of patterns.

use foldhash::HashMap;

use super::schema::Schema;
use super::simplify::simplify_clause;
use super::unit::Unit;
use crate::Context;
use crate::analysis::{
    AtomIndex, Contents, Substitution, Whereabouts, label_variable, must_differ, schema_part_by,
};
use crate::builtins::operations::DIFFERENT;
use crate::diagnostics::{Result, Span};
use crate::limits::Limit;
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{Atom, Clause, Literal, Pattern, Quad, RelationId, Role, TermId, local_name};

const MOST_INSTANCES: usize = 20_000;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Goal {
    relation: RelationId,
    constants: Vec<Option<TermId>>,
    /// Whether only statements whose subject and object differ are of interest.
    irreflexive: bool,
    /// Whether only statements outside the default model are of interest.
    named: bool,
    /// The clauses that conclude only of terms that are of no interest.
    unrelated: Vec<usize>,
}

struct Isolation<'a> {
    unit: &'a mut Unit,
    context: &'a mut Context,
    relations: HashMap<Goal, RelationId>,
    undefined: Vec<Goal>,
    whereabouts: Whereabouts<'a>,
}

/// `facts` are the data, unless it may change.
pub(crate) fn isolate_negation(
    unit: &mut Unit,
    facts: Option<&[Quad]>,
    schema: &mut Schema<'_>,
    context: &mut Context,
) -> Result<()> {
    let originals = unit.program.clauses.clone();
    let heads = AtomIndex::of_heads(&originals);
    let mut clauses = std::mem::take(&mut unit.program.clauses);
    let whereabouts = Whereabouts::of(&unit.program, &originals, &heads, facts, &context.terms);
    let (relations, undefined) = Default::default();
    let mut isolation = Isolation { unit, context, relations, undefined, whereabouts };
    for clause in clauses.iter_mut().filter(|it| it.body.iter().any(|it| it.nested().is_some())) {
        let contents = isolation.whereabouts.contents(clause, &isolation.context.terms);
        let nested = clause.body.iter_mut().filter_map(Literal::nested_mut);
        nested.for_each(|body| isolation.redirect(body, &contents));
    }

    while let Some(goal) = isolation.undefined.pop() {
        let relation = isolation.relations[&goal];
        let stated = goal.identity();
        let mut definitions = Vec::new();
        let related = heads.candidates(&stated.head).into_iter();
        for number in related.filter(|number| goal.unrelated.binary_search(number).is_err()) {
            definitions.append(&mut isolation.instances(&originals[number], &goal, schema)?);
        }
        for clause in &mut definitions {
            let anything = Contents::unknown(clause);
            isolation.redirect(&mut clause.body, &anything);
        }
        definitions.extend((goal.relation == RelationId::HOLDS).then_some(stated));
        for mut clause in definitions {
            clause.head = goal.project(relation, &clause.head);
            isolation.context.limits.check(Limit::Clauses, clauses.len(), clause.origin.span)?;
            clauses.extend(simplify_clause(&mut clause).then_some(clause));
        }
    }
    unit.program.clauses.append(&mut clauses);
    Ok(())
}

impl Goal {
    /// The most general arguments, over new variables of a clause.
    fn template(&self, clause: &mut Clause) -> Vec<Pattern> {
        let argument = |constant: &Option<TermId>| {
            constant.map_or_else(|| clause.fresh_variable("term").into(), Pattern::Const)
        };
        self.constants.iter().map(argument).collect()
    }

    /// The clause that concludes the goal from the stated triples.
    fn identity(&self) -> Clause {
        let head = Atom { relation: self.relation, args: Vec::new() };
        let mut clause =
            Clause::generated(head, Vec::new(), &[], "the stated triples of this pattern");
        clause.head.args = self.template(&mut clause);
        clause.body.push(Literal::Atom(Atom {
            relation: RelationId::STATED,
            args: clause.head.args.clone(),
        }));
        clause
    }

    fn project(&self, relation: RelationId, atom: &Atom) -> Atom {
        let open = atom.args.iter().zip(&self.constants).filter(|(_, constant)| constant.is_none());
        Atom { relation, args: open.map(|(arg, _)| arg.clone()).collect() }
    }
}

impl Isolation<'_> {
    /// Makes each atom of a conjunction read the relation of its pattern.
    fn redirect(&mut self, body: &mut [Literal], around: &Contents) {
        let contents = self.whereabouts.within(body, around, &self.context.terms);
        for position in 0..body.len() {
            if let Some(nested) = body[position].nested_mut() {
                self.redirect(nested, &contents);
            }
            let Literal::Atom(atom) = &body[position] else { continue };
            if atom.relation == RelationId::STATED || self.unit.program[atom.relation].is_input() {
                continue;
            }
            let constants = atom.args.iter().map(Pattern::as_const).collect();
            let irreflexive = atom.relation == RelationId::HOLDS
                && must_differ(body, &atom.args[1], &atom.args[3]);
            let named = atom.relation == RelationId::HOLDS
                && must_differ(body, &atom.args[0], &DEFAULT_MODEL.into());
            let unrelated = self.whereabouts.unrelated(atom, &contents, &self.context.terms);
            let goal = Goal { relation: atom.relation, constants, irreflexive, named, unrelated };
            body[position] = Literal::Atom(goal.project(self.relation_of(&goal), atom));
        }
    }

    fn relation_of(&mut self, goal: &Goal) -> RelationId {
        *self.relations.entry(goal.clone()).or_insert_with(|| {
            self.undefined.push(goal.clone());
            let source = &self.unit.program[goal.relation];
            let is_statement = goal.relation == RelationId::HOLDS;
            let named = goal.constants.iter().skip(usize::from(is_statement)).flatten();
            let words = named
                .map(|&term| local_name(term, &self.context.terms))
                .filter(|word| word != "unnamed");
            let own_name = (!is_statement).then(|| source.name.clone());
            let name = ["all".to_owned()]
                .into_iter()
                .chain(own_name)
                .chain(words)
                .collect::<Vec<_>>()
                .join("_");
            let open = source
                .columns
                .iter()
                .zip(&goal.constants)
                .filter(|(_, constant)| constant.is_none());
            let columns: Vec<String> = open.map(|(column, _)| column.clone()).collect();
            let role =
                if matches!(source.role, Role::Demand) { Role::Demand } else { Role::Internal };
            self.unit.program.declare(name, columns, role)
        })
    }

    fn instances(
        &mut self,
        general: &Clause,
        goal: &Goal,
        schema: &mut Schema<'_>,
    ) -> Result<Vec<Clause>> {
        let mut clause = general.clone();
        let template = goal.template(&mut clause);
        let Some(unifier) =
            Substitution::unifying(&clause.head.args, &template, &self.context.terms)
        else {
            return Ok(Vec::new());
        };
        let mut clause = unifier.instance(&clause, &mut self.context.terms);
        if goal.irreflexive
            && !must_differ(&clause.body, &clause.head.args[1], &clause.head.args[3])
        {
            let ends = vec![clause.head.args[1].clone(), clause.head.args[3].clone()];
            clause.body.push(Literal::call(&DIFFERENT, ends, Vec::new(), Span::NONE));
        }
        let is_default = |head: &Atom| head.args[0].as_const() == Some(DEFAULT_MODEL);
        if goal.named && is_default(&clause.head) || !simplify_clause(&mut clause) {
            return Ok(Vec::new());
        }
        let label_of = |atom: &Atom| match self.unit.label_columns.get(&atom.relation) {
            Some(&column) => atom.args[column].as_var(),
            None => label_variable(atom),
        };
        let mut is_generic = false;
        clause.visit_premises(&mut |atom, _| is_generic |= label_of(atom).is_some());
        let part = schema_part_by(&clause, &label_of).filter(|_| is_generic);
        let instances = part
            .map(|part| schema.instances(&clause, &part, MOST_INSTANCES, self.unit, self.context));
        Ok(instances.transpose()?.flatten().unwrap_or_else(|| vec![clause]))
    }
}
