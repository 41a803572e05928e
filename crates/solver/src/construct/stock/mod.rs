//! Packings of stock that are valid by construction.
//!
//! `sequence` fills one container after another. `filling` has the constructions fill one of a `kind`, from a
//! `selection` of the copies that are left, and `lone` finds a pose for a part that only just fits. `search` goes
//! on from there, by tilings and by `repacking`, where the parts fit exactly or are nearly boxes.

mod filling;
mod job;
mod kind;
mod lone;
mod repacking;
mod search;
mod selection;
mod sequence;

use phipack_model::Layout;

use self::filling::{FILL_BUDGET, Request};
use self::job::Job;
use crate::Task;
use crate::frame::Frame;
use crate::polish::Shapes;
use crate::run::Run;

/// Fills containers with copies, which are counted by the user's items. Its results do not depend on earlier calls.
pub struct Packer<'a> {
    job: Job<'a>,
}

impl<'a> Packer<'a> {
    pub fn new(frame: &'a Frame, shapes: &'a dyn Shapes) -> Self {
        Self { job: Job::new(frame, shapes) }
    }

    /// One container of a kind, filled with as much price as it can from at most `counts` copies; may be empty.
    /// Books its work to the run.
    pub fn fill(&mut self, kind: usize, counts: &[usize], prices: &[f64], run: &mut Run) -> Layout {
        let request = Request { job: &self.job, kind, cut: None, counts, prices, budget: FILL_BUDGET, seed: 0 };
        self.job.kinds[kind].layout(request.fill(run))
    }

    /// These copies in at most `available[kind]` containers (`usize::MAX` for no limit), by the problem's objective.
    /// What finds no room is left out.
    pub fn pack(&mut self, counts: &[usize], available: &[usize], run: &mut Run) -> Vec<Layout> {
        sequence::pack(&self.job, counts, available, 0, run)
    }
}

/// Offers the run the first packing, if that has all the copies that it must have.
pub fn offer_first(packer: &mut Packer, run: &mut Run) {
    let layouts = packer.pack(&packer.job.counts(), &packer.job.available(), run);
    if packer.job.is_whole(&layouts) {
        let offered = run.offer_all(&layouts);
        let has_tether = run.frame.problem.distances.iter().any(|rule| rule.max.is_some());
        debug_assert!(offered.is_ok() || has_tether, "only a greatest distance is unheeded");
    }
}

/// Takes the share of the task's work that the job's likeness to boxes or tiles deserves, and offers the run what it
/// finds. It starts from the run's best, or afresh.
pub fn search(packer: &Packer, task: &Task, run: &mut Run) {
    search::run(&packer.job, task, run);
}
