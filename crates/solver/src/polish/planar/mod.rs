//! The phi-functions of shapes bounded by lines, circular arcs and ellipses.

mod body;
mod circles;
mod corners;
mod hull;
mod lines;
mod shape;
mod tethers;

use phipack_geometry::planar::{Feature, Ring};
use phipack_geometry::{DVec2, DVec3, Shape};
use phipack_model::{Layout, Placement, Pose, Problem, Rotation};

use self::body::Body;
use self::lines::Line;
use self::shape::PlanarShape;
use super::pairs::constrain_pairs;
use super::shapes::{Decoder, Shapes};
use super::subproblem::{Gap, Subproblem};
use crate::container::Boundary;
use crate::nlp::Term;

/// The steps towards the farthest point of a curve. Each gains the ratio of its radius to its distance.
const FARTHEST_STEPS: usize = 24;

pub struct Planar {
    shapes: Vec<PlanarShape>,
}

impl Planar {
    /// `None` unless every shape is flat.
    pub fn new<'a>(shapes: impl Iterator<Item = &'a Shape>) -> Option<Self> {
        Some(Self { shapes: shapes.map(PlanarShape::new).collect::<Option<_>>()? })
    }
}

impl Shapes for Planar {
    fn radius(&self, item: usize) -> f64 {
        self.shapes[item].radius
    }

    fn reach(&self, item: usize, pose: &Pose, direction: DVec3) -> f64 {
        let direction = pose.motion(1.0).unturn(direction.truncate());
        direction.dot(self.shapes[item].exact.support_point(direction))
    }

    fn distance_out(&self, placement: &Placement, scale: f64, _: usize) -> f64 {
        let motion = placement.pose.motion(scale);
        let distance = |feature: &Feature| match feature {
            Feature::Corner(point) => motion.apply(*point).length(),
            // The farthest point is the support along its own direction. A curve may have two, so four are started.
            curve => {
                let step = |point: DVec2, _| curve.moved_support(&motion, point.normalize_or(DVec2::X));
                let starts = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].map(|axis| motion.turn.rotate(axis));
                starts.map(|start| (0..FARTHEST_STEPS).fold(start, step).length()).into_iter().fold(0.0, f64::max)
            }
        };
        let shape = &self.shapes[placement.item];
        if shape.is_disc {
            return motion.position.length() + scale * shape.radius;
        }
        shape.exact.tips.iter().map(|tip| distance(&tip.feature)).fold(0.0, f64::max)
    }

    fn usual_rows(&self, item: usize) -> u64 {
        let exact = &self.shapes[item].exact;
        (exact.tips.len() + 3 * exact.pieces.len() + exact.hollows.len()) as u64
    }

    fn constrain<'a>(&'a self, subproblem: &mut Subproblem<'a>) -> Decoder<'a> {
        let placements = subproblem.layout.placements.iter();
        let mut bodies: Vec<Body> =
            placements.map(|placement| Body::new(subproblem, &self.shapes[placement.item], placement)).collect();
        if subproblem.boundary.hull.is_some() && subproblem.pins.is_empty() {
            hold_first(subproblem, &mut bodies);
        }
        bodies.extend(subproblem.pins.iter().map(|pin| Body::pinned(subproblem, &self.shapes[pin.item], pin)));
        constrain_pairs(subproblem, &bodies, Body::ball, keep_apart, tethers::keep_near);
        bodies.truncate(subproblem.layout.placements.len());
        let corners = keep_inside(subproblem, &bodies);
        Box::new(move |point, layout| {
            for (placement, body) in layout.placements.iter_mut().zip(&bodies) {
                placement.pose = body.pose(point);
            }
            layout.hull = Ring::polygon(corners.iter().map(|[x, y]| DVec2::new(x.at(point), y.at(point))));
        })
    }

    fn wrap(&self, problem: &Problem, layout: &mut Layout) {
        if let Some(container) = Boundary::new(&problem.container.shape).hull {
            layout.hull = hull::tightest(problem, &self.shapes, layout, container.most_corners);
        }
    }
}

/// In a hull nothing else keeps the whole layout from drifting, or from turning if every copy may.
fn hold_first(subproblem: &Subproblem, bodies: &mut [Body]) {
    let held = if bodies.iter().all(|body| body.item.rotation == Rotation::Free) { 3 } else { 2 };
    for term in &mut bodies[0].terms[..held] {
        *term = Term::Fixed(term.at(&subproblem.program.start));
    }
}

fn keep_apart(subproblem: &mut Subproblem, [first, second]: [&Body; 2], gap: Gap) {
    if let Some(radii) = first.circle().zip(second.circle()) {
        return circles::keep_apart(subproblem, [first, second], radii, gap);
    }
    lines::separate_pieces(subproblem, first, second, gap);
    circles::seat_in_hollows(subproblem, first, second, gap);
    circles::seat_in_hollows(subproblem, second, first, gap);
}

/// Keeps the bodies inside the container. Returns the corners of a hull.
fn keep_inside(subproblem: &mut Subproblem, bodies: &[Body]) -> Vec<[Term; 2]> {
    if let Some(wall) = subproblem.boundary.round_wall {
        bodies.iter().for_each(|body| circles::keep_inside(subproblem, body, wall));
    }
    for wall in subproblem.boundary.flat_walls.clone() {
        let line = Line::wall(subproblem, wall);
        bodies.iter().for_each(|body| line.hold_body(subproblem, body));
    }
    match subproblem.boundary.hull {
        Some(container) => corners::enclose(subproblem, bodies, container.most_corners.is_some()),
        None => Vec::new(),
    }
}
