//! How long a descent into the tree is, and how the workers are shared between the tree and the multistart.

use phipack_solver::tree::{Descent, Subtree};

/// The tree gets this many times the work of the multistart.
const TREE_SHARE: u64 = 4;
const WORK_PER_SECOND: f64 = 1e6;
/// With fewer open branches than this for each worker, descents are short, so that the tree spreads quickly.
const SCARCE_BRANCHES_PER_WORKER: usize = 2;
const SHORT_DESCENT_SECONDS: f64 = 0.01;
/// Otherwise a descent takes a share of the time that the study has run, within limits, and so does a start: either is
/// the most that the end of a proof waits for.
const DESCENT_SHARE: f64 = 0.01;
const LEAST_DESCENT_SECONDS: f64 = 0.1;
const MOST_DESCENT_SECONDS: f64 = 30.0;
const START_SHARE: f64 = 0.05;
/// Workers hand nodes back while there are fewer open branches than this, plus so many for each worker.
const WANTED_BRANCHES: usize = 128;
const WANTED_BRANCHES_PER_WORKER: usize = 3;
const MOST_HANDED_BACK: usize = 8;

/// The work that each side has had from this coordinator.
#[derive(Default)]
pub struct Shares {
    tree: u64,
    starts: u64,
}

impl Shares {
    pub fn note_branch(&mut self, work: u64) {
        self.tree = self.tree.saturating_add(work);
    }

    pub fn note_start(&mut self, work: u64) {
        self.starts = self.starts.saturating_add(work.max(1));
    }

    pub fn a_start_is_due(&self) -> bool {
        self.starts <= self.tree / TREE_SHARE
    }
}

/// `branches` are open in all, and `workers` hold a task.
pub fn descent(subtree: Subtree, gap: f64, branches: usize, workers: usize, elapsed: f64) -> Descent {
    let seconds = if branches < SCARCE_BRANCHES_PER_WORKER * workers {
        SHORT_DESCENT_SECONDS
    } else {
        (DESCENT_SHARE * elapsed).clamp(LEAST_DESCENT_SECONDS, MOST_DESCENT_SECONDS)
    };
    let lacking = (WANTED_BRANCHES + WANTED_BRANCHES_PER_WORKER * workers).saturating_sub(branches);
    Descent { subtree, gap, work: (seconds * WORK_PER_SECOND) as u64, give_back: lacking.min(MOST_HANDED_BACK) }
}

/// The most work for a start that runs beside a proof.
pub fn longest_start(elapsed: f64, unit: u64) -> u64 {
    ((START_SHARE * elapsed * WORK_PER_SECOND) as u64).max(unit)
}
