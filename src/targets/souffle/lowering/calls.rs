//! Calls of built-ins, as demand on an instance of a run-time component.

use super::super::operations::{self, Emission};
use super::super::runtime::{BOUNDED, Component, TIMELY};
use super::{Chain, EmittedRelation, FaultCause, Instance, Item, Lowering, Refused};
use crate::diagnostics::Span;
use crate::logic::{Atom, Call, Literal, Pattern, RelationId};

impl Lowering {
    fn emission(&self, call: &Call) -> Refused<Emission> {
        operations::emission(call.operation).ok_or_else(|| {
            self.refusal(&format!("it lacks the operation `{}`", call.operation.name)).at(call.span)
        })
    }

    /// Lowers a call whose inputs and outputs are variables and constants.
    pub(super) fn call(&mut self, chain: &mut Chain, call: &Call) -> Refused {
        let Emission::Component(component) = self.emission(call)? else {
            chain.clause.body.push(Literal::Call(Box::new(call.clone())));
            return Ok(());
        };
        let instance = self.instance(chain, component, call.inputs.clone(), call.span)?;
        self.read(chain, &instance, ("result", ""), [&call.inputs[..], &call.outputs].concat());
        for output in call.outputs.iter().filter(|output| output.as_var().is_some()) {
            if component.grows {
                self.bound_length(chain, output)?;
            } else if call.operation.counts_on() {
                self.guard_recursion(chain, TIMELY, output)?;
            }
        }
        Ok(())
    }

    /// Lowers the negation of one simple literal.
    pub(super) fn negation(&mut self, chain: &mut Chain, inner: &[Literal]) -> Refused {
        if let [Literal::Call(call)] = inner
            && let Some(component) = operations::complement(call.operation)
        {
            let args = [&call.inputs[..], &call.outputs].concat();
            let instance = self.instance(chain, component, args.clone(), call.span)?;
            self.read(chain, &instance, ("fails", ""), args);
        } else {
            chain.clause.body.push(Literal::Not(inner.to_vec()));
        }
        Ok(())
    }

    /// Stops a recursion that builds ever longer terms.
    pub(super) fn bound_length(&mut self, chain: &mut Chain, term: &Pattern) -> Refused {
        self.guard_recursion(chain, BOUNDED, term)
    }

    fn guard_recursion(&mut self, chain: &mut Chain, guard: Component, term: &Pattern) -> Refused {
        if self.is_recursive(&chain.clause.body) {
            let instance = self.instance(chain, guard, vec![term.clone()], Span::NONE)?;
            self.read(chain, &instance, ("result", ""), vec![term.clone()]);
        }
        Ok(())
    }

    /// An instance of a component that is called with `inputs` for each solution so far.
    /// Calls share an instance only where that ties no two strata together.
    pub(super) fn instance(
        &mut self,
        chain: &mut Chain,
        component: Component,
        inputs: Vec<Pattern>,
        span: Span,
    ) -> Refused<Instance> {
        self.pause(chain)?;
        let key = (component, chain.clause.body.clone(), inputs.clone());
        if let Some(known) = self.instances.get(&key) {
            return Ok(known.clone());
        }
        // A fault must name its place, so such an instance serves only one.
        let place = if component.faults { span.or(self.source().origin.span) } else { Span::NONE };
        let is_recursive = self.is_recursive(&chain.clause.body);
        let shared = is_recursive.then_some((component, self.component, place));
        let instance = match shared.and_then(|shared| self.recursive_instances.get(&shared)) {
            Some(instance) => {
                let instance = instance.clone();
                self.demand(chain, &instance, inputs)?;
                instance
            }
            None => self.new_instance(chain, component, inputs, span)?,
        };
        self.recursive_instances.extend(shared.map(|shared| (shared, instance.clone())));
        self.instances.insert(key, instance.clone());
        Ok(instance)
    }

    fn demand(&mut self, chain: &Chain, instance: &Instance, inputs: Vec<Pattern>) -> Refused {
        let body = &chain.clause.body;
        let relation = self.member(instance, ("call", ""), inputs.len(), body);
        self.rule(chain.clause.sibling(Atom { relation, args: inputs }, body.clone()))
    }

    pub(super) fn initialise(
        &mut self,
        component: Component,
        recursion: Option<usize>,
    ) -> Instance {
        self.instance_count += 1;
        let name = format!("{}{}", component.name, self.instance_count);
        self.out.items.push(Item::Instance(name.clone(), component));
        Instance { name, recursion }
    }

    fn new_instance(
        &mut self,
        chain: &Chain,
        component: Component,
        inputs: Vec<Pattern>,
        span: Span,
    ) -> Refused<Instance> {
        let recursion = self.is_recursive(&chain.clause.body).then_some(self.component);
        let instance = self.initialise(component, recursion);
        self.demand(chain, &instance, inputs)?;
        if component.faults {
            let cause = match component {
                BOUNDED => FaultCause::TooLong,
                TIMELY => FaultCause::TooLate,
                _ => FaultCause::Inexact,
            };
            let values = self.member(&instance, ("fault", ""), 1, &[]);
            self.fault(cause, span, values);
        }
        Ok(instance)
    }

    /// Adds a lookup in a relation of an instance, given by its name and its fixed arguments.
    pub(super) fn read(
        &mut self,
        chain: &mut Chain,
        instance: &Instance,
        relation: (&str, &str),
        args: Vec<Pattern>,
    ) {
        let relation = self.member(instance, relation, args.len(), &chain.clause.body);
        chain.clause.body.push(Literal::Atom(Atom { relation, args }));
    }

    pub(super) fn member(
        &mut self,
        instance: &Instance,
        (name, fixed): (&str, &str),
        arity: usize,
        body: &[Literal],
    ) -> RelationId {
        let name = format!("{}.{name}", instance.name);
        let key = (name.clone(), fixed.to_owned());
        if let Some(&known) = self.members.get(&key) {
            return known;
        }
        let (fixed, recursion) = (fixed.to_owned(), instance.recursion);
        let emitted = EmittedRelation { name, fixed, recursion, ..EmittedRelation::default() };
        let relation = self.relation(emitted, vec![String::new(); arity], body);
        self.members.insert(key, relation);
        relation
    }
}
