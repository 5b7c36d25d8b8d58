//! The English-like syntax: sentences are stripped of filler, then read by position.

mod declarations;
mod questions;
mod strip;

use super::ast::{Clause, Mood, Reading, Value};
use super::lexer::Token;
use super::positional::{self, Mark};
use super::reader::Reader;
use super::slips;
use crate::diagnostics::{Result, Span};
use crate::syntax::lexical::{Located, bad};

/// A sentence without its filler.
struct Stripped {
    marks: Vec<Located<Mark>>,
    mood: Mood,
    /// The namespace of its quoted predicates.
    namespace: String,
    span: Span,
}

/// Reads each sentence. One whose holders do not make statements is left out, with a warning.
pub(super) fn readings(tokens: &[Located<Token<'_>>], reader: &mut Reader) -> Result<Vec<Reading>> {
    let (mut sentences, mut holders) = (Vec::new(), Vec::new());
    for sentence in tokens.split_inclusive(|(token, _)| matches!(token, Token::Symbol('.' | '?'))) {
        let stripped = strip_sentence(sentence, &mut holders, reader);
        sentences.extend(reader.recover(stripped)?.flatten());
    }
    let grammar = positional::sentence(&holders, reader.file);
    let mut readings = Vec::new();
    for Stripped { marks, mood, namespace, span } in &sentences {
        match positional::read(&grammar, marks) {
            Ok((mut premise, mut conclusion)) => {
                for clause in premise.iter_mut().chain([&mut conclusion]) {
                    name_predicates(clause, namespace, reader);
                }
                readings.push(Reading { premise, conclusion, mood: *mood, span: *span });
            }
            Err(error) => {
                let explained = slips::explain_misfit(&error, *mood, *span, reader);
                reader.recover(explained)?;
            }
        }
    }
    Ok(readings)
}

/// Gives nothing for a declaration, which takes effect at once.
fn strip_sentence(
    sentence: &[Located<Token<'_>>],
    holders: &mut Vec<Value>,
    reader: &mut Reader,
) -> Result<Option<Stripped>> {
    let (Some(first), Some(last)) = (sentence.first(), sentence.last()) else { return Ok(None) };
    let span = reader.span((first.1.start..last.1.end).into());
    let (mood, words) = match sentence {
        [(Token::Symbol('.'), _)] => return Ok(None),
        [words @ .., (Token::Symbol('?'), _)] => (Mood::Question, words),
        [(Token::Word("backward" | "Backward"), _), (Token::Symbol(':'), _), words @ .., end]
            if end.0 == Token::Symbol('.') =>
        {
            (Mood::Backward, words)
        }
        [words @ .., (Token::Symbol('.'), _)] => (Mood::Assertion, words),
        words if reader.is_question => (Mood::Question, words),
        _ => return Err(bad("this sentence does not end", span, "end it with `.` or `?`")),
    };
    if mood == Mood::Assertion && declarations::declare(words, span, reader)? {
        return Ok(None);
    }
    let mut marks = strip::marks(words, holders, reader)?;
    if mood == Mood::Question {
        questions::supply_unknown(words, &mut marks, holders, reader);
    }
    Ok(Some(Stripped { marks, mood, namespace: reader.default_namespace.clone(), span }))
}

fn name_predicates(clause: &mut Clause, namespace: &str, reader: &mut Reader) {
    match clause {
        Clause::Statement([_, Value::Constant(predicate), _], _) => {
            *predicate = reader.as_name(*predicate, namespace);
        }
        Clause::Not(inner) => name_predicates(inner, namespace, reader),
        Clause::And(parts) | Clause::Or(parts) => {
            parts.iter_mut().for_each(|part| name_predicates(part, namespace, reader));
        }
        _ => {}
    }
}
