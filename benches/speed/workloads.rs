//! Generated data and rules. Each counts its own consequences, without a rule engine.

use std::collections::HashSet;
use std::path::Path;

pub const NAMESPACE: &str = "http://example.org/bench#";
pub const PREFIXES: &str = "@prefix : <http://example.org/bench#> .
@prefix math: <http://www.w3.org/2000/10/swap/math#> .
";

pub struct Workload {
    pub name: &'static str,
    /// Subject and object as Turtle, and the predicate's local name.
    pub data: Vec<(String, &'static str, String)>,
    rules: String,
    pub derived: usize,
}

impl Workload {
    pub fn write(&self, folder: &Path) {
        let data: String = self.data.iter().map(|(s, p, o)| format!("{s} :{p} {o} .\n")).collect();
        for (name, text) in [("data.ttl", &data), ("rules.n3", &self.rules)] {
            std::fs::write(folder.join(name), format!("{PREFIXES}{text}"))
                .expect("a workload file");
        }
    }
}

/// A number below `bound` that looks random and depends only on `seed`.
fn scatter(seed: usize, bound: usize) -> usize {
    let mixed = (seed as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 20) as usize % bound
}

fn shuffled<T>(mut items: Vec<T>) -> Vec<T> {
    (1..items.len()).for_each(|last| items.swap(last, scatter(last, last + 1)));
    items
}

/// One fact, and a long chain of rules in no order.
pub fn rule_chain(length: usize) -> Workload {
    let rule = |n| {
        format!(
            "{{ ?x :in :zone{n} }} => {{ ?x :in :zone{0}, :district{0}, :parish{0} }} .\n",
            n + 1
        )
    };
    let rules = shuffled((0..length).map(rule).collect()).concat();
    Workload {
        name: "rule-chain",
        data: vec![(":house".into(), "in", ":zone0".into())],
        rules,
        derived: 3 * length,
    }
}

/// The same chain as data under one rule: as many rounds as it is long.
pub fn hierarchy(depth: usize) -> Workload {
    let level = |n: usize| {
        ["zone", "district", "parish"]
            .map(|kind| (format!(":zone{n}"), "within", format!(":{kind}{}", n + 1)))
    };
    let mut data = shuffled((0..depth).flat_map(level).collect());
    data.push((":house".into(), "located", ":zone0".into()));
    let rules =
        "{ ?x :located ?small . ?small :within ?large } => { ?x :located ?large } .".to_owned();
    Workload { name: "hierarchy", data, rules, derived: 3 * depth }
}

/// A ring of airports with four more flights from each, so that every pair is connected.
pub fn flights(airports: usize) -> Workload {
    let destination = |from: usize, n: usize| {
        if n == 0 { (from + 1) % airports } else { scatter(5 * from + n, airports) }
    };
    let flight = |from, n| {
        (format!(":airport{from}"), "flight", format!(":airport{}", destination(from, n)))
    };
    let data = (0..airports).flat_map(|from| (0..5).map(move |n| flight(from, n))).collect();
    let rules = "{ ?a :flight ?b } => { ?a :connects ?b } .
{ ?a :flight ?b . ?b :connects ?c } => { ?a :connects ?c } .";
    Workload { name: "flights", data, rules: rules.to_owned(), derived: airports * airports }
}

/// Much data and short chains, with arithmetic, a new node, a variable predicate, a nonlinear rule
/// and a body in a bad order.
pub fn orders(count: usize) -> Workload {
    let buyer = |order| scatter(3 * order, count / 4 + 1);
    let mut data = vec![(":buyer".to_owned(), "implies", ":contact".to_owned())];
    let (mut shops, mut handovers, mut others) = (HashSet::new(), HashSet::new(), 0);
    for order in 0..count {
        let (name, store, weight) =
            (format!(":order{order}"), scatter(3 * order + 1, 25), scatter(3 * order + 2, 80));
        data.push((name.clone(), "buyer", format!(":customer{}", buyer(order))));
        data.push((name.clone(), "store", format!("\"store {store}\"")));
        data.push((name.clone(), "weight", weight.to_string()));
        if order % 4 > 0 {
            data.push((name, "amends", format!(":order{}", order - 1)));
            handovers.insert((buyer(order - 1), buyer(order)));
        }
        shops.insert((buyer(order), store));
        others += 1 + order % 4 + if weight >= 60 { 2 } else { 0 };
    }
    let rules = "{ ?o :buyer ?c ; :store ?s } => { ?c :shopsAt ?s } .
{ ?new :amends ?old } => { ?new :replaces ?old } .
{ ?a :replaces ?b . ?b :replaces ?c } => { ?a :replaces ?c } .
{ ?old :buyer ?c . ?new :buyer ?d . ?new :amends ?old } => { ?c :handsTo ?d } .
{ ?p :implies ?q . ?s ?p ?o } => { ?s ?q ?o } .
{ ?o :weight ?w . ?w math:notLessThan 60 . (?w 15) math:product ?fee } => { ?o :freight [ :fee ?fee ] } .";
    Workload {
        name: "orders",
        data,
        rules: rules.to_owned(),
        derived: shops.len() + handovers.len() + others,
    }
}

type RuleText = fn(usize) -> String;

/// For each rule language, its extension and a text of so many rules that conclude nothing.
pub const RULE_TEXTS: [(&str, RuleText); 3] = [
    ("n3", |count| {
        lines(count, |n| format!("{{ ?x :in :zone{n} }} => {{ ?x :in :zone{} }} .", n + 1))
    }),
    ("triple", |count| {
        lines(count, |n| format!("FORALL X X[in->zone{}] <- X[in->zone{n}].", n + 1))
    }),
    ("metalog", |count| {
        lines(count, |n| format!(r#"if X "in" "zone {n}" then X "in" "zone {}"."#, n + 1))
    }),
];

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|number| line(number) + "\n").collect()
}

/// A program that derives a random graph of blank nodes, and that graph under other labels.
pub fn linked_blank_nodes(triples: usize) -> [String; 2] {
    let nodes = triples / 2;
    let ends = |link: usize| (link / 2, scatter(link, nodes));
    let stated = lines(triples, |link| format!("_:a{} :link _:a{} .", ends(link).0, ends(link).1));
    let derived = lines(triples, |link| {
        format!("_:b{} <{NAMESPACE}back> _:b{} .", nodes - ends(link).1, nodes - ends(link).0)
    });
    [format!("{PREFIXES}{stated}{{ ?x :link ?y }} => {{ ?y :back ?x }} ."), derived]
}
