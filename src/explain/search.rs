//! Looks for the derivations that an inquiry asks for.

use super::derivation::{Fact, Instance, Trace};
use super::inquiry::Inquiry;
use super::premise::{Premise, premises};
use crate::Context;
use crate::diagnostics::Result;

impl Inquiry {
    /// Looks for a contradiction, and for a derivation of each part of the goal.
    pub(crate) fn derive(&mut self, context: &mut Context) -> Result<()> {
        let mut trace = self.trace(None, 0..0, context)?;
        self.computations = self.conditional_instances(&trace, context);
        if let Some(error) = trace.clash.take() {
            self.clash = Some((self.derive_falsity(&trace, context)?, error));
            return Ok(());
        }
        let (general, particular): (Vec<usize>, Vec<usize>) = (0..self.parts.len())
            .filter(|&part| self.parts[part].question.is_ok())
            .partition(|&part| self.parts[part].obligation.is_general());
        self.derive_parts(&particular, &trace, context)?;
        for part in general {
            let trace = self.trace(Some(part), 0..0, context)?;
            self.derive_parts(&[part], &trace, context)?;
            if self.parts[part].proof.is_none() && trace.clash.is_some() {
                self.parts[part].proof = self.derive_falsity(&trace, context)?;
            }
        }
        Ok(())
    }

    pub(crate) fn conditional_instances(&self, trace: &Trace, context: &Context) -> Vec<Instance> {
        let is_conditional = |number| {
            let axiom = self.axiom(number, &context.terms);
            premises(&axiom).iter().any(|premise| matches!(premise, Premise::Condition(_)))
        };
        let conditional: Vec<bool> = (0..self.purposes.len()).map(is_conditional).collect();
        trace.instances(|number| conditional[number]).collect()
    }

    fn derive_parts(
        &mut self,
        parts: &[usize],
        trace: &Trace,
        context: &mut Context,
    ) -> Result<()> {
        let asked = parts.iter().filter_map(|&part| self.parts[part].question.as_ref().ok());
        let wanted: Vec<Fact> =
            asked.map(|&relation| Fact { relation, args: Vec::new() }).collect();
        for (&part, proof) in parts.iter().zip(self.rebuild(&wanted, trace, context)?) {
            self.parts[part].proof = proof;
        }
        Ok(())
    }

    fn derive_falsity(&mut self, trace: &Trace, context: &mut Context) -> Result<Option<usize>> {
        let clauses = &self.program().clauses;
        let first = trace.instances(|number| self.is_falsity(clauses[number].head.relation)).next();
        let wanted = first.and_then(|it| it.fact(&clauses[it.clause].head, &mut context.terms));
        Ok(self.rebuild(wanted.as_slice(), trace, context)?.pop().flatten())
    }
}
