//! Convex parts in blocks of eight vertices, and the vector kernel that moves them.

use std::ops::Range;

use glam::{Mat3A, Vec3A};
use phipack_geometry::DVec3;
use phipack_geometry::spatial::Polytope;

use crate::search::numeric::lanes::{Block, Kernel, Lanes};

const THIRD: f32 = 0.577_350_26;
const HALF: f32 = std::f32::consts::FRAC_1_SQRT_2;
/// Eight directions, the axes first. How far a part spans along them bounds it.
const COMPASS: [Block; 3] = [
    [1.0, 0.0, 0.0, THIRD, THIRD, THIRD, THIRD, HALF],
    [0.0, 1.0, 0.0, THIRD, THIRD, -THIRD, -THIRD, HALF],
    [0.0, 0.0, 1.0, THIRD, -THIRD, THIRD, -THIRD, 0.0],
];
/// The ends of a cylinder are domed by this share of its size, so that the energy has no kink where they lie flush.
const DOME: f64 = 0.004;
/// The fourth number of a lane that holds no vertex. Added to a height, it keeps the lane out of every contact.
const ABSENT: f32 = -1e6;

/// Eight vertices, with 0 or [`ABSENT`] as the fourth number; or eight unit normals, with their planes' offsets.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Eight(pub [Block; 4]);

/// The least and the greatest height along each direction of the compass.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Span {
    pub low: Block,
    pub high: Block,
}

pub struct Part {
    /// Where its blocks lie among those of the whole prototype.
    pub vertices: Range<usize>,
    pub faces: Range<usize>,
    pub points: Vec<[f32; 3]>,
}

/// A shape in its own frame: convex parts, with a ball or an ellipsoid around each of their points.
#[derive(Default)]
pub struct SpatialPrototype {
    pub parts: Vec<Part>,
    /// The radius of a sphere; 0 for any other shape.
    pub rounding: f32,
    /// The half axes of the ellipsoid of a smooth solid that is no sphere.
    pub oval: Option<Vec3A>,
    pub vertices: Vec<Eight>,
    pub faces: Vec<Eight>,
}

/// A prototype at a pose. The vertices of a part are moved only when a test gets past its span.
pub struct Placed {
    pub item: usize,
    pub position: Vec3A,
    pub turn: Mat3A,
    /// A factor on its size, which is 1 unless it is pinned.
    pub growth: f32,
    pub span: Span,
    pub spans: Vec<Span>,
    pub vertices: Vec<Eight>,
    is_moved: Vec<bool>,
}

impl SpatialPrototype {
    pub fn new(parts: &[Polytope], rounding: DVec3) -> Self {
        let is_sphere = parts[0].vertices.len() == 1 && rounding == DVec3::splat(rounding.x);
        let mut prototype = Self::default();
        if is_sphere {
            prototype.rounding = rounding.x as f32;
        } else if rounding.z > 0.0 {
            prototype.oval = Some(rounding.as_vec3a());
        } else if rounding != DVec3::ZERO {
            prototype.oval = Some(rounding.with_z(DOME * rounding.x.min(parts[0].vertices[0].length())).as_vec3a());
        }
        let row = |vector: DVec3, fourth: f64| vector.extend(fourth).as_vec4().to_array();
        for part in parts {
            let vertices: Vec<[f32; 4]> = part.vertices.iter().map(|vertex| row(*vertex, 0.0)).collect();
            let mut faces: Vec<[f32; 4]> = Vec::new();
            for face in part.faces.iter().map(|face| row(face.plane.normal, face.plane.offset)) {
                // Rounding in a file splits a flat face into triangles that are almost alike.
                if faces.iter().all(|other| Vec3A::from_slice(other).distance(Vec3A::from_slice(&face)) > 1e-4) {
                    faces.push(face);
                }
            }
            prototype.parts.push(Part {
                vertices: append(&mut prototype.vertices, &vertices, |[x, y, z, _]| [x, y, z, ABSENT]),
                faces: append(&mut prototype.faces, &faces, |face| face),
                points: vertices.iter().map(|&[x, y, z, _]| [x, y, z]).collect(),
            });
        }
        prototype
    }

    /// Whether a point of the prototype's own frame lies inside.
    pub fn covers(&self, point: Vec3A) -> bool {
        let is_behind = |Eight([x, y, z, offset]): &Eight| {
            (0..8).fold(true, |all, k| all & (x[k] * point.x + y[k] * point.y + z[k] * point.z < offset[k]))
        };
        if let Some(half_axes) = self.oval {
            let half_length = self.parts[0].points[0][2].abs();
            return (point.with_z((point.z.abs() - half_length).max(0.0)) / half_axes).length_squared() < 1.0;
        }
        match self.faces.is_empty() {
            true => point.length() < self.rounding,
            false => self.parts.iter().any(|part| self.faces[part.faces.clone()].iter().all(is_behind)),
        }
    }
}

/// Adds the rows in blocks, and fills the last block with `filler` of its first row.
fn append(blocks: &mut Vec<Eight>, rows: &[[f32; 4]], filler: fn([f32; 4]) -> [f32; 4]) -> Range<usize> {
    let first = blocks.len();
    blocks.extend(rows.chunks(8).map(|chunk| {
        let row = |lane: usize| chunk.get(lane).copied().unwrap_or(filler(chunk[0]));
        Eight(std::array::from_fn(|entry| std::array::from_fn(|lane| row(lane)[entry])))
    }));
    first..blocks.len()
}

/// The dot products of eight vectors with one.
#[inline(always)]
pub fn dot<L: Lanes>([x, y, z]: [L; 3], with: Vec3A) -> L {
    x * L::splat(with.x) + y * L::splat(with.y) + z * L::splat(with.z)
}

/// Eight vectors, each turned.
#[inline(always)]
pub fn turned<L: Lanes>(turn: &Mat3A, [x, y, z]: [L; 3]) -> [L; 3] {
    let (a, b, c) = (turn.x_axis, turn.y_axis, turn.z_axis);
    [
        x * L::splat(a.x) + y * L::splat(b.x) + z * L::splat(c.x),
        x * L::splat(a.y) + y * L::splat(b.y) + z * L::splat(c.y),
        x * L::splat(a.z) + y * L::splat(b.z) + z * L::splat(c.z),
    ]
}

impl Eight {
    fn has_vectors(&self, vectors: [Block; 3]) -> bool {
        self.0.iter().zip(vectors).all(|(own, other)| own.map(f32::to_bits) == other.map(f32::to_bits))
    }

    #[inline(always)]
    pub fn vectors<L: Lanes>(&self) -> [L; 3] {
        [L::load(&self.0[0]), L::load(&self.0[1]), L::load(&self.0[2])]
    }

    #[inline(always)]
    pub fn vector(&self, lane: usize) -> Vec3A {
        Vec3A::new(self.0[0][lane], self.0[1][lane], self.0[2][lane])
    }
}

impl Placed {
    pub fn new(item: usize, prototype: &SpatialPrototype) -> Self {
        let (spans, is_moved) = (vec![Span::default(); prototype.parts.len()], vec![false; prototype.parts.len()]);
        let position = Vec3A::ZERO;
        let turn = Mat3A::IDENTITY;
        let vertices = prototype.vertices.clone();
        Self { item, position, turn, growth: 1.0, span: Span::default(), spans, vertices, is_moved }
    }

    #[inline(always)]
    pub fn move_part<L: Lanes>(&mut self, prototype: &SpatialPrototype, part: usize) {
        let blocks = prototype.parts[part].vertices.clone();
        if std::mem::replace(&mut self.is_moved[part], true) {
            debug_assert!(
                blocks
                    .clone()
                    .all(|block| self.vertices[block].has_vectors(self.moved::<L>(&prototype.vertices[block])))
            );
            return;
        }
        for block in blocks {
            let moved = self.moved::<L>(&prototype.vertices[block]);
            self.vertices[block].0[..3].copy_from_slice(&moved);
        }
    }

    #[inline(always)]
    fn moved<L: Lanes>(&self, own: &Eight) -> [Block; 3] {
        let [x, y, z] = turned::<L>(&(self.turn * self.growth), own.vectors());
        let shift = self.position;
        [(x + L::splat(shift.x)).store(), (y + L::splat(shift.y)).store(), (z + L::splat(shift.z)).store()]
    }
}

/// Works out the spans of a prototype whose position and turn have been set.
pub struct Place<'a>(pub &'a SpatialPrototype, pub &'a mut Placed);

impl Kernel for Place<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let Self(prototype, placed) = self;
        let compass = [L::load(&COMPASS[0]), L::load(&COMPASS[1]), L::load(&COMPASS[2])];
        let shift = dot(compass, placed.position);
        let turn = placed.turn * placed.growth;
        let [x, y, z] = [dot(compass, turn.x_axis), dot(compass, turn.y_axis), dot(compass, turn.z_axis)];
        let rounding = match prototype.oval {
            Some(half_axes) => {
                let [x, y, z] = [x * L::splat(half_axes.x), y * L::splat(half_axes.y), z * L::splat(half_axes.z)];
                (x * x + y * y + z * z).sqrt()
            }
            None => L::splat(placed.growth * prototype.rounding),
        };
        let (mut lowest, mut highest) = (L::splat(f32::MAX), L::splat(f32::MIN));
        for ((part, span), is_moved) in prototype.parts.iter().zip(&mut placed.spans).zip(&mut placed.is_moved) {
            let (mut low, mut high) = (L::splat(f32::MAX), L::splat(f32::MIN));
            for point in &part.points {
                let height = x * L::splat(point[0]) + y * L::splat(point[1]) + z * L::splat(point[2]);
                (low, high) = (low.min(height), high.max(height));
            }
            (low, high) = (low + shift - rounding, high + shift + rounding);
            (lowest, highest) = (lowest.min(low), highest.max(high));
            (*span, *is_moved) = (Span { low: low.store(), high: high.store() }, false);
        }
        placed.span = Span { low: lowest.store(), high: highest.store() };
    }
}
