//! Where oxttl cannot be trusted with RDF 1.2. N3's tokens include those of Turtle and TriG.

use std::ops::Range;

use logos::Logos;
use memchr::memmem;

use crate::syntax::n3::TokenKind as Kind;

fn tokens(text: &str) -> impl Iterator<Item = (Kind, Range<usize>)> {
    Kind::lexer(text).spanned().map(|(kind, place)| (kind.unwrap_or(Kind::Invalid), place))
}

/// The first `<<(` that is inside `deepest` others. oxttl copies and drops them by recursion.
pub(super) fn triple_term_past(deepest: usize, text: &str) -> Option<Range<usize>> {
    memmem::find_iter(text.as_bytes(), "<<(").nth(deepest)?;
    let mut depth = 0_usize;
    tokens(text).find_map(|(kind, place)| {
        match kind {
            Kind::OpenTripleTerm => depth += 1,
            Kind::CloseTripleTerm => depth = depth.saturating_sub(1),
            Kind::Dot => depth = 0,
            _ => {}
        }
        (depth > deepest).then_some(place)
    })
}

/// The text with a bare `~` wherever a new reifier is meant and oxttl would not make one: it
/// refuses `~ []`, and gives both blocks of `~ :r {| … |} {| … |}` to `:r`. `None` if there is none.
pub(super) fn with_plain_reifiers(text: &str) -> Option<String> {
    let may_be_one = |at: usize| match text.as_bytes()[at..] {
        [b'|', b'}', ref rest @ ..] => matches!(rest.trim_ascii_start(), [b'{' | b'#', ..]),
        [b'~', ref rest @ ..] => matches!(rest.trim_ascii_start(), [b'[' | b'#', ..]),
        _ => false,
    };
    memchr::memchr2_iter(b'~', b'|', text.as_bytes()).any(may_be_one).then_some(())?;
    let (mut plain, mut copied) = (String::new(), 0);
    let mut last = [(Kind::Dot, 0), (Kind::Dot, 0)];
    for (kind, place) in tokens(text) {
        let mut replace = |place: Range<usize>, with| {
            plain.extend([&text[copied..place.start], with]);
            copied = place.end;
        };
        match (last, kind) {
            ([_, (Kind::CloseAnnotation, _)], Kind::OpenAnnotation) => {
                replace(place.clone(), "~ {|")
            }
            ([(Kind::Reifier, _), (Kind::OpenProperties, open)], Kind::CloseProperties) => {
                replace(open..open + 1, " ");
                replace(place.clone(), " ");
            }
            _ => {}
        }
        last = [last[1], (kind, place.start)];
    }
    (copied > 0).then(|| plain + &text[copied..])
}
