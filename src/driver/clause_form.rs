//! A theory's sentences as clauses. Its ground facts play no part, so this can be done once for
//! many sets of data.

use super::RunOptions;
use crate::diagnostics::Result;
use crate::logic::quoting::{Naming, RULE_PREDICATES, sentence_as_patterns, sentence_as_triple};
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{
    Direction, Formula, OriginKind, Pattern, Plumbing, Quad, Rule, Sentence, SentenceKind, Terms,
    VarSet,
};
use crate::passes::{LargeGroups, Models, Normaliser, Optimisation, Wanted};
use crate::theory::PreludeModel;
use crate::{Context, Engine, Theory};

#[derive(Clone)]
pub(crate) struct ClauseForm {
    pub(super) normaliser: Normaliser,
    /// The stated rules as facts, for premises to read.
    pub(super) rules_as_facts: Vec<Quad>,
    pub(super) wanted: Wanted,
}

impl ClauseForm {
    /// Leaves it without clauses.
    pub(crate) fn take_clauses(&mut self) -> Normaliser {
        std::mem::take(&mut self.normaliser)
    }

    /// `scope` makes the Skolem symbols unlike those of the run around this one, if there is any.
    pub(crate) fn of(
        theory: &Theory,
        options: &RunOptions,
        scope: &str,
        context: &mut Context,
    ) -> Result<Self> {
        context.monitor.enter("normalise");
        super::inspection::check_restrictions(theory, context)?;
        let mut normaliser = Normaliser::for_sentences(theory.sentences().count());
        let models = theory.prelude_models(context)?;
        let in_models: Vec<_> =
            models.iter().flat_map(|model| model.sentences(&context.terms)).collect();
        let sentences = (theory.library.iter().map(|sentence| (sentence, OriginKind::Prelude)))
            .chain(theory.sentences().map(|sentence| (sentence, OriginKind::User)))
            .chain(in_models.iter().map(|(sentence, kind)| (sentence, *kind)));
        let mut folder =
            (!options.without.contains(&Optimisation::RuleFolding)).then(LargeGroups::default);
        for (number, (sentence, kind)) in sentences.enumerate() {
            normaliser.add(sentence, kind, &format!("{scope}{number}"), context)?;
            folder.iter_mut().for_each(|folder| folder.absorb(&mut normaliser.unit.program));
        }
        folder.into_iter().for_each(|folder| folder.finish(&mut normaliser.unit.program));
        let rules_as_facts = rules_as_facts(theory, &normaliser, context);
        for (number, sentence) in
            theory.sentences().enumerate().take_while(|_| !rules_as_facts.is_empty())
        {
            if let Some(instances) = instances_of(sentence, &mut context.terms) {
                let kind = OriginKind::Compiler(Plumbing::Other);
                normaliser.add(&instances, kind, &format!("{scope}{number}i"), context)?;
            }
        }
        Ok(Self { normaliser, rules_as_facts, wanted: wanted(theory, &models, options, context)? })
    }
}

/// The stated rules as triples, if some premise asks for `=>` or `<=` by name.
fn rules_as_facts(theory: &Theory, normaliser: &Normaliser, context: &mut Context) -> Vec<Quad> {
    let mut are_read = false;
    for clause in &normaliser.unit.program.clauses {
        clause.visit_premises(&mut |atom, _| {
            are_read |=
                atom.args.get(2).is_some_and(|arg| RULE_PREDICATES.map(Into::into).contains(arg));
        });
    }
    let as_fact = |sentence: &Sentence| {
        let naming = Naming { key: "rule", names: &sentence.variables, canonical_variables: true };
        let triple = sentence_as_triple(sentence, &naming, &mut context.terms)?;
        RULE_PREDICATES.contains(&triple[1]).then_some(Quad { model: DEFAULT_MODEL, triple })
    };
    theory
        .sentences()
        .take_while(|_| are_read)
        .filter(|it| !it.is_fact())
        .filter_map(as_fact)
        .collect()
}

/// A rule holds for all values of its variables, so a premise that asks for an instance finds it.
fn instances_of(sentence: &Sentence, terms: &mut Terms) -> Option<Sentence> {
    let triple = sentence_as_patterns(sentence, terms)?;
    let free: VarSet = triple.iter().flat_map(Pattern::free_variables).collect();
    let is_rule = RULE_PREDICATES.map(Into::into).contains(&triple[1]) && !sentence.is_fact();
    let has_blanks = Pattern::variables_of(&triple) != free;
    (is_rule && !free.is_empty() && !has_blanks).then(|| {
        let head = Formula::statement(triple, DEFAULT_MODEL.into(), sentence.span);
        let rule = Rule {
            head: Formula::And(vec![head]),
            body: Formula::TRUE,
            direction: Direction::Backward,
        };
        Sentence { kind: SentenceKind::Rule(rule), ..sentence.clone() }
    })
}

fn wanted(
    theory: &Theory,
    preludes: &[PreludeModel],
    options: &RunOptions,
    context: &mut Context,
) -> Result<Wanted> {
    let models = match options.from_model {
        Some(model) => Models::One(model),
        None if theory.has_queries() && !options.triples_with_answers => Models::None,
        None => Models::Named,
    };
    let mut wanted = Wanted { models, trivia: Vec::new(), axioms: Vec::new() };
    let is_printed = |prelude: &&PreludeModel| {
        options.from_model.is_some_and(|model| prelude.has_instance(model, &context.terms))
    };
    let theory = preludes.iter().find(is_printed).map_or(theory, |model| &model.prelude);
    if !options.keep_trivia && models != Models::None && !theory.library.is_empty() {
        let preludes = Theory { library: theory.library.clone(), ..Theory::default() };
        let alone = RunOptions {
            engine: Engine::Embedded,
            keep_trivia: true,
            without: vec![Optimisation::Specialisation],
            ..RunOptions::default()
        };
        wanted.axioms = super::run(&preludes, &alone, context)?
            .triples
            .into_iter()
            .map(|quad| quad.triple)
            .collect();
        wanted.axioms.sort_unstable();
        wanted.trivia.clone_from(&theory.trivia);
    }
    Ok(wanted)
}
