//! Curves as they were drawn, with their layers.

use phipack_geometry::planar::{Ring, Vertex};
use phipack_geometry::{Bounds, DAffine2, DVec2};
use serde::{Deserialize, Serialize};

use super::pen::Pen;
use super::piece::Piece;

/// A slit is thinner than this share of the tolerance.
const SLIT_WIDTH: f64 = 1e-3;

/// A piece with the pen that drew it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Trace {
    pub piece: Piece,
    pub pen: Pen,
}

/// One or more pieces, each starting where the last one ended.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Curve(pub Vec<Trace>);

impl Curve {
    pub fn ends(&self) -> [DVec2; 2] {
        [self.0[0].piece.ends()[0], self.0[self.0.len() - 1].piece.ends()[1]]
    }

    /// That of the first piece.
    pub fn pen(&self) -> &Pen {
        &self.0[0].pen
    }

    pub fn with_pens(mut self, change: impl Fn(&Pen) -> Pen) -> Self {
        self.0.iter_mut().for_each(|trace| trace.pen = change(&trace.pen));
        self
    }

    /// The ends and the middle of every piece.
    pub fn landmarks(&self) -> impl Iterator<Item = DVec2> {
        self.0.iter().flat_map(|trace| {
            let [start, end] = trace.piece.ends();
            [start, trace.piece.middle(), end]
        })
    }

    /// The stretch between two places. A place is the index of a piece plus a share of that piece.
    pub fn between(&self, from: f64, to: f64) -> Self {
        let stretch = |index: usize| {
            let Trace { piece, pen } = &self.0[index];
            let [from, to] = [from, to].map(|place| (place - index as f64).clamp(0.0, 1.0));
            Trace { piece: piece.between(from, to), pen: pen.clone() }
        };
        Self((from as usize..to.ceil() as usize).map(stretch).collect())
    }

    pub fn point(&self, place: f64) -> DVec2 {
        let index = (place as usize).min(self.0.len() - 1);
        self.0[index].piece.point(place - index as f64)
    }

    /// The corners of a polyline near the curve, as [`Piece::flatten`] has them, and the curve's end.
    pub fn corners(&self, tolerance: f64, cover: bool) -> Vec<DVec2> {
        let mut corners = Vec::with_capacity(self.0.len() + 1);
        self.0.iter().for_each(|trace| trace.piece.flatten(tolerance, cover, &mut corners));
        corners.push(self.ends()[1]);
        corners
    }

    pub fn reversed(&self) -> Self {
        Self(self.0.iter().rev().map(|trace| Trace { piece: trace.piece.reversed(), pen: trace.pen.clone() }).collect())
    }

    pub fn mapped(&self, map: &DAffine2) -> Self {
        let image = |trace: &Trace| {
            let pen = trace.pen.clone();
            trace.piece.mapped(map).into_iter().map(move |piece| Trace { piece, pen: pen.clone() })
        };
        Self(self.0.iter().flat_map(image).collect())
    }

    pub fn of_ring(ring: &Ring, pen: &Pen) -> Self {
        Self(ring.edges().map(|edge| Trace { piece: edge.into(), pen: pen.clone() }).collect())
    }

    /// A box around the curve; not the tightest one where there are splines.
    pub fn bounds(&self) -> Bounds<2> {
        let mut bounds = Bounds::point(self.ends()[0]);
        let mut take = |point: DVec2| bounds = bounds.union(Bounds::point(point));
        for Trace { piece, .. } in &self.0 {
            if let Some(edge) = piece.edge() {
                [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y]
                    .into_iter()
                    .for_each(|axis| take(edge.support_point(axis)));
            }
            piece.beziers().iter().for_each(|bezier| bezier.points().for_each(&mut take));
        }
        bounds
    }

    pub fn is_exact(&self) -> bool {
        self.0.iter().all(|trace| trace.piece.edge().is_some())
    }

    /// The curve, closed, with its lines and arcs as they are and the rest as [`Bezier::flatten`] has it.
    ///
    /// [`Bezier::flatten`]: super::bezier::Bezier::flatten
    pub fn ring(&self, tolerance: f64, cover: bool) -> Ring {
        let mut vertices = Vec::with_capacity(self.0.len());
        for Trace { piece, .. } in &self.0 {
            let mut corners = Vec::new();
            piece.beziers().iter().for_each(|bezier| bezier.flatten(tolerance, cover, &mut corners));
            vertices.extend(Ring::polygon(corners).0);
            vertices.extend(piece.edge().map(|edge| Vertex { point: edge.start, bulge: edge.bulge }));
        }
        if self.is_exact() { Ring(vertices) } else { without_slits(vertices, tolerance) }
    }
}

/// The ring without the slits of no width that arise where two curves meet in a cusp, as at the top of a heart.
fn without_slits(mut vertices: Vec<Vertex>, tolerance: f64) -> Ring {
    let is_slit = |before: Vertex, tip: Vertex, after: Vertex| {
        let (inward, outward) = (tip.point - before.point, after.point - tip.point);
        let is_thin = inward.perp_dot(outward).abs() <= SLIT_WIDTH * tolerance * inward.length().max(outward.length());
        before.bulge == 0.0 && tip.bulge == 0.0 && inward.dot(outward) <= 0.0 && is_thin
    };
    // The second pass starts half way round, to reach the seam of the first.
    for _ in 0..2 {
        let mut kept: Vec<Vertex> = Vec::with_capacity(vertices.len());
        for vertex in vertices {
            while matches!(kept[..], [.., before, tip] if is_slit(before, tip, vertex)) {
                kept.pop();
            }
            kept.push(vertex);
        }
        let half = kept.len() / 2;
        kept.rotate_left(half);
        vertices = kept;
    }
    Ring(vertices)
}
