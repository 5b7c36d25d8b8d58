//! Statements sorted for output, and their reading as plain RDF.

use std::collections::VecDeque;
use std::io;

use foldhash::{HashMap, HashSet};

use super::omitted::{Omission, Omitted};
use super::ranking::{self, Ranking};
use crate::logic::vocabulary::{
    DEFAULT_MODEL, RDF, RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE, TRIPLE_TERM,
};
use crate::logic::{Quad, Term, TermId, Terms};

/// The ranks of model, subject, predicate and object.
pub(super) type Ranked = [u32; 4];

/// What RDF makes of a term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Iri,
    /// A blank node, a function term or a bag.
    Blank,
    Literal,
    List,
    TripleTerm,
    Unsayable(Omission),
}

/// A node of a plain triple.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Node {
    Ranked(u32),
    /// A cell of a list's chain.
    Cell(usize),
}

/// Distinct statements in order: the default model first.
pub(super) struct Graph {
    /// The terms of the statements, and the members of their lists and bags.
    pub(super) ranking: Ranking,
    /// By rank.
    pub(super) shapes: Vec<Shape>,
    pub(super) quads: Vec<Ranked>,
    pub(super) default_model: u32,
    /// The lists that are an object or a member of something.
    pub(super) used_lists: HashSet<TermId>,
    has_bags: bool,
    pub(super) omitted: Omitted,
}

impl Graph {
    pub(super) fn new(quads: Vec<Quad>, terms: &Terms) -> Self {
        let mut is_used = vec![false; terms.count()];
        for quad in &quads {
            is_used[quad.model.index()] = true;
            quad.triple.iter().for_each(|id| is_used[id.index()] = true);
        }
        let mut ids = vec![DEFAULT_MODEL, RDF_FIRST, RDF_REST, RDF_NIL];
        ids.extend((0..terms.count()).filter(|&index| is_used[index]).map(TermId::from_index));
        let containers = Containers::new(&ids, terms);
        let ranking = Ranking::new(ids.iter().chain(&containers.members).copied(), terms);
        let mut shapes = vec![Shape::Iri; ranking.terms().len()];
        for id in ids.into_iter().chain(containers.members.iter().copied()) {
            shapes[ranking.rank(id) as usize] = containers.shape(id);
        }
        let default_model = ranking.rank(DEFAULT_MODEL);
        let rank = |Quad { model, triple: [s, p, o] }| [model, s, p, o].map(|id| ranking.rank(id));
        let mut quads: Vec<Ranked> = quads.into_iter().map(rank).collect();
        if quads.iter().all(|quad| quad[0] == default_model) {
            quads = sorted_in_one_model(quads, shapes.len());
        } else {
            ranking::sort_by_key(&mut quads, |&quad| sort_key(quad, default_model));
        }
        quads.dedup();
        let has_bags = containers.obstacles.keys().any(|&id| matches!(terms.get(id), Term::Bag(_)));
        let mut used_lists = HashSet::default();
        if !containers.obstacles.is_empty() {
            let rest = |quad: &Ranked| match terms.get(ranking.term(quad[1])) {
                Term::Cons(_, rest) => Some(rest),
                _ => None,
            };
            let used = quads.iter().map(|quad| ranking.term(quad[3])).chain(containers.members);
            let used = used.chain(quads.iter().filter_map(rest));
            used_lists.extend(used.filter(|&id| matches!(terms.get(id), Term::Cons(..))));
        }
        Self {
            ranking,
            shapes,
            quads,
            default_model,
            used_lists,
            has_bags,
            omitted: Omitted::default(),
        }
    }

    /// Leaves out, and counts, the statements for which `obstacle` gives a reason.
    pub(super) fn omit(&mut self, mut obstacle: impl FnMut(&Self, Ranked) -> Option<Omission>) {
        let (mut quads, mut omitted) = (std::mem::take(&mut self.quads), self.omitted.clone());
        quads.retain(|&quad| obstacle(self, quad).map(|reason| omitted.add(reason)).is_none());
        (self.quads, self.omitted) = (quads, omitted);
    }

    /// Why RDF cannot say a statement.
    #[inline]
    pub(super) fn obstacle(&self, quad: Ranked) -> Option<Omission> {
        use Shape::{Blank, Iri, List, Literal, TripleTerm, Unsayable};
        match quad.map(|rank| self.shapes[rank as usize]) {
            [_, Unsayable(reason), ..] | [.., Unsayable(reason)] => Some(reason),
            [_, Literal, ..] => Some(Omission::LiteralSubject),
            [_, TripleTerm, ..] => Some(Omission::TripleTermSubject),
            [Iri | Blank, _, Iri, _] => None,
            [Literal | List | TripleTerm | Unsayable(_), ..] => Some(Omission::ModelName),
            _ => Some(Omission::Predicate),
        }
    }

    /// The same with each bag described as an `rdf:Bag`, in each model that uses it.
    pub(super) fn with_bags_described(self, terms: &mut Terms) -> Self {
        if !self.has_bags {
            return self;
        }
        let mut quads: Vec<Quad> = self.quads.iter().map(|&quad| self.quad(quad)).collect();
        let mut pending: Vec<_> =
            quads.iter().flat_map(|quad| quad.triple.map(|id| (quad.model, id))).collect();
        let (class, mut seen) = (terms.iri(&format!("{RDF}Bag")), HashSet::default());
        while let Some((model, id)) = pending.pop() {
            match terms.get(id) {
                Term::Cons(first, rest) if seen.insert((model, id)) => {
                    pending.extend([(model, first), (model, rest)]);
                }
                Term::Bag(members) if seen.insert((model, id)) => {
                    quads.push(Quad { model, triple: [id, RDF_TYPE, class] });
                    for (position, member) in (1..).zip(terms.sorted(members)) {
                        let property = terms.iri(&format!("{RDF}_{position}"));
                        quads.push(Quad { model, triple: [id, property, member] });
                        pending.push((model, member));
                    }
                }
                _ => {}
            }
        }
        Self { omitted: self.omitted, ..Self::new(quads, terms) }
    }

    pub(super) fn quad(&self, quad: Ranked) -> Quad {
        let [model, triple @ ..] = quad.map(|rank| self.ranking.term(rank));
        Quad { model, triple }
    }

    /// Whether some statement starts with these ranks.
    fn has(&self, start: &[u32]) -> bool {
        let mut least = [0; 4];
        least[..start.len()].copy_from_slice(start);
        let key = |quad| sort_key(quad, self.default_model);
        let position = self.quads.partition_point(|&quad| key(quad) < key(least));
        self.quads.get(position).is_some_and(|quad| quad.starts_with(start))
    }

    /// Whether a term is a list of which the model says nothing, so that each use gets a copy.
    #[inline]
    pub(super) fn is_copied(&self, model: u32, rank: u32) -> bool {
        self.shapes[rank as usize] == Shape::List && !self.has(&[model, rank])
    }

    /// The rank of a list's rest, if the model says something of that, so that it is one node.
    pub(super) fn described_rest(&self, model: u32, rest: TermId) -> Option<u32> {
        self.ranking.find(rest).filter(|&rank| self.has(&[model, rank]))
    }

    /// The `rdf:first` and `rdf:rest` of a list as subject, unless they are among the statements.
    pub(super) fn missing_links(&self, model: u32, list: u32, terms: &Terms) -> Vec<[TermId; 2]> {
        let Term::Cons(first, rest) = terms.get(self.ranking.term(list)) else { return Vec::new() };
        let is_stated = |[link, target]: [TermId; 2]| {
            let link = self.ranking.rank(link);
            self.ranking.find(target).is_some_and(|target| self.has(&[model, list, link, target]))
        };
        [[RDF_FIRST, first], [RDF_REST, rest]].into_iter().filter(|&it| !is_stated(it)).collect()
    }

    /// Calls `emit` with the model and the nodes of each plain triple, lists being chains.
    pub(super) fn flatten(
        &self,
        terms: &Terms,
        emit: impl FnMut(u32, Node, u32, Node) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut chains = Chains { graph: self, terms, emit, pending: VecDeque::new(), cells: 0 };
        for statements in self.quads.chunk_by(|a, b| a[..2] == b[..2]) {
            let [model, subject, ..] = statements[0];
            if self.shapes[subject as usize] == Shape::List {
                for link in self.missing_links(model, subject, terms) {
                    chains.link(model, Node::Ranked(subject), link)?;
                }
            }
            for &[_, _, predicate, object] in statements {
                let object = chains.node(model, object);
                (chains.emit)(model, Node::Ranked(subject), predicate, object)?;
            }
            chains.finish(model)?;
        }
        Ok(())
    }

    /// By rank: the number in the label of each blank node, and after them of each list.
    pub(super) fn blank_numbers(&self) -> impl Iterator<Item = Option<usize>> {
        let blank_count = self.shapes.iter().filter(|&&shape| shape == Shape::Blank).count();
        let (mut blanks, mut lists) = (1.., blank_count + 1..);
        self.shapes.iter().map(move |shape| match shape {
            Shape::Blank => blanks.next(),
            Shape::List => lists.next(),
            _ => None,
        })
    }
}

/// Ranks are dense, so counting puts the subjects in order, and only short runs are left to sort.
fn sorted_in_one_model(quads: Vec<Ranked>, ranks: usize) -> Vec<Ranked> {
    let mut next_place = vec![0; ranks + 1];
    quads.iter().for_each(|quad| next_place[quad[1] as usize + 1] += 1);
    (1..ranks).for_each(|rank| next_place[rank] += next_place[rank - 1]);
    let mut sorted = vec![[0; 4]; quads.len()];
    for quad in quads {
        sorted[next_place[quad[1] as usize]] = quad;
        next_place[quad[1] as usize] += 1;
    }
    for run in sorted.chunk_by_mut(|a, b| a[1] == b[1]) {
        run.sort_unstable_by_key(|quad| u64::from(quad[2]) << 32 | u64::from(quad[3]));
    }
    sorted
}

#[inline]
fn sort_key([model, subject, predicate, object]: Ranked, default_model: u32) -> u128 {
    let model = if model == default_model { 0 } else { model + 1 };
    [model, subject, predicate, object].iter().fold(0, |key, &rank| key << 32 | u128::from(rank))
}

/// The lists, bags and triple terms within some terms.
struct Containers<'a> {
    terms: &'a Terms,
    members: Vec<TermId>,
    /// For each bag, triple term and cell of a list: why RDF cannot say it.
    obstacles: HashMap<TermId, Option<Omission>>,
}

impl<'a> Containers<'a> {
    fn new(ids: &[TermId], terms: &'a Terms) -> Self {
        let mut found = Self { terms, members: Vec::new(), obstacles: HashMap::default() };
        let mut pending: Vec<_> = ids.iter().copied().filter(|&id| terms.depth(id) > 0).collect();
        let mut containers = Vec::new();
        while let Some(id) = pending.pop() {
            let term = terms.get(id);
            let (members, rest) = match &term {
                Term::Cons(first, rest) => (std::slice::from_ref(first), Some(*rest)),
                Term::Bag(members) => (*members, None),
                Term::Function(TRIPLE_TERM, parts @ [_, _, _]) => (*parts, None),
                _ => continue,
            };
            if found.obstacles.insert(id, None).is_none() {
                containers.push(id);
                found.members.extend(members);
                pending.extend(members.iter().copied().chain(rest));
            }
        }
        // Parts have smaller ids than the whole.
        containers.sort_unstable();
        for id in containers {
            found.obstacles.insert(id, found.obstacle_within(id));
        }
        found
    }

    fn obstacle_within(&self, container: TermId) -> Option<Omission> {
        let obstacle = |id: &TermId| match self.shape(*id) {
            Shape::Unsayable(reason) => Some(reason),
            _ => None,
        };
        match self.terms.get(container) {
            Term::Cons(first, rest) => match self.terms.get(rest) {
                Term::Cons(..) => obstacle(&first).or(obstacle(&rest)),
                _ => obstacle(&first).or((rest != RDF_NIL).then_some(Omission::ImproperList)),
            },
            Term::Bag(members) => members.iter().filter_map(obstacle).min(),
            _ => {
                use Shape::{Blank, Iri, Literal, TripleTerm};
                let parts = self.terms.as_triple(container)?;
                let has_bag =
                    parts.iter().any(|&part| matches!(self.terms.get(part), Term::Bag(_)));
                let shapes = parts.map(|part| self.shape(part));
                let fits = matches!(shapes, [Iri | Blank, Iri, Iri | Blank | Literal | TripleTerm]);
                (has_bag || !fits).then_some(Omission::TripleTermPart)
            }
        }
    }

    fn shape(&self, id: TermId) -> Shape {
        let unless_barred = |shape| self.obstacles[&id].map_or(shape, Shape::Unsayable);
        match self.terms.get(id) {
            Term::Iri(_) => Shape::Iri,
            Term::Function(TRIPLE_TERM, [_, _, _]) => unless_barred(Shape::TripleTerm),
            Term::Blank(_) | Term::Function(..) => Shape::Blank,
            Term::Literal(..) | Term::Tagged(..) => Shape::Literal,
            Term::Cons(..) => unless_barred(Shape::List),
            Term::Bag(_) => unless_barred(Shape::Blank),
            Term::Variable(_) => Shape::Unsayable(Omission::Variable),
            Term::Formula(_) => Shape::Unsayable(Omission::Formula),
            Term::Set(_) => Shape::Unsayable(Omission::Set),
        }
    }
}

/// Writes out lists as `rdf:first` and `rdf:rest` triples.
struct Chains<'a, E> {
    graph: &'a Graph,
    terms: &'a Terms,
    emit: E,
    /// Cells that are named but not yet described, each with its list.
    pending: VecDeque<(Node, TermId)>,
    cells: usize,
}

impl<E: FnMut(u32, Node, u32, Node) -> io::Result<()>> Chains<'_, E> {
    #[inline]
    fn node(&mut self, model: u32, rank: u32) -> Node {
        if self.graph.is_copied(model, rank) {
            self.cell(self.graph.ranking.term(rank))
        } else {
            Node::Ranked(rank)
        }
    }

    fn cell(&mut self, list: TermId) -> Node {
        self.cells += 1;
        self.pending.push_back((Node::Cell(self.cells), list));
        Node::Cell(self.cells)
    }

    fn link(&mut self, model: u32, cell: Node, [link, target]: [TermId; 2]) -> io::Result<()> {
        let object = if link == RDF_REST && target != RDF_NIL {
            let described = self.graph.described_rest(model, target);
            let described = described.filter(|_| matches!(cell, Node::Ranked(_)));
            described.map_or_else(|| self.cell(target), Node::Ranked)
        } else {
            self.node(model, self.graph.ranking.rank(target))
        };
        (self.emit)(model, cell, self.graph.ranking.rank(link), object)
    }

    #[inline]
    fn finish(&mut self, model: u32) -> io::Result<()> {
        while let Some((cell, list)) = self.pending.pop_front() {
            if let Term::Cons(first, rest) = self.terms.get(list) {
                self.link(model, cell, [RDF_FIRST, first])?;
                self.link(model, cell, [RDF_REST, rest])?;
            }
        }
        Ok(())
    }
}
