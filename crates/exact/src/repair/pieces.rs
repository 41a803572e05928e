//! Shapes as solid convex pieces. Unlike edges and triangles, these show which way leads out of an overlap.

use std::cell::OnceCell;

use phipack_geometry::planar::{Outline, Ring};
use phipack_geometry::spatial::{self, Motion, Polytope, separation};
use phipack_geometry::{Bounds, BoxTree, DVec3, Shape};
use phipack_model::Pose;

/// A triangle of a mesh becomes a tetrahedron whose depth is this share of its inradius.
const DEPTH: f64 = 0.05;

/// All that is within `radius` of the hull of one of the `cores`.
pub struct Pieces {
    cores: Vec<Vec<DVec3>>,
    radius: f64,
}

impl Pieces {
    /// For a shape that the proof covers.
    pub fn of(shape: &Shape) -> Self {
        let sharp = |cores| Self { cores, radius: 0.0 };
        match shape {
            Shape::Circle { radius } | Shape::Sphere { radius } => {
                Self { cores: vec![vec![DVec3::ZERO]], radius: *radius }
            }
            Shape::Solid(solid) => match (solid.mesh(), solid.smooth()) {
                // Its parts are far fewer, but serve only if they add nothing to it.
                (Some(mesh), _) if solid.added_volume() > 0.0 => sharp(mesh.facets().map(tetrahedron).collect()),
                (_, Some(capsule)) => Self { cores: vec![capsule.core()], radius: capsule.half_axes.x },
                _ => sharp(solid.parts().iter().map(|part| part.vertices.clone()).collect()),
            },
            Shape::Outline(_) | Shape::Ellipse { .. } => {
                let corners = |ring: Ring| ring.0.iter().map(|vertex| vertex.point.extend(0.0)).collect();
                let pieces = shape.decomposition().into_iter().flat_map(|decomposition| decomposition.pieces);
                sharp(pieces.map(|piece| corners(piece.boundary)).collect())
            }
        }
    }

    /// A frame around a container's outline, and its holes.
    pub fn outside(outline: &Outline) -> Self {
        let (low, high) = outline.outer.bounds();
        let (low, high) = (low - (high - low), high + (high - low));
        let outer = Ring::polygon([low, low.with_x(high.x), high, low.with_y(high.y)]);
        let frame = Outline { outer, holes: vec![outline.outer.reversed()] };
        let holes = outline.holes.iter().map(|hole| Outline { outer: hole.reversed(), holes: Vec::new() });
        Self {
            cores: holes.chain([frame]).flat_map(|part| Self::of(&Shape::Outline(part)).cores).collect(),
            radius: 0.0,
        }
    }

    pub fn placed(&self, pose: &Pose, mirrored: bool, scale: f64) -> Placed {
        let (origin, rotation) = pose.in_space();
        let motion = Motion::new(origin, rotation);
        let factors = DVec3::splat(scale).with_x(if mirrored { -scale } else { scale });
        let place = |core: &Vec<DVec3>| core.iter().map(|point| motion.apply(point * factors)).collect();
        let cores: Vec<Vec<_>> = self.cores.iter().map(place).collect();
        let radius = scale * self.radius;
        let around = |core: &Vec<DVec3>| Bounds::from(spatial::Bounds::around(core.iter().copied())).grown(radius);
        let tree = BoxTree::new(cores.iter().map(around));
        let bounds = tree.bounds().unwrap_or(Bounds::point(origin));
        let hulls = vec![OnceCell::new(); cores.len()];
        Placed { cores, radius, origin, bounds, tree, hulls, is_planar: pose.dimension() == 2 }
    }
}

fn tetrahedron([a, b, c]: [DVec3; 3]) -> Vec<DVec3> {
    let perimeter = a.distance(b) + b.distance(c) + c.distance(a);
    vec![a, b, c, (a + b + c) / 3.0 + DEPTH * (c - a).cross(b - a) / perimeter]
}

/// Pieces in the container's frame.
pub struct Placed {
    pub cores: Vec<Vec<DVec3>>,
    pub radius: f64,
    pub origin: DVec3,
    pub bounds: Bounds<3>,
    pub tree: BoxTree<3>,
    hulls: Vec<OnceCell<Polytope>>,
    is_planar: bool,
}

impl Placed {
    pub fn centre(&self) -> DVec3 {
        DVec3::from(self.bounds.low).midpoint(self.bounds.high.into())
    }

    /// The direction along which a piece of `other` lies farthest beyond one of ours, unless that is beyond `reach`.
    pub fn normal(&self, ours: usize, other: &Self, theirs: usize, reach: f64) -> Option<DVec3> {
        let reach = reach + self.radius + other.radius;
        let found = separation(self.hull(ours), other.hull(theirs), &Motion::IDENTITY, reach);
        let normal = if self.is_planar { found.normal.with_z(0.0) } else { found.normal };
        normal.try_normalize().filter(|_| found.gap <= reach)
    }

    /// A polygon becomes a prism, so that one method serves both dimensions.
    fn hull(&self, piece: usize) -> &Polytope {
        self.hulls[piece].get_or_init(|| {
            let core = &self.cores[piece];
            let lift = self.bounds.extent() * DVec3::Z;
            let prism = || core.iter().flat_map(|point| [point - lift, point + lift]).collect::<Vec<_>>();
            let hull = match core.len() {
                ..=2 => None,
                _ if self.is_planar => Polytope::hull(&prism()),
                _ => Polytope::hull(core),
            };
            hull.unwrap_or_else(|| Polytope::core(core.clone()))
        })
    }
}
