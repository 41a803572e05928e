//! The journal's records of a proof. The rules for its other records hold here too.

use phipack_solver::tree::Counts;
use serde::{Deserialize, Serialize};

use super::blob::Blob;

/// An open subtree.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Branch {
    /// Of the run that made it.
    pub stamp: u32,
    pub bound: f64,
    pub nodes: u64,
    pub state: Blob,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Growth {
    /// The tree starts afresh from its root. `bound` is what remains proven.
    Planted {
        gap: f64,
        #[serde(rename = "release")]
        build: String,
        root: Branch,
        bound: Option<f64>,
    },
    /// A coordinator goes on with the tree.
    Resumed {
        gap: f64,
    },
    /// A worker closed part of a branch, and left `open`.
    Explored {
        index: u64,
        open: Vec<Branch>,
        floor: Option<f64>,
        counts: Counts,
        elapsed: f64,
    },
    /// These branches cannot beat the incumbent by more than the gap.
    Pruned {
        indices: Vec<u64>,
    },
    SetAside {
        index: u64,
        cause: String,
    },
}
