//! The energy of one copy at a trial pose, and the few Levenberg-Marquardt steps that lower it.

use glam::{Mat3A, Vec3A};

use super::evaluate::tether;
use super::pinned::{self, Reaction};
use super::scene::Scene;
use crate::search::bodies::Bodies;
use crate::search::bodies::contacts::{Rough, Sink, inverse_loss, loss};
use crate::search::numeric::pose::Pose;

/// An energy below this is rounding.
pub const NO_OVERLAP: f32 = 1e-10;
/// The damping of the first step, and how it grows after a step that failed.
const FIRST_DAMPING: f32 = 0.03;
const DAMPING_FACTOR: f32 = 6.0;
const DAMPING_RISE: f32 = 0.1;
/// Contacts only push, so the model's step falls short. It is lengthened by this factor.
const OVERSHOOT: f32 = 1.2;
/// Refining ends when a step gains less than this share of the energy,
const LEAST_GAIN: f32 = 0.02;
/// or when so many more such steps would not be enough.
const PATIENCE: f32 = 4.0;
/// A sum that is cut short goes this factor past its cutoff, so that rounding cannot bring it back below.
const ROUNDING: f32 = 1.001;

/// A pose and the energy that the copy has there.
#[derive(Clone, Copy, Debug)]
pub struct Trial {
    pub pose: Pose,
    pub energy: f32,
}

/// A sink whose contacts come in batches, each with its own weight.
trait BatchSink: Sink {
    /// `enough` gives the energy of the next batch that would settle the matter.
    #[inline(always)]
    fn open(&mut self, _enough: impl FnOnce() -> f32) {}

    fn close(&mut self, weight: f32);
}

impl BatchSink for () {
    fn close(&mut self, _: f32) {}
}

impl BatchSink for Rough {
    #[inline(always)]
    fn open(&mut self, enough: impl FnOnce() -> f32) {
        self.enough = enough();
    }

    fn close(&mut self, _: f32) {}
}

impl<B: Bodies> Scene<'_, B> {
    /// The energy of a lifted copy at `pose` among those that are in place, or some value above `cutoff`.
    pub fn probe(&mut self, copy: usize, pose: &Pose, cutoff: f32) -> f32 {
        self.tally(copy, pose, cutoff, &mut ())
    }

    /// Like `probe`, but only good enough to rank poses.
    pub fn glance(&mut self, copy: usize, pose: &Pose, cutoff: f32) -> f32 {
        self.tally(copy, pose, cutoff, &mut Rough { enough: f32::INFINITY })
    }

    /// Lowers a lifted copy's energy by up to `steps` steps, giving up when `to_beat` is out of reach.
    pub fn refine(&mut self, copy: usize, pose: Pose, steps: usize, to_beat: f32) -> Trial {
        let item = self.items.of(copy);
        let levers = item.turning.axes() / item.measures.radius;
        let mut model = Model::new::<B>(pose.position, levers);
        let mut best = Trial { pose, energy: self.tally(copy, &pose, f32::INFINITY, &mut model) };
        let mut damping = FIRST_DAMPING;
        for _ in 0..steps {
            let (shift, turn) = model.step(damping);
            let is_sane = (shift.abs() + turn.abs()).element_sum() < 1e3;
            if best.energy < NO_OVERLAP || !is_sane {
                break;
            }
            let turn = self.items.of(copy).turning.turned(best.pose.turn, turn * levers);
            let pose = Pose { position: best.pose.position + shift, turn };
            let mut next = Model::new::<B>(pose.position, levers);
            let energy = self.tally(copy, &pose, best.energy, &mut next);
            if energy >= best.energy {
                damping = DAMPING_FACTOR * damping + DAMPING_RISE;
                continue;
            }
            let gain = best.energy - energy;
            best = Trial { pose, energy };
            model = next;
            damping /= 2.0;
            if gain < LEAST_GAIN * energy || energy - PATIENCE * gain > to_beat {
                break;
            }
        }
        best
    }

    #[inline(always)]
    fn tally<T: BatchSink>(&mut self, copy: usize, pose: &Pose, cutoff: f32, tally: &mut T) -> f32 {
        self.follow_container();
        let bounds = self.bodies.place(copy, pose);
        let item = self.items.of(copy);
        let wall_weight = self.tuning.wall * item.stiffness * item.stiffness;
        let softening = self.tuning.softening;
        let weigh = |energy: f32, weight: f32, tally: &mut T| {
            let (cost, slope) = loss(energy, softening);
            tally.close(weight * slope);
            weight * cost
        };
        let mut total = 0.0;
        self.effort += 40 + item.measures.cost / 2;
        self.container.contacts(self.bodies, (copy, item), (pose.position, &bounds), |depth, normal, point, _| {
            tally.add(depth, normal, point);
            total += weigh(depth * depth, wall_weight, tally);
        });
        for (_, pin, gap) in self.pinned.near(&self.items, (item, bounds), &mut self.effort) {
            let energy = pinned::overlap(self.bodies, [pin, copy], gap, &mut Reaction::new(tally));
            total += weigh(energy, wall_weight, tally);
        }
        for (others, length) in &item.tethers {
            for other in others.clone().filter(|&other| other != copy && !self.is_lifted(other)) {
                let energy = tether(self.bodies, (copy, pose.position), (other, &self.poses[other]), *length, tally);
                total += weigh(energy, self.items.gap_and_weight(copy, other).1, tally);
            }
        }
        let padding = item.padding;
        let cost = item.measures.cost;
        if self.container.symmetry.is_some() {
            tally.open(|| f32::INFINITY);
            let energy = self.own_overlap(copy, pose, tally);
            total += weigh(energy, self.items.gap_and_weight(copy, copy).1 / 2.0, tally);
        }
        if total > cutoff {
            return total;
        }
        self.grid.visit(
            &bounds.grown(padding),
            &mut self.spare,
            #[inline(always)]
            |other| {
                let is_near = self.bounds[other].meets(&bounds.grown(padding + self.items.widest_padding));
                if is_near & (self.items.copy_of(other) != copy) {
                    let (gap, weight) = self.items.gap_and_weight(copy, other);
                    self.effort += cost / 8;
                    tally.open(|| ROUNDING * inverse_loss((cutoff - total) / weight, softening));
                    let energy = self.bodies.overlap(copy, other, gap, &mut B::Hint::default(), tally);
                    if energy > 0.0 {
                        total += weigh(energy, weight, tally);
                    }
                }
                total <= cutoff
            },
        );
        total
    }
}

/// The Gauss-Newton model of a copy's energy. Up to three degrees of freedom share the first block.
struct Model {
    origin: Vec3A,
    levers: Vec3A,
    turns: usize,
    batch: Normal,
    total: Normal,
}

/// Normal equations in two blocks: shift, then turn.
#[derive(Clone, Copy)]
struct Normal {
    gradient: [Vec3A; 2],
    /// Shift by shift, shift by turn, and turn by turn.
    matrix: [Mat3A; 3],
}

impl Normal {
    const ZERO: Self = Self { gradient: [Vec3A::ZERO; 2], matrix: [Mat3A::ZERO; 3] };
}

impl Model {
    #[inline(always)]
    fn new<B: Bodies>(origin: Vec3A, levers: Vec3A) -> Self {
        Self { origin, levers, turns: B::TURNS, batch: Normal::ZERO, total: Normal::ZERO }
    }

    /// The damped step, a little overshot, as a shift and a scaled turn.
    fn step(&self, damping: f32) -> (Vec3A, Vec3A) {
        let Normal { gradient, matrix } = self.total;
        let trace = |block: Mat3A| block.x_axis.x + block.y_axis.y + block.z_axis.z;
        let ridge = Mat3A::IDENTITY * (damping * (trace(matrix[0]) + trace(matrix[2])) / 3.0 + 1e-9);
        let inverse = (matrix[0] + ridge).inverse_or_zero();
        let shift = inverse * gradient[0] * -OVERSHOOT;
        match self.turns {
            0 => (shift, Vec3A::ZERO),
            1 => (shift.with_z(0.0), Vec3A::Z * shift.z),
            _ => {
                let coupling = inverse * matrix[1];
                let complement = matrix[2] + ridge - matrix[1].transpose() * coupling;
                let turn = complement.inverse_or_zero() * (gradient[1] * -OVERSHOOT - matrix[1].transpose() * shift);
                (shift - coupling * turn, turn)
            }
        }
    }
}

impl Sink for Model {
    #[inline(always)]
    fn add(&mut self, depth: f32, normal: Vec3A, point: Vec3A) {
        let outer = |a: Vec3A, b: Vec3A| Mat3A::from_cols(a * b.x, a * b.y, a * b.z);
        let turn = (point - self.origin).cross(normal) * self.levers;
        let shift = if self.turns == 1 { normal + turn } else { normal };
        self.batch.gradient[0] += depth * shift;
        self.batch.matrix[0] += outer(shift, shift);
        if self.turns == 3 {
            self.batch.gradient[1] += depth * turn;
            self.batch.matrix[1] += outer(shift, turn);
            self.batch.matrix[2] += outer(turn, turn);
        }
    }
}

impl BatchSink for Model {
    #[inline(always)]
    fn close(&mut self, weight: f32) {
        let (vectors, matrices) = if self.turns == 3 { (2, 3) } else { (1, 1) };
        for block in 0..vectors {
            self.total.gradient[block] += weight * std::mem::take(&mut self.batch.gradient[block]);
        }
        for block in 0..matrices {
            self.total.matrix[block] += weight * std::mem::replace(&mut self.batch.matrix[block], Mat3A::ZERO);
        }
    }
}
