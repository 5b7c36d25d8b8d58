//! The options under which an inquiry is compiled.

use crate::{Optimisation, RunOptions};

/// Options under which each new row comes from an instance of one source clause.
pub(super) fn faithful() -> RunOptions {
    let without = vec![
        Optimisation::Specialisation,
        Optimisation::Linearisation,
        Optimisation::GoalDirection,
    ];
    RunOptions { without, keep_trivia: true, ..RunOptions::default() }
}

/// Like [`faithful`], for clauses that have no witness yet to carry through folding.
pub(super) fn unfolded() -> RunOptions {
    let mut options = faithful();
    options.without.push(Optimisation::RuleFolding);
    options
}
