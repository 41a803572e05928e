//! The packings that a study keeps: its own in the pool, and those that it borrows from nearby counts.

use std::collections::BTreeMap;
use std::sync::Arc;

use phipack_model::{Problem, Score, Solution};
use phipack_solver::Sites;

use super::Study;
use crate::candidate::Candidate;
use crate::event::Ticket;
use crate::ledger::{Birth, Elite, Ledger, OpenTask, Packing, Record};
use crate::policy::pool::{Admission, Rules, STALLED};

/// Tells packings apart by their geometry.
pub(crate) struct Likeness {
    problem: Arc<Problem>,
    /// By the id of a packing in the pool, once it has been compared.
    sites: BTreeMap<u64, Sites>,
}

impl Likeness {
    pub fn new(problem: &Arc<Problem>) -> Self {
        Self { problem: problem.clone(), sites: BTreeMap::new() }
    }

    /// Whether a packing of the ledger resembles this one, which is to get the next id.
    fn resembles(&mut self, packing: &Packing, ledger: &Ledger, id: u64) -> bool {
        let Some(stored) = ledger.packings.get(&id) else { return false };
        for (id, packing) in [(ledger.next_packing, packing), (id, stored)] {
            self.sites.entry(id).or_insert_with(|| Sites::new(&self.problem, &packing.solution(&self.problem)));
        }
        self.sites[&ledger.next_packing].resembles(&self.sites[&id])
    }
}

impl Study {
    /// The worst score of a solution that is worth checking; `None` while any is.
    pub fn worst_wanted(&self) -> Option<Score> {
        let worst = self.rules().worst_wanted(&self.ledger.pool, |elite| has_stalled(&self.ledger, elite));
        // A region may have gained even where the whole has not.
        worst.filter(|_| self.regions.is_none())
    }

    /// Offers a packing for the pool. It has no ticket if the user gave it.
    pub fn offer(&mut self, Candidate { value, score, packing }: Candidate, ticket: Option<Ticket>, finished: bool) {
        let id = self.ledger.next_packing;
        let newcomer = Elite::new(id, value, score, ticket.map(|ticket| ticket.index), finished);
        let plan = ticket.and_then(|ticket| match self.open_task(ticket)? {
            OpenTask::Start(start) => Some(start.plan),
            OpenTask::Branch(_) => None,
        });
        let rules = self.rules();
        let Self { ledger, likeness, .. } = self;
        // All that comes of the working layout descends from the incumbent, and is kept only if it leads.
        let parent = plan.and_then(|plan| plan.share.and(ledger.pool.first()).map(|best| best.id).or(plan.from));
        let resembles = |elite: &Elite| match likeness {
            Some(likeness) => likeness.resembles(&packing, ledger, elite.id),
            None => Some(elite.id) == parent,
        };
        if let Some(Admission { pool, reward }) =
            rules.admit(&ledger.pool, newcomer, resembles, |elite| has_stalled(ledger, elite))
        {
            let birth = Birth { operator: plan.and_then(|plan| plan.operator), parent, reward };
            self.record(Record::Kept { id, packing, pool, birth: Some(birth), elapsed: self.elapsed });
            self.prune();
        }
        if let Some(likeness) = &mut self.likeness {
            likeness.sites.retain(|id, _| self.ledger.pool.iter().any(|elite| elite.id == *id));
        }
    }

    /// Lets later starts go on from a packing of the same items at another count. It replaces an earlier one of as
    /// many copies. A study that is repeatable keeps it, but does not use it.
    pub fn borrow(&mut self, solution: &Solution) {
        let copies = solution.layouts.iter().map(|layout| layout.placements.len()).sum();
        let packing = Packing::explicit(solution);
        let Ledger { loans, packings, next_packing, .. } = &self.ledger;
        if loans.get(&copies).and_then(|id| packings.get(id)) != Some(&packing) {
            self.record(Record::Borrowed { id: *next_packing, copies, packing });
        }
    }

    fn rules(&self) -> Rules {
        Rules { objective: self.settings.objective, places: self.places, tangles: self.settings.tangles }
    }
}

fn has_stalled(ledger: &Ledger, elite: &Elite) -> bool {
    ledger.breeding.tries_of(elite) >= STALLED
}
