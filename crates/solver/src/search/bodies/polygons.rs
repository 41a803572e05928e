//! Any mix of 2D shapes, each as the convex pieces of a polygon close to it.

use std::f32::consts::FRAC_PI_2;

use glam::{Quat, Vec2, Vec3A};
use phipack_geometry::Shape;
use phipack_geometry::planar::Sketch;
use phipack_model::{Problem, Rotation};
use rand::RngExt;

use super::polygon_kernels::{Figure, Overlap, Place, Placed};
use super::{Bodies, Flush, Measures};
use crate::Random;
use crate::search::hull::convex_hull;
use crate::search::lanes::Instructions;
use crate::search::loads::Sink;
use crate::search::pose::{Bounds, Pose, in_plane};
use crate::search::tuning::Tuning;

/// How far a sketch may stray from its shape, where an average item has area 1.
const SKETCH_TOLERANCE: f64 = 0.003;
/// A sketch with more corners than this is made coarser, up to a point.
const MOST_CORNERS: usize = 64;
const MOST_PIECE_CORNERS: usize = 32;
const FACE_DRAWS: usize = 64;

pub struct Polygons {
    figures: Vec<Figure>,
    outlines: Vec<Outline>,
    placed: Vec<Placed>,
    /// Whether most items may take any angle.
    turn_freely: bool,
    instructions: Instructions,
}

struct Outline {
    measures: Measures,
    hull: Vec<Vec2>,
    /// Edges, each as often as its share of the boundary's length.
    faces: Vec<Face>,
}

#[derive(Clone, Copy)]
struct Face {
    start: Vec2,
    end: Vec2,
    /// The turn that takes the x axis along the edge.
    turn: Quat,
}

impl Polygons {
    /// `None` unless every item is flat.
    pub fn new(problem: &Problem, instructions: Instructions) -> Option<Self> {
        let (mut figures, mut outlines) = (Vec::new(), Vec::new());
        for item in &problem.items {
            let sketch = sketch(&item.shape)?;
            let mut figure = Figure::default();
            for piece in sketch.pieces(MOST_PIECE_CORNERS) {
                figure.add(&piece.iter().map(|corner| corner.as_vec2()).collect::<Vec<Vec2>>());
            }
            outlines.push(Outline::new(&item.shape, &sketch, &figure));
            figures.push(figure);
        }
        let placed = problem.copies().map(|kind| Placed::new(kind, &figures[kind])).collect();
        let free = problem.items.iter().filter(|item| item.rotation == Rotation::Free).map(|item| item.count);
        let turn_freely = 2 * free.sum::<usize>() >= problem.copy_count();
        Some(Self { figures, outlines, placed, turn_freely, instructions })
    }

    fn random_face(&self, item: usize, random: &mut Random) -> Face {
        self.outlines[self.placed[item].kind].faces[random.random_range(0..FACE_DRAWS)]
    }
}

fn sketch(shape: &Shape) -> Option<Sketch> {
    let mut tolerance = SKETCH_TOLERANCE;
    loop {
        let sketch = Sketch::new(shape, tolerance)?;
        if sketch.corner_count() <= MOST_CORNERS || tolerance > 0.006 * shape.content().sqrt() {
            return Some(sketch);
        }
        tolerance *= 1.3;
    }
}

impl Outline {
    fn new(shape: &Shape, sketch: &Sketch, figure: &Figure) -> Self {
        let rings = sketch.rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let edges: Vec<(Vec2, Vec2)> = rings.map(|(start, end)| (start.as_vec2(), end.as_vec2())).collect();
        let perimeter: f32 = edges.iter().map(|(start, end)| start.distance(*end)).sum();
        let (mut faces, mut walked) = (Vec::new(), 0.0);
        for &(start, end) in &edges {
            walked += start.distance(end);
            let face = Face { start, end, turn: Quat::from_rotation_z((end - start).to_angle()) };
            faces.resize((FACE_DRAWS as f32 * walked / perimeter).round() as usize, face);
        }
        let mut corners: Vec<(Vec2, u32)> = edges.iter().map(|(start, _)| (*start, 0)).collect();
        let mut hull = Vec::new();
        convex_hull(&mut corners, &mut hull);
        let moment: f32 = edges.iter().map(|&(a, b)| a.perp_dot(b) * (a.dot(a) + a.dot(b) + b.dot(b)) / 12.0).sum();
        let measures = Measures {
            radius: (2.0 * moment.abs() / shape.content() as f32).sqrt(),
            reach: corners.iter().map(|(corner, _)| corner.length()).fold(0.0, f32::max),
            slack: sketch.slack as f32,
            is_ball: matches!(shape, Shape::Circle { .. }),
            cost: 300 + 150 * figure.pieces.len() as u64 + 20 * edges.len() as u64,
        };
        Self { measures, hull: hull.into_iter().map(|(corner, _)| corner).collect(), faces }
    }
}

impl Bodies for Polygons {
    const DIMENSION: usize = 2;
    const TURNS: usize = 1;
    const CURVED: bool = false;
    type Hint = ();

    fn tuning(&self) -> Tuning {
        if self.turn_freely { Tuning::POLYGONS } else { Tuning::ORIENTED_POLYGONS }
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
    fn tips(&self, item: usize, _: Vec3A, mut visit: impl FnMut(Vec3A, f32)) {
        let Placed { kind, position, heading, .. } = self.placed[item];
        self.outlines[kind].hull.iter().for_each(|corner| visit(in_plane(position + heading.rotate(*corner)), 0.0));
    }

    fn covers(&mut self, item: usize, point: Vec3A) -> bool {
        let Placed { kind, position, heading, .. } = self.placed[item];
        let Vec2 { x, y } = Vec2::new(heading.x, -heading.y).rotate(point.truncate() - position);
        let figure = &self.figures[kind];
        figure.pieces.iter().any(|piece| {
            figure.sides[piece.blocks.clone()].iter().all(|sides| {
                (0..8).fold(true, |inside, lane| {
                    inside & (sides.normal_x[lane] * x + sides.normal_y[lane] * y < sides.offset[lane])
                })
            })
        })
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
