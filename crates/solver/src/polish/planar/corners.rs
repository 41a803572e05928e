//! A hull container in a subproblem: a polygon with free corners. Each edge lies outside a line that holds every copy.

use phipack_geometry::DVec2;
use phipack_geometry::planar::Ring;
use phipack_model::Objective;

use super::body::Body;
use super::lines::Line;
use crate::nlp::Term;
use crate::polish::subproblem::Subproblem;

/// An edge turns in a step by a least angle plus a multiple of the move limit, up to a most.
const LEAST_SWING: f64 = 0.02;
const MOST_SWING: f64 = 0.3;
/// An edge keeps this share of its length or of the move limit, so that the polygon cannot fold over.
const KEPT_LENGTH: f64 = 0.1;
/// The least and the most radians between the sides that follow an arc of a true hull.
const FINEST_STEP: f64 = 0.08;
const COARSEST_STEP: f64 = 0.35;

/// Adds the polygon and its area or perimeter, and returns its corners.
pub fn enclose(subproblem: &mut Subproblem, bodies: &[Body], is_capped: bool) -> Vec<[Term; 2]> {
    // The polygon stands in for a true hull, and a capped one may yet take other edges.
    subproblem.is_exact = false;
    let outline = if is_capped { subproblem.layout.hull.clone() } else { around_true_hull(subproblem) };
    let corners: Vec<[Term; 2]> =
        outline.0.iter().map(|vertex| vertex.point.to_array().map(|value| subproblem.program.free(value))).collect();
    let swing = (LEAST_SWING + 4.0 * subproblem.move_limit).min(MOST_SWING);
    let weight = 2.0 * outline.area() / outline.perimeter();
    let mut normal = DVec2::X;
    for (index, edge) in outline.edges().enumerate() {
        normal = (edge.start - edge.end).perp().normalize_or(normal);
        let advance = 3.0 * subproblem.move_limit + swing * edge.length() / 2.0;
        let line = Line::free(
            subproblem,
            edge.start.midpoint(edge.end),
            normal,
            swing,
            advance.min(6.0 * subproblem.move_limit),
        );
        bodies.iter().for_each(|body| line.hold_body(subproblem, body));
        let ends = [corners[index], corners[(index + 1) % corners.len()]];
        for [x, y] in ends {
            subproblem.program.require([x, y, line.angle, line.offset], move |[x, y, angle, offset]| {
                let [cos, sin] = angle.heading();
                cos * (x - line.anchor.x) + sin * (y - line.anchor.y) - offset
            });
        }
        let [[x, y], [next_x, next_y]] = ends;
        let along = normal.perp();
        let least = KEPT_LENGTH * edge.length().min(subproblem.move_limit);
        subproblem.program.require([x, y, next_x, next_y], move |[x, y, next_x, next_y]| {
            (next_x - x) * along.x + (next_y - y) * along.y - least
        });
        match subproblem.problem.objective {
            Objective::Perimeter => {
                subproblem.program.minimise([x, y, next_x, next_y], move |[x, y, next_x, next_y]| {
                    ((next_x - x).square() + (next_y - y).square() + 1e-18).sqrt() * weight
                })
            }
            _ => subproblem
                .program
                .minimise([x, y, next_x, next_y], |[x, y, next_x, next_y]| (x * next_y - y * next_x) * 0.5),
        }
    }
    corners
}

/// A polygon around the true hull that shares its long edges. Smaller move limits get finer steps around its arcs.
/// It has no spare corner on a straight edge: one would slide freely, and the solver would not converge.
fn around_true_hull(subproblem: &Subproblem) -> Ring {
    let hull = &subproblem.layout.hull;
    let step = (2.5 * subproblem.move_limit.sqrt()).clamp(FINEST_STEP, COARSEST_STEP);
    let lines = super::hull::normals(hull, step).into_iter().map(|normal| (normal, hull.support(normal)));
    super::hull::polygon(&lines.collect::<Vec<_>>())
}
