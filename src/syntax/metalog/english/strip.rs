//! The strip-off phase: only holders, keywords and punctuation remain.

use chumsky::span::SimpleSpan;

use crate::diagnostics::Result;
use crate::limits::Limit;
use crate::logic::Term;
use crate::syntax::arithmetic::{Comparator, Operator};
use crate::syntax::lexical::{Located, bad};
use crate::syntax::metalog::ast::Value;
use crate::syntax::metalog::lexer::Token;
use crate::syntax::metalog::positional::Mark;
use crate::syntax::metalog::reader::Reader;
use crate::syntax::metalog::slips;

/// Whether a word has capitals and no small letters.
pub(super) fn is_upper_case(word: &str) -> bool {
    let starts_like_a_number = word.starts_with(|c: char| c.is_ascii_digit() || c == '-');
    word.contains(char::is_uppercase) && !word.contains(char::is_lowercase) && !starts_like_a_number
}

/// Whether a token is a variable or a constant.
pub(super) fn is_holder(token: Token<'_>) -> bool {
    match token {
        Token::Word(word) => is_upper_case(word),
        Token::Symbol(_) => false,
        Token::Number(_) | Token::Quotation(..) => true,
    }
}

/// Whether a token is this lower-case word, perhaps with a capital.
pub(super) fn is_word(token: Token<'_>, words: &[&str]) -> bool {
    let Token::Word(word) = token else { return false };
    !is_upper_case(word) && words.iter().any(|other| word.eq_ignore_ascii_case(other))
}

/// The marks of a sentence. Its holders are added to `holders`.
pub(super) fn marks(
    words: &[Located<Token<'_>>],
    holders: &mut Vec<Value>,
    reader: &mut Reader,
) -> Result<Vec<Located<Mark>>> {
    let mut stripping = Stripping {
        marks: Vec::new(),
        holders,
        reader,
        after_of: false,
        after_from: false,
        depth: 0,
    };
    for (position, &(token, span)) in words.iter().enumerate() {
        match token {
            Token::Word(word) if !is_upper_case(word) => {
                let next = words.get(position + 1).map(|(next, _)| *next);
                stripping.word(word, position == 0, next, span)?;
            }
            Token::Symbol(symbol) => stripping.symbol(symbol, span)?,
            _ => stripping.holder(token, span)?,
        }
    }
    Ok(stripping.marks)
}

struct Stripping<'s, 'r> {
    marks: Vec<Located<Mark>>,
    holders: &'s mut Vec<Value>,
    reader: &'s mut Reader<'r>,
    after_of: bool,
    after_from: bool,
    depth: usize,
}

impl Stripping<'_, '_> {
    fn push(&mut self, mark: Mark, span: SimpleSpan) {
        (self.after_of, self.after_from) = (false, false);
        self.marks.push((mark, span));
    }

    fn word(
        &mut self,
        word: &str,
        is_first: bool,
        next: Option<Token<'_>>,
        span: SimpleSpan,
    ) -> Result<()> {
        let may_be_capital = usize::from(is_first);
        let starts_like_a_number = !word.starts_with(|c: char| c.is_alphabetic() || c == '_');
        if !starts_like_a_number && word.chars().skip(may_be_capital).any(char::is_uppercase) {
            let hint = format!(
                "write `\"{word}\"` for a constant, `{}` for a variable",
                word.to_uppercase()
            );
            let message = format!("`{word}` mixes upper and lower case");
            return Err(bad(message, self.reader.span(span), hint));
        }
        let mark = match word.to_lowercase().as_str() {
            "and" => Mark::And,
            "or" => Mark::Or,
            "not" => Mark::Not,
            "then" | "imply" | "implies" => Mark::Then,
            "order" => Mark::Order,
            "add" | "plus" => Mark::Operator(Operator::Add),
            "sub" | "minus" => Mark::Operator(Operator::Subtract),
            "times" => Mark::Operator(Operator::Multiply),
            "divide" | "divided" => Mark::Operator(Operator::Divide),
            "less" => Mark::Compare(Comparator::Less),
            "greater" => Mark::Compare(Comparator::Greater),
            "less_or_equal" => Mark::Compare(Comparator::LessOrEqual),
            "greater_or_equal" => Mark::Compare(Comparator::GreaterOrEqual),
            "equal" if self.widen_comparison() => return Ok(()),
            "equal" if next == Some(Token::Word("to")) => Mark::Compare(Comparator::Equal),
            "equals" => Mark::Compare(Comparator::Equal),
            filler => {
                self.after_of |= filler == "of";
                self.after_from |= filler == "from";
                slips::warn_of_ignored_negation(
                    filler,
                    self.reader.span(span),
                    self.reader.context,
                );
                return Ok(());
            }
        };
        self.push(mark, span);
        Ok(())
    }

    /// Reads `less than or equal` as one keyword.
    fn widen_comparison(&mut self) -> bool {
        let [.., (Mark::Compare(comparator), _), (Mark::Or, _)] = &mut self.marks[..] else {
            return false;
        };
        *comparator = match comparator {
            Comparator::Less => Comparator::LessOrEqual,
            Comparator::Greater => Comparator::GreaterOrEqual,
            _ => return false,
        };
        self.marks.pop();
        true
    }

    fn symbol(&mut self, symbol: char, span: SimpleSpan) -> Result<()> {
        let place = self.reader.span(span);
        match symbol {
            ',' if matches!(self.marks.last(), None | Some((Mark::Comma | Mark::Open, _))) => {}
            ',' => self.push(Mark::Comma, span),
            '(' => {
                self.depth += 1;
                self.reader.context.limits.check(Limit::Nesting, self.depth, place)?;
                self.push(Mark::Open, span);
            }
            ')' => {
                self.depth = self.depth.saturating_sub(1);
                // Brackets around nothing but filler are filler.
                if self.marks.pop_if(|(last, _)| *last == Mark::Open).is_none() {
                    self.push(Mark::Close, span);
                }
            }
            ';' => return Err(bad("`;` is reserved", place, "write `,` or `and`")),
            _ => {}
        }
        Ok(())
    }

    fn holder(&mut self, token: Token<'_>, span: SimpleSpan) -> Result<()> {
        let reader = &mut *self.reader;
        let place = reader.span(span);
        let value = match token {
            Token::Quotation(text, suffix) => {
                Value::Constant(reader.quotation(text, suffix, place)?)
            }
            Token::Number(text) => Value::Constant(reader.plain(text, place)?),
            _ => {
                let name = &reader.text[span.into_range()];
                let constant = reader.constants.get(name).copied();
                constant.map_or_else(|| Value::Variable(name.to_owned(), place), Value::Constant)
            }
        };
        if !(self.after_from && self.qualify_last(&value, span)) {
            self.push(Mark::Holder { index: self.holders.len(), after_of: self.after_of }, span);
            self.holders.push(value);
        }
        Ok(())
    }

    /// Reads `"name" from "namespace"` as one holder. Any other `from` is filler.
    fn qualify_last(&mut self, namespace: &Value, span: SimpleSpan) -> bool {
        if let Some((Mark::Holder { index, .. }, last_span)) = self.marks.last_mut()
            && let Value::Constant(name) = &mut self.holders[*index]
            && let Term::Literal(..) = self.reader.context.terms.get(*name)
            && let Value::Constant(namespace) = namespace
            && let Some(namespace) = self.reader.namespace_of(*namespace)
        {
            *name = self.reader.as_name(*name, &namespace);
            last_span.end = span.end;
            (self.after_of, self.after_from) = (false, false);
            return true;
        }
        false
    }
}
