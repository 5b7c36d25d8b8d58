//! A statement's syntax tree to facts and sentences.

use std::ops::Range;

use super::lexer::{Kind, Token};
use super::reader::Reader;
use super::sentences;
use super::tree::{Annotation, Node, Property, Shape, Statement, Step};
use crate::diagnostics::{Diagnostic, Result};
use crate::limits::Limit;
use crate::logic::vocabulary::{RDF_NIL, RDF_REIFIES, UNBOUND};
use crate::logic::{Pattern, QuotedTriple, Term, TermId, Terms};

/// Errors in tokens are recorded and reading goes on; only a limit makes these functions fail.
impl Reader<'_, '_> {
    /// Lowers the top-level statement at `place`.
    pub(super) fn lower(&mut self, statement: &Statement, place: Range<usize>) -> Result<()> {
        self.statement(statement)?;
        let universals = self.scopes.inner_universals();
        let names = self.scopes.finish_statement();
        if !self.pending.is_empty() {
            let span = self.span(place);
            for triple in self.pending.iter_mut().take_while(|_| !universals.is_empty()) {
                if sentences::generalise_premise(
                    triple,
                    &universals,
                    &names,
                    &mut self.context.terms,
                ) {
                    let message = "with `@forAll` inside it, this premise holds only if it is stated of everything";
                    let hint = "to match any instance, declare the variable outside the rule; for all that match a pattern, use log:forAllIn";
                    self.context.warn(Diagnostic::new(message).at(span).hint(hint));
                }
            }
            let (terms, made) = (&self.context.terms, &mut self.document.sentences);
            sentences::make_all(&mut self.pending, names, span, terms, made);
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Result<()> {
        match statement {
            &Statement::Prefix { name, namespace } => {
                let outcome = self.constants.declare_prefix(name, namespace);
                self.record(outcome);
            }
            &Statement::Base(iri) => {
                let outcome = self.constants.declare_base(iri);
                self.record(outcome);
            }
            Statement::Version => {}
            Statement::ForAll(names) => {
                for &name in names {
                    let iri = self.constant(name);
                    self.scopes.declare_universal(iri);
                }
            }
            Statement::ForSome(names) => names.iter().for_each(|&name| self.for_some(name)),
            Statement::Triples(subject, properties) => {
                let subject = self.node(subject)?;
                self.properties(subject, properties)?;
            }
        }
        Ok(())
    }

    fn for_some(&mut self, name: Token) {
        let iri = self.constant(name);
        if self.scopes.is_top_level() {
            let node = self.constants.unnamed_node(&mut self.context.terms);
            self.scopes.declare_node(iri, node);
        } else {
            self.scopes.declare_existential(iri);
        }
    }

    fn properties(&mut self, mut subject: Pattern, properties: &[Property]) -> Result<()> {
        for (position, property) in properties.iter().enumerate() {
            let mut predicate = self.node(&property.predicate)?;
            for (rank, object) in property.objects.iter().enumerate() {
                let start = if rank == 0 { property.predicate.start } else { object.start };
                let place = start..object.end;
                let is_last_object = rank + 1 == property.objects.len();
                let is_last = is_last_object && position + 1 == properties.len();
                let mut terms = [
                    self.reuse(&mut subject, is_last, &place)?,
                    self.reuse(&mut predicate, is_last_object, &place)?,
                    self.node(object)?,
                ];
                if property.inverse {
                    terms.swap(0, 2);
                }
                let Shape::Annotated(_, annotations) = &object.shape else {
                    self.add_triple(terms, place, object.start);
                    continue;
                };
                let triple = Pattern::triple_term(terms.clone(), &mut self.context.terms);
                self.add_triple(terms, place.clone(), object.start);
                self.annotate(triple, annotations, place)?;
            }
        }
        Ok(())
    }

    fn annotate(
        &mut self,
        mut triple: Pattern,
        annotations: &[Annotation],
        place: Range<usize>,
    ) -> Result<()> {
        let mut latest = None;
        for annotation in annotations {
            let mut reify = |reader: &mut Self, name| {
                let triple = reader.reuse(&mut triple, false, &place)?;
                reader.reify(triple, name, place.clone())
            };
            match annotation {
                Annotation::Reifier(name) => latest = Some(reify(self, name.as_ref())?),
                Annotation::Block(properties) => {
                    let reifier = latest.take().map_or_else(|| reify(self, None), Ok)?;
                    self.properties(reifier, properties)?;
                }
            }
        }
        Ok(())
    }

    /// States that a node, which is new unless it has a name, reifies a triple term.
    fn reify(
        &mut self,
        triple: Pattern,
        name: Option<&Node>,
        place: Range<usize>,
    ) -> Result<Pattern> {
        let reifier = match name {
            Some(name) => self.node(name)?,
            None => self.unnamed(),
        };
        self.add_triple([reifier.clone(), RDF_REIFIES.into(), triple], place.clone(), place.start);
        Ok(reifier)
    }

    fn triple_term(&mut self, [subject, predicate, object]: &[Node; 3]) -> Result<Pattern> {
        let parts = [self.node(subject)?, self.node(predicate)?, self.node(object)?];
        Ok(Pattern::triple_term(parts, &mut self.context.terms))
    }

    /// A pattern for one more triple. Copies are counted: nested, they grow exponentially.
    fn reuse(
        &mut self,
        pattern: &mut Pattern,
        is_last_use: bool,
        place: &Range<usize>,
    ) -> Result<Pattern> {
        if is_last_use {
            return Ok(std::mem::replace(pattern, RDF_NIL.into()));
        }
        self.copied_terms += pattern.parts_inside();
        self.check(Limit::CopiedTerms, self.copied_terms, place.clone())?;
        Ok(pattern.clone())
    }

    fn add_triple(&mut self, terms: [Pattern; 3], place: Range<usize>, object_start: usize) {
        let is_top_level = self.scopes.is_top_level();
        if is_top_level && let Some(fact) = sentences::as_fact(&terms, &self.context.terms) {
            return self.add_fact(fact, object_start);
        }
        let triple = QuotedTriple { terms, span: self.span(place) };
        if is_top_level { self.pending.push(triple) } else { self.scopes.add_to_formula(triple) }
    }

    fn node(&mut self, node: &Node) -> Result<Pattern> {
        Ok(match &node.shape {
            &Shape::Token(token) => self.token(token),
            &Shape::Literal(string, suffix) => {
                let literal = self.constants.literal(string, suffix, &mut self.context.terms);
                self.record(literal).unwrap_or(UNBOUND).into()
            }
            Shape::Properties(id, properties) => {
                let subject = match *id {
                    Some(id) => self.token(id),
                    None => self.unnamed(),
                };
                self.properties(subject.clone(), properties)?;
                subject
            }
            Shape::List(members) => {
                self.check(Limit::ListLength, members.len(), node.start..node.start + 1)?;
                self.collection(members, Pattern::List, |terms, members| terms.list(&members))?
            }
            Shape::Set(members) => self.collection(members, Pattern::Set, Terms::set)?,
            Shape::Formula(statements) => {
                self.scopes.open_formula();
                statements.iter().try_for_each(|statement| self.statement(statement))?;
                match self.scopes.close_formula() {
                    formula if formula.triples.is_empty() => {
                        self.context.terms.boolean(true).into()
                    }
                    formula => Pattern::Quoted(Box::new(formula)),
                }
            }
            Shape::Path(origin, steps) => self.path(origin, steps)?,
            Shape::TripleTerm(parts) => self.triple_term(parts)?,
            Shape::Reified(parts, name) => {
                let triple = self.triple_term(parts)?;
                self.reify(triple, name.as_deref(), node.start..node.end)?
            }
            Shape::Annotated(object, _) => self.node(object)?,
        })
    }

    fn collection(
        &mut self,
        members: &[Node],
        pattern: fn(Vec<Pattern>) -> Pattern,
        constant: fn(&mut Terms, Vec<TermId>) -> TermId,
    ) -> Result<Pattern> {
        let members = members.iter().map(|member| self.node(member)).collect::<Result<Vec<_>>>()?;
        Ok(match members.iter().map(Pattern::as_const).collect() {
            Some(members) => constant(&mut self.context.terms, members).into(),
            None => pattern(members),
        })
    }

    fn path(&mut self, origin: &Node, steps: &[Step]) -> Result<Pattern> {
        let mut reached = self.node(origin)?;
        for Step { predicate, inverse } in steps {
            let next = self.unnamed();
            let mut terms = [reached, self.node(predicate)?, next.clone()];
            if *inverse {
                terms.swap(0, 2);
            }
            self.add_triple(terms, predicate.start..predicate.end, predicate.start);
            reached = next;
        }
        Ok(reached)
    }

    fn unnamed(&mut self) -> Pattern {
        if self.scopes.is_top_level() {
            self.constants.unnamed_node(&mut self.context.terms).into()
        } else {
            self.scopes.unnamed().into()
        }
    }

    fn token(&mut self, token: Token) -> Pattern {
        let written = &self.source.text[token.range()];
        match token.kind {
            Kind::Variable => self.scopes.universal(&written[1..]).into(),
            Kind::BlankLabel if !self.scopes.is_top_level() => {
                self.scopes.labelled(&written[2..]).into()
            }
            Kind::Iri | Kind::PrefixedName => {
                let iri = self.constant(token);
                self.scopes.resolve(iri, || variable_name(iri, &self.context.terms))
            }
            _ => self.constant(token).into(),
        }
    }

    fn constant(&mut self, token: Token) -> TermId {
        let term = self.constants.term(token, &mut self.context.terms);
        self.record(term).unwrap_or(UNBOUND)
    }
}

/// The last word of a quantified IRI.
fn variable_name(iri: TermId, terms: &Terms) -> String {
    let Term::Iri(iri) = terms.get(iri) else { return "v".to_owned() };
    let mut words = iri.rsplit(|character| !crate::syntax::spelling::is_name_character(character));
    words.find(|word| !word.is_empty()).unwrap_or("v").to_owned()
}
