//! The templates of `string:format` and `e:format`.

use crate::builtins::text::cast;
use crate::builtins::work::Work;
use crate::builtins::{Fault, Number};
use crate::limits::Limit;
use crate::logic::TermId;

/// `%`, an optional `-` or `0`, a width, a precision and a letter.
struct Directive {
    flag: Option<char>,
    width: usize,
    precision: Option<usize>,
    letter: char,
}

/// Fills in a template. An argument of the wrong type, or too few or many, gives no text.
pub(super) fn printf(work: &mut Work<'_>, template: &str, arguments: &[TermId]) -> Option<String> {
    let (mut output, mut rest, mut arguments) = (String::new(), template, arguments.iter());
    while let Some((plain, after)) = rest.split_once('%') {
        output.push_str(plain);
        if let Some(after) = after.strip_prefix('%') {
            output.push('%');
            rest = after;
            continue;
        }
        let Some((directive, after)) = Directive::read(after) else {
            return work.fail(Fault::Input(format!(
                "cannot use the format \"{template}\": the directives are %s, %d, %f and %%"
            )));
        };
        output.push_str(&directive.pad(directive.convert(work, *arguments.next()?)?));
        work.check(Limit::StringBytes, output.len())?;
        rest = after;
    }
    arguments.next().is_none().then(|| output + rest)
}

/// The same for the simplest directives of Prolog's `format/2`.
pub(super) fn tilde_format(
    work: &mut Work<'_>,
    template: &str,
    arguments: &[TermId],
) -> Option<String> {
    let (mut translated, mut rest) = (String::new(), template.chars());
    while let Some(next) = rest.next() {
        match (next, if next == '~' { rest.next() } else { None }) {
            ('~', Some('w' | 'a' | 'd')) => translated.push_str("%s"),
            ('~', Some('n')) => translated.push('\n'),
            ('~', Some('~')) => translated.push('~'),
            ('~', _) => {
                return work.fail(Fault::Input(format!(
                    "cannot use the format \"{template}\": the directives are ~w, ~a, ~d, ~n and ~~"
                )));
            }
            ('%', _) => translated.push_str("%%"),
            _ => translated.push(next),
        }
    }
    printf(work, &translated, arguments)
}

impl Directive {
    fn read(text: &str) -> Option<(Self, &str)> {
        let flag = text.chars().next().filter(|first| matches!(first, '-' | '0'));
        let (width, rest) = read_count(&text[usize::from(flag.is_some())..])?;
        let (precision, rest) = match rest.strip_prefix('.') {
            Some(rest) => read_count(rest).map(|(count, rest)| (Some(count), rest))?,
            None => (None, rest),
        };
        let letter = rest.chars().next()?;
        let known = letter == 'f' || precision.is_none() && matches!(letter, 's' | 'd');
        known.then(|| (Self { flag, width, precision, letter }, &rest[1..]))
    }

    fn convert(&self, work: &Work<'_>, argument: TermId) -> Option<String> {
        if self.letter == 's' {
            return Some(cast(argument, work.terms)?.into_owned());
        }
        let value = Number::from_term_or_string(argument, work.terms)?.to_decimal()?;
        let places = self.precision.unwrap_or(6);
        Some(match self.letter {
            'd' => value.whole()?.to_string(),
            _ => value.round(places).text(places),
        })
    }

    fn pad(&self, text: String) -> String {
        let missing = self.width.saturating_sub(text.chars().count());
        match self.flag {
            Some('-') => text + &" ".repeat(missing),
            Some(_) if self.letter != 's' => {
                let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
                [sign, &"0".repeat(missing), digits].concat()
            }
            _ => " ".repeat(missing) + &text,
        }
    }
}

/// Reads up to four digits; none count as zero.
fn read_count(text: &str) -> Option<(usize, &str)> {
    let length = text.bytes().take_while(u8::is_ascii_digit).count();
    (length <= 4).then(|| (text[..length].parse().unwrap_or(0), &text[length..]))
}
