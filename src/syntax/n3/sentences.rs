//! What a top-level triple means: a fact, a rule, or a statement with variables or formulas.

use hashbrown::HashMap;

use crate::diagnostics::Span;
use crate::logic::vocabulary::*;
use crate::logic::{
    Direction, Formula, Pattern, QuotedTriple, Rule, Sentence, SentenceKind, Term, TermId, Terms,
    Var, VarSet,
};

/// The kind of rule that a predicate makes, if any.
pub(super) fn direction(predicate: TermId) -> Option<Direction> {
    match predicate {
        LOG_IMPLIES => Some(Direction::Forward),
        LOG_IS_IMPLIED_BY | LOG_IMPLIED_BY => Some(Direction::Backward),
        _ => None,
    }
}

/// The triple, if it is ground, has no formula and is not a rule such as `true => false`.
pub(super) fn as_fact(triple: &[Pattern; 3], terms: &Terms) -> Option<[TermId; 3]> {
    let fact = [triple[0].as_const()?, triple[1].as_const()?, triple[2].as_const()?];
    rule_direction(triple, terms).is_none().then_some(fact)
}

/// Makes a sentence of each of one statement's triples. `names` are the statement's variables.
pub(super) fn make_all(
    triples: &mut Vec<QuotedTriple>,
    mut names: Vec<String>,
    span: Span,
    terms: &Terms,
    sentences: &mut Vec<Sentence>,
) {
    let is_alone = triples.len() == 1;
    for mut triple in triples.drain(..) {
        let variables =
            if is_alone { std::mem::take(&mut names) } else { renumber(&mut triple, &names) };
        let kind = SentenceKind::Rule(rule(triple, terms));
        sentences.push(Sentence { kind, variables, name: None, span });
    }
}

/// If the triple is a rule, replaces those of the `universals` that its premise speaks of by
/// constants of which nothing is known: what holds of them holds of everything. Says whether it did.
pub(super) fn generalise_premise(
    triple: &mut QuotedTriple,
    universals: &VarSet,
    names: &[String],
    terms: &mut Terms,
) -> bool {
    let premise = match triple.terms[1].as_const().and_then(direction) {
        Some(Direction::Forward) => &mut triple.terms[0],
        Some(Direction::Backward) => &mut triple.terms[2],
        None => return false,
    };
    let mut spoken_of = VarSet::new();
    premise.parts().for_each(|part| part.add_unquoted_variables(&mut spoken_of));
    spoken_of.retain(|variable| universals.contains(variable));
    premise.substitute(&mut |variable| {
        let iri = || format!("{GENERIC}{}/{}", variable.0, names[variable.index()]);
        spoken_of.contains(&variable).then(|| terms.iri(&iri()).into())
    });
    !spoken_of.is_empty()
}

/// Numbers the triple's own variables from zero, and gives their names.
fn renumber(triple: &mut QuotedTriple, names: &[String]) -> Vec<String> {
    fn change(pattern: &mut Pattern, number: &mut impl FnMut(&mut Var)) {
        pattern.parts_mut().for_each(|part| change(part, number));
        match pattern {
            Pattern::Var(variable) => number(variable),
            Pattern::Quoted(quoted) => quoted.existentials.iter_mut().for_each(&mut *number),
            _ => {}
        }
    }
    let (mut numbers, mut own_names) = (HashMap::new(), Vec::new());
    let mut number = |variable: &mut Var| {
        *variable = *numbers.entry(*variable).or_insert_with(|| {
            own_names.push(names[variable.index()].clone());
            Var(own_names.len() as u32 - 1)
        });
    };
    triple.terms.iter_mut().for_each(|term| change(term, &mut number));
    own_names
}

fn rule(triple: QuotedTriple, terms: &Terms) -> Rule {
    let Some(direction) = rule_direction(&triple.terms, terms) else {
        let is_universal = triple.terms.iter().any(has_unquoted_variable);
        let direction = if is_universal { Direction::Backward } else { Direction::Forward };
        return Rule { head: statement(triple), body: Formula::TRUE, direction };
    };
    let [left, _, right] = triple.terms;
    let (left, right) = (side(left, terms), side(right, terms));
    match direction {
        Direction::Forward => Rule { body: left, head: right, direction },
        Direction::Backward => Rule { head: left, body: right, direction },
    }
}

/// The kind of rule that the triple is, if it is one.
fn rule_direction([left, predicate, right]: &[Pattern; 3], terms: &Terms) -> Option<Direction> {
    let is_side =
        |side: &Pattern| matches!(side, Pattern::Quoted(_)) || truth(side, terms).is_some();
    direction(predicate.as_const()?).filter(|_| is_side(left) && is_side(right))
}

fn truth(pattern: &Pattern, terms: &Terms) -> Option<bool> {
    match terms.get(pattern.as_const()?) {
        Term::Literal(lexical, XSD_BOOLEAN) => lexical.parse().ok(),
        _ => None,
    }
}

fn side(pattern: Pattern, terms: &Terms) -> Formula {
    match pattern {
        Pattern::Quoted(quoted) => {
            // Collecting in place would keep the triples' much larger allocation for each rule.
            let mut statements = Vec::with_capacity(quoted.triples.len());
            statements.extend(quoted.triples.into_iter().map(statement));
            Formula::exists(quoted.existentials, Formula::And(statements))
        }
        _ if truth(&pattern, terms) == Some(false) => Formula::FALSE,
        _ => Formula::TRUE,
    }
}

fn statement(triple: QuotedTriple) -> Formula {
    Formula::statement(triple.terms, DEFAULT_MODEL.into(), triple.span)
}

/// Whether a variable occurs outside every quoted formula.
pub(super) fn has_unquoted_variable(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Var(_) => true,
        Pattern::Quoted(_) => false,
        _ => pattern.parts().any(has_unquoted_variable),
    }
}
