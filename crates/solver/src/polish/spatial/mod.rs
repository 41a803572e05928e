//! The phi-functions of spheres and of solids made of convex parts.

mod body;
mod planes;
mod round_walls;
mod tethers;

use phipack_geometry::DVec3;
use phipack_geometry::spatial::Polytope;
use phipack_model::{ContainerShape, Pose, Problem};

use self::body::Body;
use self::planes::Plane;
use super::round::{Round, tethered_pairs};
use super::{Decoder, Shapes};

pub struct Spatial {
    kinds: Vec<Kind>,
}

/// The points within `rounding` of the parts.
struct Kind {
    parts: Vec<Part>,
    rounding: f64,
    hull: Vec<DVec3>,
    radius: f64,
}

/// A convex part, and a ball that covers it.
struct Part {
    polytope: Polytope,
    centre: DVec3,
    radius: f64,
}

impl Spatial {
    /// `None` unless every item is a solid or a sphere.
    pub fn new(problem: &Problem) -> Option<Self> {
        let kind = |item: &phipack_model::Item| {
            let (polytopes, rounding) = item.shape.convex_parts()?;
            let farthest = |points: &[DVec3], from: DVec3| {
                points.iter().map(|point| point.distance(from)).fold(0.0, f64::max) + rounding
            };
            let vertices: Vec<DVec3> = polytopes.iter().flat_map(|part| part.vertices.iter().copied()).collect();
            let hull = Polytope::hull(&vertices).map_or(vertices, |hull| hull.vertices);
            let parts = polytopes.iter().map(|polytope| {
                let centre = polytope.bounds().centre();
                Part { polytope: polytope.clone(), centre, radius: farthest(&polytope.vertices, centre) }
            });
            Some(Kind { parts: parts.collect(), rounding, radius: farthest(&hull, DVec3::ZERO), hull })
        };
        Some(Self { kinds: problem.items.iter().map(kind).collect::<Option<_>>()? })
    }
}

impl Shapes for Spatial {
    fn radius(&self, kind: usize) -> f64 {
        self.kinds[kind].radius
    }

    fn reach(&self, kind: usize, pose: &Pose, direction: DVec3) -> f64 {
        let (kind, direction) = (&self.kinds[kind], pose.in_space().1.inverse() * direction);
        kind.hull.iter().map(|vertex| vertex.dot(direction)).fold(f64::NEG_INFINITY, f64::max) + kind.rounding
    }

    fn usual_rows(&self, kind: usize) -> u64 {
        let kind = &self.kinds[kind];
        let vertices: usize = kind.parts.iter().map(|part| part.polytope.vertices.len()).sum();
        if kind.rounding > 0.0 { 8 } else { 40 + 4 * vertices as u64 }
    }

    fn constrain<'a>(&'a self, round: &mut Round<'a>) -> Decoder<'a> {
        let (problem, layout) = (round.problem, round.layout);
        let copies = layout.placements.iter().map(|placement| (placement.item, &placement.pose));
        let bodies: Vec<Body> =
            copies.map(|(kind, pose)| Body::new(round, &problem.items[kind], &self.kinds[kind], pose)).collect();
        let reaches: Vec<f64> = bodies.iter().map(Body::outer_reach).collect();
        for (first, second, gap) in round.near_pairs(&reaches) {
            planes::keep_apart(round, &bodies[first], &bodies[second], gap);
        }
        for (first, second, most) in tethered_pairs(round.problem) {
            tethers::keep_near(round, [&bodies[first], &bodies[second]], most);
        }
        keep_inside(round, &bodies);
        Box::new(move |point, layout| {
            layout.placements.iter_mut().zip(&bodies).for_each(|(placement, body)| placement.pose = body.pose(point))
        })
    }
}

fn keep_inside(round: &mut Round, bodies: &[Body]) {
    let (round_axes, flat_axes) = match round.problem.container.shape {
        ContainerShape::Sphere => (3, 3..3),
        ContainerShape::Cylinder => (2, 2..3),
        _ => (0, 0..3),
    };
    if round_axes > 0 {
        bodies.iter().for_each(|body| round_walls::keep_inside(round, body, round_axes));
    }
    for axis in flat_axes {
        let size = round.sizes[axis.min(round.sizes.len() - 1)];
        for wall in Plane::walls(round, DVec3::AXES[axis], size) {
            bodies.iter().for_each(|body| wall.hold(round, body, &body.kind.hull, body.wall));
        }
    }
}
