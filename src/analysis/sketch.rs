//! Plans for tests, from a short notation.
//!
//! A clause is its head and its premises, and ends in a full stop. Variables start with a capital.
//! `[…]` is a list, and `(f …)` an atom or a function term. The other premises are `(= left right)`,
//! `(!operation inputs… outputs…)`, `(not body…)`, `(collect template result body…)` and
//! `(aggregate [groups…] [(function value result)…] body…)`; `distinct-` may start a function.

use std::collections::BTreeMap;

use super::plan_for;
use crate::builtins::operations;
use crate::diagnostics::Span;
use crate::logic::{
    Aggregate, AggregateFunction, AggregateOutput, Atom, Clause, Collect, Literal, Pattern, Plan,
    Program, Role, Terms, Var,
};

/// A word, or an opening bracket and what it holds.
struct Node<'a>(&'a str, Vec<Node<'a>>);

fn nodes<'a>(words: &mut impl Iterator<Item = &'a str>) -> Vec<Node<'a>> {
    let mut found = Vec::new();
    while let Some(word) = words.next().filter(|word| !matches!(*word, ")" | "]")) {
        found.push(Node(word, if matches!(word, "(" | "[") { nodes(words) } else { Vec::new() }));
    }
    found
}

/// The plan of some clauses. Every relation is an output.
pub(crate) fn plan(text: &str, terms: &mut Terms) -> Plan {
    let mut reader = Reader { program: Program::default(), terms, variables: Vec::new() };
    let spaced = ["(", ")", "[", "]"]
        .iter()
        .fold(text.to_owned(), |text, mark| text.replace(mark, &format!(" {mark} ")));
    for clause in spaced.split('.') {
        if let [head, body @ ..] = &nodes(&mut clause.split_whitespace())[..] {
            let mut clause = Clause::generated(reader.atom(head), reader.body(body), &[], "");
            clause.variables = std::mem::take(&mut reader.variables).into();
            reader.program.clauses.push(clause);
        }
    }
    plan_for(reader.program, &BTreeMap::new(), true, terms)
}

struct Reader<'a> {
    program: Program,
    terms: &'a mut Terms,
    variables: Vec<String>,
}

impl Reader<'_> {
    fn patterns(&mut self, nodes: &[Node<'_>]) -> Vec<Pattern> {
        nodes.iter().map(|node| self.pattern(node)).collect()
    }

    fn pattern(&mut self, Node(word, parts): &Node<'_>) -> Pattern {
        let mut pattern = match (*word, word.parse()) {
            ("[", _) => Pattern::List(self.patterns(parts)),
            ("(", _) => Pattern::Function(self.terms.iri(parts[0].0), self.patterns(&parts[1..])),
            (_, Ok(integer)) => self.terms.integer(integer).into(),
            _ if word.starts_with(char::is_lowercase) => self.terms.iri(word).into(),
            _ => {
                let known = self.variables.iter().position(|name| name == word);
                self.variables.extend(known.is_none().then(|| (*word).to_owned()));
                Var(known.unwrap_or(self.variables.len() - 1) as u32).into()
            }
        };
        pattern.fold_constants(self.terms);
        pattern
    }

    fn atom(&mut self, Node(_, parts): &Node<'_>) -> Atom {
        let (name, args) = (parts[0].0, self.patterns(&parts[1..]));
        let known = self.program.relations().find(|(_, it)| it.name == name).map(|(id, _)| id);
        let declare = || self.program.declare(name, vec!["column"; args.len()], Role::Answers(0));
        Atom { relation: known.unwrap_or_else(declare), args }
    }

    fn body(&mut self, nodes: &[Node<'_>]) -> Vec<Literal> {
        nodes.iter().map(|node| self.literal(node)).collect()
    }

    fn literal(&mut self, node: &Node<'_>) -> Literal {
        match (node.1[0].0, &node.1[1..]) {
            ("=", [left, right]) => Literal::Equal(self.pattern(left), self.pattern(right)),
            ("not", body) => Literal::Not(self.body(body)),
            ("collect", [template, result, body @ ..]) => Literal::Collect(Box::new(Collect {
                template: self.pattern(template),
                body: self.body(body),
                result: self.pattern(result),
            })),
            ("aggregate", [groups, outputs, body @ ..]) => {
                Literal::Aggregate(Box::new(Aggregate {
                    body: self.body(body),
                    groups: self.patterns(&groups.1),
                    outputs: outputs.1.iter().map(|output| self.output(&output.1)).collect(),
                    replaces_list: false,
                }))
            }
            (word, args) if word.starts_with('!') => {
                let operation = operations::all().find(|it| it.name == &word[1..]).unwrap();
                let (inputs, outputs) = args.split_at(operation.inputs);
                Literal::call(operation, self.patterns(inputs), self.patterns(outputs), Span::NONE)
            }
            _ => Literal::Atom(self.atom(node)),
        }
    }

    fn output(&mut self, parts: &[Node<'_>]) -> AggregateOutput {
        use AggregateFunction::*;
        let name = parts[0].0.trim_start_matches("distinct-");
        let mut functions = [Count, Sum, Minimum, Maximum, Average, Sample].into_iter();
        AggregateOutput {
            function: functions.find(|function| function.name() == name).unwrap(),
            value: self.pattern(&parts[1]),
            distinct: name != parts[0].0,
            result: self.pattern(&parts[2]),
            span: Span::NONE,
        }
    }
}
