//! The triangles of a convex hull, grown by its farthest outside point as in quickhull (Barber, Dobkin and Huhdanpaa,
//! 1996).
//!
//! Only true corners are ever added, and an exact predicate (Shewchuk, 1997) decides which triangles they see, so
//! points that share a line or a plane do no harm.

use glam::DVec3;
use robust::{Coord3D, orient3d};

use super::Bounds;

/// Points that stand out by less than this share of the diameter are left inside.
const FLAT: f64 = 1e-12;
/// Of points that are equally far out, the weight that prefers a corner to the middle of an edge.
const TIE_BREAK: f64 = 1e-9;
/// The points inside are set aside when the hull has this many corners, and again whenever that number has doubled.
const FIRST_SIFTING: usize = 8;

struct Triangle {
    corners: [usize; 3],
    normal: DVec3,
    /// The point farthest in front, with its height.
    apex: Option<(usize, f64)>,
}

struct Cloud<'a> {
    points: &'a [DVec3],
    centre: DVec3,
    diameter: f64,
    /// The points that may still lie outside the hull, each with its index.
    outside: Vec<(usize, DVec3)>,
}

/// The hull's triangles, counter-clockwise from outside, or `None` if the points lie in one plane. If it would have
/// more than `limit` corners, it is the hull of the `limit` that stand out most.
pub(super) fn triangles(points: &[DVec3], limit: usize) -> Option<Vec<[usize; 3]>> {
    let bounds = Bounds::around(points.iter().copied());
    let outside = points.iter().copied().enumerate().collect();
    let mut cloud = Cloud { points, centre: bounds.centre(), diameter: bounds.size().length(), outside };
    let [a, b, c] = cloud.base()?;
    let mut hull = vec![cloud.triangle([a, b, c]), cloud.triangle([a, c, b])];
    for count in 3..limit {
        if count >= FIRST_SIFTING && count.is_power_of_two() {
            cloud.sift(&hull);
        }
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

/// The volume of the hull that [`triangles`] gives.
pub(super) fn volume(points: &[DVec3], limit: usize) -> f64 {
    let cone = |corners: [usize; 3]| {
        let [a, b, c] = corners.map(|corner| points[corner] - points[0]);
        a.cross(b).dot(c) / 6.0
    };
    triangles(points, limit).into_iter().flatten().map(cone).sum()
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
        let mut best = (None, 0.0);
        for &(index, point) in &self.outside {
            let height = height(point);
            let rating = height + weight * point.distance_squared(self.centre);
            if rating >= best.1 && height > least {
                best = (Some(index), rating);
            }
        }
        best.0.map(|index| (index, best.1))
    }

    fn sift(&mut self, hull: &[Triangle]) {
        let least = FLAT * self.diameter;
        let growing = hull.iter().filter(|triangle| triangle.apex.is_some());
        let planes: Vec<_> = growing.map(|triangle| (self.points[triangle.corners[0]], triangle.normal)).collect();
        self.outside.retain(|(_, point)| planes.iter().any(|(corner, normal)| normal.dot(*point - *corner) > least));
    }

    fn triangle(&self, corners: [usize; 3]) -> Triangle {
        let [a, b, c] = corners.map(|corner| self.points[corner]);
        let normal = (b - a).cross(c - a).normalize_or_zero();
        let apex = self.farthest(|point| normal.dot(point - a)).filter(|(apex, _)| self.sees(*apex, corners));
        Triangle { corners, normal, apex }
    }

    fn sees(&self, point: usize, [a, b, c]: [usize; 3]) -> bool {
        let [a, b, c, point] =
            [a, b, c, point].map(|index| self.points[index]).map(|at| Coord3D { x: at.x, y: at.y, z: at.z });
        orient3d(a, b, c, point) < 0.0
    }
}
