//! Comparing graphs, and answers, up to the names of blank nodes.
//!
//! Ground rows are compared as they are. The others fall into components that share no blank
//! node, and each component is named canonically, so that matching them is a look-up.

mod narrow;
mod scope;
#[cfg(test)]
mod tests;

use foldhash::{HashMap, HashSet};
use petgraph::unionfind::UnionFind;

use crate::logic::{Quad, Rows, TermId, Terms, canonical};
use narrow::OpenRow;
use scope::Scopes;

/// What two results do not have in common, in the order in which it was given.
///
/// Where blank nodes are wired differently there is no one right list; this one holds the rows
/// nearest to the fault. It is empty if and only if the two are the same up to renaming.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference<T = Quad> {
    /// What the right lacks.
    pub only_left: Vec<T>,
    /// What the left lacks.
    pub only_right: Vec<T>,
}

impl<T> Difference<T> {
    /// Whether the two results are the same.
    pub fn is_empty(&self) -> bool {
        self.only_left.is_empty() && self.only_right.is_empty()
    }
}

/// Compares two graphs or datasets. Repeats do not count.
///
/// Skolem terms count as blank nodes. A variable is scoped to its statement, and a blank node in
/// a quoted formula to the outermost formula around it.
///
/// ```
/// use horncast::answers::compare;
/// use horncast::logic::vocabulary::{DEFAULT_MODEL, RDF_TYPE};
/// use horncast::logic::{Quad, Terms};
///
/// let mut terms = Terms::new();
/// let (cat, x, y) = (terms.iri("urn:Cat"), terms.blank("x"), terms.blank("y"));
/// let [x, y] = [x, y].map(|node| Quad { model: DEFAULT_MODEL, triple: [node, RDF_TYPE, cat] });
/// assert!(compare(&[x], &[y], &mut terms).is_empty());
/// assert_eq!(compare(&[x, y], &[y], &mut terms).only_left.len(), 1);
/// ```
pub fn compare(left: &[Quad], right: &[Quad], terms: &mut Terms) -> Difference {
    let tables = [left, right].map(|quads| {
        Rows::collect(4, quads.iter().map(|&Quad { model, triple: [s, p, o] }| [s, p, o, model]))
    });
    let [only_left, only_right] = unmatched(tables, terms);
    let pick = |quads: &[Quad], picked: Vec<usize>| picked.iter().map(|&at| quads[at]).collect();
    Difference { only_left: pick(left, only_left), only_right: pick(right, only_right) }
}

/// Compares two tables of answers as [`compare`] does graphs, except that repeats count.
pub fn compare_rows(left: &Rows, right: &Rows, terms: &mut Terms) -> Difference<Vec<TermId>> {
    let tables = [left, right].map(|rows| with_repeats_numbered(rows, terms));
    let [only_left, only_right] = unmatched(tables, terms);
    let pick = |rows: &Rows, at: Vec<usize>| at.iter().map(|&at| rows.row(at).to_vec()).collect();
    Difference { only_left: pick(left, only_left), only_right: pick(right, only_right) }
}

fn with_repeats_numbered(rows: &Rows, terms: &mut Terms) -> Rows {
    let mut counts = HashMap::<&[TermId], i64>::default();
    let numbered = rows.iter().map(|row| {
        let count = counts.entry(row).or_default();
        *count += 1;
        [row, &[terms.integer(*count)]].concat()
    });
    Rows::collect(rows.arity() + 1, numbered)
}

/// The positions of the rows of each table that have no match in the other.
fn unmatched(tables: [Rows; 2], terms: &mut Terms) -> [Vec<usize>; 2] {
    let mut scopes = Scopes::new(terms);
    let tables = tables.map(|rows| scopes.made_explicit(rows, terms));
    let sides = [&tables[0], &tables[1]].map(|rows| Side::of(rows, &mut scopes, terms));
    let mut surplus = HashMap::<TermId, isize>::default();
    for (side, sign) in sides.iter().zip([1, -1]) {
        side.components.iter().for_each(|(name, _)| *surplus.entry(*name).or_default() += sign);
    }
    let open = [(0, 1), (1, -1)].map(|(side, sign)| sides[side].surplus_rows(&mut surplus, sign));
    let mut positions = narrow::nearest_to_fault(open);
    for (side, found) in positions.iter_mut().enumerate() {
        let (ground, other) = (&sides[side].ground, &sides[1 - side].ground);
        found.extend(ground.iter().filter(|(row, _)| !other.contains_key(*row)).map(|(_, at)| at));
        found.sort_unstable();
    }
    positions
}

struct Side<'a> {
    ground: HashMap<&'a [TermId], usize>,
    /// Each component's canonical form, and its rows.
    components: Vec<(TermId, Vec<OpenRow>)>,
}

impl<'a> Side<'a> {
    fn of(rows: &'a Rows, scopes: &mut Scopes, terms: &mut Terms) -> Self {
        let (mut ground, mut open, mut seen) = (HashMap::default(), Vec::new(), HashSet::default());
        for (position, row) in rows.iter().enumerate() {
            if !row.iter().any(|&term| scopes.holds_blank(term, terms)) {
                ground.entry(row).or_insert(position);
            } else if seen.insert(row) {
                let whole = terms.list(row);
                let (shape, nodes) = canonical_form(whole, terms);
                open.push(OpenRow { position, whole, shape, nodes });
            }
        }
        let components = components(open).into_iter().map(|rows| {
            let name = if let [only] = &rows[..] {
                only.shape
            } else {
                canonical_form(terms.set(rows.iter().map(|row| row.whole).collect()), terms).0
            };
            (name, rows)
        });
        Self { ground, components: components.collect() }
    }

    /// The rows of the components of which this side, counted with `sign`, has more.
    fn surplus_rows(&self, surplus: &mut HashMap<TermId, isize>, sign: isize) -> Vec<&OpenRow> {
        let mut rows = Vec::new();
        for (name, members) in self.components.iter().rev() {
            if let Some(count) = surplus.get_mut(name).filter(|count| count.signum() == sign) {
                *count -= sign;
                rows.extend(members);
            }
        }
        rows
    }
}

/// The term with its blank nodes numbered canonically, and those nodes in that order.
fn canonical_form(term: TermId, terms: &mut Terms) -> (TermId, Vec<TermId>) {
    let mut nodes = Vec::new();
    let renamed = canonical::rename(terms, &[term], &Terms::is_blank, &mut |terms, old, _, n| {
        nodes.push(old);
        terms.blank(&n.to_string())
    });
    (renamed[0], nodes)
}

fn components(rows: Vec<OpenRow>) -> Vec<Vec<OpenRow>> {
    let mut sets = UnionFind::<usize>::new(rows.len());
    let mut first_row = HashMap::default();
    for (index, row) in rows.iter().enumerate() {
        for &node in &row.nodes {
            sets.union(index, *first_row.entry(node).or_insert(index));
        }
    }
    let mut groups: Vec<Vec<OpenRow>> = rows.iter().map(|_| Vec::new()).collect();
    for (index, row) in rows.into_iter().enumerate() {
        groups[sets.find_mut(index)].push(row);
    }
    groups.retain(|group| !group.is_empty());
    groups
}
