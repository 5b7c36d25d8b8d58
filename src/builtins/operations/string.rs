//! Strings.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::printf::{printf, tilde_format};
use crate::builtins::text::{cast, fold_case, lexical, lower_case};
use crate::builtins::work::{ALL_FOUR, PROLOGS, Work, operations};
use crate::limits::Limit;
use crate::logic::{Term, TermId};

const OUTSIDE_NAMES: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');
const OUTSIDE_FRAGMENTS: &AsciiSet = &OUTSIDE_NAMES.remove(b'/');
const OUTSIDE_FORMS: &AsciiSet = &OUTSIDE_NAMES.remove(b'~').remove(b' ');
const OUTSIDE_URIS: &AsciiSet = &OUTSIDE_NAMES
    .remove(b'#')
    .remove(b'!')
    .remove(b'~')
    .remove(b'*')
    .remove(b'\'')
    .remove(b'(')
    .remove(b')');

operations! {
    CONTAINS = contains(work, text, part) -> 0 [] on ALL_FOUR =>
        Some(work.text(text)?.contains(work.text(part)?));
    STARTS_WITH = starts_with(work, text, part) -> 0 [] on ALL_FOUR =>
        Some(work.text(text)?.starts_with(work.text(part)?));
    ENDS_WITH = ends_with(work, text, part) -> 0 [] on ALL_FOUR =>
        Some(work.text(text)?.ends_with(work.text(part)?));
    STRING_LESS_THAN = string_less_than(work, left, right) -> 0 [] on ALL_FOUR =>
        Some(work.text(left)? < work.text(right)?);
    STRING_GREATER_THAN = string_greater_than(work, left, right) -> 0 [] on ALL_FOUR =>
        Some(work.text(left)? > work.text(right)?);
    STRING_NOT_LESS_THAN = string_not_less_than(work, left, right) -> 0 [] on ALL_FOUR =>
        Some(work.text(left)? >= work.text(right)?);
    STRING_NOT_GREATER_THAN = string_not_greater_than(work, left, right) -> 0 [] on ALL_FOUR =>
        Some(work.text(left)? <= work.text(right)?);

    CONTAINS_IGNORING_CASE = contains_ignoring_case(work, text, part) -> 0 [] on ALL_FOUR =>
        Some(fold_case(work.text(text)?).contains(&fold_case(work.text(part)?)));
    EQUAL_IGNORING_CASE = equal_ignoring_case(work, left, right) -> 0 [] on ALL_FOUR =>
        Some(fold_case(work.text(left)?) == fold_case(work.text(right)?));
    NOT_EQUAL_IGNORING_CASE = not_equal_ignoring_case(work, left, right) -> 0 [] on ALL_FOUR =>
        Some(fold_case(work.text(left)?) != fold_case(work.text(right)?));
    CONTAINS_ROUGHLY = contains_roughly(work, text, part) -> 0 [] on PROLOGS =>
        Some(rough(work.text(text)?).contains(&rough(work.text(part)?)));
    NOT_CONTAINS_ROUGHLY = not_contains_roughly(work, text, part) -> 0 [] on PROLOGS =>
        Some(!rough(work.text(text)?).contains(&rough(work.text(part)?)));

    CONCATENATE = concatenate(work, front, back) -> 1 [invents] on ALL_FOUR =>
        join(work, &[front, back], "");
    CONCATENATE_ALL = concatenate_all(work, list) -> 1 [invents] on ALL_FOUR =>
        join(work, &work.terms.members(list)?, "");
    JOIN = join(work, list, separator) -> 1 [invents] on PROLOGS => {
        let separator = work.text(separator)?.to_owned();
        join(work, &work.terms.members(list)?, &separator)
    };
    FORMAT = format(work, list) -> 1 [invents] on PROLOGS => fill(work, list, printf);
    TILDE_FORMAT = tilde_format(work, list) -> 1 [invents] on PROLOGS =>
        fill(work, list, tilde_format);
    STRING_LENGTH = string_length(work, text) -> 1 [numeric invents] on ALL_FOUR =>
        Some(work.text(text)?.chars().count() as i64);
    SUBSTRING = substring(work, list) -> 1 [invents] on PROLOGS => {
        let (text, start, end) = match work.terms.members(list)?[..] {
            [text, start] => (text, start, i64::MAX),
            [text, start, length] => (text, start, work.whole(start)? + work.whole(length)?),
            _ => return None,
        };
        Some(substring(work.text(text)?, work.whole(start)?, end))
    };
    TEXT_BEFORE = text_before(work, text, part) -> 1 [invents] on PROLOGS =>
        Some(work.text(text)?.split_once(work.text(part)?)?.0.to_owned());
    TEXT_AFTER = text_after(work, text, part) -> 1 [invents] on PROLOGS =>
        Some(work.text(text)?.split_once(work.text(part)?)?.1.to_owned());
    CHAR_AT = char_at(work, text, index) -> 1 [invents] on PROLOGS => {
        let index = work.whole(index)?;
        Some(substring(work.text(text)?, index + 1, index + 2))
    };
    SET_CHAR_AT = set_char_at(work, text, index, character) -> 1 [invents] on PROLOGS => {
        let (index, new) = (work.whole(index)?, work.text(character)?.chars().next()?);
        let characters = work.text(text)?.chars().zip(0..);
        Some(characters.map(|(old, at)| if at == index { new } else { old }).collect::<String>())
    };
    WORDS = words(work, text, separators) -> 1 [invents] on PROLOGS => {
        let (text, separators) = (work.text(text)?.to_owned(), work.text(separators)?.to_owned());
        let words: Vec<_> = match separators.is_empty() {
            true => text.split("").collect(),
            false => text.split(|next| separators.contains(next)).collect(),
        };
        let words = words.into_iter().filter(|word| !word.is_empty());
        let words: Vec<_> = words.map(|word| work.terms.string(word)).collect();
        work.list(&words)
    };
    STRING_REVERSE = string_reverse(work, text) -> 1 [invents] on PROLOGS =>
        rewrite(work, text, |text| text.chars().rev().collect());
    STRING_ESCAPE = string_escape(work, text) -> 1 [invents] on PROLOGS =>
        rewrite(work, text, escape);

    LOWER_CASE = lower_case(work, text) -> 1 [invents] on ALL_FOUR =>
        rewrite(work, text, lower_case);
    UPPER_CASE = upper_case(work, text) -> 1 [invents] on ALL_FOUR =>
        rewrite(work, text, str::to_uppercase);
    CAPITALIZE = capitalize(work, text) -> 1 [invents] on PROLOGS => rewrite(work, text, |text| {
        let mut rest = text.chars();
        rest.next().into_iter().flat_map(char::to_uppercase).chain(rest).collect()
    });
    ENCODE_FOR_URI = encode_for_uri(work, text) -> 1 [invents] on PROLOGS =>
        Some(utf8_percent_encode(work.text(text)?, OUTSIDE_URIS).to_string());
    ENCODE_FOR_FRAGMENT = encode_for_fragment(work, text) -> 1 [invents] on PROLOGS =>
        Some(utf8_percent_encode(work.text(text)?, OUTSIDE_FRAGMENTS).to_string());
    ENCODE_FOR_FORM = encode_for_form(work, text) -> 1 [invents] on PROLOGS =>
        Some(utf8_percent_encode(work.text(text)?, OUTSIDE_FORMS).to_string().replace(' ', "+"));
}

impl Work<'_> {
    pub(super) fn text(&self, literal: TermId) -> Option<&str> {
        lexical(literal, self.terms)
    }
}

/// Fills in the template that heads a list with the other members.
fn fill(
    work: &mut Work<'_>,
    list: TermId,
    format: fn(&mut Work<'_>, &str, &[TermId]) -> Option<String>,
) -> Option<String> {
    let members = work.terms.members(list)?;
    let (&template, arguments) = members.split_first()?;
    let template = work.text(template)?.to_owned();
    format(work, &template, arguments)
}

fn escape(text: &str) -> String {
    let escapes = "\\\"\t\n\r\u{8}\u{c}".chars().zip("\\\"tnrbf".chars());
    escapes.fold(text.to_owned(), |text, (raw, letter)| text.replace(raw, &format!("\\{letter}")))
}

/// The words in one case, with one space between them.
fn rough(text: &str) -> String {
    fold_case(text).split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

pub(in crate::builtins) fn join(
    work: &mut Work<'_>,
    members: &[TermId],
    separator: &str,
) -> Option<String> {
    let mut joined = String::new();
    for (index, &member) in members.iter().enumerate() {
        joined.push_str(if index == 0 { "" } else { separator });
        joined.push_str(&cast(member, work.terms)?);
        work.check(Limit::StringBytes, joined.len())?;
    }
    Some(joined)
}

/// The characters from position `start` to before `end`, counted from 1.
fn substring(text: &str, start: i64, end: i64) -> String {
    text.chars().take((end - 1).max(0) as usize).skip((start - 1).max(0) as usize).collect()
}

/// Changes a literal's text, and keeps its language.
fn rewrite(work: &mut Work<'_>, literal: TermId, change: fn(&str) -> String) -> Option<TermId> {
    let text = change(work.text(literal)?);
    work.check(Limit::StringBytes, text.len())?;
    Some(match work.terms.get(literal) {
        Term::Tagged(_, language) => {
            let language = language.to_owned();
            work.terms.tagged(&text, &language)
        }
        _ => work.terms.string(&text),
    })
}
