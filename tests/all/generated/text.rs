//! Writes a generated program as N3, and its models and queries as TRIPLE.

use super::program::{Atom, Goal, Kind, Program, Rule, Term, Triple, variables};
use super::random::Random;

pub const TRIPLE_PREFIX: &str = "ex := 'http://example.org/'.\n";

/// The N3 and the TRIPLE, without their prefix declarations.
pub fn texts(program: &Program) -> [String; 2] {
    let in_triple = |rule: &&Rule| matches!(rule.kind, Kind::InModel | Kind::Query);
    let n3 = program.rules.iter().filter(|rule| !in_triple(rule)).map(n3_rule);
    [n3.collect(), program.rules.iter().filter(in_triple).map(triple_rule).collect()]
}

fn joined<T>(items: impl IntoIterator<Item = T>, show: impl Fn(T) -> String, gap: &str) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(gap)
}

fn shuffled_body(rule: &Rule) -> Vec<Goal> {
    let mut body = rule.body.clone();
    Random::new(rule.shuffle).shuffle(&mut body);
    body
}

fn n3_rule(rule: &Rule) -> String {
    let head = joined(&rule.head, |atom| n3_triple(&atom.triple), " . ");
    let body = n3_goals(&shuffled_body(rule));
    match rule.kind {
        Kind::Forward if rule.body.is_empty() => format!("{head} .\n"),
        Kind::Forward if rule.head.is_empty() => format!("{body} => false .\n"),
        Kind::Forward => format!("{body} => {{ {head} }} .\n"),
        _ => format!("{{ {head} }} <= {body} .\n"),
    }
}

fn n3_goals(goals: &[Goal]) -> String {
    format!("{{ {} }}", joined(goals, n3_goal, " . "))
}

fn n3_goal(goal: &Goal) -> String {
    match goal {
        Goal::Atom(Atom { triple, .. }) | Goal::Call(triple) => n3_triple(triple),
        Goal::Builtin(name, subject, object) => format!("{} {name} {}", n3(subject), n3(object)),
        Goal::Not(goals) => format!("[] log:notIncludes {}", n3_goals(goals)),
        Goal::ForAll(each, then) => {
            format!("({} {}) log:forAllIn []", n3_goals(each), n3_goals(then))
        }
        Goal::Collect(template, goals, list) => {
            format!("({} {} {}) log:collectAllIn []", n3(template), n3_goals(goals), n3(list))
        }
        Goal::Includes(formula, part) => format!("{} log:includes {}", n3(formula), quoted(part)),
        Goal::NotIncludes(formula, part) => {
            format!("{} log:notIncludes {}", n3(formula), quoted(part))
        }
        Goal::Either(..) => panic!("N3 has no disjunction"),
    }
}

fn quoted<'a>(triples: impl IntoIterator<Item = &'a Triple>) -> String {
    format!("{{ {} }}", joined(triples, n3_triple, " . "))
}

fn n3_triple(triple: &Triple) -> String {
    joined(triple, n3, " ")
}

fn n3(term: &Term) -> String {
    match term {
        Term::Name(name) => name.clone(),
        Term::Literal(text, "string") => string(text),
        Term::Literal(text, "integer") if text.parse::<i128>().is_ok() => text.clone(),
        Term::Literal(text, tag) if tag.starts_with('@') => string(text) + tag,
        Term::Literal(text, datatype) => format!("{}^^xsd:{datatype}", string(text)),
        Term::Blank(label) => format!("_:{label}"),
        Term::Variable(name) => format!("?{name}"),
        Term::List(members) => format!("({})", joined(members, n3, " ")),
        Term::Formula(triples) => quoted(triples),
        Term::Function(..) | Term::Skolem(..) => panic!("N3 cannot write {term:?}"),
    }
}

fn string(text: &str) -> String {
    let escape = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character.is_control() => format!("\\u{:04X}", u32::from(character)),
        _ => character.to_string(),
    };
    format!("\"{}\"", joined(text.chars(), escape, ""))
}

fn triple_rule(rule: &Rule) -> String {
    let parameters = variables(rule.head.iter().flat_map(|atom| &atom.model));
    let own = rule.columns().into_iter().filter(|name| !parameters.contains(name));
    let head = joined(&rule.head, |atom| molecule(&atom.triple), " AND ");
    let mut clause = quantifier("FORALL", own) + &head;
    if !rule.body.is_empty() {
        clause += &format!(" <- {}", triple_goals(&shuffled_body(rule)));
    }
    match rule.head.first().and_then(|atom| atom.model.as_ref()) {
        Some(model) => {
            format!("{}@{} {{ {clause}. }}\n", quantifier("FORALL", parameters), triple(model))
        }
        None => format!("{clause}.\n"),
    }
}

fn quantifier<'a>(keyword: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let names = joined(names, str::to_uppercase, ",");
    if names.is_empty() { names } else { format!("{keyword} {names} ") }
}

fn triple_goals(goals: &[Goal]) -> String {
    joined(goals, triple_goal, " AND ")
}

fn triple_goal(goal: &Goal) -> String {
    match goal {
        Goal::Atom(Atom { model: None, triple }) => molecule(triple),
        Goal::Atom(Atom { model: Some(model), triple: terms }) => {
            format!("{}@{}", molecule(terms), triple(model))
        }
        Goal::Not(goals) => {
            let local = variables(goal.terms()).into_iter().filter(|name| name.starts_with('l'));
            format!("NOT ({}({}))", quantifier("EXISTS", local), triple_goals(goals))
        }
        Goal::Either(one, other) => format!("({} OR {})", triple_goals(one), triple_goals(other)),
        _ => panic!("TRIPLE cannot write {goal:?}"),
    }
}

fn molecule([subject, predicate, object]: &Triple) -> String {
    format!("{}[{} -> {}]", triple(subject), triple(predicate), triple(object))
}

fn triple(term: &Term) -> String {
    match term {
        Term::Name(name) if name.starts_with(':') => format!("ex{name}"),
        Term::Variable(name) => name.to_uppercase(),
        Term::Function(name, operands) if !name.starts_with(':') => {
            format!("({})", joined(operands, triple, &format!(" {name} ")))
        }
        Term::Function(name, arguments) => format!("ex{name}({})", joined(arguments, triple, ", ")),
        _ => n3(term),
    }
}
