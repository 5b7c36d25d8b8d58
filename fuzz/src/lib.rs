//! What each fuzz target does with a text. See `docs/fuzzing.md`.

use horncast::convert::convert;
use horncast::limits::Limit;
use horncast::syntax::{self, Source, Syntax};
use horncast::{Context, Result, Theory};

/// Reads the text, prints it, reads that back, and makes clauses of it. Any step may refuse, but
/// for reading what was printed.
pub fn exercise(syntax: Syntax, bytes: &[u8]) {
    let Ok(text) = str::from_utf8(bytes) else { return };
    horncast::with_deep_stack(|| {
        let context = &mut Context::default();
        // A short text can reach the default values, but only in seconds.
        context.limits.set(Limit::CopiedTerms, 100_000);
        context.limits.set(Limit::Clauses, 10_000);
        if let Err(error) = read_print_and_normalise(syntax, text, context) {
            assert!(context.sources.render_error(&error, false).starts_with("error: "));
        }
    });
}

fn read_print_and_normalise(syntax: Syntax, text: &str, context: &mut Context) -> Result<()> {
    let document = syntax::parse(syntax, &Source::new("in", text, "file:///in"), context)?;
    if let Ok(printed) = convert(vec![document.clone()], syntax, context) {
        let source = Source::new("printed", printed, "file:///in");
        if let Err(error) = syntax::parse(syntax, &source, &mut Context::default()) {
            assert_eq!(error.kind, horncast::ErrorKind::Limit, "{error}\n{}", source.text);
        }
    }
    let mut theory = Theory::default();
    theory.add(document, context);
    horncast::normalise(&theory, context).map(drop)
}
