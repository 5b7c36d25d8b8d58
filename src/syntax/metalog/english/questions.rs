//! Questions in which `what`, `which`, `who` or `whom` stands for a missing holder.

use super::strip::{is_holder, is_word};
use crate::logic::Term;
use crate::syntax::lexical::Located;
use crate::syntax::metalog::ast::Value;
use crate::syntax::metalog::lexer::Token;
use crate::syntax::metalog::positional::Mark;
use crate::syntax::metalog::reader::Reader;
use crate::syntax::naming::word_characters;

/// Puts a variable where the question word points, so that the marks read by position.
pub(super) fn supply_unknown(
    words: &[Located<Token<'_>>],
    marks: &mut Vec<Located<Mark>>,
    holders: &mut Vec<Value>,
    reader: &Reader,
) {
    let mut opening = words.iter().take_while(|(token, _)| !is_holder(*token));
    let is_opener = |(token, _): &Located<_>| is_word(*token, &["what", "which", "who", "whom"]);
    let words = opening.position(is_opener).map_or(&[][..], |at| &words[at..]);
    let Some(&(Token::Word(word), span)) = words.first() else { return };
    let does = words.iter().find(|(token, _)| is_word(*token, &["does", "do", "did"]));
    let before_does = does.map(|(_, does)| marks.partition_point(|(_, at)| at.start < does.start));
    let Some((has_label, position)) = gap(marks, before_does, holders) else { return };
    let label = has_label.then(|| marks.remove(0)).and_then(|(mark, _)| holder(mark, holders));
    let name = match label {
        Some(Value::Variable(name, _)) => name.clone(),
        Some(Value::Constant(term)) => match reader.context.terms.get(*term) {
            Term::Literal(text, _) if text.starts_with(char::is_alphabetic) => text.to_owned(),
            _ => word.to_owned(),
        },
        _ => word.to_owned(),
    };
    marks.insert(position, (Mark::Holder { index: holders.len(), after_of: false }, span));
    holders.push(Value::Variable(word_characters(&name).to_uppercase(), reader.span(span)));
}

fn holder(mark: Mark, holders: &[Value]) -> Option<&Value> {
    match mark {
        Mark::Holder { index, .. } => holders.get(index),
        _ => None,
    }
}

/// Whether the first holder only labels the unknown, and the unknown's place once it is gone.
fn gap(
    marks: &[Located<Mark>],
    before_does: Option<usize>,
    holders: &[Value],
) -> Option<(bool, usize)> {
    let value = |at: usize| marks.get(at).and_then(|(mark, _)| holder(*mark, holders));
    if let Some(labels @ 0..=1) = before_does {
        (labels == 0 || value(0).is_some()).then_some(())?;
        if marks.get(labels)?.0 == Mark::Not {
            return Some((labels == 1, 0));
        }
        // The predicate is the first holder that follows another, or the `order` of a subject.
        let mut rest = (labels..marks.len()).filter(|&at| marks[at].0 != Mark::Not).peekable();
        while let Some(at) = rest.next() {
            let next = *rest.peek()?;
            if (value(at).is_some() || marks[at].0 == Mark::Order) && value(next).is_some() {
                return value(next + 1).is_none().then_some((labels == 1, next + 1 - labels));
            }
        }
        return None;
    }
    let negations = usize::from(marks.first()?.0 == Mark::Not);
    let run = (negations..).take_while(|&at| value(at).is_some()).count();
    let is_constant = |at| matches!(value(at), Some(Value::Constant(_)));
    match (run, marks.get(negations + 1)?.0) {
        (2, Mark::Holder { after_of: true, .. }) => Some((false, negations + 2)),
        (2, _) => Some((false, 0)),
        (3, Mark::Holder { after_of: false, .. }) if (0..3).all(is_constant) => Some((true, 0)),
        _ => None,
    }
}
