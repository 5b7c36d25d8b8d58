//! Opening a term of any kind. No built-in does this, so it is not among [`all`](super::all).

use crate::builtins::{Evaluation, Fault, Operation};
use crate::logic::{Term, TermId};

/// From a compound term to each member, to its function symbol and each argument, or to each triple
/// as a list. Only flat plans call it.
pub(crate) static DIRECT_PART: Operation = Operation {
    name: "direct_part",
    inputs: 1,
    outputs: 1,
    enumerates: true,
    numeric: false,
    invents: false,
    engines: &[],
    evaluate: Some(direct_parts),
};

fn direct_parts(evaluation: &mut Evaluation<'_>, inputs: &[TermId]) -> Result<usize, Fault> {
    let mut parts = evaluation.terms.parts(inputs[0]);
    match evaluation.terms.get(inputs[0]) {
        Term::Function(symbol, _) => parts.push(symbol),
        Term::Formula(_) => parts = parts.chunks(3).map(|it| evaluation.terms.list(it)).collect(),
        _ => {}
    }
    evaluation.outputs.extend(&parts);
    Ok(parts.len())
}
