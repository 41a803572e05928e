//! The vector kernel that measures the overlap of two prototypes.

use glam::Vec3A;

use super::prototype::{Placed, PlanarPrototype, Sides};
use crate::search::bodies::contacts::Sink;
use crate::search::numeric::lanes::{Kernel, Lanes, bits};

/// Two pieces cost the least, over the edges of either, of the summed squared depths of the other's corners.
pub struct Overlap<'a, S> {
    pub prototypes: &'a [PlanarPrototype],
    pub placed: [&'a mut Placed; 2],
    pub gap: f32,
    pub sink: &'a mut S,
}

impl<S: Sink> Kernel for Overlap<'_, S> {
    type Output = f32;

    #[inline(always)]
    fn run<L: Lanes>(self) -> f32 {
        let Self { prototypes, placed: [first, second], gap, sink } = self;
        let whole = L::load(&second.reach).flipped() + L::splat(gap);
        if (L::load(&first.reach) + whole).negatives() != 0 {
            return 0.0;
        }
        let first_prototype = &prototypes[first.item];
        let second_prototype = &prototypes[second.item];
        let mut energy = 0.0;
        for (own, own_piece) in first_prototype.pieces.iter().enumerate() {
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
                    first.move_piece::<L>(first_prototype, own);
                    second.move_piece::<L>(second_prototype, other);
                    let other_piece = &second_prototype.pieces[other];
                    let a = (&first.sides[own_piece.blocks.clone()], own_piece.corners);
                    let b = (&second.sides[other_piece.blocks.clone()], other_piece.corners);
                    energy += pieces::<L, S>(a, b, gap, sink);
                    if S::IS_ROUGH && energy > sink.enough() {
                        return energy;
                    }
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
        let sides = &owner[edge / 8];
        let lane = edge % 8;
        let x = sides.normal_x[lane];
        let y = sides.normal_y[lane];
        let offset = sides.offset[lane] + gap;
        for (block, sides) in intruder.iter().enumerate() {
            let depths = L::splat(offset) - L::splat(x) * L::load(&sides.x) - L::splat(y) * L::load(&sides.y);
            for lane in bits(!depths.negatives() & ((1 << (corners - 8 * block).min(8)) - 1)).map(|lane| lane % 8) {
                let point = Vec3A::new(sides.x[lane], sides.y[lane], 0.0);
                let depth = depths.store()[lane];
                let to_surface = if sign > 0.0 { depth - gap } else { 0.0 };
                sink.add_off_surface(depth, Vec3A::new(sign * x, sign * y, 0.0), point, to_surface);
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
        let x = L::load(&edges.normal_x);
        let y = L::load(&edges.normal_y);
        let offset = L::load(&edges.offset) + L::splat(gap);
        let mut cost = L::splat(0.0);
        for (block, sides) in intruder.iter().enumerate() {
            cost = cost + four_corners(sides, 0, [x, y, offset]);
            if corners > 8 * block + 4 {
                cost = cost + four_corners(sides, 4, [x, y, offset]);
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

/// The summed squared depths of four corners behind each of eight edges. A loop of fixed length mispredicts nothing.
#[inline(always)]
fn four_corners<L: Lanes>(sides: &Sides, first: usize, [x, y, offset]: [L; 3]) -> L {
    let mut squares = [L::splat(0.0); 4];
    for (square, lane) in squares.iter_mut().zip(first..) {
        // The maximum of a missing corner's NaN and 0 is 0.
        let depth = (offset - x * L::splat(sides.x[lane]) - y * L::splat(sides.y[lane])).max(L::splat(0.0));
        *square = depth * depth;
    }
    (squares[0] + squares[1]) + (squares[2] + squares[3])
}
