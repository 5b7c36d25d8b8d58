//! `state.json`: what `horncast facts` needs to know of a bundle's program.

use std::collections::BTreeSet;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::manifest::{damaged, read_json};
use super::stored::{StoredClause, StoredRelation};
use crate::analysis::cone;
use crate::diagnostics::{ErrorKind, Result};
use crate::logic::term_table::{Decoder, Encoder, StoredTerm};
use crate::logic::{Plan, Program, Quad, RelationId, Role, TermId, Terms};

pub(super) const STATE: &str = "state.json";

pub(super) struct State {
    /// Every relation of the plan, and the clauses that check its assumptions.
    pub(super) checks: Program,
    /// The relations whose rows are under `data/`.
    pub(super) inputs: Vec<RelationId>,
    /// The facts that were written among the rules. They belong to the program.
    pub(super) own_facts: Vec<Quad>,
    /// The ontologies that the data imported, by IRI.
    pub(super) ontologies: Vec<(String, Vec<Quad>)>,
    /// How many scopes of blank node labels are taken.
    pub(super) blank_scopes: usize,
    /// Whether the program takes chains. That of the first release needs each as a list term.
    pub(super) takes_chains: bool,
    /// Whether the data's named graphs count as the default model too.
    pub(super) union_graphs: bool,
    /// The namespace that was chosen for the columns of all tables.
    pub(super) column_namespace: Option<String>,
    /// The namespaces that the columns of the data's tables had.
    pub(super) table_namespaces: Vec<String>,
    /// The model whose lists are printed with their cells, if any is.
    pub(super) printed_lists: Option<TermId>,
}

#[derive(Serialize, Deserialize)]
struct StoredState {
    terms: Vec<StoredTerm>,
    relations: Vec<StoredRelation>,
    checks: Vec<StoredClause>,
    inputs: Vec<u32>,
    own_facts: Vec<[usize; 4]>,
    ontologies: Vec<(String, Vec<[usize; 4]>)>,
    blank_scopes: usize,
    #[serde(default)]
    takes_chains: bool,
    #[serde(default)]
    union_graphs: bool,
    #[serde(default)]
    column_namespace: Option<String>,
    #[serde(default)]
    table_namespaces: Vec<String>,
    #[serde(default)]
    printed_lists: Option<usize>,
}

/// The part of a plan that finds out whether its assumptions hold, and the relations in that part.
pub(super) fn checks_of(plan: &Plan) -> (Program, BTreeSet<RelationId>) {
    let is_assumption = |&id: &RelationId| {
        matches!(plan.program[id].role, Role::Failure(ErrorKind::Unsupported, _))
    };
    let needed = cone(&plan.program, plan.outputs().filter(is_assumption).collect());
    let clauses =
        plan.program.clauses.iter().filter(|clause| needed.contains(&clause.head.relation));
    (
        Program {
            relations: plan.program.relations.clone(),
            clauses: clauses.cloned().collect(),
            general: Vec::new(),
        },
        needed,
    )
}

impl State {
    pub(super) fn to_json(&self, checked: &BTreeSet<RelationId>, terms: &Terms) -> Vec<u8> {
        let mut encoder = Encoder::new(terms);
        let relations = self
            .checks
            .relations()
            .map(|(id, relation)| encoder.relation(relation, checked.contains(&id)))
            .collect();
        let stored = StoredState {
            relations,
            checks: self.checks.clauses.iter().map(|clause| encoder.clause(clause)).collect(),
            inputs: self.inputs.iter().map(|id| id.0).collect(),
            own_facts: encoder.quads(&self.own_facts),
            ontologies: self
                .ontologies
                .iter()
                .map(|(iri, facts)| (iri.clone(), encoder.quads(facts)))
                .collect(),
            blank_scopes: self.blank_scopes,
            takes_chains: self.takes_chains,
            union_graphs: self.union_graphs,
            column_namespace: self.column_namespace.clone(),
            table_namespaces: self.table_namespaces.clone(),
            printed_lists: self.printed_lists.map(|model| encoder.term(model)),
            terms: encoder.table,
        };
        serde_json::to_vec(&stored).unwrap_or_default()
    }

    pub(super) fn read(folder: &Path, terms: &mut Terms) -> Result<Self> {
        let stored: StoredState = read_json(folder, STATE)?;
        let mut decode = || {
            let decoder = Decoder::new(&stored.terms, terms)?;
            let checks = decoder.program(&stored.relations, &stored.checks)?;
            let input =
                |&id: &u32| checks.relations.get(id as usize)?.is_input().then_some(RelationId(id));
            let ontology =
                |(iri, facts): &(String, Vec<_>)| Some((iri.clone(), decoder.quads(facts)?));
            Some(Self {
                inputs: stored.inputs.iter().map(input).collect::<Option<_>>()?,
                own_facts: decoder.quads(&stored.own_facts)?,
                ontologies: stored.ontologies.iter().map(ontology).collect::<Option<_>>()?,
                blank_scopes: stored.blank_scopes,
                takes_chains: stored.takes_chains,
                union_graphs: stored.union_graphs,
                column_namespace: stored.column_namespace.clone(),
                table_namespaces: stored.table_namespaces.clone(),
                printed_lists: match stored.printed_lists {
                    Some(model) => Some(decoder.term(model)?),
                    None => None,
                },
                checks,
            })
        };
        decode().ok_or_else(|| damaged(folder, STATE, "its parts do not fit together"))
    }
}
