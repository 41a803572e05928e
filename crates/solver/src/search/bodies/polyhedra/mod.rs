//! Any mix of 3D shapes, each as convex parts.

mod faces;
mod oval;
mod overlap;
mod plane;
mod prototype;
#[cfg(test)]
mod tests;

use glam::{Mat3A, Vec3A};
use phipack_geometry::spatial::Polytope;
use phipack_geometry::{DVec3, Shape};
use phipack_model::{Item, Problem};

use self::faces::Faces;
use self::oval::Side;
use self::overlap::{Memory, Overlap};
use self::prototype::{Place, Placed, SpatialPrototype};
use super::interface::{Bodies, Flush, Measures};
use crate::Random;
use crate::search::bodies::contacts::Sink;
use crate::search::numeric::lanes::Instructions;
use crate::search::numeric::pose::{Bounds, Pose};
use crate::search::tuning::Tuning;

/// About the nanoseconds that a smooth solid adds to an evaluation.
const SMOOTH_COST: u64 = 2000;
/// The steps that climb to a point of an ellipsoid that is farthest from a round wall's centre.
const CLIMBS: usize = 10;

pub struct Polyhedra {
    prototypes: Vec<SpatialPrototype>,
    exteriors: Vec<Exterior>,
    placed: Vec<Placed>,
    memory: Memory,
    instructions: Instructions,
}

/// What shows of an item from outside.
struct Exterior {
    measures: Measures,
    hull: Vec<Vec3A>,
    faces: Faces,
}

impl Polyhedra {
    /// `None` unless every item is a solid or a sphere.
    pub fn new(items: &[Item], instructions: Instructions) -> Option<Self> {
        let (mut prototypes, mut exteriors) = (Vec::new(), Vec::new());
        for item in items {
            let (parts, rounding) = item.shape.convex_parts()?;
            prototypes.push(SpatialPrototype::new(&parts, rounding));
            exteriors.push(match &item.shape {
                Shape::Solid(solid) => Exterior::new(&item.shape, solid.parts(), 0.0),
                sphere => Exterior::new(sphere, &parts, rounding.x),
            });
        }
        Some(Self { prototypes, exteriors, placed: Vec::new(), memory: Memory::new(0), instructions })
    }

    #[inline(always)]
    fn oval(&self, copy: usize) -> Option<Side<'_>> {
        let placed = &self.placed[copy];
        let prototype = &self.prototypes[placed.item];
        prototype.oval.map(|_| Side::new(prototype, placed, 0))
    }
}

impl Exterior {
    fn new(shape: &Shape, parts: &[Polytope], rounding: f64) -> Self {
        let vertices: Vec<DVec3> = parts.iter().flat_map(|part| part.vertices.iter().copied()).collect();
        let hull = Polytope::hull(&vertices).unwrap_or_else(|| Polytope::point(DVec3::ZERO));
        let spread = vertices.iter().map(|vertex| vertex.length_squared()).sum::<f64>() / vertices.len() as f64;
        let measures = Measures {
            radius: (0.8 * spread.sqrt() + rounding) as f32,
            reach: (vertices.iter().map(|vertex| vertex.length()).fold(0.0, f64::max) + rounding) as f32,
            slack: 0.0,
            is_ball: matches!(shape, Shape::Sphere { .. }),
            cost: match shape {
                Shape::Solid(solid) if solid.smooth().is_some() => SMOOTH_COST,
                _ => 1000 + 500 * parts.len() as u64 + 30 * vertices.len() as u64,
            },
        };
        Self { measures, faces: Faces::new(parts, &hull), hull: hull.vertices.iter().map(|v| v.as_vec3a()).collect() }
    }
}

impl Bodies for Polyhedra {
    const DIMENSION: usize = 3;
    const TURNS: usize = 3;
    const CURVED: bool = false;
    type Hint = ();

    fn populate(&mut self, item_of: &[u32]) {
        self.placed = item_of.iter().map(|&item| Placed::new(item as usize, &self.prototypes[item as usize])).collect();
        self.memory = Memory::new(self.placed.iter().map(|placed| placed.spans.len()).sum());
    }

    fn tuning(&self, problem: &Problem) -> Tuning {
        // A layout may prove not to come apart only when its true shapes are tried.
        Tuning { wedges: problem.separable, ..Tuning::POLYHEDRA }
    }

    fn measures(&self, item: usize) -> Measures {
        self.exteriors[item].measures
    }

    fn forget(&mut self) {
        self.memory.clear();
    }

    fn pin(&mut self, pin: usize, pose: &Pose, growth: f32) -> Bounds {
        self.placed[pin].growth = growth;
        self.place(pin, pose)
    }

    #[inline(always)]
    fn place(&mut self, copy: usize, pose: &Pose) -> Bounds {
        let placed = &mut self.placed[copy];
        (placed.position, placed.turn) = (pose.position, Mat3A::from_quat(pose.turn));
        self.instructions.run(Place(&self.prototypes[placed.item], placed));
        Bounds { low: Vec3A::from_slice(&placed.span.low), high: Vec3A::from_slice(&placed.span.high) }
    }

    #[inline(always)]
    fn overlap<S: Sink>(&mut self, first: usize, second: usize, gap: f32, (): &mut (), sink: &mut S) -> f32 {
        let Ok(placed) = self.placed.get_disjoint_mut([first, second]) else { return 0.0 };
        let Self { prototypes, memory, .. } = self;
        self.instructions.run(Overlap { prototypes, memory, copies: [first, second], placed, gap, sink })
    }

    #[inline(always)]
    fn tips(&self, copy: usize, direction: Vec3A, mut visit: impl FnMut(Vec3A, f32)) {
        if let Some(oval) = self.oval(copy) {
            return oval.tips(direction).for_each(|tip| visit(tip, 0.0));
        }
        let Placed { item, position, turn, .. } = self.placed[copy];
        self.exteriors[item]
            .hull
            .iter()
            .for_each(|vertex| visit(position + turn * *vertex, self.prototypes[item].rounding));
    }

    #[inline(always)]
    fn far_tips(&self, copy: usize, from: Vec3A, axes: Vec3A, mut visit: impl FnMut(Vec3A, f32)) {
        let Some(oval) = self.oval(copy) else { return self.tips(copy, Vec3A::X, visit) };
        // Up to two points are locally farthest, one towards each end of the long axis.
        for vertex in oval.vertices() {
            for end in [oval.major_axis(), -oval.major_axis()] {
                visit((0..CLIMBS).fold(vertex + end, |point, _| vertex + oval.bulge((point - from) * axes)), 0.0);
            }
        }
    }

    fn covers(&mut self, copy: usize, point: Vec3A) -> bool {
        let Placed { item, position, turn, growth, .. } = self.placed[copy];
        self.prototypes[item].covers(turn.transpose() * (point - position) / growth)
    }

    fn flush(&self, copy: usize, other: Option<(usize, &Pose)>, random: &mut Random) -> Option<Flush> {
        let faces = |copy: usize| &self.exteriors[self.placed[copy].item].faces;
        match other {
            Some((other, pose)) => faces(copy).against(faces(other), pose, random),
            None => faces(copy).along_wall(random),
        }
    }
}
