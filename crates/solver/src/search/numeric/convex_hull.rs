//! The convex hull of numbered points.

use glam::Vec2;

/// Replaces `hull` with the counter-clockwise corners of the points' convex hull (Andrew's monotone chain).
pub fn convex_hull(points: &mut [(Vec2, u32)], hull: &mut Vec<(Vec2, u32)>) {
    points.sort_unstable_by(|(a, _), (b, _)| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    hull.clear();
    let mut chain = |points: &mut dyn Iterator<Item = &(Vec2, u32)>| {
        let floor = hull.len();
        for point in points {
            while matches!(hull[floor..], [.., (a, _), (b, _)] if (b - a).perp_dot(point.0 - b) <= 0.0) {
                hull.pop();
            }
            hull.push(*point);
        }
        hull.pop();
    };
    chain(&mut points.iter());
    chain(&mut points.iter().rev());
}
