//! Text on its way to a writer, in large pieces.

use std::io::{self, Write};

use super::graph::Graph;
use crate::parallel;

const BUFFER_BYTES: usize = 1 << 18;
const LEAST_PIPED: usize = 1 << 14;

/// Runs a writer that fills a buffer; for a large graph, beside the writing itself.
pub(super) fn stream(
    graph: &Graph,
    out: &mut dyn Write,
    write: impl Fn(&mut Buffer<'_>) -> io::Result<()> + Sync,
) -> io::Result<()> {
    let produce = |out: &mut dyn Write| {
        let mut buffer = Buffer { text: String::new(), out };
        write(&mut buffer)?;
        buffer.out.write_all(buffer.text.as_bytes())
    };
    if graph.quads.len() < LEAST_PIPED { produce(out) } else { parallel::pipe(produce, out) }
}

pub(super) struct Buffer<'a> {
    pub(super) text: String,
    out: &'a mut dyn Write,
}

impl Buffer<'_> {
    /// Passes the text on if there is enough of it.
    #[inline]
    pub(super) fn drain(&mut self) -> io::Result<()> {
        if self.text.len() >= BUFFER_BYTES {
            self.out.write_all(self.text.as_bytes())?;
            self.text.clear();
        }
        Ok(())
    }
}
