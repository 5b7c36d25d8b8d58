//! Runs generated programs through the library, and judges what comes out.

use std::collections::BTreeSet;
use std::path::Path;
use std::time::Duration;

use horncast::answers::compare;
use horncast::logic::vocabulary::{DEFAULT_MODEL, RDF, XSD};
use horncast::logic::{self, Quad, TermId, Terms};
use horncast::syntax::{self, Source, Syntax, term_text};
use horncast::{Context, Engine, Error, ErrorKind, Optimisation, Outcome, RunOptions, Theory};

use super::naive::{self, Shown, Unjudged};
use super::program::{Atom, Program, Term};
use super::{generate, text};
use crate::support::PREFIXES;

pub struct Case {
    pub seed: u64,
    pub program: Program,
    /// What is true, and what is true or undefined. With `None`, the embedded engine without
    /// optimisation stands in for the naive evaluator.
    pub expected: Option<[Shown; 2]>,
}

impl Case {
    pub fn of_seed(seed: u64) -> Self {
        let mut attempts =
            (0..200).map(|attempt| Self::new(seed, generate::program(seed, attempt)));
        attempts.find_map(Result::ok).expect("no attempt is small enough")
    }

    pub fn new(seed: u64, program: Program) -> Result<Self, Unjudged> {
        let expected = match naive::evaluate(&program) {
            Err(Unjudged::Unknown) if program.always_ends => None,
            judged => Some(judged?),
        };
        Ok(Self { seed, program, expected })
    }

    /// Writes the program as `SEED.n3` and `SEED.triple`.
    pub fn write_into(&self, folder: &Path) {
        let [n3, triple] = text::texts(&self.program);
        for (extension, text) in [
            ("n3", PREFIXES.to_owned() + &n3),
            ("triple", text::TRIPLE_PREFIX.to_owned() + &triple),
        ] {
            std::fs::write(folder.join(format!("{}.{extension}", self.seed)), text).unwrap();
        }
    }

    pub fn concludes_something(&self) -> bool {
        self.expected.as_ref().is_some_and(|[certain, _]| match &certain.answers[..] {
            [] => !certain.derived.is_empty(),
            answers => answers.iter().any(|rows| !rows.is_empty()),
        })
    }

    pub fn is_inconsistent(&self) -> bool {
        self.expected.as_ref().is_some_and(|[_, possible]| possible.inconsistent)
    }
}

#[derive(Clone, Debug)]
pub struct Setting {
    pub engine: Engine,
    pub without: Vec<Optimisation>,
}

#[derive(Debug)]
pub enum Judgement {
    Right,
    /// The reason, and the seeds of the programs that it points into.
    Refused(String, BTreeSet<u64>),
    Failed(String),
    Wrong(String),
}

/// Runs the cases as one program. They must be alike in having queries and an expectation.
pub fn judge(cases: &[&Case], setting: &Setting) -> Judgement {
    let mut context = Context::default();
    context.limits.set_timeout(Duration::from_secs(120));
    let attempt = |context: &mut Context| {
        let theory = theory(cases, context)?;
        let found = items_found(&theory, setting, context)?;
        let reference = Setting { engine: Engine::Embedded, without: Optimisation::all().into() };
        Ok::<_, Error>(match items_expected(cases, &mut context.terms) {
            Some(expected) => (expected, found),
            None => (items_found(&theory, &reference, context)?, found),
        })
    };
    let (expected, found) = match attempt(&mut context) {
        Ok(both) => both,
        Err(error) => return refused_or_failed(&error, &context),
    };
    let difference = compare(&expected, &found, &mut context.terms);
    let lines = |sign: &str, items: &[Quad]| -> String {
        let words = |it: &Quad| {
            [it.model].iter().chain(&it.triple).map(|&t| term_text(t, &context)).collect::<Vec<_>>()
        };
        items.iter().take(6).map(|item| format!("# {sign} {}\n", words(item).join(" "))).collect()
    };
    if difference.is_empty() {
        return Judgement::Right;
    }
    Judgement::Wrong(
        lines("missing:", &difference.only_left) + &lines("extra:", &difference.only_right),
    )
}

fn refused_or_failed(error: &Error, context: &Context) -> Judgement {
    if error.kind != ErrorKind::Unsupported {
        return Judgement::Failed(context.sources.render_error(error, false));
    }
    let places = error.diagnostics.iter().filter_map(|diagnostic| diagnostic.labels.first());
    let seeds = places.filter_map(|(span, _)| context.sources.locate(*span)?.file.parse().ok());
    Judgement::Refused(error.diagnostics[0].message.clone(), seeds.collect())
}

/// The clause form, as text.
pub fn clauses(case: &Case) -> String {
    let context = &mut Context::default();
    let program = horncast::normalise(&theory(&[case], context).unwrap(), context).unwrap();
    horncast::targets::print_clauses(&program, context)
}

/// Each text is named by its seed.
fn theory(cases: &[&Case], context: &mut Context) -> horncast::Result<Theory> {
    let mut theory = Theory::default();
    for case in cases {
        let languages = [(Syntax::N3, PREFIXES), (Syntax::Triple, text::TRIPLE_PREFIX)];
        for ((syntax, prefixes), text) in languages.into_iter().zip(text::texts(&case.program)) {
            if !text.is_empty() {
                let source =
                    Source::new(&case.seed.to_string(), format!("{prefixes}{text}"), "urn:base");
                theory.add(syntax::parse(syntax, &source, context)?, context);
            }
        }
    }
    Ok(theory)
}

/// Anything but a true triple, as a quad: what it is, its query's number, and its terms.
fn remark(kind: &str, query: usize, values: &[TermId], terms: &mut Terms) -> Quad {
    let [kind, query] = [kind, &format!("#{query}")].map(|word| terms.string(word));
    Quad { model: kind, triple: [query, kind, terms.list(values)] }
}

fn items_found(
    theory: &Theory,
    setting: &Setting,
    context: &mut Context,
) -> horncast::Result<Vec<Quad>> {
    let options = RunOptions {
        engine: setting.engine,
        without: setting.without.clone(),
        ..RunOptions::default()
    };
    let Outcome { mut triples, solutions, undefined_triples, undefined_solutions, clashes } =
        horncast::run(theory, &options, context)?;
    let terms = &mut context.terms;
    if !clashes.is_empty() {
        return Ok(vec![remark("inconsistent", 0, &[], terms)]);
    }
    triples
        .extend(undefined_triples.iter().map(|quad| remark("undefined", 0, &quad.triple, terms)));
    for (query, found) in solutions.iter().enumerate() {
        let distinct: BTreeSet<_> = found.rows.iter().collect();
        triples.extend(found.rows.iter().map(|row| remark("answer", query, row, terms)));
        triples.extend(
            (distinct.len() < found.rows.len()).then(|| remark("repeats", query, &[], terms)),
        );
    }
    let undefined_rows = undefined_solutions.iter().flat_map(|found| found.rows.iter());
    triples.extend(undefined_rows.map(|row| remark("undefined", 0, row, terms)));
    Ok(triples)
}

fn items_expected(cases: &[&Case], terms: &mut Terms) -> Option<Vec<Quad>> {
    let (mut items, mut query) = (Vec::new(), 0);
    let mut add = |kind, query, values: &[Term], terms: &mut Terms| {
        let values: Vec<_> = values.iter().map(|value| intern(value, terms)).collect();
        items.push(match values[..] {
            [s, p, o] if kind == "triple" => Quad { model: DEFAULT_MODEL, triple: [s, p, o] },
            _ => remark(kind, query, &values, terms),
        });
    };
    for case in cases {
        let [certain, possible] = case.expected.as_ref()?;
        if certain.inconsistent {
            return Some(vec![remark("inconsistent", 0, &[], terms)]);
        }
        for (certain, possible) in certain.answers.iter().zip(&possible.answers) {
            certain.iter().for_each(|row| add("answer", query, row, terms));
            possible.difference(certain).for_each(|row| add("undefined", 0, row, terms));
            query += 1;
        }
        for fact @ Atom { triple, .. } in
            possible.derived.iter().filter(|_| certain.answers.is_empty())
        {
            add(
                if certain.derived.contains(fact) { "triple" } else { "undefined" },
                0,
                triple,
                terms,
            );
        }
    }
    Some(items)
}

fn intern(term: &Term, terms: &mut Terms) -> TermId {
    let parts: Vec<_> = term.parts().into_iter().map(|part| intern(part, terms)).collect();
    let iri = |name: &str| match name.strip_prefix("rdf:") {
        Some(local) => format!("{RDF}{local}"),
        None => format!("http://example.org/{}", &name[1..]),
    };
    match term {
        Term::Name(name) => terms.iri(&iri(name)),
        Term::Literal(text, tag) if tag.starts_with('@') => terms.tagged(text, &tag[1..]),
        Term::Literal(text, datatype) => {
            let datatype = terms.iri(&format!("{XSD}{datatype}"));
            terms.literal(text, datatype)
        }
        Term::Blank(label) => terms.blank(label),
        Term::List(_) => terms.list(&parts),
        Term::Formula(_) => terms.formula(parts.as_chunks().0.to_vec()),
        Term::Function(name, _) | Term::Skolem(name, _) => {
            let symbol =
                if name.starts_with(':') { terms.iri(&iri(name)) } else { terms.blank(name) };
            terms.intern(logic::Term::Function(symbol, &parts))
        }
        Term::Variable(name) => panic!("?{name} is in a result"),
    }
}
