//! Makes a hardened layout valid without a polish: the bodies rest so far apart that the real shapes cannot touch.

use glam::Vec3A;
use phipack_model::Layout;

use super::harden::{Hardened, LOW_PRESSURE, PRECISION};
use super::hopper::BasinHopper;
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::energy::{Scene, Snapshot};
use crate::search::items::Spacing;
use crate::search::numeric::lbfgs::Stopping;

/// The room first left between copies, so that what overlap remains stays within it.
const MARGIN: f32 = 1e-4;
/// The share of the margin that may be used up.
const USABLE: f32 = 0.9;
/// Each attempt has these factors on the pressure and on the margin of the last.
const RELIEF: f32 = 0.4;
const WIDENING: f32 = 1.6;
const ATTEMPTS: usize = 6;
const UNWEDGING_ATTEMPTS: usize = 9;
/// A penetration depth that keeps more than this share from one attempt to the next is stuck.
const STUCK: f32 = 0.8;
/// An exact fit leaves no room for a margin, so its depth grows by more than this factor, and stays within so many margins.
const EXACT_FIT_GROWTH: f32 = 1.3;
const CLOSE_MARGINS: f32 = 8.0;
/// No later attempt undoes a depth of this.
const HOPELESS: f32 = 0.04;
/// A layout within so many is worth a check.
const HOPEFUL_MARGINS: f32 = 3.0;

/// How often a clearance is corrected, until the container is within this share of the margin of its given size.
const RESPREADINGS: usize = 8;
const MISFIT: f32 = 0.25;

/// One attempt, and what the one before came to.
struct Attempt {
    snapshot: Snapshot,
    margin: f32,
    pressure: f32,
    depth: f32,
    last_depth: f32,
}

impl Attempt {
    fn first(hardened: &Hardened, haste: f32) -> Self {
        let margin = haste * MARGIN * (1.0 + (hardened.snapshot.poses.len() as f32).sqrt() / 10.0);
        let snapshot = hardened.snapshot.clone();
        Self { snapshot, margin, pressure: haste * LOW_PRESSURE / 2.0, depth: f32::INFINITY, last_depth: f32::INFINITY }
    }

    fn ease(&mut self) {
        self.pressure *= RELIEF;
        self.margin *= WIDENING;
    }
}

impl<B: Bodies> BasinHopper<'_, B> {
    /// Shows `offer` layouts until it takes one. An error has the last, if its copies merely have no room for a margin.
    pub fn separate(
        &mut self,
        hardened: &Hardened,
        offer: &mut dyn FnMut(&Layout) -> bool,
    ) -> Result<(), Option<Box<Layout>>> {
        let mut attempt = Attempt::first(hardened, self.haste());
        for _ in 0..ATTEMPTS {
            let is_apart = self.try_apart(&mut attempt);
            let Attempt { depth, last_depth, margin, .. } = attempt;
            // Depths are summed over a pair's contacts, so the shapes may be apart although the sum is above the margin.
            let is_close = depth < CLOSE_MARGINS * margin;
            let layout = is_close.then(|| self.scene.container.layout(self.scene.items.problem, &attempt.snapshot));
            if (is_apart || depth < HOPEFUL_MARGINS * margin || depth > last_depth)
                && layout.as_ref().is_some_and(&mut *offer)
            {
                return Ok(());
            }
            let is_stuck = depth > STUCK * last_depth;
            if is_apart || (is_stuck && !is_close) || depth > HOPELESS {
                return Err(layout.map(Box::new));
            }
            if depth > EXACT_FIT_GROWTH * last_depth {
                // The margin itself causes the overlap, so the least margin leaves the least to mend.
                attempt.margin = MARGIN;
                self.try_apart(&mut attempt);
                return Err(Some(self.scene.container.layout(self.scene.items.problem, &attempt.snapshot).into()));
            }
            attempt.ease();
        }
        Err(None)
    }

    /// The same, but copies that have no room for a margin are moved elsewhere.
    pub fn unwedge(
        &mut self,
        hardened: &Hardened,
        random: &mut Random,
        should_stop: &mut dyn FnMut() -> bool,
    ) -> Option<Layout> {
        let mut attempt = Attempt::first(hardened, self.haste());
        for _ in 0..UNWEDGING_ATTEMPTS {
            if self.try_apart(&mut attempt) {
                return Some(self.scene.container.layout(self.scene.items.problem, &attempt.snapshot));
            }
            if should_stop() {
                break;
            }
            if attempt.depth > STUCK * attempt.last_depth {
                self.make_room(attempt.margin, attempt.margin, random);
                self.rest(5.0 * LOW_PRESSURE, self.most_iterations, PRECISION * self.scene.tuning.precision);
                self.scene.save(&mut attempt.snapshot);
                attempt.pressure = LOW_PRESSURE;
                attempt.depth = f32::INFINITY;
            }
            attempt.ease();
        }
        None
    }

    /// Brings the attempt to rest, and says whether every overlap is within its margin.
    fn try_apart(&mut self, attempt: &mut Attempt) -> bool {
        self.rest_apart(attempt);
        for _ in 0..RESPREADINGS {
            let Scene { container, items, .. } = &mut self.scene;
            let is_misfit = |given: Vec3A| !given.abs_diff_eq(container.size.extent, MISFIT * attempt.margin);
            if !container.spread.is_some_and(|spread| is_misfit(spread.extent)) {
                break;
            }
            attempt.snapshot = container.adopt(&container.layout(items.problem, &attempt.snapshot));
            self.rest_apart(attempt);
        }
        attempt.last_depth = std::mem::replace(&mut attempt.depth, self.scene.worst.sqrt());
        attempt.depth + self.gap_drift() < USABLE * attempt.margin
    }

    fn rest_apart(&mut self, attempt: &mut Attempt) {
        self.load(&attempt.snapshot, Spacing { margin: attempt.margin, ..Spacing::EXACT });
        let precision = PRECISION / 2.0 * self.scene.tuning.precision;
        let gain = precision * f64::from(attempt.pressure) * self.scene.len() as f64;
        self.relaxer.squeeze(&mut self.scene, attempt.pressure, Stopping::at_rest(self.most_iterations, gain));
        self.scene.save(&mut attempt.snapshot);
    }
}
