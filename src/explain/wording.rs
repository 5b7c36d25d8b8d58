//! Facts and premises as people read them: as N3, where N3 can say them.

use std::collections::BTreeSet;

use super::derivation::{Fact, Instance, Reason, Step};
use super::inquiry::Inquiry;
use crate::builtins::operations::{DIFFERENT, STATEMENT};
use crate::logic::vocabulary::{DEFAULT_MODEL, RDF_TYPE};
use crate::logic::{Atom, Literal, Pattern, RelationId};
use crate::targets::clauses::Printer;
use crate::{Context, describe};

pub(crate) struct Wording<'a> {
    inquiry: &'a Inquiry,
    printer: Printer<'a>,
}

impl Inquiry {
    /// The wording of a clause whose variables have these names.
    pub(crate) fn wording<'a>(&'a self, names: &'a [String], context: &'a Context) -> Wording<'a> {
        Wording { inquiry: self, printer: Printer { program: self.program(), context, names } }
    }

    pub(crate) fn fact_text(&self, fact: &Fact, context: &Context) -> String {
        self.wording(&[], context).literal(&Literal::Atom(fact.atom()))
    }

    /// A fact that needs no rule, after its place if it has one.
    pub(crate) fn given_text(&self, fact: &Fact, reason: &Reason, context: &Context) -> String {
        let text = match reason {
            Reason::Stated(Some(place)) => format!("{place}: {}", self.fact_text(fact, context)),
            _ => self.fact_text(fact, context),
        };
        text.replace(char::is_control, " ")
    }

    /// The rules and then the stated facts that some steps use, each once.
    pub(crate) fn sources_of(&self, steps: &[usize], context: &Context) -> Vec<String> {
        let steps = || steps.iter().map(|&step| &self.steps[step]);
        let used: BTreeSet<usize> = steps().filter_map(Step::rule).collect();
        let rules = self.rules().filter(|number| used.contains(number));
        let rules = rules.map(|number| describe(&self.program().clauses[number].origin, context));
        let facts = steps().filter(|step| matches!(step.reason, Reason::Stated(_)));
        let facts = facts.map(|step| self.given_text(&step.conclusion, &step.reason, context));
        let mut seen = BTreeSet::new();
        rules.chain(facts).filter(|line| seen.insert(line.clone())).collect()
    }

    /// A literal of an instance's clause, with the values in it.
    pub(crate) fn literal_text(
        &self,
        literal: &Literal,
        instance: &Instance,
        context: &Context,
    ) -> String {
        let names = &self.program().clauses[instance.clause].variables;
        self.wording(names, context).literal(&instance.literal(literal))
    }
}

impl Wording<'_> {
    pub(crate) fn all(&self, literals: &[Literal]) -> String {
        literals.iter().map(|literal| self.literal(literal)).collect::<Vec<_>>().join(" . ")
    }

    pub(crate) fn literal(&self, literal: &Literal) -> String {
        // The constants of a goal that is a rule read best as the variables that they stand for.
        let constants = self.inquiry.general_constants.iter();
        constants.fold(self.literal_with_constants(literal), |text, (constant, name)| {
            text.replace(&self.printer.pattern(&(*constant).into()), &format!("?{name}"))
        })
    }

    fn literal_with_constants(&self, literal: &Literal) -> String {
        let text = |pattern| self.printer.pattern(pattern);
        match literal {
            Literal::Atom(atom) => self.atom(atom),
            Literal::Equal(left, right) => format!("{} log:equalTo {}", text(left), text(right)),
            Literal::Builtin(builtin, sides, _) => {
                format!("{} {builtin} {}", text(&sides[0]), text(&sides[1]))
            }
            Literal::Call(call) if *call.operation == DIFFERENT => {
                format!("{} log:notEqualTo {}", text(&call.inputs[0]), text(&call.inputs[1]))
            }
            Literal::Call(call) if *call.operation == STATEMENT => {
                format!(
                    "{} log:includes {{ {} }}",
                    text(&call.inputs[0]),
                    self.triple(&call.outputs)
                )
            }
            Literal::Call(_) => self.printer.literal(literal),
            Literal::Not(body) => format!("not {{ {} }}", self.all(body)),
            Literal::Collect(collect) => format!(
                "{} lists each {} with {{ {} }}",
                text(&collect.result),
                text(&collect.template),
                self.all(&collect.body)
            ),
            Literal::Aggregate(aggregate) => {
                let outputs = aggregate.outputs.iter().map(|output| self.printer.output(output));
                let outputs = outputs.collect::<Vec<_>>().join(" and ");
                format!("{outputs} over {{ {} }}", self.all(&aggregate.body))
            }
        }
    }

    fn atom(&self, atom: &Atom) -> String {
        if self.inquiry.is_falsity(atom.relation) {
            return "false".to_owned();
        }
        if atom.relation != RelationId::HOLDS {
            return self.printer.atom(atom);
        }
        let triple = self.triple(&atom.args[1..]);
        match &atom.args[0] {
            Pattern::Const(DEFAULT_MODEL) => triple,
            model => format!("{triple} @{}", self.printer.pattern(model)),
        }
    }

    fn triple(&self, terms: &[Pattern]) -> String {
        let word = |(column, term): (usize, &Pattern)| match (column, term) {
            (1, Pattern::Const(RDF_TYPE)) => "a".to_owned(),
            _ => self.printer.pattern(term),
        };
        terms.iter().enumerate().map(word).collect::<Vec<_>>().join(" ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Source, Syntax, parse};
    use crate::{Goal, Theory};

    #[test]
    fn a_traced_aggregate_is_worded_with_its_results() {
        let rules = "@prefix : <urn:x:> . @prefix log: <http://www.w3.org/2000/10/swap/log#> .
            @prefix math: <http://www.w3.org/2000/10/swap/math#> . :a :has 1, 2 .
            { (?v { :a :has ?v } ?all) log:collectAllIn ?S . ?all math:sum ?t ; math:max ?m }
                => { ?t :beyond ?m } .";
        let (mut theory, context) = (Theory::default(), &mut Context::default());
        let [rules, goal] = [rules, "3 <urn:x:beyond> 2 ."].map(|text| {
            parse(Syntax::N3, &Source::new("a.n3", text, "urn:base"), context).unwrap()
        });
        theory.add(rules, context);
        let goal = Goal::new(goal, context).unwrap();
        let mut inquiry = Inquiry::new(&theory, Some(&goal), context).unwrap();
        inquiry.normaliser.unit = inquiry.normaliser.clone().finish(&context.terms);
        let trace = inquiry.trace(None, 0..0, context).unwrap();
        let instance = trace.instances(|number| number == 0).next().unwrap();
        let worded =
            inquiry.literal_text(&inquiry.program().clauses[0].body[0], &instance, context);
        assert_eq!(worded, "3 = sum(?v_5) and 2 = max(?v_5) over { :a :has ?v_5 }");
    }
}
