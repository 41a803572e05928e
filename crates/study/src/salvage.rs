//! Makes a sound ledger from a journal that has gaps. Finished starts and packings count wherever they stand. A proof
//! counts only up to the first gap, since a bound that misses a branch would be false.

use std::collections::BTreeSet;

use crate::ledger::{Ledger, Limits, Record};
use crate::policy::multistart::{self, Situation};
use crate::settings::Settings;

pub struct Salvage {
    ledger: Ledger,
    /// The ledger that it began with accounts for the starts before this one.
    first_index: u64,
    /// The starts that were issued or done since.
    seen: BTreeSet<u64>,
    has_gap: bool,
    losses: Losses,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Losses {
    /// Of the best ones that the study keeps.
    pub packings: usize,
    /// The records of the proof that came after a gap.
    pub proof_steps: usize,
}

impl Salvage {
    /// Goes on from a snapshot, or from an empty ledger.
    pub fn new(ledger: Ledger) -> Self {
        let first_index = ledger.next_index;
        Self { ledger, first_index, seen: BTreeSet::new(), has_gap: false, losses: Losses::default() }
    }

    /// One record or more is missing here.
    pub fn note_gap(&mut self) {
        self.has_gap = true;
    }

    pub fn take(&mut self, record: &Record) {
        let next_index = self.ledger.next_index;
        let counts = match record {
            Record::Issued { index, .. } => self.is_new(*index),
            Record::Done(start) => self.is_new(start.index) || self.ledger.open.contains_key(&start.index),
            Record::Tree(_) => {
                self.losses.proof_steps += usize::from(self.has_gap);
                !self.has_gap
            }
            Record::SetAside { .. } => !self.has_gap,
            _ => true,
        };
        if counts {
            self.ledger.apply(record);
        }
        self.ledger.next_index = self.seen.last().map_or(next_index, |last| last + 1);
    }

    /// Every start that is not known to be done is open in the ledger, so that it is done again.
    pub fn finish(self, settings: Settings) -> (Ledger, Losses) {
        let Self { mut ledger, first_index, seen, mut losses, .. } = self;
        let Ledger { next_index, elapsed, .. } = ledger;
        let has_packing = |id: &u64| ledger.packings.contains_key(id);
        losses.packings = ledger.pool.extract_if(.., |elite| !has_packing(&elite.id)).count();
        ledger.working.take_if(|working| !has_packing(&working.id));
        ledger.loans.retain(|_, id| has_packing(id));
        let orphans = ledger.open.iter().filter(|(_, open)| open.plan.parents().any(|id| !has_packing(&id)));
        let unknown = (first_index..next_index).filter(|index| !seen.contains(index));
        let afresh: Vec<u64> = orphans.map(|(index, _)| *index).chain(unknown).collect();
        // Planned as under `--starts` alone, where a start must be the very one that was lost.
        let limits = Limits { starts: Some(next_index), ..Limits::default() };
        let settings = &Settings { repeatable: true, ..settings };
        for index in afresh {
            let situation = Situation { settings, ledger: &ledger, limits, index, elapsed, rate: None, workers: 1 };
            ledger.apply(&Record::Issued { index, plan: multistart::next(&situation) });
        }
        ledger.next_index = next_index;
        (ledger, losses)
    }

    fn is_new(&mut self, index: u64) -> bool {
        index >= self.first_index && self.seen.insert(index)
    }
}
