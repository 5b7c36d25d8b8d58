//! Has the theorem provers confirm a sample of the derived triples.

use std::fmt;

use serde_json::{Value, json};

use super::reason::reason;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result};
use crate::engines::profile;
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{Formula, Quad, Term};
use crate::provers::prove;
use crate::syntax::term_text;
use crate::theory::Obligation;
use crate::{Context, Engine, Goal, RunOptions, Theory, builtins};

/// Which of the embedded engine's triples the provers are asked for.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// How many, at most.
    pub size: usize,
    /// The same seed picks the same triples.
    pub seed: u64,
}

/// What one prover made of the sample.
#[derive(Clone, Debug)]
pub struct Confirmation {
    /// The prover.
    pub prover: Engine,
    /// The triples that it proved.
    pub proved: Vec<String>,
    /// Those that it found not to follow.
    pub denied: Vec<String>,
    /// Why it stopped short of the rest. One that is not installed is `Unsupported`.
    pub problem: Option<(ErrorKind, String)>,
}

/// Asks each prover. An inconsistent theory has no sample.
pub(super) fn confirm(theory: &Theory, sample: Sample, context: &mut Context) -> Vec<Confirmation> {
    let mut theory = theory.clone();
    theory.remove_queries();
    let triples = draw(&theory, sample, context);
    let ask = |prover| {
        let mut confirmation =
            Confirmation { prover, proved: Vec::new(), denied: Vec::new(), problem: None };
        let outcome = match profile(prover).is_installed() {
            true => {
                triples.clone().and_then(|triples| confirmation.ask(&triples, &theory, context))
            }
            false => Err(Error::new(ErrorKind::Unsupported, "not installed")),
        };
        confirmation.problem = outcome.err().map(|error| (error.kind, reason(&error, context)));
        confirmation
    };
    Engine::provers().iter().copied().map(ask).collect()
}

fn draw(theory: &Theory, sample: Sample, context: &mut Context) -> Result<Vec<Quad>> {
    let outcome = crate::run(theory, &RunOptions::default(), context)?;
    let (mut triples, terms) = (outcome.triples, &context.terms);
    // A goal with a built-in as predicate would be computed, and not looked up.
    let is_computed = |quad: &Quad| matches!(terms.get(quad.triple[1]), Term::Iri(iri) if builtins::lookup(iri).is_some());
    triples.retain(|quad| outcome.clashes.is_empty() && !is_computed(quad));
    triples.sort_by(|a, b| {
        terms.compare(a.model, b.model).then_with(|| terms.compare_all(&a.triple, &b.triple))
    });
    triples.dedup();
    fastrand::Rng::with_seed(sample.seed).shuffle(&mut triples);
    triples.truncate(sample.size);
    Ok(triples)
}

fn text(Quad { model, triple }: &Quad, context: &Context) -> String {
    let model = (*model != DEFAULT_MODEL).then_some(model);
    let terms: Vec<String> =
        triple.iter().chain(model).map(|&term| term_text(term, context)).collect();
    terms.join(" ").replace(char::is_control, " ")
}

impl Confirmation {
    /// Proves all the triples in one run, and only if that fails each alone.
    fn ask(&mut self, triples: &[Quad], theory: &Theory, context: &mut Context) -> Result<()> {
        let claim = |Quad { model, triple }: &Quad| {
            let span = crate::diagnostics::Span::NONE;
            Obligation::of(Formula::statement(triple.map(Into::into), (*model).into(), span))
        };
        let goal =
            Goal { obligations: triples.iter().map(claim).collect(), definitions: Vec::new() };
        match triples {
            [] => {}
            _ if prove(theory, &goal, self.prover, context)?.follows => {
                self.proved.extend(triples.iter().map(|triple| text(triple, context)));
            }
            [triple] => self.denied.push(text(triple, context)),
            _ => triples.chunks(1).try_for_each(|triple| self.ask(triple, theory, context))?,
        }
        Ok(())
    }

    pub(super) fn to_json(&self) -> Value {
        let problem = self.problem.as_ref().map(|(_, reason)| reason);
        json!({ "name": self.prover.name(), "proved": self.proved, "denied": self.denied, "problem": problem })
    }
}

/// Fails if a prover broke down or could not tell, or if none could take part.
pub(super) fn require_complete(confirmations: &[Confirmation]) -> Result<()> {
    let problems =
        || confirmations.iter().filter_map(|own| Some((own.prover, own.problem.as_ref()?.0)));
    if let Some((prover, kind)) = problems().find(|(_, kind)| *kind != ErrorKind::Unsupported) {
        let kind = if kind == ErrorKind::Limit { kind } else { ErrorKind::Engine };
        return Err(Error::new(
            kind,
            format!("`{prover}` did not finish the sample, so the check is incomplete"),
        ));
    }
    if !confirmations.is_empty() && problems().count() == confirmations.len() {
        let is_there = problems().any(|(prover, _)| profile(prover).is_installed());
        return Err(Diagnostic::new("no prover could be asked")
            .hint("`horncast check` says which can take the program, and `horncast engines` which are installed")
            .into_error(if is_there { ErrorKind::Unsupported } else { ErrorKind::Engine }));
    }
    Ok(())
}

impl fmt::Display for Confirmation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { prover, proved, denied, problem } = self;
        match problem {
            Some((_, reason)) => {
                writeln!(out, "{prover}: {}", reason.replace(char::is_control, " "))?
            }
            None => writeln!(
                out,
                "{prover}: proves {} of {} sampled triples",
                proved.len(),
                proved.len() + denied.len()
            )?,
        }
        denied.iter().try_for_each(|triple| writeln!(out, "  does not follow: {triple}"))
    }
}
