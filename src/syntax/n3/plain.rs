//! Ground Turtle-like statements, read straight from tokens to facts with no syntax tree.
//!
//! This is only a short cut: it gives up on anything else, errors included, and what it accepts
//! it reads exactly as the grammar and the lowering do.

use super::lexer::{Kind, Token};
use super::reader::Reader;
use crate::limits::Limit;
use crate::logic::TermId;

impl Reader<'_, '_> {
    /// Adds the statement's facts. If it is not plain, adds nothing and returns false.
    pub(super) fn read_plain(&mut self, tokens: &[Token]) -> bool {
        let (facts, tally) = (self.document.facts.len(), self.constants.tally);
        let is_plain = Plain { reader: self, tokens }.statement().is_some();
        if !is_plain {
            self.document.facts.truncate(facts);
            self.document.fact_lines.truncate(facts);
            self.constants.tally = tally;
        }
        is_plain
    }
}

struct Plain<'a, 's, 'c> {
    reader: &'a mut Reader<'s, 'c>,
    tokens: &'a [Token],
}

impl Plain<'_, '_, '_> {
    #[inline]
    fn take(&mut self, test: impl Fn(Kind) -> bool) -> Option<Token> {
        let (&token, rest) = self.tokens.split_first().filter(|(token, _)| test(token.kind))?;
        self.tokens = rest;
        Some(token)
    }

    #[inline]
    fn skip(&mut self, kind: Kind) -> bool {
        self.take(|found| found == kind).is_some()
    }

    fn statement(&mut self) -> Option<()> {
        let subject = self.term()?;
        self.properties(subject, Kind::Dot)
    }

    fn properties(&mut self, subject: TermId, closer: Kind) -> Option<()> {
        while !self.skip(closer) {
            let predicate = self.predicate()?;
            loop {
                let offset = self.tokens.first()?.start;
                let object = self.term()?;
                self.reader.add_fact([subject, predicate, object], offset);
                if !self.skip(Kind::Comma) {
                    break;
                }
            }
            if !self.skip(Kind::Semicolon) {
                return self.skip(closer).then_some(());
            }
        }
        Some(())
    }

    fn predicate(&mut self) -> Option<TermId> {
        let token = self.take(|kind| kind.is_iri() || matches!(kind, Kind::A | Kind::SameAs))?;
        self.constant(token).filter(|&predicate| super::sentences::direction(predicate).is_none())
    }

    #[inline]
    fn constant(&mut self, token: Token) -> Option<TermId> {
        let term = self.reader.constants.term(token, &mut self.reader.context.terms).ok()?;
        (!self.reader.scopes.is_quantified(term)).then_some(term)
    }

    fn term(&mut self) -> Option<TermId> {
        let token = self.take(|_| true)?;
        match token.kind {
            Kind::Variable => None,
            kind if kind.is_term() => self.constant(token),
            kind if kind.is_string() => self.literal(token),
            Kind::OpenProperties => {
                let node = self.reader.constants.unnamed_node(&mut self.reader.context.terms);
                self.properties(node, Kind::CloseProperties).map(|()| node)
            }
            Kind::OpenList => self.list(),
            _ => None,
        }
    }

    fn literal(&mut self, string: Token) -> Option<TermId> {
        let suffix = if self.skip(Kind::Datatype) {
            Some(self.take(Kind::is_iri)?)
        } else {
            self.take(|kind| kind == Kind::LanguageTag)
        };
        self.reader.constants.literal(string, suffix, &mut self.reader.context.terms).ok()
    }

    fn list(&mut self) -> Option<TermId> {
        let mut members = Vec::new();
        while !self.skip(Kind::CloseList) {
            members.push(self.term()?);
        }
        let context = &mut self.reader.context;
        (members.len() <= context.limits.get(Limit::ListLength))
            .then(|| context.terms.list(&members))
    }
}
