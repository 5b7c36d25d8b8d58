//! Warns where one rule stores seconds that came from dates or months, and another meets them with
//! months. The calendar is lost on the way, on every engine.

use foldhash::{HashMap, HashSet};

use crate::Context;
use crate::builtins::temporal::{Temporal, months_may_occur};
use crate::diagnostics::{Diagnostic, Span};
use crate::logic::{Atom, Clause, Literal, Pattern, Program, Quad, RelationId, TermId, Terms};

/// What the object of a predicate may be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Meaning {
    Date,
    Months,
    /// The seconds from one date to another.
    Elapsed,
    /// The seconds of a date that has been moved.
    MovedDate,
    /// The seconds of months that have been added or multiplied.
    MeanMonths,
}

struct Objects<'a> {
    stated: HashSet<(TermId, Meaning)>,
    /// With the built-in that computes them.
    stored: HashMap<(TermId, Meaning), Span>,
    terms: &'a Terms,
}

pub(super) fn warn_of_stored_seconds(program: &Program, facts: &[Quad], context: &mut Context) {
    let terms = &context.terms;
    let computes =
        |clause: &&Clause| clause.origin.is_users() && !arithmetic(clause, terms).is_empty();
    let clauses: Vec<_> = program.clauses.iter().filter(computes).collect();
    if clauses.len() < 2 || !months_may_occur(terms) {
        return;
    }
    let stated = facts.iter().filter_map(|it| Some((it.triple[1], meaning(it.triple[2], terms)?)));
    let mut objects = Objects { stated: stated.collect(), stored: HashMap::default(), terms };
    clauses.iter().for_each(|clause| objects.note_conclusion(clause));
    let losses: Vec<_> = clauses.iter().flat_map(|clause| objects.losses(clause)).collect();
    for (used, stored) in losses {
        let message =
            "this takes each month for 30.44 days, because another rule has stored bare seconds";
        let hint = "compute it all in one rule, or store a date or a duration with temporal:sum";
        context
            .warn(Diagnostic::new(message).at(used).label(stored, "stored from here").hint(hint));
    }
}

fn meaning(term: TermId, terms: &Terms) -> Option<Meaning> {
    let value = Temporal::of(term, terms)?;
    value.dated().map(|_| Meaning::Date).or(value.calendar_duration().map(|_| Meaning::Months))
}

/// Each `math:` built-in with its name, its operands, its object and its place.
fn arithmetic<'a>(
    clause: &'a Clause,
    terms: &Terms,
) -> Vec<(&'static str, Vec<Pattern>, &'a Pattern, Span)> {
    let mut found = Vec::new();
    Literal::visit_all(&clause.body, &mut |literal, _| {
        if let Literal::Builtin(builtin, sides, span) = literal
            && builtin.prefix == "math"
        {
            let operands = sides[0].list_members(terms).unwrap_or_else(|| sides.to_vec());
            found.push((builtin.name, operands, &sides[1], *span));
        }
    });
    found
}

fn predicate_with(object: &Pattern, atom: &Atom) -> Option<TermId> {
    (atom.relation == RelationId::HOLDS && atom.args[3] == *object)
        .then(|| atom.args[2].as_const())?
}

/// The predicates of the premises that have this object.
fn predicates_with(object: &Pattern, clause: &Clause) -> Vec<TermId> {
    let mut found = Vec::new();
    clause.visit_premises(&mut |atom, _| found.extend(predicate_with(object, atom)));
    found
}

impl Objects<'_> {
    fn any_is(&self, wanted: Meaning, operands: &[Pattern], clause: &Clause) -> bool {
        operands.iter().any(|operand| match operand.as_const() {
            Some(term) => meaning(term, self.terms) == Some(wanted),
            None => predicates_with(operand, clause)
                .iter()
                .any(|&it| self.stated.contains(&(it, wanted))),
        })
    }

    fn note_conclusion(&mut self, clause: &Clause) {
        for (name, operands, result, span) in arithmetic(clause, self.terms) {
            let Some(predicate) = predicate_with(result, &clause.head) else { continue };
            let has = |meaning| self.any_is(meaning, &operands, clause);
            let meaning = match (name, has(Meaning::Date), has(Meaning::Months)) {
                ("difference", _, false) => Meaning::Elapsed,
                ("sum" | "difference", true, _) => Meaning::MovedDate,
                ("sum" | "difference" | "product", false, true) => Meaning::MeanMonths,
                _ => continue,
            };
            self.stored.entry((predicate, meaning)).or_insert(span);
        }
    }

    /// Where the clause uses stored seconds so that the calendar would matter, and where they are from.
    fn losses(&self, clause: &Clause) -> Vec<(Span, Span)> {
        let mut losses = Vec::new();
        for (name, operands, _, span) in arithmetic(clause, self.terms) {
            let meetings: &[_] = match name {
                "sum" | "difference" => &[
                    (Meaning::Elapsed, Meaning::Months),
                    (Meaning::MovedDate, Meaning::Months),
                    (Meaning::MeanMonths, Meaning::Date),
                ],
                _ => &[(Meaning::Elapsed, Meaning::Months)],
            };
            let predicates: Vec<_> =
                operands.iter().flat_map(|it| predicates_with(it, clause)).collect();
            for &(stored, other) in meetings {
                let source = predicates.iter().find_map(|&it| self.stored.get(&(it, stored)));
                let source = source.filter(|_| self.any_is(other, &operands, clause));
                losses.extend(source.map(|&source| (span, source)));
            }
        }
        losses
    }
}
