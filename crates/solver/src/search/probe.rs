//! The energy of one item at a trial pose, and the few Levenberg-Marquardt steps that lower it.

use glam::{Mat3A, Vec3A};

use super::bodies::Bodies;
use super::energy::tether;
use super::loads::{Rough, Sink, loss};
use super::pose::Pose;
use super::scene::Scene;

/// A pose and the energy that the item has there.
#[derive(Clone, Copy, Debug)]
pub struct Trial {
    pub pose: Pose,
    pub energy: f32,
}

/// A sink whose contacts come in batches, each with its own weight.
trait Tally: Sink {
    fn close(&mut self, weight: f32);
}

impl Tally for () {
    fn close(&mut self, _: f32) {}
}

impl Tally for Rough {
    fn close(&mut self, _: f32) {}
}

impl<B: Bodies> Scene<'_, B> {
    /// The energy of a lifted item at `pose` among those that are in place, or some value above `cutoff`.
    pub fn probe(&mut self, item: usize, pose: &Pose, cutoff: f32) -> f32 {
        self.tally(item, pose, cutoff, &mut ())
    }

    /// Like `probe`, but only good enough to rank poses.
    pub fn glance(&mut self, item: usize, pose: &Pose, cutoff: f32) -> f32 {
        self.tally(item, pose, cutoff, &mut Rough)
    }

    /// Lowers a lifted item's energy by up to `steps` steps, giving up when `rival` is out of reach.
    pub fn refine(&mut self, item: usize, pose: Pose, steps: usize, rival: f32) -> Trial {
        let kind = self.cast.kind(item);
        let levers = kind.turning.axes() / kind.measures.radius;
        let mut model = Model::new::<B>(pose.position, levers);
        let mut best = Trial { pose, energy: self.tally(item, &pose, f32::INFINITY, &mut model) };
        let mut damping = 0.03;
        for _ in 0..steps {
            let (shift, turn) = model.step(damping);
            let is_sane = (shift.abs() + turn.abs()).element_sum() < 1e3;
            if best.energy < 1e-10 || !is_sane {
                break;
            }
            let turn = self.cast.kind(item).turning.turned(best.pose.turn, turn * levers);
            let pose = Pose { position: best.pose.position + shift, turn };
            let mut next = Model::new::<B>(pose.position, levers);
            let energy = self.tally(item, &pose, best.energy, &mut next);
            if energy >= best.energy {
                damping = 6.0 * damping + 0.1;
                continue;
            }
            let gain = best.energy - energy;
            (best, model, damping) = (Trial { pose, energy }, next, damping / 2.0);
            if gain < 0.02 * energy || energy - 4.0 * gain > rival {
                break;
            }
        }
        best
    }

    #[inline(always)]
    fn tally<T: Tally>(&mut self, item: usize, pose: &Pose, cutoff: f32, tally: &mut T) -> f32 {
        let (bounds, kind) = (self.bodies.place(item, pose), self.cast.kind(item));
        let softening = self.tuning.softening;
        let weigh = |energy: f32, weight: f32, tally: &mut T| {
            let (cost, slope) = loss(energy, softening);
            tally.close(weight * slope);
            weight * cost
        };
        let mut total = 0.0;
        self.effort += 40 + kind.measures.cost / 2;
        self.enclosure.contacts(self.bodies, (item, kind), (pose.position, &bounds), |depth, normal, point, _| {
            tally.add(depth, normal, point);
            total += weigh(depth * depth, self.tuning.wall * kind.stiffness * kind.stiffness, tally);
        });
        for (others, length) in &kind.tethers {
            for other in others.clone().filter(|&other| other != item && !self.is_lifted(other)) {
                let energy = tether(self.bodies, (item, pose.position), (other, &self.poses[other]), *length, tally);
                total += weigh(energy, self.cast.gap_and_weight(item, other).1, tally);
            }
        }
        if total > cutoff {
            return total;
        }
        self.grid.visit(
            &bounds.grown(kind.padding),
            &mut self.spare,
            #[inline(always)]
            |other| {
                if self.bounds[other].meets(&bounds.grown(kind.padding + self.cast.widest_padding)) & (other != item) {
                    let (gap, weight) = self.cast.gap_and_weight(item, other);
                    self.effort += kind.measures.cost / 8;
                    let energy = self.bodies.overlap(item, other, gap, &mut B::Hint::default(), tally);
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

/// The Gauss-Newton model of an item's energy. Up to three degrees of freedom share the first block.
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
        let shift = inverse * gradient[0] * -1.2;
        match self.turns {
            0 => (shift, Vec3A::ZERO),
            1 => (shift.with_z(0.0), Vec3A::Z * shift.z),
            _ => {
                let coupling = inverse * matrix[1];
                let complement = matrix[2] + ridge - matrix[1].transpose() * coupling;
                let turn = complement.inverse_or_zero() * (gradient[1] * -1.2 - matrix[1].transpose() * shift);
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

impl Tally for Model {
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
