//! One container, with its copies as boxes and its free part as maximal spaces.

use phipack_geometry::DVec3;

use super::ways::{Way, Ways};
use crate::construct::cuboid::Cuboid;
use crate::construct::fill::Spaces;
use crate::construct::part::HAIR;

/// One copy of an item, and what it costs to leave it out.
#[derive(Clone, Copy, PartialEq)]
pub struct Claim {
    pub item: usize,
    pub is_required: bool,
    pub weight: f64,
}

#[derive(Clone, Copy)]
pub struct Piece {
    pub claim: Claim,
    pub way: usize,
    pub corner: DVec3,
}

/// The empty container of a kind.
pub struct Hold {
    pub bounds: Cuboid,
    pub obstructions: Vec<Cuboid>,
    pub spaces: Spaces,
}

#[derive(Clone, Default)]
pub struct Load {
    pub kind: usize,
    /// What a cut leaves of the hold.
    pub bounds: Cuboid,
    pub pieces: Vec<Piece>,
    pub spaces: Spaces,
    /// Of the pieces' covers.
    pub content: f64,
    /// The longest side of any space along each axis, and the greatest content.
    pub longest: DVec3,
    pub roomiest: f64,
}

impl Load {
    /// The same as `clone_from`, in the memory that it has.
    pub fn copy_from(&mut self, other: &Self) {
        let Self { mut pieces, mut spaces, .. } = std::mem::take(self);
        pieces.clone_from(&other.pieces);
        spaces.copy_from(&other.spaces);
        *self = Self { pieces, spaces, ..*other };
    }

    /// Finds its spaces anew, after its pieces or its bounds have changed.
    pub fn rebuild(&mut self, hold: &Hold, ways: &Ways) {
        self.spaces.copy_from(&hold.spaces);
        self.spaces.confine(&self.bounds);
        self.content = 0.0;
        for index in 0..self.pieces.len() {
            self.occupy(self.pieces[index], ways);
        }
        self.measure();
    }

    pub fn insert(&mut self, piece: Piece, ways: &Ways) {
        self.pieces.push(piece);
        self.occupy(piece, ways);
        self.measure();
    }

    fn occupy(&mut self, piece: Piece, ways: &Ways) {
        let way = &ways.all[piece.way];
        way.cover_at(piece.corner).for_each(|taken| self.spaces.occupy(&taken));
        self.content += way.content;
    }

    fn measure(&mut self) {
        self.longest = self.spaces.all.iter().fold(DVec3::ZERO, |longest, space| longest.max(space.sides()));
        self.roomiest = self.spaces.all.iter().map(Cuboid::content).fold(0.0, f64::max);
    }

    pub fn free_content(&self) -> f64 {
        self.bounds.content() - self.content
    }

    /// Passes on each corner at which a copy may lie in this way, with the space that it goes into. Returns the number
    /// of spaces seen.
    pub fn find_places(&self, way: &Way, mut found: impl FnMut(DVec3, &Cuboid)) -> usize {
        let spaces = &self.spaces.all;
        let is_too_large = |cuboid: &Cuboid| {
            cuboid.content() > self.roomiest * (1.0 + HAIR.sqrt()) || (cuboid.sides() - HAIR).cmpgt(self.longest).any()
        };
        if way.cover.iter().any(is_too_large) {
            return 1;
        }
        if way.is_box() {
            spaces.iter().filter(|space| space.takes(way.sides)).for_each(|space| found(space.low, space));
            return spaces.len();
        }
        // One box of the cover goes into the corner of a space, as far as the walls allow.
        let mut seen = 0;
        for anchor in &way.cover {
            for space in spaces.iter().filter(|space| space.takes(anchor.sides())) {
                let corner = (space.low - anchor.low).max(self.bounds.low);
                if way.cover_at(corner).all(|taken| spaces.iter().any(|space| space.holds(&taken))) {
                    found(corner, space);
                }
                seen += 2 * spaces.len();
            }
        }
        seen + way.cover.len() * spaces.len()
    }

    /// Slides all pieces along an axis as far as they go, which gathers the free space on the other side. The spaces
    /// must be rebuilt.
    pub fn slide(&mut self, axis: usize, is_upwards: bool, hold: &Hold, ways: &Ways, taken: &mut Vec<Cuboid>) {
        // Seen from where they slide to, they all slide down.
        let flip = |mut cuboid: Cuboid| {
            if is_upwards {
                (cuboid.low[axis], cuboid.high[axis]) = (-cuboid.high[axis], -cuboid.low[axis]);
            }
            cuboid
        };
        let front = |piece: &Piece| flip(Cuboid::at(piece.corner, ways.all[piece.way].sides)).low[axis];
        let cover = |piece: &Piece| ways.all[piece.way].cover_at(piece.corner).map(flip);
        self.pieces.sort_unstable_by(|a, b| front(a).total_cmp(&front(b)));
        taken.clear();
        taken.extend(self.pieces.iter().flat_map(cover));
        taken.extend(hold.obstructions.iter().copied().map(flip));
        let floor = flip(self.bounds).low[axis];
        let mut first = 0;
        for piece in &mut self.pieces {
            let own = first..first + ways.all[piece.way].cover.len();
            first = own.end;
            let mut fall = front(piece) - floor;
            for cuboid in &taken[own.clone()] {
                let mut path = *cuboid;
                path.low[axis] = f64::NEG_INFINITY;
                // Where the covers of nested shapes overlap, the distance is negative and the piece stays.
                for other in taken[..own.start].iter().chain(&taken[own.end..]).filter(|other| other.meets(&path)) {
                    fall = fall.min(cuboid.low[axis] - other.high[axis]);
                }
            }
            if fall > HAIR {
                piece.corner[axis] += if is_upwards { fall } else { -fall };
                for cuboid in &mut taken[own] {
                    cuboid.low[axis] -= fall;
                    cuboid.high[axis] -= fall;
                }
            }
        }
    }
}
