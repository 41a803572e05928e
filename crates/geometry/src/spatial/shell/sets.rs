//! Disjoint sets of indices, by union-find with path halving.

pub(super) struct Sets {
    parents: Vec<usize>,
}

impl Sets {
    /// Each index is alone at first.
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count).collect() }
    }

    /// The least index of its set.
    pub fn root(&mut self, mut index: usize) -> usize {
        while self.parents[index] != index {
            self.parents[index] = self.parents[self.parents[index]];
            index = self.parents[index];
        }
        index
    }

    pub fn join(&mut self, first: usize, second: usize) {
        let [first, second] = [first, second].map(|index| self.root(index));
        self.parents[first.max(second)] = first.min(second);
    }

    /// The sets, each in rising order.
    pub fn into_groups(mut self) -> Vec<Vec<usize>> {
        let mut groups = vec![Vec::new(); self.parents.len()];
        for index in 0..groups.len() {
            groups[self.root(index)].push(index);
        }
        groups.retain(|group| !group.is_empty());
        groups
    }
}
