//! Hands in an anneal's best layout: makes it valid, and polishes it.

use phipack_model::Layout;
use rand::SeedableRng;

use super::best::Best;
use super::{Anneal, Progress, SMALL_POLISH};
use crate::Random;
use crate::polish::{Condition, Polisher};
use crate::run::Run;
use crate::search::bodies::Bodies;
use crate::search::hopping::{Hardened, MOST_ITERATIONS};

/// Before its end, a run spends at most these shares of its work on hardening layouts, and on making them valid.
const HARDENING_SHARE: f64 = 0.08;
const REPORTING_SHARE: f64 = 0.12;
/// A polish that takes less work than this is not worth leaving to a task of its own.
const TINY_POLISH: u64 = 100_000;
/// One mending may take this share of a run.
const MENDING_SHARE: f64 = 0.15;
/// Moving wedged copies multiplies the content by at least about this.
const UNWEDGING_LOSS: f64 = 1.03;
/// The most of a value that the margins of separating cost, and about how wide they are.
const MARGINS_LOSS: f64 = 0.002;
const CLOSING: f64 = 2e-4;

impl<B: Bodies> Anneal<'_, '_, B> {
    /// After a stage: learns what its leading chain is worth and hands that in, as far as the run can afford to.
    pub(super) fn report(&mut self, progress: &mut Progress, pressure: f32, along: f32, random: &mut Random) {
        let before = self.work();
        let is_last = progress.stage + 1 == self.stages();
        let allowance = |share: f64, spent: u64| ((share * before as f64) as u64).saturating_sub(spent);
        let is_brief = self.task.work <= self.hopper.scene.tuning.brief && self.run.watch.best().is_some();
        // A run whose descents are cut short would spend all that it has on one hardening.
        let is_hasty = self.hopper.most_iterations < MOST_ITERATIONS / 2;
        let may_harden =
            allowance(HARDENING_SHARE, progress.hardening_work) > 0 && !is_brief && !is_hasty && !self.is_fine;
        if (is_last || may_harden) && !self.run.should_stop() {
            self.harden(progress, pressure, along, random);
        }
        let hardened = self.work();
        progress.hardening_work += hardened - before;
        let allowance = allowance(REPORTING_SHARE, progress.reporting_work);
        if !is_last && allowance > 0 && (self.could_win(progress) || self.is_worth_verifying(progress, along)) {
            self.separate(progress);
            self.give_up_if_wedged(progress);
            if self.polish_work() < allowance.min(self.polish_budget()) {
                self.polish(progress, 2 * allowance);
            }
        }
        progress.reporting_work += self.work() - hardened;
    }

    /// The objective's value, were a hardened layout's content multiplied by `factor`.
    pub(super) fn value(&self, hardened: &Hardened, factor: f64) -> f64 {
        self.hopper.scene.container.value_at(self.polisher.problem, &hardened.snapshot.size, factor * hardened.content)
    }

    /// Whether the run's best may beat the incumbent, given how rough its estimate is.
    fn could_win(&self, progress: &Progress) -> bool {
        let doubt = 2.0 * (self.hopper.scene.tuning.precision + f64::from(self.hopper.slack()));
        // A layout that is valid in full detail is worth what it shows, whatever its sketches gave.
        let is_close = |best: &Best| self.detailed.is_some() && best.is_valid() && self.run.is_within(MARGINS_LOSS);
        progress.best.as_ref().is_some_and(|best| self.beats_incumbent(best, 1.0 - doubt) || is_close(best))
    }

    /// Whether it would, were its content multiplied by `factor`.
    fn beats_incumbent(&self, best: &Best, factor: f64) -> bool {
        let cost = self.polisher.problem.objective.cost(self.value(&best.hardened, factor));
        self.run.incumbent().is_none_or(|incumbent| cost < incumbent)
    }

    /// Offers the best with a margin around every copy.
    fn separate(&mut self, progress: &mut Progress) {
        if let Some(best @ Best { separated: None, .. }) = &mut progress.best
            && !self.run.should_stop()
        {
            let is_valid = self.offer_apart(&best.hardened)
                || (self.hopper.scene.tuning.untangles && self.offer_unwedged(&best.hardened));
            best.separated = Some(is_valid);
        }
    }

    /// Ends the run with the best that can be made of its best layout.
    pub(super) fn finish(&mut self, progress: &mut Progress, polish: u64) {
        self.separate(progress);
        let is_valid = progress.best.as_ref().is_some_and(Best::is_valid);
        // A study that has a packing polishes its best in a task of its own.
        let is_alone = self.run.watch.best().is_none() || self.is_fine;
        let small = if is_alone { SMALL_POLISH } else { TINY_POLISH };
        let is_affordable = polish <= small.max(self.polish_budget());
        if is_affordable || (!is_valid && self.run.incumbent().is_none()) {
            self.polish(progress, (2 * polish).max(3 * self.polish_budget() / 4).max(2 * SMALL_POLISH));
        }
        if let Some(best) = progress.best.as_ref().filter(|_| !is_valid && !self.hopper.scene.tuning.untangles)
            && self.beats_incumbent(best, UNWEDGING_LOSS)
        {
            self.offer_unwedged(&best.hardened);
        }
        if !is_affordable {
            self.close_up();
        }
    }

    /// Puts the true shapes in contact where a whole polish is too dear.
    fn close_up(&mut self) {
        if self.run.is_within(0.0)
            && let Some(layout) = self.run.best_layout()
        {
            self.polisher.mend(layout, CLOSING, self.mending_allowance(), self.run);
        }
    }

    fn mending_allowance(&self) -> u64 {
        (2 * SMALL_POLISH).max((MENDING_SHARE * self.task.work as f64) as u64)
    }

    fn offer_apart(&mut self, hardened: &Hardened) -> bool {
        let Self { hopper, detailed, polisher, run, .. } = self;
        let offer = &mut |layout: &Layout| run.should_stop() || offer_trimmed(polisher, layout, run).is_ok();
        let outcome = match detailed {
            Some(detailed) => detailed.separate(hardened, offer),
            None => hopper.separate(hardened, offer),
        };
        self.work();
        match outcome {
            Ok(()) => true,
            Err(Some(mut layout)) => {
                self.polisher.shapes.wrap(self.polisher.problem, &mut layout);
                let allowance = self.mending_allowance();
                self.run
                    .offer(&layout)
                    .map_or_else(|miss| self.polisher.mend(*layout, miss, allowance, self.run), |()| true)
            }
            Err(_) => false,
        }
    }

    /// Moving wedged copies costs room, but far less time than polishing until they fit.
    fn offer_unwedged(&mut self, hardened: &Hardened) -> bool {
        let mut random = Random::seed_from_u64(self.task.seed);
        let layout = self.hopper.unwedge(hardened, &mut random, &mut || self.run.should_stop());
        self.work();
        let Some(layout) = layout else { return false };
        let is_valid = offer_trimmed(self.polisher, &layout, self.run).is_ok();
        if is_valid && self.detailed.is_some() {
            self.offer_apart(&Hardened { snapshot: self.hopper.scene.snapshot(), ..*hardened });
        }
        is_valid
    }

    fn polish(&mut self, progress: &mut Progress, allowance: u64) {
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

fn offer_trimmed(polisher: &Polisher, layout: &Layout, run: &mut Run) -> Result<(), f64> {
    let mut trimmed = layout.clone();
    polisher.trim(&mut trimmed);
    run.offer(&trimmed)
}
