//! Lets built-ins, equalities and backward rules take the node of a chain for a list, once it is
//! known which of their arguments are given.

use super::goal::Slot;
use crate::builtins::operations::DIFFERENT;
use crate::builtins::{self, IDENTITY, Operation, Shape};
use crate::diagnostics::Span;
use crate::logic::vocabulary::RDF_NIL;
use crate::logic::{Atom, Call, Clause, Literal, Pattern, RelationId, Term, Terms, VarSet};
use crate::passes::bridge_lists::{Held, Holdings, ListForms, is_written_list, makes_lists, row};

/// The operations that compare or open the members of their lists, which may be lists again.
const LOOKING_INTO_MEMBERS: &[&str] = &[
    "append_all",
    "remove_duplicates",
    "sort",
    "set_equal",
    "set_not_equal",
    "multiset_equal",
    "multiset_not_equal",
    "sort_distinct",
    "intersection",
    "subsequence",
    "transpose",
    "cartesian_product",
];

/// Makes a backward clause take a node where its head has a list, and the call gives that argument.
pub(super) fn open_head(clause: &mut Clause, shape: &[Slot], forms: &ListForms, terms: &Terms) {
    fn open(pattern: &mut Pattern, slot: &Slot, clause: &mut Clause, terms: &Terms) {
        match slot {
            Slot::Given if is_written_list(pattern, terms) => {
                let given = Pattern::from(clause.fresh_variable("given"));
                let list = std::mem::replace(pattern, given.clone());
                clause.body.insert(0, ListForms::matching(given, list));
            }
            Slot::Compound(_, slots) => {
                let parts = pattern.parts_mut().zip(slots);
                parts.for_each(|(part, slot)| open(part, slot, clause, terms));
            }
            _ => {}
        }
    }
    let mut head = clause.head.clone();
    for (column, slot) in shape.iter().enumerate() {
        if clause.origin.is_users() && forms.may_be_given_a_node(&clause.head, column, terms) {
            open(&mut head.args[column], slot, clause, terms);
        }
    }
    clause.head = head;
}

/// The place of a literal in a body that is being ordered.
pub(super) struct Site<'a> {
    pub(super) forms: &'a ListForms,
    pub(super) clause: &'a mut Clause,
    pub(super) terms: &'a Terms,
    pub(super) bound: &'a VarSet,
    /// The variables of stored atoms, here or in a conjunction around this one.
    pub(super) stored: &'a VarSet,
    pub(super) holdings: &'a Holdings,
    /// The literals before it.
    pub(super) ordered: &'a mut Vec<Literal>,
}

impl Site<'_> {
    /// Adds a literal that has its direction, between what converts its arguments.
    pub(super) fn add(mut self, literal: Literal) {
        let origin = &self.clause.origin;
        match literal {
            Literal::Call(call) if *call.operation == IDENTITY => {
                self.fit(&call.inputs[0], &call.outputs[0]);
            }
            Literal::Call(call) if call.span != Span::NONE && !origin.is_prelude() => {
                self.call(*call)
            }
            Literal::Equal(left, right) if origin.is_users() => self.equality(left, right),
            Literal::Atom(atom) if self.holdings.has_mixed() => self.look_up(atom),
            Literal::Collect(mut collect) if origin.is_users() => {
                let result = self.divert(&mut collect.result, true);
                let value = collect.result.clone();
                self.ordered.push(Literal::Collect(collect));
                result.into_iter().for_each(|result| self.deliver(&value, &result));
            }
            other => self.ordered.push(other),
        }
    }

    fn fresh(&mut self, name: &str) -> Pattern {
        self.clause.fresh_variable(name).into()
    }

    fn is_list(&self, pattern: &Pattern) -> bool {
        is_written_list(pattern, self.terms)
    }

    fn held(&self, pattern: &Pattern) -> Held {
        self.holdings.of(pattern, self.terms)
    }

    /// Whether it is a variable with a value, in which the two forms may meet.
    fn is_mixed(&self, pattern: &Pattern) -> bool {
        pattern.as_var().is_some_and(|it| self.bound.contains(&it)) && self.held(pattern).is_mixed()
    }

    /// Looks a list up in each of its forms, unless its variable goes through them already.
    fn look_up(&mut self, mut atom: Atom) {
        for column in 0..atom.args.len() {
            let given = atom.args[column].clone();
            let has_each_form = |earlier: &Atom| {
                earlier.relation == self.forms.spelled_by && earlier.args[1] == given
            };
            if self.is_mixed(&given)
                && self.forms.flow.stores_lists(&atom, column)
                && !self.ordered.iter().filter_map(Literal::as_atom).any(has_each_form)
            {
                atom.args[column] = self.through(self.forms.alike, &given);
            }
        }
        self.ordered.push(Literal::Atom(atom));
    }

    /// Whether it is neither written as something else, nor a list that the body has made.
    fn may_be_node(&self, pattern: &Pattern) -> bool {
        let makes_it = |literal: &Literal| match literal {
            Literal::Call(call) => makes_lists(call.operation) && call.outputs.contains(pattern),
            Literal::Collect(collect) => collect.result == *pattern,
            _ => false,
        };
        match *pattern {
            Pattern::Var(_) => !self.ordered.iter().any(makes_it),
            Pattern::Const(term) => {
                term != RDF_NIL && matches!(self.terms.get(term), Term::Iri(_) | Term::Blank(_))
            }
            _ => false,
        }
    }

    fn through(&mut self, relation: RelationId, given: &Pattern) -> Pattern {
        let list = self.fresh("list");
        self.ordered.push(row(relation, [given, &list]));
        list
    }

    fn as_list(&mut self, given: &Pattern) -> Pattern {
        if self.may_be_node(given) {
            self.through(self.forms.as_list, given)
        } else {
            given.clone()
        }
    }

    fn as_value(&mut self, given: &Pattern) -> Pattern {
        let is_written = given.as_const().is_some() && !self.may_be_node(given);
        if is_written { given.clone() } else { self.through(self.forms.as_value, given) }
    }

    /// Matches a value against a pattern. Each list in that may be a chain in the value.
    fn fit(&mut self, value: &Pattern, pattern: &Pattern) {
        let (mut members, mut inner) = (pattern.list_members(self.terms), Vec::new());
        let is_nested = members.iter().flatten().any(|member| self.is_list(member));
        let equality = match &mut members {
            Some(_) if !is_nested => Literal::Equal(pattern.clone(), self.as_list(value)),
            Some(members) if pattern.as_const().is_none() => {
                for member in members.iter_mut().filter(|it| is_written_list(it, self.terms)) {
                    let part = self.fresh("member");
                    inner.push((part.clone(), std::mem::replace(member, part)));
                }
                Literal::Equal(Pattern::List(members.clone()), self.as_list(value))
            }
            _ => Literal::Equal(pattern.clone(), self.as_value(value)),
        };
        self.ordered.push(equality);
        inner.iter().for_each(|(part, pattern)| self.fit(part, pattern));
    }

    fn equality(&mut self, left: Pattern, right: Pattern) {
        if self.is_list(&left) && (right.as_var().is_some() || self.may_be_node(&right)) {
            self.fit(&right, &left);
        } else if self.is_list(&right) && self.may_be_node(&left) && left.is_bound(self.bound) {
            self.fit(&left, &right);
        } else if self.is_list(&right) && self.is_looked_up(&left) {
            self.deliver(&right, &left);
        } else if self.is_mixed(&left) && self.is_mixed(&right) {
            self.ordered.push(row(self.forms.same, [&left, &right]));
        } else {
            self.ordered.push(Literal::Equal(left, right));
        }
    }

    fn is_looked_up(&self, pattern: &Pattern) -> bool {
        pattern.as_var().is_some_and(|it| self.stored.contains(&it) && !self.bound.contains(&it))
    }

    /// Takes an output away if the two forms may meet in it, and leaves a variable.
    fn divert(&mut self, output: &mut Pattern, is_list: bool) -> Option<Pattern> {
        let is_compared = output.is_bound(self.bound) && self.may_be_node(output);
        (self.is_list(output) || is_list && (is_compared || self.is_looked_up(output)))
            .then(|| std::mem::replace(output, self.fresh("result")))
    }

    /// Matches a result against the output that it was kept from.
    fn deliver(&mut self, result: &Pattern, output: &Pattern) {
        if self.is_list(output) {
            self.fit(result, output);
        } else if self.is_looked_up(output) {
            let list = self.as_list(result);
            self.ordered.push(row(self.forms.spelled_by, [&list, output]));
        } else {
            let equality = Literal::Equal(self.as_value(output), self.as_value(result));
            self.ordered.push(equality);
        }
    }

    fn call(&mut self, mut call: Call) {
        let name = call.operation.name;
        let opens = matches!(name, "first" | "rest" | "uncons");
        if *call.operation == DIFFERENT
            && !call.inputs.iter().any(|input| self.is_list(input))
            && (self.held(&call.inputs[0]) | self.held(&call.inputs[1])).is_mixed()
        {
            return self.ordered.push(row(self.forms.unlike, [&call.inputs[0], &call.inputs[1]]));
        }
        let (mut diverted, mut compared) = (Vec::new(), Vec::new());
        let last = call.outputs.len().saturating_sub(1);
        for (position, output) in call.outputs.iter_mut().enumerate() {
            let is_rest = position == last && matches!(name, "rest" | "uncons" | "select");
            let kept = self.divert(output, is_rest || makes_lists(call.operation));
            diverted.extend(kept.map(|kept| (output.clone(), kept)));
            if self.is_mixed(output) {
                let given = std::mem::replace(output, self.fresh("result"));
                compared.push(row(self.forms.same, [&given, output]));
            }
        }
        if opens && self.may_be_node(&call.inputs[0]) {
            let [first, rest] = [self.fresh("first"), self.fresh("rest")];
            self.ordered.push(row(self.forms.opened, [&call.inputs[0], &first, &rest]));
            let parts = [first, rest].into_iter().skip(usize::from(name == "rest"));
            let outputs = call.outputs.into_iter().zip(parts);
            self.ordered.extend(outputs.map(|(output, part)| Literal::Equal(output, part)));
        } else {
            self.convert_inputs(&mut call);
            self.ordered.push(Literal::Call(Box::new(call)));
        }
        diverted.iter().for_each(|(result, output)| self.deliver(result, output));
        self.ordered.append(&mut compared);
    }

    /// Replaces each variable that may hold a chain by its value as a term.
    fn spell_out(&mut self, pattern: &mut Pattern) {
        if pattern.as_var().is_some() && self.held(pattern).has_chain() {
            *pattern = self.as_value(pattern);
        } else {
            pattern.parts_mut().for_each(|part| self.spell_out(part));
        }
    }

    fn convert_inputs(&mut self, Call { operation, inputs, .. }: &mut Call) {
        if matches!(operation.name, "formula" | "single_triple" | "isomorphic" | "not_isomorphic") {
            return inputs.iter_mut().for_each(|input| self.spell_out(input));
        }
        let compares_lists = match operation.name {
            "remove" | "not_member" => {
                self.is_list(&inputs[1])
                    || (self.held(&inputs[0]).members() | self.held(&inputs[1])).is_mixed()
            }
            _ if **operation == DIFFERENT => inputs.iter().any(|input| self.is_list(input)),
            name => LOOKING_INTO_MEMBERS.contains(&name),
        };
        let lists = list_inputs(operation);
        for (position, input) in inputs.iter_mut().enumerate() {
            if compares_lists {
                *input = self.as_value(input);
            } else if matches!(operation.name, "is_list" | "raw_type") && self.may_be_node(input) {
                *input = self.through(self.forms.stated_list, input);
            } else if lists.get(position) == Some(&true) {
                *input = self.as_list(input);
            }
        }
    }
}

/// For each input of an operation, whether the built-ins declare it a list.
fn list_inputs(operation: &Operation) -> Vec<bool> {
    fn gather(shape: Shape, inputs: &mut Vec<bool>) {
        match shape {
            Shape::Tuple(parts) => parts.iter().for_each(|&part| gather(part, inputs)),
            Shape::Out => {}
            _ => inputs.push(shape == Shape::ListIn),
        }
    }
    let mut inputs = Vec::new();
    let mut folds = builtins::all().filter_map(|builtin| builtin.fold.as_ref());
    let mut modes = builtins::all().flat_map(|builtin| builtin.modes);
    if folds.any(|fold| fold.split.is_some_and(|split| [split, fold.step].contains(&operation))) {
        inputs.resize(operation.inputs, true);
    } else if let Some(mode) = modes.find(|mode| mode.operation == operation) {
        [mode.subject, mode.object].into_iter().for_each(|shape| gather(shape, &mut inputs));
    }
    inputs
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::bridge_lists::flow::MAKING_LISTS;

    #[test]
    fn the_operations_named_here_exist() {
        let others = ["first", "rest", "uncons", "select", "not_member", "is_list", "raw_type"];
        for name in MAKING_LISTS.iter().chain(LOOKING_INTO_MEMBERS).chain(&others) {
            assert!(builtins::operations::all().any(|it| it.name == *name), "{name}");
        }
    }
}
