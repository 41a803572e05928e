//! The whole policy of a proof: who gets which branch, for how long, and how the workers are shared with the multistart.

use std::collections::BTreeMap;

use phipack_solver::tree::{Descent, Explored, Subtree, cutoff};

use super::standing::closes;
use super::{Branch, Growth};
use crate::record::Checkpoint;
use crate::state::{STRIKES_ALLOWED, strikes_for};
use crate::{Assignment, Record, Study, Ticket, WorkerId};

/// The tree gets this many times the work of the multistart.
const TREE_SHARE: u64 = 4;
const WORK_PER_SECOND: f64 = 1e6;
/// A descent is short while workers lack branches. Otherwise it takes a share of the time that the study has run,
/// within limits, and so does a start: either is the most that the end of a proof waits for.
const SHORT_DESCENT: f64 = 0.01;
const DESCENT_SECONDS: [f64; 2] = [0.1, 30.0];
const DESCENT_SHARE: f64 = 0.01;
const START_SHARE: f64 = 0.05;
/// Workers give nodes back while the pool has fewer branches than this, plus so many for each worker.
const POOL: usize = 128;
const POOL_PER_WORKER: usize = 3;
const MOST_GIVEN_BACK: usize = 8;

/// What a running study knows about its proof beyond the ledger.
#[derive(Default)]
pub struct Prover {
    tree_work: u64,
    start_work: u64,
    strikes: BTreeMap<u64, u32>,
}

impl Study {
    /// Goes on with the ledger's tree if that can still close the gap, and otherwise starts from `root`.
    pub fn prove(&mut self, root: Subtree, build: &str) {
        let (Some(gap), proof, best) = (self.ledger.limits.gap, &self.ledger.proof, self.best_cost()) else { return };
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
        self.prune();
    }

    /// Leases out the branch with the least bound, unless the multistart is due its share.
    pub(crate) fn lease_branch(&mut self, study: usize, worker: WorkerId) -> Option<Assignment> {
        let (gap, proof) = (self.ledger.limits.gap?, &self.ledger.proof);
        let has_starts = self.ledger.limits.starts.is_none_or(|starts| self.ledger.next_index < starts);
        if has_starts && self.prover.start_work <= self.prover.tree_work / TREE_SHARE {
            return None;
        }
        let is_free = |index: &u64| !self.leases.contains_key(index) && !proof.aside.contains_key(index);
        let free = proof.open.iter().filter(|(index, _)| is_free(index));
        let (&index, branch) = free.min_by(|first, second| first.1.bound.total_cmp(&second.1.bound))?;
        let (pool, workers) = (proof.open.len(), self.leases.len() + 1);
        let seconds = match pool < 2 * workers {
            true => SHORT_DESCENT,
            false => (DESCENT_SHARE * self.elapsed).clamp(DESCENT_SECONDS[0], DESCENT_SECONDS[1]),
        };
        let descent = Descent {
            subtree: Subtree { bound: branch.bound, nodes: branch.nodes, state: branch.state.0.to_vec() },
            gap,
            work: (seconds * WORK_PER_SECOND) as u64,
            give_back: (POOL + POOL_PER_WORKER * workers).saturating_sub(pool).min(MOST_GIVEN_BACK),
        };
        let (ticket, best) = (Ticket { study, index, stamp: branch.stamp }, self.ledger.best_value());
        self.leases.insert(index, worker);
        let (work, descent) = (descent.work, Some(descent));
        Some(Assignment { ticket, seed: 0, work, from: None, checkpoint: None, best, repeatable: false, descent })
    }

    /// The work that a start gets of what it was planned, which is all of it unless there is a proof to share with.
    pub(crate) fn allot(&mut self, planned: u64) -> u64 {
        let most = ((START_SHARE * self.elapsed * WORK_PER_SECOND) as u64).max(self.settings.unit);
        let work = if self.ledger.limits.gap.is_some() { planned.min(most) } else { planned };
        self.prover.start_work = self.prover.start_work.saturating_add(work.max(1));
        work
    }

    /// Lets a worker go on with a branch from before it lost its link, unless another has it by now.
    pub(crate) fn reclaim_branch(&mut self, ticket: Ticket, worker: WorkerId) -> bool {
        self.ledger.limits.gap.is_some()
            && self.is_open(ticket)
            && !self.ledger.proof.aside.contains_key(&ticket.index)
            && *self.leases.entry(ticket.index).or_insert(worker) == worker
    }

    /// Counts what became of a branch, unless that is known already. Gives the worker whose lease this ends.
    pub(crate) fn complete_branch(&mut self, ticket: Ticket, explored: Option<Explored>) -> Option<WorkerId> {
        if !self.is_open(ticket) {
            return None;
        }
        let (index, holder) = (ticket.index, self.leases.remove(&ticket.index));
        match explored.filter(|explored| self.is_fine_enough(explored)) {
            Some(Explored { open, floor, counts, work, .. }) => {
                let open = open.into_iter().map(|subtree| self.branch(subtree)).collect();
                self.grow(Growth::Explored { index, open, floor, counts, elapsed: self.elapsed });
                self.prover.tree_work = self.prover.tree_work.saturating_add(work);
                self.prover.strikes.remove(&index);
                self.prune();
            }
            None => self.strike_branch(index, false, "its result does not close the gap".into()),
        }
        holder
    }

    /// Counts a fault against a branch. `certain` says that the fault was its own.
    pub(crate) fn strike_branch(&mut self, index: u64, certain: bool, cause: String) {
        let strikes = self.prover.strikes.entry(index).or_default();
        *strikes += strikes_for(certain);
        if *strikes >= STRIKES_ALLOWED && self.ledger.proof.open.contains_key(&index) {
            self.grow(Growth::SetAside { index, cause });
        }
    }

    /// Closes the waiting branches that cannot beat the best. Workers do the same for those they hold.
    pub(crate) fn prune(&mut self) {
        let Some(cutoff) = self.best_cost().zip(self.ledger.limits.gap).map(|(best, gap)| cutoff(best, gap)) else {
            return;
        };
        let beaten = self.ledger.proof.open.iter().filter(|(_, branch)| branch.bound >= cutoff);
        let indices: Vec<u64> =
            beaten.map(|(index, _)| *index).filter(|index| !self.leases.contains_key(index)).collect();
        if !indices.is_empty() {
            self.grow(Growth::Pruned { indices });
        }
    }

    /// False for a result from before a restart, if it was pruned by a wider gap or by a best that the crash lost. Its
    /// floor is true, but would keep the gap open for ever.
    fn is_fine_enough(&self, explored: &Explored) -> bool {
        let gap = self.ledger.proof.gap.unwrap_or_default();
        explored.floor.is_none() || explored.counts.indivisible > 0 || closes(explored.floor, self.best_cost(), gap)
    }

    fn is_open(&self, ticket: Ticket) -> bool {
        self.ledger.proof.open.get(&ticket.index).is_some_and(|branch| branch.stamp == ticket.stamp)
    }

    fn best_cost(&self) -> Option<f64> {
        self.ledger.best_value().map(|best| self.settings.objective.cost(best))
    }

    fn branch(&self, Subtree { bound, nodes, state }: Subtree) -> Branch {
        Branch { stamp: self.settings.stamp, bound, nodes, state: Checkpoint(state.into()) }
    }

    fn grow(&mut self, growth: Growth) {
        self.record(Record::Tree(growth));
    }
}
