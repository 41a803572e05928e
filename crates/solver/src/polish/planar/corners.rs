//! A hull container in a round: a polygon with free corners. Each edge lies outside a line that holds every item.

use phipack_geometry::DVec2;
use phipack_geometry::planar::Ring;
use phipack_model::Objective;

use super::body::Body;
use super::lines::Line;
use crate::nlp::Term;
use crate::polish::round::Round;

/// Adds the polygon and its area or perimeter, and returns its corners.
pub fn enclose(round: &mut Round, bodies: &[Body], is_capped: bool) -> Vec<[Term; 2]> {
    // The polygon stands in for a true hull, and a capped one may yet take other edges.
    round.is_exact = false;
    let outline = if is_capped { round.layout.hull.clone() } else { around_true_hull(round) };
    let corners: Vec<[Term; 2]> =
        outline.0.iter().map(|vertex| vertex.point.to_array().map(|value| round.program.free(value))).collect();
    let swing = (0.02 + 4.0 * round.reach).min(0.3);
    let weight = 2.0 * outline.area() / outline.perimeter();
    let mut normal = DVec2::X;
    for (index, edge) in outline.edges().enumerate() {
        normal = (edge.start - edge.end).perp().normalize_or(normal);
        let advance = 3.0 * round.reach + swing * edge.length() / 2.0;
        let line = Line::free(round, edge.start.midpoint(edge.end), normal, swing, advance.min(6.0 * round.reach));
        bodies.iter().for_each(|body| line.hold_body(round, body));
        let ends = [corners[index], corners[(index + 1) % corners.len()]];
        for [x, y] in ends {
            round.program.require([x, y, line.angle, line.offset], move |[x, y, angle, offset]| {
                let [cos, sin] = angle.heading();
                cos * (x - line.anchor.x) + sin * (y - line.anchor.y) - offset
            });
        }
        let ([[x, y], [next_x, next_y]], along) = (ends, normal.perp());
        // An edge keeps its direction, and some of its length, so that the polygon cannot fold over.
        let least = 0.1 * edge.length().min(round.reach);
        round.program.require([x, y, next_x, next_y], move |[x, y, next_x, next_y]| {
            (next_x - x) * along.x + (next_y - y) * along.y - least
        });
        match round.problem.objective {
            Objective::Perimeter => round.program.minimise([x, y, next_x, next_y], move |[x, y, next_x, next_y]| {
                ((next_x - x).square() + (next_y - y).square() + 1e-18).sqrt() * weight
            }),
            _ => {
                round.program.minimise([x, y, next_x, next_y], |[x, y, next_x, next_y]| (x * next_y - y * next_x) * 0.5)
            }
        }
    }
    corners
}

/// A polygon around the true hull that shares its long edges. Smaller move limits get finer steps around its arcs.
/// It has no spare corner on a straight edge: one would slide freely, and the solver would not converge.
fn around_true_hull(round: &Round) -> Ring {
    let hull = &round.layout.hull;
    let step = (2.5 * round.reach.sqrt()).clamp(0.08, 0.35);
    let lines = super::hull::normals(hull, step).into_iter().map(|normal| (normal, hull.support(normal)));
    super::hull::polygon(&lines.collect::<Vec<_>>())
}
