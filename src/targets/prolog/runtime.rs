//! The file `runtime.pl`: all that a program needs besides its clauses and its data.

use std::collections::BTreeSet;

use super::program::Purpose;
use super::{aggregates, builtin_library};
use crate::Engine;
use crate::logic::{Literal, Plan};

macro_rules! support {
    ($file:literal) => {
        include_str!(concat!("../../../backends/prolog/", $file))
    };
}

/// One file, since XSB cannot load a file from another without compiling it to disk.
pub(super) fn text(engine: Engine, plan: &Plan, purpose: Purpose) -> String {
    let dialect = if engine == Engine::Swi { support!("swi.pl") } else { support!("xsb.pl") };
    let mut parts = vec![dialect, support!("evaluate.pl")];
    parts.extend(match purpose {
        Purpose::Run => &[support!("report.pl")][..],
        Purpose::Bundle => &[
            support!("print.pl"),
            support!("spell.pl"),
            support!("ntriples.pl"),
            support!("stated.pl"),
        ],
    });
    let mut called = BTreeSet::new();
    for clause in &plan.program.clauses {
        Literal::visit_all(&clause.body, &mut |literal, _| match literal {
            Literal::Call(call) => _ = called.insert(builtin_library::predicate(call.operation)),
            Literal::Collect(_) => _ = called.insert("hc_collect".to_owned()),
            Literal::Aggregate(aggregate) => called.extend(aggregates::predicates(aggregate)),
            Literal::Atom(_) | Literal::Equal(..) | Literal::Builtin(..) | Literal::Not(_) => {}
        });
    }
    let built_ins = builtin_library::library(engine, &Vec::from_iter(called));
    parts.push(&built_ins);
    parts.join("\n")
}

/// The script that runs a bundle.
pub(super) fn script(engine: Engine) -> String {
    support!("run.sh").replacen("\nengine=swi\n", &format!("\nengine={engine}\n"), 1)
}
