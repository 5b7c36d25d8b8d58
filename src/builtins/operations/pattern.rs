//! Searching and replacing with regular expressions.

use std::ops::Range;

use crate::builtins::Fault;
use crate::builtins::regular_expression::{Groups, RegularExpression};
use crate::builtins::work::{BUT_XSB, SWI, Work, operations};
use crate::limits::Limit;
use crate::logic::TermId;

operations! {
    MATCHES = matches(work, text, pattern) -> 0 [] on BUT_XSB =>
        search(work, text, pattern, RegularExpression::is_match);
    NOT_MATCHES = not_matches(work, text, pattern) -> 0 [] on BUT_XSB =>
        search(work, text, pattern, RegularExpression::is_match).map(|matches| !matches);
    SCRAPE = scrape(work, text, pattern) -> 1 [invents] on SWI => {
        let group = first_match(work, text, pattern)?.get(1)?.clone();
        Some(work.text(text)?[group].to_owned())
    };
    SEARCH = search(work, text, pattern) -> 1 [invents] on SWI => {
        let groups = first_match(work, text, pattern)?;
        slices(work, text, groups.into_iter().skip(1))
    };
    SCRAPE_ALL = scrape_all(work, text, pattern) -> 1 [invents] on SWI => {
        let matches = search(work, text, pattern, RegularExpression::find_all)?;
        slices(work, text, matches.into_iter().filter_map(|groups| groups.get(1).cloned()))
    };
    REPLACE = replace(work, text, pattern, replacement) -> 1 [invents] on SWI =>
        replace(work, text, pattern, replacement);
    REPLACE_ALL = replace_all(work, text, patterns, replacements) -> 1 [invents] on SWI => {
        let patterns = work.terms.members(patterns)?;
        let replacements = work.terms.members(replacements)?;
        let text = work.text(text).filter(|_| patterns.len() == replacements.len())?.to_owned();
        let text = work.terms.string(&text);
        let mut steps = patterns.into_iter().zip(replacements);
        steps.try_fold(text, |text, (pattern, template)| replace(work, text, pattern, template))
    };
}

fn search<T>(
    work: &mut Work<'_>,
    text: TermId,
    pattern: TermId,
    search: fn(&RegularExpression, &str) -> Result<T, Fault>,
) -> Option<T> {
    let text = work.text(text)?;
    let found = RegularExpression::get(work.text(pattern)?, text)
        .and_then(|pattern| search(&pattern, text));
    work.accept(found)
}

fn first_match(work: &mut Work<'_>, text: TermId, pattern: TermId) -> Option<Groups> {
    search(work, text, pattern, |pattern, text| pattern.find(text, 0))?
}

fn slices(
    work: &mut Work<'_>,
    text: TermId,
    ranges: impl Iterator<Item = Range<usize>>,
) -> Option<TermId> {
    let text = work.text(text)?.to_owned();
    let members: Vec<_> = ranges.map(|range| work.terms.string(&text[range])).collect();
    work.list(&members)
}

fn replace(work: &mut Work<'_>, text: TermId, pattern: TermId, template: TermId) -> Option<TermId> {
    let template = work.text(template)?.to_owned();
    let matches = search(work, text, pattern, RegularExpression::find_all)?;
    let text = work.text(text)?.to_owned();
    let (mut output, mut copied) = (String::new(), 0);
    for groups in matches {
        output.push_str(&text[copied..groups[0].start]);
        copied = groups[0].end;
        let mut rest = template.chars().peekable();
        while let Some(next) = rest.next() {
            if let Some(digit) = rest.next_if(|after| next == '$' && after.is_ascii_digit()) {
                let group = groups.get(digit as usize - '0' as usize);
                output.push_str(group.map_or("", |group| &text[group.clone()]));
            } else {
                let escaped = rest.next_if(|after| next == '\\' && matches!(after, '$' | '\\'));
                output.push(escaped.unwrap_or(next));
            }
            work.check(Limit::StringBytes, output.len())?;
        }
    }
    output.push_str(&text[copied..]);
    work.check(Limit::StringBytes, output.len())?;
    Some(work.terms.string(&output))
}
