//! The ways in which two convex pieces can keep apart.
//!
//! The offsets at which the second piece comes too near the first form a convex set. Rays along its outward normals
//! cut the rest of the plane into sectors. A sector is relaxed to its two rays and the chord between their feet, which
//! is exact along a straight edge, and elsewhere is halved until it is near enough.

use phipack_geometry::{DVec2, SortByNumber};
use serde::{Deserialize, Serialize};

use super::orientation::{DIAGONALS, TurnedPiece};

/// A penetration depth is refined by halving its sector, until its lower bound is this share of its upper one.
const MOST_HALVINGS: usize = 40;
const DEPTH_ACCURACY: f64 = 0.7;
/// A chord this near the boundary is as good as it.
const FLAT: f64 = 1e-11;

/// A ray, by its direction and the offset at which the pieces touch there, at scale 1 and without clearance.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ray {
    normal: DVec2,
    foot: DVec2,
}

/// The offsets between two rays, counter-clockwise.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sector([Ray; 2]);

/// The offsets with `normal . offset >= scale * reach + margin`.
#[derive(Clone, Copy)]
pub struct HalfPlane {
    pub normal: DVec2,
    pub reach: f64,
    pub margin: f64,
}

/// Two pieces that must keep `clearance` apart, as a relaxation has placed them.
pub struct Encounter<'a> {
    pub pieces: [&'a TurnedPiece; 2],
    pub clearance: f64,
    pub offset: DVec2,
    pub scale: f64,
}

impl Sector {
    /// The two rays and the chord.
    pub fn relaxation(&self, clearance: f64) -> [HalfPlane; 3] {
        let [from, to] = self.0;
        let side = |normal: DVec2, foot: DVec2| HalfPlane { normal, reach: normal.dot(foot), margin: 0.0 };
        [side(from.normal.perp(), from.foot), side(-to.normal.perp(), to.foot), self.chord(clearance)]
    }

    /// Any normal between the rays gives a valid half plane; the chord's own gives the tightest.
    fn chord(&self, clearance: f64) -> HalfPlane {
        let [from, to] = self.0;
        let along = to.foot - from.foot + clearance * (to.normal - from.normal);
        let normal = match if along.length_squared() > 1e-24 { -along.perp() } else { from.normal + to.normal } {
            normal if from.normal.perp_dot(normal) <= 0.0 => from.normal,
            normal if normal.perp_dot(to.normal) <= 0.0 => to.normal,
            normal => normal.normalize(),
        };
        let reach = normal.dot(from.foot).min(normal.dot(to.foot));
        HalfPlane { normal, reach, margin: clearance * normal.dot(from.normal).min(normal.dot(to.normal)) }
    }

    fn halves(&self, middle: Ray) -> [Self; 2] {
        [Self([self.0[0], middle]), Self([middle, self.0[1]])]
    }
}

impl Encounter<'_> {
    /// About the penetration depth, clearance included, if it is more than `beyond`.
    /// The offset is known to lie in the relaxation of `within`.
    pub fn depth(&self, within: Option<Sector>, beyond: f64) -> Option<f64> {
        let mut depth = f64::INFINITY;
        let mut sector = match within {
            Some(sector) => sector,
            None => {
                depth = (0..4).map(|index| self.depth_along(self.diagonal(index))).fold(depth, f64::min);
                if depth <= beyond {
                    return None;
                }
                let misses = self.quarters().map(|quarter| (self.miss(&quarter), quarter));
                misses.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?.1
            }
        };
        for _ in 0..MOST_HALVINGS {
            let chord = sector.chord(self.clearance);
            let middle = self.ray(chord.normal);
            depth = depth.min(self.depth_along(middle));
            if depth <= beyond || self.outside(chord) >= DEPTH_ACCURACY * depth {
                break;
            }
            let is_later = middle.normal.perp_dot(self.offset - self.scale * middle.foot) > 0.0;
            sector = sector.halves(middle)[usize::from(is_later)];
        }
        (depth > beyond).then_some(depth)
    }

    /// Sectors that tile `within`, or else the whole outside, the nearest first. There are none if the chord of
    /// `within` is as good as the boundary.
    pub fn split(&self, within: Option<Sector>) -> Vec<Sector> {
        let mut sectors = match within {
            None => self.quarters().to_vec(),
            Some(sector) => {
                let chord = sector.chord(self.clearance);
                let middle = self.ray(chord.normal);
                if self.depth_along(middle) - self.outside(chord) < FLAT {
                    return Vec::new();
                }
                sector.halves(middle).to_vec()
            }
        };
        sectors.sort_by_number(|sector| self.miss(sector));
        sectors
    }

    fn quarters(&self) -> [Sector; 4] {
        [0, 1, 2, 3].map(|index| Sector([self.diagonal(index), self.diagonal((index + 1) % 4)]))
    }

    fn diagonal(&self, index: usize) -> Ray {
        Ray { normal: DIAGONALS[index], foot: self.pieces[0].corners[index] - self.pieces[1].corners[(index + 2) % 4] }
    }

    fn ray(&self, normal: DVec2) -> Ray {
        Ray { normal, foot: self.pieces[0].support_point(normal) - self.pieces[1].support_point(-normal) }
    }

    fn depth_along(&self, ray: Ray) -> f64 {
        ray.normal.dot(self.scale * ray.foot - self.offset) + self.clearance
    }

    fn outside(&self, half: HalfPlane) -> f64 {
        self.scale * half.reach + half.margin - half.normal.dot(self.offset)
    }

    fn miss(&self, sector: &Sector) -> f64 {
        sector.relaxation(self.clearance).map(|half| self.outside(half)).into_iter().fold(f64::NEG_INFINITY, f64::max)
    }
}
