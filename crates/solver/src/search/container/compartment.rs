//! One of several containers of fixed size that lie side by side, so that a move may take a copy from one to another.

use glam::Vec3A;
use phipack_geometry::DVec3;
use phipack_model::Problem;

use crate::container::Boundary;
use crate::search::numeric::pose::Bounds;

/// Neighbours lie this far apart, besides the widest gap between copies.
const AISLE: f64 = 1.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Compartment {
    /// The kind of stock, and where that has its origin.
    pub kind: usize,
    pub origin: DVec3,
    /// The outward normal and the offset of each.
    pub flat_walls: Vec<(Vec3A, f32)>,
    /// The radius about the origin, and 1 for each axis that it is measured in.
    pub round_wall: Option<(f32, Vec3A)>,
    /// A further flat wall, beyond which it is to stay empty.
    pub cut: Option<(Vec3A, f32)>,
    whole: Bounds,
    /// The x at which the next compartment's half of the aisle begins.
    end: f32,
}

impl Compartment {
    /// One of each of these kinds of stock, in a row along x that is centred on the origin.
    pub fn row(problem: &Problem, kinds: &[usize]) -> Vec<Self> {
        let aisle = AISLE + problem.widest_gap();
        let describe = |&kind: &usize| {
            let container = &problem.stock[kind].container;
            let sizes = container.fixed_sizes().unwrap_or_default();
            let boundary = Boundary::new(&container.shape);
            (kind, boundary.bounds(&sizes), boundary, sizes)
        };
        let described: Vec<_> = kinds.iter().map(describe).collect();
        let length: f64 = described.iter().map(|(_, (low, high), ..)| high.x - low.x + aisle).sum();
        let mut begin = (aisle - length) / 2.0;
        let mut row = Vec::new();
        for (kind, (low, high), boundary, sizes) in described {
            let origin = -low.midpoint(high).with_x(low.x - begin);
            begin += high.x - low.x + aisle;
            let flat_walls = boundary.flat_walls.iter();
            row.push(Self {
                kind,
                origin,
                flat_walls: flat_walls
                    .map(|wall| (wall.normal.as_vec3a(), (wall.offset(&sizes) + wall.normal.dot(origin)) as f32))
                    .collect(),
                round_wall: boundary.round_wall.map(|wall| (sizes[wall.size] as f32, wall.mask().as_vec3a())),
                cut: None,
                whole: Bounds { low: (origin + low).as_vec3a(), high: (origin + high).as_vec3a() },
                end: (begin - aisle / 2.0) as f32,
            });
        }
        row
    }

    /// The place in the row of the compartment that a point belongs to.
    #[inline(always)]
    pub fn place_of(row: &[Self], point: Vec3A) -> usize {
        row.iter().position(|compartment| point.x < compartment.end).unwrap_or(row.len() - 1)
    }

    #[inline(always)]
    pub fn walls(&self) -> impl Iterator<Item = (Vec3A, f32)> {
        self.flat_walls.iter().copied().chain(self.cut)
    }

    /// The box around what lies before the cut.
    pub fn bounds(&self) -> Bounds {
        let Some((normal, offset)) = self.cut else { return self.whole };
        let high = Vec3A::select(normal.cmpgt(Vec3A::ZERO), Vec3A::splat(offset), self.whole.high);
        Bounds { high: high.max(self.whole.low), ..self.whole }
    }

    /// How far a point is inside the walls; negative outside.
    pub fn room(&self, point: Vec3A) -> f32 {
        let round = self.round_wall.map(|(radius, axes)| radius - ((point - self.origin.as_vec3a()) * axes).length());
        self.walls().map(|(normal, offset)| offset - normal.dot(point)).chain(round).fold(f32::MAX, f32::min)
    }
}
