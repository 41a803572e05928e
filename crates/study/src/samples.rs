//! Made-up settings and results, for the tests of this crate and of those that store a study.

use phipack_model::{Layout, Objective, Placement, Pose};

use super::{Candidate, Outcome, Packing, Settings};

pub fn settings(repeatable: bool, stamp: u32) -> Settings {
    Settings {
        objective: Objective::Size,
        seed: 7,
        unit: 1000,
        copies: 10,
        kinds: 2,
        classic: false,
        repeatable,
        stamp,
    }
}

/// A packing that can be told from any with another `mark`.
pub fn candidate(value: f64, mark: u64) -> Candidate {
    let placements = vec![Placement::new(0, Pose::Planar { position: [1.0 / 3.0, mark as f64].into(), degrees: 17.5 })];
    Candidate {
        value,
        packing: Packing::new(&Layout { sizes: vec![value], hull: Default::default(), scale: 1.0, placements }.into()),
    }
}

pub fn outcome(value: f64, mark: u64) -> Outcome {
    Outcome {
        value: Some(value),
        candidate: Some(candidate(value, mark)),
        work: 1000,
        seconds: 0.001,
        resumed: false,
        explored: None,
    }
}
