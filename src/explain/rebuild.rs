//! From a trace to derivations. The passes copy rows between relations, so one fact may have been
//! concluded several times, even from itself; the smallest derivation among those is taken.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;

use super::chains::Chains;
use super::derivation::{Fact, Instance, Reason, Step, Trace};
use super::inquiry::{Inquiry, Purpose};
use crate::Context;
use crate::diagnostics::{Error, ErrorKind, Result};
use crate::logic::{Literal, Terms};

/// One way to conclude a fact. Facts go by their numbers in the [`Graph`].
struct Way {
    conclusion: usize,
    premises: Vec<usize>,
    reason: Reason,
}

/// The facts that the wanted ones may rest on, and the ways to each.
#[derive(Default)]
struct Graph {
    facts: Vec<Fact>,
    numbers: HashMap<Fact, usize>,
    ways: Vec<Way>,
}

impl Graph {
    fn number(&mut self, fact: Fact) -> usize {
        *self.numbers.entry(fact).or_insert_with_key(|fact| {
            self.facts.push(fact.clone());
            self.facts.len() - 1
        })
    }

    fn add_way(&mut self, conclusion: usize, premises: Vec<Fact>, reason: Reason) {
        let premises = premises.into_iter().map(|premise| self.number(premise)).collect();
        self.ways.push(Way { conclusion, premises, reason });
    }

    /// For each fact, the way with the smallest tree under it: Knuth's form of Dijkstra's search.
    fn best_ways(&self) -> Vec<Option<usize>> {
        let mut users = vec![Vec::new(); self.facts.len()];
        let mut waiting: Vec<usize> = self.ways.iter().map(|way| way.premises.len()).collect();
        let (mut sizes, mut ready) = (vec![1_u64; self.ways.len()], BinaryHeap::new());
        for (number, way) in self.ways.iter().enumerate() {
            way.premises.iter().for_each(|&premise| users[premise].push(number));
            ready.extend(way.premises.is_empty().then_some(Reverse((1, number))));
        }
        let mut best = vec![None; self.facts.len()];
        while let Some(Reverse((size, number))) = ready.pop() {
            let fact = self.ways[number].conclusion;
            if best[fact].is_some() {
                continue;
            }
            best[fact] = Some(number);
            for &user in &users[fact] {
                sizes[user] = sizes[user].saturating_add(size);
                waiting[user] -= 1;
                ready.extend((waiting[user] == 0).then_some(Reverse((sizes[user], user))));
            }
        }
        best
    }

    /// Appends the steps of the best derivation of each root, and returns the last step of each.
    fn append_steps(&self, roots: &[usize], steps: &mut Vec<Step>) -> Vec<Option<usize>> {
        let best = self.best_ways();
        let mut step_of: Vec<Option<usize>> = vec![None; self.facts.len()];
        let mut pending: Vec<(usize, bool)> =
            roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((fact, has_premises)) = pending.pop() {
            let (None, Some(way)) = (step_of[fact], best[fact]) else { continue };
            let Way { premises, reason, .. } = &self.ways[way];
            if has_premises {
                step_of[fact] = Some(steps.len());
                let premises = premises.iter().filter_map(|&premise| step_of[premise]).collect();
                steps.push(Step {
                    conclusion: self.facts[fact].clone(),
                    reason: reason.clone(),
                    premises,
                });
            } else {
                pending.push((fact, true));
                pending.extend(premises.iter().rev().map(|&premise| (premise, false)));
            }
        }
        roots.iter().map(|&root| step_of[root]).collect()
    }
}

impl Inquiry {
    /// Adds a derivation of each wanted fact that the trace concludes, and returns its last step.
    pub(super) fn rebuild(
        &mut self,
        wanted: &[Fact],
        trace: &Trace,
        context: &mut Context,
    ) -> Result<Vec<Option<usize>>> {
        if wanted.is_empty() {
            return Ok(Vec::new());
        }
        context.monitor.enter("rebuild the derivation");
        let terms = &mut context.terms;
        let firings = self.firings_by_conclusion(trace, terms);
        let derived = firings.keys().filter_map(Fact::quad);
        let chains = Chains::new(self.facts.iter().copied().chain(derived), terms);

        let mut graph = Graph::default();
        let roots: Vec<usize> = wanted.iter().map(|fact| graph.number(fact.clone())).collect();
        let mut explored = 0;
        while let Some(fact) = graph.facts.get(explored).cloned() {
            if let Some(reason) = self.given(&fact, terms) {
                graph.add_way(explored, Vec::new(), reason);
            } else {
                for &firing in firings.get(&fact).into_iter().flatten() {
                    self.add_firing(&mut graph, explored, trace.instance(firing), &chains, terms);
                }
                let with_terms = chains.with_terms(&fact, |it| firings.contains_key(it), terms);
                for premises in chains.restatements(&fact, terms).into_iter().chain(with_terms) {
                    graph.add_way(explored, premises, Reason::ListStructure);
                }
            }
            explored += 1;
        }
        let proofs = graph.append_steps(&roots, &mut self.steps);
        if wanted
            .iter()
            .zip(&proofs)
            .any(|(fact, proof)| proof.is_none() && firings.contains_key(fact))
        {
            let message = "the embedded engine derives this, but its trace does not show how";
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(proofs)
    }

    fn firings_by_conclusion(&self, trace: &Trace, terms: &mut Terms) -> HashMap<Fact, Vec<usize>> {
        let mut firings: HashMap<Fact, Vec<usize>> = HashMap::default();
        for (firing, (clause, witness)) in trace.firings.iter().enumerate() {
            let variables = &trace.variables[*clause];
            let value = |variable| Some(witness[1 + variables.binary_search(&variable).ok()?]);
            if let Some(fact) = Fact::of(&self.program().clauses[*clause].head, &value, terms) {
                firings.entry(fact).or_default().push(firing);
            }
        }
        firings
    }

    fn add_firing(
        &self,
        graph: &mut Graph,
        conclusion: usize,
        mut instance: Instance,
        chains: &Chains,
        terms: &mut Terms,
    ) {
        let axiom = self.axiom(instance.clause, terms);
        chains.spell_operands(&mut instance, &axiom, terms);
        let atoms = axiom.body.iter().filter_map(Literal::as_atom);
        let premises: Option<Vec<Fact>> = atoms.map(|atom| instance.fact(atom, terms)).collect();
        if let Some(premises) =
            premises.filter(|_| self.purposes[instance.clause] != Purpose::Probe)
        {
            graph.add_way(conclusion, premises, Reason::Rule(instance));
        }
    }
}
