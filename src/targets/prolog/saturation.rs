//! The clauses of a component that is [saturated](super::strategy::Form::Saturated).

use std::collections::BTreeMap;

use super::clauses::ClauseWriter;
use super::text::{ClauseText, comment};
use super::{bundle, names};
use crate::Engine;
use crate::logic::{Atom, Clause, Component, Relation, RelationId};

/// A clause, seen from one of its recursive atoms.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub(super) clause: &'a Clause,
    /// The atom, and its position in the body.
    pub(super) atom: (usize, &'a Atom),
    /// The clause's turn, if the component's clauses take turns.
    pub(super) turn: Option<usize>,
}

/// The goal that adds all rows of the component.
pub(super) fn goal(writer: &ClauseWriter<'_>, component: &Component) -> String {
    let first = &writer.plan.program[component.relations[0]];
    match component.clauses.iter().filter_map(|&clause| writer.strategy.turn(clause)).max() {
        Some(last) => format!("rt_take_turns({}, {last})", names::follows(first)),
        None => format!("rt_complete({}(_))", names::closure(first)),
    }
}

/// Writes the clauses of the component.
pub(super) fn write(writer: &mut ClauseWriter<'_>, component: &Component, out: &mut Vec<u8>) {
    let (program, strategy) = (&writer.plan.program, writer.strategy);
    let first = &program[component.relations[0]];
    let (closure, follows) = (names::closure(first), names::follows(first));
    let takes_turns = component.clauses.iter().any(|&clause| strategy.turn(clause).is_some());
    let introduction = if takes_turns {
        "\n% The clauses for the above have numbered turns, and wait until those before them have\n\
         % nothing to add. By then, all that they negate has been asked for and answered.\n"
            .to_owned()
    } else {
        format!(
            "\n% Every row of the above. Each is stored, then joined with the rows so far.\n\
             :- table {closure}/1.\n\
             {closure}(Row) :-\n    {closure}(New),\n    rt_add(New),\n    {follows}(New, Row).\n"
        )
    };
    out.extend(introduction.as_bytes());
    let mut readers = BTreeMap::<RelationId, Vec<Reader<'_>>>::new();
    for &index in &component.clauses {
        let (clause, turn) = (&program.clauses[index], strategy.turn(index));
        let atoms = strategy.recursive_atoms(clause);
        if atoms.is_empty() {
            let opening = turn.map(|turn| format!("{follows}(start, {turn}, "));
            writer.seed(clause, &opening.unwrap_or(format!("{closure}(")), out);
        }
        for atom in atoms {
            readers.entry(atom.1.relation).or_default().push(Reader { clause, atom, turn });
        }
    }
    out.push(b'\n');
    for relation in readers.keys().map(|&id| &program[id]) {
        let mut text = ClauseText::new(writer.notation, &relation.columns);
        let row = bundle::columns(relation);
        let mut rest = Vec::from_iter(takes_turns.then(|| text.fresh_variable("Turn")));
        rest.push(text.fresh_variable("Row"));
        text.push(&follows).push("(").goal(&names::predicate(relation), &row);
        text.push(", ").patterns(&rest).push(") :-\n    ");
        text.goal(&names::given(relation), &[row, rest].concat()).finish(out);
    }
    for (id, readers) in readers {
        consequences(writer, &program[id], readers, out);
    }
}

/// The clauses that say what follows from a new row, found by their most telling column.
fn consequences<'a>(
    writer: &mut ClauseWriter<'a>,
    relation: &Relation,
    mut readers: Vec<Reader<'a>>,
    out: &mut Vec<u8>,
) {
    let is_fixed = |reader: &Reader<'_>, at: usize| reader.atom.1.args[at].as_const().is_some();
    let fixed_count = |column| readers.iter().filter(|reader| is_fixed(reader, column)).count();
    let column = (0..relation.arity()).max_by_key(|&column| fixed_count(column));
    out.push(b'\n');
    comment(&format!("The last argument follows from a new {}.", names::predicate(relation)), out);
    if let Some(column) = column.filter(|&column| fixed_count(column) > 1)
        && writer.notation.engine == Engine::Xsb
    {
        // XSB hashes each run of clauses that have the argument bound.
        readers.sort_by_key(|reader| !is_fixed(reader, column));
        let arity = relation.arity() + 1 + usize::from(readers[0].turn.is_some());
        let name = names::given(relation);
        out.extend(format!(":- index({name}/{arity}, [{}]).\n", column + 1).as_bytes());
    }
    readers.into_iter().for_each(|reader| writer.given(reader, out));
}
