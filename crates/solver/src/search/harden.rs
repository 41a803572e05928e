//! Takes the pressure off a soft layout, to learn what it is worth and to make it valid.

use glam::Vec3A;
use phipack_model::Layout;
use serde::{Deserialize, Serialize};

use super::bodies::Bodies;
use super::cast::Spacing;
use super::lbfgs::Limits;
use super::scene::{Scene, Snapshot};
use super::walk::Walk;
use crate::Random;

/// The pressure at which overlaps are shallow enough to extrapolate from.
const LOW_PRESSURE: f32 = 4e-4;
/// The room first left between items, so that what overlap remains stays within it.
const MARGIN: f32 = 1e-4;
/// No pressure that is left explains an overlap this deep.
pub(super) const DEEP: f32 = 0.012;
const ITERATIONS: usize = 600;
/// How often the gaps may be brought in line with the scale, at one pressure.
const RESCALINGS: usize = 20;

/// A layout at low pressure.
#[derive(Clone, Serialize, Deserialize)]
pub struct Hardened {
    pub snapshot: Snapshot,
    /// The content that its container would have at no pressure.
    pub content: f64,
}

/// Why a layout did not harden into a better one.
pub enum Setback {
    Beaten,
    /// Overlaps of this energy stay without any pressure: the layout was good only because items were soft.
    Jammed(f32),
}

impl<B: Bodies> Walk<'_, B> {
    /// Loads a snapshot, with the problem's distances scaled to it and this margin.
    pub fn load(&mut self, snapshot: &Snapshot, margin: f32, swell: f32) {
        let scale = self.scene.enclosure.scale_at(self.scene.cast.problem, snapshot.size.extent);
        self.scene.load(snapshot, Spacing { factor: (1.0 / scale) as f32, margin, swell });
    }

    /// Under the scale objective, how far the gaps are from what the container's present size calls for.
    fn gap_drift(&self) -> f32 {
        let Scene { cast, enclosure, .. } = &self.scene;
        let due = 1.0 / enclosure.scale_at(cast.problem, enclosure.size.extent) as f32;
        let widest = cast.kinds.iter().map(|kind| kind.wall.max(2.0 * kind.padding)).fold(0.0, f32::max);
        (due / cast.spacing.factor - 1.0).abs() * widest
    }

    /// The most by which a real shape sticks out of its body.
    pub fn slack(&self) -> f32 {
        self.scene.cast.kinds.iter().map(|kind| kind.measures.slack).fold(0.0, f32::max)
    }

    /// Lowers the pressure on a snapshot in steps, as long as it may come out below the content `rival`.
    pub fn harden(&mut self, snapshot: &Snapshot, mut pressure: f32, rival: f64) -> Result<Hardened, Setback> {
        // In an exact fit the sketches overlap for good, which a very low pressure would blow out of proportion.
        let lowest = LOW_PRESSURE.max(0.3 * self.slack()).min(pressure / 2.0);
        self.load(snapshot, 0.0, 0.0);
        self.rest(pressure, 0, 0.0);
        let (worst, mut cutoff) = (self.scene.worst, f64::INFINITY);
        loop {
            pressure = (0.2 * pressure).max(lowest);
            let unit = f64::from(pressure);
            let gain = 0.02 * self.scene.tuning.precision * unit * self.scene.len() as f64;
            let limits = Limits { iterations: ITERATIONS, gain, cutoff: cutoff * unit, patience: 16.0 };
            let mut soft = self.descent.squeeze(&mut self.scene, pressure, limits) / unit;
            for _ in 0..RESCALINGS {
                if self.gap_drift() < 0.1 * pressure {
                    break;
                }
                self.load(&self.scene.snapshot(), 0.0, 0.0);
                soft = self.descent.squeeze(&mut self.scene, pressure, limits) / unit;
            }
            // The overlaps hold half of the energy that the container will gain.
            let content = 2.0 * soft - self.scene.enclosure.content();
            let is_deep = self.scene.worst.sqrt() > DEEP + 4.0 * self.slack();
            if soft.is_nan() || (is_deep && (pressure == lowest || self.scene.worst > 0.5 * worst) && soft <= cutoff) {
                return Err(Setback::Jammed(((soft - self.scene.enclosure.content()) * unit) as f32));
            }
            if soft > rival || (pressure == lowest && content >= rival) {
                return Err(Setback::Beaten);
            }
            if pressure == lowest {
                return Ok(Hardened { snapshot: self.scene.snapshot(), content });
            }
            cutoff = rival;
        }
    }

    /// The layout stretched to the content that it would have at no pressure.
    pub fn released(&self, hardened: &Hardened) -> Snapshot {
        let mut snapshot = hardened.snapshot.clone();
        if !self.scene.enclosure.stretches.is_empty() {
            let extent = self.scene.enclosure.stretched(snapshot.size.extent, hardened.content);
            let ratio = extent.max(Vec3A::splat(1e-9)) / snapshot.size.extent.max(Vec3A::splat(1e-9));
            snapshot.poses.iter_mut().for_each(|pose| pose.position *= ratio);
            snapshot.size.extent = extent;
        }
        snapshot
    }

    /// A layout that should be valid without a polish: the bodies rest so far apart that the real shapes cannot touch.
    /// With `unwedging`, items that have no room for that are moved elsewhere, and otherwise left to be mended.
    pub fn separate(
        &mut self,
        hardened: &Hardened,
        mut unwedging: Option<&mut Random>,
        should_stop: &mut dyn FnMut() -> bool,
    ) -> Option<Layout> {
        let mut snapshot = hardened.snapshot.clone();
        let mut margin = MARGIN * (1.0 + (snapshot.poses.len() as f32).sqrt() / 10.0);
        let (mut pressure, mut last_depth) = (LOW_PRESSURE / 2.0, f32::INFINITY);
        for _ in 0..if unwedging.is_some() { 9 } else { 6 } {
            self.load(&snapshot, margin, 0.0);
            let gain = 0.01 * self.scene.tuning.precision * f64::from(pressure) * self.scene.len() as f64;
            let limits = Limits { iterations: ITERATIONS, gain, cutoff: f64::INFINITY, patience: 0.0 };
            self.descent.squeeze(&mut self.scene, pressure, limits);
            self.scene.save(&mut snapshot);
            // An exact fit leaves no room for a margin, so its overlap grows with that.
            let depth = self.scene.worst.sqrt();
            let is_stuck = depth > 0.8 * last_depth;
            let is_exact_fit = depth > 1.3 * std::mem::replace(&mut last_depth, depth) && depth < 8.0 * margin;
            if depth + self.gap_drift() < 0.9 * margin || (is_exact_fit && unwedging.is_none()) {
                return Some(self.scene.enclosure.layout(self.scene.cast.problem, &snapshot));
            }
            if should_stop() {
                break;
            }
            if let Some(random) = &mut unwedging
                && is_stuck
            {
                self.make_room(margin, margin, random);
                self.rest(5.0 * LOW_PRESSURE, ITERATIONS, 0.02 * self.scene.tuning.precision);
                self.scene.save(&mut snapshot);
                (pressure, last_depth) = (LOW_PRESSURE, f32::INFINITY);
            }
            (pressure, margin) = (0.4 * pressure, 1.6 * margin);
        }
        None
    }
}
