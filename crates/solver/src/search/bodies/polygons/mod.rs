//! Any mix of 2D shapes, each as the convex pieces of a polygon close to it.

mod figure;
mod overlap;

use std::f32::consts::FRAC_PI_2;

use glam::{Quat, Vec2, Vec3A};
use phipack_model::{Problem, Rotation};
use rand::RngExt;

pub use self::figure::Figure;
use self::figure::{Place, Placed};
use self::overlap::Overlap;
use super::outline::Outline;
use super::{Bodies, Flush, Measures};
use crate::Random;
use crate::search::lanes::Instructions;
use crate::search::loads::Sink;
use crate::search::pose::{Bounds, Pose, in_plane};
use crate::search::tuning::Tuning;

const FACE_DRAWS: usize = 64;

pub struct Polygons {
    figures: Vec<Figure>,
    outlines: Vec<Outline>,
    faces: Vec<Vec<Face>>,
    placed: Vec<Placed>,
    tuning: Tuning,
    instructions: Instructions,
}

#[derive(Clone, Copy)]
struct Face {
    start: Vec2,
    end: Vec2,
    /// The turn that takes the x axis along the edge.
    turn: Quat,
}

impl Polygons {
    pub fn new(problem: &Problem, outlines: Vec<Outline>, instructions: Instructions) -> Self {
        let (figures, faces): (Vec<Figure>, _) =
            outlines.iter().map(|outline| (Figure::new(outline), faces(outline))).unzip();
        let placed = problem.copies().map(|kind| Placed::new(kind, &figures[kind])).collect();
        let free = problem.items.iter().filter(|item| item.rotation == Rotation::Free).map(|item| item.count);
        let is_few = problem.copy_count() <= Tuning::EQUAL_POLYGONS.most_global;
        let tuning = match &outlines[..] {
            _ if 2 * free.sum::<usize>() < problem.copy_count() => Tuning::STIFF_POLYGONS,
            [only] if is_few && only.hull.len() == only.edges.len() => Tuning::EQUAL_POLYGONS,
            _ => Tuning::POLYGONS,
        };
        Self { figures, outlines, faces, placed, tuning, instructions }
    }

    fn random_face(&self, item: usize, random: &mut Random) -> Face {
        self.faces[self.placed[item].kind][random.random_range(0..FACE_DRAWS)]
    }
}

/// The edges, each as often as its share of the boundary's length.
fn faces(outline: &Outline) -> Vec<Face> {
    let perimeter: f32 = outline.edges.iter().map(|[start, end]| start.distance(*end)).sum();
    let (mut faces, mut walked) = (Vec::new(), 0.0);
    for &[start, end] in &outline.edges {
        walked += start.distance(end);
        let face = Face { start, end, turn: Quat::from_rotation_z((end - start).to_angle()) };
        faces.resize((FACE_DRAWS as f32 * walked / perimeter).round() as usize, face);
    }
    faces
}

impl Bodies for Polygons {
    const DIMENSION: usize = 2;
    const TURNS: usize = 1;
    const CURVED: bool = false;
    type Hint = ();

    fn tuning(&self) -> Tuning {
        self.tuning
    }

    fn measures(&self, kind: usize) -> Measures {
        self.outlines[kind].measures
    }

    #[inline(always)]
    fn place(&mut self, item: usize, pose: &Pose) -> Bounds {
        let placed = &mut self.placed[item];
        (placed.position, placed.heading) = (pose.position.truncate(), pose.heading());
        self.instructions.run(Place(&self.figures[placed.kind], placed));
        let [right, top, _, _, left, bottom, ..] = placed.reach;
        Bounds { low: Vec3A::new(-left, -bottom, 0.0), high: Vec3A::new(right, top, 0.0) }
    }

    #[inline(always)]
    fn overlap<S: Sink>(&mut self, first: usize, second: usize, gap: f32, (): &mut (), sink: &mut S) -> f32 {
        let Ok(placed) = self.placed.get_disjoint_mut([first, second]) else { return 0.0 };
        self.instructions.run(Overlap { figures: &self.figures, placed, gap, sink })
    }

    #[inline(always)]
    fn tips(&self, item: usize, _: Vec3A, visit: impl FnMut(Vec3A, f32)) {
        let Placed { kind, position, heading, .. } = self.placed[item];
        self.outlines[kind].tips(position, heading, visit);
    }

    fn covers(&mut self, item: usize, point: Vec3A) -> bool {
        let Placed { kind, position, heading, .. } = self.placed[item];
        self.figures[kind].covers(position, heading, point)
    }

    fn flush(&self, item: usize, other: Option<(usize, &Pose)>, random: &mut Random) -> Option<Flush> {
        let own = self.random_face(item, random);
        let Some((other, pose)) = other else {
            let turn = Quat::from_rotation_z(FRAC_PI_2 * random.random_range(0..4) as f32) * own.turn.conjugate();
            return Some(Flush { turn, point: Vec3A::ZERO, target: Vec3A::ZERO });
        };
        let face = self.random_face(other, random);
        let half_turn = Quat::from_xyzw(0.0, 0.0, 1.0, 0.0);
        // The edges meet at one end, at the other, or anywhere between.
        let along = [0.0, 1.0, random.random()][random.random_range(0..3)];
        Some(Flush {
            turn: (pose.turn * face.turn * half_turn * own.turn.conjugate()).normalize(),
            point: in_plane(own.end.lerp(own.start, along)),
            target: pose.position + in_plane(pose.heading().rotate(face.start.lerp(face.end, along))),
        })
    }
}
