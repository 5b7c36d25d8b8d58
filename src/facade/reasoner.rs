//! Rules that are compiled once, and run on many sets of data.

use std::collections::BTreeSet;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::conclusions::Conclusions;
use super::failure::{Failure, Message};
use super::input::Input;
use super::loaded::Loaded;
use crate::driver::{ClauseForm, Session};
use crate::input::{ReadOptions, Reader};
use crate::limits::{Limit, Limits};
use crate::{Context, Engine, Prelude, RunOptions, Theory, targets, with_deep_stack};

/// Rules that are ready to run on any number of data sets, from any number of threads.
///
/// The rules are read, checked and put in clause form once. Each run then optimises them for its
/// data, and leaves nothing behind for the next.
#[derive(Clone)]
#[non_exhaustive]
pub struct Reasoner {
    compiled: Arc<CompiledRules>,
    options: RunOptions,
    timeout: Option<Duration>,
    keeps_going: bool,
    warnings: Vec<Message>,
}

/// Copying or dropping a deeply nested rule takes a deep stack, as does all other work on it.
struct CompiledRules {
    rules: Loaded,
    clauses: ClauseForm,
}

impl Drop for CompiledRules {
    fn drop(&mut self) {
        let nested = (std::mem::take(&mut self.rules.theory), self.clauses.take_clauses());
        with_deep_stack(|| drop(nested));
    }
}

/// Gathers the rules and the settings of a [`Reasoner`].
///
/// ```
/// use std::time::Duration;
///
/// use horncast::{Engine, Input, Prelude, Reasoner, Syntax};
///
/// let ontology = "<urn:Cat> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:Animal> .";
/// let reasoner = Reasoner::builder()
///     .prelude(Prelude::Owl2Rl)
///     .rules(Input::text(Syntax::Turtle, ontology))
///     .engine(Engine::Embedded)
///     .timeout(Duration::from_secs(60))
///     .compile()?;
///
/// let data = Input::text(Syntax::Turtle, "<urn:tom> a <urn:Cat> .");
/// let query = Input::text(Syntax::Sparql, "SELECT ?pet { ?pet a <urn:Animal> }");
/// let found = reasoner.query(query, [data])?;
/// assert_eq!(found.answers[0].solutions[0]["pet"].to_string(), "<urn:tom>");
/// # Ok::<(), horncast::Failure>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
#[non_exhaustive]
pub struct ReasonerBuilder {
    inputs: Vec<Input>,
    queries: Vec<Input>,
    preludes: BTreeSet<Prelude>,
    engine: Engine,
    reading: ReadOptions,
    column_namespace: Option<String>,
    union_graphs: bool,
    keeps_going: bool,
    limits: Limits,
    timeout: Option<Duration>,
}

impl ReasonerBuilder {
    /// Adds rules in any language. Facts among them, such as an ontology, are part of every run.
    pub fn rules(mut self, input: Input) -> Self {
        self.inputs.push(input);
        self
    }

    /// Adds a built-in rule library.
    pub fn prelude(mut self, prelude: Prelude) -> Self {
        self.preludes.insert(prelude);
        self
    }

    /// Adds queries that every run answers: SPARQL, TRIPLE or Metalog, or N3 rules as a filter.
    pub fn query(mut self, input: Input) -> Self {
        self.queries.push(input);
        self
    }

    /// Chooses the rule engine. The default, [`Engine::Embedded`], needs nothing installed.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self
    }

    /// Allows each run this much time.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Changes one of the bounds on a run.
    pub fn limit(mut self, limit: Limit, value: usize) -> Self {
        self.limits.set(limit, value);
        self
    }

    /// Resolves relative IRIs against this one. Without it a file's base is its own IRI, and a
    /// text's is the working folder.
    pub fn base(mut self, iri: impl Into<String>) -> Self {
        self.reading.base = Some(iri.into());
        self
    }

    /// Reads the imports and documents whose IRIs start with `prefix` from a folder. Given a file,
    /// it reads the one with that very IRI from it.
    pub fn map(mut self, prefix: impl Into<String>, folder: impl Into<PathBuf>) -> Self {
        self.reading.maps.push((prefix.into(), folder.into()));
        self
    }

    /// Lets imports and rules fetch documents over HTTP and HTTPS.
    pub fn allow_net(mut self) -> Self {
        self.reading.allow_net = true;
        self
    }

    /// Mends slightly invalid IRIs and language tags in files and texts, with a warning.
    pub fn lenient(mut self) -> Self {
        self.reading.lenient = true;
        self
    }

    /// Puts this before a column's name to make its predicate, in CSV and TSV. Without it, the
    /// table's base IRI and `#` come first.
    pub fn column_namespace(mut self, iri: impl Into<String>) -> Self {
        self.column_namespace = Some(iri.into());
        self
    }

    /// Lets rules, preludes and queries see the statements of all named graphs as those of the
    /// default graph. What they derive is in the default graph.
    pub fn union_graphs(mut self) -> Self {
        self.union_graphs = true;
        self
    }

    /// Makes a run give its conclusions despite an inconsistency, with the
    /// [`clashes`](Conclusions::clashes) among them.
    pub fn keep_going(mut self) -> Self {
        self.keeps_going = true;
        self
    }

    /// Reads the rules and puts them in clause form.
    ///
    /// Fails for bad input, and for an engine that is not installed or is a prover. Whether the
    /// engine can take the rules depends on which of them fire, so a run reports that.
    pub fn compile(self) -> Result<Reasoner, Failure> {
        let Self { inputs, queries, preludes, engine, reading, limits, timeout, .. } = self;
        let options = RunOptions { engine, ..RunOptions::default() };
        let mut context = Context::default();
        context.limits = limits;
        context.column_namespace = self.column_namespace;
        (context.union_graphs, context.lists_all_clashes) = (self.union_graphs, self.keeps_going);
        let (compiled, warnings) = with_deep_stack(|| {
            let mut rules = Loaded::new(Theory::new(Reader::new(reading)), context);
            let (clauses, warnings) = rules.attempt(|rules| {
                targets::rule_engine(engine)?.profile().require_installed()?;
                rules.add(inputs)?;
                for prelude in preludes {
                    rules.theory.add_prelude(prelude, &mut rules.context)?;
                }
                queries.into_iter().try_for_each(|query| rules.add_query(query))?;
                ClauseForm::of(&rules.theory, &options, "", &mut rules.context)
            })?;
            Ok((Arc::new(CompiledRules { rules, clauses }), warnings))
        })?;
        Ok(Reasoner { compiled, options, timeout, keeps_going: self.keeps_going, warnings })
    }
}

impl Reasoner {
    /// Starts a reasoner with several inputs, a prelude, another engine or other settings.
    pub fn builder() -> ReasonerBuilder {
        ReasonerBuilder::default()
    }

    /// Compiles some rules for the embedded engine.
    pub fn new(rules: Input) -> Result<Self, Failure> {
        Self::builder().rules(rules).compile()
    }

    /// What compiling the rules has warned of.
    pub fn warnings(&self) -> &[Message] {
        &self.warnings
    }

    /// Derives what follows from some data, or answers the queries if there are any.
    ///
    /// Data that holds rules or queries is taken too; the clause form is then made again for this
    /// run. A constraint that fires is a failure of the kind
    /// [`Inconsistent`](crate::ErrorKind::Inconsistent).
    pub fn run(&self, data: impl IntoIterator<Item = Input>) -> Result<Conclusions, Failure> {
        self.answer(None, data.into_iter().collect())
    }

    /// Like [`run`](Self::run), with queries for this run alone. Their answers come last.
    pub fn query(
        &self,
        query: Input,
        data: impl IntoIterator<Item = Input>,
    ) -> Result<Conclusions, Failure> {
        self.answer(Some(query), data.into_iter().collect())
    }

    fn answer(&self, query: Option<Input>, data: Vec<Input>) -> Result<Conclusions, Failure> {
        let CompiledRules { rules, clauses } = &*self.compiled;
        let work = |loaded: &mut Loaded| {
            self.start_limits(&mut loaded.context.limits);
            loaded.add(data)?;
            query.into_iter().try_for_each(|query| loaded.add_query(query))?;
            let clauses = match loaded.has_only_more_facts_than(rules) {
                true => clauses.clone(),
                false => ClauseForm::of(&loaded.theory, &self.options, "", &mut loaded.context)?,
            };
            let known_nodes = loaded.given_terms().collect();
            let Loaded { theory, context, .. } = loaded;
            let mut session = Session::with_clauses(theory, clauses, &self.options, context);
            session.known_nodes = known_nodes;
            let outcome = session.run(context)?;
            let outcome = if self.keeps_going { outcome } else { outcome.consistent()? };
            Ok(Conclusions::of(outcome, loaded))
        };
        let (conclusions, warnings) = with_deep_stack(|| rules.clone().attempt(work))?;
        Ok(Conclusions { warnings, ..conclusions })
    }

    fn start_limits(&self, limits: &mut Limits) {
        if let Some(timeout) = self.timeout {
            limits.set_timeout(timeout);
        }
        limits.discount_own_memory();
    }
}

impl fmt::Debug for Reasoner {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Reasoner")
            .field("engine", &self.options.engine)
            .finish_non_exhaustive()
    }
}
