//! An anneal's best layout: choosing it, making it valid and polishing it.

use rand::SeedableRng;
use serde::{Deserialize, Serialize};

use super::chains::Chain;
use super::{Anneal, Progress};
use crate::Random;
use crate::polish::Condition;
use crate::search::bodies::Bodies;
use crate::search::hopping::{Hardened, Setback};
use crate::search::start;

/// A jam lowers the pressure by this factor, or by less while other chains are left.
const JAM_RELIEF: f32 = 0.5;
/// Each jam gives a new start this much more room.
const JAM_ROOM: f32 = 1.3;
/// From this far along the schedule, no jam is left to later moves.
const LAST_CHANCE: f32 = 0.9;

/// The layout with the least content at no pressure so far.
#[derive(Serialize, Deserialize)]
pub struct Best {
    hardened: Hardened,
    /// Whether separating its copies made it valid, once that has been tried.
    separated: Option<bool>,
    is_polished: bool,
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
            progress.ceiling = pressure * if is_alone { JAM_RELIEF } else { JAM_RELIEF.sqrt().sqrt() };
            if tuning.untangles || (2 * progress.stage >= self.stages() && progress.best.is_none()) {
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

    /// The objective's value, were a hardened layout's content multiplied by `factor`.
    fn value(&self, hardened: &Hardened, factor: f64) -> f64 {
        self.hopper.scene.container.value_at(
            self.polisher.problem,
            hardened.snapshot.size.extent,
            factor * hardened.content,
        )
    }

    /// Whether the run's best may beat the incumbent, given how rough its estimate is.
    pub(super) fn could_win(&self, progress: &Progress) -> bool {
        let doubt = 2.0 * (self.hopper.scene.tuning.precision + f64::from(self.hopper.slack()));
        let cost = |best: &Best| self.polisher.problem.objective.cost(self.value(&best.hardened, 1.0 - doubt));
        progress.best.as_ref().is_some_and(|best| self.run.incumbent().is_none_or(|incumbent| cost(best) < incumbent))
    }

    /// Offers the best with a margin around every copy.
    pub(super) fn separate(&mut self, progress: &mut Progress) {
        if let Some(best @ Best { separated: None, .. }) = &mut progress.best
            && !self.run.should_stop()
        {
            // Moving wedged copies costs room, but far less time than polishing many solids until they fit.
            let mut random = Random::seed_from_u64(self.task.seed);
            let is_valid = self.offer_apart(&best.hardened, None)
                || (self.hopper.scene.tuning.untangles && self.offer_apart(&best.hardened, Some(&mut random)));
            best.separated = Some(is_valid);
        }
    }

    fn offer_apart(&mut self, hardened: &Hardened, unwedging: Option<&mut Random>) -> bool {
        let should_stop = &mut || self.run.should_stop();
        let layout = match unwedging {
            Some(random) => self.hopper.unwedge(hardened, random, should_stop),
            None => self.hopper.separate(hardened, should_stop),
        };
        self.work();
        layout.is_some_and(|mut layout| {
            self.polisher.shapes.wrap(self.polisher.problem, &mut layout);
            self.run.offer(&layout).map_or_else(|miss| self.polisher.mend(layout, miss, self.run), |()| true)
        })
    }

    pub(super) fn polish(&mut self, progress: &mut Progress, allowance: u64) {
        if (self.is_fine || self.could_win(progress))
            && let Some(best @ Best { is_polished: false, .. }) = &mut progress.best
        {
            best.is_polished = true;
            let layout =
                self.hopper.scene.container.layout(self.polisher.problem, &self.hopper.released(&best.hardened));
            self.polisher.polish(layout, Condition::Tight, allowance, self.run);
        }
    }
}
