//! Disjoint sets.

/// The numbers below a bound, in sets that can be joined. A set is named by its least member.
#[derive(Clone, Debug)]
pub(crate) struct Partition(Vec<usize>);

impl Partition {
    pub(crate) fn new(size: usize) -> Self {
        Self((0..size).collect())
    }

    pub(crate) fn find(&mut self, member: impl Into<usize>) -> usize {
        let mut at = member.into();
        while self.0[at] != at {
            self.0[at] = self.0[self.0[at]];
            at = self.0[at];
        }
        at
    }

    pub(crate) fn join<I: Into<usize>>(&mut self, a: I, b: I) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b);
    }

    /// The sets, each in ascending order, by their least members.
    pub(crate) fn sets(mut self) -> Vec<Vec<usize>> {
        let mut sets = vec![Vec::new(); self.0.len()];
        for member in 0..self.0.len() {
            sets[self.find(member)].push(member);
        }
        sets.retain(|set| !set.is_empty());
        sets
    }
}
