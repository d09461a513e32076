//! The pebble game of Lee and Streinu, which finds the independent edges of a multigraph.
//!
//! Edges are independent if no set of n vertices spans more than kn - l of them: (2, 3) is Laman's
//! count for plane bars, and (3, 3) and (6, 6) are Tay's for bodies.

/// The edges so far, each covered by a pebble of one of its ends and pointing away from that end.
pub(super) struct PebbleGame {
    pebbles: usize,
    reserved: usize,
    /// For each vertex, the far end and the number of each edge that it covers.
    covered: Vec<Vec<(usize, usize)>>,
    /// The search in which each vertex was last seen, and the vertex that it was seen from.
    seen: Vec<(usize, usize)>,
    search: usize,
}

impl PebbleGame {
    pub fn new(vertices: usize, pebbles: usize, reserved: usize) -> Self {
        let (covered, seen) = (vec![Vec::new(); vertices], vec![(0, 0); vertices]);
        Self { pebbles, reserved, covered, seen, search: 0 }
    }

    /// Adds an edge if it is independent. If not, returns the edges that it follows from.
    pub fn add(&mut self, edge: usize, ends: [usize; 2]) -> Result<(), Vec<usize>> {
        if ends[0] == ends[1] {
            return Err(Vec::new());
        }
        if !self.gather(ends, self.reserved + 1) {
            let tight = self.reach(&ends);
            return Err(self.edges_of(&tight));
        }
        let [from, to] = if self.free(ends[0]) > 0 { ends } else { [ends[1], ends[0]] };
        self.covered[from].push((to, edge));
        Ok(())
    }

    /// Brings the free pebbles to the ends of an edge. After that, what can be reached from those
    /// ends and some other vertices is the smallest rigid part that holds them all.
    pub fn pin(&mut self, ends: [usize; 2]) {
        self.gather(ends, self.reserved);
    }

    /// The vertices that can be reached from some, these included.
    pub fn reach(&mut self, from: &[usize]) -> Vec<usize> {
        self.explore(from, false).0
    }

    /// The edges that some vertices cover, ascending.
    pub fn edges_of(&self, vertices: &[usize]) -> Vec<usize> {
        let covered = vertices.iter().flat_map(|&vertex| &self.covered[vertex]);
        let mut edges: Vec<usize> = covered.map(|&(_, edge)| edge).collect();
        edges.sort_unstable();
        edges
    }

    /// The vertices of the largest rigid part that holds an edge: those that reach no free pebble
    /// once the edge is pinned.
    pub fn rigid_part(&mut self, ends: [usize; 2]) -> Vec<usize> {
        self.pin(ends);
        let vertices = 0..self.covered.len();
        let mut sources = vec![Vec::new(); vertices.len()];
        for (vertex, covered) in self.covered.iter().enumerate() {
            covered.iter().for_each(|&(to, _)| sources[to].push(vertex));
        }
        let mut loose: Vec<bool> =
            vertices.clone().map(|v| self.free(v) > 0 && !ends.contains(&v)).collect();
        let mut stack: Vec<usize> = vertices.clone().filter(|&vertex| loose[vertex]).collect();
        while let Some(vertex) = stack.pop() {
            stack.extend(
                sources[vertex].iter().filter(|&&v| !std::mem::replace(&mut loose[v], true)),
            );
        }
        vertices.filter(|&vertex| !loose[vertex]).collect()
    }

    fn free(&self, vertex: usize) -> usize {
        self.pebbles - self.covered[vertex].len()
    }

    fn gather(&mut self, ends: [usize; 2], wanted: usize) -> bool {
        while self.free(ends[0]) + self.free(ends[1]) < wanted {
            let Some(mut at) = self.explore(&ends, true).1 else { return false };
            while !ends.contains(&at) {
                let before = self.seen[at].1;
                if let Some(index) = self.covered[before].iter().position(|&(to, _)| to == at) {
                    let (_, edge) = self.covered[before].swap_remove(index);
                    self.covered[at].push((before, edge));
                }
                at = before;
            }
        }
        true
    }

    /// Searches breadth first, to the end or `until_free` to another vertex with a free pebble.
    fn explore(&mut self, from: &[usize], until_free: bool) -> (Vec<usize>, Option<usize>) {
        self.search += 1;
        let mut reached = Vec::new();
        for &vertex in from {
            if std::mem::replace(&mut self.seen[vertex].0, self.search) != self.search {
                reached.push(vertex);
            }
        }
        let mut next = 0;
        while let Some(&vertex) = reached.get(next) {
            next += 1;
            for &(to, _) in &self.covered[vertex] {
                if self.seen[to].0 != self.search {
                    self.seen[to] = (self.search, vertex);
                    if until_free && self.free(to) > 0 {
                        return (reached, Some(to));
                    }
                    reached.push(to);
                }
            }
        }
        (reached, None)
    }
}
