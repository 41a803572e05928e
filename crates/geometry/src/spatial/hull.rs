//! The triangles of a convex hull, grown by its farthest outside point as in quickhull (Barber, Dobkin and Huhdanpaa,
//! 1996).
//!
//! Only true corners are ever added, and an exact predicate (Shewchuk, 1997) decides which triangles they see, so
//! points that share a line or a plane do no harm.

use glam::DVec3;
use robust::{Coord3D, orient3d};

use super::{Bounds, Plane};

/// Points that stand out by less than this share of the diameter are left inside.
const FLAT: f64 = 1e-12;
/// Of points that are equally far out, the weight that prefers a corner to the middle of an edge.
const TIE_BREAK: f64 = 1e-9;

struct Triangle {
    corners: [usize; 3],
    /// The point farthest in front, with its height.
    apex: Option<(usize, f64)>,
}

struct Cloud<'a> {
    points: &'a [DVec3],
    centre: DVec3,
    diameter: f64,
}

/// The hull's triangles, counter-clockwise from outside, or `None` if the points lie in one plane. If it would have
/// more than `limit` corners, it is the hull of the `limit` that stand out most.
pub(super) fn triangles(points: &[DVec3], limit: usize) -> Option<Vec<[usize; 3]>> {
    let bounds = Bounds::around(points.iter().copied());
    let cloud = Cloud { points, centre: bounds.centre(), diameter: bounds.size().length() };
    let [a, b, c] = cloud.base()?;
    let mut hull = vec![cloud.triangle([a, b, c]), cloud.triangle([a, c, b])];
    for _ in 3..limit {
        let Some((apex, _)) = hull.iter().filter_map(|triangle| triangle.apex).max_by(|a, b| a.1.total_cmp(&b.1))
        else {
            break;
        };
        let seen: Vec<Triangle> = hull.extract_if(.., |triangle| cloud.sees(apex, triangle.corners)).collect();
        let edges: Vec<[usize; 2]> = seen.iter().flat_map(|triangle| sides(triangle.corners)).collect();
        let horizon = edges.iter().filter(|[from, to]| !edges.contains(&[*to, *from]));
        hull.extend(horizon.map(|&[from, to]| cloud.triangle([from, to, apex])));
    }
    (hull.len() >= 4).then(|| hull.iter().map(|triangle| triangle.corners).collect())
}

/// The directed edges of a triangle.
pub(super) fn sides<T: Copy>([a, b, c]: [T; 3]) -> [[T; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

impl Cloud<'_> {
    fn base(&self) -> Option<[usize; 3]> {
        let (a, _) = self.farthest(|point| point.distance(self.centre))?;
        let (b, _) = self.farthest(|point| point.distance(self.points[a]))?;
        let along = (self.points[b] - self.points[a]).normalize();
        let (c, _) = self.farthest(|point| (point - self.points[a]).cross(along).length())?;
        Some([a, b, c])
    }

    fn farthest(&self, height: impl Fn(DVec3) -> f64) -> Option<(usize, f64)> {
        let least = FLAT * self.diameter;
        let weight = TIE_BREAK / self.diameter;
        let outside = self.points.iter().map(|point| height(*point)).enumerate().filter(|(_, height)| *height > least);
        outside
            .map(|(index, height)| (index, height + weight * self.points[index].distance_squared(self.centre)))
            .max_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn triangle(&self, corners: [usize; 3]) -> Triangle {
        let [a, b, c] = corners.map(|corner| self.points[corner]);
        let plane = Plane::through(DVec3::ZERO, (b - a).cross(c - a).normalize_or_zero());
        let apex = self.farthest(|point| plane.height(point - a)).filter(|(apex, _)| self.sees(*apex, corners));
        Triangle { corners, apex }
    }

    fn sees(&self, point: usize, [a, b, c]: [usize; 3]) -> bool {
        let [a, b, c, point] =
            [a, b, c, point].map(|index| self.points[index]).map(|at| Coord3D { x: at.x, y: at.y, z: at.z });
        orient3d(a, b, c, point) < 0.0
    }
}
