//! The decision tree's part of a ledger. Every packing lies in an open branch or costs at least the floor, and each
//! record keeps that true: a branch goes only in the record that holds all that became of it.
//!
//! Bounds here are costs, so less is better.

use std::collections::BTreeMap;

use phipack_solver::tree::Counts;
use serde::{Deserialize, Serialize};

use super::growth::{Branch, Growth};
use super::statistics::Improvement;

/// Tickets with this index or more are for branches, and the rest for starts.
pub const FIRST_BRANCH: u64 = 1 << 48;
const MOST_POINTS: usize = 512;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Proof {
    /// The gap that was last asked for; `None` if no proof ever was.
    pub(crate) gap: Option<f64>,
    /// Only this build can read the branches.
    #[serde(rename = "release")]
    pub(crate) build: String,
    /// With those that are leased or set aside.
    pub(crate) open: BTreeMap<u64, Branch>,
    /// Why each was set aside. It still counts for the bound, and the next coordinator tries it again.
    pub(super) aside: BTreeMap<u64, String>,
    branches_made: u64,
    /// The least bound of the closed nodes.
    pub(crate) floor: Option<f64>,
    /// The highest bound proven so far, also by an earlier tree.
    pub(crate) bound: Option<f64>,
    pub(super) counts: Counts,
    /// The bound over time, thinned.
    pub(super) history: Vec<Improvement>,
}

impl Proof {
    pub fn apply(&mut self, growth: &Growth) {
        match growth {
            Growth::Planted { gap, build, root, bound } => {
                self.gap = Some(*gap);
                self.build = build.clone();
                self.floor = None;
                self.bound = *bound;
                self.history.retain(|_| bound.is_some());
                self.open.clear();
                self.aside.clear();
                self.add(root);
            }
            Growth::Resumed { gap } => {
                self.gap = Some(*gap);
                self.aside.clear();
            }
            Growth::Explored { index, open, floor, counts, .. } => {
                self.close(*index, *floor);
                open.iter().for_each(|branch| self.add(branch));
                self.counts += *counts;
            }
            Growth::Pruned { indices } => {
                for index in indices {
                    let Some(&Branch { bound, nodes, .. }) = self.open.get(index) else { continue };
                    self.close(*index, Some(bound));
                    self.counts += Counts { beaten: nodes, ..Counts::default() };
                }
            }
            Growth::SetAside { index, cause } => drop(self.aside.insert(*index, cause.clone())),
        }
        let least = self.open.values().map(|branch| branch.bound).chain(self.floor).reduce(f64::min);
        self.bound = least.map(|least| self.bound.map_or(least, |bound| bound.max(least)));
        if let (Growth::Explored { elapsed, .. }, Some(bound)) = (growth, self.bound) {
            self.note(Improvement { elapsed: *elapsed, value: bound });
        }
    }

    /// The index that the next new branch gets.
    pub(crate) fn next_index(&self) -> u64 {
        FIRST_BRANCH + self.branches_made
    }

    fn add(&mut self, branch: &Branch) {
        self.open.insert(self.next_index(), branch.clone());
        self.branches_made += 1;
    }

    fn close(&mut self, index: u64, floor: Option<f64>) {
        self.open.remove(&index);
        self.aside.remove(&index);
        self.floor = self.floor.into_iter().chain(floor).reduce(f64::min);
    }

    fn note(&mut self, point: Improvement) {
        if self.history.last().is_none_or(|last| last.value < point.value) {
            if self.history.len() >= MOST_POINTS {
                self.history = self.history.iter().copied().step_by(2).collect();
            }
            self.history.push(point);
        }
    }
}
