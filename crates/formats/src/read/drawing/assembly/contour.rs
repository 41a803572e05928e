//! Closed curves, made ready to be compared.

use std::cell::OnceCell;

use phipack_geometry::planar::{Motion, Outline, Region, Ring, crossings};
use phipack_geometry::{Bounds, BoxTree, DVec2};

use super::join::Strand;
use super::polygons::Polygons;
use crate::artwork::Curve;
use crate::read::drawing::limits::{MOST_CORNERS, MOST_OVERLAPS, TOLERANCE};

/// An outline is twisted, and not just knotted, if this share of its area is wound the wrong way.
const TWISTED: f64 = 0.02;
/// The most places that are kept of those where an outline crosses itself.
const MOST_SPOTS: usize = 4;

/// A closed curve, counter-clockwise.
pub(super) struct Contour {
    pub curve: Curve,
    pub order: usize,
    /// Close to the curve; its outside, where the curve crosses itself.
    pub rings: Vec<Ring>,
    pub region: Region,
    pub area: f64,
    /// Where it crosses or touches itself.
    pub knots: Vec<DVec2>,
    /// Whether it is like a figure of eight.
    pub is_twisted: bool,
    pub is_rim: bool,
    polygons: OnceCell<Polygons>,
}

impl Contour {
    /// Makes contours of closed strands. Those that enclose nothing go among the `flat` ones.
    pub fn all(strands: Vec<Strand>, flat: &mut Vec<Strand>) -> Result<Vec<Self>, String> {
        let mut contours = Vec::new();
        let mut corners = 0;
        for strand in strands {
            let extent = strand.curve.bounds().extent();
            let ring = strand.curve.ring(TOLERANCE * extent, false);
            corners += ring.0.len();
            if corners > MOST_CORNERS {
                return Err(format!("the outlines have more than {MOST_CORNERS} vertices, the limit"));
            }
            let curve = if ring.area() < 0.0 { strand.curve.reversed() } else { strand.curve.clone() };
            let (rings, knots, is_twisted) = match Outline::new(ring, Vec::new()) {
                Ok(outline) => (vec![outline.outer], Vec::new(), false),
                Err(_) => untangled(&curve, extent)?,
            };
            let area: f64 = rings.iter().map(Ring::area).sum();
            if area <= (TOLERANCE * extent).powi(2) {
                flat.push(strand);
                continue;
            }
            let region = Region::new(&rings, &Motion::IDENTITY);
            let Strand { order, is_rim, .. } = strand;
            contours.push(Self {
                curve,
                order,
                rings,
                region,
                area,
                knots,
                is_twisted,
                is_rim,
                polygons: OnceCell::new(),
            });
        }
        Ok(contours)
    }

    pub fn point(&self) -> DVec2 {
        self.rings[0].0[0].point
    }

    pub fn perimeter(&self) -> f64 {
        self.rings.iter().map(Ring::perimeter).sum()
    }

    pub fn polygons(&self) -> &Polygons {
        let tolerance = TOLERANCE * self.region.bounds().extent();
        self.polygons
            .get_or_init(|| Polygons(self.rings.iter().map(|ring| Ring::polygon(ring.flattened(tolerance))).collect()))
    }

    pub fn tree<'a>(contours: impl IntoIterator<Item = &'a Self>) -> BoxTree<2> {
        BoxTree::new(contours.into_iter().map(|contour| contour.region.bounds()))
    }

    /// Whether the point is inside, or within `reach` of it.
    pub fn holds(&self, point: DVec2, reach: f64) -> bool {
        self.region.bounds().distance(&Bounds::point(point)) <= reach
            && (self.region.contains(point) || self.region.boundary_distance(point, 2.0 * reach) <= reach)
    }
}

/// The outer rings of a curve that crosses itself, where it does, and whether it is twisted.
fn untangled(curve: &Curve, extent: f64) -> Result<(Vec<Ring>, Vec<DVec2>, bool), String> {
    let mut corners = curve.corners(TOLERANCE * extent, false);
    corners.pop();
    corners.dedup();
    let ring = Ring::polygon(corners);
    let mut knots = crossings(&[&ring], extent, MOST_OVERLAPS);
    if knots.len() == MOST_OVERLAPS {
        return Err(format!("an outline crosses itself {MOST_OVERLAPS} times, the limit"));
    }
    knots.truncate(MOST_SPOTS);
    knots.extend(knots.is_empty().then(|| curve.ends()[0]));
    let whole = Polygons::within(ring.clone());
    let is_twisted = Polygons::left_of(ring).area() < (1.0 - TWISTED) * whole.area();
    Ok((whole.0.into_iter().filter(|ring| ring.area() > 0.0).collect(), knots, is_twisted))
}
