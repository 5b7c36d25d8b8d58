//! N3 programs over a small typed vocabulary, so that random rules do fire.

mod body;
mod idioms;

use super::super::program::{Atom, Kind, Term};
use super::{Draft, goal, named, values};
use body::Body;

const NODES: &[&str] = &["a", "b", "c", "d"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Node,
    Number,
    Text,
    /// A list of nodes.
    List,
    Formula,
    /// The property is `rdf:type`, and its name is that of the class.
    Class,
}

/// A rule reads properties up to its head's level, and negates only those below.
#[derive(Clone, Copy)]
struct Property {
    stem: &'static str,
    range: Sort,
    level: usize,
}

#[rustfmt::skip]
const PROPERTIES: [(&str, Sort, usize); 15] = [
    ("p", Sort::Node, 0), ("o", Sort::Node, 0), ("q", Sort::Node, 1), ("r", Sort::Node, 2),
    ("s", Sort::Node, 3), ("C", Sort::Class, 0), ("D", Sort::Class, 2),
    ("n", Sort::Number, 0), ("m", Sort::Number, 2), ("t", Sort::Text, 0), ("u", Sort::Text, 2),
    ("l", Sort::List, 0), ("k", Sort::List, 2), ("f", Sort::Formula, 0), ("g", Sort::Formula, 2),
];

/// The features of one program. Each has few, so that they meet in earnest.
struct Style {
    properties: Vec<Property>,
    negation: bool,
    ignores_levels: bool,
    aggregates: bool,
    existentials: bool,
    backward: bool,
    number_edges: bool,
}

impl Style {
    fn choose(draft: &mut Draft) -> Self {
        let mut percent = |chance| draft.random.percent(chance);
        let mut sorts = vec![Sort::Node, Sort::Class];
        sorts.extend(
            [Sort::Number, Sort::Text, Sort::List, Sort::Formula].iter().filter(|_| percent(28)),
        );
        let properties =
            PROPERTIES.iter().map(|&(stem, range, level)| Property { stem, range, level });
        let ignores_levels = percent(8);
        Self {
            properties: properties.filter(|property| sorts.contains(&property.range)).collect(),
            negation: ignores_levels || percent(40),
            ignores_levels,
            aggregates: !ignores_levels && percent(20),
            existentials: percent(25),
            backward: percent(30),
            number_edges: percent(15),
        }
    }

    fn has(&self, sort: Sort) -> bool {
        self.properties.iter().any(|property| property.range == sort)
    }

    fn constant(&self, draft: &mut Draft, sort: Sort) -> Term {
        match sort {
            Sort::Node | Sort::Class => draft.one_of(NODES),
            Sort::Number => values::number(&mut draft.random, self.number_edges),
            Sort::Text => values::string(&mut draft.random),
            Sort::List => {
                Term::List((0..draft.random.below(4)).map(|_| draft.one_of(NODES)).collect())
            }
            Sort::Formula => {
                let size = 1 + draft.random.below(3);
                let triple = |_| [NODES, &["p", "q"], NODES].map(|stems| draft.one_of(stems));
                Term::Formula((0..size).map(triple).collect())
            }
        }
    }
}

impl Property {
    fn atom(self, draft: &Draft, subject: Term, object: Term) -> Atom {
        match self.range {
            Sort::Class => [subject, Term::Name("rdf:type".into()), draft.name(self.stem)].into(),
            _ => [subject, draft.name(self.stem), object].into(),
        }
    }
}

pub fn generate(draft: &mut Draft) {
    let style = Style::choose(draft);
    draft.program.may_be_unstratified = style.ignores_levels;
    facts(draft, &style);
    let mut heads = Vec::new();
    for _ in 0..2 + draft.random.below(4) {
        heads.push(rule(draft, &style));
    }
    idioms::add(draft, &style);
    if draft.random.percent(25) {
        (0..1 + draft.random.below(2)).for_each(|_| query(draft, &heads));
    }
}

fn facts(draft: &mut Draft, style: &Style) {
    let has_blank = draft.random.percent(20);
    for property in &style.properties {
        let count =
            if property.level == 0 { 2 + draft.random.below(3) } else { draft.random.below(2) };
        for _ in 0..count {
            let mut subject = draft.one_of(NODES);
            if has_blank && draft.random.percent(25) {
                subject = Term::Blank(format!("x{}", draft.seed));
            }
            let object = style.constant(draft, property.range);
            draft.state(property.atom(draft, subject, object).triple);
        }
    }
}

/// Adds a rule, and gives the property that it concludes.
fn rule(draft: &mut Draft, style: &Style) -> Property {
    draft.names = 0;
    let [one, other] = [(); 2].map(|()| draft.random.pick(&style.properties));
    let concluded = if one.level > other.level { one } else { other };
    let backward = style.backward && draft.random.percent(45);
    let mut body = Body::new(draft, style, concluded.level, backward);
    body.fill(concluded.range);
    let mut head = vec![body.conclusion(concluded)];
    if !backward && other.level == concluded.level && body.draft.random.percent(30) {
        head.push(body.conclusion(other));
    }
    let goals = body.goals;
    if !backward && style.existentials && draft.random.percent(50) {
        let node = Term::Blank(format!("e{}_{}", draft.seed, draft.program.rules.len()));
        let owner = std::mem::replace(&mut head[0].triple[0], node.clone());
        head.push([owner, draft.name("s"), node].into());
    }
    draft.add(if backward { Kind::Backward } else { Kind::Forward }, head, goals);
    concluded
}

fn query(draft: &mut Draft, concluded: &[Property]) {
    let [mut subject, object, next] = named(["x", "y", "z"]);
    let property = draft.random.pick(concluded);
    if draft.random.percent(50) {
        subject = draft.one_of(NODES);
    }
    let mut body = vec![super::Goal::Atom(property.atom(draft, subject, object.clone()))];
    if property.range == Sort::Node && draft.random.percent(30) {
        body.push(goal(&object, &draft.one_of(&["p", "q", "r"]), &next));
    }
    draft.add(Kind::Query, Vec::new(), body);
}
