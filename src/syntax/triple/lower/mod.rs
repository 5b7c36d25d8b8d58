//! From TRIPLE as written to facts and sentences.

mod formulas;
mod scope;
mod terms;

use std::collections::{HashMap, HashSet};

use super::ast::{Clause, Expression, Item, Kind};
use super::lexer::Token;
use crate::Context;
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{
    AnswerStyle, Direction, Document, Formula, Pattern, Rule, SentenceKind, Term, TermId, Var,
    VarSet,
};
use crate::syntax::Source;
use crate::syntax::assembly::{self, Assembly, conjunction};
use crate::syntax::lexical::{bad, unquote};
use crate::syntax::names::{Namespaces, is_namespace};
use crate::syntax::parse_errors::MOST_ERRORS;
use formulas::Position;
use scope::Scope;

/// Lowers a file, reporting an error for each clause that has one.
pub(super) fn document(
    items: &[Item],
    source: &Source,
    is_question: bool,
    context: &mut Context,
) -> Result<Document> {
    let (prefixes, abbreviations) = context.inherited(is_question);
    let mut lowering = Lowering {
        text: &source.text,
        namespaces: Namespaces::new(source, prefixes),
        abbreviations: abbreviations.iter().rev().cloned().collect(),
        blank_scope: context.blank_scope(),
        assembly: Assembly::new(source),
        context,
        used_prefixes: HashSet::new(),
        blocks: Vec::new(),
        scope: Scope::default(),
        lookups: Vec::new(),
        model_operators: 0,
        copied: 0,
    };
    let mut errors = Vec::new();
    for item in items {
        match lowering.item(item) {
            Err(error) if error.kind != ErrorKind::Input => return Err(error),
            Err(error) => errors.extend(error.diagnostics),
            Ok(()) => {}
        }
    }
    errors.extend(lowering.blocks.iter().map(|block| {
        Diagnostic::new("this block is not closed").at(block.model.span).hint("end it with `}`")
    }));
    errors.truncate(MOST_ERRORS);
    Error::unless_empty(ErrorKind::Input, errors)?;
    let (mut assembly, used) = (lowering.assembly, lowering.used_prefixes);
    assembly.document.prefixes.retain(|(name, iri)| is_namespace(iri) || used.contains(&**name));
    Ok(assembly.finish(context))
}

struct Block<'a> {
    parameters: &'a [Span],
    model: &'a Expression,
}

struct Lowering<'a> {
    text: &'a str,
    context: &'a mut Context,
    assembly: Assembly,
    namespaces: Namespaces,
    abbreviations: HashMap<String, TermId>,
    used_prefixes: HashSet<&'a str>,
    blank_scope: String,
    blocks: Vec<Block<'a>>,
    /// The variables of the clause in hand.
    scope: Scope<'a>,
    /// The paths and arithmetic of its head, which are looked up in its body.
    lookups: Vec<Formula>,
    /// How many operators it has applied to models; each makes a term one level deeper.
    model_operators: usize,
    /// The size of the terms that its molecules have repeated; nesting can double it at each level.
    copied: usize,
}

impl<'a> Lowering<'a> {
    fn text(&self, span: Span) -> &'a str {
        self.text.get(span.range()).unwrap_or("")
    }

    fn item(&mut self, item: &'a Item) -> Result<()> {
        (self.scope, self.lookups) = (Scope::default(), Vec::new());
        (self.model_operators, self.copied) = (0, 0);
        match item {
            Item::Abbreviation { name, value } => self.abbreviate(self.text(*name), value),
            Item::Open { parameters, model } => {
                self.blocks.push(Block { parameters, model });
                Ok(())
            }
            Item::Close(span) => match self.blocks.pop() {
                Some(_) => Ok(()),
                None => Err(bad("this `}` closes no block", *span, "a block is `@model { … }`")),
            },
            Item::Clause(clause) => self.clause(clause),
        }
    }

    fn abbreviate(&mut self, name: &str, value: &Expression) -> Result<()> {
        let term = if let Kind::Word(Token::Text | Token::QuotedName) = value.kind {
            let iri = self.namespaces.resolve(&unquote(self.text(value.span)), value.span)?;
            self.context.terms.iri(&iri)
        } else {
            self.resource(value)?
        };
        if let Term::Iri(iri) = self.context.terms.get(term) {
            self.namespaces.declare(name, iri);
            self.assembly.document.prefixes.push((name.to_owned(), iri.to_owned()));
        }
        self.abbreviations.insert(name.to_owned(), term);
        self.context.abbreviations.push((name.to_owned(), term));
        Ok(())
    }

    fn bind(&mut self, names: &[Span]) -> Vec<Var> {
        names.iter().map(|&name| self.scope.bind(self.text(name))).collect()
    }

    /// Binds the parameters of the enclosing blocks, and gives them with the innermost's model.
    fn enter_blocks(&mut self) -> Result<(Vec<Var>, Pattern)> {
        let names: Vec<Span> =
            self.blocks.iter().flat_map(|block| block.parameters).copied().collect();
        let parameters = self.bind(&names);
        let Some(model) = self.blocks.last().map(|block| block.model) else {
            return Ok((parameters, DEFAULT_MODEL.into()));
        };
        Ok((parameters, self.model(model)?))
    }

    fn clause(&mut self, clause: &Clause) -> Result<()> {
        let (parameters, model) = self.enter_blocks()?;
        let universals = [parameters.clone(), self.bind(&clause.universals)].concat();
        let (head, body) = match (&clause.head, &clause.body) {
            (Some(Expression { kind: Kind::Chain(first, rest), .. }), None) => match &rest[..] {
                [(Token::Arrow, second)] => (Some(second), Some(&**first)),
                [(Token::If, second)] => (Some(&**first), Some(second)),
                _ => (clause.head.as_ref(), None),
            },
            (head, body) => (head.as_ref(), body.as_ref()),
        };
        let hidden = self.bind(&clause.hidden);
        let head = head.map(|head| self.formula(head, &model, Position::Head)).transpose()?;
        let body = body.map(|body| self.formula(body, &model, Position::Body)).transpose()?;
        let body = conjunction(body.into_iter().chain(self.lookups.drain(..)).collect());
        self.scope.warn_of_escaped_variables(self.context);
        let variables = std::mem::take(&mut self.scope.names);
        let kind = match head {
            None => {
                let used = body.variables();
                let columns = universals.into_iter().filter(|var| used.contains(var)).collect();
                assembly::query(Formula::exists(hidden, body), columns, AnswerStyle::Triple)
            }
            Some(head) => {
                let on_demand = clause.is_backward || needs_demand(&head, &body, &parameters);
                let direction = if on_demand { Direction::Backward } else { Direction::Forward };
                SentenceKind::Rule(Rule { head, body, direction })
            }
        };
        self.assembly.add(kind, variables, clause.span, self.context);
        Ok(())
    }
}

/// Whether a rule has endlessly many conclusions, of which only those asked for can be drawn.
fn needs_demand(head: &Formula, body: &Formula, parameters: &[Var]) -> bool {
    if assembly::is_classical(head) {
        return false;
    }
    let (in_body, read_models) = (body.variables(), models(body));
    let mut universals = head.free_variables();
    add_universals(head, &mut universals);
    let is_parameterised = |model: &Pattern| {
        Pattern::variables_of([model]).into_iter().any(|variable| {
            let is_model = model.as_var().is_none() && read_models.contains(&&variable.into());
            is_model || parameters.contains(&variable)
        })
    };
    !universals.is_subset(&in_body) || models(head).into_iter().any(is_parameterised)
}

fn add_universals(head: &Formula, found: &mut VarSet) {
    if let Formula::ForAll(variables, inner) = head {
        let used = inner.variables();
        found.extend(variables.iter().filter(|variable| used.contains(variable)));
    }
    head.parts().into_iter().for_each(|part| add_universals(part, found));
}

fn models(formula: &Formula) -> Vec<&Pattern> {
    match formula {
        Formula::Statement(atom) => vec![&atom.model],
        Formula::Relation(atom) => vec![&atom.model],
        _ => formula.parts().into_iter().flat_map(models).collect(),
    }
}
