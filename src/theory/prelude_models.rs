//! The preludes as parameterised models, such as TRIPLE's `@rdfschema(M)`.

use super::{Prelude, Theory};
use crate::Context;
use crate::diagnostics::{Result, Span};
use crate::logic::vocabulary::{BARE, DEFAULT_MODEL};
use crate::logic::{
    Direction, Formula, OriginKind, Pattern, Plumbing, Rule, Sentence, SentenceKind, Term, TermId,
    Terms, Var,
};
use crate::passes::is_term_fact;

const MODELS: [(&str, Prelude); 6] = [
    ("rdfschema", Prelude::Rdfs),
    ("owl_lite_minus", Prelude::OwlLiteMinus),
    ("owl_lite-", Prelude::OwlLiteMinus),
    ("owl_pd", Prelude::OwlPd),
    ("owl2_rl", Prelude::Owl2Rl),
    ("metalog_properties", Prelude::MetalogProperties),
];

/// A prelude that a theory uses as a model.
pub(crate) struct PreludeModel {
    symbol: TermId,
    /// The prelude alone, in the default model.
    pub(crate) prelude: Theory,
}

impl Theory {
    /// The preludes whose models are named, and that the theory does not define itself.
    pub(crate) fn prelude_models(&self, context: &mut Context) -> Result<Vec<PreludeModel>> {
        let mut models = Vec::new();
        for (name, prelude) in MODELS {
            let symbol = context.terms.find(Term::Iri(&format!("{BARE}{name}")));
            let terms = &context.terms;
            if let Some(symbol) =
                symbol.filter(|&own| self.names(own, terms) && !self.defines(own, terms))
            {
                let mut model = PreludeModel { symbol, prelude: Self::new(self.reader.clone()) };
                model.prelude.add_prelude(prelude, context)?;
                models.push(model);
            }
        }
        Ok(models)
    }

    /// A ground name may come from a fact, a sentence or an option, so all terms are searched.
    fn names(&self, symbol: TermId, terms: &Terms) -> bool {
        fn mentions(pattern: &Pattern, symbol: TermId, terms: &Terms) -> bool {
            applies(pattern, symbol, terms)
                || pattern.parts().any(|part| mentions(part, symbol, terms))
        }
        let mut found = (symbol.index()..terms.count())
            .any(|index| applies(&TermId::from_index(index).into(), symbol, terms));
        for sentence in self.sentences() {
            let (SentenceKind::Rule(Rule { body, .. })
            | SentenceKind::Query(crate::logic::Query { body, .. })) = &sentence.kind;
            body.visit_patterns(&mut |pattern| found |= mentions(pattern, symbol, terms));
        }
        found
    }

    fn defines(&self, symbol: TermId, terms: &Terms) -> bool {
        fn concludes(head: &Formula, symbol: TermId, terms: &Terms) -> bool {
            match head {
                Formula::Statement(atom) => applies(&atom.model, symbol, terms),
                Formula::Relation(atom) => applies(&atom.model, symbol, terms),
                _ => head.parts().into_iter().any(|part| concludes(part, symbol, terms)),
            }
        }
        self.sentences().any(|sentence| {
            matches!(&sentence.kind, SentenceKind::Rule(rule) if concludes(&rule.head, symbol, terms))
        })
    }
}

/// Whether a pattern is the symbol applied to one argument.
fn applies(pattern: &Pattern, symbol: TermId, terms: &Terms) -> bool {
    match pattern {
        Pattern::Function(own, args) => *own == symbol && args.len() == 1,
        Pattern::Const(term) => {
            matches!(terms.get(*term), Term::Function(own, [_]) if own == symbol)
        }
        _ => false,
    }
}

impl PreludeModel {
    /// Whether a model is an instance of this one.
    pub(crate) fn has_instance(&self, model: TermId, terms: &Terms) -> bool {
        applies(&model.into(), self.symbol, terms)
    }

    /// The prelude's rules inside the model, and the rule that copies the parameter into it.
    pub(crate) fn sentences(&self, terms: &Terms) -> Vec<(Sentence, OriginKind)> {
        let mut sentences = self.prelude.library.clone();
        sentences.iter_mut().for_each(|sentence| self.enclose(sentence, terms));
        let triple =
            |model| Formula::statement([1, 2, 3].map(|n| Var(n).into()), model, Span::NONE);
        let (head, body) = (triple(self.over(Var(0))), triple(Var(0).into()));
        let copying = Sentence {
            kind: SentenceKind::Rule(Rule { head, body, direction: Direction::Backward }),
            variables: ["model", "s", "p", "o"].map(str::to_owned).to_vec(),
            name: Some("a prelude's model has the triples of its parameter".to_owned()),
            span: Span::NONE,
        };
        let rules = sentences.into_iter().map(|sentence| (sentence, OriginKind::Prelude));
        rules.chain([(copying, OriginKind::Compiler(Plumbing::Other))]).collect()
    }

    fn over(&self, parameter: Var) -> Pattern {
        Pattern::Function(self.symbol, vec![parameter.into()])
    }

    fn enclose(&self, sentence: &mut Sentence, terms: &Terms) {
        let SentenceKind::Rule(rule) = &mut sentence.kind else { return };
        let model = self.over(Var(sentence.variables.len() as u32));
        sentence.variables.push("model".to_owned());
        rule.direction = Direction::Backward;
        rule.head.move_to_model(&model);
        rule.body.move_to_model(&model);
        let premises = match &mut rule.body {
            Formula::And(premises) => &mut premises[..],
            only => std::slice::from_mut(only),
        };
        for premise in premises {
            if let Formula::Statement(statement) = premise
                && statement.terms[1].as_const().is_some_and(|name| is_term_fact(name, terms))
            {
                statement.model = DEFAULT_MODEL.into();
            }
        }
    }
}
