//! Tokens to the syntax tree of one statement.

use chumsky::prelude::*;

use super::lexer::{Kind, Token};
use super::mismatch::{Expected, Mismatch};
use super::tree::{Annotation, Node, Property, Shape, Statement, Step};

pub(super) type Grammar<'t, T> = Boxed<'t, 't, &'t [Token], T, extra::Err<Mismatch>>;

trait Rule<'t, T>: Parser<'t, &'t [Token], T, extra::Err<Mismatch>> + Clone + 't {}
impl<'t, T, P: Parser<'t, &'t [Token], T, extra::Err<Mismatch>> + Clone + 't> Rule<'t, T> for P {}

/// One top-level statement with its full stop.
pub(super) fn top_level<'t>() -> Grammar<'t, Statement> {
    let term = recursive(|term| path(item(term.boxed()))).boxed();
    statement(term).then_ignore(required(Kind::Dot)).or(sparql_directive()).boxed()
}

fn token_where<'t>(test: impl Fn(Kind) -> bool + Clone + 't) -> impl Rule<'t, Token> {
    select! { token @ Token { kind, .. } if test(kind) => token }
}

/// A token that errors do not offer as a choice.
fn token<'t>(kind: Kind) -> impl Rule<'t, Token> {
    token_where(move |found| found == kind)
}

fn required<'t>(kind: Kind) -> impl Rule<'t, Token> {
    token(kind).labelled(Expected::Token(kind))
}

fn iri<'t>() -> impl Rule<'t, Token> {
    token_where(Kind::is_iri).labelled(Expected::Name)
}

fn directive<'t>(prefix: Kind, base: Kind, version: Kind) -> Grammar<'t, Statement> {
    let prefix = token(prefix)
        .ignore_then(required(Kind::PrefixedName))
        .then(required(Kind::Iri))
        .map(|(name, namespace)| Statement::Prefix { name, namespace });
    let base = token(base).ignore_then(required(Kind::Iri)).map(Statement::Base);
    let version = token(version).then(required(Kind::String)).map(|_| Statement::Version);
    choice((prefix, base, version)).boxed()
}

/// `PREFIX`, `BASE` and `VERSION`, which have no full stop.
fn sparql_directive<'t>() -> Grammar<'t, Statement> {
    directive(Kind::SparqlPrefix, Kind::SparqlBase, Kind::SparqlVersion)
}

fn statement<'t>(term: Grammar<'t, Node>) -> Grammar<'t, Statement> {
    let names = iri().separated_by(required(Kind::Comma)).collect::<Vec<_>>().boxed();
    choice((
        term.clone()
            .then(properties(term))
            .map(|(subject, rest)| Statement::Triples(subject, rest)),
        directive(Kind::Prefix, Kind::Base, Kind::Version),
        token(Kind::ForAll).ignore_then(names.clone()).map(Statement::ForAll),
        token(Kind::ForSome).ignore_then(names).map(Statement::ForSome),
    ))
    .labelled(Expected::Statement)
    .boxed()
}

/// `verb object, object; verb object`, or nothing.
fn properties<'t>(term: Grammar<'t, Node>) -> Grammar<'t, Vec<Property>> {
    let forward = |predicate| (predicate, false);
    let inverse = |predicate| (predicate, true);
    let verb = choice((
        token_where(Kind::is_verb).map(Node::from).map(forward),
        term.clone().map(forward),
        token(Kind::Has).ignore_then(term.clone()).map(forward),
        token(Kind::Is).ignore_then(term.clone()).then_ignore(required(Kind::Of)).map(inverse),
        token(Kind::Inverse).ignore_then(term.clone()).map(inverse),
    ));
    let some = recursive(|some| {
        let objects = object(term, some.boxed()).separated_by(required(Kind::Comma));
        verb.labelled(Expected::Predicate)
            .then(objects.at_least(1).collect())
            .map(|((predicate, inverse), objects)| Property { predicate, inverse, objects })
            .separated_by(required(Kind::Semicolon).repeated().at_least(1))
            .allow_trailing()
            .at_least(1)
            .collect::<Vec<_>>()
    });
    some.or_not().map(Option::unwrap_or_default).boxed()
}

/// A term, and any reifiers and annotations of the triple that it ends.
fn object<'t>(
    term: Grammar<'t, Node>,
    properties: Grammar<'t, Vec<Property>>,
) -> Grammar<'t, Node> {
    let block =
        properties.delimited_by(token(Kind::OpenAnnotation), required(Kind::CloseAnnotation));
    let annotation = reifier().map(Annotation::Reifier).or(block.map(Annotation::Block));
    term.then(annotation.repeated().collect::<Vec<_>>())
        .map(|(object, annotations)| match annotations.is_empty() {
            true => object,
            false => Node {
                start: object.start,
                end: object.end,
                shape: Shape::Annotated(Box::new(object), annotations),
            },
        })
        .boxed()
}

/// `~`, and the name after it unless that is `[]` or left out.
fn reifier<'t>() -> impl Rule<'t, Option<Node>> {
    let name =
        token_where(|kind| kind.is_iri() || matches!(kind, Kind::BlankLabel | Kind::Variable));
    let unnamed = token(Kind::OpenProperties).then(required(Kind::CloseProperties)).or_not();
    token(Kind::Reifier).ignore_then(name.map(|name| Some(name.into())).or(unnamed.map(|_| None)))
}

/// The subject, predicate and object between `<<` and `>>`.
fn triple<'t>(term: Grammar<'t, Node>) -> Grammar<'t, Box<[Node; 3]>> {
    let verb = token_where(Kind::is_verb).map(Node::from).or(term.clone());
    term.clone()
        .then(verb.labelled(Expected::Predicate))
        .then(term)
        .map(|((subject, predicate), object)| Box::new([subject, predicate, object]))
        .boxed()
}

fn path<'t>(item: Grammar<'t, Node>) -> Grammar<'t, Node> {
    let step = token_where(|kind| matches!(kind, Kind::ForwardStep | Kind::BackwardStep))
        .then(item.clone())
        .map(|(sign, predicate)| Step { predicate, inverse: sign.kind == Kind::BackwardStep });
    item.then(step.repeated().collect::<Vec<Step>>())
        .map(|(origin, steps)| match steps.last() {
            None => origin,
            Some(last) => Node {
                start: origin.start,
                end: last.predicate.end,
                shape: Shape::Path(Box::new(origin), steps),
            },
        })
        .boxed()
}

/// A term that is not a path.
fn item<'t>(term: Grammar<'t, Node>) -> Grammar<'t, Node> {
    let members = term.clone().repeated().collect::<Vec<_>>();
    let set_members =
        term.clone().then_ignore(token(Kind::Comma).or_not()).repeated().collect::<Vec<_>>();
    let described = token(Kind::Id)
        .ignore_then(iri())
        .or_not()
        .then(properties(term.clone()))
        .map(|(id, properties)| Shape::Properties(id, properties));
    let triple = triple(term.clone());
    let reified = (triple.clone().then(reifier().or_not()))
        .map(|(triple, reifier)| Shape::Reified(triple, reifier.flatten().map(Box::new)));
    let compound = choice((
        bracketed(Kind::OpenFormula, formula(term).map(Shape::Formula), Kind::CloseFormula),
        literal(),
        bracketed(Kind::OpenProperties, described, Kind::CloseProperties),
        bracketed(Kind::OpenList, members.map(Shape::List), Kind::CloseList),
        bracketed(Kind::OpenSet, set_members.map(Shape::Set), Kind::CloseSet),
        bracketed(Kind::OpenTripleTerm, triple.map(Shape::TripleTerm), Kind::CloseTripleTerm),
        bracketed(Kind::OpenReified, reified, Kind::CloseReified),
    ));
    // The look-ahead spares trying each alternative at the end of every list of terms.
    let opener = token_where(|kind| kind.closer().is_some() || kind.is_string()).rewind();
    token_where(Kind::is_term)
        .map(Node::from)
        .or(opener.ignore_then(compound))
        .labelled(Expected::Term)
        .boxed()
}

fn bracketed<'t>(open: Kind, inside: impl Rule<'t, Shape>, close: Kind) -> Grammar<'t, Node> {
    token(open)
        .then(inside)
        .then(required(close))
        .map(|((first, shape), last)| Node::new(shape, first, last))
        .boxed()
}

fn literal<'t>() -> Grammar<'t, Node> {
    let suffix = token(Kind::LanguageTag).or(token(Kind::Datatype).ignore_then(iri()));
    token_where(Kind::is_string)
        .then(suffix.or_not())
        .map(|(text, suffix)| Node::new(Shape::Literal(text, suffix), text, suffix.unwrap_or(text)))
        .boxed()
}

/// The statements between `{` and `}`. The last needs no full stop.
fn formula<'t>(term: Grammar<'t, Node>) -> Grammar<'t, Vec<Statement>> {
    let end = required(Kind::Dot).or(required(Kind::CloseFormula).rewind());
    statement(term).then_ignore(end).or(sparql_directive()).repeated().collect().boxed()
}
