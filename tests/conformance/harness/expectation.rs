//! What a test expects, and whether an output meets it.

use horncast::answers::compare;
use horncast::logic::vocabulary::{XSD_DECIMAL, XSD_DOUBLE, XSD_INTEGER};
use horncast::logic::{Quad, Term, TermId, Terms};
use horncast::syntax::{self, Source, Syntax, term_text};
use horncast::{Context, Theory};

use super::Fallible;

const MOST_SHOWN: usize = 8;

#[derive(Clone)]
pub enum Expectation {
    /// This exit status, whatever is printed.
    Status(i32),
    /// This graph, up to blank node names.
    Graph(String, Reading),
    /// Exactly this text.
    Text(String),
    /// These lines, among others.
    Lines(String),
    /// These CSV rows in any order, with IRIs cut to their local names if so asked.
    Table { csv: String, local_names: bool },
}

/// How the expected and the printed graph are read.
#[derive(Clone)]
pub struct Reading {
    pub syntax: Syntax,
    pub base: String,
    /// Whether printed triples that hold formulas or variables are set aside.
    pub plain_only: bool,
    /// Whether `2`, `2.0` and `2e0` are the same. Only an exception sets this.
    pub numbers_by_value: bool,
}

impl Reading {
    pub fn n3(base: &str, plain_only: bool) -> Self {
        Self { syntax: Syntax::N3, base: base.to_owned(), plain_only, numbers_by_value: false }
    }

    fn graph(&self, name: &str, text: &str, context: &mut Context) -> Fallible<Vec<Quad>> {
        let parsed = syntax::parse(self.syntax, &Source::new(name, text, &self.base), context);
        let document = parsed.map_err(|error| format!("cannot read the {name} graph: {error}"))?;
        let mut theory = Theory::default();
        theory.add(document, context);
        let (mut graph, 0) = theory.statements(context) else {
            return Err(format!("the {name} graph has rules that are not triples").into());
        };
        for term in graph.iter_mut().flat_map(|quad| &mut quad.triple) {
            if self.numbers_by_value {
                *term = as_double(*term, &mut context.terms);
            }
        }
        Ok(graph)
    }

    fn check(&self, expected: &str, printed: &str) -> Fallible<()> {
        let mut context = Context::default();
        let expected = self.graph("expected", expected, &mut context)?;
        let mut printed = self.graph("printed", printed, &mut context)?;
        if self.plain_only {
            printed.retain(|quad| quad.triple.iter().all(|&term| is_plain(term, &context.terms)));
        }
        let difference = compare(&expected, &printed, &mut context.terms);
        let show = |quad: &Quad| quad.triple.map(|term| term_text(term, &context)).join(" ");
        let [missing, extra] = [difference.only_left, difference.only_right];
        no_difference(missing.iter().map(show).collect(), extra.iter().map(show).collect())
    }
}

impl Expectation {
    pub fn status(&self) -> i32 {
        if let Self::Status(status) = self { *status } else { 0 }
    }

    /// The expected text, for a mend to change.
    pub fn text_mut(&mut self) -> Option<&mut String> {
        match self {
            Self::Status(_) => None,
            Self::Graph(text, _) | Self::Text(text) | Self::Lines(text) => Some(text),
            Self::Table { csv, .. } => Some(csv),
        }
    }

    pub fn check(&self, printed: &str) -> Fallible<()> {
        match self {
            Self::Status(_) => Ok(()),
            Self::Graph(expected, reading) => reading.check(expected, printed),
            Self::Text(expected) if expected == printed => Ok(()),
            Self::Text(expected) => {
                Err(format!("printed {printed:?}\nand not {expected:?}").into())
            }
            Self::Lines(expected) => {
                let is_missing = |line: &&str| !printed.lines().any(|other| other == *line);
                no_difference(
                    expected.lines().filter(is_missing).map(Into::into).collect(),
                    Vec::new(),
                )
            }
            Self::Table { csv, local_names } => {
                let (mut missing, mut extra) =
                    (answers(csv, false), answers(printed, *local_names));
                extra
                    .retain(|row| missing.binary_search(row).map(|at| missing.remove(at)).is_err());
                no_difference(missing, extra)
            }
        }
    }
}

fn no_difference(missing: Vec<String>, extra: Vec<String>) -> Fallible<()> {
    if missing.is_empty() && extra.is_empty() {
        return Ok(());
    }
    let mut report = format!("{} missing, {} extra", missing.len(), extra.len());
    for (sign, items) in [('-', missing), ('+', extra)] {
        report.extend(items.iter().take(MOST_SHOWN).map(|item| format!("\n{sign} {item:.300}")));
    }
    Err(report.into())
}

fn is_plain(term: TermId, terms: &Terms) -> bool {
    !matches!(terms.get(term), Term::Formula(_) | Term::Variable(_))
        && terms.parts(term).into_iter().all(|part| is_plain(part, terms))
}

fn as_double(term: TermId, terms: &mut Terms) -> TermId {
    if let Term::Literal(lexical, XSD_INTEGER | XSD_DECIMAL | XSD_DOUBLE) = terms.get(term)
        && let Ok(value) = lexical.parse::<f64>()
    {
        return terms.literal(&format!("{value:e}"), XSD_DOUBLE);
    }
    let parts = terms.parts(term).into_iter().map(|part| as_double(part, terms)).collect();
    terms.with_parts(term, parts)
}

/// Each row as `column=value` pairs, so that the order of the columns does not count; sorted.
fn answers(csv: &str, local_names: bool) -> Vec<String> {
    let records = records(csv);
    let Some((header, rows)) = records.split_first() else { return Vec::new() };
    let cell = |(position, value): (usize, &String)| {
        let is_iri = local_names && oxiri::Iri::parse(value.as_str()).is_ok();
        let value = value.rsplit(|c| is_iri && "#/:".contains(c)).next().unwrap_or_default();
        format!("{}={value:?}", header.get(position).map_or("", String::as_str))
    };
    let sorted = |mut items: Vec<String>| {
        items.sort();
        items
    };
    sorted(
        rows.iter()
            .map(|row| sorted(row.iter().enumerate().map(cell).collect()).join(" "))
            .collect(),
    )
}

fn records(csv: &str) -> Vec<Vec<String>> {
    let (mut records, mut record, mut field) = (Vec::new(), Vec::new(), String::new());
    let (mut characters, mut quoted) = (csv.trim_end().chars().chain(['\n']).peekable(), false);
    while let Some(character) = characters.next() {
        match character {
            '"' if quoted && characters.next_if_eq(&'"').is_some() => field.push('"'),
            '"' => quoted = !quoted,
            '\r' if !quoted => {}
            ',' | '\n' if !quoted => {
                record.push(std::mem::take(&mut field));
                records.extend((character == '\n').then(|| std::mem::take(&mut record)));
            }
            _ => field.push(character),
        }
    }
    records
}
