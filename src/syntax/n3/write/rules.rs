//! A sentence from any front end as N3 triples: conjunctions, scoped negation and blank nodes.

use std::fmt::Write;

use sha1::{Digest, Sha1};

use super::bodies::Alternatives;
use super::names::Written;
use super::{MODEL_HINT, refusal};
use crate::Context;
use crate::diagnostics::{ErrorKind, Result, Span};
use crate::limits::Limit;
use crate::logic::vocabulary::*;
use crate::logic::{
    Direction, Document, Formula, Pattern, Quoted, QuotedTriple, Rule, Sentence, SentenceKind,
    Statement, Var, VarSet,
};
use crate::syntax::n3::sentences::has_unquoted_variable;

/// The top-level triples that say what one sentence does.
pub(super) struct Translation<'a> {
    pub(super) sentence: &'a Sentence,
    pub(super) triples: Vec<QuotedTriple>,
    /// The sentence's variable names, and those of the variables added here.
    pub(super) variables: Vec<String>,
    /// Variables that stand for new constants: printing cannot add to the table of terms.
    pub(super) stand_ins: Vec<(Var, Written)>,
}

/// The part of a head that holds under the same conditions.
#[derive(Default)]
struct Conclusion<'a> {
    /// The rule's body, and the conditions of the implications around this part.
    premises: Vec<&'a Formula>,
    content: Quoted,
    is_false: bool,
    /// The variables on whose values its new nodes depend.
    node_arguments: VarSet,
}

pub(super) struct Translator<'a> {
    context: &'a Context,
    /// The document's name and the sentence's position in it.
    identity: (&'a str, usize),
    pub(super) translation: Translation<'a>,
    /// What the head's quantifiers bind.
    head_existentials: VarSet,
    head_universals: VarSet,
    /// How many equivalences, which repeat their sides, are around the current formula.
    pub(super) repeats: usize,
    /// The size of what distributing `Or` has copied.
    copied: usize,
}

impl<'a> Translation<'a> {
    pub(super) fn of(
        document: &'a Document,
        position: usize,
        context: &'a Context,
    ) -> Result<Self> {
        let sentence = &document.sentences[position];
        let SentenceKind::Rule(rule) = &sentence.kind else {
            let hint = "leave it out of the file, and ask it with `--ask TEXT` or `--query FILE`";
            return refuse("a query", sentence.span, hint);
        };
        let variables = sentence.variables.clone();
        let mut translator = Translator {
            context,
            identity: (&document.name, position),
            translation: Self { sentence, triples: Vec::new(), variables, stand_ins: Vec::new() },
            head_existentials: VarSet::new(),
            head_universals: VarSet::new(),
            repeats: 0,
            copied: 0,
        };
        translator.rule(rule)?;
        Ok(translator.translation)
    }
}

impl<'a> Translator<'a> {
    pub(super) fn span(&self) -> Span {
        self.translation.sentence.span
    }

    fn rule(&mut self, rule: &'a Rule) -> Result<()> {
        if let Formula::Statement(statement) = &rule.head
            && rule.body == Formula::TRUE
            && statement.terms.iter().any(has_unquoted_variable)
                == (rule.direction == Direction::Backward)
        {
            self.translation.triples.push(triple(statement, self.span())?);
            return Ok(());
        }
        let mut conclusions = vec![Conclusion { premises: vec![&rule.body], ..Default::default() }];
        self.head(&rule.head, 0, &mut conclusions)?;
        if conclusions.len() > 1 {
            conclusions.retain(|part| part.is_false || !part.content.triples.is_empty());
        }
        conclusions.iter().try_for_each(|part| self.check_nodes_are_kept(part))?;
        conclusions.into_iter().try_for_each(|part| self.conclusion(part, rule.direction))
    }

    /// Adds `head` to the conclusion at `position`, and as new conclusions its implications and
    /// its independent new nodes.
    fn head(
        &mut self,
        head: &'a Formula,
        mut position: usize,
        conclusions: &mut Vec<Conclusion<'a>>,
    ) -> Result<()> {
        match head {
            Formula::Statement(statement) => {
                conclusions[position].content.triples.push(triple(statement, self.span())?);
            }
            Formula::Relation(atom) => return refuse_atom(atom.span.or(self.span())),
            Formula::Or(parts) if parts.is_empty() => conclusions[position].is_false = true,
            Formula::And(parts) | Formula::Or(parts)
                if parts.len() == 1 || matches!(head, Formula::And(_)) =>
            {
                parts.iter().try_for_each(|part| self.head(part, position, conclusions))?;
            }
            Formula::Exists(variables, inside) => {
                let node_arguments = head.free_variables();
                if node_arguments.is_disjoint(&self.head_existentials) {
                    let premises = conclusions[position].premises.clone();
                    position = conclusions.len();
                    conclusions.push(Conclusion { premises, node_arguments, ..Default::default() });
                }
                self.head_existentials.extend(variables);
                conclusions[position].content.existentials.extend(variables);
                self.head(inside, position, conclusions)?;
            }
            Formula::ForAll(variables, inside) => {
                self.head_universals.extend(variables);
                self.head(inside, position, conclusions)?;
            }
            Formula::Implies(condition, consequence) => {
                let premises = [conclusions[position].premises.as_slice(), &[condition]].concat();
                conclusions.push(Conclusion { premises, ..Default::default() });
                self.head(consequence, conclusions.len() - 1, conclusions)?;
            }
            _ => {
                let hint =
                    "an N3 rule concludes only triples, or `false`; `prove` takes it as it is";
                return refuse("a disjunctive or negative conclusion", self.span(), hint);
            }
        }
        Ok(())
    }

    /// A head that becomes several rules must make the nodes that it made as one.
    fn check_nodes_are_kept(&self, part: &Conclusion<'_>) -> Result<()> {
        let own: VarSet = part.content.existentials.iter().copied().collect();
        let mut used = variables_of(&part.content);
        let keeps_arguments = part.node_arguments.is_subset(&used);
        used.extend(part.premises.iter().flat_map(|premise| premise.variables()));
        if keeps_arguments && (&used & &self.head_existentials).is_subset(&own) {
            return Ok(());
        }
        let what = "a new node whose scope holds a rule or an unrelated new node";
        refuse(what, self.span(), "state the inner part as a rule of its own")
    }

    fn conclusion(&mut self, part: Conclusion<'_>, mut direction: Direction) -> Result<()> {
        let mut bodies = self.premises(&part.premises)?;
        let bound: VarSet = part.premises.iter().flat_map(|premise| premise.variables()).collect();
        let used = variables_of(&part.content);
        // In a forward conclusion, a variable of its own would be read as a new node.
        if !(&used & &self.head_universals).is_subset(&bound) {
            direction = Direction::Backward;
        }
        let makes_nodes = !part.content.existentials.is_empty()
            || direction == Direction::Forward && !used.is_subset(&bound);
        if makes_nodes && bodies.len() > 1 {
            bodies = vec![self.join_through_helper(bodies, &used & &bound, direction)?];
        }
        let head = if part.is_false { self.truth(false) } else { quote(part.content) };
        self.count_copies(size([&head]), bodies.len().saturating_sub(1))?;
        if bodies.is_empty() {
            let never = self.truth(false);
            self.add_rule(never, head.clone(), direction);
        }
        for body in bodies {
            self.add_rule(quote(body), head.clone(), direction);
        }
        Ok(())
    }

    /// A rule for each alternative would make its own nodes, so they meet in a private predicate.
    fn join_through_helper(
        &mut self,
        bodies: Alternatives,
        shared: VarSet,
        direction: Direction,
    ) -> Result<Quoted> {
        let (predicate, truth) = (self.helper_predicate(), self.truth(true));
        let arguments = Pattern::List(shared.into_iter().map(Pattern::Var).collect());
        let link = conjunction([arguments, predicate.into(), truth], self.span());
        self.count_copies(size(&link.triples[0].terms), bodies.len())?;
        for body in bodies {
            self.add_rule(quote(body), quote(link.clone()), direction);
        }
        Ok(link)
    }

    /// Named by a digest, so that separately converted files do not share it.
    fn helper_predicate(&mut self) -> Var {
        let rule = self.translation.triples.len();
        let ((name, position), text) = (self.identity, self.context.sources.text(self.span()));
        let mut iri = format!("{HELPER}either_");
        for byte in &Sha1::digest(format!("{name}\n{position}.{rule}\n{text}"))[..6] {
            _ = write!(iri, "{byte:02x}");
        }
        self.stand_in(Written::Iri(iri))
    }

    fn add_rule(&mut self, body: Pattern, head: Pattern, direction: Direction) {
        let terms = match direction {
            Direction::Forward => [body, LOG_IMPLIES.into(), head],
            Direction::Backward => [head, LOG_IS_IMPLIED_BY.into(), body],
        };
        self.translation.triples.push(QuotedTriple { terms, span: self.span() });
    }

    fn truth(&mut self, value: bool) -> Pattern {
        self.stand_in(Written::Text(value.to_string())).into()
    }

    fn stand_in(&mut self, constant: Written) -> Var {
        let variable = self.new_variable("constant");
        self.translation.stand_ins.push((variable, constant));
        variable
    }

    pub(super) fn new_variable(&mut self, name: &str) -> Var {
        self.translation.variables.push(name.to_owned());
        Var(self.translation.variables.len() as u32 - 1)
    }

    /// Distributing `Or` can grow a rule exponentially.
    pub(super) fn count_copies(&mut self, size: usize, copies: usize) -> Result<()> {
        self.copied = self.copied.saturating_add(size.saturating_mul(copies));
        self.context.limits.check(Limit::CopiedTerms, self.copied, self.span())
    }
}

/// The statement as a triple; `around` is its place if it has none.
pub(super) fn triple(statement: &Statement, around: Span) -> Result<QuotedTriple> {
    let span = statement.span.or(around);
    if statement.model != Pattern::Const(DEFAULT_MODEL) {
        return refuse("a statement in a named model", span, MODEL_HINT);
    }
    Ok(QuotedTriple { terms: statement.terms.clone(), span })
}

pub(super) fn conjunction(terms: [Pattern; 3], span: Span) -> Quoted {
    Quoted { triples: vec![QuotedTriple { terms, span }], existentials: Vec::new() }
}

pub(super) fn quote(content: Quoted) -> Pattern {
    Pattern::Quoted(Box::new(content))
}

/// How many patterns these are made of.
pub(super) fn size<'p>(patterns: impl IntoIterator<Item = &'p Pattern>) -> usize {
    patterns.into_iter().map(|pattern| 1 + pattern.parts_inside()).sum()
}

fn variables_of(content: &Quoted) -> VarSet {
    Pattern::variables_of(content.triples.iter().flat_map(|triple| &triple.terms))
}

pub(super) fn refuse_atom<T>(span: Span) -> Result<T> {
    refuse("a Horn atom", span, "write it as a triple, with a list for several arguments")
}

fn refuse<T>(what: &str, span: Span, hint: &str) -> Result<T> {
    Err(refusal(what, span, hint).into_error(ErrorKind::Unsupported))
}
