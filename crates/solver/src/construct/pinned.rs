//! What stands in a room before a construction begins: the container's pins, and copies that were placed earlier.

use std::cell::OnceCell;
use std::ops::Range;

use glam::Vec3Swizzles;
use phipack_geometry::planar::{Motion, Region, Ring};
use phipack_geometry::spatial::Polytope;
use phipack_geometry::{DVec2, DVec3, Shape, SortByNumber};

use super::cuboid::Cuboid;
use super::envelope::{Envelope, Surface, bounds, clip, flattened};
use super::part::HAIR;

/// A cover is cut at no more upright edges than this.
const MOST_UPRIGHTS: usize = 32;

/// The two ends of a range along one axis.
pub type Span = [f64; 2];

/// A body, or a convex part of one, in the room's axes.
pub struct Pinned {
    core: Core,
    /// The body lies within this distance of its core.
    rounding: f64,
    /// The distance that grown copies keep from it. It is negative where they are grown by more than they must keep.
    pub margin: f64,
    pub bounds: Cuboid,
}

enum Core {
    Point(DVec3),
    /// What the rings enclose, by the even-odd rule.
    Rings(Vec<Vec<DVec3>>, OnceCell<Region>),
    /// Those of a convex solid.
    Faces(Vec<Vec<DVec3>>),
}

impl Pinned {
    /// `place` takes the shape's points into the room, and stretches all lengths by `growth`.
    pub fn all(shape: &Shape, place: impl Fn(DVec3) -> DVec3, growth: f64, margin: f64) -> Vec<Self> {
        let pinned = |core: Core, rounding: f64| Self::new(core, growth * rounding, margin, shape.dimension());
        let rings = |rings: Vec<Vec<DVec3>>| Core::Rings(rings, OnceCell::new());
        match shape {
            Shape::Solid(solid) => {
                let faces = |part: &Polytope| {
                    let corners = |corners: &[usize]| corners.iter().map(|at| place(part.vertices[*at])).collect();
                    Core::Faces(part.faces.iter().map(|face| corners(&face.corners)).collect())
                };
                solid.parts().iter().map(|part| pinned(faces(part), 0.0)).collect()
            }
            Shape::Outline(outline) if !outline.holes.is_empty() => {
                let (flat, strays): (Vec<_>, Vec<f64>) = outline.rings().map(flattened).unzip();
                let placed = |ring: &Vec<DVec2>| ring.iter().map(|point| place(point.extend(0.0))).collect();
                vec![pinned(rings(flat.iter().map(placed).collect()), strays.into_iter().fold(0.0, f64::max))]
            }
            _ => {
                let Envelope { surface, centre, rounding, .. } = Envelope::new(shape);
                let core = match surface {
                    Surface::Polygon(points) => rings(vec![points.into_iter().map(&place).collect()]),
                    _ => Core::Point(place(centre)),
                };
                vec![pinned(core, rounding)]
            }
        }
    }

    fn new(core: Core, rounding: f64, margin: f64, dimension: usize) -> Self {
        let (low, high) = match &core {
            Core::Point(centre) => (*centre, *centre),
            Core::Rings(polygons, _) | Core::Faces(polygons) => bounds(polygons.iter().flatten().copied()),
        };
        let mut bounds = Cuboid { low, high }.grown(DVec3::splat(rounding));
        if dimension == 2 {
            (bounds.low.y, bounds.high.y) = (0.0, 1.0);
        }
        Self { core, rounding, margin, bounds }
    }

    /// Whether a grown ball may lie there. A convex solid counts as its box.
    pub fn is_clear_of(&self, centre: DVec3, radius: f64) -> bool {
        let least = radius + self.margin - HAIR;
        let to_core = least + self.rounding;
        centre.clamp(self.bounds.low, self.bounds.high).distance(centre) >= least
            || match &self.core {
                Core::Point(point) => point.distance(centre) >= to_core,
                Core::Rings(rings, region) => {
                    region.get_or_init(|| region_of(rings)).signed_distance(centre.xz(), to_core + 1.0) >= to_core
                }
                Core::Faces(_) => false,
            }
    }

    /// The heights that the body takes over each of some ranges of x, which ascend, and over one range of y.
    pub fn spans(&self, slabs: &[Span], [front, back]: Span) -> Vec<Vec<Span>> {
        let mut spans = vec![Vec::new(); slabs.len()];
        match &self.core {
            Core::Point(centre) => {
                for (spans, [left, right]) in spans.iter_mut().zip(slabs) {
                    let beyond = (DVec2::new(*left, front) - centre.xy()).max(centre.xy() - DVec2::new(*right, back));
                    let squared = self.rounding.powi(2) - beyond.max(DVec2::ZERO).length_squared();
                    spans.extend((squared > 0.0).then(|| [centre.z - squared.sqrt(), centre.z + squared.sqrt()]));
                }
            }
            Core::Rings(rings, _) => self.add_rings(rings, slabs, &mut spans),
            Core::Faces(faces) => {
                let [strip, piece] = &mut [const { Vec::new() }; 2];
                for face in faces {
                    clip(face, 1, front, back, strip);
                    let (low, high) = bounds(strip.iter().copied());
                    for slab in meeting(slabs, low.x, high.x) {
                        clip(strip, 0, slabs[slab][0], slabs[slab][1], piece);
                        for point in piece.iter() {
                            let [bottom, top] = spans[slab].pop().unwrap_or([point.z; 2]);
                            spans[slab].push([bottom.min(point.z), top.max(point.z)]);
                        }
                    }
                }
            }
        }
        spans
    }

    /// A slab is covered where an edge runs through it, and where its middle line is inside.
    fn add_rings(&self, rings: &[Vec<DVec3>], slabs: &[Span], spans: &mut [Vec<Span>]) {
        let rounding = self.rounding;
        let mut crossings = vec![Vec::new(); slabs.len()];
        for (from, to) in edges(rings) {
            let (from, to) = if from.x <= to.x { (from, to) } else { (to, from) };
            let height = |x: f64| from.z + (to.z - from.z) * (x - from.x) / (to.x - from.x);
            for slab in meeting(slabs, from.x - rounding, to.x + rounding) {
                let [left, right] = [slabs[slab][0] - rounding, slabs[slab][1] + rounding];
                let first = if left <= from.x { from.z } else { height(left) };
                let last = if right >= to.x { to.z } else { height(right) };
                spans[slab].push([first.min(last) - rounding, first.max(last) + rounding]);
                let middle = left.midpoint(right);
                crossings[slab].extend((from.x..to.x).contains(&middle).then(|| height(middle)));
            }
        }
        for (spans, mut crossings) in spans.iter_mut().zip(crossings) {
            crossings.sort_by(f64::total_cmp);
            spans.extend(crossings.chunks(2).map(|pair| [pair[0], pair[pair.len() - 1]]));
            merge(spans);
        }
    }

    /// Boxes that hold the body, without its margin. In the plane they are steps of about this width, and are exact
    /// where the edges run along the axes.
    pub fn cover(&self, step: f64, dimension: usize) -> Vec<Cuboid> {
        let Cuboid { low, high } = self.bounds;
        if dimension == 3 {
            return vec![self.bounds];
        }
        let steps = ((high.x - low.x) / step).ceil().max(1.0);
        let mut cuts: Vec<f64> =
            (0..=steps as usize).map(|cut| low.x + (high.x - low.x) * cut as f64 / steps).collect();
        if let Core::Rings(rings, _) = &self.core {
            let mut uprights: Vec<_> = edges(rings).filter(|(from, to)| (from.x - to.x).abs() < HAIR / 4.0).collect();
            uprights.sort_by_number(|entry| -entry.0.distance(entry.1));
            let uprights = uprights.iter().take(MOST_UPRIGHTS);
            cuts.extend(uprights.flat_map(|(from, _)| [from.x - self.rounding, from.x + self.rounding]));
        }
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|next, kept| *next - *kept <= HAIR);
        let slabs: Vec<Span> = cuts.windows(2).map(|ends| [ends[0] + HAIR / 2.0, ends[1] - HAIR / 2.0]).collect();
        let mut cover: Vec<Cuboid> = Vec::new();
        for (ends, spans) in cuts.windows(2).zip(self.spans(&slabs, [0.0, 1.0])) {
            for [bottom, top] in spans {
                let next = Cuboid { low: DVec3::new(ends[0], 0.0, bottom), high: DVec3::new(ends[1], 1.0, top) };
                let goes_on = |last: &&mut Cuboid| {
                    last.high.x == next.low.x && (last.low.z - bottom).abs().max((last.high.z - top).abs()) < HAIR
                };
                match cover.iter_mut().find(goes_on) {
                    Some(last) => last.high.x = next.high.x,
                    None => cover.push(next),
                }
            }
        }
        cover
    }
}

/// Sorts the spans, and joins those that overlap.
pub fn merge(spans: &mut Vec<Span>) {
    spans.sort_by_number(|span| span[0]);
    spans.dedup_by(|next, kept| {
        let overlaps = next[0] <= kept[1] + HAIR;
        if overlaps {
            kept[1] = kept[1].max(next[1]);
        }
        overlaps
    });
}

fn meeting(slabs: &[Span], low: f64, high: f64) -> Range<usize> {
    slabs.partition_point(|slab| slab[1] < low)..slabs.partition_point(|slab| slab[0] <= high)
}

fn edges(rings: &[Vec<DVec3>]) -> impl Iterator<Item = (DVec3, DVec3)> {
    rings.iter().flat_map(|ring| ring.iter().copied().zip(ring.iter().copied().cycle().skip(1)))
}

fn region_of(rings: &[Vec<DVec3>]) -> Region {
    let rings: Vec<Ring> = rings.iter().map(|ring| Ring::polygon(ring.iter().map(|point| point.xz()))).collect();
    Region::new(&rings, &Motion::IDENTITY)
}
