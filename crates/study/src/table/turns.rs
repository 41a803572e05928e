//! The order in which the studies of a table get their time.

use super::Entry;
use crate::study::Study;

/// The share of its time that each study has had when a pass is over. The passes rise and fall through the counts in
/// turn, so that gains travel both ways.
const PASSES: [f64; 2] = [0.6, 1.0];

/// A stretch in which a study's clock runs and its tasks go out.
#[derive(Clone, Copy)]
pub struct Turn {
    pub study: usize,
    /// By the study's clock. With none, it lasts as long as the study.
    pub ends: Option<f64>,
}

pub fn turns(entries: &[Entry], studies: &[Study]) -> Vec<Turn> {
    let is_open = |&study: &usize| entries[study].takes_turns && studies[study].ending().is_none();
    let mut order: Vec<usize> = (0..studies.len()).filter(is_open).collect();
    // Only the time that is ahead of all is split. So an interrupted first pass goes on where it was, and a table
    // whose limit is raised gets every pass again.
    let spent = order.iter().map(|&study| studies[study].elapsed).fold(f64::INFINITY, f64::min);
    let mut turns = Vec::new();
    for share in PASSES {
        let end = |limit: f64| limit - (1.0 - share) * (limit - spent);
        turns.extend(order.iter().map(|&study| Turn { study, ends: studies[study].ledger.limits.seconds.map(end) }));
        order.reverse();
    }
    turns
}
