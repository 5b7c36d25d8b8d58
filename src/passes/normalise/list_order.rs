//! The order of lists: a collection that goes through a list follows it, repeats included, and a
//! sort may name its direction.

use super::Lowering;
use crate::builtins::operations::{ADD, RESTS, TYPED_LITERAL};
use crate::builtins::{Builtin, Reduction, list_reduction, standard};
use crate::diagnostics::Span;
use crate::logic::vocabulary::HORNCAST;
use crate::logic::{Collect, Literal, Pattern, Term, Terms, VarSet};

/// Added to a position, it gives all positions the same number of digits.
const PADDING: i64 = 1_000_000_000;

fn name(builtin: &Builtin) -> (&str, &str) {
    (builtin.prefix, builtin.name)
}

/// The position that a literal counts up, if it goes through a list or a range.
fn position(literal: &Literal) -> Option<(&Pattern, Span)> {
    let Literal::Builtin(builtin, sides, span) = literal else { return None };
    let position = match (name(builtin), &**sides) {
        (("list", "iterate"), [_, Pattern::List(pair)]) => pair.first()?,
        (("list", "memberAt"), [Pattern::List(pair), _]) => pair.get(1)?,
        (("log", "repeat"), [_, index]) => index,
        _ => return None,
    };
    position.as_var().map(|_| (position, *span))
}

impl Lowering<'_> {
    /// Gives each member that a goal draws from a list a position, so that repeats count.
    pub(super) fn count_repeated_members(&mut self, body: &mut [Literal]) {
        for literal in body {
            if let Literal::Builtin(builtin, sides, span) = literal
                && let ("list", relation @ ("member" | "in")) = name(builtin)
            {
                let [mut list, mut member] = (**sides).clone();
                if relation == "in" {
                    std::mem::swap(&mut list, &mut member);
                }

                let pair = Pattern::List(vec![self.fresh("position").into(), member]);
                *literal =
                    Literal::Builtin(standard("list", "iterate"), Box::new([list, pair]), *span);
            }
        }
    }

    /// `(list ">=") list:sort` and its kin, of which `"<"` and `">"` keep each member once.
    pub(super) fn directed_sort(
        &mut self,
        builtin: &Builtin,
        [subject, object]: [&Pattern; 2],
        span: Span,
    ) -> Option<Vec<Literal>> {
        let terms = &self.context.terms;
        let arguments =
            (name(builtin) == ("list", "sort")).then(|| subject.list_members(terms))??;
        let [list, Pattern::Const(comparison)] = &arguments[..] else { return None };
        let Term::Literal(comparison @ ("<" | "=<" | ">" | ">="), _) = terms.get(*comparison)
        else {
            return None;
        };
        (list.as_var().is_some() || list.list_members(terms).is_some()).then_some(())?;
        let steps = [
            Some("sort"),
            (comparison.len() == 1).then_some("removeDuplicates"),
            comparison.starts_with('>').then_some("reverse"),
        ];
        let (mut literals, mut list) = (Vec::new(), self.input(list));
        for step in steps.into_iter().flatten() {
            let next = Pattern::Var(self.fresh("sorted"));
            literals.push(Literal::Builtin(
                standard("list", step),
                Box::new([list, next.clone()]),
                span,
            ));
            list = next;
        }
        literals.push(Literal::Equal(object.clone(), list));
        Some(literals)
    }

    /// Sorts by position each collection of a body whose order can show. `head` has the patterns
    /// outside the body.
    pub(super) fn keep_list_order(&mut self, body: &mut Vec<Literal>, head: &[Pattern]) {
        let mut at = 0;
        while at < body.len() {
            let may_show = order_may_show(body, at, head, &self.context.terms);
            let outside: Vec<Pattern> = match body[at].nested() {
                Some(_) => body[at]
                    .binds()
                    .into_iter()
                    .map(Pattern::Var)
                    .chain(template(&body[at]))
                    .collect(),
                None => Vec::new(),
            };
            if let Some(nested) = body[at].nested_mut() {
                self.keep_list_order(nested, &outside);
            }
            if let Literal::Collect(collect) = &mut body[at]
                && may_show
                && let Some(unkeyed) = self.key_by_position(collect)
            {
                at += 1;
                body.insert(at, unkeyed);
            }
            at += 1;
        }
    }

    /// Collects `(key template)` instead, and returns the literal that drops the keys.
    ///
    /// A collection lists the terms of the data by their first appearance, numbers too. So a
    /// position is keyed as a literal that no data has, which is listed by its text.
    fn key_by_position(&mut self, collect: &mut Collect) -> Option<Literal> {
        let last = collect.body.iter().rposition(|literal| position(literal).is_some())?;
        let datatype = Pattern::Const(self.context.terms.iri(&format!("{HORNCAST}position")));
        let padding = Pattern::Const(self.context.terms.integer(PADDING));
        let (mut keys, mut keyed, mut computations) = (Vec::new(), VarSet::new(), Vec::new());
        let mut place = Span::NONE;
        for literal in &collect.body[..=last] {
            let variables = literal.as_atom().map(|atom| atom.variables()).unwrap_or_default();
            keys.extend(variables.into_iter().filter(|&it| keyed.insert(it)).map(Pattern::Var));
            let Some((position, span)) = position(literal) else { continue };
            let [padded, key] = ["padded", "key"].map(|name| Pattern::Var(self.fresh(name)));
            computations.extend([
                Literal::call(
                    &ADD,
                    vec![position.clone(), padding.clone()],
                    vec![padded.clone()],
                    span,
                ),
                Literal::call(
                    &TYPED_LITERAL,
                    vec![padded, datatype.clone()],
                    vec![key.clone()],
                    span,
                ),
            ]);
            keys.push(key);
            place = span;
        }
        collect.body.append(&mut computations);
        collect.template = Pattern::List(vec![Pattern::List(keys), collect.template.clone()]);
        let rows = Pattern::Var(self.fresh("keyed"));
        let result = std::mem::replace(&mut collect.result, rows.clone());
        Some(Literal::call(&RESTS, vec![rows], vec![result], place))
    }
}

fn template(literal: &Literal) -> Option<Pattern> {
    let Literal::Collect(collect) = literal else { return None };
    Some(collect.template.clone())
}

/// Whether the literal at a position collects a list that is more than counted, summed or searched
/// for its extremes.
fn order_may_show(body: &[Literal], at: usize, head: &[Pattern], terms: &Terms) -> bool {
    let Literal::Collect(collect) = &body[at] else { return false };
    let Some(list) = collect.result.as_var() else {
        return collect.result.list_members(terms).is_none_or(|members| members.len() > 1);
    };
    let is_reduction = |literal: &Literal| match literal {
        Literal::Builtin(builtin, sides, _) => {
            matches!(
                list_reduction(builtin, &sides[0], terms),
                Some((_, Reduction::To(function))) if function.is_numeric()
            ) && sides[0] == collect.result
        }
        _ => false,
    };
    let mut others = body.iter().enumerate().filter(|&(other, _)| other != at);
    Pattern::variables_of(head).contains(&list)
        || others.any(|(_, literal)| literal.variables().contains(&list) && !is_reduction(literal))
}
