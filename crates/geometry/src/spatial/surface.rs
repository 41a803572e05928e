//! Points against a closed mesh.

use glam::DVec3;

use super::separation::apart;
use super::tree::Tree;
use super::{Bounds, Mesh, Motion};

/// A direction with irrational components, so that a ray along it grazes no edge that anyone would draw.
const RAY: DVec3 = DVec3::new(0.538_516_480_713_450_4, 0.331_662_479_035_54, 0.774_596_669_241_483_4);
/// A step under a triangle is halved up to this often, until it ends inside.
const MOST_HALVINGS: usize = 40;

/// A closed mesh with the tree over its triangles.
#[derive(Clone, Copy)]
pub(super) struct Surface<'a> {
    pub mesh: &'a Mesh,
    pub tree: &'a Tree,
}

pub(super) fn tree_of(mesh: &Mesh) -> Tree {
    Tree::new(mesh.facets().map(Bounds::around))
}

impl Surface<'_> {
    /// The winding number about the point of the triangles for which `counts` holds: 0 outside, 1 inside.
    pub fn winding(&self, point: DVec3, counts: impl Fn(usize) -> bool) -> i32 {
        let mut winding = 0;
        self.tree.along(point, RAY, |triangle| {
            let [a, b, c] = self.mesh.corners(triangle).map(|corner| corner - point);
            let signs = [a.cross(b).dot(RAY), b.cross(c).dot(RAY), c.cross(a).dot(RAY), (b - a).cross(c - a).dot(a)];
            if counts(triangle) {
                winding +=
                    i32::from(signs.iter().all(|sign| *sign > 0.0)) - i32::from(signs.iter().all(|sign| *sign < 0.0));
            }
        });
        winding
    }

    pub fn contains(&self, point: DVec3) -> bool {
        self.winding(point, |_| true) > 0
    }

    /// The distance to the nearest triangle, or `reach` if that is less.
    pub fn distance(&self, point: DVec3, reach: f64) -> f64 {
        let mut least = reach;
        self.tree.near(point, reach, |triangle| {
            let found = apart(&self.mesh.corners(triangle), &[point], &Motion::IDENTITY, least);
            least = least.min(found.map_or(0.0, |separation| separation.gap));
            least
        });
        least
    }

    /// How deep the point lies inside, if it does.
    pub fn depth(&self, point: DVec3) -> Option<f64> {
        self.contains(point).then(|| self.distance(point, f64::INFINITY))
    }

    /// A point just under the middle of a triangle.
    pub fn under(&self, triangle: usize) -> DVec3 {
        let [a, b, c] = self.mesh.corners(triangle);
        let middle = (a + b + c) / 3.0;
        let inward = (c - a).cross(b - a);
        let mut step = inward.normalize_or_zero() * inward.length().sqrt() / 4.0;
        for _ in 0..MOST_HALVINGS {
            if self.contains(middle + step) {
                return middle + step;
            }
            step /= 2.0;
        }
        middle
    }
}
