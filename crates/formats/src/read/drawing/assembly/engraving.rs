//! Tells the filled shapes that are engraving from those that are outlines.

use phipack_geometry::{Bounds, BoxTree, DVec2, STOP_SEARCH};

use super::contour::Contour;
use crate::artwork::{Curve, Pen};

/// Engraving has at least this share of its bounding box within that of its part.
const LEAST_OVERLAP: f64 = 0.7;
/// So many points of a shape are tried.
const SAMPLES: usize = 16;

/// The outlines that engraving may lie on.
pub(super) struct Grounds<'a> {
    contours: &'a [Contour],
    tree: BoxTree<2>,
    gap: f64,
}

impl<'a> Grounds<'a> {
    pub fn new(contours: &'a [Contour], gap: f64) -> Self {
        Self { contours, tree: Contour::tree(contours), gap }
    }

    /// Whether the shape lies on a stroked outline, or is a patch of colour on a fill of another colour. White on a
    /// fill is a hole, and so is the inside of the same shape.
    pub fn bear(&self, shape: &Curve) -> bool {
        let (bounds, pen) = (shape.bounds(), shape.pen());
        let mut bears = false;
        self.tree.near(&bounds, 0.0, |index| {
            let ground = &self.contours[index];
            let under = ground.curve.pen();
            let is_patch = || {
                ![under.rgb(), Pen::WHITE].contains(&pen.rgb())
                    && under.fill.map(|fill| fill.shape) < pen.fill.map(|fill| fill.shape)
            };
            bears = (!under.only_fills() || is_patch())
                && overlap(bounds.grown(self.gap), ground.region.bounds().grown(self.gap)) >= LEAST_OVERLAP
                && samples(shape).into_iter().any(|point| ground.holds(point, self.gap));
            if bears { STOP_SEARCH } else { 0.0 }
        });
        bears
    }

    /// The indices of the outlines that the point lies on.
    pub fn under(&self, point: DVec2) -> Vec<usize> {
        let mut under = Vec::new();
        self.tree.near(&Bounds::point(point), self.gap, |index| {
            under.extend(self.contours[index].holds(point, self.gap).then_some(index));
            self.gap
        });
        under
    }
}

/// Points along a closed curve, and the middle of those.
pub(super) fn samples(shape: &Curve) -> Vec<DVec2> {
    let place = |index: usize| (index * shape.0.len()) as f64 / SAMPLES as f64;
    let mut points: Vec<DVec2> = (0..SAMPLES).map(|index| shape.point(place(index))).collect();
    points.push(points.iter().sum::<DVec2>() / SAMPLES as f64);
    points
}

/// The share of the first box that lies within the second.
fn overlap(ours: Bounds<2>, theirs: Bounds<2>) -> f64 {
    let share = |axis: usize| {
        let shared = ours.high[axis].min(theirs.high[axis]) - ours.low[axis].max(theirs.low[axis]);
        shared.max(0.0) / (ours.high[axis] - ours.low[axis])
    };
    share(0) * share(1)
}
