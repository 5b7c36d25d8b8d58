//! Which columns can hold numbers in place of spelled terms.
//!
//! Soufflé reads and writes numbers about three times as fast as symbols. Columns and variables
//! that exchange values form a class, and a class is coded unless a term is built in it or looked
//! into there.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;

use super::lowering::{Item, Lowered};
use super::operations;
use super::spelling::Codes;
use crate::logic::{Atom, Clause, Literal, Pattern, RelationId, TermId, Terms, Var};

/// The class of the spelled values.
const SPELLED: usize = 0;

/// For each column and each variable, whether it holds codes.
#[derive(Default)]
pub(super) struct Coding {
    /// Whether each node is coded; empty if none is.
    coded: Vec<bool>,
    /// The node of each relation's first column.
    relations: Vec<usize>,
    /// The node of each rule's first variable.
    rules: Vec<usize>,
    pub codes: Codes,
}

impl Coding {
    pub fn infer(lowered: &Lowered, terms: &Terms) -> Self {
        let mut next = SPELLED + 1;
        let mut nodes = |count: usize| {
            next += count;
            next - count
        };
        let program = &lowered.plan.program;
        let relations: Vec<usize> = program.relations.iter().map(|r| nodes(r.arity())).collect();
        let rules: Vec<usize> = lowered.rules().map(|rule| nodes(rule.variables.len())).collect();
        let mut classes = Classes {
            sets: UnionFind::new(next),
            relations: &relations,
            arguments: BTreeMap::new(),
            variables: 0,
        };
        for (rule, &first) in lowered.rules().zip(&rules) {
            classes.variables = first;
            classes.rule(rule);
        }
        classes.spell_what_leaves_the_rules(lowered);
        let is_coded = |node| !classes.sets.equiv(node, SPELLED);
        let mut codes = Codes::new(constants(lowered), terms);
        let arguments = classes.arguments.iter().filter(|&(_, &node)| is_coded(node));
        codes.arguments = arguments.map(|(&argument, _)| argument).collect();
        let coded = (0..next).map(is_coded).collect();
        Self { coded, relations, rules, codes }
    }

    pub fn column(&self, relation: RelationId, column: usize) -> bool {
        !self.coded.is_empty() && self.coded[self.relations[relation.index()] + column]
    }

    /// Whether a variable of the rule at this position is coded.
    pub fn variable(&self, rule: usize, variable: Var) -> bool {
        !self.coded.is_empty() && self.coded[self.rules[rule] + variable.index()]
    }
}

/// The constants of the rules, each once, in the order of the text.
fn constants(lowered: &Lowered) -> Vec<TermId> {
    let mut constants = Vec::new();
    lowered.rules().for_each(|rule| rule.visit_constants(&mut |term| constants.push(term)));
    let mut seen = BTreeSet::new();
    constants.retain(|&term| seen.insert(term));
    constants
}

struct Classes<'a> {
    sets: UnionFind<usize>,
    relations: &'a [usize],
    /// The node of each argument of each function symbol that a rule builds a term with.
    arguments: BTreeMap<(TermId, usize), usize>,
    /// The node of the first variable of the rule at hand.
    variables: usize,
}

impl Classes<'_> {
    fn rule(&mut self, rule: &Clause) {
        self.atom(&rule.head);
        Literal::visit_all(&rule.body, &mut |literal, _| match literal {
            Literal::Atom(atom) => self.atom(atom),
            Literal::Equal(left, right) => self.together(&[left, right]),
            Literal::Call(call) if operations::compares_terms(call.operation) => {
                self.together(&call.inputs.iter().collect::<Vec<_>>());
            }
            Literal::Call(call) => call.inputs.iter().for_each(|input| self.join(input, SPELLED)),
            _ => {}
        });
    }

    fn atom(&mut self, atom: &Atom) {
        let first = self.relations[atom.relation.index()];
        atom.args.iter().zip(first..).for_each(|(arg, column)| self.join(arg, column));
    }

    fn together(&mut self, patterns: &[&Pattern]) {
        let variable = patterns.iter().find_map(|pattern| pattern.as_var());
        let node = variable.map_or(SPELLED, |variable| self.variables + variable.index());
        patterns.iter().for_each(|pattern| self.join(pattern, node));
    }

    fn join(&mut self, pattern: &Pattern, node: usize) {
        match pattern {
            Pattern::Const(_) => {}
            Pattern::Var(variable) => _ = self.sets.union(node, self.variables + variable.index()),
            Pattern::Function(symbol, args) => {
                self.sets.union(node, SPELLED);
                for (position, arg) in args.iter().enumerate() {
                    let entry = self.arguments.entry((*symbol, position));
                    let argument = *entry.or_insert_with(|| self.sets.new_set());
                    self.join(arg, argument);
                }
            }
            _ => {
                self.sets.union(node, SPELLED);
                pattern.parts().for_each(|part| self.join(part, SPELLED));
            }
        }
    }

    /// Instances and faults take spelled terms, and what opens a function term finds spelled ones.
    fn spell_what_leaves_the_rules(&mut self, lowered: &Lowered) {
        let mut spelled = Vec::new();
        for (id, relation) in lowered.plan.program.relations() {
            if lowered.place(id).fixed.is_some() {
                spelled.extend((self.relations[id.index()]..).take(relation.arity()));
            }
        }
        for item in &lowered.items {
            match item {
                Item::Fault(_, values) => spelled.push(self.relations[values.index()]),
                Item::Instance(_, component) if component.opens_functions => {
                    spelled.extend(self.arguments.values());
                }
                _ => {}
            }
        }
        spelled.into_iter().for_each(|node| _ = self.sets.union(node, SPELLED));
    }
}
