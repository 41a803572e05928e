//! Pairs of points on the surface that face each other. Each proves that a region is not convex, and a good cut parts
//! many of them. They show progress where the hull's volume does not, as in the first cut through a hole.

use std::f64::consts::SQRT_2;

use glam::DVec3;

use super::region::{DEPTH_NOISE, Region, Subject};
use crate::spatial::{Plane, Polygon};

/// The points that are drawn from a region's surface.
const POINTS: usize = 64;
/// Its multiples, less their whole parts, spread evenly from 0 to 1.
const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;

pub(super) struct Witnesses {
    /// Each just under the surface, with the plane of its face.
    points: Vec<(DVec3, Plane)>,
    /// Indices of points, with a weight. The weights add up to 1.
    pairs: Vec<([usize; 2], f64)>,
}

impl Witnesses {
    pub fn of(region: &Region, subject: &Subject) -> Self {
        let sunken = region.polygons.iter().filter(|polygon| region.hollow_over(polygon, subject) > 0.0);
        let faces: Vec<(&Polygon, f64)> = sunken.map(|polygon| (polygon, polygon.area())).collect();
        let area: f64 = faces.iter().map(|face| face.1).sum();
        let point = |(index, face): (usize, &Polygon)| {
            (somewhere_on(face, index) - DEPTH_NOISE * subject.tolerance * face.normal, face.plane())
        };
        let points: Vec<(DVec3, Plane)> = evenly(&faces, POINTS).enumerate().map(point).collect();
        let spacing = (area / POINTS as f64).sqrt();
        let weighted = |pair: [usize; 2]| {
            let [(from, from_face), (to, to_face)] = pair.map(|index| points[index]);
            let heights = [from_face.height(to), to_face.height(from)];
            // The form factor of radiosity times the distance, which adds up to the volume between the faces.
            let weight = || heights[0] * heights[1] / from.distance_squared(to) / (from.distance(to) + spacing);
            (heights[0] > 0.0 && heights[1] > 0.0).then(|| (pair, weight()))
        };
        let all = (0..points.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
        let mut pairs: Vec<([usize; 2], f64)> = all.filter_map(weighted).collect();
        let total: f64 = pairs.iter().map(|pair| pair.1).sum();
        pairs.iter_mut().for_each(|pair| pair.1 /= total);
        Self { points, pairs }
    }

    /// The planes of the points' faces.
    pub fn faces(&self) -> impl Iterator<Item = Plane> {
        self.points.iter().map(|point| point.1)
    }

    /// For so many pairs, the plane midway between their faces. It halves a notch, and holds the axis of a bore.
    pub fn bisectors(&self, count: usize) -> impl Iterator<Item = Plane> {
        evenly(&self.pairs, count).filter_map(|pair| {
            let [first, second] = pair.map(|index| self.points[index].1);
            let length = first.normal.distance(second.normal);
            let normal = (first.normal - second.normal).try_normalize()?;
            Some(Plane { normal, offset: (first.offset - second.offset) / length })
        })
    }

    /// For so many pairs, the point between them.
    pub fn midpoints(&self, count: usize) -> impl Iterator<Item = DVec3> {
        evenly(&self.pairs, count).map(|[first, second]| self.points[first].0.midpoint(self.points[second].0))
    }

    /// The share of the pairs that this plane leaves together. A cut that does not come between two faces, as one
    /// across a bore, parts their points in vain.
    pub fn left_by(&self, plane: &Plane) -> f64 {
        let is_behind: Vec<bool> = self.points.iter().map(|point| plane.height(point.0) < 0.0).collect();
        let parted = self.pairs.iter().filter(|([first, second], _)| is_behind[*first] != is_behind[*second]);
        let credit = |&([first, second], weight): &([usize; 2], f64)| {
            let across = (self.points[first].1.normal - self.points[second].1.normal).normalize_or_zero();
            weight * (SQRT_2 * across.dot(plane.normal).abs()).min(1.0)
        };
        1.0 - parted.map(credit).sum::<f64>()
    }
}

/// About `count` of the entries, each as often as its weight deserves.
fn evenly<T: Copy>(entries: &[(T, f64)], count: usize) -> impl Iterator<Item = T> {
    let step = entries.iter().map(|entry| entry.1).sum::<f64>() / count as f64;
    let mut due = 0.5;
    entries.iter().flat_map(move |&(entry, weight)| {
        due += weight / step;
        let times = due as usize;
        due -= times as f64;
        std::iter::repeat_n(entry, times.min(count))
    })
}

/// A point of the polygon, and another for each index.
fn somewhere_on(polygon: &Polygon, index: usize) -> DVec3 {
    let corners = &polygon.corners;
    let along = (index as f64 * GOLDEN_RATIO).fract() * corners.len() as f64;
    let on_rim = corners[along as usize].lerp(corners[(along as usize + 1) % corners.len()], along.fract());
    polygon.centre().lerp(on_rim, ((index as f64 + 0.5) * SQRT_2).fract().sqrt())
}
