//! Bundles: a compiled program in a folder, with a `run.sh` that needs only the engine.

mod columns;
mod compile;
mod contents;
mod data_documents;
mod evaluate;
mod facts;
mod folder;
mod list_cells;
mod manifest;
mod stable_blanks;
mod state;
mod stored;

pub use compile::compile;
pub use contents::Bundle;
pub use facts::{Replacement, replace_facts};
pub use manifest::FORMAT_VERSION;
