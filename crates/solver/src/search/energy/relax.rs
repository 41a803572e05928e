//! Minimises the energy over the poses of a group of copies and, under pressure, over the container too.

use glam::{DVec3, Vec2, Vec3A};

use super::neighbours::CopySet;
use super::scene::Scene;
use super::snapshot::Snapshot;
use crate::search::bodies::Bodies;
use crate::search::container::Form;
use crate::search::numeric::lanes::Instructions;
use crate::search::numeric::lbfgs::{Lbfgs, Stopping};
use crate::search::numeric::pose::Pose;

/// One unit of a size's variable stretches the container by this share, over the square root of the number of copies.
const SIZE_STEP: f32 = 1.2;
/// No descent shrinks a side to less than this share.
const LEAST_STRETCH: f64 = 0.01;

/// The variables are each copy's shift and turn from where it started, then the container's.
pub struct Relaxer {
    minimiser: Lbfgs,
    everything: CopySet,
    origin: Origin,
}

/// The copies that move, and the pressure if the container moves too.
type Scope<'a> = (&'a CopySet, Option<f32>);

/// Where the variables are zero.
#[derive(Default)]
struct Origin {
    snapshot: Snapshot,
    /// For each member, the factors that make its shift and its turn equally stiff.
    scales: Vec<(f32, f32)>,
}

impl Relaxer {
    pub fn new(copies: usize, instructions: Instructions) -> Self {
        Self { minimiser: Lbfgs::new(instructions), everything: CopySet::full(copies), origin: Origin::default() }
    }

    /// Moves every copy and the container. Returns the energy reached.
    pub fn squeeze<B: Bodies>(&mut self, scene: &mut Scene<B>, pressure: f32, stopping: Stopping) -> f64 {
        self.everything.clear();
        (0..scene.len()).filter(|&copy| !scene.is_left_out(copy)).for_each(|copy| self.everything.insert(copy));
        let variables = self.origin.begin(scene, &self.everything, true);
        let function = |point: &[f32], slopes: &mut [f32]| {
            self.origin.energy(scene, (&self.everything, Some(pressure)), point, slopes)
        };
        self.minimiser.minimise(variables, stopping, function).1
    }

    /// Hands `measure` the very function that `squeeze` minimises.
    pub fn repeat_evaluation<B: Bodies>(
        &mut self,
        scene: &mut Scene<B>,
        pressure: f32,
        measure: &mut dyn FnMut(&mut dyn FnMut() -> f64),
    ) {
        let point = vec![0.0; self.origin.begin(scene, &self.everything, true)];
        let mut slopes = point.clone();
        measure(&mut || self.origin.energy(scene, (&self.everything, Some(pressure)), &point, &mut slopes));
    }

    /// Moves only `group`, and returns the energy gained. The cutoff in `stopping` counts from the starting energy.
    pub fn relax<B: Bodies>(&mut self, scene: &mut Scene<B>, group: &CopySet, stopping: Stopping) -> f64 {
        scene.group_pairs.restart(group.iter());
        let variables = self.origin.begin(scene, group, false);
        let mut first = None;
        let function = |point: &[f32], slopes: &mut [f32]| {
            let energy = self.origin.energy(scene, (group, None), point, slopes);
            energy - *first.get_or_insert(energy)
        };
        -self.minimiser.minimise(variables, stopping, function).1
    }
}

impl Origin {
    /// Notes where the variables are zero, and returns how many there are.
    fn begin<B: Bodies>(&mut self, scene: &Scene<B>, group: &CopySet, with_container: bool) -> usize {
        self.snapshot.poses.clear();
        self.snapshot.poses.extend(group.iter().map(|copy| scene.poses[copy]));
        self.snapshot.size.extent = scene.container.size.extent;
        self.snapshot.size.corners.clone_from(&scene.container.size.corners);
        self.scales.clear();
        self.scales.extend(group.iter().map(|copy| scene.items.of(copy).scales));
        let container = match scene.container.form {
            Form::Corners(count, _) => 2 * count,
            _ => scene.container.stretches.len(),
        };
        group.len() * (B::DIMENSION + B::TURNS) + if with_container { container } else { 0 }
    }

    #[inline(never)]
    fn energy<B: Bodies>(&self, scene: &mut Scene<B>, (group, pressure): Scope, at: &[f32], slopes: &mut [f32]) -> f64 {
        scene.instructions.run_plain(
            #[inline(always)]
            || self.energy_at(scene, group, pressure, at, slopes),
        )
    }

    #[inline(always)]
    fn energy_at<B: Bodies>(
        &self,
        scene: &mut Scene<B>,
        group: &CopySet,
        pressure: Option<f32>,
        point: &[f32],
        slopes: &mut [f32],
    ) -> f64 {
        let stride = B::DIMENSION + B::TURNS;
        let (point, sizes) = point.split_at(group.len() * stride);
        let (slopes, size_slopes) = slopes.split_at_mut(group.len() * stride);
        // Positions stretch with the container, or a long strip would have to pass each change along copy by copy.
        let step = SIZE_STEP / (group.len() as f32).sqrt();
        let mut ratio = DVec3::ONE;
        if pressure.is_some() {
            for (axes, size) in scene.container.stretches.iter().zip(sizes) {
                ratio += (*axes * (step * size)).as_dvec3();
            }
            ratio = ratio.max(DVec3::splat(LEAST_STRETCH));
            scene.container.set_extent(self.snapshot.size.extent * ratio.as_vec3a());
            if let Form::Corners(..) = scene.container.form {
                let moved = self.snapshot.size.corners.iter().zip(sizes.chunks_exact(2));
                for (corner, (start, shift)) in scene.container.size.corners.iter_mut().zip(moved) {
                    *corner = start + Vec2::from_slice(shift);
                }
            }
        }
        let stretch = ratio.as_vec3a();
        let members = || group.iter().zip(&self.snapshot.poses).zip(&self.scales).zip(point.chunks_exact(stride));
        for (((copy, start), (shift_scale, turn_scale)), variables) in members() {
            let (shift, turn) = unpack::<B>(variables);
            let turn = match B::TURNS {
                0 => start.turn,
                _ => scene.items.of(copy).turning.turned(start.turn, turn * *turn_scale),
            };
            scene.put(copy, Pose { position: start.position * stretch + shift * *shift_scale, turn });
        }

        let mut energy = scene.evaluate_inline(group, pressure);

        let mut by_ratio = Vec3A::ZERO;
        for ((((copy, start), (shift_scale, turn_scale)), variables), slopes) in
            members().zip(slopes.chunks_exact_mut(stride))
        {
            let wrench = scene.gradient.wrenches[copy];
            by_ratio += wrench.force * start.position;
            let by = unpack::<B>(variables).1 * *turn_scale;
            let turn = match B::TURNS {
                0 => Vec3A::ZERO,
                _ => scene.items.of(copy).turning.slope(start.turn, by, wrench.torque) * *turn_scale,
            };
            pack::<B>(wrench.force * *shift_scale, turn, slopes);
        }
        match (pressure, &scene.container.form) {
            (None, _) | (_, Form::Hull(_)) => {}
            (_, Form::Corners(..)) => {
                for (slopes, slope) in size_slopes.chunks_exact_mut(2).zip(&scene.gradient.corners) {
                    slope.write_to_slice(slopes);
                }
            }
            (Some(pressure), _) => {
                let (content, by_extent) = scene.container.content_at(self.snapshot.size.extent.as_dvec3() * ratio);
                energy += f64::from(pressure) * content;
                by_ratio += (scene.gradient.extent + pressure * by_extent) * self.snapshot.size.extent;
                for (axes, slope) in scene.container.stretches.iter().zip(size_slopes) {
                    *slope = step * axes.dot(by_ratio);
                }
            }
        }
        energy
    }
}

/// One copy's variables as a shift and a rotation vector.
#[inline(always)]
pub fn unpack<B: Bodies>(variables: &[f32]) -> (Vec3A, Vec3A) {
    let (mut shift, mut turn) = ([0.0; 3], [0.0; 3]);
    shift[..B::DIMENSION].copy_from_slice(&variables[..B::DIMENSION]);
    turn[3 - B::TURNS..].copy_from_slice(&variables[B::DIMENSION..B::DIMENSION + B::TURNS]);
    (shift.into(), turn.into())
}

#[inline(always)]
pub fn pack<B: Bodies>(shift: Vec3A, turn: Vec3A, variables: &mut [f32]) {
    variables[..B::DIMENSION].copy_from_slice(&shift.to_array()[..B::DIMENSION]);
    variables[B::DIMENSION..B::DIMENSION + B::TURNS].copy_from_slice(&turn.to_array()[3 - B::TURNS..]);
}
