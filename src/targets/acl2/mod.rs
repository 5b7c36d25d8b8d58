//! ACL2: books of axioms, and a theorem that ACL2 checks one step of a derivation at a time.

mod arithmetic;
mod book;
mod forms;
mod names;
mod proof;
mod witnesses;

use std::process::Command;

use super::provers::Proof;
use super::subprocess::Workspace;
use super::{BundleFiles, installation};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result};
use crate::explain::Inquiry;
use crate::logic::GeneralClause;
use crate::{Context, Engine};

const PORTCULLIS: &str = include_str!("../../../backends/acl2/cert.acl2");
const SUPPORT: &str = include_str!("../../../backends/acl2/rdf.lisp");
const SCRIPT: &str = include_str!("../../../backends/acl2/run.sh");
const README: &str = include_str!("../../../backends/acl2/README.txt");

pub(super) struct Books {
    pub(super) files: BundleFiles,
    /// The rules and facts of the proof, in words.
    used: Vec<String>,
    pub(super) assumptions: Vec<String>,
}

/// What is not Horn could make the axioms inconsistent, and has no derivation to check.
pub(super) fn obstacles(inquiry: &Inquiry) -> Vec<Diagnostic> {
    let refusal = |clause: &GeneralClause| {
        Diagnostic::new("`acl2` books cannot hold a disjunctive or negative conclusion")
            .at(clause.origin.span)
            .hint("use vampire or eprover")
    };
    let mut reasons: Vec<Diagnostic> = inquiry.program().general.iter().map(refusal).collect();
    reasons.dedup();
    reasons
}

/// The books of a theory; `None` if a part of the goal has no derivation.
pub(super) fn books(
    mut inquiry: Inquiry,
    all_axioms: bool,
    context: &mut Context,
) -> Result<Option<Books>> {
    Error::unless_empty(ErrorKind::Unsupported, obstacles(&inquiry))?;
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
pub(super) fn prove(inquiry: Inquiry, context: &mut Context) -> Result<Proof> {
    Error::unless_empty(ErrorKind::Unsupported, obstacles(&inquiry))?;
    let acl2 = installation::locate(Engine::Acl2)?;
    let Some(Books { files, used, assumptions }) = books(inquiry, false, context)? else {
        let warning = Diagnostic::new("the goal has no derivation, so ACL2 had nothing to check");
        context.warn(warning.hint("`horncast explain` shows what it lacks"));
        return Ok(Proof::default());
    };
    context.monitor.enter("certify");
    let workspace = Workspace::new()?;
    files.iter().try_for_each(|(name, content)| workspace.write(name, content))?;
    let mut command = Command::new("/bin/sh");
    command.arg("./run.sh").env(installation::variable(Engine::Acl2), acl2);
    let finished = workspace.run(command, None, &context.limits)?;
    if !finished.status.success() || !workspace.path().join("theory.cert").exists() {
        return Err(finished.failure(Engine::Acl2, "it did not certify the book", &context.limits));
    }
    Ok(Proof { follows: true, answers: Vec::new(), used, assumptions })
}
