//! The working layout of a large problem, which several starts improve at once, each in its own region.

use std::sync::Arc;

use phipack_model::{Problem, Solution};
use phipack_solver::stitch;

use super::Study;
use crate::candidate::Candidate;
use crate::ledger::{Packing, Plan, Record, Share, Working};
use crate::policy::regions;

pub(crate) struct Regions {
    pub problem: Arc<Problem>,
    pub most: usize,
}

impl Study {
    /// Gives a start a region of the working layout; `None` if all are held.
    pub(super) fn in_a_region(&mut self, plan: Plan, workers: usize) -> Option<Plan> {
        let count = self.regions.as_ref()?.most.min(workers);
        let Working { id, root, .. } = self.renewed_working()?;
        let open = self.ledger.open.iter().filter(|(index, _)| !self.ledger.aside.contains_key(index));
        let shares = open.filter_map(|(_, open)| open.plan.share).filter(|share| share.root == root);
        let held: Vec<_> = shares.map(|share| share.region).collect();
        let region = regions::vacant(count, &held)?;
        Some(Plan { from: Some(id), share: Some(Share { region, root }), ..plan })
    }

    /// Takes what a start made of its region into the working layout, however it ranks.
    pub(super) fn stitch_in(&mut self, plan: Plan, candidate: &Candidate) -> Option<()> {
        let problem = &self.regions.as_ref()?.problem;
        let share = plan.share?;
        let working = self.ledger.working.filter(|working| working.root == share.root)?;
        let stored = |id: u64| self.ledger.packings.get(&id)?.solution(problem).layouts.pop();
        let packing = if plan.from == Some(working.id) {
            // No other region has changed meanwhile.
            candidate.packing.clone()
        } else {
            let own = share.region.copies(problem, &stored(plan.from?)?);
            let mut layout = stored(working.id)?;
            let mut improved = candidate.packing.solution(problem).layouts.pop()?;
            // The tighter of the two containers is kept, or else the working layout would never shrink.
            if candidate.score.cost < working.cost {
                let others: Vec<_> =
                    (0..layout.placements.len()).filter(|copy| own.binary_search(copy).is_err()).collect();
                stitch(problem, &mut improved, &layout, &others);
                layout = improved;
            } else {
                stitch(problem, &mut layout, &improved, &own);
            }
            Packing::new(problem, &Solution::from(layout))
        };
        let working = Working { id: self.ledger.next_packing, cost: working.cost.min(candidate.score.cost), ..working };
        self.record(Record::Working { working, packing: Some(packing) });
        Some(())
    }

    /// The working layout, which begins again from the incumbent if that has another root and is clearly better.
    fn renewed_working(&mut self) -> Option<Working> {
        let incumbent = *self.ledger.pool.first()?;
        let cost = incumbent.score(self.settings.objective).cost;
        // What a start has found counts in the working layout's cost only once the start has ended.
        let root = incumbent.start.and_then(|index| self.ledger.open.get(&index)?.plan.share).map(|share| share.root);
        let is_beaten = |working: Working| root != Some(working.root) && regions::is_clearly_better(cost, working.cost);
        if self.ledger.working.is_none_or(is_beaten) {
            let working = Working { id: incumbent.id, root: incumbent.id, cost };
            self.record(Record::Working { working, packing: None });
        }
        self.ledger.working
    }
}
