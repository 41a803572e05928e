//! An anneal's best layout: the one with the least content once the pressure is off.

use serde::{Deserialize, Serialize};

use super::chains::Chain;
use super::{Anneal, Progress};
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::hopping::{Hardened, Setback};
use crate::search::start;

/// A jam lowers the pressure by this factor, or by less while other chains are left.
const JAM_RELIEF: f32 = 0.5;
/// Each jam gives a new start this much more room.
const JAM_ROOM: f32 = 1.3;
/// From this far along the schedule, no jam is left to later moves.
const LAST_CHANCE: f32 = 0.9;

/// From this far along the schedule, a layout that may be wedged is made valid whenever it gains this share.
const FIRST_VERIFIED: f32 = 0.2;
const WORTH_VERIFYING: f64 = 0.002;

/// The layout with the least content at no pressure so far.
#[derive(Clone, Serialize, Deserialize)]
pub struct Best {
    pub hardened: Hardened,
    /// Whether separating its copies made it valid, once that has been tried.
    pub separated: Option<bool>,
    pub is_polished: bool,
}

impl Best {
    pub fn is_valid(&self) -> bool {
        self.separated == Some(true)
    }
}

impl<B: Bodies> Anneal<'_, '_, B> {
    /// Makes the leading chain's lowest layout the run's best if it is better at no pressure too.
    pub(super) fn harden(&mut self, progress: &mut Progress, pressure: f32, along: f32, random: &mut Random) {
        let tuning = self.hopper.scene.tuning;
        let is_alone = progress.chains.len() == 1;
        let leader = &mut progress.chains[0];
        if std::mem::replace(&mut leader.is_hardened, true) {
            return;
        }
        let to_beat = progress.best.as_ref().map_or(f64::INFINITY, |best| best.hardened.content * (1.0 - 1e-6));
        let mut outcome = self.hopper.harden(&leader.lowest, pressure, to_beat);
        if let Err(Setback::Jammed(energy)) = outcome {
            // The moves to come, under a falling pressure, are likely to undo a light jam.
            if energy < tuning.bearable_jam * pressure * (LAST_CHANCE - along) {
                leader.is_hardened = false;
                return;
            }
            progress.ceiling = pressure
                * if is_alone && !self.is_detailed_and_stiff() { JAM_RELIEF } else { JAM_RELIEF.sqrt().sqrt() };
            let has_no_way_back = progress.best.is_none()
                && (2 * progress.stage >= self.stages() || (is_alone && self.is_detailed_and_stiff()));
            if tuning.untangles || has_no_way_back {
                (leader.current, outcome) = self.hopper.untangle(progress.ceiling, to_beat, random);
                leader.lowest.clone_from(&leader.current);
            }
        }
        match outcome {
            Ok(hardened) => {
                self.run.estimate(self.value(&hardened, 1.0));
                progress.best = Some(Best { hardened, separated: None, is_polished: false });
            }
            Err(Setback::Beaten) => {}
            Err(Setback::Jammed(_)) if !is_alone => drop(progress.chains.remove(0)),
            Err(Setback::Jammed(_)) => {
                *leader = Chain::new(if let Some(best) = &progress.best {
                    best.hardened.snapshot.clone()
                } else {
                    progress.restarts += 1;
                    let roominess = JAM_ROOM.powi(progress.restarts.min(5));
                    start::insert_greedily(&mut self.hopper.scene, roominess, random, &mut || self.run.should_stop());
                    self.hopper.scene.snapshot()
                });
            }
        }
    }

    /// A new start would jam as soon, and they are too dear to make many.
    fn is_detailed_and_stiff(&self) -> bool {
        self.detailed.is_some() && self.hopper.scene.tuning.wedges
    }

    /// Whether to learn now if the best is wedged, so that the rest of the run is not built on it.
    pub(super) fn is_worth_verifying(&self, progress: &Progress, along: f32) -> bool {
        let content = |best: &Option<Best>| best.as_ref().map_or(f64::INFINITY, |best| best.hardened.content);
        let gains = content(&progress.best) < (1.0 - WORTH_VERIFYING) * content(&progress.valid);
        self.hopper.scene.tuning.wedges && along > FIRST_VERIFIED && gains
    }

    /// Goes back to the last valid layout if the best could not be made valid.
    pub(super) fn give_up_if_wedged(&mut self, progress: &mut Progress) {
        match &progress.best {
            Some(best) if best.is_valid() => progress.valid = Some(best.clone()),
            Some(Best { separated: Some(false), .. }) if self.hopper.scene.tuning.wedges => {
                progress.best.clone_from(&progress.valid);
                if progress.chains.len() > 1 {
                    progress.chains.remove(0);
                } else if let Some(valid) = &progress.valid {
                    progress.chains[0] = Chain::new(valid.hardened.snapshot.clone());
                }
            }
            _ => {}
        }
    }
}
