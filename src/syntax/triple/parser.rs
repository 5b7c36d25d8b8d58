//! TRIPLE's grammar. Each choice is made on the next token, so parsing is linear.

use chumsky::prelude::*;

use super::ast::{Clause, Expression, Item, Kind, Slot};
use super::lexer::Token::{self, *};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, FileId, Result, Span};
use crate::syntax::lexical::{Grammar, Located, stream, unexpected};
use crate::syntax::parse_errors::MOST_ERRORS;

type Expressions<'a> = Grammar<'a, Token, Expression>;

/// Parses a file, going on after an error at the next full stop.
pub(super) fn items(tokens: &[Located<Token>], file: FileId, text: &str) -> Result<Vec<Item>> {
    let skipped = none_of([End]).repeated().then(just(End).or_not()).to_span();
    let skipped = any().rewind().then(skipped).map(|_| None);
    let item = Rules(file).item().map(Some).recover_with(via_parser(skipped));
    let parsed = item.repeated().collect::<Vec<_>>().parse(stream(tokens));
    let errors = parsed.errors().take(MOST_ERRORS).map(|error| explain(error, file, text));
    Error::unless_empty(ErrorKind::Input, errors.collect())?;
    Ok(parsed.into_output().into_iter().flatten().flatten().collect())
}

fn explain(error: &Rich<'_, Token>, file: FileId, text: &str) -> Diagnostic {
    let expects = |token: Token| {
        error.expected().any(|pattern| {
            matches!(pattern, chumsky::error::RichPattern::Token(other) if **other == token)
        })
    };
    let hint = match error.found() {
        Some(Comma | Semicolon) if expects(End) => "join conditions with `AND`",
        Some(Equal | CloseSquare) if expects(Arrow) => {
            "a statement is `subject[predicate->object]`"
        }
        Some(End) | None if expects(CloseSquare) => "a `[` is not closed",
        Some(End) | None if expects(CloseRound) => "a `(` is not closed",
        Some(Step) => "put a space after the full stop that ends a clause",
        Some(And | Or | Not | ForAll | Exists | Union | Intersect | Difference | Backward)
            if !expects(End) =>
        {
            "to use a keyword as a name, put it in single quotes"
        }
        _ if expects(End) => "a clause ends with a full stop, and `AND` joins conditions",
        _ => "a rule looks like `FORALL X X[is->adult] <- X[age->18].`",
    };
    unexpected(error, file, text).hint(hint)
}

/// Builds the parsers for one file.
#[derive(Clone, Copy)]
struct Rules(FileId);

impl Rules {
    fn span(self, span: SimpleSpan) -> Span {
        Span::new(self.0, span.into_range())
    }

    fn node(self, kind: Kind, span: SimpleSpan) -> Expression {
        Expression { kind, span: self.span(span) }
    }

    fn place<'a>(self, token: Token) -> Grammar<'a, Token, Span> {
        just(token).to_span().map(move |span| self.span(span)).boxed()
    }

    fn word<'a>(self, tokens: &'static [Token]) -> Expressions<'a> {
        one_of(tokens).map_with(move |token, e| self.node(Kind::Word(token), e.span())).boxed()
    }

    fn name<'a>(self) -> Expressions<'a> {
        self.word(&[Name, PrefixedName, QuotedName, Iri])
    }

    fn variables<'a>(self) -> Grammar<'a, Token, Vec<Span>> {
        let variable = self.place(Name).labelled("a variable");
        variable.separated_by(just(Comma)).at_least(1).collect().boxed()
    }

    /// `operand (operator operand)*`, or at most one operator if `most` is 1.
    fn chain<'a>(
        self,
        operand: Expressions<'a>,
        operators: &'static [Token],
        most: usize,
    ) -> Expressions<'a> {
        let operator = one_of(operators).labelled("an operator");
        let rest = operator.then(operand.clone()).repeated().at_most(most).collect::<Vec<_>>();
        let build = move |(first, rest): (Expression, Vec<_>), span| match rest.is_empty() {
            true => first,
            false => self.node(Kind::Chain(Box::new(first), rest), span),
        };
        operand.then(rest).map_with(move |parts, e| build(parts, e.span())).boxed()
    }

    fn literal<'a>(self) -> Expressions<'a> {
        let tag = self.place(LanguageTag).map(Ok);
        let datatype = just(Datatype).ignore_then(self.name()).map(Err);
        let text = self.place(Text).then(tag.or(datatype).labelled("an operator").or_not());
        let text = text.map_with(move |(text, suffix), e| {
            let kind = match suffix {
                None => Kind::Word(Text),
                Some(Ok(tag)) => Kind::Tagged(text, tag),
                Some(Err(datatype)) => Kind::Typed(text, Box::new(datatype)),
            };
            self.node(kind, e.span())
        });
        text.or(self.word(&[Number])).boxed()
    }

    /// A name, perhaps applied to arguments.
    fn call<'a>(self, term: Expressions<'a>) -> Expressions<'a> {
        let open = just(OpenRound).labelled("an operator");
        let arguments = term.separated_by(just(Comma)).collect();
        let arguments = arguments.delimited_by(open, just(CloseRound));
        let build = move |(name, arguments), span| match arguments {
            Some(arguments) => self.node(Kind::Call(Box::new(name), arguments), span),
            None => name,
        };
        self.name()
            .then(arguments.or_not())
            .map_with(move |parts, e| build(parts, e.span()))
            .boxed()
    }

    fn values<'a>(term: Expressions<'a>) -> Grammar<'a, Token, Vec<Expression>> {
        let several = term.clone().separated_by(just(Comma)).at_least(1).collect();
        let several = several.delimited_by(just(OpenCurly), just(CloseCurly));
        just(Arrow).ignore_then(several.or(term.map(|value| vec![value]))).boxed()
    }

    /// A list or an anonymous molecule: the first member tells which.
    fn brackets<'a>(self, term: Expressions<'a>) -> Expressions<'a> {
        let member = term.clone().then(Self::values(term).or_not());
        let members = member.separated_by(one_of([Comma, Semicolon])).collect::<Vec<_>>();
        let members = members.delimited_by(just(OpenSquare), just(CloseSquare));
        let build = members.validate(move |members, e, emitter| {
            let (mut list, mut slots) = (Vec::new(), Vec::new());
            for (predicate, values) in members {
                match values {
                    Some(values) => slots.push(Slot { predicate, values }),
                    None => list.push(predicate),
                }
            }
            if !list.is_empty() && !slots.is_empty() {
                emitter.emit(Rich::custom(e.span(), "these brackets mix list members and `->`"));
            }
            let kind =
                if slots.is_empty() { Kind::List(list) } else { Kind::Molecule(None, slots) };
            self.node(kind, e.span())
        });
        build.boxed()
    }

    fn model<'a>(self, primary: Expressions<'a>) -> Expressions<'a> {
        self.chain(self.chain(primary, &[Intersect], usize::MAX), &[Union, Difference], usize::MAX)
    }

    /// A term with its path steps, slots and model.
    fn postfix<'a>(self, term: Expressions<'a>, group: Expressions<'a>) -> Expressions<'a> {
        let call = self.call(term.clone());
        let reified = term.clone().separated_by(just(And)).collect();
        let reified = reified.delimited_by(just(Less), just(Greater));
        let reified = reified.map_with(move |parts, e| self.node(Kind::Reified(parts), e.span()));
        let primary = choice((
            call.clone(),
            self.literal(),
            group.clone(),
            self.brackets(term.clone()),
            reified,
        ));
        let steps = just(Step).labelled("an operator").ignore_then(call.clone()).repeated();
        let slot = term.clone().then(Self::values(term));
        let slots = slot.map(|(predicate, values)| Slot { predicate, values });
        let slots = slots.separated_by(one_of([Semicolon, Comma])).allow_trailing().at_least(1);
        let open = just(OpenSquare).labelled("an operator");
        let slots = slots.collect().delimited_by(open, just(CloseSquare));
        let model = self.model(call.or(group).labelled("a model").boxed());
        let model = just(At).labelled("an operator").ignore_then(model);
        let parts = primary.labelled("a term").then(steps.collect::<Vec<_>>()).boxed();
        let parts = parts.then(slots.or_not()).then(model.or_not());
        let build = parts.map_with(move |(((mut whole, steps), slots), model), e| {
            if !steps.is_empty() {
                whole = self.node(Kind::Path(Box::new(whole), steps), e.span());
            }
            if let Some(slots) = slots {
                whole = self.node(Kind::Molecule(Some(Box::new(whole)), slots), e.span());
            }
            if let Some(model) = model {
                whole = self.node(Kind::InModel(Box::new(whole), Box::new(model)), e.span());
            }
            whole
        });
        build.boxed()
    }

    /// Terms with arithmetic and model algebra. `group` is a formula in round brackets.
    fn term<'a>(self, group: Expressions<'a>) -> Expressions<'a> {
        recursive(|term| {
            let postfix = self.postfix(term.boxed(), group);
            let signed = just(Minus).labelled("a term").or_not().then(postfix);
            let signed = signed.map_with(move |(sign, operand), e| match sign {
                Some(_) => self.node(Kind::Negative(Box::new(operand)), e.span()),
                None => operand,
            });
            let product = self.chain(signed.boxed(), &[Times, Divide, Intersect], usize::MAX);
            self.chain(product, &[Plus, Minus, Union, Difference], usize::MAX)
        })
        .boxed()
    }

    /// Connectives over terms. A quantifier without brackets takes a whole `scope`.
    fn connectives<'a>(self, term: Expressions<'a>, scope: Expressions<'a>) -> Expressions<'a> {
        let comparisons = &[Equal, NotEqual, Less, Greater, LessOrEqual, GreaterOrEqual];
        let atom = self.chain(term, comparisons, 1);
        let unary = recursive(|unary| {
            let not = just(Not).ignore_then(unary).map(|inner| Kind::Not(Box::new(inner)));
            let bracketed = just(OpenRound).rewind().ignore_then(atom.clone());
            let unbracketed = none_of([OpenRound]).rewind().ignore_then(scope);
            let quantified = one_of([ForAll, Exists])
                .then(self.variables())
                .then(bracketed.or(unbracketed).labelled("a formula"))
                .map(|((token, names), inner)| Kind::Quantified(token, names, Box::new(inner)));
            let prefixed = not.or(quantified).map_with(move |kind, e| self.node(kind, e.span()));
            prefixed.or(atom).labelled("a formula").boxed()
        });
        let conjunction = self.chain(unary.boxed(), &[And], usize::MAX);
        self.chain(self.chain(conjunction, &[Or], usize::MAX), &[Arrow, Equivalent], 1)
    }

    fn item<'a>(self) -> Grammar<'a, Token, Item> {
        let round =
            |inner: Expressions<'a>| inner.delimited_by(just(OpenRound), just(CloseRound)).boxed();
        let formula = recursive(|formula| {
            let formula = formula.boxed();
            self.chain(self.connectives(self.term(round(formula.clone())), formula), &[If], 1)
        })
        .boxed();
        let term = self.term(round(formula.clone()));
        // In a head, a quantifier stops at the clause's `<-`.
        let head = recursive(|head| self.connectives(term.clone(), head.boxed()));

        let abbreviation = self.place(Name).then_ignore(just(Define).labelled("an operator"));
        let abbreviation =
            abbreviation.then(self.name().or(self.word(&[Text]))).then_ignore(just(End));
        let abbreviation = abbreviation.map(|(name, value)| Item::Abbreviation { name, value });
        let close = self.place(CloseCurly).then_ignore(just(End).or_not()).map(Item::Close);

        let universals = just(ForAll).ignore_then(self.variables()).repeated().collect();
        let universals = universals.map(|lists: Vec<Vec<Span>>| lists.concat()).boxed();
        let model = self.model(self.call(term).or(round(formula.clone())).boxed());
        let open = universals.clone().then(model.delimited_by(just(At), just(OpenCurly)));
        let open = open.map(|(parameters, model)| Item::Open { parameters, model });

        let hidden = just(Exists).ignore_then(self.variables()).or_not().then_ignore(just(If));
        let query = hidden.then(formula.clone()).map(|(hidden, body)| (hidden, None, Some(body)));
        let rule = head.then(just(If).ignore_then(formula).or_not());
        let rule = rule.map(|(head, body)| (None, Some(head), body));
        let end = just(End).or(just(CloseCurly).rewind().labelled("`.`"));
        let clause = just(Backward).or_not().then(universals).then(query.or(rule)).then_ignore(end);
        let clause = clause.map_with(move |((backward, universals), (hidden, head, body)), e| {
            let (is_backward, hidden) = (backward.is_some(), hidden.unwrap_or_default());
            let span = self.span(e.span());
            Item::Clause(Clause { is_backward, universals, hidden, head, body, span })
        });
        choice((abbreviation.boxed(), close.boxed(), open.boxed(), clause.boxed()))
            .labelled("a clause")
            .boxed()
    }
}
