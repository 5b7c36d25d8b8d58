//! ACL2: books of axioms, and a theorem that ACL2 checks one step of a derivation at a time.

mod arithmetic;
mod book;
mod forms;
mod names;
mod proof;
mod witnesses;

use std::process::Command;

use super::prover::{Proof, Prover, ProverFiles};
use crate::analysis::Feature;
use crate::diagnostics::{Diagnostic, Result};
use crate::explain::Inquiry;
use crate::targets::subprocess::Workspace;
use crate::targets::{BundleKind, Installation, Profile};
use crate::{Context, Engine};
use book::Books;

const PORTCULLIS: &str = include_str!("../../../backends/acl2/cert.acl2");
const SUPPORT: &str = include_str!("../../../backends/acl2/rdf.lisp");
const SCRIPT: &str = include_str!("../../../backends/acl2/run.sh");
const README: &str = include_str!("../../../backends/acl2/README.txt");

static PROFILE: Profile = Profile {
    engine: Engine::Acl2,
    installation: Some(Installation {
        program: "acl2",
        how_to_get: "apt-get install acl2 acl2-books-source",
        tested_with: "ACL2 8.5",
        version_argument: None,
        before_version: "ACL2 Version",
    }),
    bundle: Some(BundleKind {
        name: "acl2",
        language: "ACL2",
        summary: "Books for ACL2, with a proof of the goal",
    }),
};

/// It takes Horn clauses only: others could make the axioms inconsistent, and have no derivation.
pub(super) struct Acl2;

impl Prover for Acl2 {
    fn profile(&self) -> &Profile {
        &PROFILE
    }

    fn features(&self) -> &[Feature] {
        use Feature::*;
        &[Recursion, CompoundTerms, Negation, Collection, Aggregation, NegationOnDemand]
    }

    fn prove(&self, inquiry: Inquiry, context: &mut Context) -> Result<Proof> {
        certify(inquiry, context)
    }

    fn bundle(
        &self,
        inquiry: Inquiry,
        all_axioms: bool,
        context: &mut Context,
    ) -> Result<Option<ProverFiles>> {
        let books = books(inquiry, all_axioms, context)?;
        Ok(books.map(|Books { files, assumptions, .. }| ProverFiles { files, assumptions }))
    }
}

/// The books of a theory; `None` if a part of the goal has no derivation.
fn books(mut inquiry: Inquiry, all_axioms: bool, context: &mut Context) -> Result<Option<Books>> {
    if inquiry.has_goal {
        inquiry.require_decidable(context)?;
        inquiry.derive(context)?;
    }
    if let Some((_, error)) = inquiry.clash {
        return Err(error);
    }
    if inquiry.parts.iter().any(|part| part.proof.is_none()) {
        return Ok(None);
    }
    context.monitor.enter("write");
    let term_facts = all_axioms.then(|| inquiry.term_facts(&mut context.terms));
    let mut books = book::write(&inquiry, term_facts.as_deref(), context)?;
    let fixed = [
        ("cert.acl2", PORTCULLIS),
        ("rdf.lisp", SUPPORT),
        ("run.sh", SCRIPT),
        ("README.txt", README),
    ];
    books.files.extend(fixed.map(|(name, text)| (name.to_owned(), text.into())));
    Ok(Some(books))
}

/// Certifies the books of a goal. ACL2 cannot show that something is no theorem, so a goal does
/// not follow when the complete evaluation that looks for its derivation ends without one.
fn certify(inquiry: Inquiry, context: &mut Context) -> Result<Proof> {
    let acl2 = PROFILE.locate()?;
    let Some(Books { files, used, assumptions }) = books(inquiry, false, context)? else {
        let warning = Diagnostic::new("the goal has no derivation, so ACL2 had nothing to check");
        context.warn(warning.hint("`horncast explain` shows what it lacks"));
        return Ok(Proof::default());
    };
    context.monitor.enter("certify");
    let workspace = Workspace::new()?;
    files.iter().try_for_each(|(name, content)| workspace.write(name, content))?;
    let mut command = Command::new("/bin/sh");
    command.arg("./run.sh").env(PROFILE.variable(), acl2);
    let finished = workspace.run(command, None, &context.limits)?;
    if !finished.status.success() || !workspace.path().join("theory.cert").exists() {
        return Err(finished.failure(Engine::Acl2, "it did not certify the book", &context.limits));
    }
    Ok(Proof { follows: true, answers: Vec::new(), used, assumptions })
}
