//! The cell of a periodic packing: a few soft copies among their own images, with the pressure on the cell.

use glam::{IVec3, Mat3A, Vec3A};
use rand::RngExt;

use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::bodies::contacts::{Loads, Push, Wrench};
use crate::search::energy::Scene;
use crate::search::energy::{pack, unpack};
use crate::search::moves::in_cube;
use crate::search::numeric::lbfgs::{Lbfgs, Stopping};
use crate::search::numeric::pose::{Bounds, Pose};

/// A cell is pressed hard to bring its copies together, and then lightly to show whether they really fit.
const PRESSURES: [f32; 2] = [0.04, 0.004];
/// A cell in which a copy may meet more images of another than this has collapsed.
const MOST_IMAGES: i32 = 1000;
/// The cell's edges are about this much stiffer than a copy's position.
const EDGE_STIFFNESS: f32 = 2.0;

#[derive(Clone)]
pub struct Cell {
    /// The item and pose of each member.
    pub members: Vec<(usize, Pose)>,
    /// The columns are the cell's edges. In the plane, the third is the unit z.
    pub edges: Mat3A,
    /// For each edge, 1 along the axes that it may change in.
    freedom: [Vec3A; 3],
}

impl Cell {
    /// The densest cell with members of these items that about this much effort finds.
    pub fn dense<B: Bodies>(scene: &mut Scene<B>, items: &[usize], effort: u64, random: &mut Random) -> Self {
        let end = scene.effort + effort;
        let mut minimiser = Lbfgs::new(scene.instructions);
        let freedom = freedom(scene, random);
        let mut best = Self::scattered(scene, items, freedom, random);
        let mut least = best.settle(scene, &mut minimiser, f64::INFINITY);
        while scene.effort < end {
            let mut cell = Self::scattered(scene, items, freedom, random);
            if least.is_finite() && random.random::<f32>() > 1.0 / items.len() as f32 {
                let member = random.random_range(0..items.len());
                let fresh = cell.members;
                cell = best.clone();
                cell.members[member].1.turn = fresh[member].1.turn;
                cell.members[member].1.position += random.random::<f32>() * in_cube::<B>(random);
            }
            let content = cell.settle(scene, &mut minimiser, least);
            if content < least {
                (least, best) = (content, cell);
            }
        }
        best
    }

    /// The least and greatest steps along the edges that may lead to a point within `bounds`.
    pub fn steps_to(&self, bounds: &Bounds) -> [IVec3; 2] {
        let inverse = self.edges.inverse_or_zero();
        let middle = inverse * bounds.low.midpoint(bounds.high);
        let half = inverse.abs() * ((bounds.high - bounds.low) / 2.0);
        [(middle - half).ceil(), (middle + half).floor()]
            .map(|steps| steps.as_ivec3().clamp(IVec3::splat(-500), IVec3::splat(500)))
    }

    fn scattered<B: Bodies>(scene: &Scene<B>, items: &[usize], freedom: [Vec3A; 3], random: &mut Random) -> Self {
        let side = (items.len() as f32 / (0.8 * scene.tuning.start_density)).powf(1.0 / B::DIMENSION as f32);
        let [x, y, z] = [0, 1, 2].map(|axis| match axis < B::DIMENSION {
            true => side * (Vec3A::AXES[axis] + 0.4 * freedom[axis] * in_cube::<B>(random)),
            false => Vec3A::Z,
        });
        let edges = Mat3A::from_cols(x, y, z);
        let member = |&item: &usize| {
            let turn = scene.items.list[item].turning.random(random);
            (item, Pose { position: edges * (0.5 * in_cube::<B>(random)), turn })
        };
        Self { members: items.iter().map(member).collect(), edges, freedom }
    }

    /// Brings the cell to rest, and returns its content at no pressure, or some value above `to_beat`.
    fn settle<B: Bodies>(&mut self, scene: &mut Scene<B>, minimiser: &mut Lbfgs, to_beat: f64) -> f64 {
        let stride = B::DIMENSION + B::TURNS;
        let mut content = f64::INFINITY;
        for pressure in PRESSURES {
            let start = self.clone();
            let unit = f64::from(pressure);
            let gain = 1e-4 * unit * self.members.len() as f64;
            let stopping = Stopping { iterations: 150, gain, cutoff: to_beat * unit, patience: 8.0 };
            let variables = self.members.len() * stride + B::DIMENSION * B::DIMENSION;
            let function = |point: &[f32], slopes: &mut [f32]| self.energy_at(scene, &start, pressure, point, slopes);
            let soft = minimiser.minimise(variables, stopping, function).1 / unit;
            content = 2.0 * soft - f64::from(self.edges.determinant());
            if soft.is_nan() || soft > to_beat {
                return f64::INFINITY;
            }
        }
        content
    }

    /// Moves the cell to `point`, counted from `start`. The variables are the members', then the edges'.
    fn energy_at<B: Bodies>(
        &mut self,
        scene: &mut Scene<B>,
        start: &Self,
        pressure: f32,
        point: &[f32],
        slopes: &mut [f32],
    ) -> f64 {
        let stride = B::DIMENSION + B::TURNS;
        let first_edge = self.members.len() * stride;
        let entries = || (0..B::DIMENSION).flat_map(|edge| (0..B::DIMENSION).map(move |axis| (edge, axis)));
        for ((edge, axis), change) in entries().zip(&point[first_edge..]) {
            self.edges.col_mut(edge)[axis] = start.edges.col(edge)[axis] + change / EDGE_STIFFNESS;
        }
        let moves = || start.members.iter().zip(point.chunks_exact(stride).map(unpack::<B>));
        for ((_, pose), ((item, start), (shift, by))) in self.members.iter_mut().zip(moves()) {
            let item = &scene.items.list[*item];
            let turn = item.turning.turned(start.turn, by / item.measures.radius);
            *pose = Pose { position: start.position + shift, turn };
        }

        let Some((overlaps, wrenches, by_edges)) = self.press(scene) else { return f64::INFINITY };

        for ((((item, start), (_, by)), wrench), slopes) in moves().zip(wrenches).zip(slopes.chunks_exact_mut(stride)) {
            let item = &scene.items.list[*item];
            let turn = item.turning.slope(start.turn, by / item.measures.radius, wrench.torque);
            pack::<B>(wrench.force, turn / item.measures.radius, slopes);
        }
        let content = self.edges.determinant();
        let by_edges = by_edges + self.edges.inverse_or_zero().transpose() * (pressure * content);
        for ((edge, axis), slope) in entries().zip(&mut slopes[first_edge..]) {
            *slope = self.freedom[edge][axis] * by_edges.col(edge)[axis] / EDGE_STIFFNESS;
        }
        overlaps + f64::from(pressure * content)
    }

    /// The energy of one cell's overlaps, and its gradient by the members and by the edges. `None` if it has collapsed.
    fn press<B: Bodies>(&self, scene: &mut Scene<B>) -> Option<(f64, Vec<Wrench>, Mat3A)> {
        let (mut energy, mut wrenches, mut by_edges) = (0.0, vec![Wrench::default(); self.members.len()], Mat3A::ZERO);
        scene.effort += 500;
        if self.edges.determinant() < 0.2 {
            return None;
        }
        // The first copy of an item stands in for a member, and the second for the images that it meets.
        for (first, (item, pose)) in self.members.iter().enumerate() {
            let copy = scene.items.list[*item].copies.start;
            let own = scene.bodies.place(copy, pose);
            for (second, (item, original)) in self.members.iter().enumerate().skip(first) {
                let other = scene.items.list[*item].copies.start + 1;
                let cost = scene.items.list[*item].measures.cost;
                let (gap, weight) = scene.items.gap_and_weight(copy, other);
                let theirs = scene.bodies.place(other, original);
                let meeting = Bounds { low: own.low - theirs.high, high: own.high - theirs.low }.grown(gap);
                let [low, high] = self.steps_to(&meeting);
                scene.effort += cost / 2;
                if (high - low + 1).element_product() > MOST_IMAGES {
                    return None;
                }
                for steps in between::<B>(low, high).filter(|steps| first < second || steps.to_array() > [0.0; 3]) {
                    let shift = self.edges * steps;
                    if !meeting.holds(&Bounds::around(shift, Vec3A::ZERO)) {
                        continue;
                    }
                    let image = Pose { position: original.position + shift, ..*original };
                    scene.bodies.place(other, &image);
                    scene.effort += cost / 2;
                    let mut push = Push::new(pose.position, B::TURNS);
                    let overlap = scene.bodies.overlap(copy, other, gap, &mut B::Hint::default(), &mut push);
                    let mut pair = [Wrench::default(); 2];
                    let softening = scene.tuning.softening;
                    let mut loads =
                        Loads { poses: &[*pose, image], wrenches: &mut pair, softening, energy, worst: 0.0 };
                    loads.add_pair(0, 1, overlap, weight, push);
                    energy = loads.energy;
                    for (member, wrench) in [first, second].into_iter().zip(pair) {
                        wrenches[member].force += wrench.force;
                        wrenches[member].torque += wrench.torque;
                    }
                    by_edges +=
                        Mat3A::from_cols(pair[1].force * steps.x, pair[1].force * steps.y, pair[1].force * steps.z);
                }
            }
        }
        Some((energy, wrenches, by_edges))
    }
}

/// Every whole number of steps from `low` to `high`.
pub fn between<B: Bodies>(low: IVec3, high: IVec3) -> impl Iterator<Item = Vec3A> {
    let layers = if B::DIMENSION == 3 { low.z..=high.z } else { 0..=0 };
    let rows = layers.flat_map(move |z| (low.y..=high.y).map(move |y| (y, z)));
    rows.flat_map(move |(y, z)| (low.x..=high.x).map(move |x| IVec3::new(x, y, z).as_vec3a()))
}

/// One edge stays along an axis, and a second in a plane of axes, so that rows and layers lie along the walls.
/// That loses nothing if the copies turn freely. If not, a skew cell may be denser.
fn freedom<B: Bodies>(scene: &Scene<B>, random: &mut Random) -> [Vec3A; 3] {
    let is_skew = scene.items.of(0).turning.axes() == Vec3A::ZERO && random.random();
    let (first, mut axes, mut freedom) = (random.random_range(0..B::DIMENSION), Vec3A::ZERO, [Vec3A::ZERO; 3]);
    for edge in (first..first + B::DIMENSION).map(|edge| edge % B::DIMENSION) {
        axes[edge] = 1.0;
        freedom[edge] = axes;
    }
    if is_skew { [axes; 3] } else { freedom }
}
