//! TPTP: first-order problems for Vampire and E.
//!
//! The embedded engine only guides: it computes built-ins, and suggests which axioms to try first.
//! Every verdict is the prover's.

mod axioms;
mod conjecture;
mod formulas;
mod guidance;
mod problem;
mod profiles;
mod refusals;
mod relevance;
mod run;
mod symbols;
mod szs;

use axioms::Axioms;
use conjecture::Conjecture;
use problem::{Arithmetic, Printer};

use super::prover::{Proof, Prover, ProverFiles};
use crate::Context;
use crate::analysis::Feature;
use crate::diagnostics::{Diagnostic, Result};
use crate::explain::Inquiry;
use crate::targets::{BundleFiles, Profile};

const SCRIPT: &str = include_str!("../../../backends/tptp/run.sh");
const README: &str = include_str!("../../../backends/tptp/README.txt");

pub(super) static VAMPIRE: FirstOrder = FirstOrder(&profiles::VAMPIRE);
pub(super) static EPROVER: FirstOrder = FirstOrder(&profiles::EPROVER);

pub(super) struct FirstOrder(&'static Profile);

impl Prover for FirstOrder {
    fn profile(&self) -> &Profile {
        self.0
    }

    fn features(&self) -> &[Feature] {
        &[Feature::Recursion, Feature::CompoundTerms]
    }

    fn check(&self, inquiry: &Inquiry) -> Vec<Diagnostic> {
        refusals::obstacles(inquiry)
    }

    fn prove(&self, inquiry: Inquiry, context: &mut Context) -> Result<Proof> {
        run::prove(inquiry, self.0, context)
    }

    fn bundle(
        &self,
        inquiry: Inquiry,
        all_axioms: bool,
        context: &mut Context,
    ) -> Result<Option<ProverFiles>> {
        let files = files(inquiry, !all_axioms, context)?;
        Ok(Some(ProverFiles { files, assumptions: Vec::new() }))
    }
}

/// The files of a bundle. With `selects`, a derivation's axioms make a problem of their own.
fn files(inquiry: Inquiry, selects: bool, context: &mut Context) -> Result<BundleFiles> {
    let axioms = Axioms::new(inquiry, context)?;
    context.monitor.enter("write");
    let conjectures: Vec<&Conjecture> = axioms.conjectures.iter().collect();
    let mut printer = Printer::new(&axioms, context);
    let (all, loss) =
        (Vec::from_iter(0..axioms.all.len()), axioms.loss(&conjectures, &context.terms));
    let has_arithmetic = !printer.definitions.is_empty();
    let mut problem = |selection: &[usize], arithmetic, has_goal: bool, loss: Option<&str>| {
        let text = printer.axioms(selection, arithmetic, loss);
        if has_goal { text + &printer.goal(&conjectures, false).0 } else { text }
    };
    let Inquiry { has_goal, clash, .. } = &axioms.inquiry;
    let mut files =
        vec![("problem.p", problem(&all, Arithmetic::Results, *has_goal, loss.as_deref()))];
    let selected = match clash {
        Some((step, _)) => Some(axioms.support(*step)),
        None => axioms.guess(&conjectures).filter(|guess| guess.len() < all.len()),
    };
    if let Some(selected) = selected.filter(|_| selects) {
        let loss = Some("most axioms are left out");
        files.push(("selected.p", problem(&selected, Arithmetic::Results, clash.is_none(), loss)));
    }
    if has_arithmetic {
        let loss = Some("only integers are defined");
        files.push(("arithmetic.p", problem(&all, Arithmetic::Both, *has_goal, loss)));
    }
    files.extend([("run.sh", SCRIPT.to_owned()), ("README.txt", README.to_owned())]);
    Ok(files.into_iter().map(|(name, text)| (name.to_owned(), text.into_bytes())).collect())
}
