//! `horncast::explain`.

use std::fmt::Debug;
use std::io::Write;

use clap::ValueEnum;
use horncast::explain::{Explanation, Format, explain};
use horncast::{Context, Goal, Result, Theory};
use serde::Serialize;

const _: fn(&Theory, &Goal, &mut Context) -> Result<Explanation> = explain;

implements!(Explanation: Debug, Default, Send, Serialize, Sync);
const _: fn(&Explanation, Format, &mut dyn Write) -> std::io::Result<()> = Explanation::write;
const _: fn(&Explanation) -> Result<bool> = Explanation::follows;

implements!(Format: Copy, Debug, Default, Eq, Send, Sync, ValueEnum);
const _: &[Format] = &[Format::Tree, Format::Json, Format::Dot];
