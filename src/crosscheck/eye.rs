//! The EYE reasoner as a party.
//!
//! EYE has built-ins that run commands and fetch documents, and rules must be able to do neither.
//! So it never sees the user's files: it gets the theory as horncast prints it, and only if every
//! built-in there is known to be pure.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use super::expected::read_graph;
use super::finding::Finding;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::logic::vocabulary::LOG;
use crate::logic::{Quad, Term, Terms};
use crate::syntax::{Source, Syntax, n3};
use crate::targets::subprocess::Workspace;
use crate::{Context, Theory};

const VARIABLE: &str = "HORNCAST_EYE";

/// The `log:` names that neither reach outside nor can make the name of a built-in that does.
#[rustfmt::skip]
const PURE_LOG: &[&str] = &[
    "implies", "impliedBy", "isImpliedBy", "equalTo", "notEqualTo", "includes", "notIncludes",
    "collectAllIn", "forAllIn", "conjunction", "langlit", "rawType", "outputString",
    "Formula", "Literal", "Other",
];
/// Below [`SWAP`]. `pim/` is vocabulary for contacts and documents.
const PURE_NAMESPACES: [&str; 7] =
    ["math#", "list#", "string#", "time#", "crypto#", "graph#", "pim/"];
const SWAP: &str = "http://www.w3.org/2000/10/swap/";
const EYE_NAMESPACES: [&str; 2] =
    ["http://eulersharp.sourceforge.net/", "https://eyereasoner.github.io/"];

/// EYE's program: the one that `HORNCAST_EYE` names, or `eye` or `eye.pvm` on `PATH`.
pub(super) fn locate() -> Result<PathBuf> {
    let found = match std::env::var_os(VARIABLE).filter(|value| !value.is_empty()) {
        Some(chosen) => which::which(chosen),
        None => which::which("eye").or_else(|_| which::which("eye.pvm")),
    };
    found.ok().and_then(|path| std::path::absolute(path).ok()).ok_or_else(|| {
        Diagnostic::new("EYE is not installed")
            .hint(format!("to install it: apt-get install eye; or set {VARIABLE} to its path"))
            .into_error(ErrorKind::Engine)
    })
}

pub(super) fn version() -> Option<String> {
    let (mut command, mut limits) = (Command::new(locate().ok()?), Limits::default());
    command.arg("--version");
    limits.set_timeout(Duration::from_secs(20));
    let finished = Workspace::new().ok()?.run(command, None, &limits).ok()?;
    Some(finished.errors.split_once("EYE v")?.1.split_whitespace().next()?.to_owned())
}

pub(super) fn run(theory: &Theory, context: &mut Context) -> Result<Finding> {
    let mut command = Command::new(locate()?);
    require_plain_rules(theory, context)?;
    let workspace = Workspace::new()?;
    command.args(["--nope", "--quiet", "--restricted", "--pass-only-new"]).env("LC_ALL", "C.UTF-8");
    for (number, document) in theory.documents().iter().enumerate() {
        let name = format!("input{number}.n3");
        workspace.write(&name, n3::print_document(document, context)?)?;
        command.arg(name);
    }
    let finished = workspace.run(command, None, &context.limits)?;
    let complaint =
        finished.errors.lines().find_map(|line| Some(line.split_once("** ERROR **")?.1.trim()));
    let failed = |why: &str| Error::new(ErrorKind::Engine, format!("EYE failed: {why:.300}"));
    match complaint {
        Some(complaint) if complaint.contains("inference_fuse") => Ok(Finding::inconsistent()),
        Some(complaint) => Err(failed(complaint)),
        // Its last words are its statistics.
        None if !finished.status.success() || !finished.errors.contains("inf/sec=") => {
            Err(failed(&format!("it stopped early ({})", finished.status)))
        }
        None => {
            let source = Source::new("EYE's output", finished.output_text(), "urn:eye");
            read_graph(Syntax::N3, &source, theory, context)
                .map_err(|error| failed(&error.to_string()))
        }
    }
}

fn require_plain_rules(theory: &Theory, context: &mut Context) -> Result<()> {
    let (statements, other_rules) = theory.statements(context);
    let obstacle = if theory.has_queries() {
        "queries".to_owned()
    } else if !theory.library.is_empty() {
        "preludes".to_owned()
    } else if other_rules > 0 {
        "rules that are not N3 triples".to_owned()
    } else if let Some(iri) = impure_name(&statements, &context.terms) {
        format!("<{iri}>, which could let a rule read documents or run commands")
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::Unsupported, format!("EYE is not given {obstacle}")))
}

fn impure_name<'a>(statements: &[Quad], terms: &'a Terms) -> Option<&'a str> {
    let mut pending: Vec<_> = statements.iter().flat_map(|quad| quad.triple).collect();
    let mut seen = vec![false; terms.count()];
    while let Some(term) = pending.pop() {
        match terms.get(term) {
            _ if std::mem::replace(&mut seen[term.index()], true) => {}
            Term::Iri(iri) if is_impure(iri) => return Some(iri),
            Term::Literal(_, datatype) => pending.push(datatype),
            _ => pending.extend(terms.parts(term)),
        }
    }
    None
}

fn is_impure(iri: &str) -> bool {
    match (iri.strip_prefix(LOG), iri.strip_prefix(SWAP)) {
        (Some(name), _) => !PURE_LOG.contains(&name),
        (_, Some(rest)) => !PURE_NAMESPACES.iter().any(|namespace| rest.starts_with(namespace)),
        _ => EYE_NAMESPACES.iter().any(|namespace| iri.starts_with(namespace)),
    }
}
