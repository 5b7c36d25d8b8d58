//! What each engine is, has and supports, be it a rule engine or a prover.
//!
//! ```
//! use horncast::Engine;
//! use horncast::engines::{Feature, profile, supports};
//!
//! assert!(profile(Engine::Embedded).is_installed());
//! assert!(supports(Engine::Swi, Feature::WellFoundedNegation));
//! ```

pub use crate::analysis::Feature;
use crate::builtins::Operation;
pub use crate::targets::{BundleKind, EngineOptions, Installation, Profile};
use crate::{Engine, provers, targets};

fn profile_and_features(engine: Engine) -> (&'static Profile, &'static [Feature]) {
    match (targets::rule_engine(engine), provers::prover(engine)) {
        (Ok(rule_engine), _) => (rule_engine.profile(), rule_engine.features()),
        (_, Ok(prover)) => (prover.profile(), prover.features()),
        _ => unreachable!("the list has each engine as one or the other"),
    }
}

/// What an engine is called, where it is, and how to get it.
pub fn profile(engine: Engine) -> &'static Profile {
    profile_and_features(engine).0
}

/// Whether an engine takes programs that have a feature.
pub fn supports(engine: Engine, feature: Feature) -> bool {
    profile_and_features(engine).1.contains(&feature)
}

/// Whether a rule engine takes an operation. One that is served between runs is there for all.
pub fn computes(engine: Engine, operation: &Operation) -> bool {
    targets::rule_engine(engine)
        .is_ok_and(|it| operation.evaluate.is_none() || it.computes(operation))
}

/// Each kind of bundle, with the first engine that runs it.
pub fn bundle_kinds() -> Vec<(BundleKind, Engine)> {
    let mut kinds: Vec<(BundleKind, Engine)> = Vec::new();
    for &engine in Engine::all() {
        let is_new = |kind: &BundleKind| kinds.iter().all(|(known, _)| known != kind);
        kinds.extend(profile(engine).bundle.filter(is_new).map(|kind| (kind, engine)));
    }
    kinds
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::builtins::operations;

    #[test]
    fn each_line_of_the_list_leads_to_its_own_engine() {
        for &engine in Engine::all() {
            assert_eq!(profile(engine).engine, engine);
        }
        for rule_engine in targets::rule_engines() {
            assert_eq!(rule_engine.bundler().is_some(), rule_engine.profile().bundle.is_some());
        }
    }

    #[test]
    fn the_released_record_of_each_operation_is_what_the_engines_say() {
        for operation in operations::all() {
            let able = Engine::RULE_ENGINES.into_iter().filter(|&it| computes(it, operation));
            assert_eq!(able.collect::<Vec<_>>(), operation.engines, "{operation:?}");
            assert!(computes(Engine::Swi, operation), "{operation:?}");
        }
    }
}
