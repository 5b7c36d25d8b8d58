//! N3's queries: rules whose conclusions are the output, and are not added to the theory.

use foldhash::HashMap;

use crate::diagnostics::Span;
use crate::logic::vocabulary::{DEFAULT_MODEL, LOG, LOG_IMPLIES, RDF_TYPE, XSD_BOOLEAN};
use crate::logic::{
    Direction, Document, Formula, Pattern, Projection, Query, QueryForm, Rule, Sentence,
    SentenceKind, Statement, Term, Terms, VarSet,
};

/// Makes a query of each `log:query` and `log:impliesAnswer` statement, and gives their places.
pub(super) fn find_written_queries(document: &mut Document, terms: &Terms) -> Vec<Span> {
    let mut places = Vec::new();
    for sentence in &mut document.sentences {
        if let Some(rule) = written_query(sentence, terms) {
            ask(rule, sentence);
            places.push(sentence.span);
        }
    }
    places
}

/// Makes a query of each rule, but for a backward one that another sentence here calls.
pub(super) fn make_filters(document: &mut Document, terms: &Terms) {
    let mut askers: HashMap<Pattern, Vec<usize>> = HashMap::default();
    for (number, sentence) in document.sentences.iter().enumerate() {
        let (SentenceKind::Rule(Rule { body, .. }) | SentenceKind::Query(Query { body, .. })) =
            &sentence.kind;
        body.visit_patterns(&mut |pattern| note_constants(pattern, number, &mut askers));
    }
    for (number, sentence) in document.sentences.iter_mut().enumerate() {
        let SentenceKind::Rule(rule) = &sentence.kind else { continue };
        let is_called = |statement: &Statement| {
            let is_asked =
                |it: &Pattern| askers.get(it).is_some_and(|by| by.iter().any(|&it| it != number));
            let [_, predicate, object] = &statement.terms;
            is_asked(predicate) && (*predicate != RDF_TYPE.into() || is_asked(object))
        };
        let is_filter = match rule.direction {
            _ if rule.head == Formula::FALSE || rule.serves_a_query(terms) => false,
            Direction::Forward => !rule.is_fact(),
            Direction::Backward if rule.body == Formula::TRUE => {
                rule.with_variable_conclusion(&mut Vec::new()).is_some()
            }
            Direction::Backward => {
                let is_own = |it: &Statement| it.model == DEFAULT_MODEL.into() && !is_called(it);
                !document.has_string_subjects && all_statements(&rule.head, &is_own)
            }
        };
        if is_filter {
            ask(rule.clone(), sentence);
        }
    }
}

fn note_constants(pattern: &Pattern, asker: usize, askers: &mut HashMap<Pattern, Vec<usize>>) {
    if pattern.as_const().is_some() {
        askers.entry(pattern.clone()).or_default().push(asker);
    }
    pattern.parts().for_each(|part| note_constants(part, asker, askers));
}

fn all_statements(formula: &Formula, test: &dyn Fn(&Statement) -> bool) -> bool {
    match formula {
        Formula::Statement(statement) => test(statement),
        Formula::And(_) | Formula::Exists(..) => {
            formula.parts().into_iter().all(|part| all_statements(part, test))
        }
        _ => false,
    }
}

/// The rule that a statement of a query would be with `=>`.
fn written_query(sentence: &Sentence, terms: &Terms) -> Option<Rule> {
    let SentenceKind::Rule(rule @ Rule { head: Formula::Statement(statement), .. }) =
        &sentence.kind
    else {
        return None;
    };
    let [premise, predicate, conclusion] = &statement.terms;
    let Term::Iri(iri) = terms.get(predicate.as_const()?) else { return None };
    if !matches!(iri.strip_prefix(LOG)?, "query" | "impliesAnswer") || rule.body != Formula::TRUE {
        return None;
    }
    let side = |side: &Pattern| match side {
        Pattern::Quoted(quoted) => Some(quoted.asserted()),
        _ => (terms.get(side.as_const()?) == Term::Literal("true", XSD_BOOLEAN))
            .then_some(Formula::TRUE),
    };
    if let (Pattern::Quoted(_), Pattern::Var(_)) = (premise, conclusion) {
        let terms = [premise.clone(), LOG_IMPLIES.into(), conclusion.clone()];
        let head = Formula::statement(terms, statement.model.clone(), statement.span);
        return Some(Rule { head, body: Formula::TRUE, direction: Direction::Backward });
    }
    Some(Rule { head: side(conclusion)?, body: side(premise)?, direction: Direction::Forward })
}

/// Makes the sentence ask for the conclusions of a rule over its variables.
fn ask(rule: Rule, sentence: &mut Sentence) {
    let is_statement = rule.direction == Direction::Backward;
    let opened = is_statement.then(|| rule.with_variable_conclusion(&mut sentence.variables));
    let Rule { head, body, .. } = opened.flatten().unwrap_or(rule);
    let (known, free, mut own) = (body.variables(), head.free_variables(), VarSet::new());
    head.visit_patterns(&mut |pattern| pattern.add_unquoted_variables(&mut own));
    own.retain(|variable| free.contains(variable) && !known.contains(variable));
    sentence.kind = SentenceKind::Query(Query {
        columns: free.intersection(&known).copied().collect(),
        form: QueryForm::Construct(Formula::exists(own.into_iter().collect(), head)),
        body,
        projection: Projection::default(),
    });
}
