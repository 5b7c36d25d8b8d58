//! All that a party found, as one dataset, so that one comparison covers it.
//!
//! A derived triple is itself. Everything else is a quad in the model [`REMARK`]:
//!
//! | what | subject | predicate | object |
//! | --- | --- | --- | --- |
//! | an answer | its values, as a list | the query's number | which repeat of the row it is |
//! | an undefined answer | its values, as a list | [`UNDEFINED`] | the names of its columns |
//! | an undefined triple | its terms, as a list | [`UNDEFINED`] | its model |
//! | an inconsistency | `()` | [`REMARK`] | `()` |

use foldhash::HashMap;

use crate::answers::TripleFormat;
use crate::logic::vocabulary::{DEFAULT_MODEL, MODEL_DIFFERENCE, RDF_NIL, UNBOUND};
use crate::logic::{Quad, QueryForm, Rows, SentenceKind, Term, TermId, Terms};
use crate::syntax::Syntax;
use crate::syntax::term_text::TermTexts;
use crate::{Context, Outcome, Theory};

/// Any two markers will do that no program uses as a model.
const REMARK: TermId = UNBOUND;
const UNDEFINED: TermId = MODEL_DIFFERENCE;
const INCONSISTENT: Quad = Quad { model: REMARK, triple: [RDF_NIL, REMARK, RDF_NIL] };

/// What a text can hold, and so what it is compared on.
#[derive(Clone, Copy)]
pub(super) enum Written {
    Graph { syntax: Syntax, format: TripleFormat, has_input: bool, has_rules: bool },
    Answers,
}

pub(super) struct Finding {
    /// Each once.
    pub items: Vec<Quad>,
    /// How it was written down, if it comes from a text.
    pub written: Option<Written>,
}

impl Finding {
    pub fn inconsistent() -> Self {
        Self { items: vec![INCONSISTENT], written: None }
    }

    pub fn of(outcome: Outcome, terms: &mut Terms) -> Self {
        if !outcome.clashes.is_empty() {
            return Self::inconsistent();
        }
        let mut items = outcome.triples;
        for (query, solutions) in outcome.solutions.iter().enumerate() {
            items.extend(answers(query, &solutions.rows, terms));
        }
        let undefined =
            |values, detail| Quad { model: REMARK, triple: [values, UNDEFINED, detail] };
        for quad in outcome.undefined_triples {
            items.push(undefined(terms.list(&quad.triple), quad.model));
        }
        for solutions in outcome.undefined_solutions {
            let columns = terms.string(&solutions.variables.join(" "));
            items.extend(solutions.rows.iter().map(|row| undefined(terms.list(row), columns)));
        }
        items.sort_unstable();
        items.dedup();
        Self { items, written: None }
    }

    pub fn is_inconsistent(&self) -> bool {
        self.items == [INCONSISTENT]
    }
}

/// Whether an item is a derived triple.
pub(super) fn is_triple(item: &Quad) -> bool {
    item.model != REMARK
}

/// Whether an item is an answer that is true.
pub(super) fn is_answer(item: &Quad) -> bool {
    item.model == REMARK && ![REMARK, UNDEFINED].contains(&item.triple[1])
}

/// The items for the answers to the query with this number.
pub(super) fn answers(query: usize, rows: &Rows, terms: &mut Terms) -> Vec<Quad> {
    let (query, mut repeats) = (terms.integer(query as i64), HashMap::<TermId, i64>::default());
    let item = |row| {
        let values = terms.list(row);
        let repeat = repeats.entry(values).and_modify(|count| *count += 1).or_default();
        Quad { model: REMARK, triple: [values, query, terms.integer(*repeat)] }
    };
    rows.iter().map(item).collect()
}

/// The names of the columns of each query that asks for bindings.
pub(super) fn columns(theory: &Theory) -> Vec<Vec<&str>> {
    let selections = theory.sentences().filter_map(|sentence| match &sentence.kind {
        SentenceKind::Query(query) => match &query.form {
            QueryForm::Select(shown, _) => {
                Some(shown.iter().map(|it| &*sentence.variables[it.index()]).collect())
            }
            QueryForm::Construct(_) => None,
        },
        SentenceKind::Rule(_) => None,
    });
    selections.collect()
}

/// The items as people read them, sorted.
pub(super) fn lines(items: &[Quad], theory: &Theory, context: &Context) -> Vec<String> {
    let (columns, mut texts, terms) = (columns(theory), TermTexts::new(context), &context.terms);
    let mut line = |item: &Quad| {
        let [values, kind, detail] = item.triple;
        let mut statement = |triple: &[TermId], model| {
            let words: Vec<_> = triple.iter().map(|&term| texts.text(term)).collect();
            let model = if model == DEFAULT_MODEL {
                String::new()
            } else {
                format!(" @{}", texts.text(model))
            };
            format!("{}{model} .", words.join(" "))
        };
        let (label, names) = match (terms.get(kind), terms.get(detail)) {
            _ if is_triple(item) => return statement(&item.triple, item.model),
            _ if *item == INCONSISTENT => return "the input is inconsistent".to_owned(),
            (Term::Literal(number, _), _) => {
                let number: usize = number.parse().unwrap_or_default();
                (format!("query {}", number + 1), columns.get(number).cloned().unwrap_or_default())
            }
            (_, Term::Literal(names, _)) => ("undefined".to_owned(), names.split(' ').collect()),
            _ => return format!("undefined: {}", statement(&terms.parts(values), detail)),
        };
        let bound = names.iter().zip(terms.parts(values)).filter(|(_, value)| *value != UNBOUND);
        let cells: Vec<_> =
            bound.map(|(name, value)| format!("{name} = {}", texts.text(value))).collect();
        format!("{label}: {}", if cells.is_empty() { "yes".to_owned() } else { cells.join(", ") })
    };
    let mut lines: Vec<_> = items.iter().map(&mut line).collect();
    lines.sort();
    lines
}
