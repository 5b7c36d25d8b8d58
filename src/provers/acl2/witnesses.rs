//! A `defchoose` for each blank node and Skolem function.
//!
//! Each is chosen to satisfy the conclusions that mention it and no later witness. The axioms then
//! state those conclusions of it, which says no more than that something satisfies them.

use std::collections::BTreeSet;
use std::fmt::Write;

use foldhash::HashMap;

use super::forms::{CHOSEN, Forms, Witness, stacked};
use crate::logic::{Atom, Pattern, Term, Var};

/// More conclusions than this make a definition long, and tell a reader nothing.
const MOST_CONCLUSIONS: usize = 20;

/// A conclusion of an axiom that mentions witnesses.
pub(super) struct Conclusion {
    pub(super) atom: Atom,
    pub(super) variables: Vec<String>,
    pub(super) witnesses: Vec<Witness>,
}

impl Forms<'_> {
    /// Defines the witnesses that have been mentioned and are not yet `defined`.
    pub(super) fn definitions(
        &mut self,
        conclusions: &[Conclusion],
        defined: &mut BTreeSet<Witness>,
    ) -> String {
        let mut order = std::mem::take(&mut self.mentions.witnesses);
        order.retain(|witness| defined.insert(*witness));
        let ranks: HashMap<Witness, usize> = order.iter().copied().zip(0..).collect();
        let mut about = vec![Vec::new(); order.len()];
        for conclusion in conclusions {
            let latest = conclusion.witnesses.iter().filter_map(|witness| ranks.get(witness)).max();
            latest.into_iter().for_each(|&rank| about[rank].push(conclusion));
        }
        let mut text = String::new();
        for (witness, conclusions) in order.into_iter().zip(about) {
            let (formals, body) = self.choice(witness, &conclusions);
            if let Term::Blank(label) = self.context.terms.get(witness.0) {
                let _ = writeln!(text, "; _:{label}");
            }
            let (name, formals, body) =
                (self.witness(witness), formals.join(" "), stacked("and", &body, 2));
            let _ = writeln!(text, "(defchoose {name} ({CHOSEN}) ({formals})\n  {body})\n");
        }
        self.mentions.witnesses.clear();
        text
    }

    /// The formals of a witness, and the conclusions over them that it is chosen to satisfy.
    fn choice(
        &mut self,
        witness: Witness,
        conclusions: &[&Conclusion],
    ) -> (Vec<String>, Vec<String>) {
        let (mut formals, mut body) = (None, Vec::new());
        self.chosen = Some(witness);
        for Conclusion { atom, variables, .. } in conclusions.iter().take(MOST_CONCLUSIONS) {
            let arguments =
                atom.args.iter().find_map(|arg| arguments_of(witness, arg)).unwrap_or_default();
            let own: Vec<String> =
                arguments.iter().map(|own| variables[own.index()].clone()).collect();
            if arguments.len() == witness.1
                && atom.variables().iter().all(|variable| arguments.contains(variable))
                && *formals.get_or_insert_with(|| own.clone()) == own
            {
                body.push(self.atom(atom, variables));
            }
        }
        self.chosen = None;
        let anonymous = || (1..=witness.1).map(|number| format!("x{number}")).collect();
        (formals.unwrap_or_else(anonymous), body)
    }
}

fn arguments_of(witness: Witness, pattern: &Pattern) -> Option<Vec<Var>> {
    match pattern {
        Pattern::Function(symbol, args) if (*symbol, args.len()) == witness => {
            args.iter().map(Pattern::as_var).collect()
        }
        _ => pattern.parts().find_map(|part| arguments_of(witness, part)),
    }
}
