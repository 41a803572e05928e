//! What a study remembers of its past. None of it grows with the number of starts.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::record::{Elite, Start};

const MOST_POINTS: usize = 512;
const MOST_HOSTS: usize = 256;
/// Two values this close, as a share of their size, are taken for the same optimum.
const SAME_VALUE: f64 = 1e-7;
/// The weight that the earlier tasks keep in a [`Pace`] when another ends.
const PACE_MEMORY: f64 = 0.7;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Statistics {
    /// The best over time. A long history loses its smallest steps.
    pub history: Vec<Improvement>,
    /// An even sample of the starts' values: one in every `2^thinnings`.
    pub spread: Vec<f64>,
    thinnings: u32,
    values_seen: u64,
    /// The starts that reached the best value on their own.
    pub hits: u64,
    /// What each machine has done.
    pub hosts: BTreeMap<String, Tally>,
    pub pace: Pace,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Improvement {
    pub elapsed: f64,
    pub value: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub starts: u64,
    pub seconds: f64,
}

/// The speed of recent tasks, the longer ones counting for more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Pace {
    work: f64,
    seconds: f64,
}

pub fn same_value(first: f64, second: f64) -> bool {
    (first - second).abs() <= SAME_VALUE * first.abs()
}

/// A worker's name is `HOST:PROCESS`.
pub fn host_of(worker: &str) -> &str {
    worker.split(':').next().unwrap_or_default()
}

impl Pace {
    pub fn note(&mut self, work: u64, seconds: f64) {
        *self = Self { work: PACE_MEMORY * self.work + work as f64, seconds: PACE_MEMORY * self.seconds + seconds };
    }

    /// Work a second, once it has been measured.
    pub fn rate(self) -> Option<f64> {
        (self.work > 0.0 && self.seconds > 0.0).then(|| self.work / self.seconds)
    }
}

impl Statistics {
    pub fn note_best(&mut self, value: f64, elapsed: f64) {
        match self.history.last() {
            Some(last) if last.value == value => return,
            Some(last) if same_value(last.value, value) => {}
            _ => self.hits = 0,
        }
        self.history.push(Improvement { elapsed, value });
        if self.history.len() > MOST_POINTS {
            let step = |index: &usize| (self.history[*index].value - self.history[index - 1].value).abs();
            let least = (1..MOST_POINTS).min_by(|first, second| step(first).total_cmp(&step(second)));
            self.history.remove(least.unwrap_or(1));
        }
    }

    pub fn note_start(&mut self, start: &Start, best: Option<&Elite>) {
        if !start.resumed {
            self.pace.note(start.work, start.seconds);
        }
        let host = host_of(&start.worker);
        let host = if self.hosts.len() < MOST_HOSTS || self.hosts.contains_key(host) { host } else { "(others)" };
        let tally = self.hosts.entry(host.to_owned()).or_default();
        *tally = Tally { starts: tally.starts + 1, seconds: tally.seconds + start.seconds };

        let Some(value) = start.value else { return };
        // A run that merely kept the value it was handed says nothing about how hard that value is to find.
        let on_its_own = |best: &Elite| !start.continued || best.start == Some(start.index);
        self.hits += u64::from(best.is_some_and(|best| same_value(best.value, value) && on_its_own(best)));
        if self.values_seen.trailing_zeros() >= self.thinnings {
            self.spread.push(value);
        }
        self.values_seen += 1;
        if self.spread.len() >= 2 * MOST_POINTS {
            self.spread = self.spread.iter().copied().step_by(2).collect();
            self.thinnings += 1;
        }
    }
}
