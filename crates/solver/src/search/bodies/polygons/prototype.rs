//! Convex pieces in blocks of eight corners, and the vector kernel that moves them.

use std::f32::consts::FRAC_1_SQRT_2 as DIAGONAL;
use std::ops::Range;

use glam::{Vec2, Vec3A};

use crate::search::bodies::sketched::Sketched;
use crate::search::numeric::lanes::{Block, Kernel, Lanes};

/// Eight directions, each opposite to the one four lanes on. How far a piece reaches along them bounds it.
const COMPASS: [Block; 2] = [
    [1.0, 0.0, DIAGONAL, DIAGONAL, -1.0, 0.0, -DIAGONAL, -DIAGONAL],
    [0.0, 1.0, DIAGONAL, -DIAGONAL, 0.0, -1.0, -DIAGONAL, DIAGONAL],
];

/// Eight corners of a convex piece, and the edges `normal . p = offset` that start there. A short piece repeats its
/// edges, and its missing corners are NaN.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Sides {
    pub x: Block,
    pub y: Block,
    pub normal_x: Block,
    pub normal_y: Block,
    pub offset: Block,
}

#[derive(Clone)]
pub struct Piece {
    /// Where its blocks lie among those of the whole prototype.
    pub blocks: Range<usize>,
    pub corners: usize,
}

/// A shape as convex pieces, in its own frame.
#[derive(Default)]
pub struct PlanarPrototype {
    pub pieces: Vec<Piece>,
    pub sides: Vec<Sides>,
}

/// A prototype at a pose. Its pieces are moved only when a test gets past their bounds.
pub struct Placed {
    pub item: usize,
    pub position: Vec2,
    pub heading: Vec2,
    /// A factor on its size, which is 1 unless it is pinned.
    pub growth: f32,
    pub reach: Block,
    pub reaches: Vec<Block>,
    pub sides: Vec<Sides>,
    is_moved: Vec<bool>,
}

impl Sides {
    fn has_lines_of(&self, other: &Self) -> bool {
        let bits = |sides: &Self| [sides.normal_x, sides.normal_y, sides.offset].map(|block| block.map(f32::to_bits));
        bits(self) == bits(other)
    }
}

impl PlanarPrototype {
    pub fn new(outline: &Sketched) -> Self {
        let mut prototype = Self::default();
        for piece in &outline.pieces {
            prototype.add(&piece.iter().map(|corner| corner.as_vec2()).collect::<Vec<Vec2>>());
        }
        prototype
    }

    /// Whether the prototype, at this position and heading, covers the point.
    pub fn covers(&self, position: Vec2, heading: Vec2, point: Vec3A) -> bool {
        let Vec2 { x, y } = Vec2::new(heading.x, -heading.y).rotate(point.truncate() - position);
        let is_behind = |sides: &Sides| {
            (0..8).fold(true, |all, lane| {
                all & (sides.normal_x[lane] * x + sides.normal_y[lane] * y < sides.offset[lane])
            })
        };
        self.pieces.iter().any(|piece| self.sides[piece.blocks.clone()].iter().all(is_behind))
    }

    fn add(&mut self, corners: &[Vec2]) {
        let first = self.sides.len();
        for block in 0..corners.len().div_ceil(8) {
            let mut sides = Sides::default();
            for lane in 0..8 {
                let [start, end] = [0, 1].map(|step| corners[(8 * block + lane + step) % corners.len()]);
                let normal = (start - end).perp().normalize_or_zero();
                (sides.x[lane], sides.y[lane]) =
                    if 8 * block + lane < corners.len() { start } else { Vec2::NAN }.into();
                (sides.normal_x[lane], sides.normal_y[lane]) = normal.into();
                // An edge too short for single precision separates nothing.
                sides.offset[lane] = if normal == Vec2::ZERO { 1e6 } else { normal.dot(start) };
            }
            self.sides.push(sides);
        }
        self.pieces.push(Piece { blocks: first..self.sides.len(), corners: corners.len() });
    }
}

impl Placed {
    pub fn new(item: usize, prototype: &PlanarPrototype) -> Self {
        let (reaches, is_moved) = (vec![[0.0; 8]; prototype.pieces.len()], vec![false; prototype.pieces.len()]);
        Self {
            item,
            position: Vec2::ZERO,
            heading: Vec2::X,
            growth: 1.0,
            reach: [0.0; 8],
            reaches,
            is_moved,
            sides: prototype.sides.clone(),
        }
    }

    #[inline(always)]
    pub fn move_piece<L: Lanes>(&mut self, prototype: &PlanarPrototype, piece: usize) {
        let blocks = prototype.pieces[piece].blocks.clone();
        if std::mem::replace(&mut self.is_moved[piece], true) {
            debug_assert!(
                blocks.clone().all(|block| self.sides[block].has_lines_of(&self.moved::<L>(&prototype.sides[block])))
            );
            return;
        }
        for block in blocks {
            self.sides[block] = self.moved::<L>(&prototype.sides[block]);
        }
    }

    #[inline(always)]
    fn moved<L: Lanes>(&self, own: &Sides) -> Sides {
        let (cos, sin) = (L::splat(self.heading.x), L::splat(self.heading.y));
        let (shift_x, shift_y) = (L::splat(self.position.x), L::splat(self.position.y));
        let growth = L::splat(self.growth);
        let (x, y) = (L::load(&own.x) * growth, L::load(&own.y) * growth);
        let (normal_x, normal_y) = (L::load(&own.normal_x), L::load(&own.normal_y));
        let (normal_x, normal_y) = (normal_x * cos - normal_y * sin, normal_x * sin + normal_y * cos);
        Sides {
            x: (x * cos - y * sin + shift_x).store(),
            y: (x * sin + y * cos + shift_y).store(),
            normal_x: normal_x.store(),
            normal_y: normal_y.store(),
            offset: (L::load(&own.offset) * growth + normal_x * shift_x + normal_y * shift_y).store(),
        }
    }
}

/// Works out the bounds of a prototype whose position and heading have been set.
pub struct Place<'a>(pub &'a PlanarPrototype, pub &'a mut Placed);

impl Kernel for Place<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let Self(prototype, placed) = self;
        let (x, y) = (L::load(&COMPASS[0]), L::load(&COMPASS[1]));
        let (cos, sin) = (L::splat(placed.growth * placed.heading.x), L::splat(placed.growth * placed.heading.y));
        let shift = x * L::splat(placed.position.x) + y * L::splat(placed.position.y);
        let (x, y) = (x * cos + y * sin, y * cos - x * sin);
        let mut whole = L::splat(f32::MIN);
        for ((piece, reach), is_moved) in prototype.pieces.iter().zip(&mut placed.reaches).zip(&mut placed.is_moved) {
            let mut farthest = L::splat(f32::MIN);
            for (block, sides) in prototype.sides[piece.blocks.clone()].iter().enumerate() {
                for lane in 0..4 {
                    farthest = (x * L::splat(sides.x[lane]) + y * L::splat(sides.y[lane])).max(farthest);
                }
                if piece.corners > 8 * block + 4 {
                    for lane in 4..8 {
                        farthest = (x * L::splat(sides.x[lane]) + y * L::splat(sides.y[lane])).max(farthest);
                    }
                }
            }
            whole = whole.max(farthest + shift);
            (*reach, *is_moved) = ((farthest + shift).store(), false);
        }
        placed.reach = whole.store();
    }
}
