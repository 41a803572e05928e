//! Made-up settings and results, for the tests of this crate and of those that store a study.

use phipack_model::{Layout, Objective, Placement, Pose};
use phipack_solver::Operator;

use crate::candidate::Candidate;
use crate::event::{Event, Ticket, WorkerId};
use crate::ledger::Packing;
use crate::settings::Settings;
use crate::task::{Detail, Outcome};

pub fn settings(repeatable: bool, stamp: u32) -> Settings {
    Settings {
        objective: Objective::Size,
        seed: 7,
        unit: 1000,
        settling: 0,
        copies: 10,
        items: 2,
        fresh: Operator::FRESH.map(|operator| (operator, f64::from(operator == Operator::Random))),
        tangles: false,
        polishes: true,
        classic: false,
        repeatable,
        stamp,
    }
}

/// A packing that can be told from any with another `mark`.
pub fn candidate(value: f64, mark: u64) -> Candidate {
    let placements = vec![Placement::new(0, Pose::Planar { position: [1.0 / 3.0, mark as f64].into(), degrees: 17.5 })];
    let layout = Layout::new(vec![value], placements);
    Candidate { value, score: Objective::Size.score(value), packing: Packing::plain(&layout) }
}

/// The end of a start, with the [`candidate`] of this value and mark.
pub fn done(worker: WorkerId, ticket: Ticket, value: f64, mark: u64) -> Event {
    let outcome = Outcome { value: Some(value), work: 1000, seconds: 0.001, detail: Detail::Start { resumed: false } };
    Event::Done { worker, ticket, outcome, candidate: Some(candidate(value, mark)) }
}
