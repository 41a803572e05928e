//! The phi-functions of spheres, of smooth solids, and of solids made of convex parts.

mod body;
mod planes;
mod round_walls;
mod shape;
mod tethers;

use phipack_geometry::spatial::Motion;
use phipack_geometry::{DVec3, Shape};
use phipack_model::{Placement, Pose};

use self::body::Body;
use self::planes::Plane;
use self::shape::SpatialShape;
use super::pairs::constrain_pairs;
use super::shapes::{Decoder, Shapes};
use super::subproblem::{Gap, Subproblem};

pub struct Spatial {
    shapes: Vec<SpatialShape>,
}

impl Spatial {
    /// `None` unless every shape is a solid or a sphere.
    pub fn new<'a>(shapes: impl Iterator<Item = &'a Shape>) -> Option<Self> {
        Some(Self { shapes: shapes.map(SpatialShape::new).collect::<Option<_>>()? })
    }
}

impl Shapes for Spatial {
    fn radius(&self, item: usize) -> f64 {
        self.shapes[item].radius
    }

    fn reach(&self, item: usize, pose: &Pose, direction: DVec3) -> f64 {
        let shape = &self.shapes[item];
        let direction = pose.in_space().1.inverse() * direction;
        shape.rounded(&shape.hull).support(direction)
    }

    fn distance_out(&self, placement: &Placement, scale: f64, axes: usize) -> f64 {
        let shape = &self.shapes[placement.item];
        let (position, rotation) = placement.pose.in_space();
        let Some(radius) = shape.rounding_radius() else {
            let motion = Motion::new(position, rotation);
            return shape.smooth.map_or(0.0, |smooth| smooth.scaled(scale).distance_out(&motion, axes));
        };
        let kept = DVec3::new(1.0, 1.0, if axes == 3 { 1.0 } else { 0.0 });
        let distances = shape.hull.iter().map(|vertex| ((position + scale * (rotation * *vertex)) * kept).length());
        distances.fold(0.0, f64::max) + scale * radius
    }

    fn usual_rows(&self, item: usize) -> u64 {
        let shape = &self.shapes[item];
        let vertices: usize = shape.parts.iter().map(|part| part.polytope.vertices.len()).sum();
        if shape.is_sphere() { 8 } else { 40 + 4 * vertices as u64 }
    }

    fn constrain<'a>(&'a self, subproblem: &mut Subproblem<'a>) -> Decoder<'a> {
        let placements = subproblem.layout.placements.iter();
        let mut bodies: Vec<Body> =
            placements.map(|placement| Body::new(subproblem, &self.shapes[placement.item], placement)).collect();
        bodies.extend(subproblem.pins.iter().map(|pin| Body::pinned(&self.shapes[pin.item], pin)));
        constrain_pairs(subproblem, &bodies, Body::ball, planes::keep_apart, tethers::keep_near);
        bodies.truncate(subproblem.layout.placements.len());
        keep_inside(subproblem, &bodies);
        Box::new(move |point, layout| {
            for (placement, body) in layout.placements.iter_mut().zip(&bodies) {
                placement.pose = body.pose(point);
            }
        })
    }
}

fn keep_inside(subproblem: &mut Subproblem, bodies: &[Body]) {
    if let Some(wall) = subproblem.boundary.round_wall {
        bodies.iter().for_each(|body| round_walls::keep_inside(subproblem, body, wall));
    }
    for wall in subproblem.boundary.flat_walls.clone() {
        let plane = Plane::wall(subproblem, wall);
        bodies.iter().for_each(|body| plane.hold(subproblem, body, &body.shape.hull, Gap::fixed(body.wall)));
    }
}
