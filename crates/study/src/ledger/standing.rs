//! What the tree has proven, set against the best packing.

use phipack_model::Objective;
use phipack_solver::tree::{Counts, LEAST_GAP};
use serde::Serialize;

use super::ending::Ending;
use super::proof::Proof;
use super::statistics::Improvement;

/// The share of its cost by which a packing may undercut the bound through rounding alone.
const ROUNDING: f64 = LEAST_GAP / 10.0;

/// Its serialised form is part of `status --json`, so keys may be added but never changed.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Standing {
    /// No packing has a better value.
    pub bound: Option<f64>,
    /// Between the best and the bound, as a share of the best.
    pub gap: Option<f64>,
    /// The gap is as small as was asked for.
    pub optimal: bool,
    /// There is no packing at all.
    pub infeasible: bool,
    /// `None` unless a proof was asked for.
    pub nodes: Option<Nodes>,
    pub bound_history: Vec<Improvement>,
    /// Why the last branch that kept failing was set aside.
    #[serde(skip)]
    pub failure: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Nodes {
    pub open: u64,
    #[serde(flatten)]
    pub counts: Counts,
}

impl Proof {
    pub fn standing(&self, objective: Objective, best: Option<f64>) -> Standing {
        let cost = best.map(|best| objective.cost(best));
        let bound = self.bound_under(cost);
        let open = self.open.values().map(|branch| branch.nodes);
        // The cost of a cost is the value again.
        let as_value = |point: &Improvement| Improvement { value: objective.cost(point.value), ..*point };
        let below = |point: &&Improvement| bound.is_some_and(|bound| point.value < bound);
        let last = self.history.last().zip(bound).map(|(last, value)| Improvement { value, ..*last });
        Standing {
            bound: bound.map(|bound| objective.cost(bound)),
            gap: cost.zip(bound).map(|(cost, bound)| (cost - bound) / cost.abs()),
            optimal: self.gap.is_some_and(|gap| closes(bound, cost, gap)),
            infeasible: self.is_empty() && best.is_none(),
            nodes: self.gap.map(|_| Nodes { open: open.fold(0, u64::saturating_add), counts: self.counts }),
            bound_history: self.history.iter().filter(below).chain(&last).map(as_value).collect(),
            failure: self.aside.last_key_value().map(|(_, cause)| cause.clone()),
        }
    }

    /// Whether any branch is left to explore.
    pub(crate) fn has_work(&self) -> bool {
        self.open.len() > self.aside.len()
    }

    /// How a proof to this gap has ended, if it has, when the best packing has this cost.
    pub fn ending(&self, gap: f64, best: Option<f64>) -> Option<Ending> {
        if closes(self.bound_under(best), best, gap) {
            Some(Ending::Proven)
        } else if self.is_empty() && best.is_none() {
            Some(Ending::Infeasible)
        } else {
            (self.gap == Some(gap) && !self.has_work()).then_some(Ending::Exhausted)
        }
    }

    /// The bound, unless the best packing refutes it, as only a faulty worker can bring about.
    pub(crate) fn bound_under(&self, best: Option<f64>) -> Option<f64> {
        let Some(best) = best else { return self.bound };
        self.bound.filter(|bound| *bound <= best + ROUNDING * best.abs()).map(|bound| bound.min(best))
    }

    /// Whether every node has been found to hold no packing.
    fn is_empty(&self) -> bool {
        self.gap.is_some() && self.bound.is_none()
    }
}

/// Whether a bound is within the gap of the best cost.
pub fn closes(bound: Option<f64>, best: Option<f64>, gap: f64) -> bool {
    bound.zip(best).is_some_and(|(bound, best)| best - bound <= gap * best.abs())
}
