//! Graphs with labelled edges, and the hash that digests them.

/// A node's number in its graph.
pub(super) type Node = usize;

/// Combines two hashes, in order. Fixed here, because digests end up in names.
pub(crate) fn mix(left: u64, right: u64) -> u64 {
    let scramble = |mut value: u64| {
        value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        value ^ value >> 31
    };
    scramble(scramble(left.wrapping_add(0x9e37_79b9_7f4a_7c15)).wrapping_add(right))
}

/// Each node's neighbours. An edge is listed at both ends, with a label for each direction.
pub(super) struct Graph {
    starts: Vec<usize>,
    edges: Vec<(Node, u64)>,
}

impl Graph {
    /// The graph of these `(from, to, label)` arrows.
    pub fn new(size: usize, arrows: &[(Node, Node, u64)]) -> Self {
        let mut starts = vec![0; size + 1];
        for &(from, to, _) in arrows {
            starts[from] += 1;
            starts[to] += 1;
        }
        for node in 1..=size {
            starts[node] += starts[node - 1];
        }
        let mut edges = vec![(0, 0); arrows.len() * 2];
        for &(from, to, label) in arrows {
            for (direction, here, there) in [(0, from, to), (1, to, from)] {
                starts[here] -= 1;
                edges[starts[here]] = (there, mix(direction, label));
            }
        }
        Self { starts, edges }
    }

    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn neighbours(&self, node: Node) -> &[(Node, u64)] {
        &self.edges[self.starts[node]..self.starts[node + 1]]
    }

    /// The graph on `nodes`. `renumber` gives their positions, and `None` for their other neighbours.
    pub fn restricted(&self, nodes: &[Node], renumber: &[Option<Node>]) -> Self {
        let (mut starts, mut edges) = (vec![0], Vec::new());
        for &node in nodes {
            let neighbours = self.neighbours(node).iter();
            edges.extend(neighbours.filter_map(|&(to, label)| Some((renumber[to]?, label))));
            starts.push(edges.len());
        }
        Self { starts, edges }
    }

    /// A hash of the coloured graph with its nodes numbered as in `order`.
    pub fn digest(&self, colours: &[u64], order: &[Node]) -> u64 {
        let mut positions = vec![0; order.len()];
        for (position, &node) in order.iter().enumerate() {
            positions[node] = position as u64;
        }
        order.iter().fold(0, |digest, &node| {
            let edges = self.neighbours(node).iter().map(|&(to, label)| mix(label, positions[to]));
            mix(digest, edges.fold(colours[node], u64::wrapping_add))
        })
    }
}
