//! The journal's records. Every later release must read them: add variants, and fields with `#[serde(default)]`, but
//! never rename or remove one. They are stored as JSON, so every number must be finite.
//!
//! A record holds a decision rather than its cause, so that a replay does not depend on the policy of the day.

use phipack_model::{Objective, Score};
use phipack_solver::{Operator, Region};
use serde::{Deserialize, Serialize};

use super::blob::Blob;
use super::growth::Growth;
use super::packing::Packing;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Record {
    /// A coordinator took the study up.
    Opened {
        #[serde(rename = "release")]
        build: String,
        limits: Limits,
    },
    /// The seconds that the study has run, over all its coordinators.
    Clock {
        elapsed: f64,
    },
    Issued {
        index: u64,
        #[serde(rename = "task")]
        plan: Plan,
    },
    Checkpoint {
        index: u64,
        state: Blob,
    },
    /// A packing joined the pool, which is now this.
    Kept {
        id: u64,
        packing: Packing,
        pool: Vec<Elite>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        birth: Option<Birth>,
        elapsed: f64,
    },
    /// A packing of so many copies, which is another count than the study's, may be gone on from.
    Borrowed {
        id: u64,
        copies: usize,
        packing: Packing,
    },
    /// The working layout is now this. It comes with its packing unless that is stored already.
    Working {
        working: Working,
        packing: Option<Packing>,
    },
    Done(Start),
    /// The task failed or took its worker down.
    Struck {
        index: u64,
        strikes: u32,
    },
    SetAside {
        index: u64,
        cause: String,
    },
    Tree(Growth),
}

/// A study ends at the first of these that it reaches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub seconds: Option<f64>,
    /// 0 is no limit: it leaves a proof to find its own packings.
    pub starts: Option<u64>,
    pub target: Option<f64>,
    /// Asks for a proof that the best is within this share of the optimum.
    #[serde(default)]
    pub gap: Option<f64>,
}

impl Limits {
    /// For a study that was given no limit.
    pub const FALLBACK: Self = Self { seconds: Some(10.0), starts: None, target: None, gap: None };

    /// Whether the end does not depend on the order or the speed of the tasks.
    pub fn are_repeatable(self) -> bool {
        [self.seconds, self.target, self.gap] == [None; 3]
    }
}

/// A start that was issued.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub stamp: u32,
    pub seed: u64,
    pub work: u64,
    /// The time that it may take. With none, it does all its work.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seconds: Option<f64>,
    /// Without one, the solver chooses.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub operator: Option<Operator>,
    /// The id of the packing that the task goes on from, and of the second parent of a crossover.
    pub from: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mate: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub share: Option<Share>,
}

impl Plan {
    pub fn parents(&self) -> impl Iterator<Item = u64> + use<> {
        self.from.into_iter().chain(self.mate)
    }
}

/// How a packing came into the pool.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Birth {
    pub operator: Option<Operator>,
    /// The id of the packing that its task went on from.
    pub parent: Option<u64>,
    /// What its operator is credited with.
    pub reward: f64,
}

/// A start's part of the working layout.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Share {
    pub region: Region,
    /// That of the working layout when the start was issued.
    pub root: u64,
}

/// The layout that starts improve region by region. It need not be valid, and is never shown.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Working {
    /// Of its packing.
    pub id: u64,
    /// The id of the incumbent that it began as.
    pub root: u64,
    /// The least of the checked packings that went into it.
    pub cost: f64,
}

/// One of the best packings known.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Elite {
    pub id: u64,
    /// What is shown. It does not rank the packing.
    pub value: f64,
    /// The cost and the tie-break. The first release stored none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    score: Option<[f64; 2]>,
    /// The index of the task that found it; none for a packing that the user gave.
    pub start: Option<u64>,
    /// False for a packing reported while its task was still running.
    pub finished: bool,
}

impl Elite {
    pub fn new(id: u64, value: f64, Score { cost, tie_break }: Score, start: Option<u64>, finished: bool) -> Self {
        Self { id, value, score: Some([cost, tie_break]), start, finished }
    }

    pub fn score(&self, objective: Objective) -> Score {
        self.score.map_or(objective.score(self.value), |[cost, tie_break]| Score { cost, tie_break })
    }
}

/// A start that ran to its end.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Start {
    pub index: u64,
    pub seed: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub operator: Option<Operator>,
    pub value: Option<f64>,
    /// Whether the coordinator checked a solution of this value. It checks only those that it may keep.
    pub checked: bool,
    /// Whether it went on from a packing of the pool.
    pub continued: bool,
    /// Whether it went on from a checkpoint, in which case `seconds` counts only from there.
    pub resumed: bool,
    pub work: u64,
    pub seconds: f64,
    /// The study's clock when it ended.
    pub elapsed: f64,
    pub worker: String,
}
