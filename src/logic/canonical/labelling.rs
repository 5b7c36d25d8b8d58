//! An order of a coloured graph's nodes that is the same for all isomorphic graphs.
//!
//! Refinement settles most nodes. What is left falls into components, which are labelled apart
//! and sorted. Only a component that refinement can neither settle nor divide needs a search.

use petgraph::unionfind::UnionFind;

use super::graph::{Graph, Node};
use super::partition::Partition;

/// An order of the nodes, and the digest of the graph in that order.
pub(super) struct Labelling {
    pub order: Vec<Node>,
    pub digest: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Search {
    /// Tries every choice that may matter.
    Exact,
    /// Takes the first choice. That is not canonical, but equal digests still prove a symmetry.
    Greedy,
}

/// The canonical labelling of a graph that has at least one node.
pub(super) fn canonical(graph: &Graph, colours: &[u64]) -> Labelling {
    label(graph, colours, Search::Exact)
}

fn label(graph: &Graph, colours: &[u64], search: Search) -> Labelling {
    let partition = Partition::refined(graph, colours);
    let (components, renumber) = unsettled_components(graph, &partition);
    let order = if components.first().is_some_and(|nodes| nodes.len() == graph.size()) {
        Choice::new(graph, &partition).best(search).order
    } else {
        let mut labelled: Vec<_> = components
            .iter()
            .map(|nodes| {
                let cells: Vec<_> = nodes.iter().map(|&n| partition.cell_of[n] as u64).collect();
                (label(&graph.restricted(nodes, &renumber), &cells, search), nodes)
            })
            .collect();
        labelled.sort_by_key(|(labelling, _)| labelling.digest);
        let settled = partition.order.iter().copied().filter(|&node| partition.is_alone(node));
        let rest = labelled.iter().flat_map(|(inner, nodes)| inner.order.iter().map(|&n| nodes[n]));
        settled.chain(rest).collect()
    };
    Labelling { digest: graph.digest(colours, &order), order }
}

/// The components of the nodes that share a cell, and each such node's position in its component.
fn unsettled_components(graph: &Graph, cells: &Partition) -> (Vec<Vec<Node>>, Vec<Option<Node>>) {
    let mut renumber = vec![None; graph.size()];
    let mut components = Vec::new();
    for start in (0..graph.size()).filter(|&node| !cells.is_alone(node)) {
        if renumber[start].is_some() {
            continue;
        }
        renumber[start] = Some(0);
        let (mut nodes, mut visited) = (vec![start], 0);
        while let Some(&node) = nodes.get(visited) {
            visited += 1;
            for &(next, _) in graph.neighbours(node) {
                if renumber[next].is_none() && !cells.is_alone(next) {
                    renumber[next] = Some(nodes.len());
                    nodes.push(next);
                }
            }
        }
        components.push(nodes);
    }
    (components, renumber)
}

/// The choice of which node of the smallest cell to single out.
struct Choice<'a> {
    graph: &'a Graph,
    partition: &'a Partition,
    candidates: &'a [Node],
}

impl<'a> Choice<'a> {
    fn new(graph: &'a Graph, partition: &'a Partition) -> Self {
        let cells = partition.order.iter().map(|&node| partition.cell(partition.cell_of[node]));
        Self { graph, partition, candidates: cells.min_by_key(|c| c.len()).unwrap_or_default() }
    }

    fn best(&self, search: Search) -> Labelling {
        match search {
            Search::Greedy => self.singling_out(&self.candidates[..1], search),
            Search::Exact => self.if_interchangeable().unwrap_or_else(|| self.least()),
        }
    }

    fn singling_out(&self, nodes: &[Node], search: Search) -> Labelling {
        let mut colours: Vec<_> = self.partition.cell_of.iter().map(|&cell| cell as u64).collect();
        for (rank, &node) in nodes.iter().enumerate() {
            colours[node] = (self.graph.size() + rank) as u64;
        }
        label(self.graph, &colours, search)
    }

    /// In a clique any order of the candidates will do. A swap and a rotation generate them all.
    fn if_interchangeable(&self) -> Option<Labelling> {
        if self.candidates.len() < 4 {
            return None;
        }
        let labelling = self.singling_out(self.candidates, Search::Exact);
        let (mut swapped, mut rotated) = (self.candidates.to_vec(), self.candidates.to_vec());
        swapped.swap(0, 1);
        rotated.rotate_left(1);
        let same = |nodes| self.singling_out(nodes, Search::Exact).digest == labelling.digest;
        (same(&swapped) && same(&rotated)).then_some(labelling)
    }

    /// The least labelling over the candidates, but for those symmetric to an earlier one.
    fn least(&self) -> Labelling {
        let first = &self.candidates[..1];
        let mut least = self.singling_out(first, Search::Exact);
        let mut searched = vec![(first[0], self.singling_out(first, Search::Greedy))];
        let mut orbits = UnionFind::<usize>::new(self.graph.size());
        for &node in self.candidates {
            if searched.iter().any(|&(earlier, _)| orbits.equiv(earlier, node)) {
                continue;
            }
            let probe = self.singling_out(&[node], Search::Greedy);
            if let Some((_, twin)) = searched.iter().find(|(_, seen)| seen.digest == probe.digest) {
                for (&from, &to) in probe.order.iter().zip(&twin.order) {
                    orbits.union(from, to);
                }
                continue;
            }
            searched.push((node, probe));
            let labelling = self.singling_out(&[node], Search::Exact);
            if labelling.digest < least.digest {
                least = labelling;
            }
        }
        least
    }
}
