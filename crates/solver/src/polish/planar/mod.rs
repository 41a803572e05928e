//! The phi-functions of shapes bounded by lines, circular arcs and ellipses.

mod body;
mod circles;
mod corners;
mod hull;
mod lines;
#[cfg(test)]
mod tests;
mod tethers;

use phipack_geometry::planar::{Decomposition, Ring};
use phipack_geometry::{DVec2, DVec3};
use phipack_model::{ContainerShape, Layout, Pose, Problem, Rotation};

use self::body::Body;
use self::lines::Line;
use super::round::{Round, tethered_pairs};
use super::{Decoder, Shapes};
use crate::nlp::Term;

pub struct Planar {
    kinds: Vec<Kind>,
}

struct Kind {
    exact: Decomposition,
    radius: f64,
}

impl Planar {
    /// `None` unless every item is flat.
    pub fn new(problem: &Problem) -> Option<Self> {
        let kind = |item: &phipack_model::Item| {
            let exact = item.shape.decomposition()?;
            let circles = exact.tips.iter().map(|tip| tip.feature.bounding_circle());
            Some(Kind { radius: circles.map(|(centre, radius)| centre.length() + radius).fold(0.0, f64::max), exact })
        };
        Some(Self { kinds: problem.items.iter().map(kind).collect::<Option<_>>()? })
    }
}

impl Shapes for Planar {
    fn radius(&self, kind: usize) -> f64 {
        self.kinds[kind].radius
    }

    fn reach(&self, kind: usize, pose: &Pose, direction: DVec3) -> f64 {
        let direction = pose.motion(1.0).unturn(direction.truncate());
        direction.dot(self.kinds[kind].exact.support_point(direction))
    }

    fn usual_rows(&self, kind: usize) -> u64 {
        let exact = &self.kinds[kind].exact;
        (exact.tips.len() + 3 * exact.pieces.len() + exact.hollows.len()) as u64
    }

    fn constrain<'a>(&'a self, round: &mut Round<'a>) -> Decoder<'a> {
        let (problem, layout) = (round.problem, round.layout);
        let copies = layout.placements.iter().map(|placement| (placement.item, &placement.pose));
        let mut bodies: Vec<Body> =
            copies.map(|(kind, pose)| Body::new(round, &problem.items[kind], &self.kinds[kind], pose)).collect();
        if let ContainerShape::Hull { .. } = problem.container.shape {
            // Nothing else keeps the whole layout from drifting, or from turning if every item may.
            let pinned = if problem.items.iter().all(|item| item.rotation == Rotation::Free) { 3 } else { 2 };
            bodies[0].terms[..pinned].iter_mut().for_each(|term| *term = Term::Fixed(term.at(&round.program.start)));
        }
        let reaches: Vec<f64> = bodies.iter().map(Body::outer_reach).collect();
        for (first, second, gap) in round.near_pairs(&reaches) {
            keep_apart(round, &bodies[first], &bodies[second], gap);
        }
        for (first, second, most) in tethered_pairs(round.problem) {
            tethers::keep_near(round, &bodies[first], &bodies[second], most);
        }
        let corners = keep_inside(round, &bodies);
        Box::new(move |point, layout| {
            layout.placements.iter_mut().zip(&bodies).for_each(|(placement, body)| placement.pose = body.pose(point));
            layout.hull = Ring::polygon(corners.iter().map(|[x, y]| DVec2::new(x.at(point), y.at(point))));
        })
    }

    fn wrap(&self, problem: &Problem, layout: &mut Layout) {
        if let ContainerShape::Hull { vertices } = problem.container.shape {
            layout.hull = hull::tightest(problem, &self.kinds, layout, vertices);
        }
    }
}

fn keep_apart(round: &mut Round, first: &Body, second: &Body, gap: f64) {
    if let Some(radii) = first.circle().zip(second.circle()) {
        return circles::keep_apart(round, [first, second], radii.0 + radii.1, gap);
    }
    lines::separate_pieces(round, first, second, gap);
    circles::seat_in_hollows(round, first, second, gap);
    circles::seat_in_hollows(round, second, first, gap);
}

/// Keeps the bodies inside the container. Returns the corners of a hull.
fn keep_inside(round: &mut Round, bodies: &[Body]) -> Vec<[Term; 2]> {
    let (sizes, layout) = (round.sizes.clone(), round.layout);
    let walls: Vec<Line> = match &round.problem.container.shape {
        ContainerShape::Hull { vertices } => return corners::enclose(round, bodies, vertices.is_some()),
        ContainerShape::Circle => {
            bodies.iter().for_each(|body| circles::keep_inside(round, body));
            return Vec::new();
        }
        ContainerShape::Polygon(_) => {
            let edges = layout.boundary(round.problem);
            let normals =
                edges.edges().filter_map(|edge| Some(((edge.start - edge.end).perp().try_normalize()?, edge.start)));
            normals.map(|(normal, on)| Line::wall(round, normal, sizes[0], normal.dot(on) / layout.sizes[0])).collect()
        }
        _ => [
            (DVec2::X, sizes[0], 1.0),
            (DVec2::Y, sizes[sizes.len() - 1], 1.0),
            (DVec2::NEG_X, sizes[0], 0.0),
            (DVec2::NEG_Y, sizes[0], 0.0),
        ]
        .map(|(normal, size, factor)| Line::wall(round, normal, size, factor))
        .into(),
    };
    for wall in &walls {
        bodies.iter().for_each(|body| wall.hold_body(round, body));
    }
    Vec::new()
}
