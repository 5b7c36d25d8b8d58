//! What is to be proved.

use std::collections::BTreeMap;
use std::mem::discriminant;

use petgraph::unionfind::UnionFind;

use crate::Context;
use crate::diagnostics::{Diagnostic, ErrorKind, Result, Span};
use crate::logic::collections::{Places, fold_collections};
use crate::logic::list_cells::is_cell;
use crate::logic::vocabulary::TRIPLE_TERM;
use crate::logic::{
    Direction, Document, Formula, Pattern, Sentence, SentenceKind, Statement, Term, TermId, Terms,
    Var, VarSet,
};

/// A document read as a claim. Its blank nodes are existential, and it may have rules.
#[derive(Clone, Debug)]
pub struct Goal {
    pub(crate) obligations: Vec<Obligation>,
    /// The rules of the private relations that the claims of SPARQL queries use.
    pub(crate) definitions: Vec<Sentence>,
}

/// One part of a goal: for all values of the free variables, `premise` implies `claim`.
#[derive(Clone, Debug)]
pub(crate) struct Obligation {
    pub(crate) premise: Formula,
    pub(crate) claim: Formula,
    pub(crate) variables: Vec<String>,
    pub(crate) span: Span,
    /// Whether the claim is the body of a query, and not the conclusion of a rule.
    pub(crate) is_question: bool,
}

impl Obligation {
    /// Whether it is a rule, and not a claim about particular things.
    pub(crate) fn is_general(&self) -> bool {
        self.premise != Formula::TRUE || !self.claim.free_variables().is_empty()
    }

    /// Whether each statement of the claim is one of the premise, as in a filter `{ G } => { G }`.
    fn repeats_its_premise(&self) -> bool {
        let (Some(given), Some(claimed)) = (conjuncts(&self.premise), conjuncts(&self.claim))
        else {
            return false;
        };
        let (universals, mut witnesses) = (self.claim.free_variables(), BTreeMap::new());
        let mut is_given = |claim: &Statement| {
            let instance = given.iter().find_map(|premise| {
                let mut chosen = witnesses.clone();
                let mut pairs = claim.terms.iter().zip(&premise.terms);
                let fits = pairs.all(|(own, other)| matches(own, other, &universals, &mut chosen));
                (fits && claim.model == premise.model).then_some(chosen)
            });
            instance.map(|chosen| witnesses = chosen).is_some()
        };
        !claimed.is_empty() && claimed.into_iter().all(&mut is_given)
    }
}

/// The statements of a formula that says no more than them.
fn conjuncts(formula: &Formula) -> Option<Vec<&Statement>> {
    match formula {
        Formula::Statement(statement) => Some(vec![statement]),
        Formula::And(_) | Formula::Exists(..) => {
            Some(formula.parts().into_iter().map(conjuncts).collect::<Option<Vec<_>>>()?.concat())
        }
        _ => None,
    }
}

/// Whether `own` is `other`, once each of its variables that is not universal has a witness.
fn matches<'a>(
    own: &Pattern,
    other: &'a Pattern,
    universals: &VarSet,
    witnesses: &mut BTreeMap<Var, &'a Pattern>,
) -> bool {
    match (own, other) {
        (Pattern::Var(variable), _) if !universals.contains(variable) => {
            *witnesses.entry(*variable).or_insert(other) == other
        }
        (Pattern::Var(_) | Pattern::Const(_), _) => own == other,
        (Pattern::Function(symbol, _), Pattern::Function(another, _)) if symbol != another => false,
        _ => {
            discriminant(own) == discriminant(other)
                && own.parts().count() == other.parts().count()
                && own.parts().zip(other.parts()).all(|(a, b)| matches(a, b, universals, witnesses))
        }
    }
}

impl Goal {
    /// The claim that everything in the document holds, and that each query in it has an answer.
    pub fn new(mut document: Document, context: &mut Context) -> Result<Self> {
        fold_collections(&mut document.facts, Places::Objects, &mut context.terms);
        let mut graph = Graph::default();
        let facts = document.facts.iter().filter(|fact| !is_cell(fact.triple, &context.terms));
        let statement = |fact: &crate::logic::Quad| {
            Formula::statement(fact.triple.map(Pattern::Const), fact.model.into(), Span::NONE)
        };
        graph.statements.extend(facts.map(statement));

        let mut obligations = Vec::new();
        let is_definition = |sentence: &Sentence| matches!(&sentence.kind, SentenceKind::Rule(rule) if rule.serves_a_query(&context.terms));
        let (definitions, sentences): (Vec<_>, Vec<_>) =
            document.sentences.into_iter().partition(is_definition);
        for sentence in sentences {
            let is_question = matches!(sentence.kind, SentenceKind::Query(_));
            let (premise, claim) = match sentence.kind {
                SentenceKind::Rule(rule) if rule.is_fact() => {
                    graph.add(rule.head, sentence.variables);
                    continue;
                }
                SentenceKind::Rule(rule) if rule.direction == Direction::Backward => {
                    (rule.body, rule.head)
                }
                SentenceKind::Rule(rule) => {
                    let own = rule
                        .head
                        .free_variables()
                        .difference(&rule.body.variables())
                        .copied()
                        .collect();
                    (rule.body, Formula::exists(own, rule.head))
                }
                SentenceKind::Query(query) => (
                    Formula::TRUE,
                    Formula::exists(query.body.free_variables().into_iter().collect(), query.body),
                ),
            };
            let Sentence { variables, span, .. } = sentence;
            let obligation = Obligation { premise, claim, variables, span, is_question };
            if obligation.repeats_its_premise() {
                let message =
                    "this goal is trivially true: it is a rule that concludes its own premise";
                let hint = "to ask whether the premise holds, state it alone, with blank nodes for its \
                    variables, as in `_:who a :Mortal .`; to see its matches, use `run --query FILE`";
                context.warn(Diagnostic::new(message).at(span).hint(hint));
            }
            obligations.push(obligation);
        }
        obligations.splice(0..0, graph.into_obligations(&context.terms));
        if obligations.is_empty() {
            context.warn(Diagnostic::new(format!(
                "the goal {} is empty, so it follows from anything",
                document.name
            )));
        }
        if let Some((_, span)) = document.imports.iter().find(|(_, span)| *span != Span::NONE) {
            return Err(Diagnostic::new("a goal cannot import a document")
                .at(*span)
                .into_error(ErrorKind::Input));
        }
        Ok(Self { obligations, definitions })
    }
}

/// The plain statements of a goal, over one table of variables.
#[derive(Default)]
struct Graph {
    statements: Vec<Formula>,
    names: Vec<String>,
    blanks: BTreeMap<TermId, Var>,
}

impl Graph {
    fn add(&mut self, mut statement: Formula, mut names: Vec<String>) {
        fn shift(pattern: &mut Pattern, by: u32) {
            match pattern {
                Pattern::Var(variable) => variable.0 += by,
                Pattern::Quoted(quoted) => {
                    quoted.existentials.iter_mut().for_each(|variable| variable.0 += by)
                }
                _ => {}
            }
            pattern.parts_mut().for_each(|part| shift(part, by));
        }
        statement.change_patterns(&mut |pattern| shift(pattern, self.names.len() as u32));
        self.names.append(&mut names);
        self.statements.push(statement);
    }

    fn open_blanks(&mut self, pattern: &mut Pattern, terms: &Terms) {
        let Pattern::Const(term) = *pattern else {
            return pattern.parts_mut().for_each(|part| self.open_blanks(part, terms));
        };
        if matches!(terms.get(term), Term::Blank(_)) {
            let variable = self.blanks.entry(term).or_insert_with(|| {
                self.names.push(format!("node{}", self.names.len() + 1));
                Var(self.names.len() as u32 - 1)
            });
            *pattern = Pattern::Var(*variable);
            return;
        }
        let triple = terms.as_triple(term).map(|parts| parts.map(Pattern::Const).into());
        let triple = triple.map(|parts| Pattern::Function(TRIPLE_TERM, parts));
        if let Some(mut opened) = triple.or_else(|| pattern.list_members(terms).map(Pattern::List))
        {
            self.open_blanks(&mut opened, terms);
            if opened.parts().any(|part| part.as_const().is_none()) {
                *pattern = opened;
            }
        }
    }

    /// Statements that share no blank node are proved apart, which spares a cross product.
    fn into_obligations(mut self, terms: &Terms) -> Vec<Obligation> {
        let mut statements = std::mem::take(&mut self.statements);
        for statement in &mut statements {
            statement.change_patterns(&mut |pattern| self.open_blanks(pattern, terms));
        }
        let (mut connected, mut first_use) = (UnionFind::new(statements.len()), BTreeMap::new());
        for (number, statement) in statements.iter().enumerate() {
            for variable in statement.free_variables() {
                connected.union(*first_use.entry(variable).or_insert(number), number);
            }
        }
        let mut groups: BTreeMap<usize, Vec<Formula>> = BTreeMap::new();
        for (number, statement) in statements.into_iter().enumerate() {
            groups.entry(connected.find(number)).or_default().push(statement);
        }
        let obligation = |statements| {
            let graph = Formula::And(statements);
            let highest = graph.variables().last().map_or(0, |variable| variable.index() + 1);
            let claim = Formula::exists(graph.free_variables().into_iter().collect(), graph);
            Obligation {
                premise: Formula::TRUE,
                claim,
                variables: self.names[..highest].to_vec(),
                span: Span::NONE,
                is_question: false,
            }
        };
        groups.into_values().map(obligation).collect()
    }
}
