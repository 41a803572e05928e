//! Boolean operations on polygons, for outlines that cross themselves or each other.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;
use phipack_geometry::planar::{Ring, crossings};
use phipack_geometry::{DVec2, SortByNumber};

use crate::read::drawing::limits::MOST_OVERLAPS;

/// Rounds of patching, each of which may make new contacts.
const PATCHINGS: usize = 4;

/// Polygons that do not cross: counter-clockwise around an area, and clockwise around its holes.
#[derive(Clone, Default)]
pub(super) struct Polygons(pub Vec<Ring>);

impl Polygons {
    /// All that a ring of straight edges winds around, in either direction.
    pub fn within(ring: Ring) -> Self {
        Self(vec![ring]).combined(&Self::default(), OverlayRule::Subject, FillRule::NonZero)
    }

    /// What it winds around counter-clockwise.
    pub fn left_of(ring: Ring) -> Self {
        Self(vec![ring]).combined(&Self::default(), OverlayRule::Subject, FillRule::Positive)
    }

    pub fn union(all: impl IntoIterator<Item = Self>) -> Self {
        let all = Self(all.into_iter().flat_map(|polygons| polygons.0).collect());
        all.combined(&Self::default(), OverlayRule::Subject, FillRule::NonZero)
    }

    pub fn shared_area(&self, other: &Self) -> f64 {
        self.combined(other, OverlayRule::Intersect, FillRule::NonZero).area()
    }

    pub fn area(&self) -> f64 {
        self.0.iter().map(Ring::area).sum()
    }

    /// The same material in one piece, and with no two corners in contact. What is added is `width` wide.
    pub fn connected(mut self, width: f64) -> Self {
        for _ in 0..PATCHINGS {
            let mut patches = self.contacts(width);
            if patches.is_empty() {
                patches = self.bridges(width);
            }
            if patches.is_empty() {
                break;
            }
            self = self.combined(&Self(patches), OverlayRule::Union, FillRule::NonZero);
        }
        self
    }

    /// The same holes, with material where two corners were in contact.
    pub fn parted(self, width: f64) -> Self {
        self.combined(&Self(self.contacts(width)), OverlayRule::Difference, FillRule::NonZero)
    }

    fn contacts(&self, width: f64) -> Vec<Ring> {
        let extent =
            self.0.iter().map(|ring| ring.bounds()).map(|(low, high)| (high - low).max_element()).fold(0.0, f64::max);
        let points = crossings(&self.0.iter().collect::<Vec<_>>(), extent, MOST_OVERLAPS);
        points.into_iter().map(|point| strip(point, point, width)).collect()
    }

    /// From each smaller piece to the nearest corner of the largest.
    fn bridges(&self, width: f64) -> Vec<Ring> {
        let mut pieces: Vec<&Ring> = self.0.iter().filter(|ring| ring.area() > 0.0).collect();
        pieces.sort_by_number(|piece| piece.area());
        let Some(largest) = pieces.pop() else { return Vec::new() };
        let nearest = |ring: &Ring, to: DVec2| {
            let corners = ring.0.iter().map(|vertex| vertex.point);
            corners.min_by(|first, second| first.distance(to).total_cmp(&second.distance(to))).unwrap_or(to)
        };
        let bridge = |piece: &Ring| {
            let to = nearest(largest, piece.0[0].point);
            strip(nearest(piece, to), to, width)
        };
        pieces.into_iter().map(bridge).collect()
    }

    fn combined(&self, other: &Self, operation: OverlayRule, inside: FillRule) -> Self {
        let paths = |polygons: &Self| -> Vec<Vec<[f64; 2]>> {
            polygons.0.iter().map(|ring| ring.0.iter().map(|vertex| vertex.point.into()).collect()).collect()
        };
        let shapes = paths(self).overlay(&paths(other), operation, inside);
        Self(shapes.into_iter().flatten().map(|path| Ring::polygon(path.into_iter().map(DVec2::from))).collect())
    }
}

/// A counter-clockwise rectangle around a line.
fn strip(from: DVec2, to: DVec2, width: f64) -> Ring {
    let along = (to - from).normalize_or(DVec2::X) * width / 2.0;
    let across = along.perp();
    Ring::polygon([from - along - across, to + along - across, to + along + across, from - along + across])
}

/// The convex hull, by Andrew's (1979) monotone chain.
pub(super) fn hull(mut points: Vec<DVec2>) -> Ring {
    points.sort_by(|first, second| first.x.total_cmp(&second.x).then(first.y.total_cmp(&second.y)));
    let side = |points: &mut dyn Iterator<Item = &DVec2>| {
        let mut corners: Vec<DVec2> = Vec::new();
        for &point in points {
            while matches!(corners[..], [.., before, corner] if (corner - before).perp_dot(point - corner) <= 0.0) {
                corners.pop();
            }
            corners.push(point);
        }
        corners.pop();
        corners
    };
    Ring::polygon([side(&mut points.iter()), side(&mut points.iter().rev())].concat())
}
