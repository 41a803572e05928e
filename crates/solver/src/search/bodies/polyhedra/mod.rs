//! Any mix of 3D shapes, each as convex parts.

mod faces;
mod figure;
mod overlap;
mod plane;
#[cfg(test)]
mod tests;

use glam::{Mat3A, Vec3A};
use phipack_geometry::spatial::Polytope;
use phipack_geometry::{DVec3, Shape};
use phipack_model::Problem;

use self::faces::Faces;
use self::figure::{Figure, Place, Placed};
use self::overlap::{Memory, Overlap};
use super::{Bodies, Flush, Measures};
use crate::Random;
use crate::search::lanes::Instructions;
use crate::search::loads::Sink;
use crate::search::pose::{Bounds, Pose};
use crate::search::tuning::Tuning;

pub struct Polyhedra {
    figures: Vec<Figure>,
    outlines: Vec<Outline>,
    placed: Vec<Placed>,
    memory: Memory,
    instructions: Instructions,
}

struct Outline {
    measures: Measures,
    hull: Vec<Vec3A>,
    faces: Faces,
}

impl Polyhedra {
    /// `None` unless every item is a solid or a sphere.
    pub fn new(problem: &Problem, instructions: Instructions) -> Option<Self> {
        let (mut figures, mut outlines) = (Vec::new(), Vec::new());
        for item in &problem.items {
            let (parts, rounding) = item.shape.convex_parts()?;
            figures.push(Figure::new(&parts, rounding as f32));
            outlines.push(Outline::new(&item.shape, &parts, rounding));
        }
        let placed = problem.copies().map(|kind| Placed::new(kind, &figures[kind])).collect();
        let memory = Memory::new(problem.copies().map(|kind| figures[kind].parts.len()).sum());
        Some(Self { figures, outlines, placed, memory, instructions })
    }
}

impl Outline {
    fn new(shape: &Shape, parts: &[Polytope], rounding: f64) -> Self {
        let vertices: Vec<DVec3> = parts.iter().flat_map(|part| part.vertices.iter().copied()).collect();
        let hull = Polytope::hull(&vertices).unwrap_or_else(|| Polytope::point(DVec3::ZERO));
        let spread = vertices.iter().map(|vertex| vertex.length_squared()).sum::<f64>() / vertices.len() as f64;
        let measures = Measures {
            radius: (0.8 * spread.sqrt() + rounding) as f32,
            reach: (vertices.iter().map(|vertex| vertex.length()).fold(0.0, f64::max) + rounding) as f32,
            slack: 0.0,
            is_ball: matches!(shape, Shape::Sphere { .. }),
            cost: 1000 + 500 * parts.len() as u64 + 30 * vertices.len() as u64,
        };
        Self { measures, faces: Faces::new(parts, &hull), hull: hull.vertices.iter().map(|v| v.as_vec3a()).collect() }
    }
}

impl Bodies for Polyhedra {
    const DIMENSION: usize = 3;
    const TURNS: usize = 3;
    const CURVED: bool = false;
    type Hint = ();

    fn tuning(&self) -> Tuning {
        Tuning::POLYHEDRA
    }

    fn measures(&self, kind: usize) -> Measures {
        self.outlines[kind].measures
    }

    fn forget(&mut self) {
        self.memory.clear();
    }

    #[inline(always)]
    fn place(&mut self, item: usize, pose: &Pose) -> Bounds {
        let placed = &mut self.placed[item];
        (placed.position, placed.turn) = (pose.position, Mat3A::from_quat(pose.turn));
        self.instructions.run(Place(&self.figures[placed.kind], placed));
        Bounds { low: Vec3A::from_slice(&placed.span.low), high: Vec3A::from_slice(&placed.span.high) }
    }

    #[inline(always)]
    fn overlap<S: Sink>(&mut self, first: usize, second: usize, gap: f32, (): &mut (), sink: &mut S) -> f32 {
        let Ok(placed) = self.placed.get_disjoint_mut([first, second]) else { return 0.0 };
        let Self { figures, memory, .. } = self;
        self.instructions.run(Overlap { figures, memory, items: [first, second], placed, gap, sink })
    }

    #[inline(always)]
    fn tips(&self, item: usize, _: Vec3A, mut visit: impl FnMut(Vec3A, f32)) {
        let Placed { kind, position, turn, .. } = self.placed[item];
        self.outlines[kind]
            .hull
            .iter()
            .for_each(|vertex| visit(position + turn * *vertex, self.figures[kind].rounding));
    }

    fn covers(&mut self, item: usize, point: Vec3A) -> bool {
        let Placed { kind, position, turn, .. } = self.placed[item];
        self.figures[kind].covers(turn.transpose() * (point - position))
    }

    fn flush(&self, item: usize, other: Option<(usize, &Pose)>, random: &mut Random) -> Option<Flush> {
        let faces = |item: usize| &self.outlines[self.placed[item].kind].faces;
        match other {
            Some((other, pose)) => faces(item).against(faces(other), pose, random),
            None => faces(item).along_wall(random),
        }
    }
}
