//! Negated conjunctions, in forms that keep the program stratified.

use super::super::operations::{self, Emission};
use super::super::runtime::SUBTERMS;
use super::patterns::is_compound;
use super::{Chain, FaultKind, Lowering, Refused};
use crate::diagnostics::Span;
use crate::logic::{Atom, Clause, Literal, Pattern, RelationId, Var, VarSet};

/// The variables that a literal needs a value for, of those in `shared` if it is nested.
fn inputs(literal: &Literal, shared: &VarSet) -> VarSet {
    match literal {
        Literal::Atom(_) => VarSet::new(),
        Literal::Equal(_, right) => Pattern::variables_of([right]),
        Literal::Call(call) => Pattern::variables_of(&call.inputs),
        _ => &(&literal.variables() & shared) - &literal.binds(),
    }
}

/// Orders literals so that each has its inputs, and returns apart those that never do.
fn schedule(mut waiting: Vec<Literal>, outer: &VarSet) -> (Vec<Literal>, Vec<Literal>) {
    let shared: VarSet = waiting.iter().flat_map(Literal::binds).chain(outer.clone()).collect();
    let (mut ordered, mut bound) = (Vec::new(), VarSet::new());
    while let Some(next) = waiting.iter().position(|l| inputs(l, &shared).is_subset(&bound)) {
        bound.extend(waiting[next].binds());
        ordered.push(waiting.remove(next));
    }
    (ordered, waiting)
}

/// The literals in an order that needs nothing from outside and binds all of `outer`.
fn self_sufficient(literals: Vec<Literal>, outer: &VarSet) -> Option<Vec<Literal>> {
    let (ordered, waiting) = schedule(literals, outer);
    let bound: VarSet = ordered.iter().flat_map(Literal::binds).collect();
    (waiting.is_empty() && outer.is_subset(&bound)).then_some(ordered)
}

/// The literals that are linked to the `seeds` by shared variables.
fn linked(mut literals: Vec<Literal>, mut seeds: VarSet) -> Vec<Literal> {
    let mut known = 0;
    while known < seeds.len() {
        known = seeds.len();
        for variables in literals.iter().map(Literal::variables) {
            if !variables.is_disjoint(&seeds) {
                seeds.extend(variables);
            }
        }
    }
    literals.retain(|literal| !literal.variables().is_disjoint(&seeds));
    literals
}

/// Whether Soufflé can negate the literal as it stands.
fn is_simple(literal: &Literal, bound: &VarSet) -> bool {
    match literal {
        Literal::Atom(atom) => {
            let mut local = VarSet::new();
            let mut unbound = atom.args.iter().filter(|arg| !arg.is_bound(bound));
            unbound.all(|arg| arg.as_var().is_some_and(|variable| local.insert(variable)))
        }
        Literal::Equal(..) => literal.variables().is_subset(bound),
        Literal::Call(call) => {
            matches!(operations::emission(call.operation), Some(Emission::Test(_)))
        }
        _ => false,
    }
}

impl Lowering {
    /// Lowers `Not(inner)`, which comes after the literals `before`.
    pub(super) fn negation(
        &mut self,
        chain: &mut Chain,
        inner: &[Literal],
        before: &[Literal],
    ) -> Refused {
        let bound = chain.bound();
        if let [only] = inner
            && is_simple(only, &bound)
        {
            chain.clause.body.push(Literal::Not(inner.to_vec()));
            return Ok(());
        }
        if let [Literal::Call(call)] = inner
            && let Some(component) = operations::complement(call.operation)
            && let args = [&call.inputs[..], &call.outputs].concat()
            && args.iter().all(|arg| arg.is_bound(&bound) && !is_compound(arg))
        {
            let instance = self.instance(chain, component, args.clone(), call.span)?;
            self.read(chain, &instance, ("fails", ""), args);
            return Ok(());
        }
        let outer = &inner.iter().flat_map(Literal::variables).collect::<VarSet>() & &bound;
        let body = self.supplied(chain, inner, &outer, before)?;
        let columns = outer.into_iter().collect();
        let found = self.helper("unless", &chain.clause, (body, columns), Self::clause)?;
        chain.clause.body.push(Literal::Not(vec![Literal::Atom(found)]));
        Ok(())
    }

    /// A nested conjunction, with whatever it takes to give values to the `outer` variables
    /// without reading the recursion at hand.
    pub(super) fn supplied(
        &mut self,
        chain: &mut Chain,
        inner: &[Literal],
        outer: &VarSet,
        before: &[Literal],
    ) -> Refused<Vec<Literal>> {
        let is_recursive = self.is_recursive(&chain.clause.body);
        let is_one_lookup = inner.iter().skip(1).all(|literal| literal.as_atom().is_none());
        if (is_recursive || is_one_lookup || outer.is_empty())
            && let Some(body) = self_sufficient(inner.to_vec(), outer)
        {
            return Ok(body);
        }
        if let [first @ Literal::Atom(_), filters @ ..] = &chain.clause.body[..]
            && !is_recursive
            && filters.iter().all(|filter| matches!(filter, Literal::Not(_)))
            && inner.iter().all(|literal| is_simple(literal, outer))
        {
            // Nothing here can fault, so the filters are not worth a stored step.
            return Ok([std::slice::from_ref(first), inner].concat());
        }
        if !is_recursive {
            self.pause(chain)?;
            return Ok([&chain.clause.body, inner].concat());
        }
        let mut settled = before.to_vec();
        settled.retain(|literal| !self.is_recursive(std::slice::from_ref(literal)));
        let settled = linked(schedule(settled, &chain.bound()).0, outer.clone());
        let body = [&settled, inner].concat();
        if let Some(body) = self_sufficient(body.clone(), outer) {
            return Ok(body);
        }
        for &variable in outer {
            let any = Literal::Atom(Atom::of_variables(RelationId::HOLDS, [variable]));
            if let Some(mut body) = self_sufficient([&[any], &body[..]].concat(), outer) {
                body[0] = self.foresee(chain, variable)?;
                return Ok(body);
            }
        }
        Err(self.refusal(
            "it computes, under negation or aggregation, with two values of its own recursion",
        ))
    }

    /// An atom that gives `variable` each term that enters the recursion. Any other value that the
    /// variable takes is a fault.
    fn foresee(&mut self, chain: &mut Chain, variable: Var) -> Refused<Literal> {
        let known = Literal::Atom(Atom::of_variables(self.domain()?, [variable]));
        self.pause(chain)?;
        let body = [&chain.clause.body[..], &[Literal::Not(vec![known.clone()])]].concat();
        let unforeseen =
            self.helper("unforeseen", &chain.clause, (body, vec![variable]), Self::rule)?;
        // No rule reads it, so it is no part of the recursion.
        self.out.places[unforeseen.relation.index()].recursion = None;
        self.fault(FaultKind::Unforeseen, Span::NONE, unforeseen.relation);
        chain.clause.body.push(known.clone());
        Ok(known)
    }

    /// The relation of the constants of the recursion at hand, the terms of the relations that it
    /// reads, and their parts.
    fn domain(&mut self) -> Refused<RelationId> {
        if let Some(&known) = self.domains.get(&self.component) {
            return Ok(known);
        }
        let term = Pattern::Var(Var(0));
        let given = self.declare("given", vec!["term".to_owned()], &[]);
        let blank = Clause::generated(Atom::of_variables(given, [Var(0)]), vec![], &["term"], "");
        for (value, body) in self.entries() {
            let mut entry = blank.sibling(Atom { relation: given, args: vec![value] }, body);
            entry.variables = vec!["term".to_owned(); super::MAX_ARITY].into();
            self.rule(entry)?;
        }
        let mut clause = blank.sibling(blank.head.clone(), vec![Literal::Atom(blank.head.clone())]);
        let part = clause.fresh_variable("part");
        let domain = self.declare("domain", vec!["term".to_owned()], &[]);
        clause.head = Atom::of_variables(domain, [part]);
        let mut chain = Chain { clause, needed: VarSet::new() };
        let instance = self.instance(&mut chain, SUBTERMS, vec![term], Span::NONE)?;
        chain.clause.body.clear();
        self.read(&mut chain, &instance, ("result", ""), vec![part.into()]);
        self.rule(chain.clause)?;
        self.domains.insert(self.component, domain);
        Ok(domain)
    }

    /// Each constant and each column from which a term enters the recursion: a value and a body.
    fn entries(&self) -> Vec<(Pattern, Vec<Literal>)> {
        let plan = &self.out.plan;
        let mut constants = std::collections::BTreeSet::new();
        let mut relations = std::collections::BTreeSet::new();
        for &index in &plan.components[self.component].clauses {
            let clause = &plan.program.clauses[index];
            clause.visit_constants(&mut |constant| constants.extend([constant]));
            relations.extend(clause.body.iter().filter_map(|l| Some(l.as_atom()?.relation)));
        }
        relations.retain(|&id| self.out.place(id).recursion != Some(self.component));
        let columns = relations.into_iter().flat_map(|id| {
            let columns = (0..plan.program[id].arity() as u32).map(Var);
            let row = Literal::Atom(Atom::of_variables(id, columns.clone()));
            columns.map(move |column| (column.into(), vec![row.clone()]))
        });
        constants.into_iter().map(|constant| (constant.into(), vec![])).chain(columns).collect()
    }
}
