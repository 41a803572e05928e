//! Turns rings as people draw them into a valid outline.

#[cfg(test)]
mod tests;

use glam::DVec2;

use super::distance::stroke::Stroke;
use super::{Motion, Outline, Region, Ring, Vertex};
use crate::bounds::Bounds;
use crate::box_tree::{BoxTree, STOP_SEARCH};

// Lengths as shares of the outline's extent.
/// Less than this is rounding.
const NOISE: f64 = 1e-12;
/// Edges shorter than the first are dropped. The others are tried in turn if the outline still crosses itself.
const TINY_EDGES: [f64; 3] = [1e-9, 1e-7, 1e-6];
/// Arcs that meet in a cusp cross again when their data are rounded. A sliver this thin between them is no crossing.
const SLIVER: f64 = 1e-5;

/// Beyond these, products of coordinates or of bulges would overflow or lose all their digits.
const LARGEST_COORDINATE: f64 = 1e50;
const LARGEST_BULGE: f64 = 1e12;

/// Why rings are not an outline.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum OutlineError {
    #[error("the outline has a number that is not finite, or an arc too large to measure")]
    NotFinite,
    #[error("the ring at {} encloses no area", spot(.0))]
    NoArea(DVec2),
    #[error("the outline crosses or touches itself at {}", spot(.0))]
    Crossing(DVec2),
    #[error("the hole at {} lies outside its part", spot(.0))]
    HoleOutside(DVec2),
    #[error("the hole at {} lies inside another hole", spot(.0))]
    HoleInHole(DVec2),
}

/// A point for a message, without the digits that are only rounding.
pub fn spot(point: &DVec2) -> String {
    const DECIMALS_AT_ONE: i32 = 8;
    const LEAST_MAGNITUDE: f64 = 1e-12;
    let exponent = point.abs().max_element().max(LEAST_MAGNITUDE).log10().floor() as i32;
    let step = 10f64.powi(DECIMALS_AT_ONE - exponent);
    let [x, y] = point.to_array().map(|value| (value * step).round() / step + 0.0);
    format!("({x}, {y})")
}

impl Outline {
    /// Takes rings of either winding, and drops repeated points, collinear points and tiny edges. The points that stay
    /// keep their coordinates.
    pub fn new(outer: Ring, holes: Vec<Ring>) -> Result<Self, OutlineError> {
        let given = Self { outer, holes };
        let sane = |vertex: &Vertex| {
            vertex.point.abs().cmplt(DVec2::splat(LARGEST_COORDINATE)).all() && vertex.bulge.abs() < LARGEST_BULGE
        };
        if !given.rings().all(|ring| ring.0.iter().all(sane)) {
            return Err(OutlineError::NotFinite);
        }
        let extent = Region::new([&given.outer], &Motion::IDENTITY).bounds().extent();
        let attempt = |tiny: f64| {
            let holes = given.holes.iter().map(|hole| Ok(tidied(hole, extent, tiny)?.reversed()));
            let outline = Self { outer: tidied(&given.outer, extent, tiny)?, holes: holes.collect::<Result<_, _>>()? };
            outline.verify(extent).map(|()| outline)
        };
        attempt(TINY_EDGES[0]).or_else(|error| TINY_EDGES[1..].iter().find_map(|&tiny| attempt(tiny).ok()).ok_or(error))
    }

    fn verify(&self, extent: f64) -> Result<(), OutlineError> {
        if let Some(&point) = crossings(&self.rings().collect::<Vec<_>>(), extent, 1).first() {
            return Err(OutlineError::Crossing(point));
        }
        if let Some(flat) = self.rings().find(|ring| ring.area().abs() <= NOISE * extent * ring.perimeter()) {
            return Err(OutlineError::NoArea(flat.0[0].point));
        }
        let outer = Region::new([&self.outer], &Motion::IDENTITY);
        let holes: Vec<_> = self.holes.iter().map(|hole| Region::new([hole], &Motion::IDENTITY)).collect();
        let tree = BoxTree::new(holes.iter().map(Region::bounds));
        for (index, point) in self.holes.iter().map(|hole| hole.0[0].point).enumerate() {
            if !outer.contains(point) {
                return Err(OutlineError::HoleOutside(point));
            }
            let mut nested = false;
            tree.near(&Bounds::point(point), 0.0, |other| {
                nested |= other != index && holes[other].contains(point);
                0.0
            });
            if nested {
                return Err(OutlineError::HoleInHole(point));
            }
        }
        Ok(())
    }
}

/// The ring counter-clockwise and without needless vertices.
fn tidied(ring: &Ring, extent: f64, tiny: f64) -> Result<Ring, OutlineError> {
    let tiny = tiny * extent;
    let noise = NOISE * extent;
    let mut kept: Vec<Vertex> = Vec::with_capacity(ring.0.len());
    for (vertex, edge) in ring.0.iter().zip(ring.edges()) {
        let bulge = if edge.sagitta() <= noise { 0.0 } else { vertex.bulge };
        match kept.last_mut() {
            Some(last) if last.point.distance(vertex.point) <= tiny => last.bulge = bulge,
            _ => kept.push(Vertex { bulge, ..*vertex }),
        }
    }
    while kept.len() > 1 && kept[0].point.distance(kept[kept.len() - 1].point) <= tiny {
        kept.pop();
    }
    let mut corners: Vec<Vertex> = Vec::with_capacity(kept.len());
    for (index, &vertex) in kept.iter().enumerate() {
        let before = corners.last().unwrap_or(&kept[kept.len() - 1]);
        let after = kept.get(index + 1).or(corners.first()).unwrap_or(&vertex);
        let (back, ahead) = (vertex.point - before.point, after.point - vertex.point);
        let in_line = back.dot(ahead) > 0.0 && back.perp_dot(ahead).abs() <= noise * (back + ahead).length();
        if !(in_line && before.bulge == 0.0 && vertex.bulge == 0.0) {
            corners.push(vertex);
        }
    }
    let tidy = Ring(corners);
    if tidy.0.len() < 2 {
        return Err(OutlineError::NoArea(ring.0.first().map_or(DVec2::ZERO, |vertex| vertex.point)));
    }
    Ok(if tidy.area() < 0.0 { tidy.reversed() } else { tidy })
}

/// Up to `limit` points where rings without repeated points cross or touch themselves or each other. `extent` is the
/// size against which rounding is judged.
pub fn crossings(rings: &[&Ring], extent: f64, limit: usize) -> Vec<DVec2> {
    // Measured from a vertex, so that rings far from the origin keep their digits.
    let origin = rings.iter().find_map(|ring| ring.0.first()).map_or(DVec2::ZERO, |vertex| vertex.point);
    let rings: Vec<_> = rings.iter().map(|ring| ring.moved(&Motion::new(-origin, 0.0, 1.0))).collect();
    let mut strokes = Vec::new();
    for (ring_index, ring) in rings.iter().enumerate() {
        for (edge_index, edge) in ring.edges().enumerate() {
            Stroke::cut(edge, |stroke| strokes.push((stroke, ring_index, edge_index)));
        }
    }
    let noise = NOISE * extent;
    let mut found: Vec<DVec2> = Vec::new();
    BoxTree::new(strokes.iter().map(|stroke| stroke.0.bounds())).own_pairs(noise, |first, second| {
        let ((ours, ring, our_edge), (theirs, their_ring, their_edge)) = (strokes[first], strokes[second]);
        let vertices = &rings[ring].0;
        let at_joint = |point: DVec2| {
            [(our_edge, their_edge), (their_edge, our_edge)].into_iter().any(|(before, after)| {
                // The width of the sliver between two arcs that meet twice, `length` apart.
                let lens = |length: f64| (ours.curvature + theirs.curvature).abs() * length * length / 8.0;
                (before + 1) % vertices.len() == after && lens(point.distance(vertices[after].point)) <= SLIVER * extent
            })
        };
        let excused = |point: DVec2| ring == their_ring && (our_edge == their_edge || at_joint(point));
        let mut points = ours.places_against(&theirs).map(|place| ours.point(place)).chain([ours.start, ours.end]);
        if let Some(point) = points.find(|&point| theirs.distance(point) <= noise && !excused(point))
            && found.iter().all(|known| known.distance(origin + point) > SLIVER * extent)
        {
            found.push(origin + point);
        }
        if found.len() < limit { noise } else { STOP_SEARCH }
    });
    found
}
