//! Warnings of likely slips. Metalog ignores stray words, so a slip seldom shows by itself.

use std::collections::HashMap;

use chumsky::error::{Rich, RichPattern};

use super::ast::{Mood, Reading, is_hidden};
use super::positional::{HOLDER, Mark};
use super::reader::Reader;
use crate::Context;
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::syntax::lexical::unexpected;

const SHAPE: &str = "a statement is three holders (variables or quotations): subject, predicate \
    and object; `and`, `or` or `then` stands between statements";

/// A variable that occurs once in an assertion joins nothing, and is often misspelt.
pub(super) fn warn_of_lone_variables(reading: &Reading, context: &mut Context) {
    if reading.mood == Mood::Question {
        return;
    }
    let (mut occurrences, mut counts) = (Vec::new(), HashMap::<&str, usize>::new());
    for clause in reading.premise.iter().chain([&reading.conclusion]) {
        clause.visit_variables(true, &mut |name, span| {
            occurrences.push((name, span));
            *counts.entry(name).or_default() += 1;
        });
    }
    for (name, span) in occurrences {
        if counts[name] == 1 && !is_hidden(name) {
            let hint =
                format!("write `\"{name}\"` for a constant, or `_{name}` if any value will do");
            let message = format!("the variable `{name}` is used only once");
            context.warn(Diagnostic::new(message).at(span).hint(hint));
        }
    }
}

/// Ignoring one of these words turns the meaning of a sentence around.
pub(super) fn warn_of_ignored_negation(filler: &str, span: Span, context: &mut Context) {
    let negations = ["no", "never", "cannot", "neither", "nor", "unless", "without", "except"];
    if negations.contains(&filler) || filler.contains(['\'', '’']) {
        let message = format!("`{filler}` is ignored");
        context.warn(Diagnostic::new(message).at(span).hint("only `not` negates"));
    }
}

/// Says why a sentence does not fit the grammar. A wrong number of holders in an assertion is a
/// warning; anything else is an error.
pub(super) fn explain_misfit(
    errors: &[Rich<'_, Mark>],
    mood: Mood,
    sentence: Span,
    reader: &mut Reader,
) -> Result<()> {
    let Some(error) = errors.first() else { return Ok(()) };
    let lacks_holder = error.expected().any(|e| matches!(e, RichPattern::Label(l) if l == HOLDER));
    let (count, remark) = match error.found() {
        Some(Mark::Holder { .. }) => ("many", "the statement is complete before this"),
        Some(_) if lacks_holder => ("few", "a holder is missing before this"),
        None if lacks_holder => ("few", "a holder is missing"),
        _ => {
            let hint = "a sentence has one `then` at most, and brackets go around whole statements";
            let unexpected = unexpected(error, reader.file, reader.text);
            return Err(unexpected.hint(hint).into_error(ErrorKind::Input));
        }
    };
    let place = error.found().map_or(sentence, |_| reader.span(*error.span()));
    let diagnostic = |message| Diagnostic::new(message).label(place, remark).hint(SHAPE);
    if mood == Mood::Question {
        let message = format!("this question has too {count} holders");
        return Err(diagnostic(message).into_error(ErrorKind::Input));
    }
    reader
        .context
        .warn(diagnostic(format!("this sentence has too {count} holders and is left out")));
    Ok(())
}
