//! Which blank nodes need `@forSome`, and where. A label means nothing outside its own formula.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};

use crate::logic::quoting::is_quoted_blank;
use crate::logic::{Pattern, Term, TermId, Terms};

/// The blank nodes of the whole text that formulas mention, in the order of their first mention.
pub(super) fn shared_nodes<'a>(
    patterns: impl Iterator<Item = Cow<'a, Pattern>>,
    terms: &Terms,
) -> Vec<TermId> {
    let (mut quoted, mut seen, mut escaped) = (Vec::new(), HashSet::new(), HashSet::new());
    let mut note = |node, is_quoted| {
        if is_quoted {
            quoted.extend(seen.insert(node).then_some(node));
        } else if is_quoted_blank(terms, node) {
            escaped.insert(node);
        }
    };
    patterns.for_each(|pattern| visit_nodes(&pattern, false, terms, &mut note));
    quoted.retain(|&node| !is_quoted_blank(terms, node) || escaped.contains(&node));
    quoted
}

fn visit_nodes(
    pattern: &Pattern,
    is_quoted: bool,
    terms: &Terms,
    visit: &mut impl FnMut(TermId, bool),
) {
    let Pattern::Const(term) = *pattern else {
        let is_quoted = is_quoted || matches!(pattern, Pattern::Quoted(_));
        return pattern.parts().for_each(|part| visit_nodes(part, is_quoted, terms, visit));
    };
    match terms.get(term) {
        Term::Blank(_) => visit(term, is_quoted),
        kind => {
            let is_quoted = is_quoted || matches!(kind, Term::Formula(_));
            for part in parts_in_order(term, terms) {
                visit_nodes(&part.into(), is_quoted, terms, visit);
            }
        }
    }
}

/// An order that does not depend on ids, since it decides the nodes' names.
fn parts_in_order(term: TermId, terms: &Terms) -> Vec<TermId> {
    match terms.get(term) {
        Term::Set(members) | Term::Bag(members) => terms.sorted(members),
        Term::Formula(triples) => terms.sorted_triples(triples).into_flattened(),
        _ => terms.parts(term),
    }
}

/// For a formula and those inside it: the nodes that each must declare, because it is the
/// innermost one around all their uses and a label would not reach them all.
pub(super) fn own_declarations(formula: TermId, terms: &Terms) -> HashMap<TermId, Vec<TermId>> {
    let mut survey =
        Survey { terms, places: Vec::new(), nodes: Vec::new(), positions: HashMap::new() };
    survey.add(formula, 0);
    let mut declarations: HashMap<_, Vec<_>> = HashMap::new();
    for uses in survey.nodes.iter().filter(|uses| uses.is_in_several_places) {
        declarations.entry(survey.places[uses.around].formula).or_default().push(uses.node);
    }
    declarations
}

/// A position in the tree of nested formulas.
struct FormulaPath {
    formula: TermId,
    parent: usize,
}

struct Uses {
    node: TermId,
    /// The formula of the first use.
    formula: TermId,
    /// The innermost place around all uses.
    around: usize,
    is_in_several_places: bool,
}

struct Survey<'a> {
    terms: &'a Terms,
    /// A place comes after its parent.
    places: Vec<FormulaPath>,
    nodes: Vec<Uses>,
    positions: HashMap<TermId, usize>,
}

impl Survey<'_> {
    fn add(&mut self, term: TermId, mut place: usize) {
        match self.terms.get(term) {
            Term::Blank(_) => return self.add_use(term, place),
            Term::Formula(_) => {
                self.places.push(FormulaPath { formula: term, parent: place });
                place = self.places.len() - 1;
            }
            _ => {}
        }
        parts_in_order(term, self.terms).into_iter().for_each(|part| self.add(part, place));
    }

    fn add_use(&mut self, node: TermId, mut place: usize) {
        let formula = self.places[place].formula;
        let position = *self.positions.entry(node).or_insert_with(|| {
            self.nodes.push(Uses { node, formula, around: place, is_in_several_places: false });
            self.nodes.len() - 1
        });
        let uses = &mut self.nodes[position];
        uses.is_in_several_places |= uses.formula != formula;
        while uses.around != place {
            let later = if uses.around > place { &mut uses.around } else { &mut place };
            *later = self.places[*later].parent;
        }
    }
}
