//! The tasks of a proof: best-first branch and bound, in which each worker descends into one branch at a time.

use phipack_solver::tree::{Explored, Subtree, cutoff};

use super::Study;
use super::leases::Blame;
use crate::ledger::{Blob, Branch, FIRST_BRANCH, Growth, Record, closes};
use crate::policy::proof::descent;
use crate::task::Task;

impl Study {
    /// Goes on with the ledger's tree if that can still close the gap, and otherwise starts from `root`.
    pub fn prove(&mut self, root: Subtree, build: &str) {
        let Some(gap) = self.ledger.limits.gap else { return };
        let proof = &self.ledger.proof;
        let best = self.best_cost();
        let bound = proof.bound_under(best);
        let is_refuted = bound.is_none() && best.is_some();
        let is_too_coarse = proof.gap > Some(gap) && proof.floor.is_some() && !closes(proof.floor, best, gap);
        let is_unreadable = proof.build != build && !proof.open.is_empty();
        let is_useless = proof.gap.is_none() || is_refuted || is_too_coarse || is_unreadable;
        if is_useless && !closes(bound, best, gap) {
            if is_unreadable {
                self.discarded.branches = proof.open.len();
            }
            self.grow(Growth::Planted { gap, build: build.to_owned(), root: self.branch(root), bound });
        } else {
            self.grow(Growth::Resumed { gap });
        }
        self.leases.add(self.ledger.proof.open.keys().copied());
        self.prune();
    }

    /// The branch with the least bound, unless the multistart is due its share.
    pub(super) fn next_branch(&self) -> Option<u64> {
        if self.has_fresh_starts() && self.shares.a_start_is_due() {
            return None;
        }
        let due = self.leases.due(FIRST_BRANCH.., self.elapsed);
        let bounds = due.filter_map(|index| Some((index, self.ledger.proof.open.get(&index)?.bound)));
        bounds.min_by(|first, second| first.1.total_cmp(&second.1)).map(|(index, _)| index)
    }

    /// `None` unless this run asks for a proof.
    pub(super) fn branch_task(&self, branch: &Branch) -> Option<Task> {
        let gap = self.ledger.limits.gap?;
        let subtree = Subtree { bound: branch.bound, nodes: branch.nodes, state: branch.state.0.to_vec() };
        // With the worker that is about to take this one.
        let workers = self.leases.holders().len() + 1;
        Some(Task::Branch(descent(subtree, gap, self.ledger.proof.open.len(), workers, self.elapsed)))
    }

    pub(super) fn finish_branch(&mut self, index: u64, explored: &Explored) {
        if !self.is_fine_enough(explored) {
            return self.strike(index, Blame::Possible, "its result does not close the gap".into());
        }
        let &Explored { floor, counts, work, .. } = explored;
        let open = explored.open.iter().map(|subtree| self.branch(subtree.clone())).collect();
        let first_new = self.ledger.proof.next_index();
        self.grow(Growth::Explored { index, open, floor, counts, elapsed: self.elapsed });
        self.leases.close(index);
        // A late result can reach a run that asks for no proof.
        if self.ledger.limits.gap.is_some() {
            self.leases.add(first_new..self.ledger.proof.next_index());
        }
        self.shares.note_branch(work);
        self.prune();
    }

    /// Closes the branches that nobody holds and that cannot beat the incumbent. Workers do the same for theirs.
    pub(super) fn prune(&mut self) {
        let Some((best, gap)) = self.best_cost().zip(self.ledger.limits.gap) else { return };
        let beaten = self.ledger.proof.open.iter().filter(|(_, branch)| branch.bound >= cutoff(best, gap));
        let indices: Vec<u64> =
            beaten.map(|(index, _)| *index).filter(|index| self.leases.holder(*index).is_none()).collect();
        if !indices.is_empty() {
            indices.iter().for_each(|index| self.leases.close(*index));
            self.grow(Growth::Pruned { indices });
        }
    }

    /// False for a result from before a restart, if it was pruned by a wider gap or by an incumbent that the crash
    /// lost. Its floor is true, but would keep the gap open for ever.
    fn is_fine_enough(&self, explored: &Explored) -> bool {
        let gap = self.ledger.proof.gap.unwrap_or_default();
        explored.floor.is_none() || explored.counts.indivisible > 0 || closes(explored.floor, self.best_cost(), gap)
    }

    fn best_cost(&self) -> Option<f64> {
        self.best_score().map(|best| best.cost)
    }

    fn branch(&self, Subtree { bound, nodes, state }: Subtree) -> Branch {
        Branch { stamp: self.settings.stamp, bound, nodes, state: Blob(state.into()) }
    }

    fn grow(&mut self, growth: Growth) {
        self.record(Record::Tree(growth));
    }
}
