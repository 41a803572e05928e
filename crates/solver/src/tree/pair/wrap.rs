//! A linear function that stays under the hull's area or perimeter throughout a cell.

use std::f64::consts::TAU;

use phipack_geometry::{DVec2, DVec3};
use phipack_model::Objective;

use super::cell::Cell;
use super::profile::Profile;
use crate::tree::SLACK;

/// The polygons miss the hull by at most this, however large the cell.
const COARSEST: f64 = 0.01;

pub struct Estimate {
    /// The value at the cell's centre, rounded up by what the polygons may miss.
    pub value: f64,
    /// The function's value at the centre, and its gradient.
    pub base: f64,
    pub slope: DVec3,
    pub corners: usize,
}

#[derive(Clone, Copy)]
struct Corner {
    point: DVec2,
    moves: bool,
}

/// Follows the corners of the hull at the cell's centre as the mover carries its share of them along.
/// Arcs are followed more closely as the cell shrinks, down to `precision`.
pub fn estimate([still, mover]: &[Profile; 2], cell: &Cell, objective: Objective, precision: f64) -> Estimate {
    let travel = cell.travel(mover.reach);
    let turn = DVec2::from_angle(cell.centre.z);
    let spin = cell.half.z;
    let tolerance = (travel * travel / 4.0).min(COARSEST).max(precision);
    let fixed = still.polygon(tolerance).iter().map(|&point| Corner { point, moves: false });
    let moving =
        mover.polygon(tolerance).iter().map(|&arm| Corner { point: cell.position() + turn.rotate(arm), moves: true });
    let points: Vec<Corner> = fixed.chain(moving).collect();
    let corners = points.len();
    let hull = convex_hull(points);
    let inside = hull.iter().map(|corner| corner.point).sum::<DVec2>() / hull.len() as f64;

    let mut area = 0.0;
    let mut perimeter = 0.0;
    let mut slope = DVec3::ZERO;
    let mut pull = 0.0;
    let mut moving_length = 0.0;
    let mut stays_fan = true;
    for (from, to) in hull.iter().zip(hull.iter().cycle().skip(1)) {
        let edge = to.point - from.point;
        let [a, b] = [from, to].map(|corner| corner.point - inside);
        let length = edge.length();
        let twice_area = a.perp_dot(b);
        area += twice_area / 2.0;
        perimeter += length;
        let forces = match objective {
            Objective::Perimeter => [-edge / length, edge / length],
            _ => [-edge.perp() / 2.0; 2],
        };
        for (corner, force) in [from, to].into_iter().zip(forces).filter(|(corner, _)| corner.moves) {
            let arm = corner.point - cell.position();
            slope += force.extend(arm.perp_dot(force));
            pull += arm.dot(force);
        }
        if from.moves && to.moves {
            moving_length += length;
            stays_fan &= twice_area > length * (travel + a.abs().element_sum() * spin);
        } else if from.moves || to.moves {
            stays_fan &= twice_area > travel * a.length().max(b.length());
        }
    }
    // A turn by t adds exactly slope.z sin t + pull (cos t - 1) to the linear terms.
    let remainder = slope.z.abs() * spin.powi(3) / 6.0 + pull.max(0.0) * spin * spin / 2.0;
    let rim = perimeter * tolerance;
    let (value, base, slope) = match objective {
        // Cauchy's formula: the perimeter is the integral of the support function, which no choice of points exceeds.
        Objective::Perimeter => (perimeter + TAU * tolerance, perimeter - remainder - 8.0 * SLACK, slope),
        // While the triangles about `inside` stay a fan, they lie in the hull and do not overlap.
        _ if stays_fan => {
            (area + rim, area - remainder - travel * spin * moving_length / 2.0 - perimeter * SLACK, slope)
        }
        // Otherwise the hull still holds all of this one but a rim as wide as the travel.
        _ => (area + rim, area - perimeter * (travel + SLACK), DVec3::ZERO),
    };
    Estimate { value, base, slope, corners }
}

/// Andrew's monotone chain, counter-clockwise.
fn convex_hull(mut points: Vec<Corner>) -> Vec<Corner> {
    // The stable sort merges the few runs that two convex polygons make, in linear time.
    points.sort_by(|a, b| a.point.x.total_cmp(&b.point.x).then(a.point.y.total_cmp(&b.point.y)));
    let mut hull: Vec<Corner> = Vec::with_capacity(points.len() + 1);
    for _ in 0..2 {
        let start = hull.len();
        for &corner in &points {
            while let [.., a, b] = hull[start..]
                && (b.point - a.point).perp_dot(corner.point - b.point) <= 0.0
            {
                hull.pop();
            }
            hull.push(corner);
        }
        hull.pop();
        points.reverse();
    }
    hull
}
