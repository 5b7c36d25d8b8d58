//! Colour refinement. It follows Hopcroft in never splitting by the largest part of a cell, so
//! that a long chain takes O(n log n) and not a round for each link.

use std::collections::VecDeque;

use super::graph::{Graph, Node};

/// The nodes in cells that their neighbours cannot tell apart. A cell is known by its position in
/// `order`, which does not depend on how the nodes are numbered.
pub(super) struct Partition {
    /// The nodes, cell by cell.
    pub order: Vec<Node>,
    /// Each node's cell.
    pub cell_of: Vec<usize>,
    positions: Vec<usize>,
    sizes: Vec<usize>,
    waiting: VecDeque<usize>,
    is_waiting: Vec<bool>,
}

impl Partition {
    /// The coarsest such partition that keeps different colours apart.
    pub fn refined(graph: &Graph, colours: &[u64]) -> Self {
        let size = graph.size();
        let mut partition = Self {
            order: (0..size).collect(),
            cell_of: vec![0; size],
            positions: (0..size).collect(),
            sizes: vec![size; size],
            waiting: VecDeque::from([0]),
            is_waiting: (0..size).map(|cell| cell == 0).collect(),
        };
        let mut touched: Vec<_> = (0..size).map(|node| (0, colours[node], node)).collect();
        let mut weights: Vec<Option<u64>> = vec![None; size];
        loop {
            touched.sort_unstable();
            for members in touched.chunk_by(|a, b| a.0 == b.0) {
                partition.split(members);
            }
            touched.clear();
            let Some(splitter) = partition.waiting.pop_front() else { return partition };
            partition.is_waiting[splitter] = false;
            partition.weigh_neighbours(graph, splitter, &mut weights, &mut touched);
        }
    }

    /// The nodes of a cell.
    pub fn cell(&self, cell: usize) -> &[Node] {
        &self.order[cell..cell + self.sizes[cell]]
    }

    /// Whether the node has a cell to itself.
    pub fn is_alone(&self, node: Node) -> bool {
        self.sizes[self.cell_of[node]] == 1
    }

    /// Lists each neighbour of the splitter, after its cell and the sum of its edges' labels.
    fn weigh_neighbours(
        &self,
        graph: &Graph,
        splitter: usize,
        weights: &mut [Option<u64>],
        touched: &mut Vec<(usize, u64, Node)>,
    ) {
        for &(node, label) in self.cell(splitter).iter().flat_map(|&from| graph.neighbours(from)) {
            if self.is_alone(node) {
                continue;
            }
            if weights[node].is_none() {
                touched.push((self.cell_of[node], 0, node));
            }
            weights[node] = Some(weights[node].unwrap_or(0).wrapping_add(label));
        }
        for (_, weight, node) in touched {
            *weight = weights[*node].take().unwrap_or(0);
        }
    }

    /// Splits one cell by the sorted weights of some members, in time that depends only on those.
    fn split(&mut self, members: &[(usize, u64, Node)]) {
        let cell = members[0].0;
        let untouched = self.sizes[cell] - members.len();
        if untouched == 0 && members[0].1 == members[members.len() - 1].1 {
            return;
        }
        let mut parts = if untouched > 0 { vec![cell] } else { Vec::new() };
        self.sizes[cell] = untouched;
        let mut position = cell + untouched;
        for part in members.chunk_by(|a, b| a.1 == b.1) {
            let start = position;
            parts.push(start);
            self.sizes[start] = part.len();
            for &(_, _, node) in part {
                self.place(node, position);
                self.cell_of[node] = start;
                position += 1;
            }
        }
        let largest = parts.iter().copied().max_by_key(|&part| self.sizes[part]);
        let skipped = if self.is_waiting[cell] { Some(cell) } else { largest };
        for part in parts.into_iter().filter(|&part| Some(part) != skipped) {
            self.is_waiting[part] = true;
            self.waiting.push_back(part);
        }
    }

    fn place(&mut self, node: Node, position: usize) {
        let (displaced, vacated) = (self.order[position], self.positions[node]);
        self.order.swap(position, vacated);
        self.positions[displaced] = vacated;
        self.positions[node] = position;
    }
}
