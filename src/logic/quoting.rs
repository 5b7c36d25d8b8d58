//! Between formulas as syntax and formulas as data.
//!
//! In a formula term, the formula's own blank nodes have labels that start with `q` and depend
//! only on its shape, and its variables are numbered by that shape. Formulas that are the same up
//! to renaming are therefore the same term, and different formulas share no blank node.

use std::collections::{BTreeMap, BTreeSet};

use super::canonical::rename;
use super::vocabulary::{
    DEFAULT_MODEL, LOG_IMPLIED_BY, LOG_IMPLIES, LOG_IS_IMPLIED_BY, XSD_BOOLEAN,
};
use super::{
    Direction, Formula, Pattern, Quoted, QuotedTriple, Rule, Sentence, SentenceKind, Term, TermId,
    Terms, Var, VarSet,
};
use crate::diagnostics::Span;

/// The predicates whose triples are rules.
pub(crate) const RULE_PREDICATES: [TermId; 3] = [LOG_IMPLIES, LOG_IS_IMPLIED_BY, LOG_IMPLIED_BY];

/// How [`freeze`] names what it makes.
pub(crate) struct Naming<'a> {
    /// Sets the blank nodes of a formula that is not ground apart from those of other sentences.
    pub(crate) key: &'a str,
    /// The name of each variable.
    pub(crate) names: &'a [String],
    /// Whether variables are numbered, so that formulas compare, or keep their names for reading.
    pub(crate) canonical_variables: bool,
}

fn is_variable(terms: &Terms, term: TermId) -> bool {
    matches!(terms.get(term), Term::Variable(_))
}

/// Whether the term is a blank node that belongs to a formula around it.
pub(crate) fn is_quoted_blank(terms: &Terms, term: TermId) -> bool {
    matches!(terms.get(term), Term::Blank(label) if label.starts_with('q'))
}

fn rename_blanks(
    terms: &mut Terms,
    formula: TermId,
    is_own: &dyn Fn(&Terms, TermId) -> bool,
) -> TermId {
    let name =
        &mut |terms: &mut Terms, _, digest, number| terms.blank(&format!("q{digest:x}_{number}"));
    rename(terms, &[formula], is_own, name)[0]
}

/// Numbers the variables of some formulas together. The labels of blank nodes depend on the
/// variables beside them, so they have no say in the numbering and are made anew after it.
fn rename_variables(terms: &mut Terms, jointly: &[TermId]) -> Vec<TermId> {
    let is_local = |terms: &Terms, term| is_variable(terms, term) || is_quoted_blank(terms, term);
    let (mut has_variables, mut has_blanks) = (false, false);
    let renamed = rename(terms, jointly, &is_local, &mut |terms, old, _, number| {
        if is_variable(terms, old) {
            has_variables = true;
            terms.intern(Term::Variable(&format!("v{number}")))
        } else {
            has_blanks = true;
            old
        }
    });
    let relabel =
        |term| if has_variables && has_blanks { relabel_blanks(term, terms) } else { term };
    renamed.into_iter().map(relabel).collect()
}

fn relabel_blanks(term: TermId, terms: &mut Terms) -> TermId {
    let parts: Vec<TermId> =
        terms.parts(term).into_iter().map(|part| relabel_blanks(part, terms)).collect();
    let own = blanks_outside_formulas(parts.clone(), |label| label.starts_with('q'), terms);
    let term = terms.with_parts(term, parts);
    match terms.get(term) {
        Term::Formula(_) => rename_blanks(terms, term, &|_, blank| own.contains(&blank)),
        _ => term,
    }
}

/// The blank nodes that `is_picked` accepts. It is given no label for a Skolem term.
fn blanks_outside_formulas(
    mut pending: Vec<TermId>,
    is_picked: impl Fn(&str) -> bool,
    terms: &Terms,
) -> BTreeSet<TermId> {
    let mut found = BTreeSet::new();
    while let Some(term) = pending.pop() {
        match terms.get(term) {
            Term::Blank(label) if is_picked(label) => _ = found.insert(term),
            Term::Function(..) if terms.is_blank(term) && is_picked("") => _ = found.insert(term),
            Term::Formula(_) => {}
            _ => pending.extend(terms.parts(term)),
        }
    }
    found
}

/// Inside the formulas of some patterns, turns blank nodes and every variable that is not `kept`
/// into data. Parts that are then ground become constants.
pub(crate) fn freeze(
    patterns: &mut [Pattern],
    kept: &dyn Fn(Var) -> bool,
    naming: &Naming<'_>,
    terms: &mut Terms,
) {
    fn outermost<'a>(pattern: &'a mut Pattern, found: &mut Vec<&'a mut Pattern>) {
        match pattern {
            Pattern::Quoted(_) => found.push(pattern),
            _ => pattern.parts_mut().for_each(|part| outermost(part, found)),
        }
    }
    let mut formulas = Vec::new();
    patterns.iter_mut().for_each(|pattern| outermost(pattern, &mut formulas));
    let (mut frozen, mut shared) = (VarSet::new(), false);
    for formula in &mut formulas {
        let mut own = formula.free_variables();
        own.retain(|&variable| !kept(variable));
        formula.substitute(&mut |variable| {
            let name = &naming.names[variable.index()];
            let is_unique = naming.names.iter().filter(|other| *other == name).count() == 1;
            let name = if is_unique { name.clone() } else { format!("{name}_{}", variable.0) };
            own.contains(&variable).then(|| terms.intern(Term::Variable(&name)).into())
        });
        shared |= !frozen.is_disjoint(&own);
        frozen.append(&mut own);
        close(formula, &mut BTreeSet::new(), naming.key, terms);
    }
    if naming.canonical_variables && !frozen.is_empty() {
        let group_size = if shared { formulas.len() } else { 1 };
        for group in formulas.chunks_mut(group_size) {
            let ground: Option<Vec<TermId>> =
                group.iter().map(|formula| formula.as_const()).collect();
            let renamed = ground.map(|ground| rename_variables(terms, &ground)).unwrap_or_default();
            group.iter_mut().zip(renamed).for_each(|(formula, term)| **formula = term.into());
        }
    }
    patterns.iter_mut().for_each(|pattern| pattern.fold_constants(terms));
}

/// Gives formulas their blank nodes, from the inside out. A formula that is not ground leaves its
/// provisional labels in `unnamed` for the one around it.
fn close(pattern: &mut Pattern, unnamed: &mut BTreeSet<TermId>, key: &str, terms: &mut Terms) {
    let mut inner = BTreeSet::new();
    pattern.parts_mut().for_each(|part| close(part, &mut inner, key, terms));
    if let Pattern::Quoted(quoted) = pattern {
        let own = std::mem::take(&mut quoted.existentials);
        pattern.substitute(&mut |variable| {
            let blank =
                own.contains(&variable).then(|| terms.blank(&format!("qs{key}_{}", variable.0)))?;
            inner.insert(blank);
            Some(blank.into())
        });
        pattern.fold_constants(terms);
        if let (Pattern::Const(formula), false) = (&mut *pattern, inner.is_empty()) {
            *formula = rename_blanks(terms, *formula, &|_, term| inner.contains(&term));
            return;
        }
    }
    unnamed.append(&mut inner);
}

/// The formula of some triples. Its own blank nodes are those that `is_own` picks among the ones
/// outside nested formulas.
pub(crate) fn formula_of(
    triples: Vec<[TermId; 3]>,
    is_own: impl Fn(&str) -> bool,
    terms: &mut Terms,
) -> TermId {
    let own = blanks_outside_formulas(triples.as_flattened().to_vec(), is_own, terms);
    let formula = terms.formula(triples);
    let formula = rename_blanks(terms, formula, &|_, term| own.contains(&term));
    rename_variables(terms, &[formula])[0]
}

/// A rule or fact as a triple with its variables, if N3 can say it without built-ins that it does
/// not have.
pub(crate) fn sentence_as_patterns(sentence: &Sentence, terms: &mut Terms) -> Option<[Pattern; 3]> {
    fn gather(formula: &Formula, quoted: &mut Quoted) -> Option<()> {
        match formula {
            Formula::Statement(statement) if statement.model == DEFAULT_MODEL.into() => {
                quoted
                    .triples
                    .push(QuotedTriple { terms: statement.terms.clone(), span: statement.span });
                Some(())
            }
            Formula::And(parts) => parts.iter().try_for_each(|part| gather(part, quoted)),
            Formula::Exists(variables, inner) => {
                quoted.existentials.extend(variables);
                gather(inner, quoted)
            }
            _ => None,
        }
    }
    let SentenceKind::Rule(rule) = &sentence.kind else { return None };
    let mut side = |formula: &Formula| {
        let mut quoted = Quoted::default();
        match formula {
            Formula::Or(parts) if parts.is_empty() => Some(terms.boolean(false).into()),
            _ => gather(formula, &mut quoted).map(|()| Pattern::Quoted(Box::new(quoted))),
        }
    };
    Some(match (&rule.head, rule.direction) {
        (Formula::Statement(_), _) if rule.body == Formula::TRUE => only_triple(side(&rule.head)?)?,
        (_, Direction::Forward) => [side(&rule.body)?, LOG_IMPLIES.into(), side(&rule.head)?],
        (_, Direction::Backward) => {
            [side(&rule.head)?, LOG_IS_IMPLIED_BY.into(), side(&rule.body)?]
        }
    })
}

/// The same with its variables as data.
pub(crate) fn sentence_as_triple(
    sentence: &Sentence,
    naming: &Naming<'_>,
    terms: &mut Terms,
) -> Option<[TermId; 3]> {
    // Variables outside any formula are frozen first, under the names that `freeze` would give.
    let mut patterns = sentence_as_patterns(sentence, terms)?;
    let mut unquoted = VarSet::new();
    patterns.iter().for_each(|pattern| pattern.add_unquoted_variables(&mut unquoted));
    for pattern in &mut patterns {
        pattern.substitute(&mut |variable| {
            let name = &naming.names[variable.index()];
            unquoted.contains(&variable).then(|| terms.intern(Term::Variable(name)).into())
        });
    }
    let canonical_variables = naming.canonical_variables && unquoted.is_empty();
    freeze(&mut patterns, &|_| false, &Naming { canonical_variables, ..*naming }, terms);
    let [subject, predicate, object] = patterns.map(|pattern| pattern.as_const());
    Some([subject?, predicate?, object?])
}

fn only_triple(formula: Pattern) -> Option<[Pattern; 3]> {
    let Pattern::Quoted(mut quoted) = formula else { return None };
    Some(quoted.triples.pop()?.terms)
}

/// The rule that a triple says, if it says one.
pub(crate) fn triple_as_rule(
    [left, predicate, right]: [TermId; 3],
    span: Span,
    terms: &Terms,
) -> Option<Sentence> {
    let mut thaw = Thaw { terms, span, variables: BTreeMap::new(), names: Vec::new() };
    let (head, body, direction) = match predicate {
        LOG_IMPLIES => (right, left, Direction::Forward),
        LOG_IS_IMPLIED_BY | LOG_IMPLIED_BY => (left, right, Direction::Backward),
        _ => return None,
    };
    let (body, head) = (thaw.side(body)?, thaw.side(head)?);
    let kind = SentenceKind::Rule(Rule { head, body, direction });
    Some(Sentence { kind, variables: thaw.names, name: Some("a derived rule".to_owned()), span })
}

/// Turns a formula term back into syntax.
struct Thaw<'a> {
    terms: &'a Terms,
    span: Span,
    variables: BTreeMap<TermId, Var>,
    names: Vec<String>,
}

impl Thaw<'_> {
    fn side(&mut self, side: TermId) -> Option<Formula> {
        match (self.terms.get(side), self.pattern(side, &mut Vec::new())) {
            (_, Pattern::Quoted(quoted)) => Some(quoted.asserted()),
            (Term::Literal("true", XSD_BOOLEAN), _) => Some(Formula::TRUE),
            (Term::Literal("false", XSD_BOOLEAN), _) => Some(Formula::FALSE),
            _ => None,
        }
    }

    fn variable(&mut self, term: TermId, name: &str) -> Var {
        *self.variables.entry(term).or_insert_with(|| {
            self.names.push(name.to_owned());
            Var(self.names.len() as u32 - 1)
        })
    }

    fn pattern(&mut self, term: TermId, existentials: &mut Vec<(TermId, Var)>) -> Pattern {
        let terms = self.terms;
        let mut parts =
            || terms.parts(term).into_iter().map(|part| self.pattern(part, existentials)).collect();
        let pattern = match terms.get(term) {
            Term::Cons(..) => Pattern::List(parts()),
            Term::Set(_) => Pattern::Set(parts()),
            Term::Variable(name) => return self.variable(term, name).into(),
            Term::Blank(_) if is_quoted_blank(terms, term) => {
                let is_new = !self.variables.contains_key(&term);
                let variable = self.variable(term, "_blank");
                existentials.extend(is_new.then_some((term, variable)));
                return variable.into();
            }
            Term::Formula(triples) => {
                let (mut own, span) = (Vec::new(), self.span);
                let thawed = |triple: [TermId; 3]| QuotedTriple {
                    terms: triple.map(|part| self.pattern(part, &mut own)),
                    span,
                };
                let triples = terms.sorted_triples(triples).into_iter().map(thawed).collect();
                own.iter().for_each(|(blank, _)| _ = self.variables.remove(blank));
                let existentials = own.into_iter().map(|(_, variable)| variable).collect();
                return Pattern::Quoted(Box::new(Quoted { triples, existentials }));
            }
            _ => return term.into(),
        };
        if pattern.parts().all(|part| part.as_const().is_some()) { term.into() } else { pattern }
    }
}
