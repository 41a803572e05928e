//! A table's entries against the best known values.

use std::collections::BTreeMap;

use phipack_model::Objective;
use serde::Serialize;

/// Values that differ by less than this share are the same optimum.
const SAME_VALUE: f64 = 1e-7;
/// Values with fewer decimals than this are taken to be exact.
const FEWEST_ROUNDED_DECIMALS: usize = 3;

#[derive(Clone, Copy)]
pub struct Known {
    value: f64,
    /// By how much a value may differ and still be level with it.
    margin: f64,
}

/// Its serialised form is part of `status --json`.
#[derive(Clone, Copy, Serialize)]
pub struct Comparison {
    pub value: f64,
    /// The share of the known value by which the best is worse; negative where it is better.
    pub gap: Option<f64>,
    pub verdict: Verdict,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Ahead,
    Level,
    Behind,
}

impl Known {
    /// By the number of copies. The values may be rounded or cut short at the last decimal that any of them has.
    pub fn all(values: &BTreeMap<usize, f64>) -> BTreeMap<usize, Self> {
        let decimals = |value: &f64| value.to_string().split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let most = values.values().map(decimals).max().filter(|&most| most >= FEWEST_ROUNDED_DECIMALS);
        let last_place = most.map_or(0.0, |most| 10_f64.powi(-(most as i32)));
        values
            .iter()
            .map(|(&copies, &value)| (copies, Self { value, margin: last_place.max(SAME_VALUE * value) }))
            .collect()
    }

    /// The worst value that is not behind.
    pub fn target(self, objective: Objective) -> f64 {
        self.value + objective.cost(self.margin)
    }

    pub fn compare(self, objective: Objective, best: Option<f64>) -> Comparison {
        let verdict = match best.filter(|&best| !objective.beats(self.target(objective), best)) {
            None => Verdict::Behind,
            Some(best) if (best - self.value).abs() > self.margin => Verdict::Ahead,
            Some(_) => Verdict::Level,
        };
        let gap = best.map(|best| (objective.cost(best) - objective.cost(self.value)) / self.value);
        Comparison { value: self.value, gap, verdict }
    }
}
