//! An item's exact shape in the plane.

use phipack_geometry::planar::{Decomposition, Edge, Piece};
use phipack_geometry::{Bounds, BoxTree, DVec2, Shape};

use crate::measures::is_disc;

pub struct PlanarShape {
    pub exact: Decomposition,
    /// The radius about its origin of a circle that holds it.
    pub radius: f64,
    pub is_disc: bool,
    /// Over the pieces and the hollows, so that a long outline costs only what is near.
    pub piece_tree: BoxTree<2>,
    pub hollow_tree: BoxTree<2>,
}

impl PlanarShape {
    /// `None` unless the shape is flat.
    pub fn new(shape: &Shape) -> Option<Self> {
        let exact = shape.decomposition()?;
        let circles = exact.tips.iter().map(|tip| tip.feature.bounding_circle());
        let radius = circles.map(|(centre, radius)| centre.length() + radius).fold(0.0, f64::max);
        let piece_tree = BoxTree::new(exact.pieces.iter().map(around_piece));
        let hollow_tree = BoxTree::new(exact.hollows.iter().map(around_hollow));
        Some(Self { exact, radius, is_disc: is_disc(shape), piece_tree, hollow_tree })
    }
}

fn around_piece(piece: &Piece) -> Bounds<2> {
    Bounds { low: DVec2::AXES.map(|axis| -piece.support(-axis)), high: DVec2::AXES.map(|axis| piece.support(axis)) }
}

/// A hollow and its sliver lie in the circle on its chord.
fn around_hollow(hollow: &Edge) -> Bounds<2> {
    Bounds::point(hollow.start.midpoint(hollow.end)).grown(hollow.start.distance(hollow.end) / 2.0)
}
