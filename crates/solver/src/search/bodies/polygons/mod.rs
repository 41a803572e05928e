//! Any mix of 2D shapes, each as the convex pieces of a polygon close to it.

mod overlap;
mod prototype;

use std::f32::consts::FRAC_PI_2;

use glam::{Quat, Vec2, Vec3A};
use phipack_model::{Problem, Rotation};
use rand::RngExt;

use self::overlap::Overlap;
pub use self::prototype::PlanarPrototype;
use self::prototype::{Place, Placed};
use super::interface::{Bodies, Flush, Measures};
use super::sketched::Sketched;
use crate::Random;
use crate::search::bodies::contacts::Sink;
use crate::search::numeric::lanes::Instructions;
use crate::search::numeric::pose::{Bounds, Pose, in_plane};
use crate::search::tuning::Tuning;

const FACE_DRAWS: usize = 64;

pub struct Polygons {
    prototypes: Vec<PlanarPrototype>,
    outlines: Vec<Sketched>,
    faces: Vec<Vec<Face>>,
    placed: Vec<Placed>,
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
    pub fn new(outlines: Vec<Sketched>, instructions: Instructions) -> Self {
        let prototypes = outlines.iter().map(PlanarPrototype::new).collect();
        let faces = outlines.iter().map(faces).collect();
        Self { prototypes, outlines, faces, placed: Vec::new(), instructions }
    }

    fn random_face(&self, copy: usize, random: &mut Random) -> Face {
        self.faces[self.placed[copy].item][random.random_range(0..FACE_DRAWS)]
    }
}

/// The edges, each as often as its share of the boundary's length.
fn faces(outline: &Sketched) -> Vec<Face> {
    let perimeter: f32 = outline.edges.iter().map(|[start, end]| start.distance(*end)).sum();
    let mut faces = Vec::new();
    let mut walked = 0.0;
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

    fn populate(&mut self, item_of: &[u32]) {
        self.placed = item_of.iter().map(|&item| Placed::new(item as usize, &self.prototypes[item as usize])).collect();
    }

    fn tuning(&self, problem: &Problem) -> Tuning {
        let free = problem.items.iter().filter(|item| item.rotation == Rotation::Free).map(|item| item.count);
        let is_few = problem.copy_count() <= Tuning::EQUAL_POLYGONS.most_global;
        let is_stiff = 2 * free.sum::<usize>() < problem.copy_count();
        let is_convex = |outline: &Sketched| outline.hull.len() == outline.edges.len();
        let packed = self.outlines.iter().zip(&problem.items).filter(|(_, item)| item.count > 0);
        match packed.map(|(outline, _)| outline).collect::<Vec<&Sketched>>()[..] {
            _ if is_stiff && self.is_coarse() => Tuning::COARSE_STIFF_POLYGONS,
            _ if is_stiff => Tuning::STIFF_POLYGONS,
            [only] if is_few && is_convex(only) => Tuning::EQUAL_POLYGONS,
            [only] if !is_convex(only) && problem.stock.is_empty() => Tuning::EQUAL_CONCAVE_POLYGONS,
            _ => Tuning::POLYGONS,
        }
    }

    fn is_coarse(&self) -> bool {
        Sketched::are_coarse(&self.outlines)
    }

    fn measures(&self, item: usize) -> Measures {
        self.outlines[item].measures
    }

    fn reshape(&mut self, copy: usize, item: usize) {
        if self.placed[copy].item != item {
            self.placed[copy] = Placed::new(item, &self.prototypes[item]);
        }
    }

    fn pin(&mut self, pin: usize, pose: &Pose, growth: f32) -> Bounds {
        self.placed[pin].growth = growth;
        self.place(pin, pose)
    }

    #[inline(always)]
    fn place(&mut self, copy: usize, pose: &Pose) -> Bounds {
        let placed = &mut self.placed[copy];
        (placed.position, placed.heading) = (pose.position.truncate(), pose.heading());
        self.instructions.run(Place(&self.prototypes[placed.item], placed));
        let [right, top, _, _, left, bottom, ..] = placed.reach;
        Bounds { low: Vec3A::new(-left, -bottom, 0.0), high: Vec3A::new(right, top, 0.0) }
    }

    #[inline(always)]
    fn overlap<S: Sink>(&mut self, first: usize, second: usize, gap: f32, (): &mut (), sink: &mut S) -> f32 {
        let Ok(placed) = self.placed.get_disjoint_mut([first, second]) else { return 0.0 };
        self.instructions.run(Overlap { prototypes: &self.prototypes, placed, gap, sink })
    }

    #[inline(always)]
    fn tips(&self, copy: usize, _: Vec3A, visit: impl FnMut(Vec3A, f32)) {
        let Placed { item, position, heading, .. } = self.placed[copy];
        self.outlines[item].tips(position, heading, visit);
    }

    fn covers(&mut self, copy: usize, point: Vec3A) -> bool {
        let Placed { item, position, heading, growth, .. } = self.placed[copy];
        self.prototypes[item].covers(position, heading / growth, point)
    }

    fn flush(&self, copy: usize, other: Option<(usize, &Pose)>, random: &mut Random) -> Option<Flush> {
        let own = self.random_face(copy, random);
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
