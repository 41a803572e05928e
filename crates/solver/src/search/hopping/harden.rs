//! Takes the pressure off a soft layout, to learn what it is worth.

use serde::{Deserialize, Serialize};

use super::hopper::BasinHopper;
use crate::search::bodies::Bodies;
use crate::search::energy::{Scene, Snapshot};
use crate::search::items::Spacing;
use crate::search::numeric::lbfgs::Stopping;

/// The pressure at which overlaps are shallow enough to extrapolate from.
pub(super) const LOW_PRESSURE: f32 = 4e-4;
/// In an exact fit the sketches overlap for good, so the pressure stays above this times their slack.
const PRESSURE_A_SLACK: f32 = 0.3;
/// Each step lowers the pressure by this factor.
const RELIEF: f32 = 0.2;
/// No pressure that is left explains a penetration depth of this, beyond what the sketches do.
pub(super) const DEEP: f32 = 0.012;
/// A descent at low pressure has this factor on the usual precision.
pub(super) const PRECISION: f64 = 0.02;
const PATIENCE: f64 = 16.0;
/// How often the gaps may be brought in line with the scale, at one pressure, and the drift that is left for each unit of it.
const RESCALINGS: usize = 20;
const DRIFT: f32 = 0.1;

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
    /// Overlaps of this energy stay without any pressure: the layout was good only because copies were soft.
    Jammed(f32),
}

impl<B: Bodies> BasinHopper<'_, B> {
    /// Loads a snapshot, with the problem's distances scaled to it.
    pub fn load(&mut self, snapshot: &Snapshot, spacing: Spacing) {
        self.failed_untyings = 0;
        let scale = self.scene.container.scale_at(self.scene.items.problem, snapshot.size.extent);
        self.scene.load(snapshot, Spacing { factor: (1.0 / scale) as f32, ..spacing });
    }

    /// Under the scale objective, how far the gaps are from what the container's present size calls for.
    pub(super) fn gap_drift(&self) -> f32 {
        let Scene { items, container, .. } = &self.scene;
        let due = 1.0 / container.scale_at(items.problem, container.size.extent) as f32;
        let widest = items.packed().map(|(_, item)| item.wall.max(2.0 * item.padding)).fold(0.0, f32::max);
        (due / items.spacing.factor - 1.0).abs() * widest
    }

    /// The most by which a real shape sticks out of its body.
    pub fn slack(&self) -> f32 {
        let Scene { items, container, .. } = &self.scene;
        let pinned = container.pins.iter().map(|pin| &items.list[pin.item]);
        items.packed().map(|(_, item)| item).chain(pinned).map(|item| item.measures.slack).fold(0.0, f32::max)
    }

    /// Lowers the pressure on a snapshot in steps, as long as it may come out below the content `to_beat`.
    pub fn harden(&mut self, snapshot: &Snapshot, mut pressure: f32, to_beat: f64) -> Result<Hardened, Setback> {
        let lowest = (LOW_PRESSURE * self.haste()).max(PRESSURE_A_SLACK * self.slack()).min(pressure / 2.0);
        self.load(snapshot, Spacing::EXACT);
        self.rest(pressure, 0, 0.0);
        let first_worst = self.scene.worst;
        let mut cutoff = f64::INFINITY;
        loop {
            pressure = (RELIEF * pressure).max(lowest);
            let energy_per_pressure = self.energy_per_pressure(pressure, cutoff);
            let content = self.scene.container.content();
            // With quadratic contacts V(P) = V(0) - kP and E/P = V(0) - kP/2, so V(0) = 2 E/P - V(P).
            let unloaded_content = 2.0 * energy_per_pressure - content;
            let is_deep = self.scene.worst.sqrt() > DEEP + self.scene.tuning.harmless_slacks * self.slack();
            let stays = pressure == lowest || self.scene.worst > first_worst / 2.0;
            if energy_per_pressure.is_nan() || (is_deep && stays && energy_per_pressure <= cutoff) {
                return Err(Setback::Jammed(((energy_per_pressure - content) * f64::from(pressure)) as f32));
            }
            if energy_per_pressure > to_beat || (pressure == lowest && unloaded_content >= to_beat) {
                return Err(Setback::Beaten);
            }
            if pressure == lowest {
                return Ok(Hardened { snapshot: self.scene.snapshot(), content: unloaded_content });
            }
            cutoff = to_beat;
        }
    }

    /// Brings the scene to rest, unless that would not get it below `cutoff`.
    fn energy_per_pressure(&mut self, pressure: f32, cutoff: f64) -> f64 {
        let unit = f64::from(pressure);
        let gain = PRECISION * self.scene.tuning.precision * unit * self.scene.len() as f64;
        let stopping = Stopping { iterations: self.most_iterations, gain, cutoff: cutoff * unit, patience: PATIENCE };
        let mut energy = self.relaxer.squeeze(&mut self.scene, pressure, stopping);
        for _ in 0..RESCALINGS {
            if self.gap_drift() < DRIFT * pressure {
                break;
            }
            self.load(&self.scene.snapshot(), Spacing::EXACT);
            energy = self.relaxer.squeeze(&mut self.scene, pressure, stopping);
        }
        energy / unit
    }

    /// The layout stretched to the content that it would have at no pressure.
    pub fn released(&self, hardened: &Hardened) -> Snapshot {
        let mut snapshot = hardened.snapshot.clone();
        if !self.scene.container.stretches.is_empty() {
            let extent = self.scene.container.stretched(snapshot.size.extent, hardened.content);
            let ratio = snapshot.size.ratio_to(extent);
            snapshot.poses.iter_mut().for_each(|pose| pose.position *= ratio);
            snapshot.size.extent = extent;
        }
        snapshot
    }
}
