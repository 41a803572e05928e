//! An anneal's best layout: choosing it, making it valid and polishing it.

use rand::SeedableRng;
use serde::{Deserialize, Serialize};

use super::field::Runner;
use super::{Anneal, Progress};
use crate::Random;
use crate::polish::Condition;
use crate::search::bodies::Bodies;
use crate::search::harden::{Hardened, Setback};
use crate::search::start;

/// A jam lowers the pressure by this factor, or by less while other runners are left.
const JAM_RELIEF: f32 = 0.5;
/// Each jam gives a new start this much more room.
const JAM_ROOM: f32 = 1.3;
/// From this far along the schedule, no jam is left to later moves.
const LAST_CHANCE: f32 = 0.9;

/// The layout with the least content at no pressure so far.
#[derive(Serialize, Deserialize)]
pub struct Champion {
    hardened: Hardened,
    /// Whether separating its items made it valid, once that has been tried.
    separated: Option<bool>,
    is_polished: bool,
}

impl Champion {
    pub fn is_valid(&self) -> bool {
        self.separated == Some(true)
    }
}

impl<B: Bodies> Anneal<'_, '_, B> {
    /// Makes the leader's lowest layout the champion if it is better at no pressure too.
    pub(super) fn harden(&mut self, progress: &mut Progress, pressure: f32, along: f32, random: &mut Random) {
        let (tuning, is_alone) = (self.walk.scene.tuning, progress.field.len() == 1);
        let leader = &mut progress.field[0];
        if std::mem::replace(&mut leader.is_hardened, true) {
            return;
        }
        let rival =
            progress.champion.as_ref().map_or(f64::INFINITY, |champion| champion.hardened.content * (1.0 - 1e-6));
        let mut outcome = self.walk.harden(&leader.lowest, pressure, rival);
        if let Err(Setback::Jammed(energy)) = outcome {
            // The moves to come, under a falling pressure, are likely to undo a light jam.
            if energy < tuning.bearable_jam * pressure * (LAST_CHANCE - along) {
                leader.is_hardened = false;
                return;
            }
            progress.ceiling = pressure * if is_alone { JAM_RELIEF } else { JAM_RELIEF.sqrt().sqrt() };
            if tuning.untangles || (2 * progress.stage >= self.stages() && progress.champion.is_none()) {
                (leader.current, outcome) = self.walk.untangle(progress.ceiling, rival, random);
                leader.lowest.clone_from(&leader.current);
            }
        }
        match outcome {
            Ok(hardened) => {
                self.run.estimate(self.value(&hardened, 1.0));
                progress.champion = Some(Champion { hardened, separated: None, is_polished: false });
            }
            Err(Setback::Beaten) => {}
            Err(Setback::Jammed(_)) if !is_alone => drop(progress.field.remove(0)),
            Err(Setback::Jammed(_)) => {
                *leader = Runner::new(if let Some(champion) = &progress.champion {
                    champion.hardened.snapshot.clone()
                } else {
                    progress.restarts += 1;
                    let roominess = JAM_ROOM.powi(progress.restarts.min(5));
                    start::insert_greedily(&mut self.walk.scene, roominess, random, &mut || self.run.should_stop());
                    self.walk.scene.snapshot()
                });
            }
        }
    }

    /// The objective's value, were a hardened layout's content multiplied by `factor`.
    fn value(&self, hardened: &Hardened, factor: f64) -> f64 {
        self.walk.scene.enclosure.value_at(
            self.polisher.problem,
            hardened.snapshot.size.extent,
            factor * hardened.content,
        )
    }

    /// Whether the champion may beat the best packing known, given how rough its estimate is.
    pub(super) fn could_win(&self, progress: &Progress) -> bool {
        let doubt = 2.0 * (self.walk.scene.tuning.precision + f64::from(self.walk.slack()));
        let cost =
            |champion: &Champion| self.polisher.problem.objective.cost(self.value(&champion.hardened, 1.0 - doubt));
        progress
            .champion
            .as_ref()
            .is_some_and(|champion| self.run.incumbent().is_none_or(|rival| cost(champion) < rival))
    }

    /// Offers the champion with a margin around every item.
    pub(super) fn separate(&mut self, progress: &mut Progress) {
        if let Some(champion @ Champion { separated: None, .. }) = &mut progress.champion
            && !self.run.should_stop()
        {
            // Moving wedged items costs room, but far less time than polishing many solids until they fit.
            let mut random = Random::seed_from_u64(self.task.seed);
            let is_valid = self.offer_apart(&champion.hardened, None)
                || (self.walk.scene.tuning.untangles && self.offer_apart(&champion.hardened, Some(&mut random)));
            champion.separated = Some(is_valid);
        }
    }

    fn offer_apart(&mut self, hardened: &Hardened, unwedging: Option<&mut Random>) -> bool {
        let layout = self.walk.separate(hardened, unwedging, &mut || self.run.should_stop());
        self.work();
        layout.is_some_and(|mut layout| {
            self.polisher.shapes.wrap(self.polisher.problem, &mut layout);
            self.run.offer(&layout).map_or_else(|miss| self.polisher.mend(layout, miss, self.run), |()| true)
        })
    }

    pub(super) fn polish(&mut self, progress: &mut Progress, allowance: u64) {
        if (self.is_fine || self.could_win(progress))
            && let Some(champion @ Champion { is_polished: false, .. }) = &mut progress.champion
        {
            champion.is_polished = true;
            let layout =
                self.walk.scene.enclosure.layout(self.polisher.problem, &self.walk.released(&champion.hardened));
            self.polisher.polish(layout, Condition::Tight, allowance, self.run);
        }
    }
}
