//! `horncast::bundle`.

use std::fmt::Debug;
use std::path::Path;

use horncast::bundle::{Bundle, FORMAT_VERSION, Replacement, compile, replace_facts};
use horncast::input::Reader;
use horncast::logic::Document;
use horncast::{Context, Goal, Result, RunOptions, Theory};

const _: u32 = FORMAT_VERSION;
const _: fn(&Theory, Option<&Goal>, &RunOptions, &mut Context) -> Result<Bundle> = compile;
const _: fn(
    &Path,
    Reader,
    fn(&mut Reader, &mut Context) -> Result<Vec<Document>>,
    &mut Context,
) -> Result<Replacement> = replace_facts;

implements!(Bundle: Clone, Debug, Send, Sync);
const _: fn(&Bundle) -> &[(String, Vec<u8>)] = Bundle::files;
const _: fn(&Bundle, &Path) -> Result<()> = Bundle::write;

implements!(Replacement: Clone, Debug, Send, Sync);
has_fields!(Replacement; facts: usize, facts_kept: usize, ontologies_kept: Vec<String>);
