//! The vector kernels that move convex polygons and measure their overlap.

use std::f32::consts::FRAC_1_SQRT_2 as DIAGONAL;
use std::ops::Range;

use glam::{Vec2, Vec3A};

use crate::search::bodies::outline::Outline;
use crate::search::lanes::{Block, Kernel, Lanes, bits};
use crate::search::loads::Sink;

/// Eight directions, each opposite to the one four lanes on. How far a piece reaches along them bounds it.
const COMPASS: [Block; 2] = [
    [1.0, 0.0, DIAGONAL, DIAGONAL, -1.0, 0.0, -DIAGONAL, -DIAGONAL],
    [0.0, 1.0, DIAGONAL, -DIAGONAL, 0.0, -1.0, -DIAGONAL, DIAGONAL],
];

/// Eight corners of a convex piece, and the edges `normal . p = offset` that start there. A short piece repeats its own.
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
    /// Where its blocks lie among those of the whole figure.
    pub blocks: Range<usize>,
    pub corners: usize,
}

/// A shape as convex pieces, in its own frame.
#[derive(Default)]
pub struct Figure {
    pub pieces: Vec<Piece>,
    pub sides: Vec<Sides>,
}

/// A figure at a pose. Its pieces are moved only when a test gets past their bounds.
pub struct Placed {
    pub kind: usize,
    pub position: Vec2,
    pub heading: Vec2,
    pub reach: Block,
    reaches: Vec<Block>,
    is_moved: Vec<bool>,
    sides: Vec<Sides>,
}

impl Figure {
    pub fn new(outline: &Outline) -> Self {
        let mut figure = Self::default();
        for piece in &outline.pieces {
            figure.add(&piece.iter().map(|corner| corner.as_vec2()).collect::<Vec<Vec2>>());
        }
        figure
    }

    /// Whether a point of the figure's own frame lies inside.
    pub fn covers(&self, Vec2 { x, y }: Vec2) -> bool {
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
                (sides.x[lane], sides.y[lane]) = start.into();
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
    pub fn new(kind: usize, figure: &Figure) -> Self {
        let (reaches, is_moved) = (vec![[0.0; 8]; figure.pieces.len()], vec![false; figure.pieces.len()]);
        Self {
            kind,
            position: Vec2::ZERO,
            heading: Vec2::X,
            reach: [0.0; 8],
            reaches,
            is_moved,
            sides: figure.sides.clone(),
        }
    }

    #[inline(always)]
    fn move_piece<L: Lanes>(&mut self, figure: &Figure, piece: usize) {
        if std::mem::replace(&mut self.is_moved[piece], true) {
            return;
        }
        let (cos, sin) = (L::splat(self.heading.x), L::splat(self.heading.y));
        let (shift_x, shift_y) = (L::splat(self.position.x), L::splat(self.position.y));
        for block in figure.pieces[piece].blocks.clone() {
            let own = &figure.sides[block];
            let (x, y, normal_x, normal_y) =
                (L::load(&own.x), L::load(&own.y), L::load(&own.normal_x), L::load(&own.normal_y));
            let (normal_x, normal_y) = (normal_x * cos - normal_y * sin, normal_x * sin + normal_y * cos);
            self.sides[block] = Sides {
                x: (x * cos - y * sin + shift_x).store(),
                y: (x * sin + y * cos + shift_y).store(),
                normal_x: normal_x.store(),
                normal_y: normal_y.store(),
                offset: (L::load(&own.offset) + normal_x * shift_x + normal_y * shift_y).store(),
            };
        }
    }
}

/// Works out the bounds of a figure whose position and heading have been set.
pub struct Place<'a>(pub &'a Figure, pub &'a mut Placed);

impl Kernel for Place<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let Self(figure, placed) = self;
        let (x, y) = (L::load(&COMPASS[0]), L::load(&COMPASS[1]));
        let (cos, sin) = (L::splat(placed.heading.x), L::splat(placed.heading.y));
        let shift = x * L::splat(placed.position.x) + y * L::splat(placed.position.y);
        let (x, y) = (x * cos + y * sin, y * cos - x * sin);
        let mut whole = L::splat(f32::MIN);
        for ((piece, reach), is_moved) in figure.pieces.iter().zip(&mut placed.reaches).zip(&mut placed.is_moved) {
            let mut farthest = L::splat(f32::MIN);
            for (block, sides) in figure.sides[piece.blocks.clone()].iter().enumerate() {
                for lane in 0..(piece.corners - 8 * block).min(8) {
                    farthest = farthest.max(x * L::splat(sides.x[lane]) + y * L::splat(sides.y[lane]));
                }
            }
            whole = whole.max(farthest + shift);
            (*reach, *is_moved) = ((farthest + shift).store(), false);
        }
        placed.reach = whole.store();
    }
}

/// Two pieces cost the least, over the edges of either, of the summed squared depths of the other's corners.
pub struct Overlap<'a, S> {
    pub figures: &'a [Figure],
    pub placed: [&'a mut Placed; 2],
    pub gap: f32,
    pub sink: &'a mut S,
}

impl<S: Sink> Kernel for Overlap<'_, S> {
    type Output = f32;

    #[inline(always)]
    fn run<L: Lanes>(self) -> f32 {
        let Self { figures, placed: [first, second], gap, sink } = self;
        let whole = L::load(&second.reach).flipped() + L::splat(gap);
        if (L::load(&first.reach) + whole).negatives() != 0 {
            return 0.0;
        }
        let (first_figure, second_figure, mut energy) = (&figures[first.kind], &figures[second.kind], 0.0);
        for (own, own_piece) in first_figure.pieces.iter().enumerate() {
            if (L::load(&first.reaches[own]) + whole).negatives() != 0 {
                continue;
            }
            let reach = L::load(&first.reaches[own]).flipped() + L::splat(gap);
            for chunk in (0..second.reaches.len()).step_by(32) {
                let mut near = 0;
                for (bit, other) in second.reaches[chunk..].iter().take(32).enumerate() {
                    near |= u32::from((reach + L::load(other)).negatives() == 0) << bit;
                }
                for other in bits(near).map(|bit| chunk + bit) {
                    first.move_piece::<L>(first_figure, own);
                    second.move_piece::<L>(second_figure, other);
                    let other_piece = &second_figure.pieces[other];
                    let a = (&first.sides[own_piece.blocks.clone()], own_piece.corners);
                    let b = (&second.sides[other_piece.blocks.clone()], other_piece.corners);
                    energy += pieces::<L, S>(a, b, gap, sink);
                }
            }
        }
        energy
    }
}

/// The blocks of a piece, and how many corners it has.
type Convex<'a> = (&'a [Sides], usize);

#[inline(always)]
fn pieces<L: Lanes, S: Sink>(first: Convex, second: Convex, gap: f32, sink: &mut S) -> f32 {
    let Some((own_cost, own_edge)) = cheapest_edge::<L>(first.0, second, gap) else { return 0.0 };
    let Some((other_cost, other_edge)) = cheapest_edge::<L>(second.0, first, gap) else { return 0.0 };
    let (cost, edge, owner, (intruder, corners), sign) = match own_cost <= other_cost {
        true => (own_cost, own_edge, first.0, second, 1.0),
        false => (other_cost, other_edge, second.0, first, -1.0),
    };
    if S::LISTENS {
        let (sides, lane) = (&owner[edge / 8], edge % 8);
        let (x, y, offset) = (sides.normal_x[lane], sides.normal_y[lane], sides.offset[lane] + gap);
        for (block, sides) in intruder.iter().enumerate() {
            let depths = L::splat(offset) - L::splat(x) * L::load(&sides.x) - L::splat(y) * L::load(&sides.y);
            for lane in bits(!depths.negatives() & ((1 << (corners - 8 * block).min(8)) - 1)).map(|lane| lane % 8) {
                let point = Vec3A::new(sides.x[lane], sides.y[lane], 0.0);
                sink.add(depths.store()[lane], Vec3A::new(sign * x, sign * y, 0.0), point);
            }
        }
    }
    cost
}

/// The cost and number of the edge that the intruder's corners are least behind; `None` if one separates them.
#[inline(always)]
fn cheapest_edge<L: Lanes>(owner: &[Sides], (intruder, corners): Convex, gap: f32) -> Option<(f32, usize)> {
    let mut best = (f32::INFINITY, 0);
    for (index, edges) in owner.iter().enumerate() {
        let (x, y, offset) =
            (L::load(&edges.normal_x), L::load(&edges.normal_y), L::load(&edges.offset) + L::splat(gap));
        let mut cost = L::splat(0.0);
        for (block, sides) in intruder.iter().enumerate() {
            for lane in 0..(corners - 8 * block).min(8) {
                let depth = (offset - x * L::splat(sides.x[lane]) - y * L::splat(sides.y[lane])).max(L::splat(0.0));
                cost = cost + depth * depth;
            }
        }
        if (cost - L::splat(f32::MIN_POSITIVE)).negatives() != 0 {
            return None;
        }
        let least = cost.least();
        if least.store()[0] < best.0 {
            best = (least.store()[0], 8 * index + (!(least - cost).negatives()).trailing_zeros() as usize % 8);
        }
    }
    Some(best)
}
